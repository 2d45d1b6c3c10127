"""Folders of results: one run writes a folder at a time, and earlier work is moved aside."""

import contextlib
import itertools
import os
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from doobcore.runtime.errors import InputError
from doobcore.runtime.files import (
    StrPath,
    atomic_write,
    evidence_in,
    guarded,
    held_folders,
    located,
    require_writable_folder,
)

_LOCK = ".doob-lock"


def make_folder(path: StrPath) -> Path:
    """Make the folder if it is missing, check that it is writable, and return it."""
    with located(path):
        if os.path.isfile(path):
            raise InputError("this is a file; give a folder")
        Path(path).mkdir(parents=True, exist_ok=True)
        require_writable_folder(Path(path))
    return Path(path)


@contextlib.contextmanager
def exclusive_folder(path: StrPath) -> Iterator[Path]:
    """Make the folder if it is missing, and close it to other runs. Its holder may ask again.

    The block is a run, or a part of the open one. The lock ends with its process, so the file that
    a killed run leaves behind means nothing.
    """
    import filelock

    folder, real = make_folder(path), os.path.realpath(path)
    if real in held_folders.get():
        yield folder
        return
    lock = filelock.FileLock(Path(real, _LOCK))
    with located(folder):
        try:
            lock.acquire(blocking=False)
        except filelock.Timeout:
            raise InputError(
                "another run of doob is writing here; wait for it, or choose another folder"
            ) from None
    before = held_folders.set((*held_folders.get(), real))
    try:
        with guarded():
            yield folder
    finally:
        held_folders.reset(before)
        with contextlib.suppress(OSError):  # On Windows, filelock removes the file itself.
            os.unlink(lock.lock_file)
        lock.release()


def _evidence_of(paths: Iterable[Path]) -> set[Path]:
    """The files that lie beside the certificates among `paths`."""
    documents = [path for path in paths if path.suffix == ".json" and path.is_file()]
    named = {file for path in documents for file in evidence_in(path.read_bytes(), path)}
    return {file for file in named if file.is_file()}


def _new_earlier_folder(folder: Path) -> Path:
    for number in itertools.count(1):
        with contextlib.suppress(FileExistsError):
            (aside := folder / f"earlier-{number}").mkdir()
            break
    return aside


def move_aside(folder: Path, paths: Iterable[Path], copies: Iterable[Path] = ()) -> Path | None:
    """Move files and folders below `folder` to the same places below a new `folder/earlier-N`.

    `copies` are files that belong with them, but are needed here too. A certificate takes its
    evidence along. Returns the new folder, or None if none of `paths` exists.
    """
    moving = [path for path in dict.fromkeys(paths) if os.path.lexists(path)]
    if not moving:
        return None

    def new_place(path: Path) -> Path:
        return make_folder(aside / path.parent.relative_to(folder)) / path.name

    with located(folder):
        copied = set(filter(Path.is_file, copies))
        evidence = _evidence_of([*moving, *copied]).difference(moving)
        aside = _new_earlier_folder(folder)
        for path in copied | evidence:  # A certificate that stays may need the same evidence.
            with open(path, "rb") as source, atomic_write(new_place(path)) as target:
                shutil.copyfileobj(source, target)
        for path in moving:
            path.rename(new_place(path))
        staying = (file for home in {path.parent for path in evidence} for file in home.iterdir())
        for path in evidence - _evidence_of(staying):
            path.unlink()
    return aside
