"""Symmetries as people write them: `xi, f`, `⟨ξ, f²⟩`, `-1`, `xi^3*frobenius` or `1+2xi`."""

import re

from doobcore.formats.terms import Term, check_length, formula_tokens, parse_sum
from doobcore.runtime.errors import InputError, brief

NAMES = {"xi": "xi", "frobenius": "frobenius", "f": "frobenius"}
"""Each name, and the word that files use for it."""
_ENCLOSED = re.compile(r"(?:[<⟨[{]|\\langle|Group\()(.*)(?:[]>⟩})]|\\rangle);?", re.S)
_SIDE_BY_SIDE = re.compile(r"(xi|ξ|f|frobenius)(\^[0-9]+)? +(xi|ξ|f|frobenius)(\^[0-9]+)?", re.I)


def unknown_symmetry(text: str, why: str) -> InputError:
    return InputError(
        f"unknown symmetry {brief(text)}: {why}; the words are xi and frobenius (or ξ and f), "
        "with powers, products and units as in xi^3*f or 1+2xi"
    )


def list_symmetries(text: str) -> list[str]:
    """The generators in a list with commas. `none` has none."""
    check_length(text, "the list of symmetries")
    text = text.strip()
    enclosed = _ENCLOSED.fullmatch(text)
    words = [word.strip() for word in (enclosed[1] if enclosed else text).split(",")]
    words = ["-1" if word in ("±1", "\\pm 1") else word for word in words]
    for word in filter(_SIDE_BY_SIDE.fullmatch, words):
        first, second = word.split()
        raise InputError(
            f"{brief(word)} has two readings: write {first},{second} for two generators, or "
            f"{first}*{second} for their product"
        )
    return [] if [word.lower() for word in words] == ["none"] else words


def parse_symmetry_text(text: str) -> list[Term]:
    try:
        tokens = formula_tokens(re.sub(r"[ξΞ𝜉]|\\xi", " xi ", text))
        return parse_sum(tokens)
    except InputError as error:
        raise unknown_symmetry(text, str(error)) from None


def plain_word(text: str) -> str:
    """`F**2` as files have it, `frobenius^2`. Any other text stays as it is."""
    compact = "".join(text.lower().split())
    try:
        terms = parse_symmetry_text(text)
    except InputError:
        return text
    sign, (factor, *others) = terms[0]
    is_lone_factor = len(terms) == 1 and sign > 0 and not others
    if not (is_lone_factor and isinstance(factor.base, str) and factor.base in NAMES):
        return text
    if re.fullmatch(r"(xi|frobenius)\^-?[0-9]+", compact):  # Even `xi^1` is kept as written.
        return compact
    return NAMES[factor.base] + (f"^{factor.exponent}" if factor.exponent != 1 else "")
