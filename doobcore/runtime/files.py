"""Bytes in and out: bounded reads and atomic writes."""

import contextlib
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import human_size

StrPath = str | os.PathLike[str]

MAX_TEXT_BYTES = 256_000_000


@contextlib.contextmanager
def located(place: StrPath) -> Iterator[None]:
    """Put the file's name, or another place, before any input error raised inside."""
    name = "standard input" if place == "-" else os.fspath(place)
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None


def read_bytes(path: StrPath) -> bytes:
    """Read a whole file, or standard input for `-`."""
    limit = human_size(MAX_TEXT_BYTES)
    with contextlib.nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
        if path != "-" and (size := os.path.getsize(path)) > MAX_TEXT_BYTES:
            raise InputError(f"the file has {human_size(size)}; the limit is {limit}")
        data = bytearray()
        while piece := stream.read(1 << 20):
            data += piece
            if len(data) > MAX_TEXT_BYTES:
                raise InputError(f"the input is longer than the limit of {limit}")
    return bytes(data)


def check_writable(path: StrPath) -> None:
    """Fail now, and not after a long computation, if `path` cannot be written."""
    if path == "-":
        return
    with located(path):
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise InputError("this is a folder; give a file name")
        if os.path.exists(path) and not os.path.isfile(path):
            return
        if not target.parent.is_dir():
            raise InputError(f"the folder {target.parent} does not exist")
        if not os.access(target.parent, os.W_OK):
            raise InputError(f"the folder {target.parent} is not writable")


@contextlib.contextmanager
def atomic_write(path: StrPath) -> Iterator[IO[bytes]]:
    """Open `path` so that it appears whole or not at all. `-` is standard output."""
    if path == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    check_writable(path)
    with located(path):
        if os.path.exists(path) and not os.path.isfile(path):  # A pipe or device: keep it.
            with open(path, "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        temporary = target.with_name(f".doob-{os.urandom(6).hex()}.tmp")
        try:
            with open(temporary, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)


def write_pieces(path: StrPath, pieces: Iterable[bytes | memoryview]) -> None:
    with atomic_write(path) as stream:
        for piece in pieces:
            stream.write(piece)


def write_bytes(path: StrPath, data: bytes) -> None:
    write_pieces(path, [data])


def make_folder(path: StrPath) -> Path:
    with located(path):
        Path(path).mkdir(parents=True, exist_ok=True)
    return Path(path)
