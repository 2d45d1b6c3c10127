"""Read one array in NumPy's .npy format, looking at its header before taking memory."""

import math
import re
import sys
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from doobcore.runtime.batches import PIECE_BYTES, batches, no_progress
from doobcore.runtime.errors import InputError

MAGIC = b"\x93NUMPY"
_MAX_HEADER_BYTES = 10_000
"""NumPy's own limit."""

# The header is a Python literal. It is searched, and never evaluated.
_TYPE = re.compile(r"'descr':\s*'([<>|=]?(?:[iu][1248]|f[248]|b1|[US][0-9]{1,6}))'")
_ORDER = re.compile(r"'fortran_order':\s*(True|False)")
_SHAPE = re.compile(r"'shape':\s*\(((?:[0-9]{1,15}(?:,\s*|(?=\)))){0,2})\)")


def read_header(stream: IO[bytes]) -> tuple[np.dtype[Any], tuple[int, ...], bool]:
    """The element type, the shape, and whether the data lie column by column."""
    start = stream.read(8)
    if len(start) < 8 or not start.startswith(MAGIC):
        raise InputError("not an array in .npy format")
    version = start[len(MAGIC)]
    length = int.from_bytes(stream.read(2 if version == 1 else 4), "little")
    header = stream.read(min(length, _MAX_HEADER_BYTES)).decode("latin-1")
    kind, order, shape = _TYPE.search(header), _ORDER.search(header), _SHAPE.search(header)
    if len(header) != length or not (kind and order and shape):
        raise InputError(
            "the array is damaged, or is no vector or matrix of plain numbers or strings "
            "(pickled objects are never read)"
        )
    dtype = np.dtype(kind[1])
    if dtype.itemsize == 0:
        dtype = np.dtype("U1")
    return dtype, tuple(map(int, re.findall(r"[0-9]+", shape[1]))), order[1] == "True"


def read_data(
    stream: IO[bytes], dtype: np.dtype[Any], shape: tuple[int, ...], by_column: bool
) -> NDArray[Any]:
    """The array that follows a header, whose size the caller has accepted."""
    raw = np.empty(math.prod(shape) * dtype.itemsize, np.uint8)
    for batch in batches(len(raw), no_progress, PIECE_BYTES):
        piece = stream.read(batch.stop - batch.start)
        if (filled := batch.start + len(piece)) < batch.stop:
            raise InputError(f"the array is cut short: {filled} of {len(raw)} bytes")
        raw[batch] = np.frombuffer(piece, np.uint8)
    if dtype.kind == "U" and raw.view(dtype.str[0] + "u4").max(initial=0) > sys.maxunicode:
        raise InputError("the array holds broken text")
    return raw.view(dtype).reshape(shape, order="F" if by_column else "C")
