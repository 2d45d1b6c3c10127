"""Long work in short pieces. Time limits are enforced by the `progress` call between them."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Progress = Callable[[int, int], None]
"""Called with the work done so far and the work in all, which is 0 if that is unknown."""

BATCH = 1 << 14
"""Entries at a time. NumPy's temporary arrays then stay in the processor's cache, and a loop in
Python takes some hundredths of a second."""
PIECE_BYTES = 1 << 22
"""Of a file at a time. Smaller pieces cost calls, and larger ones memory for their copies."""


def no_progress(done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


def batches(count: int, progress: Progress, size: int = BATCH) -> Iterator[slice]:
    """Slices that cover 0 to `count`."""
    for start in range(0, count, size):
        progress(start, count)
        yield slice(start, min(start + size, count))


def reporting(items: Sequence[Item], progress: Progress) -> Iterator[Item]:
    """The items, one by one."""
    for batch in batches(len(items), progress):
        yield from items[batch]
