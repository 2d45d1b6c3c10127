"""Long work in short pieces. Time limits are enforced by the `progress` call between them."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Progress = Callable[[int, int], None]
"""A function that is told the work done so far, and the whole work, or 0 if that is unknown."""

BATCH = 1 << 14
"""The number of entries that are handled at a time. NumPy's temporary arrays then stay in the
processor's cache, and a loop in Python takes some hundredths of a second."""
PIECE_BYTES = 1 << 22
"""The bytes of a file that are handled at a time. Fewer cost more calls, and more cost memory."""


def no_progress(done: int, total: int) -> None:
    """Ignore a report of progress."""


def batches(count: int, progress: Progress, size: int = BATCH) -> Iterator[slice]:
    """Yield slices that cover 0 to `count`, and report progress before each."""
    for start in range(0, count, size):
        progress(start, count)
        yield slice(start, min(start + size, count))


def reporting(items: Sequence[Item], progress: Progress) -> Iterator[Item]:
    """Yield the items one by one, and report progress before each batch."""
    for batch in batches(len(items), progress):
        yield from items[batch]
