"""Basic primitive polynomials over Z4, as coefficient tuples with the constant term first."""

import re
from collections.abc import Sequence
from functools import cache

from doobcore.arithmetic.field import BinaryField
from doobcore.runtime.errors import InputError, brief, require_integer

Polynomial = tuple[int, ...]

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_TERM = re.compile(r"([+-]?)([0-9]{1,9})?(?:(?(2)\*?)([a-z])(?:\^([0-9]{1,4}))?)?")


def format_polynomial(polynomial: Sequence[int]) -> str:
    terms = []
    for degree, coefficient in reversed(list(enumerate(polynomial))):
        power = {0: "", 1: "x"}.get(degree, f"x^{degree}")
        if coefficient:
            terms.append(power if coefficient == 1 and degree else f"{coefficient}{power}")
    return "+".join(terms) or "0"


def binary_image(polynomial: Sequence[int]) -> int:
    return sum((coefficient & 1) << i for i, coefficient in enumerate(polynomial))


def hensel_lift(binary: int) -> Polynomial:
    """The lift h that divides x^(2^delta - 1) - 1, by Graeffe's rule h(x^2) = ±g(x) g(-x)."""
    delta = binary.bit_length() - 1
    degrees = [i for i in range(delta + 1) if binary >> i & 1]
    product = [0] * (2 * delta + 1)
    for i in degrees:
        for j in degrees:
            product[i + j] += (-1) ** (j + delta)
    return tuple(coefficient % 4 for coefficient in product[::2])


@cache
def default_polynomial(delta: int) -> Polynomial:
    """The lift of the primitive binary polynomial that is least as a binary number."""
    candidates = range(2**delta + 1, 2 ** (delta + 1), 2)
    return hensel_lift(next(g for g in candidates if BinaryField(g).is_primitive()))


def _parse_terms(text: str) -> list[int]:
    if gap := re.search(r"[0-9]\s+[0-9]", text):
        raise InputError(f"cannot read {brief(gap[0])} in the polynomial: a sign is missing")
    compact = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text)
    compact = re.sub(r"[\s{}$]", "", compact).replace("**", "^")
    coefficients: dict[int, int] = {}
    variables = set()
    for term in re.split(r"(?<=.)(?=[+-])", re.sub(r"^[a-z](\([a-z]\))?:?=", "", compact)):
        match = _TERM.fullmatch(term)
        if match is None or not (match[2] or match[3]):
            raise InputError(
                f"cannot read the term {brief(term)} of the polynomial; write it as "
                "x^3+2x^2+x+3, or as a list: low:3,1,2,1 or high:1,2,1,3"
            )
        sign, factor, variable, exponent = match.groups()
        degree = int(exponent or 1) if variable else 0
        coefficients[degree] = coefficients.get(degree, 0) + int(sign + (factor or "1"))
        variables.add(variable)
    if len(variables - {None}) > 1:
        raise InputError(f"the polynomial {brief(text)} has more than one variable")
    return [coefficients.get(degree, 0) for degree in range(max(coefficients) + 1)]


def parse_polynomial(text: str) -> list[int]:
    """Read a sum of terms, or a list. A list starts at the constant term unless `high:` leads."""
    text = re.sub("[\u2212\u2013]", "-", text).strip().lower()
    entries = r"-?[0-9]{1,9}(?:[\s,]+-?[0-9]{1,9})+"
    listed = re.fullmatch(rf"(?:(low|high)\s*:)?\s*[\[(]?\s*({entries})\s*[\])]?", text)
    if listed is None:
        return _parse_terms(text)
    coefficients = [int(entry) for entry in re.split(r"[\s,]+", listed[2])]
    if listed[1] is None and coefficients[-1] % 4 != 1 and coefficients[0] % 4 == 1:
        raise InputError(
            "a coefficient list starts at the constant term, and read so this one is not monic; "
            f"if it starts at the leading term, write high:{','.join(map(str, coefficients))}"
        )
    return coefficients[::-1] if listed[1] == "high" else coefficients


def choose_polynomial(delta: int, given: str | Sequence[int] | None) -> Polynomial:
    """The default polynomial, or the user's once it has proved basic primitive."""
    if given is None:
        return default_polynomial(delta)
    if not isinstance(given, str | list | tuple):
        raise InputError(f"a polynomial is a string or a list of integers, not {brief(given)}")
    listed = parse_polynomial(given) if isinstance(given, str) else given
    coefficients = [require_integer(c, "a coefficient", -(10**18), 10**18) % 4 for c in listed]
    while coefficients and coefficients[-1] == 0:
        coefficients.pop()
    name = format_polynomial(coefficients)
    if len(coefficients) != delta + 1:
        raise InputError(f"the polynomial {name} does not have degree delta = {delta}")
    if coefficients[-1] != 1:
        raise InputError(f"the polynomial {name} is not monic")
    binary = binary_image(coefficients)
    if not BinaryField(binary).is_primitive():
        raise InputError(
            f"the polynomial {name} is not primitive modulo 2; "
            f"the default is {format_polynomial(default_polynomial(delta))}"
        )
    if tuple(coefficients) != (lift := hensel_lift(binary)):
        raise InputError(
            f"the polynomial {name} is primitive modulo 2, but over Z4 it does not divide "
            f"x^{2**delta - 1}-1; use its Hensel lift {format_polynomial(lift)}"
        )
    return lift
