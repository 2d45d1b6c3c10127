"""Matrix Market files: a banner, comments, the size, and then all entries or the nonzero ones."""

import io
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from doobcore.partition import Digits
from doobcore.paste.matrix import PLAIN_FORM, with_remarks
from doobcore.paste.messages import offering
from doobcore.paste.objects import as_digits
from doobcore.paste.rows import RawMatrix, check_shape
from doobcore.paste.spelling import without_comments
from doobcore.runtime.errors import InputError

BANNER = re.compile(r"\s*%%MatrixMarket", re.I)
_KIND = re.compile(
    r"\s+matrix\s+(array|coordinate)\s+(?:integer|unsigned-integer|real)"
    r"\s+(general|symmetric|skew-symmetric)\b",
    re.I,
)
_MIRROR_SIGNS = {"general": 0, "symmetric": 1, "skew-symmetric": 3}
"""The factor from an entry below the diagonal to its mirror image, which the file leaves out."""
_SIZE = re.compile(r"\s*((?:[0-9]{1,12}\b[ \t]*){2,3})\n")
_DIGITS_ONLY = re.compile(r"(?:\s*+[0-3](?!\S))*+\s*")


def _numbers(body: str) -> NDArray[Any]:
    """Return the numbers below the size, in their order."""
    if _DIGITS_ONLY.fullmatch(body):  # Our exports may be far too large for floats.
        codes = np.frombuffer(body.encode("ascii", "ignore"), np.uint8)
        return codes[codes >= ord("0")] - ord("0")
    try:
        return np.loadtxt(io.StringIO(body), comments=None).ravel()
    except ValueError as error:
        raise InputError(f"below the line with the size: {str(error).partition(';')[0]}") from None


def _dense(numbers: NDArray[Any], mirror: int, rows: int, columns: int) -> Digits:
    listed = np.tri(rows, k=0 if mirror == 1 else -1, dtype=bool) if mirror else None
    expected = rows * columns if listed is None else int(listed.sum())
    if len(numbers) != expected:
        raise InputError(f"there are {len(numbers)} entries, and the size calls for {expected}")
    if listed is None:
        entries = numbers.reshape(columns, rows).T
        return np.ascontiguousarray(entries if entries.dtype == np.uint8 else as_digits(entries))
    matrix = np.zeros((rows, columns), np.uint8)
    matrix.T[listed.T] = as_digits(numbers)
    return matrix


def _sparse(numbers: NDArray[Any], mirror: int, rows: int, columns: int, count: int) -> Digits:
    if len(numbers) != 3 * count:
        raise InputError(f"the size calls for {count} lines, each with a row, a column and a value")
    row, column, values = numbers.reshape(count, 3).T
    fits = np.isin(row, np.arange(rows) + 1) & np.isin(column, np.arange(columns) + 1)
    is_first = np.isin(np.arange(count), np.unique(row + 1j * column, return_index=True)[1])
    if (bad := ~fits | ~is_first | ((row < column) & bool(mirror))).any():
        fault = "is outside the matrix, repeats a place, or should have been left out by symmetry"
        raise InputError(f"entry {bad.argmax() + 1} {fault}")
    matrix = np.zeros((rows, columns), np.uint8)
    matrix[row.astype(int) - 1, column.astype(int) - 1] = as_digits(values)
    return matrix


@offering(PLAIN_FORM)
def parse_matrix_market(text: str) -> RawMatrix:
    banner = BANNER.match(text)
    kind = banner and _KIND.match(text, banner.end())
    if not kind:
        raise InputError("line 1: only Matrix Market files of integer or real entries are read")
    dense = kind[1].lower() == "array"
    mirror = _MIRROR_SIGNS[kind[2].lower()]
    text, comments = without_comments(text)
    size = _SIZE.match(text)
    counts = [int(count) for count in size[1].split()] if size else []
    if size is None or len(counts) != (2 if dense else 3) or 0 in counts[:2]:
        raise InputError("the line with the size of the matrix is missing or wrong")
    if mirror and counts[0] != counts[1]:
        raise InputError("a symmetric matrix must be square")
    check_shape(*counts[:2])
    read = _dense if dense else _sparse
    rows = read(_numbers(text[size.end() :]), mirror, *counts)
    if mirror:
        rows = (rows + mirror * np.tril(rows, -1).T) % 4
    lines = range(size[0].count("\n"), text.rstrip().count("\n") + 2)
    remarks = [comment for comment in comments[1:] if comment.text.strip("% ")]
    return with_remarks(RawMatrix(rows, lines), remarks)
