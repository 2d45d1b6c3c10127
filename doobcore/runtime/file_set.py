"""A set of files that knows two names of one file: by links, or by another letter case."""

import contextlib
import os
import tempfile
from pathlib import Path

StrPath = str | os.PathLike[str]


def _ignores_case(folder: Path) -> bool:
    """Return whether A and a name one file in this folder, as they do on macOS and Windows."""
    try:
        with tempfile.NamedTemporaryFile(prefix=".doob-", dir=folder) as probe:
            return Path(folder, Path(probe.name).name.upper()).exists()
    except OSError:
        return False


def _marks(path: StrPath) -> list[object]:
    """Return marks of which two names of one file share one: the real path, and the inode."""
    real = os.path.realpath(path)
    with contextlib.suppress(OSError):
        if (status := os.stat(real)).st_ino:
            return [real.casefold(), (status.st_dev, status.st_ino)]
    return [real.casefold()]


def _same_file(one: StrPath, other: StrPath) -> bool:
    """Return whether two names with a common mark are one file.

    A deleted file's inode is reused.
    """
    first, second = os.path.realpath(one), os.path.realpath(other)
    if first.casefold() != second.casefold():
        return os.path.exists(first) and os.path.exists(second) and os.path.samefile(first, second)
    return first == second or _ignores_case(Path(first).parent)


class FileSet:
    """A set of files, each of which is found under any of its names."""

    def __init__(self) -> None:
        self._names: dict[object, set[str]] = {}

    def add(self, path: StrPath) -> None:
        for mark in _marks(path):
            self._names.setdefault(mark, set()).add(os.fspath(path))

    def find(self, path: StrPath) -> str | None:
        """Return the name under which this file was added, or None."""
        alike = (name for mark in _marks(path) for name in self._names.get(mark, ()))
        return next((name for name in alike if _same_file(name, path)), None)
