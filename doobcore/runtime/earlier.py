"""The folders `earlier-N`, which keep the files that a run would otherwise overwrite.

A certificate finds its second file by name, in its own folder. So when either of the two moves, the
other is copied along. The original of that copy stays, because another certificate may need it.
"""

import contextlib
import filecmp
import itertools
import json
import os
import re
import shutil
from pathlib import Path

_REFERENCE = re.compile(r'"file"\s*:\s*"((?:\w[\w.-]*/)*\w[\w.-]*)"', re.ASCII)
"""How a certificate, or a list of codes, names a second file in or below its own folder."""
_NAMED_BY_DIGEST = re.compile(r".*-[0-9a-f]{12}\.\w+")
"""The name of a second file. Only such a file is worth a search for certificates that need it."""
_FIRST_BYTES = 256
"""A JSON object opens within this many bytes, so a large binary file need not be read."""
_NAMES_IN_A_NOTE = 5


def second_files(content: bytes) -> list[str]:
    """Return the names of the files that a certificate or a list with this content refers to."""
    text = content.decode(json.detect_encoding(content), "replace")
    return _REFERENCE.findall(text) if '"doob-' in text else []


def _second_files_of(file: Path) -> list[str]:
    with contextlib.suppress(OSError), open(file, "rb") as stream:
        if b"{" in (start := stream.read(_FIRST_BYTES)):
            return second_files(start + stream.read())
    return []


def _companions(file: Path, named: Path) -> dict[str, Path]:
    """Return the files that belong with `file`, by their names relative to its folder.

    `named` is the path by which the file was reached. If that is a link, a second file may lie
    beside the link.
    """
    found = {
        name: folder / name
        for name in _second_files_of(file)
        for folder in (named.parent, file.parent)
        if (folder / name).is_file()
    }
    if _NAMED_BY_DIGEST.fullmatch(file.name):
        neighbours = filter(Path.is_file, file.parent.iterdir())
        found |= {other.name: other for other in neighbours if file.name in _second_files_of(other)}
    return found


def same_bytes(one: Path, other: Path) -> bool:
    """Return whether two files have the same content."""
    filecmp.clear_cache()  # Its cache goes by size and time, which a new file may share.
    return filecmp.cmp(one, other, shallow=False)


def _new_folder(parent: Path) -> Path:
    for number in itertools.count(1):
        with contextlib.suppress(FileExistsError):
            (folder := parent / f"earlier-{number}").mkdir()
            break
    return folder


def _has_room(folder: Path, file: Path) -> bool:
    """Return whether the file can move into the folder without replacing other content."""
    place = folder / file.name
    return same_bytes(place, file) if place.exists() else folder.is_dir()


def _note(folder: Path, names: list[str]) -> str:
    listed = ", ".join(names[:_NAMES_IN_A_NOTE])
    if len(names) > _NAMES_IN_A_NOTE:
        listed += f" and {len(names) - _NAMES_IN_A_NOTE:,} more"
    here = Path.cwd()
    shown = folder.relative_to(here) if folder.is_relative_to(here) else folder
    return f"moved the earlier {listed} to {shown}"


class EarlierFolders:
    """The folders that one run has made for earlier files, and what it has moved there."""

    def __init__(self) -> None:
        self._by_parent: dict[Path, Path] = {}
        self._untold: dict[Path, list[str]] = {}

    def _folder_for(self, file: Path) -> Path:
        """Return this run's folder beside the file, or a new one if the name is taken there."""
        folder = self._by_parent.get(file.parent)
        if folder is None or not _has_room(folder, file):
            folder = self._by_parent[file.parent] = _new_folder(file.parent)
        return folder

    def move(self, file: Path, named: Path) -> None:
        """Move a file, which was reached by the path `named`, to `earlier-N` beside it."""
        folder = self._folder_for(file)
        for name, companion in _companions(file, named).items():
            if not (copy := folder / name).exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(companion, copy)
        os.replace(file, folder / file.name)
        self._untold.setdefault(folder, []).append(file.name)

    def take_notes(self) -> list[str]:
        """Return a sentence for each folder that has received files since the last call."""
        untold, self._untold = self._untold, {}
        return [_note(folder, names) for folder, names in untold.items()]
