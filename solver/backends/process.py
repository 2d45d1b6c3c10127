"""One interface to both back ends.

CaDiCaL cannot be interrupted, and both solvers take over SIGINT. In a child process neither
matters: a time limit or Ctrl-C kills the child.
"""

import contextlib
import tempfile
import threading
from typing import Any, Self

import numpy as np

from doobcore.partition import Ints
from doobcore.runtime.child import start_child
from doobcore.runtime.errors import GaveUpError, InputError, InternalError, brief
from doobcore.runtime.limits import Deadline
from solver.backends import NAMES
from solver.backends.worker import receive, send
from solver.cover import Cover


class Backend:
    """Use it in a `with` block. The child starts at once and loads while the model is built."""

    def __init__(self, name: str, deadline: Deadline) -> None:
        if name not in NAMES:
            raise InputError(f"the back end must be cadical or cpsat, not {brief(name)}")
        self.name, self._deadline = name, deadline

    def __enter__(self) -> Self:
        self._log = tempfile.TemporaryFile()
        self._child = start_child("solver.backends.worker:serve", self.name, stderr=self._log)
        return self

    def __exit__(self, *error: object) -> None:
        self._child.kill()
        self._child.wait()
        for stream in (self._child.stdin, self._child.stdout, self._log):
            with contextlib.suppress(BrokenPipeError):
                if stream:
                    stream.close()

    def _ask(self, **request: Any) -> dict[str, Any]:
        assert self._child.stdin
        assert self._child.stdout
        wait = min(self._deadline.remaining() + 0.01, threading.TIMEOUT_MAX)
        timer = threading.Timer(wait, self._child.kill)
        timer.daemon = True
        timer.start()
        try:
            with contextlib.suppress(BrokenPipeError):
                send(self._child.stdin, **request)
            answer = receive(self._child.stdout)
        finally:
            timer.cancel()
        if answer is not None:
            return answer
        self._deadline.check(f"{self.name} was solving")
        if (code := self._child.wait()) == -9:
            raise GaveUpError(f"{self.name} was killed from outside, perhaps for lack of memory")
        self._log.seek(0)
        last_words = self._log.read().decode(errors="replace").strip()[-500:]
        raise InternalError(f"{self.name} ended with code {code}: {last_words}")

    def solve(self, cover: Cover, limit: int = 1, conflicts: int = 0) -> tuple[list[Ints], bool]:
        """Up to `limit` checked solutions, and whether the back end says that no other exists.

        `conflicts`, if not 0, bounds the effort in a way that repeats from run to run.
        """
        answer = self._ask(
            options=cover.options,
            required=cover.required,
            weights=cover.weights,
            numbers=[limit, conflicts, cover.target],
        )
        found = np.split(answer["chosen"], np.cumsum(answer["lengths"], dtype=np.int64))[:-1]
        if not all(cover.is_solution(chosen) for chosen in found):
            raise InternalError(f"{self.name} returned a choice that is no exact cover")
        return found, bool(answer["exhausted"])

    def refute(self, cnf: list[list[int]]) -> list[str] | None:
        """The lines of a DRAT proof, or None if there is a model. Only CaDiCaL can."""
        literals = np.array([literal for clause in cnf for literal in clause], np.int64)
        proof = self._ask(literals=literals, lengths=[len(clause) for clause in cnf])["proof"]
        return proof.tobytes().decode().splitlines() or None
