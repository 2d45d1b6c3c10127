"""A report's content is kept apart from its markup as HTML or LaTeX.

Its sentences and cells mark formulas as `formulas.py` describes. A user's text, such as a file
name, may stand only in `commands`, which both renderers treat as plain text.
"""

from dataclasses import dataclass, field
from string import Template
from typing import Any

from doobcodes.render.text import generator_name

MAX_ROWS = 24
"""A table with this many blocks or items fills about a page."""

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
"""These entries cite what CITATION.cff does."""


@dataclass(frozen=True)
class Cell:
    """One element in a picture, with the coordinate whose block holds it."""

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
    """A table of a report, with a note that says how to read it."""

    title: str
    note: str
    header: list[str]
    rows: list[list[str]]


@dataclass
class Content:
    """All that a report says. Its `steps` are those of the argument."""

    title: str
    claims: list[str]
    steps: list[str]
    picture: Picture | None = None
    tables: list[Table] = field(default_factory=list)
    digest: str = ""
    trusted: str = ""
    commands: list[str] = field(default_factory=list)
    bibtex: str = ""


def generator_formulas(symmetry: list[Any]) -> list[str]:
    """Return the name of each generator as a formula."""
    return [f"${generator_name(entry, index)}$" for index, entry in enumerate(symmetry)]


def generator_definitions(symmetry: list[Any]) -> list[str]:
    """Return sentences that define the Frobenius map and the matrices among these generators."""
    definitions = []
    if any(isinstance(entry, str) and entry.startswith("frobenius") for entry in symmetry):
        definitions.append("The Frobenius map $f$ sends $xi$ to $xi^2$.")
    for name, entry in zip(generator_formulas(symmetry), symmetry, strict=True):
        if not isinstance(entry, str):
            rows = ", ".join("".join(map(str, row)) for row in entry["matrix"])
            definitions.append(f"The matrix {name} acts on columns, and has the rows {rows}.")
    return definitions


def shown_note(shown: int, total: int) -> str:
    """Return a sentence to follow the note of a table, if that table is cut short."""
    return f" Shown: {shown} of {total:,}. The certificate has them all." if shown < total else ""
