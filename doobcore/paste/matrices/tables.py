"""Rows as a table shows them: under labels, beside an index, and cut into blocks of columns.

               [,1] [,2] [,3]        Columns 1 through 3         ,c0,c1,c2
          [1,]    2    3    1           2   3   1                0,2,3,1

A first column is dropped only on evidence: the header has no label for it, or it counts the
rows with labels that are no entries.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from doobcore.partition import Digits
from doobcore.paste.matrices.entries import RawMatrix, check_shape, read_rows, token_digits
from doobcore.paste.titles import FIELD, SHORTEST_ROW, has_letters, holds_data
from doobcore.paste.tokens import Line
from doobcore.runtime.errors import InputError

_RANGE = re.compile(r"\s*Columns? ([0-9]{1,9})(?: (?:through|and) ([0-9]{1,9}))?:?\s*")
_NUMBERED = re.compile(r"(\D*)(0|[1-9][0-9]{0,8})(?:\.0|:)?")
_EMPTY_CORNER = re.compile(r'\s*(?:"")?[,;&]|(?: [A-Za-z]{1,3})+\Z')
"""A header with nothing above the index: an empty cell, or an indent before short names."""
_DECIMAL_COMMA = re.compile(r"(?<![0-9,])([0-9]),([0-9]+)(?![0-9]|,[0-9])")
_DECIMAL_SHARE = 0.8
"""If more of the `a,b` in a table end in 0, they are decimals. Fewer than half of the pairs of a
code do; with a share of 1, a single `2,5` would turn all decimals into pairs."""
_SAMPLE = 2000
"""So many characters of each row show how the table is written. More would cost time."""


@dataclass
class Block:
    """Some of the columns, under one header."""

    line: int
    first: int | None = None
    """The number of the first column, if the labels count."""
    width: int = 0
    """The number of labels, or 0 if there is no header."""
    rows: list[Line] = field(default_factory=list)

    def fits(self, text: str) -> bool:
        """Whether a line is a label, and then an entry for each column."""
        ends_in_entry = text.rstrip("\"'|,;. ")[-1:].isdigit()
        return self.width > 0 and ends_in_entry and _count_fields(text) == self.width + 1


def _count_fields(text: str) -> int:
    return sum(1 for _ in FIELD.finditer(text))


def _counted(labels: Iterable[str]) -> range:
    """The numbers of labels such as `c0 c1 c2`, or none if the labels do not count."""
    stem, numbers = "", range(0)
    for label in labels:
        parts = _NUMBERED.fullmatch(label)
        if parts is None or (numbers and (parts[1], int(parts[2])) != (stem, numbers.stop)):
            return range(0)
        stem = parts[1]
        numbers = range(numbers.start if numbers else int(parts[2]), int(parts[2]) + 1)
    return numbers


def _fields(text: str) -> Iterator[str]:
    return (match[0] for match in FIELD.finditer(text))


def header_of(row: Line, previous: Block | None) -> Block | None:
    """The block that this line opens, if it is a header. `previous` is the block above it."""
    if span := _RANGE.fullmatch(row.text):
        first = int(span[1])
        return Block(row.number, first, int(span[2] or first) - first + 1)
    starts_with_name = next(_fields(row.text), "")[:1].isalpha()
    numbers = _counted(_fields(row.text))
    if not numbers and starts_with_name:  # That of the index.
        numbers = _counted(islice(_fields(row.text), 1, None))
    if previous:
        goes_on = previous.first is not None and numbers.start == previous.first + previous.width
        return Block(row.number, numbers.start, len(numbers)) if numbers and goes_on else None
    if numbers and numbers.start <= 1 and numbers[-1] > 3:
        return Block(row.number, numbers.start, len(numbers))
    if not has_letters(row.text) or holds_data(row.text):
        return None
    names = {name for name in _fields(row.text) if name[0].isalpha()}
    numbered = set(filter(_NUMBERED.fullmatch, names))
    if len(numbered) >= SHORTEST_ROW or not _EMPTY_CORNER.match(row.text):
        names = numbered
    is_header = len(names) >= SHORTEST_ROW - 1  # Even if it has lost a name.
    return Block(row.number, None, len(names)) if is_header else None


def _with_decimal_points(rows: Sequence[Line]) -> Sequence[Line]:
    """`2,0;3,0` is two entries, but `2,3;1,0` is two pairs."""
    samples = [row.text[:_SAMPLE] for row in rows[:SHORTEST_ROW]]
    fractions = [found[1] for text in samples for found in _DECIMAL_COMMA.findall(text)]
    zeros = sum(not fraction.strip("0") for fraction in fractions)
    if len(fractions) < SHORTEST_ROW or zeros <= _DECIMAL_SHARE * len(fractions):
        return rows
    for number, text in rows:
        if re.search(r'(?:^|[;"\s]),[0-9]', text):
            raise InputError(f"line {number}: a decimal comma has no digit before it")
    return [Line(number, _DECIMAL_COMMA.sub(r"\1.\2", text)) for number, text in rows]


def _empty_cells(text: str) -> list[int]:
    """The numbers of the empty cells before the last entry."""
    packed = text.replace(" ", "").replace("\n", "").rstrip(",;&")
    for separator in ",;&":
        if packed.startswith(separator) or 2 * separator in packed:
            return [index for index, cell in enumerate(packed.split(separator), 1) if not cell]
    return []


def _check_empty_cells(rows: Sequence[Line]) -> None:
    """An empty column is layout. Any other empty cell would shift the entries after it."""
    expected = _empty_cells(rows[0].text)
    for row in rows[1:]:
        own = _empty_cells(row.text)
        if own != expected:
            cell = min(set(own) ^ set(expected))
            line = row.number if cell in own else rows[0].number
            raise InputError(f"line {line}: cell {cell} is empty; write each 0 out")


def _read_block(block: Block) -> tuple[Digits, tuple[int, ...], list[str]]:
    """The entries, the bars, and notes on what was not taken for entries."""
    if not block.rows:
        raise InputError(f"line {block.line}: no rows follow these labels")
    rows = _with_decimal_points(block.rows)
    has_decimal_commas = rows is not block.rows
    _check_empty_cells(rows)
    firsts = [next(_fields(row.text), "") for row in rows]
    numbers = _counted(firsts)
    counts = bool(numbers) and numbers.start <= 1
    has_extra_field = block.width > 0 and any(block.fits(row.text) for row in rows)
    if block.width:
        named = all(token_digits(first) is None for first in firsts)
        indexed = has_extra_field and (counts or named)
    else:
        is_table = len(rows) > 1 and _count_fields(rows[0].text[:_SAMPLE]) > 1
        indexed = is_table and counts and (numbers[-1] > 3 or token_digits(firsts[-1]) is None)
    if indexed:
        rows = [Line(number, FIELD.sub("", text, count=1)) for number, text in rows]
    entries, bars = read_rows(rows)
    # Names that do not count may be a mere title, unless an index seems to be there.
    must_fit = block.first is not None or (block.width and (counts or has_extra_field))
    labels_pairs = (_count_fields(row.text) == block.width for row in rows)
    if must_fit and block.width != entries.shape[1] and not all(labels_pairs):
        raise InputError(
            f"line {block.line}: there are {block.width} labels of columns, but each row has "
            f"{entries.shape[1]} entries"
        )
    notes = ["took the first column for the labels of the rows"] if indexed else []
    if has_decimal_commas:
        notes.append("took each comma between digits for a decimal comma")
    if empty := _empty_cells(block.rows[0].text):
        notes.append(f"cell {empty[0]} is empty in every row; empty columns were left aside")
    if all(row.text.rstrip().endswith((",", ";", "&")) for row in rows):
        notes.append("every row ends in an empty cell, which was not counted as a column")
    return entries, bars, notes


def read_table(blocks: Sequence[Block]) -> RawMatrix:
    """The blocks, side by side."""
    parts: list[Digits] = []
    expected = min(blocks[0].first or 0, 1)
    for block in blocks:
        if (block.first or 0) != expected:
            raise InputError(
                f"line {block.line}: these labels start at column {block.first}, not {expected}"
            )
        expected += block.width
        entries, bars, notes = _read_block(block)
        if parts and len(entries) != len(parts[0]):
            raise InputError(
                f"line {block.line}: these columns have {len(entries)} rows, but the first "
                f"have {len(parts[0])}"
            )
        parts.append(entries)
        check_shape(len(entries), sum(part.shape[1] for part in parts))
    if blocks[0].width:
        notes.insert(0, f"took line {blocks[0].line} for the labels of the columns")
    if len(parts) > 1:
        return RawMatrix(np.hstack(parts), notes=tuple(notes))
    return RawMatrix(entries, bars, notes=tuple(notes))


def table_of(rows: Sequence[Line]) -> list[Block]:
    """Rows that have at most one header, above them all."""
    header = header_of(rows[0], None)
    block = header or Block(rows[0].number)
    block.rows = list(rows[1:] if header else rows)
    return [block]
