"""Matrix Market files: a banner, comments, the size, and then all entries or the nonzero ones."""

import io
import re

import numpy as np

from doobcore.partition import Digits
from doobcore.paste.matrices.entries import (
    PLAIN_FORM,
    RawMatrix,
    check_shape,
    entries_in,
    read_entry,
    says_generator,
)
from doobcore.paste.messages import left_aside, offering
from doobcore.paste.rings import check_mentions
from doobcore.paste.tokens import Line
from doobcore.runtime.errors import InputError

BANNER = re.compile(r"\s*%%MatrixMarket", re.I)
_KIND = re.compile(
    r"\s+matrix\s+(array|coordinate)\s+(?:integer|unsigned-integer|real)\s+general\b", re.I
)
_COMMENT = re.compile("%.*")
_SIZE = re.compile(r"\s*((?:[0-9]{1,12}\b[ \t]*){2,3})\n")
_DIGITS_ONLY = re.compile(r"(?:\s*+[0-3](?!\S))*+\s*")
_PLACED_ENTRY = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s+(\S+)\s*")
_NOT_GIVEN = 4
"""Marks an entry that no line has set yet. It is 0 mod 4."""


def _dense(body: str, first_line: int, rows: int, columns: int) -> Digits:
    if _DIGITS_ONLY.fullmatch(body):
        codes = np.frombuffer(body.encode("ascii", "ignore"), np.uint8)
        entries = codes[codes >= ord("0")] - ord("0")
    else:
        lines = enumerate(io.StringIO(body), first_line)
        numbers = (read_entry(token, number) for number, line in lines for token in line.split())
        entries = np.fromiter(numbers, np.uint8)
    if len(entries) != rows * columns:
        raise InputError(f"there are {len(entries)} entries, not {rows} x {columns}")
    return np.ascontiguousarray(entries.reshape(columns, rows).T)


def _sparse(body: str, first_line: int, rows: int, columns: int, count: int) -> Digits:
    matrix = np.full((rows, columns), _NOT_GIVEN, np.uint8)
    found = 0
    for number, line in enumerate(io.StringIO(body), first_line):
        if not line.strip():
            continue
        entry = _PLACED_ENTRY.fullmatch(line)
        if not entry or not (1 <= int(entry[1]) <= rows and 1 <= int(entry[2]) <= columns):
            raise InputError(f"line {number}: expected a row and a column in range, and a value")
        place = int(entry[1]) - 1, int(entry[2]) - 1
        if matrix[place] != _NOT_GIVEN:
            raise InputError(f"line {number}: this entry is given twice")
        matrix[place] = read_entry(entry[3], number)
        found += 1
    if found != count:
        raise InputError(f"there are {found} entries, but the size line says {count}")
    return matrix & np.uint8(3)


def _comments(text: str) -> list[Line]:
    comments, line, position = [], 1, 0
    for comment in _COMMENT.finditer(text):
        line += text.count("\n", position, comment.start())
        position = comment.start()
        comments.append(Line(line, comment[0]))
    return comments


@offering(PLAIN_FORM)
def parse_matrix_market(text: str) -> RawMatrix:
    banner = BANNER.match(text)
    kind = banner and _KIND.match(text, banner.end())
    if not kind:
        raise InputError("line 1: only general integer or real Matrix Market matrices are read")
    dense = kind[1].lower() == "array"
    comments = _comments(text)
    text = _COMMENT.sub("", text)
    size = _SIZE.match(text)
    counts = [int(count) for count in size[1].split()] if size else []
    if size is None or len(counts) != (2 if dense else 3) or 0 in counts[:2]:
        raise InputError("the line with the size of the matrix is missing or wrong")
    check_shape(*counts[:2])
    read = _dense if dense else _sparse
    first_line = size[0].count("\n") + 1
    rows = read(text[size.end() :], first_line, *counts)
    check_mentions(comments, entries_in(rows))
    remarks = "\n".join(comment.text for comment in comments)
    notes = tuple(left_aside(comment for comment in comments[1:] if comment.text.strip("% ")))
    lines = range(first_line - 1, text.rstrip().count("\n") + 2)
    return RawMatrix(rows, (), remarks, notes, says_generator(remarks), lines)
