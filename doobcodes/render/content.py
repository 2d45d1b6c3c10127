"""What a report says, apart from its markup.

Sentences mark mathematics with `$`. They hold only our own words and checked numbers. A user's
text, such as a file name, may stand only in `commands`, which both renderers treat as plain.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from doobcodes.render.text import generator_name
from doobcore.arithmetic.polynomial import format_polynomial

MAX_ROWS = 24
"""Blocks or items in a table: about a page."""

_SPECIAL = re.compile(r"([_^]-?[0-9]+|[{}±*<>ξ]|\bxi\b|(?<![\w])-(?=[\w(]))")
_AS_MATHEMATICS = {"{": r"\{", "}": r"\}", "±": r"\pm ", "*": r"\cdot", "xi": "ξ"}


@dataclass(frozen=True)
class Cell:
    row: int
    column: int
    colour: str
    coordinate: int
    element: str


@dataclass(frozen=True)
class Picture:
    """A grid with one cell for each element of a small module."""

    cells: list[Cell]
    row_names: list[str]
    columns: int
    caption: str


@dataclass
class Content:
    title: str
    claims: list[str]
    steps: list[str]
    picture: Picture | None = None
    table_title: str = ""
    table: list[list[str]] = field(default_factory=list)
    """The header, then rows of digits and plain words. A cell that starts with `$` is a formula."""
    table_note: str = ""
    digest: str = ""
    trusted: str = ""
    commands: list[str] = field(default_factory=list)


def formula(plain: str) -> str:
    """Our own plain notation, such as ξ^12(1 + 2ξ^3) or C_15, as mathematics."""
    braced = re.sub(r"([_^])(-?[0-9]+)", r"\1{\2}", plain)
    return "$" + braced.replace("ξ", r"\xi") + "$"


def sentence(plain: str) -> str:
    """Our own plain text, with each character that TeX would act on set as mathematics."""
    pieces = []
    for index, piece in enumerate(_SPECIAL.split(plain)):
        special = index % 2 == 1
        pieces.append(formula(_AS_MATHEMATICS.get(piece, piece)) if special else piece)
    return "".join(pieces)


def module_formula(claims: dict[str, Any]) -> str:
    binary = rf" \times Z_2^{claims['gamma']}" if claims["gamma"] else ""
    return formula(f"Z_4^{claims['delta']}{binary}")


def polynomial_formula(coefficients: Any) -> str:
    return formula(format_polynomial(coefficients).replace("+", " + "))


def generator_formula(entry: Any, index: int) -> str:
    if isinstance(entry, str):
        return formula(entry.replace("xi", "ξ").replace("frobenius", "f"))
    rows = ", ".join("".join(map(str, row)) for row in entry["matrix"])
    return f"{generator_name(entry, index)} (rows {rows})"


def note_shown(content: Content, shown: int, total: int) -> None:
    if shown < total:
        content.table_note += f" Shown: {shown} of {total:,}. The certificate has them all."


def set_table(content: Content, header: list[str], rows: list[list[str]], total: int) -> None:
    """The first rows of a table that would have `total`."""
    content.table = [header, *rows[:MAX_ROWS]]
    note_shown(content, len(content.table) - 1, total)
