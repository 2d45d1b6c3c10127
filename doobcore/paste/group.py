"""The one group of a text: its matrices, or its symmetries such as xi and f.

Several matrices form one group only if one list holds them, or if nothing but white space and
their names stands between them. Anything else may be the border between two groups.
"""

import re
from typing import Any, NamedTuple

import numpy as np

from doobcore.paste import rings
from doobcore.paste.document import Document, Found
from doobcore.paste.expressions import are_equal
from doobcore.paste.messages import Line, check_known_causes, left_aside, offering, place, refusal
from doobcore.paste.rows import RawMatrix
from doobcore.paste.spelling import without_comments
from doobcore.paste.symmetries import is_list_of_symmetries, list_symmetries
from doobcore.paste.titles import has_formula, has_symmetry, is_text
from doobcore.runtime.errors import InputError

PLAIN_FORM = "Group([ [[0,1],[1,0]], [[1,1],[0,1]] ]), with matrices over Z4 that act on rows"
_ONE_LIST = "so these may be several groups; put the generators of one in one list"


class PastedGroup(NamedTuple):
    generators: list[Any]
    """Symmetries as text, or matrices as lists of rows, just as they were written."""
    side: str | None
    """`rows` if the notation shows that the matrices act on rows."""
    place: str
    notes: list[str]


def _squares(found: Found) -> list[RawMatrix]:
    """Return the matrices of a value. A table may have several, one below the other."""
    if isinstance(found.value, list):
        return found.value
    height, width = found.value.rows.shape
    if not found.is_table or height % width or height == width:
        return [found.value]
    return [RawMatrix(rows, found.lines) for rows in np.split(found.value.rows, height // width)]


def _check_nothing_between(document: Document) -> None:
    first, last = document.found[0], document.found[-1]
    start = first.lines[0] if len(_squares(first)) > 1 else first.lines[-1]
    end = last.lines[-1] if len(_squares(last)) > 1 else last.lines[0]
    for line in sorted(document.comments + document.dividers):
        ends_within_line = line.text.endswith(("*/", "*)"))
        if start <= line.number < end + ends_within_line:
            raise refusal(line, f"stands between the matrices, {_ONE_LIST}")


def _loose_generators(document: Document) -> list[RawMatrix]:
    generators: list[RawMatrix] = []
    names = set()
    for found in document.found:
        for matrix in _squares(found):
            if not any(map(matrix.equals, generators)):
                generators.append(matrix)
            elif found.name and found.name not in names:
                raise InputError(
                    f"line {found.lines[0]}: {found.name} repeats a matrix, {_ONE_LIST}"
                )
        names.add(found.name)
    if len(generators) > 1:
        _check_nothing_between(document)
    return generators


def _generators(document: Document) -> list[RawMatrix]:
    lists = [found for found in document.found if isinstance(found.value, list)]
    if not lists:
        return _loose_generators(document)
    generators = _squares(lists[0])
    for found in document.found:
        if isinstance(found.value, list) and not are_equal(found.value, generators):
            raise InputError(f"line {found.lines[0]}: these are several groups; give one")
        if not all(any(map(matrix.equals, generators)) for matrix in _squares(found)):
            raise InputError(
                f"line {found.lines[0]}: the matrix {found.name or 'here'} is not among the "
                f"generators of line {lists[0].lines[0]}"
            )
    return generators


def _check_square(matrix: RawMatrix) -> None:
    height, width = matrix.rows.shape
    if height == width == 1:
        raise InputError(f"line {matrix.lines[0]}: a single number stands among the generators")
    if height != width:
        advice = "write flat generators as lists of rows"
        raise InputError(f"line {matrix.lines[0]}: {height} x {width} is not square; {advice}")


def _check_title(title: Line) -> None:
    if has_symmetry(title.text):
        raise refusal(title, "names a symmetry outside the generators; mark a comment with #")
    if has_formula(title.text):
        raise refusal(title, "has a formula, which is not evaluated; mark a comment with #")


def _is_title_of_symmetries(text: str) -> bool:
    """Return whether a line is text, and neither a symmetry nor a short or misspelt name."""
    may_be_name = re.fullmatch(r"\W*(?:[a-zα-ω]{1,4}|fro\w+)[^\w:]*", text, re.I)
    return is_text(text) and not (may_be_name or is_list_of_symmetries(text) or "=" in text)


def _from_symmetries(code: str, comments: list[Line]) -> PastedGroup:
    lines = [Line(*line) for line in enumerate(code.split("\n"), 1) if line[1].strip(" \t,;")]
    titles = []
    while lines[1:] and _is_title_of_symmetries(lines[0].text.strip()):
        titles.append(lines.pop(0))
        _check_title(titles[-1])
    span = range(lines[0].number, lines[-1].number + 1)
    text = "\n" * (span.start - 1) + "\n".join([*code.split("\n")[span.start - 1 :], ""])
    for comment in comments:
        stands_alone = all(comment.number != line.number for line in lines)
        if comment.number in span and stands_alone and not re.search(r"[<\[{]|Group", text):
            raise refusal(comment, f"stands between the symmetries, {_ONE_LIST}")
    rings.check_remarks(comments + titles, range(4))
    return PastedGroup(list_symmetries(text), None, place(span), left_aside(comments + titles))


@offering(PLAIN_FORM)
def parse_group(text: str) -> PastedGroup:
    code, comments = without_comments(text)
    if is_list_of_symmetries(code):
        return _from_symmetries(code, comments)
    if side_by_side := re.search(r"(?m)^\[ \[[-\d ]+\]  +\[.*", code):
        line = Line(code.count("\n", 0, side_by_side.start()) + 1, side_by_side[0])
        raise refusal(line, "has matrices side by side")
    document = Document(text, any_integer=True)
    for title in document.titles + [line for line in document.dividers if "-1" in line.text]:
        _check_title(title)
    if not document.found:
        for title in document.titles:
            check_known_causes(title)
        raise InputError("found no generators")
    generators = _generators(document)
    for matrix in generators:
        _check_square(matrix)
        if matrix.unused:
            raise InputError(matrix.unused[0])
    remarks = document.comments + document.titles
    rings.check_remarks(remarks, {entry for matrix in generators for entry in matrix.entries()})
    return PastedGroup(
        [matrix.rows.tolist() for matrix in generators],
        "rows" if document.acts_on_rows else None,
        place(range(document.found[0].lines[0], document.found[-1].lines.stop)),
        left_aside(remarks),
    )
