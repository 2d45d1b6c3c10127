"""The .npz file beside a certificate, read by the rule in docs/certificates.md.

Every member is an array of integers or strings, laid out row by row, with exactly the bytes that
its shape calls for. So NumPy and both verifiers see the same data in it.
"""

import math
import re
import zipfile
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from doobcore.files.text import parse_json
from doobcore.partition import BLOCK_FIELDS
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import DoobError, InputError, brief
from doobcore.runtime.files import located
from doobcore.runtime.limits import human_size, require_memory

_VERSION_1 = b"\x93NUMPY\x01\x00"
_LENGTH = r"(?:0|[1-9][0-9]{0,11})"
_HEADER = re.compile(
    r"\{'descr': '(\|[iu]1|[<>][iu][248]|<U[1-9][0-9]{0,5})', 'fortran_order': False, "
    rf"'shape': \((|{_LENGTH},|{_LENGTH}, 2)\), \}} *\n"
)
_PIECE = 1 << 22  # Bytes between two reports of progress.
_WORKING_BYTES = 28
"""For each element of a block: its own 8 bytes, and its share of three copies of the orbit keys."""
_MAX_SMALL_BYTES = 4_000_000
"""For a field other than the blocks. 64 matrices of the largest size need less."""


def _read_header(stream: IO[bytes]) -> tuple[np.dtype[Any], tuple[int, ...]]:
    if stream.read(len(_VERSION_1)) != _VERSION_1:
        raise InputError("not an array in version 1.0 of the .npy format")
    length = int.from_bytes(stream.read(2), "little")
    text = stream.read(length).decode("latin-1")
    header = _HEADER.fullmatch(text)
    if header is None or len(text) != length:
        raise InputError(
            "the array must hold integers or strings, row by row, in the shape (), (k,) or (k, 2)"
        )
    shape = tuple(int(size) for size in re.findall("[0-9]+", header[2]))
    return np.dtype(header[1]), shape


def _read_array(stream: IO[bytes], is_blocks: bool, progress: Progress) -> NDArray[Any]:
    dtype, shape = _read_header(stream)
    size = math.prod(shape) * dtype.itemsize
    if is_blocks:
        need = max(size, math.prod(shape) * _WORKING_BYTES)
        require_memory(need, f"an array of shape {shape} ({human_size(size)})")
    elif size > _MAX_SMALL_BYTES:
        raise InputError(f"{human_size(size)}; the limit is {human_size(_MAX_SMALL_BYTES)}")

    raw = np.empty(size, np.uint8)
    for start in range(0, size, _PIECE):
        progress(start, size)
        target = raw[start : start + _PIECE]
        piece = stream.read(len(target))
        if len(piece) < len(target):
            raise InputError(f"the array is cut short: {start + len(piece)} of {size} bytes")
        target[:] = np.frombuffer(piece, np.uint8)
    if stream.read(1):  # Reading to the end also checks the archive's CRC.
        raise InputError(f"there are more bytes than the shape {shape} calls for")
    if dtype.kind == "U":
        raw.tobytes().decode("utf-32-le")  # NumPy itself would take any number for a letter.
    return raw.view(dtype).reshape(shape)


def _as_field(name: str, array: NDArray[Any]) -> Any:
    """The field as JSON would have it, but with blocks left packed."""
    if name in BLOCK_FIELDS:
        dimensions, shape = (1, "(k,)") if name == "triples" else (2, "(k, 2)")
        if array.ndim != dimensions:
            raise InputError(f"the shape must be {shape}, not {array.shape}")
        if array.size and array.dtype.kind == "U":
            raise InputError("the blocks must be integers")
        return array
    if array.ndim > 1:
        raise InputError(f"the shape must be () or (k,), not {array.shape}")
    if array.ndim == 0:
        return array.item()
    # A matrix among the symmetries is stored as its JSON text.
    entries = array.tolist()
    return [parse_json(x) if isinstance(x, str) and x.startswith("{") else x for x in entries]


def read_archive(stream: IO[bytes], progress: Progress) -> dict[str, Any]:
    stored: dict[str, Any] = {}
    try:
        with zipfile.ZipFile(stream) as archive:
            for member in archive.namelist():
                name = member.removesuffix(".npy")
                if name == member or name in stored:
                    raise InputError(f"the archive's member {brief(member)} is no new field")
                with located(f"field {brief(name)}"), archive.open(member) as inner:
                    array = _read_array(inner, name in BLOCK_FIELDS, progress)
                    stored[name] = _as_field(name, array)
    except (DoobError, MemoryError):
        raise
    except Exception as error:  # Each of zipfile's decompressors has errors of its own.
        raise InputError(f"the .npz archive is damaged or cut short ({error})") from None
    return stored
