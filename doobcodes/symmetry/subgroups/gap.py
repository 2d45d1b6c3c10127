"""GAP in a child process: the program `gap`, or else the library of the extra `groups`."""

import contextlib
import importlib
import importlib.metadata
import json
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from doobcore.runtime.child import Child, serve_requests, start_program
from doobcore.runtime.errors import GaveUpError, InputError, InternalError
from doobcore.runtime.limits import Deadline

_SCRIPTS = (
    "packages",
    "space",
    "conjugacy",
    "overgroups",
    "lifts",
    "involutions",
    "describe",
    "climb",
    "session",
)
"""Each uses only those before it."""
_OPTIONS = ("-q", "-b", "-r", "-A", "-o", "0", "--quitonbreak")
"""No prompts, no personal settings, no optional packages, no memory limit; an error ends GAP."""
_MARK = b"doob answers "
"""Starts the line of an answer, so that nothing else that GAP prints is taken for one."""
_FAILED = b"failed "
_ERROR_LENGTH = 1000
_LIBRARY = "passagemath-gap"


def find_gap() -> str | None:
    """The path of the program, or None for the library."""
    if program := shutil.which("gap"):
        return program
    try:
        importlib.metadata.version(_LIBRARY)
    except importlib.metadata.PackageNotFoundError:
        raise InputError(
            "`groups` takes its group theory from GAP, and finds none. Put the program `gap` on "
            "the PATH (on Debian: `apt install gap-core`), or install the extra `groups`: run "
            '`pip install ".[groups]"` in the project folder'
        ) from None
    return None


class Gap:
    """A session that has read our scripts. Only numbers ever go into its commands."""

    def __init__(self, child: Child, program: str | None, deadline: Deadline) -> None:
        self._child, self._program, self._deadline = child, program, deadline

    def evaluate(self, expression: str) -> Any:
        """The value of an expression, which GAP must give as a string of JSON."""
        answer = self._child.ask(expression.encode(), lambda: self._deadline.remaining() <= 0)
        source = self._program or _LIBRARY
        if answer is None:
            self._deadline.check("GAP listed subgroups")
            if self._child.was_stopped():
                raise GaveUpError("GAP was stopped, or ran out of memory")
            raise InternalError(f"GAP ({source}) ended with: {self._child.last_words()}")
        if answer.startswith(_FAILED):
            words = answer.removeprefix(_FAILED).decode(errors="replace").strip()[:_ERROR_LENGTH]
            raise InternalError(f"GAP ({source}) ended with: {words}")
        return json.loads(answer)


@contextlib.contextmanager
def start_gap(program: str | None, deadline: Deadline) -> Iterator[Gap]:
    arguments = [program] if program else []
    with contextlib.closing(Child(f"{__name__}:serve", *arguments)) as child:
        yield Gap(child, program, deadline)


def _reading_commands() -> list[str]:
    paths = (Path(__file__).with_name(f"{name}.g").as_posix() for name in _SCRIPTS)
    return ['Read("{}")'.format(path.replace("\\", "\\\\").replace('"', '\\"')) for path in paths]


def _library_session() -> Callable[[bytes], bytes]:
    importlib.import_module("passagemath_gap")  # It must come before any other part of Sage.
    libgap = importlib.import_module("sage.libs.gap.libgap").libgap
    for command in _reading_commands():
        libgap.eval(command)

    def answer(request: bytes) -> bytes:
        try:
            return str(libgap.eval(request.decode())).encode()
        except ValueError as error:  # Sage's GAPError is one.
            return _FAILED + str(error).encode()

    return answer


def _program_session(gap: "subprocess.Popen[bytes]") -> Callable[[bytes], bytes]:
    def send(statement: bytes) -> None:
        assert gap.stdin
        with contextlib.suppress(OSError):  # If GAP has ended, its output says why.
            gap.stdin.write(statement + b";;\n")
            gap.stdin.flush()

    def answer(request: bytes) -> bytes:
        assert gap.stdout
        send(b'Print("\\n%s", %s, "\\n")' % (_MARK, request))
        printed = []
        for line in gap.stdout:
            if line.startswith(_MARK):
                return line.removeprefix(_MARK)
            printed.append(line)
        if gap.wait() < 0:
            sys.exit("GAP was killed")
        return _FAILED + b"".join(printed)

    send(b'SetPrintFormattingStatus("*stdout*", false)')  # Or long lines would be broken.
    for command in _reading_commands():
        send(command.encode())
    return answer


def serve(program: str | None = None) -> None:
    """In the child: evaluate each request."""
    if program is None:
        serve_requests(_library_session())
        return
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with start_program([program, *_OPTIONS], **pipes) as gap:
        serve_requests(_program_session(gap))
