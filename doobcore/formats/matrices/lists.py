"""The matrix that a list stands for: a list of rows, or one list of all the entries."""

import re
from collections.abc import Sequence
from dataclasses import replace

from doobcore.formats.grammar import Value
from doobcore.formats.matrices.entries import RawMatrix, check_shape, read_rows
from doobcore.formats.remarks import refusal
from doobcore.formats.tokens import Line
from doobcore.runtime.errors import InputError

_TWO_ENTRIES = re.compile(r"[0-9.][ ,\t]+-?[0-9]")
_QUOTED_ROW = re.compile(r"""\s*["'][0-3]{5}""")
_RULE = re.compile(r"[-+\s]*")
_GOES_ON = re.compile(r"\.\.\. *\n")
"""MATLAB's continuation."""


def has_semicolon_rows(value: Value) -> bool:
    """Whether `;` parts rows, as in `[2 3; 1 1]`, and not entries, as in `[2; 3; 1]`."""
    return ";" in value.text and bool(_TWO_ENTRIES.search(value.text))


def rows_of(values: Sequence[Value]) -> list[Line]:
    """One row for each list, less the rules that Sage draws between rows."""
    for value in values:
        if value.text == "+++":  # PARI
            raise refusal(f"line {value.line}", "[+++]", "")
        if value.items or has_semicolon_rows(value):
            raise InputError(f"line {value.line}: these are several matrices; give just one")
        if value.beside and values[0].line != values[-1].line:
            raise InputError(f"line {value.line}: two lists stand side by side, with no comma")
    return [Line(value.line, value.text) for value in values if not _RULE.fullmatch(value.text)]


def _cut(value: Value) -> list[Line]:
    """The rows within one list: between its semicolons or its strings, or else its lines."""
    if has_semicolon_rows(value):
        end_of_row = ";"
    elif _QUOTED_ROW.match(value.text):
        end_of_row = "," if "," in value.text else "\n"
    else:
        end_of_row = "\n"
    rows, line = [], value.line
    for piece in _GOES_ON.sub("\v", value.text).split(end_of_row):
        blank = piece[: len(piece) - len(piece.lstrip())]
        rows.append(Line(line + blank.count("\n") + blank.count("\v"), piece))
        line += piece.count("\n") + piece.count("\v") + end_of_row.count("\n")
    return rows


def _with_stated_size(value: Value, found: RawMatrix) -> RawMatrix:
    """Of a single size, Sage means the rows and Magma the columns. Our matrices are wide."""
    count = found.rows.size
    shape = value.size
    if len(shape) == 1:
        shape = tuple(sorted((shape[0], count // max(shape[0], 1))))
    if value.items:
        fits = found.rows.shape == shape or value.size in (
            found.rows.shape[:1],
            found.rows.shape[1:],
        )
    else:
        fits = count == shape[0] * shape[1]
    if not fits:
        actual = " x ".join(map(str, found.rows.shape)) if value.items else count
        raise InputError(
            f"line {value.line}: the list has {actual} entries, not {shape[0]} x {shape[1]}"
        )
    if value.items:
        return found
    check_shape(*shape)
    return RawMatrix(found.rows.reshape(shape))


def read_list(value: Value) -> RawMatrix:
    generates = value.role == "code"
    while len(value.items) == 1 and (value.items[0].items or has_semicolon_rows(value.items[0])):
        value = value.items[0]
    if value.items:
        rows = rows_of(value.items)
    else:
        rows = [Line(value.line, value.text)] if value.size else _cut(value)
    found = RawMatrix(*read_rows(rows))
    if value.size:
        found = _with_stated_size(value, found)
    return replace(found, generates=generates)
