"""Limits on time, memory and cores."""

import copy
import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from numbers import Real

from doobcore.runtime import cgroups
from doobcore.runtime.batches import BATCH, Progress, batches
from doobcore.runtime.errors import GaveUpError, InputError, brief


def require_seconds(value: object) -> float:
    """A time limit as a plain number. Those of NumPy and Sage count as numbers too."""
    if not isinstance(value, Real) or not float(value) > 0:
        raise InputError(f"the time limit must be a positive number, not {brief(value)}")
    return value if isinstance(value, int) else float(value)


class Deadline:
    """A time limit in seconds that starts now. `None` means no limit."""

    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = None if seconds is None else require_seconds(seconds)
        self._end = math.inf if self.seconds is None else time.monotonic() + self.seconds
        self._tick: Callable[[], None] | None = None

    def ticking(self, progress: Progress) -> "Deadline":
        """The same limit for work of unknown length: each check also shows that it goes on."""
        twin = copy.copy(self)
        twin._tick = lambda: progress(0, 0)
        return twin

    def remaining(self) -> float:
        return self._end - time.monotonic()

    def passed(self) -> bool:
        return self.remaining() <= 0

    def check(self, activity: str) -> None:
        if self.passed():
            raise GaveUpError(f"the time limit of {self.seconds:g} s ran out while {activity}")
        if self._tick:
            self._tick()

    def batches(self, count: int, activity: str, size: int = BATCH) -> Iterator[slice]:
        """Slices that cover 0 to `count`, with a look at the clock before each."""
        return batches(count, lambda done, total: self.check(activity), size)


def human_size(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB", "TB", "PB"):
        if size < 999.5:  # From here on, three digits would round to 1000.
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:.3g} EB"


def usable_cores() -> int:
    """How many cores this process can keep busy, within its affinity and any quota."""
    if hasattr(os, "sched_getaffinity"):
        allowed = len(os.sched_getaffinity(0))
    else:
        allowed = os.cpu_count() or 1
    return math.ceil(min([allowed, *cgroups.cpu_quotas()]))


def available_memory() -> float:
    """Bytes that this process may still take: the least of all bounds that the system has."""
    import psutil

    bounds = [psutil.virtual_memory().available, *cgroups.memory_left()]
    if sys.platform != "win32":
        import resource

        address_space, _ = resource.getrlimit(resource.RLIMIT_AS)
        if address_space != resource.RLIM_INFINITY:
            bounds.append(address_space)
    return min(bounds)


def require_memory(size: float, job: str) -> None:
    """Refuse a job before it takes memory that is not there."""
    if size > (free := available_memory()):
        raise InputError(
            f"{job} needs about {human_size(size)} of memory, and {human_size(free)} is available"
        )
