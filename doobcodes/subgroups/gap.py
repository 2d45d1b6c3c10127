"""GAP in a child process: the program `gap`, or else the library of the extra `groups`.

When GAP fails, the cause decides the answer. One that does not start, or crashes, is the machine's
fault (`InputError`). One that has no more memory has given up. Only an error in the midst of our
scripts is a fault of ours.
"""

import contextlib
import importlib
import importlib.metadata
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from doobcore.runtime.child import Child, serve_requests, start_program
from doobcore.runtime.errors import DoobError, GaveUpError, InputError, InternalError
from doobcore.runtime.limits import Deadline

_SCRIPT_NAMES = ("space", "overgroups", "climb", "session")
"""Each script uses only those before it."""
SCRIPTS = [Path(__file__).parent / "every" / f"{name}.g" for name in _SCRIPT_NAMES]
_OPTIONS = ("-q", "-b", "-r", "-A", "-o", "0", "--quitonbreak")
"""GAP gets no prompts, personal settings, optional packages or memory limit. An error ends it."""
_MARK = b"doob answers "
"""This starts the line of an answer, so that nothing else that GAP prints is taken for one."""
_FAILED = b"failed "
"""This starts an answer that is instead GAP's exit code, and what it printed."""
_ERROR_LENGTH = 1000
_LIBRARY = "passagemath-gap"
_HOW_TO_GET = (
    "Put the program `gap` on the PATH (on Debian: `apt install gap-core`), or install the extra "
    '`groups`: run `pip install ".[groups]"` in the project folder'
)
_TRIAL, _TRIAL_ANSWER = b'Print("\\n%s", Size(SymmetricGroup(4)), "\\n");\n' % _MARK, _MARK + b"24"
_TRIAL_SECONDS, _TRIAL_BYTES = 60, 100_000
"""GAP starts in a second or two, and prints next to nothing."""
_POLL_SECONDS = 0.05
_NO_MEMORY = re.compile(
    "(cannot|will not) extend (the )?workspace|memory limit|permitted memory|out of memory"
    "|cannot allocate|MemoryError",
    re.IGNORECASE,
)
_SIGNAL_IN_SHELL = 128
"""`gap` may be a shell script, which adds this to the number of the signal that ended GAP."""
_SIGKILL = 9


def _has_library() -> bool:
    try:
        importlib.metadata.version(_LIBRARY)
    except importlib.metadata.PackageNotFoundError:
        return False
    return True


def find_gap() -> str | None:
    """Return the path of the program `gap`, or None if only the library is installed."""
    program = shutil.which("gap")
    if not (program or _has_library()):
        raise InputError(f"`groups` finds no GAP. {_HOW_TO_GET}")
    return program


def _ending(code: int, words: str) -> str:
    how = f"with the exit code {code}"
    if code < 0 and -code in signal.valid_signals():
        how = f"by the signal {-code} ({signal.strsignal(-code)})"
    printed = f": {words.strip()[:_ERROR_LENGTH]}" if words.strip() else " nothing"
    return f"ended {how}, and printed{printed}"


def _lack_of_memory(source: str, code: int, words: str) -> GaveUpError | None:
    if found := _NO_MEMORY.search(words):
        return GaveUpError(f'GAP ({source}) ran out of memory: it printed "{found[0]}"')
    if code in (-_SIGKILL, _SIGNAL_IN_SHELL + _SIGKILL):
        return GaveUpError(f"GAP ({source}) was killed from outside, perhaps for lack of memory")
    return None


def _trial(program: str, deadline: Deadline) -> str | None:
    """Give the program a small computation, and return what is wrong with it, if anything.

    Its input is a file, so it cannot wait for more.
    """
    patience = Deadline(_TRIAL_SECONDS)
    with contextlib.ExitStack() as cleanup:
        given, printed = (cleanup.enter_context(tempfile.TemporaryFile()) for _ in range(2))
        given.write(_TRIAL)
        given.seek(0)
        files = {"stdin": given, "stdout": printed, "stderr": subprocess.STDOUT}
        try:
            gap = cleanup.enter_context(start_program([program, *_OPTIONS], **files))
        except FileNotFoundError:  # `find_gap` has seen the program itself.
            return "cannot start: the interpreter or loader that it names is missing"
        except OSError as error:
            return f"cannot start: {error.strerror}"
        while gap.poll() is None:
            deadline.check(f"waiting for a first answer from {program}")
            if patience.passed():
                return (
                    f"does not answer as GAP does: it has not ended a trial in {_TRIAL_SECONDS} s"
                )
            if os.fstat(printed.fileno()).st_size > _TRIAL_BYTES:
                return "does not answer as GAP does: it prints without end"
            with contextlib.suppress(subprocess.TimeoutExpired):
                gap.wait(_POLL_SECONDS)
        printed.seek(0)
        output = printed.read(_TRIAL_BYTES)
    if _TRIAL_ANSWER in output.splitlines():
        return None
    words = output.decode(errors="replace")
    if error_of_memory := _lack_of_memory(program, gap.returncode, words):
        raise error_of_memory
    if "lib/init.g" in words:
        return f"does not find GAP's library: it {_ending(gap.returncode, words)}"
    return f"is not GAP, or a GAP that cannot start: it {_ending(gap.returncode, words)}"


def working_gap(program: str | None, deadline: Deadline, notes: list[str]) -> str | None:
    """Return the program if it answers as GAP does, or else None for the library, with a note."""
    if program is None or (fault := _trial(program, deadline)) is None:
        return program
    if not _has_library():
        raise InputError(f"{program} {fault}\n{_HOW_TO_GET}")
    notes.append(f"took GAP from the extra `groups`, since {program} {fault}")
    return None


class Gap:
    """A session that has read our scripts. Only numbers ever go into its commands."""

    def __init__(self, child: Child, program: str | None, deadline: Deadline) -> None:
        self._child, self._source, self._deadline = child, program or _LIBRARY, deadline

    def evaluate(self, expression: str) -> Any:
        """Return the value of an expression, which GAP must give as a string of JSON."""
        answer = self._child.ask(expression.encode(), self._deadline.passed)
        if answer is None:
            self._deadline.check("GAP listed subgroups")
            code, words = self._child.exit_code(), self._child.last_output()
            raise self._failure(code, words, is_ours="Traceback" in words)
        if answer.startswith(_FAILED):
            number, _, words = answer.removeprefix(_FAILED).decode(errors="replace").partition(" ")
            raise self._failure(int(number), words, is_ours="Error" in words)
        return json.loads(answer)

    def _failure(self, code: int, words: str, is_ours: bool) -> DoobError:
        message = f"GAP ({self._source}) {_ending(code, words)}"
        blamed = InternalError(message) if is_ours else InputError(message)
        return _lack_of_memory(self._source, code, words) or blamed


@contextlib.contextmanager
def start_gap(program: str | None, deadline: Deadline) -> Iterator[Gap]:
    """Run GAP for the length of a `with` block. The program None means the library."""
    arguments = [program] if program else []
    with contextlib.closing(Child(f"{__name__}:serve", *arguments)) as child:
        yield Gap(child, program, deadline)


class LazyGap:
    """A GAP that runs only from the first request until `close`. Its notes go into a given list."""

    def __init__(self, deadline: Deadline, notes: list[str]) -> None:
        self._deadline, self._notes = deadline, notes
        self._gap: Gap | None = None
        self._running = contextlib.ExitStack()

    def evaluate(self, expression: str) -> Any:
        """Start GAP unless it is running, and return the value of an expression."""
        if self._gap is None:
            program = working_gap(find_gap(), self._deadline, self._notes)
            self._gap = self._running.enter_context(start_gap(program, self._deadline))
        return self._gap.evaluate(expression)

    def close(self) -> None:
        """End GAP, if it is running. The next request starts a new one."""
        self._running.close()
        self._gap = None


def _reading_commands() -> list[str]:
    paths = (path.as_posix() for path in SCRIPTS)
    return ['Read("{}")'.format(path.replace("\\", "\\\\").replace('"', '\\"')) for path in paths]


def _library_session() -> Callable[[bytes], bytes]:
    try:
        importlib.import_module("passagemath_gap")  # It must come before any other part of Sage.
        libgap = importlib.import_module("sage.libs.gap.libgap").libgap
    except Exception as error:  # Whatever it is, none of our scripts has run yet.
        raise SystemExit(f"the extra `groups` cannot be loaded: {error}") from None
    for command in _reading_commands():
        libgap.eval(command)

    def answer(request: bytes) -> bytes:
        try:
            return str(libgap.eval(request.decode())).encode()
        except ValueError as error:  # Sage's GAPError is one.
            return _FAILED + f"1 {type(error).__name__}: {error}".encode()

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
        return _FAILED + b"%d " % gap.wait() + b"".join(printed)

    send(b'SetPrintFormattingStatus("*stdout*", false)')  # Or long lines would be broken.
    for command in _reading_commands():
        send(command.encode())
    return answer


def serve(program: str | None = None) -> None:
    """Evaluate each request in the child process, until the parent has no more."""
    if program is None:
        serve_requests(_library_session())
        return
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with start_program([program, *_OPTIONS], **pipes) as gap:
        serve_requests(_program_session(gap))
