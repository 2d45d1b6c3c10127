"""Partitions as .npz archives, for large delta. The format is in docs/formats.md."""

import io
import json
import math
import zipfile
from collections.abc import Callable
from typing import IO, Any

import numpy as np
from humanize import naturalsize

from doobcore.files.code_json import from_json, header_fields
from doobcore.files.text import parse_json
from doobcore.partition import BLOCK_FIELDS, Partition, check_module
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import located
from doobcore.runtime.limits import require_memory

MAGIC = b"PK\x03\x04"
_SMALL_FIELDS = ("format", "version", "delta", "gamma", "polynomial", "symmetry")
_OTHER_ARCHIVE = (
    'this archive is no partition, which has the field "format". A matrix goes in a .npy file, '
    "from numpy.save. If this is an Excel workbook or the like, save the sheet as CSV"
)
_MAX_SMALL_BYTES = 4_000_000
_BYTES_PER_ELEMENT = 28
"""To certify an element of a block takes its own 8 bytes, and three copies of its orbit keys."""


def _check_header(stream: IO[bytes], name: str) -> None:
    """Refuse an array by its type and its shape, before NumPy takes memory for it."""
    if np.lib.format.read_magic(stream) == (1, 0):
        shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    else:
        shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    if dtype.kind not in "biufUS":
        raise InputError("the array must hold numbers or strings; pickled objects are never read")
    count = math.prod(max(length, 1) for length in shape)
    size = count * max(dtype.itemsize, 1)
    if name in BLOCK_FIELDS and dtype.kind not in "US":
        job = f"an array of shape {shape} ({naturalsize(size)})"
        require_memory(count * _BYTES_PER_ELEMENT, job)
    elif size > _MAX_SMALL_BYTES:
        raise InputError(f"{naturalsize(size)}; the limit is {naturalsize(_MAX_SMALL_BYTES)}")


def _read_field(archive: zipfile.ZipFile, name: str) -> Any:
    """Return a field as JSON would have it, except that packed blocks stay an array."""
    with located(f'field "{name}"'), archive.open(f"{name}.npy") as stream:
        _check_header(stream, name)
        stream.seek(0)
        array = np.load(stream, allow_pickle=False)
        if stream.read(1):  # Reading to the end also checks the archive's CRC.
            raise InputError("there are bytes after the array")
    if name in BLOCK_FIELDS and array.dtype.kind not in "US":
        return array
    return (np.char.decode(array, "latin-1") if array.dtype.kind == "S" else array).tolist()


def read_npz(stream: IO[bytes]) -> Partition:
    """Read a partition from an archive that `write_npz` or a user of NumPy has written."""
    try:
        with zipfile.ZipFile(stream) as archive:
            names = archive.namelist()
            if len(set(names)) != len(names):
                raise InputError("the archive holds a field twice")
            if "format.npy" not in names or "indptr.npy" in names or "row.npy" in names:
                raise InputError(_OTHER_ARCHIVE)
            fields = {n: _read_field(archive, n) for n in _SMALL_FIELDS if f"{n}.npy" in names}
            if "delta" in fields:
                check_module(fields["delta"], fields.get("gamma", 0), least=0)
            fields |= {n: _read_field(archive, n) for n in BLOCK_FIELDS if f"{n}.npy" in names}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # NumPy and each decompressor have errors of their own.
        raise InputError(f"the .npz archive is damaged or cut short ({error})") from None
    entries = fields.get("symmetry")
    if isinstance(entries, str):
        fields["symmetry"] = parse_json(entries) if entries.startswith("[") else [entries]
    elif isinstance(entries, list):
        fields["symmetry"] = [
            parse_json(entry) if isinstance(entry, str) and entry.startswith("{") else entry
            for entry in entries
        ]
    return from_json(fields)


def _arrays(partition: Partition) -> dict[str, Any]:
    """Return the array of each field, in one byte order on every machine."""
    fields = header_fields(partition)
    entries = [e if isinstance(e, str) else json.dumps(e) for e in fields.pop("symmetry")]
    arrays = {name: np.array(v, "<U" if name == "format" else "<i8") for name, v in fields.items()}
    arrays["symmetry"] = np.array(entries, "<U")
    for name in BLOCK_FIELDS:
        blocks = getattr(partition, name)
        if len(blocks) or name != "order2_triples":
            arrays[name] = blocks.astype("<i8", copy=False).view("<u8")
    return arrays


class _ForwardOnly(io.RawIOBase):
    """A stream that hands its bytes to a function, and cannot go back."""

    def __init__(self, receive: Callable[[bytes], object]) -> None:
        self._receive = receive

    def write(self, data: Any) -> int:
        self._receive(data)
        return len(data)


def write_npz(partition: Partition, write: Callable[[bytes], object]) -> None:
    """Pass the archive to `write`, piece by piece.

    A ZIP archive is laid out differently in a stream that can go back. This one never can, so a
    file, a pipe and a digest all get the same bytes.
    """
    np.savez(_ForwardOnly(write), **_arrays(partition))
