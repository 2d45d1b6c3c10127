"""Limits on time and memory."""

import contextlib
import math
import os
import re
import sys
import time
from pathlib import Path

from doobcore.runtime.errors import GaveUpError, InputError, brief


class Deadline:
    """A time limit in seconds that starts now. `None` means no limit."""

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
            raise InputError(f"the time limit must be a positive number, not {brief(seconds)}")
        self.seconds = seconds
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    def remaining(self) -> float:
        return self._end - time.monotonic()

    def check(self, activity: str) -> None:
        if self.remaining() <= 0:
            raise GaveUpError(f"the time limit of {self.seconds:g} s ran out while {activity}")


def human_size(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB", "TB", "PB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:.3g} EB"


def available_memory() -> float:
    """Bytes that this process may still take, as far as the system tells."""
    bounds = [math.inf]
    with contextlib.suppress(OSError, ValueError, AttributeError):
        bounds.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with contextlib.suppress(OSError):
        if free := re.search(r"MemAvailable:\s*(\d+)", Path("/proc/meminfo").read_text()):
            bounds.append(int(free[1]) * 1024)
    with contextlib.suppress(OSError, ValueError):
        bounds.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    if sys.platform != "win32":
        import resource

        soft, _ = resource.getrlimit(resource.RLIMIT_AS)
        if soft != resource.RLIM_INFINITY:
            bounds.append(soft)
    return min(bounds)


def require_memory(size: float, job: str) -> None:
    """Refuse a job before it takes memory that is not there."""
    if size > (free := available_memory()):
        raise InputError(
            f"{job} needs about {human_size(size)} of memory, and {human_size(free)} is available"
        )
