"""Tell the text around the data from the data.

A *name* is two or more letters in succession. Each line is one of three things.
Years, sizes and the like are taken out of it first.

- Data: it has no letter, or five entries in succession.
- A title: it has two different names, or no entry, or is too short for a row. It is left aside.
- Neither, like `2 3 x 0 1`. That may be a row with a typing error, so it is refused.
"""

import re

from doobcore.paste.vocabulary import CUT_OFF, either

SHORTEST_ROW = 5
"""Next to K4 itself, the shortest code is in D(1,3), and has five columns."""

FIELD = re.compile(r"""[^\s,;&|"'()\[\]{}]+""")
"""One entry or label of a row."""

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
"""Numbers that the text beside them shows to be no entries."""
_ENTRY = re.compile(r"[-+]?[0-3]+(?:\.0*(?:[eE][-+]0+)?)?")
_SMALL_MATRIX = re.compile(r"\[ ?\[ ?-?[0-9]+ ?,[^]]*\] ?,? ?\[")
_NAME = re.compile(r"[^\W\d_]{2,}")


def has_letters(text: str) -> bool:
    """The e of 1.0e+00 is none."""
    return bool(re.search(r"(?![eE](?<=[0-9.].))[^\W\d_]", text))


def holds_data(text: str) -> bool:
    """Whether there is no doubt: numbers with no letter, or entries enough for a row."""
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


def count_names(text: str) -> int:
    return len(set(_NAME.findall(text)))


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
    if holds_data(text) or re.search(CUT_OFF, text):
        return False
    symbols, entries = count_symbols(text)
    return count_names(text) >= 2 or entries == 0 or symbols < SHORTEST_ROW
