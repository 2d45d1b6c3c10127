"""One interface to both back ends, and the child process behind it.

CaDiCaL cannot be interrupted, and both solvers take over SIGINT. In a child process neither
matters: a time limit or Ctrl-C kills the child. Calls and results are pickled, on pipes that only
we and our own child hold.
"""

import atexit
import os
import pickle
import sys
from importlib import import_module
from typing import Any, Self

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

    def _call(self, module: str, function: str, *arguments: object) -> Any:
        """Return what a function of a module in this package returns in the child."""
        child = self._child
        answer = child.ask(pickle.dumps((module, function, arguments)), self._deadline.passed)
        if answer is not None:
            result = pickle.loads(answer)
            if isinstance(result, GaveUpError):
                raise result
            return result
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
        found, exhausted = self._call(self.name, "solve", cover, limit, conflicts)
        if not all(cover.is_solution(chosen) for chosen in found):
            raise InternalError(f"{self.name} returned a choice that is no exact cover")
        return found, exhausted

    def refute(self, cnf: list[list[int]]) -> list[str] | None:
        """Return the lines of a DRAT proof, or None if there is a model. CaDiCaL writes it."""
        proof: list[str] | None = self._call("cadical", "refute", cnf)
        return proof

    def minimise(self, costs: Ints, rows: Ints, bounds: Ints) -> list[float]:
        """Solve a linear program in the child process, as `glop.minimise` does."""
        return list(self._call("glop", "minimise", costs, rows, bounds))


def _answer(request: bytes) -> bytes:
    module, function, arguments = pickle.loads(request)
    call = getattr(import_module(f"solver.backends.{module}"), function)
    try:
        return pickle.dumps(call(*arguments))
    except GaveUpError as error:
        return pickle.dumps(error)


def serve(name: str) -> None:
    """Run the child process of the back end with this name."""
    import_module(f"solver.backends.{name}")
    serve_requests(_answer)
