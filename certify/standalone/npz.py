"""Reading a partition from an .npz file: a ZIP archive with one NumPy array for each field."""

from __future__ import annotations

import io
import re
import struct
import zipfile
from math import prod
from pathlib import Path
from typing import Any

from certify.standalone.beside import read_beside
from certify.standalone.core import provides, require_form
from certify.standalone.partition_file import BLOCK_KINDS
from certify.standalone.reading import parse_json

# An array is this start, two bytes for the length of its header, the header, and the entries.
ARRAY_START = b"\x93NUMPY\x01\x00"
ARRAY_HEADER = re.compile(
    r"\{'descr': '(?P<type>\|[iu]1|[<>][iu][248]|<U[1-9][0-9]{0,5})', 'fortran_order': False, "
    r"'shape': \((?P<shape>|(0|[1-9][0-9]{0,11})(,|, 2))\), \} *\n"
)
SIGNED_FORMATS = {1: "b", 2: "h", 4: "i", 8: "q"}  # For `struct`, by size. Capitals are unsigned.
BYTES_PER_LETTER = 4


def read_array(data: bytes) -> tuple[tuple[int, ...], tuple[Any, ...]]:
    """The shape of an array of integers or strings, and its entries row by row."""
    stream = io.BytesIO(data)
    require_form(stream.read(len(ARRAY_START)) == ARRAY_START, "a field is no array")
    length = int.from_bytes(stream.read(2), "little")
    text = stream.read(length).decode("latin-1")
    header: Any = ARRAY_HEADER.fullmatch(text)
    require_form(header and len(text) == length, "an array has an unknown type or shape")
    shape = tuple(int(size) for size in header["shape"].replace(",", " ").split())
    order, letter, width = header["type"][0], header["type"][1], int(header["type"][2:])
    if letter == "U":
        width *= BYTES_PER_LETTER
    body = stream.read()
    require_form(len(body) == prod(shape) * width, "an array does not have the size of its shape")

    if letter == "U":
        entries = (body[start : start + width] for start in range(0, len(body), width))
        return shape, tuple(entry.decode("utf-32-le").rstrip("\0") for entry in entries)
    code = SIGNED_FORMATS[width] if letter == "i" else SIGNED_FORMATS[width].upper()
    return shape, struct.unpack(f"{order.replace('|', '<')}{prod(shape)}{code}", body)


def read_field(name: str, data: bytes) -> Any:
    """The field as JSON would have it, but with blocks as one tuple of integers."""
    shape, entries = read_array(data)
    if name in BLOCK_KINDS:
        require_form(len(shape) == (1 if name == "triples" else 2), f"{name} has the wrong shape")
        require_form(all(type(x) is int for x in entries), f"{name} must hold integers")
        return entries
    require_form(len(shape) <= 1, f"{name} has the wrong shape")
    if not shape:
        return entries[0]
    # A matrix among the symmetries is stored as its JSON text.
    return [parse_json(x) if type(x) is str and x.startswith("{") else x for x in entries]


@provides("partition/file")
def read_npz(reference: Any, folder: Path) -> dict[str, Any]:
    stored = {}
    with zipfile.ZipFile(io.BytesIO(read_beside(reference, folder))) as archive:
        for member in archive.namelist():
            name = member.removesuffix(".npy")
            require_form(name != member and name not in stored, "the archive has a stray member")
            stored[name] = read_field(name, archive.read(member))
    return stored
