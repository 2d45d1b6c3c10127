"""Matrices that come with their shape: arrays, .npy files, and lists in JSON objects."""

import io
import math
import tokenize
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from doobcore.paste import rings
from doobcore.paste.messages import Line, quoted
from doobcore.paste.objects import as_digits
from doobcore.paste.rows import RawMatrix, check_shape
from doobcore.paste.titles import says_generator
from doobcore.runtime.errors import InputError

NPY_MAGIC = npy.MAGIC_PREFIX

_MAX_COMMENT_BYTES = 10_000
"""Our header is far shorter than this. Whatever else follows the data is not searched."""
_MATRIX_FIELDS = ("H", "check_matrix", "parity_check_matrix", "matrix", "rows", "data")
_GENERATOR_FIELDS = ("G", "generator_matrix")


def from_array(values: Any, remarks: str = "") -> RawMatrix:
    rows = as_digits(values)
    if rows.ndim != 2 or not rows.size:
        raise InputError(f"a matrix needs rows and columns; this array has shape {rows.shape}")
    check_shape(*rows.shape)
    return RawMatrix(np.ascontiguousarray(rows), remarks=remarks, generates=says_generator(remarks))


def load_npy(stream: io.BytesIO) -> NDArray[Any]:
    """Load an array of numbers. Its header is read first, to refuse one that is too large."""
    try:
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
        if dtype.kind not in "iufb" or len(shape) < 2:
            raise InputError(
                f"expected a matrix of numbers, not {dtype} of shape {shape}; "
                "pickled objects are never read"
            )
        check_shape(math.prod(shape[:-1]), shape[-1])
        stream.seek(0)
        array: NDArray[Any] = np.load(stream, allow_pickle=False)
    except InputError:
        raise
    except (ValueError, TypeError, SyntaxError, OverflowError, tokenize.TokenError):
        raise InputError("the .npy array is damaged or cut short") from None
    return array


def parse_npy(data: bytes) -> RawMatrix:
    """Read a .npy file. Our own exports have their header comment after the data."""
    stream = io.BytesIO(data)
    array = load_npy(stream)
    rest = stream.read(_MAX_COMMENT_BYTES)
    if NPY_MAGIC in rest:
        raise InputError("this file holds several arrays; give one")
    return from_array(array, rest.decode("latin-1"))


def from_object(document: dict[str, Any]) -> RawMatrix:
    """Read the matrix in JSON such as `{"m": 1, "H": [[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]]}`."""
    names = [name for name in _MATRIX_FIELDS if isinstance(document.get(name), list)]
    generates = not names
    if generates:
        names = [name for name in _GENERATOR_FIELDS if name in document]
    if len(names) != 1:
        raise InputError(
            'this JSON object has no "format", so it is no partition; give a matrix as a bare '
            'list of rows, or in one field "H"'
        )
    matrix = from_array(document[names[0]])
    others = [
        Line(1, f"{name} = {value}" if isinstance(value, int) else f"{name}: {value}")
        for name, value in document.items()
        if isinstance(value, int | str)
    ]
    rings.check_remarks(others, matrix.entries())
    m = document["m"] if type(document.get("m")) is int else None
    unused = [str(name) for name in document if name != names[0] and (name != "m" or m is None)]
    fields = quoted(", ".join(unused))
    return replace(
        matrix,
        generates=generates,
        remarks="\n".join(text for _, text in others),
        notes=(f"left aside: the fields {fields}",) if unused else (),
        unused=(f"the fields {fields} are not read",) if unused else (),
        m=m,
    )
