"""Run `steps.climb` as it stands, or compiled by numba once that pays. The result is the same.

The first compilation takes seconds and cannot be stopped cleanly. So a child process does it,
which a time limit or Ctrl-C kills, and we load the result from numba's cache.
"""

import functools
import inspect
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from doobcore.runtime.child import Child, serve_requests
from doobcore.runtime.limits import Deadline
from solver.hybrid import moves, state, steps, tries
from solver.hybrid.state import State
from solver.orbits import items as orbits
from solver.orbits.items import Table

_COMPILED = (state, tries, moves, steps)
_UNCOMPILED_ITEMS = 2**17
"""Up to this many items, as in Z4^9 with no group, Python is about as quick as loading numba."""
_VARIANT_COST = 4
"""A try that goes through the tables of a variant takes Python so many times as long."""
_UNCOMPILED_SECONDS = 1.5
"""A process that has climbed for so long uncompiled is likely to go on."""
_LOADING_SECONDS = 1
"""Loading numba cannot be interrupted, so it is not begun with less time left than this."""
_COMPILING_SECONDS = 20
"""Filling the cache takes most of this. With less time left, we climb uncompiled."""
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


def _entry_point() -> Callable[[State, Table], bool]:
    """`steps.climb`, tied to a digest of its sources.

    numba's cache notices a change in a function's own file or closure, but not in what it calls.
    """
    sources = "".join(inspect.getsource(module) for module in (*_COMPILED, orbits))
    digest = zlib.crc32(sources.encode())

    def climb_from_cache(search: State, dice: Table) -> bool:
        return digest >= 0 and steps.climb(search, dice)

    return climb_from_cache


@functools.cache
def _dispatcher() -> tuple[Any, Any]:
    """The function for numba to compile, and the types of its arguments."""
    import numba
    from numba.extending import register_jitable

    from doobcore.runtime.compiling import compiled

    for module in _COMPILED:
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                register_jitable(**_OPTIONS)(function)
    dispatcher = compiled(_entry_point(), **_OPTIONS)
    narrow, wide = numba.int32[::1], numba.int64[::1]
    unusual = {"carries": numba.int64, "offsets": wide, "tallies": wide}
    unusual |= {"hole_bits": numba.uint8[::1]}
    unusual |= dict.fromkeys(("place", "partner", "choice"), numba.int32[:])  # Columns.
    fields = [unusual.get(name, narrow) for name in State._fields]
    return dispatcher, (numba.types.NamedTuple(fields, State), narrow)


def _compile(may_start: Callable[[], None]) -> None:
    """Load from the cache, or else compile. `may_start` is called often, and may raise."""
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, started: object) -> None:
            may_start()

        def on_end(self, ended: object) -> None:
            pass

    dispatcher, signature = _dispatcher()
    with event.install_listener("numba:run_pass", Listener()):
        dispatcher.compile(signature)


def _refuse() -> None:
    raise _NotCachedError


def serve() -> None:
    """The child process: it fills the cache when asked."""

    def answer(request: bytes) -> bytes:
        _compile(lambda: None)
        return b"done"

    serve_requests(answer)


def _load(deadline: Deadline) -> None:
    check_time = functools.partial(deadline.check, "compiling the local search")
    try:
        _compile(_refuse)
    except _NotCachedError:
        _process.cache_was_empty = True
        if deadline.remaining() < _COMPILING_SECONDS:
            return
        child = Child("solver.hybrid.compiler:serve")
        try:
            child.ask(b"", deadline.passed)
        finally:
            child.close()
        check_time()
        _compile(check_time)  # This compiles only if the child could not write to the cache.
    _process.is_compiled = True


def climb(arrays: State, views: State, dice: Table, deadline: Deadline) -> bool:
    """`steps.climb`, compiled if that pays. `views` are memoryviews of the `arrays`."""
    size = len(arrays.holes) * (_VARIANT_COST if len(arrays.tables) else 1)
    pays = size > _UNCOMPILED_ITEMS or _process.uncompiled_seconds > _UNCOMPILED_SECONDS
    needed = _COMPILING_SECONDS if _process.cache_was_empty else _LOADING_SECONDS
    if pays and not _process.is_compiled and deadline.remaining() > needed:
        _load(deadline)
    if _process.is_compiled:
        dispatcher, _ = _dispatcher()
        return bool(dispatcher(arrays, dice))
    start = time.thread_time()
    is_complete = steps.climb(views, dice.data)
    _process.uncompiled_seconds += time.thread_time() - start
    return is_complete
