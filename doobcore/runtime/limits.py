"""Limits on time, memory and cores."""

import copy
import math
import time
from collections.abc import Callable, Iterator
from numbers import Real

from humanize import naturalsize

from doobcore.runtime.batches import BATCH, Progress, batches
from doobcore.runtime.errors import GaveUpError, InputError, brief


def require_seconds(value: object) -> float:
    """Return a time limit as a plain positive number. NumPy's and Sage's numbers are accepted."""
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
        """Return a copy of this limit whose every check also reports that the work goes on."""
        twin = copy.copy(self)
        twin._tick = lambda: progress(0, 0)
        return twin

    def extend(self, seconds: float) -> None:
        """Put the limit off by so many seconds, for work that it does not cover."""
        self._end += seconds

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
        """Yield slices that cover 0 to `count`, and check the time limit before each."""
        return batches(count, lambda done, total: self.check(activity), size)


def usable_cores() -> int:
    """Return how many cores this process can keep busy, within its affinity and any quota."""
    import loky

    return int(loky.cpu_count())


def available_memory() -> float:
    """Return the machine's free memory in bytes. A container's smaller limit is not seen."""
    import psutil

    return psutil.virtual_memory().available


def require_memory(size: float, job: str) -> None:
    """Refuse a job before it takes memory that is not there."""
    if size > (free := available_memory()):
        raise InputError(
            f"{job} needs about {naturalsize(size)} of memory, and {naturalsize(free)} is available"
        )
