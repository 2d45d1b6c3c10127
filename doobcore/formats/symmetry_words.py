"""Symmetries as people write them: `xi, f`, `⟨ξ, f²⟩`, `-1`, `xi^3*frobenius` or `1+2xi`."""

import re

from doobcore.formats.terms import Term, formula_tokens, parse_sum
from doobcore.runtime.errors import InputError, brief

NAMES = {"xi": "xi", "frobenius": "frobenius", "f": "frobenius"}
"""Each name, and the word that files use for it."""
_MAX_CHARACTERS = 10_000
_ENCLOSED = re.compile(r"(?:<|⟨|\\langle|Group\()(.*)(?:>|⟩|\\rangle|(?<=.)\));?", re.S)


def unknown_symmetry(text: str, why: str) -> InputError:
    return InputError(
        f"unknown symmetry {brief(text)}: {why}; the words are xi and frobenius (or ξ and f), "
        "with powers, products and units as in xi^3*f or 1+2xi"
    )


def list_symmetries(text: str) -> list[str]:
    """The generators in a list with commas. `none` has none."""
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"the list of symmetries has over {_MAX_CHARACTERS:,} characters")
    text = text.strip()
    enclosed = _ENCLOSED.fullmatch(text)
    words = [word.strip() for word in (enclosed[1] if enclosed else text).split(",")]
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
    if len(terms) > 1 or sign < 0 or others or not isinstance(factor.base, str):
        return text
    if factor.base not in NAMES:
        return text
    if re.fullmatch(r"(xi|frobenius)\^-?[0-9]+", compact):  # Even `xi^1` is kept as written.
        return compact
    return NAMES[factor.base] + (f"^{factor.exponent}" if factor.exponent != 1 else "")
