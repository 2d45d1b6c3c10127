"""Bounded reads and atomic writes, under two rules that keep a run from destroying a file.

A run is a command, or a call of a public function. It opens `guarded` with the outputs that it was
given.

1. No output replaces an input. A read refuses a file that is among the outputs, and a write refuses
   a file that has been read. Inputs are read first, so a clash shows before the work, whatever
   named the file: an argument, `FILE#N`, a link, or another file. What a run reads in a folder that
   it holds with `folders.exclusive_folder` is earlier work, and does not count as an input.
2. Before a run replaces a file that it did not write itself, it moves that file to `earlier-N`
   beside it, unless the bytes are the same. `atomic_write` does so, and nothing else writes.
"""

import contextlib
import io
import os
import re
import stat
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from humanize import naturalsize

from doobcore.runtime.batches import PIECE_BYTES
from doobcore.runtime.earlier import EarlierFolders, same_bytes, second_files
from doobcore.runtime.errors import InputError, brief

StrPath = str | os.PathLike[str]

MAX_TEXT_BYTES = 256_000_000
_ANY_WRITE_PERMISSION = 0o222
_NUMBERED = re.compile(r"(.+)#([0-9]{1,9})")


def file_name(text: str) -> str:
    """Return a name from a file as the system takes it: in UTF-8, if the locale lacks a letter."""
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        return os.fsdecode(text.encode(errors="replace"))
    return text


def readable(text: str) -> str:
    """Return an argument or a file's name as text, taking bytes that the locale lacks for UTF-8."""
    try:
        return text.encode(errors="surrogateescape").decode(errors="replace")
    except UnicodeEncodeError:  # Half of a UTF-16 pair, which JSON can hold.
        return text.encode(errors="replace").decode()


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
    except ValueError:
        if "\0" in name or file_name(name) != name:
            raise InputError(f"{brief(name)} cannot be a file's name in this locale") from None
        raise


def _identity(path: StrPath) -> object:
    """Return a value that all names of one file share, and that changes when the file is edited.

    A file that does not exist yet is known by its path.
    """
    try:
        status = os.stat(path)
    except OSError:
        return os.path.normcase(os.path.realpath(path))
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


@dataclass
class _Run:
    """What one run has read, may write, has written and has moved. Files go by `_identity`."""

    inputs: set[object] = field(default_factory=set)
    outputs: dict[object, str] = field(default_factory=dict)
    written: dict[Path, object] = field(default_factory=dict)
    """Under another name, even in another letter case, a file does not count as the run's own."""
    earlier: EarlierFolders = field(default_factory=EarlierFolders)


_run: ContextVar[_Run | None] = ContextVar("run", default=None)
held_folders: ContextVar[tuple[str, ...]] = ContextVar("held_folders", default=())


@contextlib.contextmanager
def guarded(*outputs: StrPath | None) -> Iterator[None]:
    """Open a run, or join the one that is open. The outputs must be writable and distinct.

    When the run ends, however it ends, it prints the notes that nobody took with `take_notes`.
    """
    run, named = _run.get() or _Run(), set()
    before = _run.set(run)
    try:
        for path in (path for path in outputs if path is not None):
            check_writable(path)
            if _identity(path) in named:
                raise InputError(f"{os.fspath(path)}: this command already writes that file")
            named.add(_identity(path))
            run.outputs[_identity(path)] = os.fspath(path)
        yield
    finally:
        _run.reset(before)
        if _run.get() is None:
            for note in run.earlier.take_notes():
                print(f"note: {readable(note)}", file=sys.stderr)


def _open_run() -> _Run:
    run = _run.get()
    assert run, "the caller is inside `guarded`"
    return run


def take_notes() -> list[str]:
    """Return sentences that say where the open run has moved files. Each is given only once."""
    run = _run.get()
    return run.earlier.take_notes() if run else []


def protect(path: StrPath) -> None:
    """Make a file an input of the open run. `read_bytes` does so by itself."""
    run, file = _run.get(), "/dev/stdin" if path == "-" else path  # `<` makes that a file.
    if run is None or not os.path.isfile(file):
        return
    if output := run.outputs.get(_identity(file)):
        raise InputError(f"the output {output} would replace an input; give it another name")
    if not any(map(Path(os.path.realpath(file)).is_relative_to, held_folders.get())):
        run.inputs.add(_identity(file))


def evidence_in(data: bytes, path: StrPath) -> list[Path]:
    """Return the second files that the certificate or list at `path` names in its content."""
    return [Path(path).parent / name for name in second_files(data)]


def numbered_entry(path: StrPath) -> tuple[str, int] | None:
    """Return the file and the number in `FILE#N`, unless a file has that very name."""
    parts = _NUMBERED.fullmatch(os.fspath(path))
    return (parts[1], int(parts[2])) if parts and not os.path.exists(path) else None


def read_bytes(path: StrPath) -> bytes:
    """Read a whole file, or standard input for `-`. A certificate's evidence is an input too."""
    if (entry := numbered_entry(path)) and os.path.isfile(entry[0]):
        raise InputError(f"#{entry[1]} chooses a code from a list, and no code is asked for here")
    protect(path)
    limit = naturalsize(MAX_TEXT_BYTES)
    with contextlib.nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
        if path != "-" and (size := os.path.getsize(path)) > MAX_TEXT_BYTES:
            raise InputError(f"the file has {naturalsize(size)}; the limit is {limit}")
        data = bytearray()
        while piece := stream.read(PIECE_BYTES):
            data += piece
            if len(data) > MAX_TEXT_BYTES:
                raise InputError(f"the input is longer than the limit of {limit}")
    content = bytes(data)
    for evidence in evidence_in(content, path):
        protect(evidence)
    return content


def is_stream(path: StrPath) -> bool:
    """Return whether this is `-`, a pipe or a device, which is read once and never replaced."""
    if path == "-":
        return True
    try:
        mode = os.stat(path).st_mode  # One look, since another run may move the file meanwhile.
    except (OSError, ValueError):
        return False
    return not stat.S_ISREG(mode) and not stat.S_ISDIR(mode)


def require_writable_folder(folder: Path) -> None:
    """Refuse a folder in which no file can be made. Permissions would miss a read-only disk."""
    if not folder.is_dir():
        raise InputError(f"the folder {folder} does not exist")
    try:
        with tempfile.NamedTemporaryFile(prefix=".doob-", dir=folder):
            pass
    except OSError as error:
        raise InputError(f"the folder {folder} is not writable: {error.strerror}") from None


def _is_read_only(path: Path) -> bool:
    """Return whether a file is there and may not be written. Another run may move it meanwhile."""
    try:
        with open(os.open(path, os.O_WRONLY), "wb") as stream:  # These flags truncate nothing.
            return not os.fstat(stream.fileno()).st_mode & _ANY_WRITE_PERMISSION
    except FileNotFoundError:
        return False
    except PermissionError:
        return True


def check_writable(path: StrPath) -> None:
    """Fail now, and not after a long computation, if `path` cannot or must not be written."""
    if path == "-":
        return
    with located(path):
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise InputError("this is a folder; give a file name")
        if is_stream(path):
            return
        if (run := _run.get()) and _identity(path) in run.inputs:
            raise InputError("this file is an input, and an output would replace it")
        require_writable_folder(target.parent)
        if _is_read_only(target):
            raise InputError("the file is read-only, so it is left as it is")


@contextlib.contextmanager
def _standard_output() -> Iterator[IO[bytes]]:
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    yield (stream := io.BytesIO())  # A notebook's standard output takes text only.
    try:
        sys.stdout.write(stream.getvalue().decode())
    except UnicodeDecodeError:
        raise InputError("this format is binary, and the output takes text; give a file") from None


def _take_free_name(new: Path, target: Path) -> bool:
    """Give the new file the name `target`, and return True, unless a file has that name.

    A link fails if the name is taken, where renaming would overwrite another run's file.
    """
    try:
        os.link(new, target)
    except FileExistsError:
        return False
    except OSError:  # This file system has no hard links.
        if target.exists():
            return False
        os.replace(new, target)
    return True


def _put_in_place(new: Path, target: Path, named: Path) -> None:
    """Give a finished file its name, by the second rule at the top of this module."""
    run, identity = _open_run(), _identity(new)
    while not _take_free_name(new, target):
        try:
            if same_bytes(new, target):
                return
            if _identity(target) == run.written.get(target):
                os.replace(new, target)
                break
            run.earlier.move(target, named)
        except FileNotFoundError as error:
            if error.filename != os.fspath(target):  # Otherwise another run has just moved it.
                raise
    run.written[target] = identity


def set_aside(paths: Iterable[Path]) -> None:
    """Move those of these files that exist to `earlier-N`, though nothing takes their names.

    This is for results that would be mistaken for those of the open run.
    """
    with guarded():
        for path in filter(Path.is_file, paths):
            check_writable(path)
            with located(path):
                _open_run().earlier.move(path.parent.resolve() / path.name, path)


@contextlib.contextmanager
def atomic_write(path: StrPath) -> Iterator[IO[bytes]]:
    """Open `path` so that it appears whole or not at all. `-` is standard output.

    A file that has the name stays in place until the new one is complete.
    """
    if path == "-":
        with _standard_output() as stream:
            yield stream
        return
    check_writable(path)
    with guarded(), located(path):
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
            _put_in_place(temporary, target, Path(path))
        finally:
            temporary.unlink(missing_ok=True)


def write_pieces(path: StrPath, pieces: Iterable[bytes | memoryview]) -> None:
    with atomic_write(path) as stream:
        for piece in pieces:
            stream.write(piece)


def write_bytes(path: StrPath, data: bytes) -> None:
    write_pieces(path, [data])
