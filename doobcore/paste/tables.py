"""Tables: rows of entries, perhaps with a header, an index, and their columns in several blocks.

A header must be one that cannot be a row of entries: its labels count past 3, or have letters.
The first column is an index only if the header has no label for it, and it counts or has letters.
"""

import re
import string
from dataclasses import dataclass, field, replace

import numpy as np

from doobcore.paste.messages import Line, refusal
from doobcore.paste.rows import (
    RawMatrix,
    Row,
    between_bars,
    cells_of,
    check_shape,
    matrix_of,
    read_row,
)

_COLUMNS = re.compile(r" *Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:? *")
"""MATLAB and Octave print this above each block."""
_NUMBERED_LABEL = re.compile(r"([^\W\d]*)(\d{1,9})")
_NUMBERED_ROW = re.compile(r" *(?:[^\W\d]+ ?)?(\d{1,9}):")
_ENTRIES_ONLY = re.compile(r"[-+0-3.e,;&| \t]{400}")
"""No header starts like this, so a long row need not be split into cells."""
_ZERO_FRACTION = re.compile(r"(?:[.,]0*)?(?:[eE]\+0+)?$")
_FEWEST_LABELS = 3
_EMPTY_CELL = (",", ";", '"",', '"";')


def _filled_cells(text: str) -> list[str]:
    return [cell for part in between_bars(text) for cell in cells_of(part) if cell]


def _counted(labels: list[str]) -> range:
    """Return the numbers of labels such as c0 c1 c2, or an empty range if they do not count."""
    first = _NUMBERED_LABEL.fullmatch(labels[0]) if labels else None
    if first is None:
        return range(0)
    numbers = range(int(first[2]), int(first[2]) + len(labels))
    return numbers if labels == [f"{first[1]}{number}" for number in numbers] else range(0)


def _are_names(labels: list[str]) -> bool:
    return all(label[0].isalpha() for label in labels) and len(set(labels)) == len(labels)


def _first_labels(text: str, cells: list[str]) -> range:
    """Return the numbers of the columns if this line is a table's first header."""
    if len(cells) < _FEWEST_LABELS:
        return range(0)
    are_letters = "".join(cells).lower() == string.ascii_lowercase[: len(cells)]
    if are_letters or (text.startswith(_EMPTY_CELL) and _are_names(cells)):
        return _counted(cells) or range(len(cells))
    labels = cells[1:] if cells[0][0].isalpha() and not _counted(cells) else cells
    numbers = _counted(labels)
    is_header = numbers.start < 2 and (numbers.stop > 4 or _are_names(labels))
    return numbers if is_header else range(0)


@dataclass
class _Block:
    """Some columns of a table, with the header that announced them, if there was one."""

    header: Line | None = None
    labels: range = range(0)
    rows: list[Row] = field(default_factory=list)
    index: list[str] = field(default_factory=list)

    def matrix(self) -> RawMatrix:
        if self.header and not self.rows:
            raise refusal(self.header, "is a header with no rows")
        numbers = _counted([_ZERO_FRACTION.sub("", label) for label in self.index])
        is_index = (numbers and numbers.start < 2) or _are_names(self.index)
        if self.index and not (is_index and len(self.index) == len(self.rows)):
            first = Line(self.rows[0].line, " ".join(self.index))
            raise refusal(first, "is no index of the rows, and no column with a label")
        return matrix_of(self.rows)


class Table:
    """A table that is read line by line."""

    def __init__(self, any_integer: bool) -> None:
        self._any_integer = any_integer
        self._blocks: list[_Block] = []

    @property
    def height(self) -> int:
        return len(self._blocks[-1].rows) if self._blocks else 0

    @property
    def has_header(self) -> bool:
        return bool(self._blocks and self._blocks[-1].header)

    def take_header(self, line: Line) -> bool:
        """Start a block of columns if this line announces one, and return whether it does."""
        if _ENTRIES_ONLY.match(line.text) or (self._blocks and not self.has_header):
            return False
        following = self._blocks[-1].labels.stop if self._blocks else 1
        if span := _COLUMNS.fullmatch(line.text):
            labels = range(int(span[1]), int(span[2] or span[1]) + 1)
            if labels.start != following:
                raise refusal(line, f"should start at column {following}")
        elif self._blocks:
            labels = _counted(_filled_cells(line.text))
            if labels.start != following or following < 4:
                return False
        elif not (labels := _first_labels(line.text, _filled_cells(line.text))):
            return False
        self._blocks.append(_Block(line, labels))
        return True

    def add(self, line: Line) -> None:
        """Add a row of cells, which may start with its index."""
        if self._blocks and (header := self._blocks[-1].header):
            block, cells = self._blocks[-1], _filled_cells(line.text)
            if not block.rows and len(cells) == 1 and cells[0].isalpha():
                return  # pandas prints the name of the index on a line of its own.
            has_corner = header.text.startswith(_EMPTY_CELL) > line.text.startswith(_EMPTY_CELL)
            if not has_corner <= len(cells) - len(block.labels) <= 1:
                raise refusal(line, f"does not fill the {len(block.labels)} columns of the header")
            block.index += cells[: -len(block.labels)]
            entries = [cell.replace(",", ".") for cell in cells[-len(block.labels) :]]
            self.add_row(self._read(line, ";".join(entries)))
        elif number := _NUMBERED_ROW.match(line.text):
            self.add_row(self._read(line, line.text[number.end() :]))
            self._blocks[-1].index.append(number[1])
        elif re.match(r" *\d+\. +\d(?!\.)", line.text):
            raise refusal(line, "starts with the number of an item")
        else:
            self.add_row(self._read(line, line.text))

    def _read(self, line: Line, entries: str) -> Row:
        return read_row(Line(line.number, entries), self._any_integer)

    def add_row(self, row: Row) -> None:
        self._blocks = self._blocks or [_Block()]
        self._blocks[-1].rows.append(row)
        check_shape(self.height, len(row.digits))

    def matrix(self) -> RawMatrix:
        first, *others = parts = [block.matrix() for block in self._blocks]
        for block in self._blocks:
            if block.header and len(block.rows) != len(first.rows):
                raise refusal(
                    block.header, f"has {len(block.rows)} rows, and not {len(first.rows)}"
                )
        if not others:
            return first
        rows = np.hstack([part.rows for part in parts])
        check_shape(*rows.shape)
        return replace(first, rows=rows, lines=range(first.lines[0], others[-1].lines.stop))
