"""Refuse entries that the text around them puts in another ring or field than Z4."""

import re
from collections.abc import Collection, Iterable

from doobcore.paste.messages import HAMMING_ADVICE
from doobcore.paste.tokens import Line
from doobcore.paste.vocabulary import either
from doobcore.runtime.errors import InputError

_LONGEST_REMARK = 2000
"""Only so much of a line is searched for the name of a ring, which keeps the search quick."""

# Each pattern is followed by the size of the field or ring.
_SIZE = r"\s*([0-9]{1,9})(?:(?:\^|\*\*)([0-9]))?"
_BUILT_FIELD = either(
    r"\b(?:GF|FiniteField|GaloisField)\s*\(",
    r"(?<!over )\bZ\(",  # GAP
    r"\border=",  # galois
    r"Finite [Ff]ield (?:in \w+ )?of size",  # Sage
    r"[(<] ?F_?(?=[0-9]+,)",  # Matrix(F4, ...)
)
_BUILT_RING = either(
    r"\b(?:Zmod|ZmodnZ|[Ii]ntegers|IntegerRing|IntegerModRing)\s*(?:\(|mod(?:ulo)?)",
    r"\bResidueClassRing\(|\bresidue_ring\(ZZ,|\bZZ\.quo(?:tient)?\(",
    r"\b(?:ZmodnZObj|Mod)\(\s*-?[0-9]+\s*,",
    r"\bmodulus ?=|\bZZ/",
    r"[(<] ?Z_?(?=[0-9]+,)",
)
_OVER = (
    either(r"\b(?:[Oo]ver|in|[Ff]ield:?|[Rr]ing:?)", r"\\in", r"^\W*") + r" *\$?(?:\\mathbb)? ?\{?"
)
_ENTRIES = either(r"\b(?:entries|matrix|code)\b[\w ]*", r"^\W*", r"\{\W*")
_SAID_FIELD = either(_BUILT_FIELD, _OVER + r"GF\} ?\(", _OVER + r"G?F\}?_?\{?")
_SAID_RING = either(_BUILT_RING, _OVER + r"Z\}?[_/]?\{?", _ENTRIES + r"\\?[pb]?mod(?:ulo)?\b ?\{?")

_ABOUT_Z4 = re.compile(
    either(
        r"[Z\u2124]\}?[_/(]?\{?4|mod(?:ulo)?\b ?[({]?4\b|Integers\(4",
        r"GR\(|Galois ring|residue field|lift|Teichm",
    )
)


def _others(text: str, field: str, ring: str) -> list[tuple[int, str]]:
    """The size and the name of each field or ring in the text but Z4, the largest first."""
    found = []
    for form, spelling in (("GF({})", field), ("Z{}", ring)):
        for base, exponent in re.findall(spelling + _SIZE, text):
            size = int(base) ** int(exponent or 1)
            if size > 1 and form.format(size) != "Z4":
                found.append((size, form.format(size)))
    return sorted(found, reverse=True)


def other_ring(text: str) -> str:
    """The name of a field or a ring other than Z4 that a program builds, or an empty string."""
    return next((name for _, name in _others(text, _BUILT_FIELD, _BUILT_RING)), "")


def check_constructors(lines: Iterable[Line], advise: bool = True) -> None:
    """Refuse a program or a printout that builds another ring."""
    for number, text in lines:
        if name := other_ring(text):
            advice = HAMMING_ADVICE if advise and name == "GF(4)" else ""
            raise InputError(f"line {number}: this is over {name}, not over Z4{advice}")


def check_mentions(remarks: Collection[Line], entries: Collection[int]) -> None:
    """Refuse a matrix with these entries if a comment or a title puts it in another ring.

    Talk of other rings is harmless where Z4 is named too, where the entries do not fit them, and
    where all entries are even, which is how a code over GF(4) is written over Z4.
    """
    if any(_ABOUT_Z4.search(text) for _, text in remarks) or set(entries) <= {0, 2}:
        return
    for number, text in remarks:
        for size, name in _others(text[:_LONGEST_REMARK], _SAID_FIELD, _SAID_RING):
            if size > max(entries):
                advice = HAMMING_ADVICE if name == "GF(4)" else ""
                raise InputError(
                    f"line {number}: this says {name}, and matrices are read over Z4{advice}. "
                    "If the entries are residues mod 4 after all, add the comment `# over Z4`"
                )
