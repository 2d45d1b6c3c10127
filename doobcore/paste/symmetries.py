"""Symmetries as people write them: `xi, f`, `±⟨ξ, f²⟩`, `-1`, `xi^3*frobenius` or `1+2xi`."""

import re

from doobcore.paste.messages import Line, refusal
from doobcore.paste.terms import Factor, Term, check_length, parse_sum
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import located

NAMES = {"xi": "xi", "frobenius": "frobenius", "f": "frobenius"}
"""Each name of a symmetry has this spelling in files."""

_PLUS_MINUS = r"(?:±|\+/?-|\\pm)\s*"
_ENCLOSED = re.compile(
    rf"\s*(?:(?!(?:xi|f|frobenius)\b)[^\W\d]\w*\s*:?=\s*)?(?P<signs>{_PLUS_MINUS})?"
    r"(?:[<⟨[{]|\\langle|Group\(\[?)(?P<inside>.*?)(?:\]\)|[]>⟩})]|\\rangle)[;.]*\s*",
    re.S,
)
_NAME = re.compile(r"(?<![a-z])(?:xi|f|frobenius|none)(?![a-z]|\s*:)|ξ|\A\s*[-±]1\s*\Z", re.I)
_ENTRIES = re.compile(r"\[\s*[\[(]|\\begin|\d[ \t,;&]+-?\d|ZmodnZObj|(?m:^\W*\d\d)")
_DASH = "[-\u2212\u2013]"
_BULLET = re.compile(rf"\s*(?:{_DASH}|[+*•]|\d+[.)]) +(?!1\s*$)")
_POWER_OF_NAME = r"(xi|ξ|f|frobenius)(?:\^(-?[0-9]{1,18}))?"
_SIDE_BY_SIDE = re.compile(rf"{_POWER_OF_NAME} +{_POWER_OF_NAME}", re.I)


def unknown_symmetry(text: str, why: str) -> InputError:
    return InputError(
        f"unknown symmetry {brief(text)}: {why}; the names are xi and frobenius (or ξ and f), "
        "with powers, products and units as in xi^3*f or 1+2xi"
    )


def is_list_of_symmetries(text: str) -> bool:
    """Return whether a text names a symmetry, and has no entries of a matrix."""
    without_exponents = re.sub(r"\^-?\d+|-1,", "", text)
    return bool(_NAME.search(text)) and not _ENTRIES.search(without_exponents)


def _in_one_line(text: str) -> list[str]:
    """Return the generators between the commas of a line, after checking their names."""
    listed = [each.strip() for each in re.split("[,;]", text.strip().rstrip(",;\t"))]
    if [each.lower() for each in listed] == ["none"]:
        return []
    listed = ["-1" if re.fullmatch(_PLUS_MINUS + "1", each) else each for each in listed]
    for symmetry in listed:
        if _SIDE_BY_SIDE.fullmatch(symmetry):
            first, second = symmetry.split()
            raise InputError(
                f"{brief(symmetry)} has two readings: write {first},{second} for two generators, "
                f"or {first}*{second} for their product"
            )
        for base, _ in (each for term in parse_symmetry_text(symmetry) for each in term.factors):
            if isinstance(base, str) and base not in NAMES:
                raise unknown_symmetry(symmetry, f"{brief(base)} has no meaning")
    return listed


def list_symmetries(text: str) -> list[str]:
    """Return the generators in a list, where a line end may stand for a comma. A ± adds -1."""
    check_length(text.strip(), "the list of symmetries")
    enclosed = _ENCLOSED.fullmatch(text.strip())
    found = ["-1"] if enclosed and enclosed["signs"] else []
    inside = enclosed["inside"] if enclosed else text
    if "\n" not in text:
        return found + _in_one_line(inside)
    numbered = enumerate(inside.split("\n"), 1 + text.count("\n", 0, text.find(inside)))
    lines = [Line(number, line) for number, line in numbered if line.strip(" \t,;")]
    are_dashed = len(lines) > 1 and all(re.match(rf"\s*{_DASH}\D", line) for _, line in lines)
    for line in lines:
        if are_dashed or _BULLET.match(line.text):
            raise refusal(line, "starts with a bullet or a sign; write signs as in -xi, -f")
        if len(lines) > 1 and re.search("[=>⟩]", line.text):
            raise refusal(line, "is part of a group of its own; give one")
        with located(f"line {line.number}"):
            found += _in_one_line(line.text)
    return found


def parse_symmetry_text(text: str) -> list[Term]:
    formula = re.sub(r"[ξΞ𝜉]|\\xi", " xi ", text)
    if power := re.fullmatch(_POWER_OF_NAME, formula):  # The usual case needs no parser loaded.
        return [Term(1, [Factor(power[1], int(power[2] or 1))])]
    try:
        return parse_sum(formula)
    except InputError as error:
        raise unknown_symmetry(text, str(error)) from None


def file_spelling(text: str) -> str:
    """Spell a power of a name as files do, `frobenius^2` for `F**2`. Other text stays as it is."""
    try:
        terms = parse_symmetry_text(text)
    except InputError:
        return text
    match terms:
        case [Term(1, [Factor(str(name), exponent)])] if name in NAMES:
            return NAMES[name] + (f"^{exponent}" if exponent != 1 else "")
    return text
