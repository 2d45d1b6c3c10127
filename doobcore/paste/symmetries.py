"""Symmetries as people write them: `xi, f`, `±⟨ξ, f²⟩`, `-1`, `xi^3*frobenius` or `1+2xi`."""

import re

from doobcore.paste.terms import Term, check_length, formula_tokens, parse_sum
from doobcore.paste.tokens import Line
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import located

NAMES = {"xi": "xi", "frobenius": "frobenius", "f": "frobenius"}
"""Each name, and its spelling in files."""
_PLUS_MINUS = r"(?:±|\+/?-|\\pm)\s*"
_ENCLOSED = re.compile(
    rf"\s*(?:(?!(?:xi|f|frobenius)\b)[^\W\d]\w*\s*:?=\s*)?(?P<signs>{_PLUS_MINUS})?"
    r"(?:[<⟨[{]|\\langle|Group\()(?P<inside>.*)(?:[]>⟩})]|\\rangle)[;.]?\s*",
    re.S,
)
_NAME = re.compile(r"(?<![a-z])(?:xi|f|frobenius|none)(?![a-z])|ξ|\A\s*[-±]1\s*\Z", re.I)
_DASH = "[-\u2212\u2013]"
_BULLET = re.compile(rf"\s*(?:{_DASH}|[+*•]) +(?!1\s*$)")
_SIDE_BY_SIDE = re.compile(r"(xi|ξ|f|frobenius)(\^[0-9]+)? +(xi|ξ|f|frobenius)(\^[0-9]+)?", re.I)


def unknown_symmetry(text: str, why: str) -> InputError:
    return InputError(
        f"unknown symmetry {brief(text)}: {why}; the names are xi and frobenius (or ξ and f), "
        "with powers, products and units as in xi^3*f or 1+2xi"
    )


def is_list_of_symmetries(text: str) -> bool:
    """Whether it names a symmetry, and has no square brackets but those around all names."""
    other_bracket = re.search(r"\[(?!(?=[^][]*?[^\W\d])[^][]*+\][;.\s]*\Z)", text)
    return bool(_NAME.search(text)) and not other_bracket


def is_bare_symmetry(text: str) -> bool:
    """As `xi^3*f` is, and a title such as `xi:` is not."""
    return bool(_NAME.search(text)) and not re.search(r"[^\W\d]|:", _NAME.sub("", text))


def _check_no_bullets(lines: list[Line]) -> None:
    """`- xi` may be an item of a list, and so may `-xi` if all lines start that way."""
    are_dashed = len(lines) > 1 and all(re.match(rf"\s*{_DASH}\D", text) for _, text in lines)
    for number, text in lines:
        if are_dashed or _BULLET.match(text):
            raise InputError(
                f"line {number}: {brief(text.strip())} starts with a bullet or with a sign; take "
                "bullets out, and write signs on one line with no blank, as in -xi, -f"
            )


def symmetries_by_line(text: str) -> list[Line]:
    """The generators in a file, where a comma, a line end or both stand between two."""
    check_length(text.strip(), "the list of symmetries")
    enclosed = _ENCLOSED.fullmatch(text)
    first = text.count("\n", 0, enclosed.start("inside")) + 1 if enclosed else 1
    numbered = enumerate((enclosed["inside"] if enclosed else text).split("\n"), first)
    lines = [Line(number, line) for number, line in numbered if line.strip()]
    _check_no_bullets(lines)
    found = [Line(first, "-1")] if enclosed and enclosed["signs"] else []
    for number, line in lines:
        with located(f"line {number}"):
            if len(lines) > 1 and re.search("[=>⟩]", line):
                raise InputError(f"{brief(line.strip())} is part of a group of its own; give one")
            for symmetry in list_symmetries(line.strip().removesuffix(",")):
                _check_names(parse_symmetry_text(symmetry), symmetry)
                found.append(Line(number, symmetry))
    return found


def _check_names(terms: list[Term], text: str) -> None:
    for base, _ in (factor for term in terms for factor in term.factors):
        if isinstance(base, str) and base not in NAMES:
            raise unknown_symmetry(text, f"{brief(base)} has no meaning")


def list_symmetries(text: str) -> list[str]:
    """The generators in a list with commas. `none` has none, and a ± in front adds -1."""
    check_length(text, "the list of symmetries")
    if "\n" in text.strip():
        return [symmetry for _, symmetry in symmetries_by_line(text)]
    enclosed = _ENCLOSED.fullmatch(text)
    listed = [each.strip() for each in (enclosed["inside"] if enclosed else text).split(",")]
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
    try:
        tokens, comments = formula_tokens(re.sub(r"[ξΞ𝜉]|\\xi", " xi ", text))
        for _, comment in comments:
            if re.search(r"\b(?:and|xi|f|frobenius)\b|-1", comment, re.I):
                raise InputError(f"the comment {brief(comment)} could change it")
        return parse_sum(tokens)
    except InputError as error:
        raise unknown_symmetry(text, str(error)) from None


def file_spelling(text: str) -> str:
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
