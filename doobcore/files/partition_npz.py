"""Partitions as .npz archives, for large delta. The format is in docs/formats.md."""

import json
import math
import struct
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from doobcore.files import npy
from doobcore.files.code_json import from_json, header_fields
from doobcore.files.text import parse_json
from doobcore.partition import BLOCK_FIELDS, Partition, check_module
from doobcore.runtime.batches import PIECE_BYTES, batches, no_progress
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import located
from doobcore.runtime.limits import human_size, require_memory

MAGIC = b"PK\x03\x04"
_SMALL_FIELDS = ("format", "version", "delta", "gamma", "polynomial", "symmetry")
_MAX_SMALL_BYTES = 4_000_000
_MEMORY_FACTOR = 3.5
"""Certifying takes the blocks and three copies of their orbit keys: 3.25 times the blocks."""

# From the ZIP specification.
_ZIP64 = 45
"""The version of the format, 4.5, that has sizes of 64 bits."""
_ZIP64_FIELD = 1
_SEE_ZIP64 = 0xFFFFFFFF
"""In a field of 32 bits: the value is in the ZIP64 field."""
_FIRST_OF_JANUARY_1980 = 33


def _read_field(archive: zipfile.ZipFile, name: str) -> Any:
    info = archive.getinfo(f"{name}.npy")
    with located(f'field "{name}"'), archive.open(info) as stream:
        dtype, shape, by_column = npy.read_header(stream)
        size = math.prod(max(length, 1) for length in shape) * dtype.itemsize
        packed = name in BLOCK_FIELDS and dtype.kind not in "US"
        if packed:
            wide = size // dtype.itemsize * 8
            job = f"an array of shape {shape} ({human_size(size)})"
            require_memory(wide * _MEMORY_FACTOR, job)
        elif size > _MAX_SMALL_BYTES:
            raise InputError(f"{human_size(size)}; the limit is {human_size(_MAX_SMALL_BYTES)}")
        array = npy.read_data(stream, dtype, shape, by_column)
        if stream.read(1):  # Reading to the end also checks the archive's CRC.
            raise InputError("there are bytes after the array")
    if packed:
        return array
    return (np.char.decode(array, "latin-1") if dtype.kind == "S" else array).tolist()


def _other_archive(names: list[str]) -> str:
    """What a ZIP archive is, if it is no partition."""
    if "xl/workbook.xml" in names or "xl/workbook.bin" in names:
        return "this is an Excel workbook; save the sheet as CSV"
    if "content.xml" in names:
        return "this is an OpenDocument file; save the sheet as CSV"
    if "word/document.xml" in names:
        return "this is a Word document; save the matrix as plain text"
    if "sixtuples.npy" in names:
        return 'the partition lacks the field "format"'
    if any(name.endswith(".npy") for name in names):
        return (
            "this .npz archive is no partition; a matrix goes in a .npy file, from "
            "numpy.save(FILE, H), or numpy.save(FILE, H.toarray()) if it is sparse"
        )
    return "this is a ZIP archive, and no partition; unpack it"


def read_npz(stream: IO[bytes]) -> Partition:
    try:
        with zipfile.ZipFile(stream) as archive:
            names = archive.namelist()
            if len(set(names)) != len(names):
                raise InputError("the archive holds a field twice")
            if "format.npy" not in names or "indptr.npy" in names or "row.npy" in names:
                raise InputError(_other_archive(names))
            fields = {n: _read_field(archive, n) for n in _SMALL_FIELDS if f"{n}.npy" in names}
            if "delta" in fields:
                check_module(fields["delta"], fields.get("gamma", 0), least=0)
            fields |= {n: _read_field(archive, n) for n in BLOCK_FIELDS if f"{n}.npy" in names}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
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


def _arrays(partition: Partition) -> dict[str, NDArray[Any]]:
    fields = header_fields(partition)
    entries = [e if isinstance(e, str) else json.dumps(e) for e in fields.pop("symmetry")]
    arrays = {name: np.array(v, "<U" if name == "format" else "<i8") for name, v in fields.items()}
    arrays["symmetry"] = np.array(entries, "<U")
    for name in BLOCK_FIELDS:
        blocks = getattr(partition, name)
        if len(blocks) or name != "order2_triples":
            arrays[name] = blocks.astype("<i8", copy=False).view("<u8")
    return arrays


def _npy_header(array: NDArray[Any]) -> bytes:
    """Version 1.0 of NumPy's format, padded to 128 bytes in all."""
    text = f"{{'descr': '{array.dtype.str}', 'fortran_order': False, 'shape': {array.shape}, }}"
    padded = text.ljust(117).encode() + b"\n"
    return npy.MAGIC + b"\1\0" + struct.pack("<H", len(padded)) + padded


def _zip_records(name: bytes, size: int, crc: int, offset: int) -> tuple[bytes, bytes]:
    """The local header of an uncompressed member, and its entry in the central directory."""
    flags = method = midnight = 0
    common = struct.pack("<5H", _ZIP64, flags, method, midnight, _FIRST_OF_JANUARY_1980)
    common += struct.pack("<3IH", crc, _SEE_ZIP64, _SEE_ZIP64, len(name))

    sizes = struct.pack("<2H2Q", _ZIP64_FIELD, 16, size, size)
    local = MAGIC + common + struct.pack("<H", len(sizes)) + name + sizes

    places = struct.pack("<2H3Q", _ZIP64_FIELD, 24, size, size, offset)
    no_comment_disk_or_attributes = bytes(10)
    central = b"PK\1\2" + struct.pack("<H", _ZIP64) + common + struct.pack("<H", len(places))
    central += no_comment_disk_or_attributes + struct.pack("<I", _SEE_ZIP64) + name + places
    return local, central


def _zip_end(count: int, length: int, offset: int) -> bytes:
    """After a directory of `count` entries and `length` bytes, which starts at `offset`."""
    totals = struct.pack("<4Q", count, count, length, offset)
    zip64_end = b"PK\6\6" + struct.pack("<Q2H2I", 44, _ZIP64, _ZIP64, 0, 0) + totals
    locator = b"PK\6\7" + struct.pack("<IQI", 0, offset + length, 1)
    short_offset = min(offset, _SEE_ZIP64)
    end = b"PK\5\6" + struct.pack("<4H2IH", 0, 0, count, count, length, short_offset, 0)
    return zip64_end + locator + end


def npz_pieces(partition: Partition) -> Iterator[bytes | memoryview]:
    """The archive, piece by piece.

    Certificates bind these bytes by their digest, so they must not depend on the clock, the
    system or the versions of zipfile and NumPy. Hence the ZIP64 records are laid out here.
    """
    directory, offset = b"", 0
    arrays = _arrays(partition)
    for field, array in arrays.items():
        header = _npy_header(array)
        data = array.reshape(-1).view(np.uint8).data
        size = len(header) + len(data)
        crc = zlib.crc32(data, zlib.crc32(header))
        local, central = _zip_records(f"{field}.npy".encode(), size, crc, offset)
        yield local + header
        yield from (data[batch] for batch in batches(len(data), no_progress, PIECE_BYTES))
        directory += central
        offset += len(local) + size
    yield directory
    yield _zip_end(len(arrays), len(directory), offset)
