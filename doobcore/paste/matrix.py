"""The one matrix of a text. Any other value in the text must repeat it."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from doobcore.paste import rings
from doobcore.paste.document import Document
from doobcore.paste.messages import Line, check_known_causes, left_aside, offering, quoted
from doobcore.paste.rows import RawMatrix
from doobcore.paste.titles import has_formula, may_be_row, says_generator
from doobcore.runtime.errors import InputError

PLAIN_FORM = "one row a line, as digits from 0 to 3 between spaces, and nothing else"

_GAP_EXPORT = re.compile(r"\s*# doobcodes .*matrix")
_GAP_CHECK = re.compile(r"\nshrikhande := \d+;;\n.*?\nfor doobSymmetry in .*?\nod;", re.S)
_CHANGE = re.compile(r"\b[GH](?:[\[{].*[]}])? *:=|\b(?:Add|Append|Remove)\([GH]\b")


def _without_script(text: str) -> str:
    """Our GAP export ends in a script that checks the code, and has H after a matrix G."""
    script = _GAP_CHECK.search(text) if _GAP_EXPORT.match(text) else None
    if script is None or _CHANGE.search(script[0]):
        return text
    has_generators = 0 <= text.find("\nG := ") < text.find("\nH := ")
    start = text.find("\nH := ") if has_generators else script.start()
    return text[:start] + "\n" * text.count("\n", start, script.end()) + text[script.end() :]


def _only_matrix(document: Document) -> RawMatrix:
    if not document.found:
        for title in document.titles:
            check_known_causes(title)
        raise InputError("found no matrix")
    first = document.found[0].value
    generates = False
    for name, value, lines, _ in document.found:
        if isinstance(first, list) or isinstance(value, list) or not value.equals(first):
            raise InputError(f"line {lines[0]}: there are several matrices; give one")
        if name or value.generates:  # A system's echo does not undo LinearCode(...).
            generates = value.generates
    assert isinstance(first, RawMatrix)
    return replace(first, lines=document.found[0].lines, generates=generates)


def _unused(document: Document, matrix: RawMatrix, text: str) -> Iterator[str]:
    """Yield what was skipped, and could have been meant as a part of the matrix."""
    height, width = matrix.rows.shape
    is_table = document.found[0].is_table
    has_index = is_table and height > 1 and (np.diff(matrix.rows[:, 0]) % 4 == 1).all()
    for number, title in document.titles + document.dividers:
        if has_formula(title) and re.search(r"\w", title):
            yield f"line {number}: {quoted(title)} has a formula, which is not evaluated"
        elif is_table and may_be_row(title, width):
            yield f"line {number}: {quoted(title)} may be a mistyped row"
        elif has_index and len(re.findall(r"[^\s,;]+", title)) >= max(width - 2, 3):
            yield f"line {number}: {quoted(title)} may be a header, and column 1 an index"
    if is_table and height == 1 and re.search(r"\d +\d+ *;", text):
        yield f"line {matrix.lines[0]}: the semicolons may end rows, but only brackets show that"
    if is_table and _are_dashed(text, height):
        yield f"line {matrix.lines[0]}: the dashes before the rows may be bullets, and not signs"


def _are_dashed(text: str, height: int) -> bool:
    """Return whether each row starts with a minus, and no other entry has one."""
    if height < 2 or not any(dash in text for dash in "-\u2212\u2013"):
        return False
    entries = re.findall(r"(?m)(^ *|[ ,;\t])[-\u2212\u2013][0-3]", text[:1_000_000])
    return len(entries) == height and len(re.findall(r"(?m)^ *[-\u2212\u2013]\d", text)) == height


def with_remarks(matrix: RawMatrix, remarks: list[Line]) -> RawMatrix:
    """Attach the comments and titles to a matrix, unless they put it in another ring."""
    if not remarks:
        return matrix
    rings.check_remarks(remarks, matrix.entries())
    said = "\n".join(text for _, text in remarks)
    generates = matrix.generates or says_generator(said)
    return replace(matrix, remarks=said, generates=generates, notes=tuple(left_aside(remarks)))


@offering(PLAIN_FORM)
def parse_text(text: str) -> RawMatrix:
    document = Document(_without_script(text), any_integer=False)
    matrix = _only_matrix(document)
    matrix = replace(matrix, unused=(*matrix.unused, *_unused(document, matrix, text)))
    numbers = [line for line in document.dividers if re.search(r"\w", line.text)]
    return with_remarks(matrix, document.comments + document.titles + numbers)
