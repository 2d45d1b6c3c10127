"""Tell the text around the data from the data, say what was left aside, and word the refusals.

Each line is one of three things. Years, sizes and the like are taken out of it first.

- Data: it has no letter, or five entries in succession.
- A title: it has two different words, or no entry, or is too short for a row. It is left aside.
- Neither, like `2 3 x 0 1`. That may be a row with a typing error, so it is refused.
"""

import contextlib
import re
from collections.abc import Iterable, Iterator
from typing import NoReturn

from doobcore.paste.rings import HAMMING_ADVICE
from doobcore.paste.tokens import Line
from doobcore.paste.vocabulary import either
from doobcore.runtime.errors import InputError, brief

SHORTEST_ROW = 5
"""Next to K4 itself, the shortest code is in D(1,3), and has five columns."""

FIELD = re.compile(r"""[^\s,;&|"'()\[\]{}]+""")
"""One entry or label of a row."""

_QUOTED_LINES = 6
_QUOTED_CHARACTERS = 70
"""More of each would show more of what was left aside, and bury the answer under it."""

_DATE = r"^(?:19|20)[0-9]{2}-[01][0-9]-[0-3][0-9]$"
_NO_MORE_ENTRIES = r"(?![ ,;&|.]*[-(]?[0-9])"
_NOT_ENTRIES = re.compile(
    either(
        _DATE,
        # [21, 18, 3] Linear Code
        r"[\[(]+(?![0-3],)[0-9]+(?:, ?[0-9^ ]+){1,2}[])]+[ -]*(?=[A-Za-z]{2})",
        r"(?<=[a-z] )[\[(][0-9]{1,3}(?:[,;] ?[0-9]{1,3}){0,3}[])]" + _NO_MORE_ENTRIES,  # see [1, 2]
        r"\bD\([0-9,+ ]+\)",
        # 3 x 21, but not 1 3 x 2 1
        r"(?<![0-3] [0-3] )\b[0-9]{1,4} ?(?:x|×|by|rows x) ?[0-9]+\b(?<!x[0-3]{3})(?! [0-3]\b)",
        r"\b(?:19|20)[0-9]{2}\b" + _NO_MORE_ENTRIES,  # a year
        r"(?<=[a-z]{2} )[0-9]{1,9}(?= [a-z]{2})",  # after 1000 steps
        r"^[^\W\d_]{2,}(?: [0-9]{1,4}|[0-9]+)$",  # seed 1230
        r"""\b[mn]['"]* ?:?= ?[0-9]+\b""" + _NO_MORE_ENTRIES,  # m = 10200
        r"\w* ?= ?[0-9]{1,4}\b" + _NO_MORE_ENTRIES,  # d = 3, but not H = 23101
    )
)
"""Numbers that the words beside them show to be no entries."""
_ENTRY = re.compile(r"[-+]?[0-3]+(?:\.0*(?:[eE][-+]0+)?)?")
_SMALL_MATRIX = re.compile(r"\[ ?\[ ?-?[0-9]+ ?,[^]]*\] ?,? ?\[")
_WORD = re.compile(r"[^\W\d_]{2,}")
_CUT_OFF = either(r"^\W*\.\.\.\W*$", r"\[\+\+\+\]", "omitted [0-9]+ row")  # NumPy, PARI, R
_LEFT_OUT = re.compile(either(_CUT_OFF, r"\.\.\.", r"\\[cdlv]?dots", "↪"))
_SUMMARY = re.compile(r"[0-9] ?x ?[0-9]+[ -]+(?:dense |sparse )?matrix|matrix group", re.I)
_FIELD_ELEMENT = re.compile(r"\.|(?:[abwzαω]|\\?alpha|\\?omega|GF|gf|\\bar)[0-9^+]*")


def has_letters(text: str) -> bool:
    """The e of 1.0e+00 is none."""
    return bool(re.search(r"(?![eE](?<=[0-9.].))[^\W\d_]", text))


def holds_data(text: str) -> bool:
    """Whether there is no doubt: numbers with no word, or entries enough for a row."""
    if not has_letters(text) and not re.match(_DATE, text):
        return any(map(str.isdigit, text)) or ". ." in text
    rest = _NOT_ENTRIES.sub(" _ ", text)
    return _most_in_a_row(rest) >= SHORTEST_ROW or bool(_SMALL_MATRIX.search(text))


def _most_in_a_row(text: str) -> int:
    """The length of the longest stretch of entries. One may start right after a label."""
    most = in_a_row = 0
    for field in FIELD.findall(re.sub("(?<![0-9])[:=]", " _ ", text)):
        in_a_row = in_a_row + _length(field) if _ENTRY.fullmatch(field) else 0
        most = max(most, in_a_row)
    return most


def _length(entry: str) -> int:
    return 1 if "." in entry else len(entry.lstrip("+-"))


def count_words(text: str) -> int:
    return len(set(_WORD.findall(text)))


def count_symbols(text: str) -> tuple[int, int]:
    """How long a line would be as a row, and how many of those symbols are entries.

    Digits that are run together count one by one, also with a wrong letter among them.
    """
    entries = others = 0
    for field in FIELD.findall(_NOT_ENTRIES.sub(" ", text)):
        digits, letters = sum(map(str.isdigit, field)), sum(map(str.isalpha, field))
        if _ENTRY.fullmatch(field):
            entries += _length(field)
        elif digits > 2 * letters and not re.search("[4-9]|[0-9][./][0-9]", field):
            entries += digits + letters
        elif digits or letters:
            others += 1
    return entries + others, entries


def is_title(text: str) -> bool:
    if holds_data(text) or re.search(_CUT_OFF, text):
        return False
    symbols, entries = count_symbols(text)
    return count_words(text) >= 2 or entries == 0 or symbols < SHORTEST_ROW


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
