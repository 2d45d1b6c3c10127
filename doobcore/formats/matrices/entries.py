"""From rows of text to digits, with the place of any fault."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

import numpy as np

from doobcore.partition import MAX_MATRIX_ENTRIES, Digits
from doobcore.runtime.errors import InputError, brief

MAX_ROWS = 8192
Row = tuple[int, str]
"""A line number and the text of one row."""

_SEPARATORS = " \t\n\f\v,;&()\"'"
_DROP_SEPARATORS = str.maketrans("", "", _SEPARATORS)
_TO_SPACES = str.maketrans(_SEPARATORS, " " * len(_SEPARATORS))
_FLOAT = re.compile(r"[+-]?(?:[0-9]*\.[0-9]+|[0-9]+\.|[0-9]+(?=[eE]))(?:[eE][+-]?[0-9]{1,3})?")


@dataclass(frozen=True)
class RawMatrix:
    rows: Digits
    bars: tuple[int, ...] = ()
    """After how many columns each `|` stands."""
    remarks: str = ""
    """The comments and title, where a header may be."""
    notes: tuple[str, ...] = ()


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        hint = "; it looks transposed" if rows > columns else ""
        raise InputError(f"the matrix has over {MAX_ROWS:,} rows, which is the limit{hint}")
    if rows * columns > MAX_MATRIX_ENTRIES:
        raise InputError(
            f"the matrix has {rows * columns:,} entries; the limit is {MAX_MATRIX_ENTRIES:,}"
        )


@lru_cache(maxsize=256)
def token_digits(token: str) -> str | None:
    """One number from -3 to 3, or several digits run together, as digits mod 4."""
    if _FLOAT.fullmatch(token):
        value = Decimal(token)
        return str(int(value) % 4) if -3 <= value <= 3 and value == int(value) else None
    if not re.fullmatch(r"\+?(?:-?[0-3])++", token):
        return None
    return re.sub("-([0-3])", lambda m: str(-int(m[1]) % 4), token.lstrip("+"))


def _bad_entry(place: str, token: str) -> InputError:
    if "..." in token or "\u2026" in token or "dots" in token:
        return InputError(f"{place}: the matrix is printed with entries left out; print it whole")
    fault = (
        "has a digit over 3" if re.fullmatch("-?[0-9]+", token) else "is no integer from -3 to 3"
    )
    return InputError(f"{place}: {brief(token)} {fault}")


def _digits(text: str, place: str, before: int) -> str:
    plain = text.translate(_DROP_SEPARATORS)
    if re.fullmatch("[0-3]*", plain):
        return plain
    pieces = []
    for token in re.sub(r"- +(?=[0-9])", "-", text).translate(_TO_SPACES).split():
        if (digits := token_digits(token)) is None:
            raise _bad_entry(f"{place}, entry {before + 1}", token)
        pieces.append(digits)
        before += len(digits)
    return "".join(pieces)


def read_rows(rows: Iterable[Row]) -> tuple[Digits, tuple[int, ...]]:
    """The matrix and its bars. Over two bars in a row are mere separators."""
    texts: list[str] = []
    bars: tuple[int, ...] = ()
    for line, text in rows:
        place, digits, cuts = f"line {line}", "", []
        for part in text.split("|") if text.count("|") <= 4 else [text.replace("|", " ")]:
            cuts.append(len(digits))
            digits += _digits(part, place, len(digits))
        if not digits:
            continue
        if texts and len(digits) != len(texts[0]):
            raise InputError(
                f"{place}: row {len(texts) + 1} has {len(digits)} entries, "
                f"but row 1 has {len(texts[0])}"
            )
        inner = tuple(sorted(set(cuts) - {0, len(digits)}))
        if bars and inner and inner != bars:
            raise InputError(f"{place}: the | follows entry {inner}, but entry {bars} further up")
        bars = bars or inner
        texts.append(digits)
        check_shape(len(texts), len(digits))
    if not texts:
        raise InputError("found no matrix: expected rows of digits from 0 to 3")
    matrix = np.frombuffer("".join(texts).encode(), np.uint8).reshape(len(texts), -1) - 48
    return matrix, bars if len(bars) <= 2 else ()
