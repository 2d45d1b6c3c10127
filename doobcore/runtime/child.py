"""Child processes that never outlive us, and the messages that we exchange with them.

They are plain subprocesses, because the workers of a Dask cluster may not use multiprocessing.
Requests go to a child's standard input. Answers come back through a pipe of their own, since Python
itself or a solver may print at any time.
"""

import contextlib
import importlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from doobcore.runtime import watcher

if sys.platform == "win32":
    import msvcrt

_START = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from doobcore.runtime.child import main; main(*sys.argv[2:])"
)
_LENGTH_BYTES = 8
"""Each message starts with its length, in this many bytes."""
_POLL_SECONDS = 0.05
"""A waiting parent notices a time limit, or Ctrl-C on Windows, within this time."""
_LAST_CHARACTERS = 500
"""So many characters are kept of what a dead child printed."""
_WINDOWS_FAULTS = 0xC0000000
"""Exit codes from here on are how Windows reports a crash."""


_answers: IO[bytes]
"""In a child, `main` sets this to the pipe for its answers."""


def _own_process_group() -> dict[str, Any]:
    """Return the settings of `Popen` that keep the terminal's Ctrl-C from a child."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def _handing_over(pipe: int) -> tuple[int, dict[str, Any]]:
    """Return a pipe's number in a child, and the settings of `Popen` that let it inherit that."""
    if sys.platform == "win32":
        handle = msvcrt.get_osfhandle(pipe)
        os.set_handle_inheritable(handle, True)
        start = subprocess.STARTUPINFO(lpAttributeList={"handle_list": [handle]})
        return handle, {"startupinfo": start}
    return pipe, {"pass_fds": [pipe]}


def _end(process: "subprocess.Popen[Any]") -> None:
    process.kill()
    process.wait()
    for stream in (process.stdin, process.stdout, process.stderr):
        with contextlib.suppress(OSError):  # Unsent input has nowhere to go.
            if stream:
                stream.close()


@contextlib.contextmanager
def start_program(argv: Sequence[str], **settings: Any) -> Iterator["subprocess.Popen[Any]"]:
    """Run a program, with the settings of `Popen`, until the `with` block or our process ends."""
    with contextlib.ExitStack() as cleanup:
        watching = subprocess.Popen(
            [sys.executable, "-P", watcher.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            **_own_process_group(),
        )
        cleanup.callback(_end, watching)
        program = subprocess.Popen(argv, **settings, **_own_process_group())
        cleanup.callback(_end, program)
        cleanup.callback(_kill_if_running, program)
        assert watching.stdin
        watching.stdin.write(b"%d" % program.pid)
        watching.stdin.flush()
        yield program


def _kill_if_running(program: "subprocess.Popen[Any]") -> None:
    if program.poll() is None:
        watcher.kill_tree(program.pid)
        program.kill()  # Even if that failed, nobody may wait for it in vain.


def _send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(_LENGTH_BYTES, "little"))
    stream.write(message)
    stream.flush()


def _receive(stream: IO[bytes]) -> bytes | None:
    """Return the next message, or None if the other side has gone."""
    header = stream.read(_LENGTH_BYTES)
    if len(header) < _LENGTH_BYTES:
        return None
    length = int.from_bytes(header, "little")
    message = stream.read(length)
    return message if len(message) == length else None


def serve_requests(answer: Callable[[bytes], bytes]) -> None:
    """Answer each request of the parent, until it has no more. This runs in the child."""
    while (request := _receive(sys.stdin.buffer)) is not None:
        _send(_answers, answer(request))


def _new_log() -> IO[bytes]:
    """Open a file for what a child prints. If no disk has room for one, we do without its words."""
    try:
        return tempfile.TemporaryFile()
    except OSError:
        return open(os.devnull, "w+b")


class Child:
    """A process that runs a function, named as `module:function`, which calls `serve_requests`."""

    def __init__(self, target: str, *arguments: str) -> None:
        root = str(Path(__file__).parents[2])
        reading, writing = os.pipe()
        # Our writing end is closed at once, so that the pipe ends when the child does.
        with contextlib.ExitStack() as cleanup, contextlib.ExitStack() as writing_end:
            writing_end.callback(os.close, writing)
            self._answers = cleanup.enter_context(open(reading, "rb"))
            self._log = cleanup.enter_context(_new_log())
            pipe, settings = _handing_over(writing)
            settings |= {"stdin": subprocess.PIPE, "stdout": self._log, "stderr": self._log}
            argv = [sys.executable, "-P", "-c", _START, root, str(pipe), target, *arguments]
            self._process = cleanup.enter_context(start_program(argv, **settings))
            self._cleanup = cleanup.pop_all()

    def close(self) -> None:
        self._cleanup.close()

    def is_running(self) -> bool:
        return self._process.poll() is None

    def ask(self, request: bytes, give_up: Callable[[], bool]) -> bytes | None:
        """Return the answer, or None if the child dies, or is killed since `give_up` said yes."""
        answers: list[bytes | None] = []
        exchange = threading.Thread(target=self._exchange, args=(request, answers), daemon=True)
        exchange.start()
        try:
            while exchange.is_alive() and not give_up():
                exchange.join(_POLL_SECONDS)
        finally:
            if not answers:
                _kill_if_running(self._process)
                self._process.wait()
        return answers[0] if answers else None

    def _exchange(self, request: bytes, answers: list[bytes | None]) -> None:
        assert self._process.stdin
        try:
            _send(self._process.stdin, request)
            answer = _receive(self._answers)
        except (OSError, ValueError):  # A dead child is EPIPE on Unix, and EINVAL on Windows.
            answer = None
        if answer is None:
            self._process.wait()
        answers.append(answer)

    def last_output(self) -> str:
        self._log.seek(0)
        return self._log.read().decode(errors="replace").strip()[-_LAST_CHARACTERS:]

    def exit_code(self) -> int:
        return self._process.wait()

    def was_stopped(self) -> bool:
        """Return whether a dead child was killed or ran out of memory, and did not fail itself."""
        words, code = self.last_output(), self.exit_code()
        if "MemoryError" in words or "bad_alloc" in words:
            return True
        faults = (signal.SIGSEGV, signal.SIGABRT, signal.SIGFPE, signal.SIGILL)
        return "Traceback" not in words and -code not in faults and code < _WINDOWS_FAULTS


def main(pipe: str, target: str, *arguments: str) -> None:
    """Open the pipe for the answers, and call the target. Each child starts here."""
    global _answers
    descriptor = int(pipe)
    if sys.platform == "win32":
        descriptor = msvcrt.open_osfhandle(descriptor, os.O_WRONLY)
    os.set_inheritable(descriptor, False)
    _answers = os.fdopen(descriptor, "wb")
    module, function = target.split(":")
    getattr(importlib.import_module(module), function)(*arguments)
