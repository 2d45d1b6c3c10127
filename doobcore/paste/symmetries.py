"""Symmetries as people write them: `xi, f`, `±⟨ξ, f²⟩`, `-1`, `xi^3*frobenius` or `1+2xi`."""

import re

from doobcore.paste.messages import Line, refusal
from doobcore.paste.terms import Factor, Term, check_length, parse_sum
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import located

NAMES = {"xi": "xi", "frobenius": "frobenius", "f": "frobenius"}
"""Each name, and its spelling in files."""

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


def symmetries_by_line(text: str) -> list[str]:
    """Return the generators in a text, where a line end may stand for a comma."""
    check_length(text.strip(), "the list of symmetries")
    enclosed = _ENCLOSED.fullmatch(text.strip())
    blank_lines = text[: len(text) - len(text.lstrip())].count("\n")
    first = (
        1 + blank_lines + (text.strip().count("\n", 0, enclosed.start("inside")) if enclosed else 0)
    )
    numbered = enumerate((enclosed["inside"] if enclosed else text.strip()).split("\n"), first)
    lines = [Line(number, line) for number, line in numbered if line.strip(" \t,;")]
    are_dashed = len(lines) > 1 and all(re.match(rf"\s*{_DASH}\D", line) for _, line in lines)
    found = ["-1"] if enclosed and enclosed["signs"] else []
    for line in lines:
        if are_dashed or _BULLET.match(line.text):
            raise refusal(
                line, "starts with a bullet or a sign; write signs on one line, as in -xi, -f"
            )
        if len(lines) > 1 and re.search("[=>⟩]", line.text):
            raise refusal(line, "is part of a group of its own; give one")
        with located(f"line {line.number}"):
            symmetries = list_symmetries(line.text.strip().rstrip(",;\t"))
            for symmetry in symmetries:
                _check_names(symmetry)
        found += symmetries
    return found


def _check_names(text: str) -> None:
    for term in parse_symmetry_text(text):
        for base, _ in term.factors:
            if isinstance(base, str) and base not in NAMES:
                raise unknown_symmetry(text, f"{brief(base)} has no meaning")


def list_symmetries(text: str) -> list[str]:
    """Return the generators in a list. `none` has none, and a ± in front adds -1."""
    check_length(text, "the list of symmetries")
    if "\n" in text.strip():
        return symmetries_by_line(text)
    enclosed = _ENCLOSED.fullmatch(text)
    listed = [each.strip() for each in re.split("[,;]", enclosed["inside"] if enclosed else text)]
    listed = ["-1" if re.fullmatch(_PLUS_MINUS + "1", each) else each for each in listed]
    for product in filter(_SIDE_BY_SIDE.fullmatch, listed):
        first, second = product.split()
        raise InputError(
            f"{brief(product)} has two readings: write {first},{second} for two generators, or "
            f"{first}*{second} for their product"
        )
    signs = ["-1"] if enclosed and enclosed["signs"] else []
    return signs + ([] if [each.lower() for each in listed] == ["none"] else listed)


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
