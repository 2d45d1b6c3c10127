"""The way from a `Partition` to what only a checked and expanded one can tell.

`certify` imports the partition type, and must not reach our arithmetic through it. So the type
does no arithmetic. It asks the views that `doobcodes` provides when it is imported.
So does a `Certificate` for its words, which stand with the record of its kind.
"""

from collections.abc import Callable
from typing import Any, Protocol


class Views(Protocol):
    def counts(self, partition: Any) -> tuple[int, int]: ...
    def blocks(self, partition: Any) -> list[tuple[str, ...]]: ...
    def text(self, partition: Any) -> str: ...
    def html(self, partition: Any) -> str: ...
    def certificate_text(self, certificate: Any) -> str: ...


_load: Callable[[], Views] | None = None


def provide(load: Callable[[], Views]) -> None:
    """`load` is called on first use, which keeps importing quick."""
    global _load
    _load = load


def views() -> Views:
    if _load is None:
        raise RuntimeError("import doobcodes before asking a Partition for its blocks")
    return _load()
