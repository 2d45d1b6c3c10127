"""Reading a partition."""

from __future__ import annotations

import io
import re
import struct
import zipfile
from collections.abc import Iterator, Sequence
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from certify.standalone.core import Certificate, provided, provides, require_form
from certify.standalone.module import BLOCK_KINDS, Block, Module
from certify.standalone.reading import (
    fields,
    list_of,
    parse_json,
    read_beside,
    read_element,
    read_module,
    read_polynomial,
    read_symmetry,
    require_header,
)


class Partition(NamedTuple):
    module: Module
    polynomial: Any  # Its coefficients, or None.
    symmetry: list[Any]
    elements: dict[str, Sequence[int]]  # a, b, a, b, ... for pairs, and c, c, ... for triples.


def listed_blocks(partition: Partition) -> Iterator[tuple[str, Block]]:
    for kind, elements in partition.elements.items():
        pairs = zip(elements, elements) if kind == "triples" else zip(elements[::2], elements[1::2])
        for a, b in pairs:
            yield kind, partition.module.block(a, b)


def read_elements(value: Any, kind: str, module: Module) -> Sequence[int]:
    if type(value) is tuple:  # From an .npz file, where the elements are integers already.
        require_form(all(0 <= x < module.size for x in value), f"{kind} holds a non-element")
        return value
    texts = list_of(value, kind)
    if kind != "triples":
        texts = [text for pair in texts for text in list_of(pair, f"a row of {kind}", 2)]
    return [read_element(text, kind, module) for text in texts]


def read_partition(certificate: Certificate) -> Partition:
    (stored,) = fields(certificate.evidence, "the evidence", "partition")
    if type(stored) is dict and "file" in stored:
        stored = provided("partition/file")(stored, certificate.folder)
    require_header(stored, "doob-partition")
    names = "format", "version", "delta", "symmetry", "sixtuples", "triples"
    fields(stored, "the partition", *names, optional=("gamma", "polynomial", "order2_triples"))

    module = read_module(stored["delta"], stored.get("gamma", 0))
    h = read_polynomial(stored["polynomial"], module) if "polynomial" in stored else None
    symmetry = read_symmetry(stored["symmetry"], module)
    has_expressions = any(type(entry) is str for entry in symmetry)
    require_form(h is not None or not has_expressions, "xi and frobenius need a polynomial")
    elements = {kind: read_elements(stored.get(kind, []), kind, module) for kind in BLOCK_KINDS}
    return Partition(module, h, symmetry, elements)


@provides("partition/file")
def read_npz(reference: Any, folder: Path) -> dict[str, Any]:
    """An .npz file is a ZIP archive with one NumPy array for each field."""
    stored = {}
    with zipfile.ZipFile(io.BytesIO(read_beside(reference, folder))) as archive:
        for member in archive.namelist():
            name = member.removesuffix(".npy")
            require_form(name != member and name not in stored, "the archive has a stray member")
            stored[name] = read_field(name, archive.read(member))
    return stored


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
