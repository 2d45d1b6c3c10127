"""Matrices that come with their shape: arrays, .npy and Matrix Market."""

import io
import re
from typing import Any

import numpy as np

from doobcore.formats import npy
from doobcore.formats.matrices.entries import RawMatrix, check_shape, token_digits
from doobcore.partition import Digits
from doobcore.runtime.errors import InputError, brief


def as_digits(values: Any) -> Digits:
    """Integers or whole floats from -3 to 3, as residues mod 4."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError("the rows are not all of one length") from None
    if array.dtype.kind not in "iufb":
        raise InputError(f"expected an array of integers, not of {array.dtype}")
    if array.dtype.kind == "f":
        bad = ~(abs(array) <= 3) | (array != np.trunc(array))
    else:
        bad = (array > 3) | (array < -3)
    if bad.any():
        index = np.argwhere(bad)[0]
        place = f"row {index[0] + 1}, " * (len(index) == 2) + f"entry {index[-1] + 1}"
        raise InputError(f"{place}: {array[tuple(index)]} is no integer from -3 to 3")
    return array.astype(np.int8).view(np.uint8) & np.uint8(3)


def from_array(values: Any, remarks: str = "") -> RawMatrix:
    rows = as_digits(values)
    if rows.ndim != 2 or not rows.size:
        raise InputError(f"a matrix needs rows and columns; this array has shape {rows.shape}")
    check_shape(*rows.shape)
    return RawMatrix(np.ascontiguousarray(rows), remarks=remarks)


def parse_npy(data: bytes) -> RawMatrix:
    """Our own exports have their header comment after the data, where NumPy does not look."""
    stream = io.BytesIO(data)
    dtype, shape, by_column = npy.read_header(stream)
    if len(shape) != 2 or 0 in shape or dtype.kind in "US":
        raise InputError(f"expected a matrix of numbers, not {dtype} of shape {shape}")
    check_shape(*shape)
    array = npy.read_data(stream, dtype, shape, by_column)
    return from_array(array, stream.read(10_000).decode("latin-1"))


def _number(token: str, line: int) -> int:
    digits = token_digits(token)
    if digits is None or len(digits) != 1:
        raise InputError(f"line {line}: {brief(token)} is no integer from -3 to 3")
    return int(digits)


def _dense(body: str, first_line: int, rows: int, columns: int) -> Digits:
    if re.fullmatch(r"(?:\s*+[0-3](?!\S))*+\s*", body):
        entries = np.frombuffer(body.encode("ascii", "ignore"), np.uint8)
        entries = entries[entries >= 48] - 48
    else:
        lines = enumerate(io.StringIO(body), first_line)
        entries = np.fromiter((_number(t, i) for i, line in lines for t in line.split()), np.uint8)
    if len(entries) != rows * columns:
        raise InputError(f"there are {len(entries)} entries, not {rows} x {columns}")
    return np.ascontiguousarray(entries.reshape(columns, rows).T)


def _sparse(body: str, first_line: int, rows: int, columns: int, count: int) -> Digits:
    matrix, found = np.full((rows, columns), 4, np.uint8), 0
    for number, line in enumerate(io.StringIO(body), first_line):
        if not line.strip():
            continue
        entry = re.fullmatch(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s+(\S+)\s*", line)
        if not entry or not (1 <= int(entry[1]) <= rows and 1 <= int(entry[2]) <= columns):
            raise InputError(f"line {number}: expected a row and a column in range, and a value")
        place = int(entry[1]) - 1, int(entry[2]) - 1
        if matrix[place] != 4:
            raise InputError(f"line {number}: this entry is given twice")
        matrix[place], found = _number(entry[3], number), found + 1
    if found != count:
        raise InputError(f"there are {found} entries, but the size line says {count}")
    return matrix & np.uint8(3)


def parse_matrix_market(text: str) -> RawMatrix:
    kind = re.match(
        (
            r"\s*%%MatrixMarket\s+matrix\s+(array|coordinate)\s+(?:integer|unsigned-integer|real)\s+general\b"
        ),
        text,
        re.I,
    )
    if kind is None:
        raise InputError("line 1: only general integer or real Matrix Market matrices are read")
    comments = "\n".join(re.findall("%.*", text))
    text, dense = re.sub("%.*", "", text), kind[1].lower() == "array"
    size = re.match(r"\s*([0-9]{1,12})" + r"[ \t]+([0-9]{1,12})" * (2 - dense) + r"[ \t]*\n", text)
    if size is None or 0 in (shape := (int(size[1]), int(size[2]))):
        raise InputError("the line with the size of the matrix is missing or wrong")
    check_shape(*shape)
    body, line = text[size.end() :], size[0].count("\n") + 1
    rows = _dense(body, line, *shape) if dense else _sparse(body, line, *shape, int(size[3]))
    return RawMatrix(rows, remarks=comments)
