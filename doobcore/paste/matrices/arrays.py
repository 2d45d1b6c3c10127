"""Matrices that come with their shape: arrays, .npy files, and lists in JSON objects."""

import io
from typing import Any

import numpy as np

from doobcore.files import npy
from doobcore.partition import Digits
from doobcore.paste.matrices.entries import RawMatrix, check_shape, entries_in, says_generator
from doobcore.paste.messages import quoted
from doobcore.paste.objects import plain
from doobcore.paste.rings import check_mentions
from doobcore.paste.tokens import Line
from doobcore.runtime.errors import InputError, brief

_MAX_COMMENT_BYTES = 10_000
"""Far more than our header takes. Whatever else follows the data is not searched."""
_MATRIX_FIELDS = ("H", "check_matrix", "parity_check_matrix", "matrix", "rows", "data")
_GENERATOR_FIELDS = ("G", "generator_matrix")


def as_digits(values: Any) -> Digits:
    """Integers or whole floats from -3 to 3, as residues mod 4."""
    values = plain(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError("the rows are not all of one length") from None
    if array.dtype.kind not in "iufb":
        strays = (x for x in np.array(values, object).flat if not isinstance(x, int | float))
        raise InputError(
            f"expected an array of integers, not of {brief(next(strays, array.dtype))}"
        )
    if array.dtype.kind == "f":
        bad = ~(abs(array) <= 3) | (array != np.trunc(array))
    else:
        bad = (array > 3) | (array < -3)
    if bad.any():
        index = np.argwhere(bad)[0]
        place = f"entry {index[-1] + 1}" if len(index) else "the entry"
        if len(index) == 2:
            place = f"row {index[0] + 1}, {place}"
        raise InputError(f"{place}: {array[tuple(index)]} is no integer from -3 to 3")
    return array.astype(np.int8).view(np.uint8) & np.uint8(3)


def from_array(values: Any, remarks: str = "") -> RawMatrix:
    rows = as_digits(values)
    if rows.ndim != 2 or not rows.size:
        raise InputError(f"a matrix needs rows and columns; this array has shape {rows.shape}")
    check_shape(*rows.shape)
    return RawMatrix(np.ascontiguousarray(rows), remarks=remarks, generates=says_generator(remarks))


def parse_npy(data: bytes) -> RawMatrix:
    """Our own exports have their header comment after the data, where NumPy does not look."""
    stream = io.BytesIO(data)
    dtype, shape, by_column = npy.read_header(stream)
    if len(shape) != 2 or 0 in shape or dtype.kind in "US":
        raise InputError(f"expected a matrix of numbers, not {dtype} of shape {shape}")
    check_shape(*shape)
    array = npy.read_data(stream, dtype, shape, by_column)
    return from_array(array, stream.read(_MAX_COMMENT_BYTES).decode("latin-1"))


def from_object(document: dict[str, Any]) -> RawMatrix:
    """The matrix in JSON such as `{"m": 1, "H": [[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]]}`."""
    names = [name for name in _MATRIX_FIELDS if isinstance(document.get(name), list)]
    generates = not names
    if generates:
        names = [name for name in _GENERATOR_FIELDS if name in document]
    if len(names) != 1:
        raise InputError(
            'this JSON object has no "format", so it is no partition; give a matrix as a bare '
            'list of rows, or in one field "H"'
        )
    rows = from_array(document[names[0]]).rows
    others = [
        Line(1, f"{name} = {value}" if isinstance(value, int) else f"{name}: {value}")
        for name, value in document.items()
        if isinstance(value, int | str)
    ]
    check_mentions(others, entries_in(rows))
    remarks = "\n".join(text for _, text in others)
    m = document["m"] if type(document.get("m")) is int else None
    unused = [name for name in document if name != names[0] and (name != "m" or m is None)]
    notes = (f"left aside: the fields {quoted(', '.join(map(str, unused)))}",) if unused else ()
    return RawMatrix(rows, (), remarks, notes, generates, m=m)
