"""Folders of results, which one run writes at a time."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from doobcore.runtime.errors import InputError
from doobcore.runtime.files import (
    StrPath,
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
