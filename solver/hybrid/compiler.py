"""Run `moves.take_steps` in Python, or compiled by numba once that pays. The result is the same.

The first compilation after installing takes seconds, and later runs load it from numba's cache. The
time limit does not cover it. If it did, a user who always gives a short one would never get it.
"""

import functools
import inspect
import time
import zlib
from dataclasses import dataclass
from typing import Any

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
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
"""The loop allocates nothing and never divides by 0, so it needs no reference counts or checks."""


@dataclass
class _Process:
    is_compiled: bool = False
    uncompiled_seconds: float = 0


_process = _Process()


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


def _load(arguments: tuple[object, ...], deadline: Deadline) -> None:
    """Make the compiled steps ready for these arguments."""
    import numba
    from numba.core.event import install_timer

    if numba.config.DISABLE_JIT:  # The user has set NUMBA_DISABLE_JIT, so we stay with Python.
        return
    with install_timer("numba:compile", deadline.extend):  # Loading the cache is no such event.
        _dispatcher().compile(tuple(map(numba.typeof, arguments)))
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
    if pays and not _process.is_compiled and deadline.remaining() > _LOADING_SECONDS:
        _load((packing, pairs, steps), deadline)
    if _process.is_compiled:
        return bool(_dispatcher()(packing, pairs, steps))
    start = time.thread_time()
    is_complete = moves.take_steps(viewed(packing), viewed(pairs), steps)
    _process.uncompiled_seconds += time.thread_time() - start
    return is_complete
