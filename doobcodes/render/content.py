"""What a report says, apart from its markup.

Sentences mark mathematics with `$`. They hold only our own words and checked numbers. A user's
text, such as a file name, may stand only in `commands`, which both renderers treat as plain.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from string import Template
from typing import Any

from doobcodes.render.text import generator_name
from doobcore.arithmetic.polynomial import format_polynomial

MAX_ROWS = 24
"""Blocks or items in a table: about a page."""

BIBTEX = Template(r"""@article{ShiLiKrotovOzbudak2023,
  author  = {Shi, Minjia and Li, Xiaoxiao and Krotov, Denis S. and {\"O}zbudak, Ferruh},
  title   = {Quasi-cyclic perfect codes in {D}oob graphs and special partitions of
             {G}alois rings},
  journal = {IEEE Transactions on Information Theory},
  year    = {2023},
  doi     = {10.1109/TIT.2023.3272566}
}
@misc{doobcodes,
  author = {{The doobcodes contributors}},
  title  = {doobcodes: construct, search for and certify perfect codes in {D}oob graphs},
  note   = {Version $version}
}""")
"""What CITATION.cff says."""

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


@dataclass(frozen=True)
class Table:
    title: str
    note: str
    header: list[str]
    rows: list[list[str]]
    """Digits and plain words. A cell that starts with `$` is a formula."""


@dataclass
class Content:
    title: str
    claims: list[str]
    steps: list[str]
    picture: Picture | None = None
    tables: list[Table] = field(default_factory=list)
    digest: str = ""
    trusted: str = ""
    commands: list[str] = field(default_factory=list)
    bibtex: str = ""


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


def frobenius_note(generators: Iterable[object]) -> str:
    """The definition of f, to follow that of xi, if a generator needs it."""
    if any(isinstance(entry, str) and entry.startswith("frobenius") for entry in generators):
        return r" The Frobenius map $f$ sends $\xi$ to $\xi^{2}$."
    return ""


def shown_note(shown: int, total: int) -> str:
    """To follow the note of a table that is cut short."""
    return f" Shown: {shown} of {total:,}. The certificate has them all." if shown < total else ""
