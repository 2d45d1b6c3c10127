"""The wording of refusals, and the note on what was left aside.

A refusal names the line and the cause, and ends with the plain form that is always read.
"""

import contextlib
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from doobcore.runtime.errors import InputError

_QUOTED_LINES = 6
_QUOTED_CHARACTERS = 60
"""A note quotes at most so many lines and characters, or it would hide the answer."""

_CAUSES = {
    r"\.\.\.|\\[cdlv]?dots|\[\+\+\+\]|↪|max\.print": "is cut off, with entries left out",
    r"\d ?x ?\d+[ -]+(?:dense |sparse )?matrix[^:]*$": (
        "is only a summary; print the entries, with H.str() in Sage or Print(H) in GAP"
    ),
    r"#(?:[A-Z/0]+[!?]|N/A)": "holds a spreadsheet's error",
    r"^\s*[-+*•] +\S": "starts with a bullet or with a sign that stands alone",
    r"^[^[]*(?:Group\W*|^\s*)\(\d+(?:[, ]+\d+)+\)[(,]": (
        "looks like permutations, and matrices are needed"
    ),
}
"""Notation that shows why a statement could not be read, and what to say of it."""


class Line(NamedTuple):
    """Some text, and the number of the line on which it starts."""

    number: int
    text: str


def quoted(text: str) -> str:
    """Quote a user's words on one line, in printable letters, with a long middle left out."""
    half = _QUOTED_CHARACTERS // 2
    text = text.strip()
    if len(text) > _QUOTED_CHARACTERS:
        text = f"{text[:half]} ... {text[-half:]}"
    text = " ".join(text.split())
    return '"' + "".join(letter if letter.isprintable() else "?" for letter in text) + '"'


def refusal(line: Line, cause: str) -> InputError:
    return InputError(f"line {line.number}: {quoted(line.text)} {cause}")


def check_known_causes(line: Line) -> None:
    """Refuse an unreadable statement for a better reason than its syntax, if it shows one."""
    for notation, cause in _CAUSES.items():
        if re.search(notation, line.text):
            raise refusal(line, cause)


def place(lines: range) -> str:
    return f"lines {lines[0]} to {lines[-1]}" if len(lines) > 1 else f"line {lines[0]}"


def left_aside(lines: Iterable[Line]) -> list[str]:
    """Return the note that quotes these lines, or no note if there are none."""
    aside = sorted(lines)
    quotes = [f"line {number}, {quoted(text)}" for number, text in aside[:_QUOTED_LINES]]
    if rest := aside[_QUOTED_LINES:]:
        quotes.append(f"and {len(rest):,} more, up to line {rest[-1].number}")
    return [f"left aside: {'; '.join(quotes)}"] if quotes else []


@contextlib.contextmanager
def offering(plain_form: str) -> Iterator[None]:
    """End each refusal that is raised inside with the form that always works."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{error}\nThis form is always read: {plain_form}") from None
