"""From rows of text to a matrix of digits, with the place of any fault."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from doobcore.partition import MAX_MATRIX_ENTRIES, Digits
from doobcore.paste.messages import Line, quoted
from doobcore.runtime.errors import InputError

MAX_ROWS = 8192

_MOST_BARS = 2
"""Two bars stand between the three kinds of column. More are mere separators."""
_DELIMITERS = ";&\t,"
"""The first of these that a row has separates its cells."""
_RUN_OF_DIGITS = re.compile(r"(?:-?[0-3])++")
_NUMBER = re.compile(r"[-+]?[0-9]{1,18}(?:[.,][0-9]{0,30})?(?:[eE][-+]?[0-9]{1,2})?")


@dataclass(frozen=True, eq=False)
class RawMatrix:
    """The entries as they were given, before the columns are split into kinds."""

    rows: Digits
    lines: range = range(0)
    """The lines of the text that hold the matrix."""
    bars: tuple[int, ...] = ()
    """After how many columns each `|` stands."""
    generates: bool = False
    """Whether the text says that the rows are codewords."""
    remarks: str = ""
    """The comments and titles, which may hint at m and the other counts."""
    notes: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    """What else the input has that may belong to the matrix. It bars the answer "invalid"."""
    m: int | None = None
    """The value of a field "m" in JSON, which can mean nothing else."""

    def equals(self, other: "RawMatrix") -> bool:
        return self.rows is other.rows or np.array_equal(self.rows, other.rows)

    def entries(self) -> set[int]:
        return {entry for entry in range(4) if (self.rows == entry).any()}


class Row(NamedTuple):
    line: int
    digits: bytes
    bars: tuple[int, ...] = ()
    gaps: tuple[int, ...] = ()
    """After how many entries each empty cell stands."""


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        hint = "; it looks transposed" if rows > columns else ""
        raise InputError(f"the matrix has over {MAX_ROWS:,} rows, which is the limit{hint}")
    if rows * columns > MAX_MATRIX_ENTRIES:
        raise InputError(
            f"the matrix has {rows * columns:,} entries; the limit is {MAX_MATRIX_ENTRIES:,}"
        )


@lru_cache(maxsize=256)
def cell_digits(cell: str, any_integer: bool, may_be_run: bool) -> bytes | None:
    """Return the entries of a cell as digits mod 4, or None if it holds anything else.

    A group may have `any_integer` as an entry, and a matrix those from -3 to 3. A cell that
    `may_be_run` may hold several digits that are run together.
    """
    if may_be_run and _RUN_OF_DIGITS.fullmatch(cell):
        return re.sub("-([0-3])", lambda entry: str(-int(entry[1]) % 4), cell).encode()
    if not _NUMBER.fullmatch(cell) or re.match("-?0[0-9]|.*,0*[1-9]", cell):
        return None
    value = Decimal(cell.replace(",", "."))
    if value != int(value) or not (any_integer or abs(value) <= 3):
        return None
    return b"%d" % (int(value) % 4)


def cells_of(text: str) -> list[str]:
    """Split a row into its cells, of which some may be empty."""
    text = re.sub(r'"(-?[0-9]?),(0+)"', r"\1.\2", text).replace('"', "")
    text = text.rstrip(f" \n{_DELIMITERS}")
    delimiter = next((mark for mark in _DELIMITERS if mark in text.lstrip()), None)
    if delimiter is None:
        return text.split()
    return [part for cell in text.split(delimiter) for part in cell.split() or [""]]


def _plain_digits(text: str) -> bytes | None:
    """Read at once the usual row: digits from 0 to 3, with blanks or one delimiter between."""
    packed = text.encode(errors="replace").translate(None, b" \n")
    delimiter = packed[1:2]
    if delimiter in _DELIMITERS.encode() and packed[1::2].count(delimiter) == len(packed) // 2:
        packed = packed[::2]
    return None if packed.translate(None, b"0123") else packed


def between_bars(text: str) -> list[str]:
    text = text.strip(" ").removeprefix("|").removesuffix("|")
    return text.split("|") if text.count("|") <= _MOST_BARS else [text.replace("|", "\t")]


def read_row(line: Line, any_integer: bool = False, may_have_runs: bool = True) -> Row:
    parts: list[bytearray | bytes] = []
    gaps = []
    for text in between_bars(line.text):
        if (plain := _plain_digits(text)) is not None:
            parts.append(plain)
            continue
        digits = bytearray()
        for cell in cells_of(text):
            if not cell:
                gaps.append(len(digits))
            elif entries := cell_digits(cell, any_integer, may_have_runs):
                digits += entries
            else:
                place = f"line {line.number}, entry {sum(map(len, parts)) + len(digits) + 1}"
                wanted = "integer" if any_integer else "integer from -3 to 3"
                raise InputError(f"{place}: {quoted(cell)} is no {wanted}")
        parts.append(digits)
    bars = tuple(itertools.accumulate(map(len, parts[:-1])))
    return Row(line.number, b"".join(parts), bars, tuple(gaps))


def matrix_of(rows: Sequence[Row]) -> RawMatrix:
    """Stack rows of one length. Their bars count only if they line up."""
    first, width = rows[0], len(rows[0].digits)
    for number, row in enumerate(rows, 1):
        if len(row.digits) != width or not width:
            lengths = f"has {len(row.digits)} entries, but row 1 has {width}"
            raise InputError(f"line {row.line}: row {number} {lengths}")
        if row.gaps != first.gaps:
            raise InputError(f"line {row.line}: a cell is empty in only one of rows 1 and {number}")
    check_shape(len(rows), width)
    codes = np.frombuffer(b"".join(row.digits for row in rows), np.uint8)
    bars = {row.bars for row in rows if row.bars}
    return RawMatrix(
        codes.reshape(len(rows), width) - ord("0"),
        range(first.line, rows[-1].line + 1),
        bars.pop() if len(bars) == 1 else (),
        unused=(f"line {first.line}: a column is empty",) if any(first.gaps) else (),
    )
