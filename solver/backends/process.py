"""One interface to both back ends, and the child process behind it.

CaDiCaL cannot be interrupted, and both solvers take over SIGINT. In a child process neither
matters: a time limit or Ctrl-C kills the child. Requests and answers are sets of plain arrays.
"""

import atexit
import importlib
import io
import os
import sys
from functools import partial
from types import ModuleType
from typing import Any, Self

import numpy as np

from doobcore.partition import Ints
from doobcore.runtime.child import Child, serve_requests
from doobcore.runtime.errors import GaveUpError, InputError, InternalError, brief
from doobcore.runtime.limits import Deadline
from solver.backends import NAMES
from solver.cover.problem import Cover

_idle: dict[str, Child] = {}
"""The child of each back end that no search is using. Threads take and return one in one step."""
_QUICK_SECONDS = 10
"""A longer search does not keep its child, which may hold much memory by then."""


@atexit.register
def close_idle() -> None:
    """End the idle children. In a fork they belong to its parent, and only their pipes close."""
    while _idle:
        _idle.popitem()[1].close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=close_idle)


class Backend:
    """A back end in a child process, for use in a `with` block.

    A new child starts at once, and loads its library while the model is built. That takes longer
    than a small search, so a quick search that ends well leaves its child to the next.
    """

    def __init__(self, name: str, deadline: Deadline) -> None:
        if name not in NAMES:
            raise InputError(f"the back end must be cadical or cpsat, not {brief(name)}")
        self.name, self._deadline = name, deadline

    def __enter__(self) -> Self:
        child = _idle.pop(self.name, None)
        if child and not child.is_running():
            child.close()
            child = None
        self._child = child or Child("solver.backends.process:serve", self.name)
        self._quick = Deadline(_QUICK_SECONDS)
        return self

    def __exit__(self, error: object, *details: object) -> None:
        is_worth_keeping = error is None and not self._quick.passed()
        if not is_worth_keeping or _idle.setdefault(self.name, self._child) is not self._child:
            self._child.close()

    def _ask(self, job: str, **request: Any) -> dict[str, Any]:
        child = self._child
        answer = child.ask(_pack(job=job, **request), self._deadline.passed)
        if answer is not None:
            return _unpack(answer)
        self._deadline.check(f"{self.name} was solving")
        if child.was_stopped():
            raise GaveUpError(f"{self.name} was killed from outside, perhaps for lack of memory")
        raise InternalError(
            f"{self.name} ended with code {child.exit_code()}: {child.last_output()}"
        )

    def solve(self, cover: Cover, limit: int = 1, conflicts: int = 0) -> tuple[list[Ints], bool]:
        """Return up to `limit` checked solutions, and whether the back end says that none is left.

        `conflicts`, if not 0, bounds the effort in a way that repeats from run to run.
        """
        answer = self._ask(
            "solve",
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
        """Return the lines of a DRAT proof, or None if there is a model. Only CaDiCaL can."""
        literals = np.array([literal for clause in cnf for literal in clause], np.int64)
        answer = self._ask("refute", literals=literals, lengths=[len(clause) for clause in cnf])
        if "failure" in answer:
            raise GaveUpError(
                f"{self.name} could not write its proof to a temporary file: {answer['failure']}. "
                "Make room, or set TMPDIR to another folder"
            )
        return answer["proof"].tobytes().decode().splitlines() or None

    def minimise(self, costs: Ints, rows: Ints, bounds: Ints) -> list[float]:
        """Solve a linear program in the child process, as `glop.minimise` does."""
        answer = self._ask("minimise", costs=costs, rows=rows, bounds=bounds)
        return list(answer["values"])


def _pack(**arrays: Any) -> bytes:
    packet = io.BytesIO()
    np.savez(packet, **arrays)
    return packet.getvalue()


def _unpack(packet: bytes) -> dict[str, Any]:
    return dict(np.load(io.BytesIO(packet), allow_pickle=False))


def _solve(backend: ModuleType, numbers: Ints, **arrays: Any) -> bytes:
    limit, conflicts, target = numbers.tolist()
    found, exhausted = backend.solve(Cover(**arrays, target=target), limit, conflicts)
    chosen = np.concatenate([np.zeros(0, np.int64), *found])
    return _pack(chosen=chosen, lengths=[len(one) for one in found], exhausted=exhausted)


def _refute(backend: ModuleType, literals: Ints, lengths: Ints) -> bytes:
    clauses = np.split(literals, np.cumsum(lengths)[:-1])
    try:
        lines = backend.refute([clause.tolist() for clause in clauses]) or []
    except OSError as error:
        return _pack(failure=str(error))
    return _pack(proof=np.frombuffer("\n".join(lines).encode(), np.uint8))


def _answer(backend: ModuleType, packet: bytes) -> bytes:
    """Answer one request of a `Backend`, in the child."""
    request = _unpack(packet)
    job = request.pop("job")
    if job == "solve":
        return _solve(backend, **request)
    if job == "refute":
        return _refute(backend, **request)
    from solver.backends import glop  # Most searches need no linear program.

    return _pack(values=glop.minimise(**request))


def serve(name: str) -> None:
    """Run the child process of the back end with this name."""
    backend = importlib.import_module(f"solver.backends.{name}")
    serve_requests(partial(_answer, backend))
