"""Matrix Market files: a banner, comments, the size, and then all entries or the nonzero ones."""

import io
import re

import numpy as np

from doobcore.partition import Digits
from doobcore.paste.matrix import PLAIN_FORM, with_remarks
from doobcore.paste.messages import offering, quoted
from doobcore.paste.rows import RawMatrix, cell_digits, check_shape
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
_PLACED_ENTRY = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s+(\S+)\s*")
_NOT_GIVEN = 4
"""Marks an entry that no line has set yet. It is 0 mod 4."""


def _entry(token: str, line: int) -> int:
    digit = cell_digits(token, False, False)
    if digit is None:
        raise InputError(f"line {line}: {quoted(token)} is no integer from -3 to 3")
    return int(digit)


def _dense(body: str, first_line: int, mirror: int, rows: int, columns: int) -> Digits:
    if _DIGITS_ONLY.fullmatch(body):
        codes = np.frombuffer(body.encode("ascii", "ignore"), np.uint8)
        entries = codes[codes >= ord("0")] - ord("0")
    else:
        lines = enumerate(io.StringIO(body), first_line)
        numbers = (_entry(token, number) for number, line in lines for token in line.split())
        entries = np.fromiter(numbers, np.uint8)
    listed = np.tri(rows, k=0 if mirror == 1 else -1, dtype=bool) if mirror else None
    expected = rows * columns if listed is None else int(listed.sum())
    if len(entries) != expected:
        raise InputError(f"there are {len(entries)} entries, and the size calls for {expected}")
    if listed is None:
        return np.ascontiguousarray(entries.reshape(columns, rows).T)
    matrix = np.zeros((rows, columns), np.uint8)
    matrix.T[listed.T] = entries
    return matrix


def _sparse(body: str, first_line: int, mirror: int, rows: int, columns: int, count: int) -> Digits:
    matrix = np.full((rows, columns), _NOT_GIVEN, np.uint8)
    found = 0
    for number, line in enumerate(io.StringIO(body), first_line):
        if not line.strip():
            continue
        entry = _PLACED_ENTRY.fullmatch(line)
        if not entry or not (1 <= int(entry[1]) <= rows and 1 <= int(entry[2]) <= columns):
            raise InputError(f"line {number}: expected a row and a column in range, and a value")
        place = int(entry[1]) - 1, int(entry[2]) - 1
        if matrix[place] != _NOT_GIVEN or (mirror and place[0] < place[1]):
            raise InputError(f"line {number}: this entry is given twice, or above the diagonal")
        matrix[place] = _entry(entry[3], number)
        found += 1
    if found != count:
        raise InputError(f"there are {found} entries, but the size line says {count}")
    return matrix & np.uint8(3)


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
    first_line = size[0].count("\n") + 1
    rows = read(text[size.end() :], first_line, mirror, *counts)
    if mirror:
        rows = (rows + mirror * np.tril(rows, -1).T) % 4
    lines = range(first_line - 1, text.rstrip().count("\n") + 2)
    remarks = [comment for comment in comments[1:] if comment.text.strip("% ")]
    return with_remarks(RawMatrix(rows, lines), remarks)
