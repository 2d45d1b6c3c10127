"""Run `moves.take_steps` in Python, or compiled by numba once that pays. The result is the same.

The first compilation takes seconds and cannot be stopped cleanly. So a child process does it,
which a time limit or Ctrl-C kills, and we load the result from numba's cache.
"""

import functools
import inspect
import pickle
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from doobcore.runtime.child import Child, serve_requests
from doobcore.runtime.limits import Deadline
from solver.hybrid import moves, packing, pairs
from solver.hybrid.packing import Packing
from solver.hybrid.pairs import Pairs
from solver.orbits import items, necklaces, places

_COMPILED = (necklaces, places, packing, pairs, moves)
_UNCOMPILED_ITEMS = 2**17
"""Up to this many items, as in Z4^9 with no group, Python is about as quick as loading numba."""
_MULTIPLIER_COST = 4
"""A sum that goes through the tables of a multiplier takes Python so many times as long."""
_UNCOMPILED_SECONDS = 1.5
"""A process that has searched for so long uncompiled is likely to go on."""
_LOADING_SECONDS = 1
"""Loading numba cannot be interrupted, so it is not begun with less time left than this."""
_COMPILING_SECONDS = 20
"""Filling the cache takes most of this. With less time left, we stay with Python."""
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
"""The loop allocates nothing and never divides by 0, so it needs no reference counts or checks."""


@dataclass
class _Process:
    is_compiled: bool = False
    uncompiled_seconds: float = 0
    cache_was_empty: bool = False


_process = _Process()


class _NotCachedError(Exception):
    pass


@functools.cache
def _dispatcher() -> Any:
    """Return `moves.take_steps` for numba to compile, tied to a digest of its sources.

    numba's cache notices a change in a function's own file or closure, but not in what it calls.
    """
    from numba import njit
    from numba.extending import register_jitable

    for module in _COMPILED:
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                register_jitable(**_OPTIONS)(function)
    sources = "".join(inspect.getsource(module) for module in (*_COMPILED, items))
    digest = zlib.crc32(sources.encode())

    def entry_point(packing: Packing, pairs: Pairs, steps: int) -> bool:
        return digest >= 0 and moves.take_steps(packing, pairs, steps)

    return njit(cache=True, nogil=True, **_OPTIONS)(entry_point)


def _compile(types: object, may_start: Callable[[], None]) -> None:
    """Load from the cache, or else compile. `may_start` is called often, and may raise."""
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, started: object) -> None:
            may_start()

        def on_end(self, ended: object) -> None:
            pass

    with event.install_listener("numba:run_pass", Listener()):
        _dispatcher().compile(types)


def _refuse() -> None:
    raise _NotCachedError


def serve() -> None:
    """Fill numba's cache in the child process, for the types of arguments that `_load` sends."""

    def answer(request: bytes) -> bytes:
        _compile(pickle.loads(request), lambda: None)
        return b"done"

    serve_requests(answer)


def _load(arguments: tuple[object, ...], deadline: Deadline) -> None:
    """Make the compiled steps ready for these arguments, unless too little time is left."""
    import numba

    if numba.config.DISABLE_JIT:  # The user has set NUMBA_DISABLE_JIT, so we stay with Python.
        return
    types = tuple(map(numba.typeof, arguments))
    check_time = functools.partial(deadline.check, "compiling the local search")
    try:
        _compile(types, _refuse)
    except _NotCachedError:
        _process.cache_was_empty = True
        if deadline.remaining() < _COMPILING_SECONDS:
            return
        child = Child("solver.hybrid.compiler:serve")
        try:
            child.ask(pickle.dumps(types), deadline.passed)
        finally:
            child.close()
        check_time()
        _compile(types, check_time)  # This compiles only if the child could not write the cache.
    _process.is_compiled = True


def viewed(value: Any) -> Any:
    """Return the same named tuple, with a memoryview in place of each array."""
    if isinstance(value, tuple):
        return type(value)(*map(viewed, value))
    return value if isinstance(value, int) else value.data


def take_steps(packing: Packing, pairs: Pairs, steps: int, deadline: Deadline) -> bool:
    """Run `moves.take_steps`, compiled if that is worth its time."""
    size = len(packing.uncovered) * (_MULTIPLIER_COST if len(pairs.tables) else 1)
    pays = size > _UNCOMPILED_ITEMS or _process.uncompiled_seconds > _UNCOMPILED_SECONDS
    needed = _COMPILING_SECONDS if _process.cache_was_empty else _LOADING_SECONDS
    if pays and not _process.is_compiled and deadline.remaining() > needed:
        _load((packing, pairs, steps), deadline)
    if _process.is_compiled:
        return bool(_dispatcher()(packing, pairs, steps))
    start = time.thread_time()
    is_complete = moves.take_steps(viewed(packing), viewed(pairs), steps)
    _process.uncompiled_seconds += time.thread_time() - start
    return is_complete
