"""Refuse a text that names another ring or field than Z4, even in a comment."""

import re
from collections.abc import Collection, Iterator

from doobcore.paste.messages import Line
from doobcore.runtime.errors import InputError

_SIZE = r"(\d{1,9})(?:(?:\^|\*\*)(\d))?"
_FIELD = re.compile(
    r"(?:GF ?[(_]?|(?i:gf|(?:finite|galois) ?field) ?\(|Finite Field (?:in \w+ )?of size "
    rf"|order=|\bZ\(|(?<![A-Za-z])F_?(?=[2-9](?!\d)|16)){_SIZE}",
    re.A,
)
_RING = re.compile(
    r"(?:(?<![A-Za-z])ZZ?[_/]?|(?i:\b[pb]?mod(?:ulo|ulus)?) ?=? ?|residue_ring\(ZZ, ?"
    rf"|(?:Zmod(?:nZ)?|Integer(?:s|Ring|ModRing))\(|(?:ZmodnZObj|Mod)\( ?-?\d+, ?){_SIZE}",
    re.A,
)
_Z4 = re.compile(r"Z[_/]?4\b|GR\(")
_PRODUCT_OF_CYCLIC_GROUPS = re.compile(r"Z_?\d+(?:\^\d+)?(?: ?[x×:⋊] ?Z_?\d+(?:\^\d+)?)+")
_LATEX = re.compile(r"\\math\w+ ?|[\\{}$]")
_HAMMING_ADVICE = "; for a Hamming code, give each K4 coordinate a pair of columns of 0 and 2"


def _others(text: str) -> Iterator[tuple[str, int]]:
    """Yield the name and the size of each field, and of each ring but Z4, that the text names."""
    text = _PRODUCT_OF_CYCLIC_GROUPS.sub("", _LATEX.sub("", text))
    for base, exponent in _FIELD.findall(text):
        yield f"GF({int(base) ** int(exponent or 1)})", int(base) ** int(exponent or 1)
    for base, exponent in _RING.findall(text):
        if int(base) > 1 and base != "4" and (base, exponent) != ("2", "2"):
            yield f"Z{base}", int(base)


def _refusal(line: Line, name: str) -> InputError:
    advice = _HAMMING_ADVICE if name == "GF(4)" else ""
    return InputError(f"line {line.number}: this is over {name}, not over Z4{advice}")


def check_code(line: Line) -> None:
    """Refuse a statement that names another ring."""
    if others := list(_others(line.text)):
        raise _refusal(line, max(others, key=lambda other: other[1])[0])


def check_remarks(remarks: Collection[Line], entries: Collection[int]) -> None:
    """Refuse matrices with these entries if a comment or a title names another ring.

    Z2 and the binary fields belong to the subject. They may be named beside Z4, and where all
    entries are even, which is how a code over GF(4) is written. Z2 may also be named where an
    entry is over 1, since it is then a summand of the module.
    """
    named = [(line, *other) for line in remarks for other in _others(line.text)]
    if not named:
        return
    names_z4 = any(_Z4.search(_LATEX.sub("", text)) for _, text in remarks)
    is_over_z4 = names_z4 or set(entries) <= {0, 2}
    for line, name, size in named:
        is_binary = name == "Z2" or (name.startswith("GF") and size.bit_count() == 1)
        is_summand = name == "Z2" and max(entries, default=0) > 1
        if not (is_summand or (is_binary and is_over_z4)):
            raise _refusal(line, name)
