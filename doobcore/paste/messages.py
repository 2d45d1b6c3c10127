"""The note on what was left aside, and the wording of refusals.

A refusal has the place, the text at fault, and the plain form that is always read. It offers no
cause that has not been checked.
"""

import contextlib
import re
from collections.abc import Iterable, Iterator
from typing import NoReturn

from doobcore.paste.tokens import Line
from doobcore.paste.vocabulary import CUT_OFF, either
from doobcore.runtime.errors import InputError, brief

HAMMING_ADVICE = (
    "; for a Hamming code over GF(4), give each K4 coordinate a pair of columns of 0 and 2"
)
_QUOTED_LINES = 6
_QUOTED_CHARACTERS = 70
"""More of each would show more of what was left aside, and bury the answer under it."""

_LEFT_OUT = re.compile(either(CUT_OFF, r"\.\.\.", r"\\[cdlv]?dots", "↪"))
_SUMMARY = re.compile(r"[0-9] ?x ?[0-9]+[ -]+(?:dense |sparse )?matrix|matrix group", re.I)
_FIELD_ELEMENT = re.compile(r"\.|(?:[abwzαω]|\\?alpha|\\?omega|GF|gf|\\bar)[0-9^+]*")


def quoted(text: str) -> str:
    """A user's words for a message: on one line, printable, and with a long middle left out."""
    half = _QUOTED_CHARACTERS // 2
    text = text.strip()
    if len(text) > _QUOTED_CHARACTERS:
        text = f"{text[:half]} ... {text[-half:]}"
    text = " ".join(text.split())
    return '"' + "".join(letter if letter.isprintable() else "?" for letter in text) + '"'


def check_not_cut_off(place: str, text: str) -> None:
    if dots := _LEFT_OUT.search(text):
        raise InputError(
            f"{place}: {brief(dots[0].strip())} is not read. If the output is cut off there, with "
            "entries left out, print it whole"
        )


def check_no_summary(place: str, text: str) -> None:
    """Say so if a system has printed only the size of an object."""
    if _SUMMARY.search(text):
        raise InputError(
            f"{place}: this is only a summary; print the entries, with print(H.str()) in Sage, "
            "and Print(H) or Print(GeneratorsOfGroup(G)) in GAP"
        )


def refuse(place: str, text: str, fault: str) -> NoReturn:
    """For text that has no meaning at this place: the place, the words, and what is wrong."""
    check_not_cut_off(place, text)
    if "[" not in text:
        check_no_summary(place, text)
    if text.startswith("#"):
        fault = "is a spreadsheet's error, not an entry"
    elif _FIELD_ELEMENT.fullmatch(text):
        fault += f". Matrices are read over Z4, and not over a finite field{HAMMING_ADVICE}"
    raise InputError(f"{place}: {brief(text)} {fault}")


def left_aside(lines: Iterable[Line]) -> list[str]:
    """The note that quotes the text which was not taken for data, or no note if there is none."""
    aside = [line for line in dict.fromkeys(lines) if line.text.strip()]
    aside.sort(key=lambda line: line.number)
    quotes = [f"line {number}, {quoted(text)}" for number, text in aside[:_QUOTED_LINES]]
    if rest := aside[_QUOTED_LINES:]:
        quotes.append(f"and {len(rest):,} more, up to line {rest[-1].number}")
    return [f"left aside: {'; '.join(quotes)}"] if quotes else []


@contextlib.contextmanager
def offering(plain_form: str) -> Iterator[None]:
    """Stands around a reader, and ends each of its refusals with the form that always works."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{error}\nThis form is always read: {plain_form}") from None
