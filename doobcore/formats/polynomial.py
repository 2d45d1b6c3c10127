"""Polynomials as people and systems write them: as a sum of terms, or as a list of coefficients."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from doobcore.arithmetic.polynomial import (
    Polynomial,
    default_polynomial,
    format_polynomial,
    require_basic_primitive,
)
from doobcore.formats.objects import plain
from doobcore.formats.remarks import other_ring
from doobcore.formats.terms import Term, formula_tokens, parse_sum
from doobcore.formats.tokens import Token, outline, split
from doobcore.runtime.errors import InputError, brief, require_integer, require_list

_MAX_CHARACTERS = 10_000
_MAX_DEGREE = 9999
_EXAMPLES = "write it as x^3+2x^2+x+3, or as a list: low:3,1,2,1 or high:1,2,1,3"

_DECLARATION = re.compile(
    r"[\w.]+ ?<\w+> ?:?=.*|\w+ ?:?= ?(?:Indeterminate|polygen|[Ss]ymbols?|PolynomialRing|"
    r"Integers|Zmod)\b[^+]*"
)
"""A statement that only names a ring or a variable, such as `P<x> := PolynomialRing(Z4)`."""
_LABEL = re.compile(r"\\?\w+(?: ?\( ?\\?\w+ ?\))?")
_ENDING = re.compile(
    r"[.,]|= ?0|\* ?1|\(?\\?[pb]?mod ?\{?4\}?\)?|\\in ?(?:\\mathbb ?)?\{?Z\}?_4 ?\[\w\]"
)
_LIST = re.compile(
    r"(?:(?P<order>low|high) ?:|(?:\w+\.)*(?P<maker>\w+) ?!?(?= ?[\[(]))? ?"
    r"(?:\((?:[A-Z][\w()]*, ?)?(?=\[))?[\[({]? ?(?P<entries>-?[0-9]{1,9}\.?0*(?:[ ,]+-?[0-9]{1,9}\.?0*)+)"
    r" ?[])}]?(?:(?:, ?[a-z])?\))?",
    re.I,
)
_LIST_ORDERS = {
    "low": "Polrev Polynomial polynomial R P",
    "high": "Pol Poly poly1d poly2sym",
    "": "array vector",
}
"""The functions that make a polynomial of a list, by the coefficient that they take first."""
_WRAPPERS = ("Poly", "Mod", "lift")
_SETTING = re.compile(
    r"\w{1,3}|modulus ?= ?4|(?:domain ?= ?)?'?(?:ZZ|GF\((?:2|4|2\^2)\))'?|domain=.*(?:Z\}|F\}_4)"
)


def _with_raised_powers(text: str) -> str:
    """sympy and NumPy print the exponents on a line of their own, above the terms."""
    lines = text.strip("\n").split("\n")
    if len(lines) != 2 or not re.fullmatch(r" [ 0-9]+", lines[0]):
        return text
    pieces = []
    for above, below in zip_longest(*lines, fillvalue=" "):
        if above != " " and below != " ":
            raise InputError(
                "the exponents do not stand beside the variable; paste both lines whole"
            )
        pieces.append(below if above == " " else "⁰¹²³⁴⁵⁶⁷⁸⁹"[int(above)])
    return "".join(pieces)


def _formula(text: str) -> list[Token]:
    """The tokens of the polynomial itself, without prompt, declarations, name and ending."""
    statements = []
    for line in split(formula_tokens(_with_raised_powers(text)), "\n"):
        line = [token for token in line if token.kind not in ("prompt", "output")]
        statements += [
            part for part in split(line, ";") if not _DECLARATION.fullmatch(outline(part))
        ]
    tokens, *others = [part for part in statements if part] or [[]]
    for other in others:
        if not {tokens[-1].text, other[0].text} & {"+", "-", ",", "=", ":="}:
            raise InputError(f"cannot read {brief(outline(other))} after the polynomial")
        tokens += other
    label, *_ = split(tokens, "=", ":=")
    if len(label) < len(tokens) and _LABEL.fullmatch(outline(label)):
        tokens = tokens[len(label) + 1 :]
    for start in reversed(range(1, len(tokens))):
        if (
            _ENDING.fullmatch(outline(tokens[start:]))
            and tokens[start - 1].kind != "word"
            or outline(tokens[start:]) in ".,"
        ):
            tokens = tokens[:start]
    return tokens


def _unwrapped(tokens: list[Token]) -> Sequence[Token]:
    """The first argument of `Poly(x^3 + 1, x, modulus=4)`."""
    if tokens and tokens[0].text == "{":
        tokens = [*tokens[0].inside, *tokens[1:]]
    if len(tokens) != 2 or tokens[0].text not in _WRAPPERS or tokens[1].kind != "bracket":
        return tokens
    formula, *settings = split(tokens[1].inside, ",")
    for setting in map(outline, settings):
        if not _SETTING.fullmatch(setting) or (setting.isdigit() and setting != "4"):
            raise InputError(f"the polynomial is given with {brief(setting)}, not over Z4")
    return _unwrapped(formula)


def _monomial(term: Term, variables: set[str]) -> tuple[int, int]:
    """The degree and the coefficient."""
    degree, coefficient, has_variable = 0, term.sign, False
    for base, exponent in term.factors:
        if not 0 <= exponent <= _MAX_DEGREE:
            raise InputError(f"cannot read the exponent {exponent}")
        if isinstance(base, int):
            coefficient *= pow(base, exponent, 4)
        elif isinstance(base, str) and not has_variable:
            degree, has_variable = exponent, True
            variables.add(base)
        elif isinstance(base, list) and len(constant := _coefficients(base, variables)) == 1:
            coefficient *= pow(constant[0], exponent, 4)
        else:
            raise InputError("cannot read a product of polynomials: multiply it out")
    return degree, coefficient


def _coefficients(terms: list[Term], variables: set[str]) -> list[int]:
    if len(terms) == 1 and terms[0].sign == 1 and len(terms[0].factors) == 1:
        base, exponent = terms[0].factors[0]
        if isinstance(base, list) and exponent == 1:
            return _coefficients(base, variables)
    monomials = [_monomial(term, variables) for term in terms]
    coefficients = [0] * (max(monomials)[0] + 1)
    for degree, coefficient in monomials:
        coefficients[degree] += coefficient
    return coefficients


def _parse(text: str) -> tuple[list[int], str]:
    """The coefficients as written, and their order: `low` or `high` first, or "" if unsaid."""
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"the polynomial has over {_MAX_CHARACTERS:,} characters")
    tokens = _formula(text)
    written = outline(tokens)
    if re.fullmatch("(?:(?:low|high):)?[0-3]{3,}", written):
        commas = re.sub("(?<=[0-9])(?=[0-9])", ",", written)
        raise InputError(f"the coefficients of the polynomial need commas: {commas}")
    if listed := _LIST.fullmatch(written):
        orders = {name: order for order, names in _LIST_ORDERS.items() for name in names.split()}
        if listed["maker"] in (None, *orders):
            entries = [int(float(entry)) for entry in re.split("[ ,]+", listed["entries"])]
            return entries, (listed["order"] or orders.get(listed["maker"], "")).lower()
    formula = _unwrapped(tokens)
    if ring := other_ring(outline(formula)) or other_ring(text.replace(written, "")):
        raise InputError(f"the polynomial is over {ring}, not over Z4; give its Hensel lift")
    variables: set[str] = set()
    try:
        coefficients = _coefficients(parse_sum(formula), variables)
    except InputError as error:
        raise InputError(f"in the polynomial: {error}; {_EXAMPLES}") from None
    if len(variables) > 1:
        raise InputError(f"the polynomial {brief(text)} has more than one variable")
    return coefficients, "low"


def _from_object(given: Any) -> tuple[list[Any], str]:
    """As `_parse`, for a list, or a polynomial of Sage or NumPy."""
    if hasattr(given, "coef"):
        highest_first = hasattr(given, "coeffs")  # poly1d
        whole = [int(c) if c == int(c) else c for c in given.coef.tolist()]
        return whole, "high" if highest_first else "low"
    coefficients = plain(given)
    if not isinstance(coefficients, list | tuple) and not hasattr(coefficients, "shape"):
        raise InputError(f"a polynomial is a string or a list of integers, not {brief(given)}")
    order = "low" if hasattr(given, "leading_coefficient") else ""
    return require_list(coefficients, "the polynomial"), order


def _check_unsaid_order(coefficients: list[int]) -> list[str]:
    """A bare list starts at the constant term. Speak up if it may be meant the other way."""
    if not coefficients or coefficients[0] != 1 or coefficients == coefficients[::-1]:
        return []
    other_way = f"if it starts at the leading term, write high:{','.join(map(str, coefficients))}"
    if coefficients[-1] not in (0, 1):
        raise InputError(
            "a coefficient list starts at the constant term, and read so this one is not monic; "
            + other_way
        )
    return [
        f"read the list from the constant term, as {format_polynomial(coefficients)}; {other_way}"
    ]


def read_polynomial(delta: int, given: Any) -> tuple[Polynomial, list[str]]:
    """The default polynomial, or the user's once it has proved basic primitive; and notes."""
    if given is None:
        return default_polynomial(delta), []
    is_text = isinstance(given, str) or type(given).__module__.startswith(("sympy", "galois"))
    listed, order = _parse(str(given)) if is_text else _from_object(given)
    coefficients = [require_integer(c, "a coefficient", -(10**18), 10**18) % 4 for c in listed]
    notes = [] if order else _check_unsaid_order(coefficients)
    if is_text and re.search(r"GF\((4|2\^2)\)", str(given)):
        notes.append("read the coefficients as residues mod 4, and not as elements of GF(4)")
    if order == "high":
        coefficients.reverse()
    return require_basic_primitive(delta, coefficients), notes
