"""Show the progress of long runs, but only on a terminal."""

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from doobcore.runtime.batches import Progress
from doobcore.runtime.limits import Deadline

_QUIET_SECONDS = 0.5
_BAR = "{desc} {percentage:3.0f}%|{bar}| {remaining} remaining"
_CLOCK = "{desc}: {elapsed} so far"


def _on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextlib.contextmanager
def status_line(text: str) -> Iterator[Callable[[str], None]]:
    """Show a running clock, for work that waits on others. Yield a function that sets its text."""
    if not _on_terminal():
        yield lambda text: None
        return
    from tqdm import tqdm

    ended = threading.Event()
    with tqdm(desc=text, leave=False, bar_format=_CLOCK) as line:

        def tick() -> None:
            while not ended.wait(_QUIET_SECONDS):
                line.refresh()

        clock = threading.Thread(target=tick, daemon=True)
        clock.start()
        try:
            yield line.set_description_str
        finally:
            ended.set()
            clock.join()


@contextlib.contextmanager
def progress_bar(label: str, deadline: Deadline | None = None) -> Iterator[Progress]:
    """Yield a callback that shows a bar after a short while.

    The callback also enforces `deadline`, for work that knows of no time limit itself.
    """
    terminal = _on_terminal()
    start = time.monotonic()
    bar: Any = None

    def advance(done: int, total: int) -> None:
        nonlocal bar
        if deadline:
            deadline.check(label)
        if not terminal or time.monotonic() - start < _QUIET_SECONDS:
            return
        layout = _BAR if total else _CLOCK
        if bar is None:
            from tqdm import tqdm

            bar = tqdm(
                desc=label, total=total, initial=done, leave=False, miniters=0, bar_format=layout
            )
        if bar.total != total:
            bar.bar_format = layout
            bar.reset(total)
        bar.update(done - bar.n)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
