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

from doobcore.formats import npy
from doobcore.formats.partition_json import from_json, header_fields
from doobcore.formats.text import parse_json
from doobcore.partition import BLOCK_FIELDS, Partition, check_module
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import located
from doobcore.runtime.limits import human_size, require_memory

MAGIC = b"PK\x03\x04"
_SMALL_FIELDS = ("format", "version", "delta", "gamma", "polynomial", "symmetry")
_MAX_SMALL_BYTES = 4_000_000
_MEMORY_FACTOR = 3.5
"""Certifying takes the blocks and three copies of their orbit keys: 3.25 times the blocks."""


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


def read_npz(stream: IO[bytes]) -> Partition:
    try:
        with zipfile.ZipFile(stream) as archive:
            names = archive.namelist()
            if len(set(names)) != len(names):
                raise InputError("the archive holds a field twice")
            fields = {n: _read_field(archive, n) for n in _SMALL_FIELDS if f"{n}.npy" in names}
            if "delta" in fields:
                check_module(fields["delta"], fields.get("gamma", 0))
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


def npz_pieces(partition: Partition) -> Iterator[bytes | memoryview]:
    """The archive, piece by piece.

    Certificates bind these bytes by their digest, so they must not depend on the clock, the
    system or the versions of zipfile and NumPy. Hence the ZIP64 records are laid out here.
    """
    directory, offset, huge = b"", 0, 0xFFFFFFFF
    arrays = _arrays(partition)
    for field, array in arrays.items():
        name = f"{field}.npy".encode()
        text = f"{{'descr': '{array.dtype.str}', 'fortran_order': False, 'shape': {array.shape}, }}"
        header = npy.MAGIC + b"\1\0" + struct.pack("<H", 118) + text.ljust(117).encode() + b"\n"
        data = array.reshape(-1).view(np.uint8).data
        size = len(header) + len(data)
        crc = zlib.crc32(data, zlib.crc32(header))
        common = struct.pack("<5H3IH", 45, 0, 0, 0, 33, crc, huge, huge, len(name))
        local = MAGIC + common + b"\x14\0" + name + struct.pack("<2H2Q", 1, 16, size, size)
        directory += b"PK\1\2\x2d\0" + common + struct.pack("<4H2I", 28, 0, 0, 0, 0, huge)
        directory += name + struct.pack("<2H3Q", 1, 24, size, size, offset)
        yield local + header
        for start in range(0, len(data), 1 << 24):
            yield data[start : start + (1 << 24)]
        offset += len(local) + size
    count, length = len(arrays), len(directory)
    yield directory
    yield b"PK\6\6" + struct.pack("<Q2H2I4Q", 44, 45, 45, 0, 0, count, count, length, offset)
    yield b"PK\6\7" + struct.pack("<IQI", 0, offset + length, 1)
    yield b"PK\5\6" + struct.pack("<4H2IH", 0, 0, count, count, length, min(offset, huge), 0)
