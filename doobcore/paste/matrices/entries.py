"""From rows of text to digits, with the place of any fault."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

import numpy as np

from doobcore.partition import MAX_MATRIX_ENTRIES, Digits
from doobcore.paste.messages import check_not_cut_off, quoted, refuse
from doobcore.runtime.errors import InputError

MAX_ROWS = 8192
NO_MATRIX = "found no matrix: expected rows of digits from 0 to 3"
PLAIN_FORM = (
    f"one row a line, up to {MAX_ROWS:,} of equal length, with the entries of Z4 as digits from 0 "
    "to 3 between spaces, and all other text taken out"
)

_MOST_BARS = 4
"""Two borders, and two bars between the three kinds of column. More are mere separators."""
_SEPARATORS = " \t\n\f\v,;&()\"'"
_DROP_SEPARATORS = str.maketrans("", "", _SEPARATORS)
_TO_SPACES = str.maketrans(_SEPARATORS, " " * len(_SEPARATORS))
_FLOAT = re.compile(r"[+-]?(?:[0-9]*\.[0-9]+|[0-9]+\.|[0-9]+(?=[eE]))(?:[eE][+-]?[0-9]{1,3})?")
_GENERATOR = re.compile(r"^[#%/* \t]*(doobcodes )?generator matrix", re.I | re.M)


@dataclass(frozen=True)
class RawMatrix:
    """The entries as they were given, before the columns are split into kinds."""

    rows: Digits
    bars: tuple[int, ...] = ()
    """After how many columns each `|` stands."""
    remarks: str = ""
    """The comments and titles, which may hint at m and the other counts."""
    notes: tuple[str, ...] = ()
    generates: bool = False
    """Whether the text says that the rows are codewords."""
    lines: range = range(0)
    """Those of a text that hold it."""
    m: int | None = None
    """That of a field in JSON, which can mean nothing else."""


def says_generator(remarks: str) -> bool:
    return bool(_GENERATOR.search(remarks))


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        hint = "; it looks transposed" if rows > columns else ""
        raise InputError(f"the matrix has over {MAX_ROWS:,} rows, which is the limit{hint}")
    if rows * columns > MAX_MATRIX_ENTRIES:
        raise InputError(
            f"the matrix has {rows * columns:,} entries; the limit is {MAX_MATRIX_ENTRIES:,}"
        )


def entries_in(rows: Digits) -> set[int]:
    return {entry for entry in range(4) if (rows == entry).any()}


@lru_cache(maxsize=256)
def token_digits(token: str) -> str | None:
    """One number from -3 to 3, or several digits run together, as digits mod 4."""
    if _FLOAT.fullmatch(token):
        value = Decimal(token)
        return str(int(value) % 4) if -3 <= value <= 3 and value == int(value) else None
    if not re.fullmatch(r"\+?(?:-?[0-3])++", token):
        return None
    return re.sub("-([0-3])", lambda m: str(-int(m[1]) % 4), token.lstrip("+"))


def read_entry(token: str, line: int) -> int:
    """One number, where digits cannot have been run together."""
    digits = token_digits(token)
    if digits is None or len(digits) != 1:
        refuse(f"line {line}", token, "is no integer from -3 to 3")
    return int(digits)


def _digits(text: str, place: str, before: int) -> str:
    """The entries of part of a row as digits. `before` entries precede them."""
    plain = text.translate(_DROP_SEPARATORS)
    if re.fullmatch("[0-3]*", plain):
        return plain
    pieces = []
    for token in re.sub(r"- +(?=[0-9])", "-", text).translate(_TO_SPACES).split():
        digits = token_digits(token)
        if digits is None:
            check_not_cut_off(place, text)
            too_large = re.fullmatch("-?[0-9]+", token)
            fault = "has a digit over 3" if too_large else "is no integer from -3 to 3"
            refuse(f"{place}, entry {before + 1}", token, fault)
        pieces.append(digits)
        before += len(digits)
    return "".join(pieces)


def read_row(text: str, place: str) -> tuple[str, tuple[int, ...]]:
    """The digits of a row, and after how many of them each inner `|` stands."""
    if text.count("|") > _MOST_BARS:
        text = text.replace("|", " ")
    digits, cuts = "", set()
    for part in text.split("|"):
        cuts.add(len(digits))
        digits += _digits(part, place, len(digits))
    return digits, tuple(sorted(cuts - {0, len(digits)}))


def read_rows(rows: Iterable[tuple[int, str]]) -> tuple[Digits, tuple[int, ...]]:
    """The matrix, from the line number and the text of each row, and its bars if they line up."""
    texts: list[str] = []
    bars: set[tuple[int, ...]] = set()
    first = ""
    for line, text in rows:
        digits, own_bars = read_row(text, f"line {line}")
        if not digits:
            continue
        first = first or text
        if texts and len(digits) != len(texts[0]):
            raise InputError(
                f"line {line}: row {len(texts) + 1} has {len(digits)} entries, but row 1 has "
                f"{len(texts[0])}: {quoted(text)} and {quoted(first)}"
            )
        if own_bars:
            bars.add(own_bars)
        texts.append(digits)
        check_shape(len(texts), len(digits))
    if not texts:
        raise InputError(NO_MATRIX)
    matrix = np.frombuffer("".join(texts).encode(), np.uint8).reshape(len(texts), -1) - ord("0")
    common = bars.pop() if len(bars) == 1 else ()
    return matrix, common if len(common) <= 2 else ()
