"""What the words around the data say: whether a line is a title, and which ring is meant."""

import re
from collections.abc import Collection, Iterable

from doobcore.formats.tokens import Line
from doobcore.runtime.errors import InputError, brief

SHORTEST_ROW = 5
"""Next to K4 itself, the shortest code is in D(1,3), and has five columns."""

FIELD = re.compile(r"""[^\s,;&|"'()\[\]{}]+""")
"""One entry or label of a row."""

_NUMBERS_IN_TITLES = re.compile(
    r"""[\[(]+[0-9]+(?:,[ ]?[0-9^ ]+){1,2}[])]+[ -]*(?=[A-Za-z]{2})  # [21, 18, 3] Linear Code
      | (?<=[a-z][ ])[\[(][0-9]{1,3}(?:[,;][ ]?[0-9]{1,3}){0,3}[])](?![ ,;|]*[0-9(])  # see [1, 2]
      | \bD\([0-9,+ ]+\) | [0-9]+[ ]?(?:x|×|by|rows[ ]x)[ ]?[0-9]+\b(?<!x[0-3]{3})
      | \b(?:19|20)[0-9]{2}\b(?![ ,;|]*[0-9])  # a year
      | (?:\b[mn]['"]*[ ]?:?=[ ]?[0-9]+|\w*[ ]?=[ ]?[0-9]{1,4})\b(?![ ,;&|.]*-?[0-9])  # m = 7""",
    re.X,
)
_ENTRY = re.compile(r"[-+]?[0-3]+(?:\.0*(?:[eE][-+]0+)?)?")
_SMALL_MATRIX = re.compile(r"\[ ?\[ ?-?[0-9]+ ?,[^]]*\] ?,? ?\[")
_WORD = re.compile(r"[^\W\d_]{2,}")
_LEFT_OUT = re.compile(r"\.\.\.|dots|\[\+\+\+\]|omitted [0-9]+ row|↪")
_CUT_OFF = re.compile(r"^\W*\.\.\.\W*$|\[\+\+\+\]|omitted [0-9]+ row")
_SUMMARY = re.compile(r"[0-9] ?x ?[0-9]+[ -]+(?:dense |sparse )?matrix|matrix group", re.I)
_FIELD_ELEMENT = re.compile(r"\.|(?:[abwzαω]|\\?alpha|\\?omega|GF|gf|\\bar)[0-9^+]*")

_SIZE = r"\s*([0-9]{1,9})(?:(?:\^|\*\*)([0-9]))?"
_CONSTRUCTORS = {
    "GF({})": r"\b(?:GF|FiniteField|GaloisField)\s*\(|\border=|(?<!over )\bZ\(|[(<] ?F_?(?=\d+,)"
    r"|Finite [Ff]ield (?:in \w+ )?of size",
    "Z{}": r"\b(?:Zmod|ZmodnZ|[Ii]ntegers|IntegerRing|IntegerModRing)\s*(?:\(|mod(?:ulo)?)"
    r"|\b(?:ZmodnZObj|Mod)\(\s*-?[0-9]+\s*,|\bmodulus ?=|\bZZ/|[(<] ?Z_?(?=\d+,)",
}
"""How the systems name a field or a ring, up to its size."""
_DECLARED = r"(?:\b(?:[Oo]ver|in|[Ff]ield:?|[Rr]ing:?)|\\in|^\W*) *\$?(?:\\mathbb)? ?\{?"
_MENTIONS = {
    "GF({})": rf"{_CONSTRUCTORS['GF({})']}|{_DECLARED}(?:GF\}} ?\(|G?[F𝔽]\}}?_?\{{?)",
    "Z{}": rf"{_CONSTRUCTORS['Z{}']}|{_DECLARED}[Zℤ]\}}?[_/]?\{{?"
    r"|(?:\b(?:entries|matrix|code)\b[\w ]*|^\W*|\\end\S+ \(?)\\?[pb]?mod(?:ulo)?\b ?\{?",
}
"""How people do."""
_ABOUT_Z4 = re.compile(
    r"[Zℤ]\}?[_/(]?\{?4|mod(?:ulo)?\b ?[({]?4\b|Integers\(4|GR\(|Galois ring|residue field|lift|Teichm"
)
_HAMMING_ADVICE = (
    "; for a Hamming code over GF(4), give each K4 coordinate a pair of columns of 0 and 2"
)


def has_letters(text: str) -> bool:
    """The e of 1.0e+00 is none."""
    return bool(re.search(r"(?![eE](?<=[0-9.].))[^\W\d_]", text))


def holds_data(text: str) -> bool:
    """Whether there is no doubt: numbers with no word, or entries enough for a row."""
    if not has_letters(text):
        return any(map(str.isdigit, text)) or ". ." in text
    rest = _NUMBERS_IN_TITLES.sub(" _ ", text)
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


def is_title(text: str) -> bool:
    """Whether a line could not be a row with a slip or two in it, or a row over another ring."""
    rest = _NUMBERS_IN_TITLES.sub(" ", text)
    digits, letters = sum(map(str.isdigit, rest)), sum(map(str.isalpha, rest))
    if digits >= max(1, 3 * letters) or _CUT_OFF.search(text):
        return False
    fields = FIELD.findall(rest)
    entries = [field for field in fields if _ENTRY.fullmatch(field)]
    length = len(fields) - len(entries) + sum(map(_length, entries))
    if length < SHORTEST_ROW:
        return True
    words = count_words(rest)
    if words < 2:
        return len(entries) <= words and not rest.startswith("[")
    return len(entries) <= words + 1 and _most_in_a_row(rest) < SHORTEST_ROW - 1


def refusal(place: str, text: str, fault: str) -> InputError:
    """The error for text that has no meaning at this place: with its cause, if that is known."""
    if _LEFT_OUT.search(text):
        return InputError(f"{place}: the output is cut off, with entries left out; print it whole")
    if _SUMMARY.search(text):
        return InputError(
            f"{place}: this is only a summary; print the entries, with print(H.str()) in Sage, "
            "and Print(H) or Print(GeneratorsOfGroup(G)) in GAP"
        )
    if text.startswith("#"):
        fault = "is a spreadsheet's error, not an entry"
    elif _FIELD_ELEMENT.fullmatch(text):
        fault += f". If it belongs to a finite field: matrices are read over Z4{_HAMMING_ADVICE}"
    return InputError(f"{place}: {brief(text)} {fault}")


def is_left_out(text: str) -> bool:
    return bool(_LEFT_OUT.search(text))


def is_summary(text: str) -> bool:
    return bool(_SUMMARY.search(text))


def _other_rings(text: str, spellings: dict[str, str]) -> list[tuple[str, int]]:
    """The name and the size of each field or ring in the text, but for Z4."""
    rings = []
    for form, spelling in spellings.items():
        for base, exponent in re.findall(f"(?:{spelling}){_SIZE}", text):
            size = int(base) ** int(exponent or 1)
            if size > 1 and form.format(size) != "Z4":
                rings.append((form.format(size), size))
    return sorted(rings, key=lambda ring: -ring[1])


def other_ring(text: str) -> str:
    """The name of a field or a ring other than Z4 that the text builds, or an empty string."""
    return next((name for name, _ in _other_rings(text, _CONSTRUCTORS)), "")


def check_constructors(lines: Iterable[Line], advise: bool = True) -> None:
    """Refuse a program or a printout that builds another ring."""
    for number, text in lines:
        if name := other_ring(text):
            advice = _HAMMING_ADVICE if advise and name == "GF(4)" else ""
            raise InputError(f"line {number}: this is over {name}, not over Z4{advice}")


def check_mentions(remarks: Collection[Line], entries: Collection[int]) -> None:
    """Refuse a matrix with these entries if a comment or a title puts it in another ring.

    Talk of other rings is harmless where Z4 is named too, where the entries do not fit them, and
    where all entries are even, which is how a code over GF(4) is written over Z4.
    """
    if any(_ABOUT_Z4.search(text) for _, text in remarks) or set(entries) <= {0, 2}:
        return
    for number, text in remarks:
        for name, size in _other_rings(text, _MENTIONS):
            if size > max(entries):
                advice = _HAMMING_ADVICE if name == "GF(4)" else ""
                raise InputError(
                    f"line {number}: this says {name}, not over Z4; if the entries are residues "
                    f"mod 4 all the same, add a comment `over Z4`{advice}"
                )
