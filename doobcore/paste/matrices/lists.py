"""The matrix that a list stands for: a list of rows, or one list of all the entries."""

import re
from collections.abc import Sequence
from dataclasses import replace

from doobcore.paste.grammar import Value
from doobcore.paste.matrices.entries import RawMatrix, check_shape, read_rows
from doobcore.paste.messages import check_not_cut_off
from doobcore.paste.tokens import Line
from doobcore.runtime.errors import InputError

_TWO_ENTRIES = re.compile(r"[0-9.][ ,\t]+-?[0-9]")
_QUOTED_ROW = re.compile(r"""\s*["'][0-3]{5}""")
_RULE = re.compile(r"[-+\s]*")
"""What Sage draws between the rows, and the blank rows of sympy."""
_GOES_ON = re.compile(r"\.\.\. *\n")
"""MATLAB's continuation."""


def _has_semicolon_rows(value: Value) -> bool:
    """Whether `;` parts rows, as in `[2 3; 1 1]`, and not entries, as in `[2; 3; 1]`."""
    return ";" in value.text and bool(_TWO_ENTRIES.search(value.text))


def is_row(value: Value) -> bool:
    return not (value.items or value.size or _has_semicolon_rows(value))


def _listed_rows(values: Sequence[Value]) -> list[Line]:
    for value in values:
        if value.text == "+++":
            check_not_cut_off(f"line {value.line}", "[+++]")
        if not is_row(value):
            raise InputError(f"line {value.line}: these are several matrices; give just one")
        if value.beside and values[0].line != values[-1].line:
            raise InputError(f"line {value.line}: two lists stand side by side, with no comma")
    return [Line(value.line, value.text) for value in values if not _RULE.fullmatch(value.text)]


def _rows_within(value: Value) -> list[Line]:
    """The rows of one list: between its semicolons or its strings, or else its lines."""
    end_of_row = "\n"
    if _has_semicolon_rows(value):
        end_of_row = ";"
    elif _QUOTED_ROW.match(value.text) and "," in value.text:
        end_of_row = ","
    rows, line = [], value.line
    for piece in _GOES_ON.sub("\v", value.text).split(end_of_row):  # \v: a line end within a row.
        piece = piece.replace("\v", "\n")
        blank_lines = piece.count("\n", 0, len(piece) - len(piece.lstrip()))
        rows.append(Line(line + blank_lines, piece))
        line += piece.count("\n") + end_of_row.count("\n")
    return rows


def _reshaped(value: Value) -> RawMatrix:
    """A lone size means the rows in Sage and the columns in Magma. Our matrices are wide."""
    entries, _ = read_rows([(value.line, value.text)])
    shape = value.size
    if len(shape) == 1:
        shape = tuple(sorted((shape[0], entries.size // max(shape[0], 1))))
    rows, columns = shape
    check_shape(rows, columns)
    if entries.size != rows * columns:
        raise InputError(
            f"line {value.line}: the list has {entries.size} entries, not {rows} x {columns}"
        )
    return RawMatrix(entries.reshape(shape))


def read_list(value: Value) -> RawMatrix:
    generates = value.role == "code"
    while len(value.items) == 1 and not is_row(value.items[0]):
        value = value.items[0]
    if value.items:
        found = RawMatrix(*read_rows(_listed_rows(value.items)))
        rows, columns = found.rows.shape
        if value.size not in ((), (rows,), (columns,), (rows, columns)):
            stated = " x ".join(map(str, value.size))
            raise InputError(f"line {value.line}: the matrix is {rows} x {columns}, not {stated}")
    elif value.size:
        found = _reshaped(value)
    else:
        found = RawMatrix(*read_rows(_rows_within(value)))
        if len(found.rows) == 1 and "," in value.text and not generates:
            raise InputError(
                f"line {value.line}: a flat list of {found.rows.size} entries does not show where "
                "the rows end; give a list of rows"
            )
    return replace(found, generates=generates)
