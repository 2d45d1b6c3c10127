"""Bytes in and out: bounded reads and atomic writes."""

import contextlib
import errno
import io
import itertools
import os
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import IO

from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import human_size

StrPath = str | os.PathLike[str]

MAX_TEXT_BYTES = 256_000_000
_ANY_WRITE_PERMISSION = 0o222
_LOCK = ".doob-lock"
_LOCK_IS_TAKEN = (errno.EAGAIN, errno.EACCES)
_EVIDENCE = re.compile(rb'"file":\s*"(\w+-[0-9a-f]{12}\.\w+)"')
"""How a certificate names large evidence, which lies beside it."""

_held_folders: ContextVar[tuple[str, ...]] = ContextVar("held_folders", default=())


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


def _ignores_case(folder: Path) -> bool:
    """Whether A and a name one file in this folder, as they usually do on macOS and Windows."""
    try:
        with tempfile.NamedTemporaryFile(prefix=".doob-", dir=folder) as probe:
            return Path(folder, Path(probe.name).name.upper()).exists()
    except OSError:
        return False


def same_file(one: StrPath, other: StrPath) -> bool:
    """Whether writing to one of two names would replace the other."""
    first, second = os.path.realpath(one), os.path.realpath(other)
    if first == second:
        return True
    return first.casefold() == second.casefold() and _ignores_case(Path(first).parent)


def is_stream(path: StrPath) -> bool:
    """Standard input or output, a pipe or a device: it is read once, and never replaced."""
    if path == "-":
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _require_writable_folder(folder: Path) -> None:
    """Only an attempt tells: permissions say nothing of a read-only disk."""
    if not folder.is_dir():
        raise InputError(f"the folder {folder} does not exist")
    try:
        with tempfile.NamedTemporaryFile(prefix=".doob-", dir=folder):
            pass
    except OSError as error:
        raise InputError(f"the folder {folder} is not writable: {error.strerror}") from None


def check_writable(path: StrPath) -> None:
    """Fail now, and not after a long computation, if `path` cannot be written."""
    if path == "-":
        return
    with located(path):
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise InputError("this is a folder; give a file name")
        if is_stream(path):
            return
        _require_writable_folder(target.parent)
        if target.exists():
            protected = not target.stat().st_mode & _ANY_WRITE_PERMISSION
            if protected or not os.access(target, os.W_OK):
                raise InputError("the file is read-only, so it is left as it is")


def check_outputs(outputs: Sequence[StrPath], inputs: Sequence[StrPath]) -> None:
    """Each output can be written, and would replace no input and no other output."""
    taken = [path for path in inputs if path != "-"]
    for path in outputs:
        if any(same_file(path, other) for other in taken):
            raise InputError(f"{os.fspath(path)}: this command already reads or writes that file")
        check_writable(path)
        taken.append(path)


def check_replaceable(path: StrPath, ours: bytes, advice: str) -> None:
    """Guard a file whose name we chose: if it exists, it must be one that we wrote.

    `ours` is a regular expression for the whole of such a file. `advice` says how to choose
    another place.
    """
    if os.path.lexists(path):
        with located(path):
            content = Path(path).read_bytes() if os.path.isfile(path) else b""
            if not re.fullmatch(ours, content.replace(b"\r\n", b"\n"), re.DOTALL):
                raise InputError(f"doob did not write this file, and will not replace it; {advice}")
    check_writable(path)


def json_of_format(name: str) -> bytes:
    """For `check_replaceable`: a JSON file of ours with this `format`, even if it is damaged."""
    return rb'\s*\{\s*"format":\s*"' + name.encode() + rb'".*'


def _standard_output() -> IO[bytes]:
    """A notebook's standard output takes text only."""
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        return sys.stdout.buffer
    return io.BytesIO()


def _flush_standard_output(stream: IO[bytes]) -> None:
    if stream is getattr(sys.stdout, "buffer", None):
        stream.flush()
        return
    stream.seek(0)
    try:
        sys.stdout.write(stream.read().decode())
    except UnicodeDecodeError:
        raise InputError("this format is binary, and the output takes text; give a file") from None


@contextlib.contextmanager
def atomic_write(path: StrPath) -> Iterator[IO[bytes]]:
    """Open `path` so that it appears whole or not at all. `-` is standard output."""
    if path == "-":
        stream = _standard_output()
        yield stream
        _flush_standard_output(stream)
        return
    check_writable(path)
    with located(path):
        if is_stream(path):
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
    """The folder, made if need be, and known to be writable."""
    with located(path):
        if os.path.isfile(path):
            raise InputError("this is a file; give a folder")
        Path(path).mkdir(parents=True, exist_ok=True)
        _require_writable_folder(Path(path))
    return Path(path)


def _lock(stream: IO[bytes]) -> bool:
    """False if another run has the lock. A file system without locks stops nobody."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in _LOCK_IS_TAKEN
    return True


def _open_locked(lock: Path) -> IO[bytes]:
    while True:
        with contextlib.ExitStack() as unless_returned:
            stream = unless_returned.enter_context(open(lock, "ab"))
            if not _lock(stream):
                raise InputError(
                    "another run of doob is writing here; wait for it, or choose another folder"
                )
            # The run before may have removed the file between our opening and our locking it.
            with contextlib.suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(stream.fileno()), lock.stat()):
                    unless_returned.pop_all()
                    return stream


@contextlib.contextmanager
def exclusive_folder(path: StrPath) -> Iterator[Path]:
    """The folder, made if need be, and closed to other runs. The run that has it may ask again.

    The lock is the system's, and ends with its process. So a file that a killed run leaves behind
    means nothing.
    """
    folder, real = make_folder(path), os.path.realpath(path)
    if real in _held_folders.get():
        yield folder
        return
    lock = Path(real, _LOCK)
    with located(folder):
        stream = _open_locked(lock)
    before = _held_folders.set((*_held_folders.get(), real))
    try:
        yield folder
    finally:
        _held_folders.reset(before)
        with stream, contextlib.suppress(OSError):
            if sys.platform == "win32":  # It removes no file that anybody has open.
                stream.close()
            lock.unlink()


def _evidence_of(paths: Iterable[Path]) -> set[Path]:
    """The files that lie beside the certificates among `paths`."""
    documents = [path for path in paths if path.suffix == ".json" and path.is_file()]
    named = {
        path.with_name(name.decode())
        for path in documents
        for name in _EVIDENCE.findall(path.read_bytes())
    }
    return {path for path in named if path.is_file()}


def move_aside(folder: Path, paths: Iterable[Path]) -> Path | None:
    """Move files and folders below `folder` to the same places below a new `folder/earlier-N`.

    A certificate takes its evidence along. Returns the new folder, or None if no path exists.
    """
    moving = [path for path in dict.fromkeys(paths) if os.path.lexists(path)]
    if not moving:
        return None
    candidates = (folder / f"earlier-{number}" for number in itertools.count(1))
    aside = make_folder(next(path for path in candidates if not os.path.lexists(path)))

    def new_place(path: Path) -> Path:
        return make_folder(aside / path.parent.relative_to(folder)) / path.name

    with located(folder):
        evidence = _evidence_of(moving).difference(moving)
        for path in evidence:  # Copied, since a certificate that stays may need it too.
            write_bytes(new_place(path), path.read_bytes())
        for path in moving:
            path.rename(new_place(path))
        staying = [
            other for parent in {path.parent for path in evidence} for other in parent.iterdir()
        ]
        for path in evidence - _evidence_of(staying):
            path.unlink()
    return aside
