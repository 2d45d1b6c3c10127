"""Basic primitive polynomials over Z4, as coefficient tuples with the constant term first."""

from collections.abc import Sequence
from functools import cache

from doobcore.arithmetic.field import BinaryField
from doobcore.runtime.errors import InputError

Polynomial = tuple[int, ...]


def format_polynomial(polynomial: Sequence[int]) -> str:
    terms = []
    for degree, coefficient in reversed(list(enumerate(polynomial))):
        power = {0: "", 1: "x"}.get(degree, f"x^{degree}")
        if coefficient:
            terms.append(power if coefficient == 1 and degree else f"{coefficient}{power}")
    return "+".join(terms) or "0"


def binary_image(polynomial: Sequence[int]) -> int:
    """Return the polynomial mod 2, with the coefficient of x^i in bit i."""
    return sum((coefficient & 1) << i for i, coefficient in enumerate(polynomial))


def hensel_lift(binary: int) -> Polynomial:
    """Return the lift h that divides x^(2^delta - 1) - 1, by Graeffe's h(x^2) = ±g(x) g(-x)."""
    delta = binary.bit_length() - 1
    degrees = [i for i in range(delta + 1) if binary >> i & 1]
    product = [0] * (2 * delta + 1)
    for i in degrees:
        for j in degrees:
            product[i + j] += (-1) ** (j + delta)
    return tuple(coefficient % 4 for coefficient in product[::2])


@cache
def default_polynomial(delta: int) -> Polynomial:
    """Return the lift of the primitive binary polynomial that is least as a binary number."""
    candidates = range(2**delta + 1, 2 ** (delta + 1), 2)
    return hensel_lift(next(g for g in candidates if BinaryField(g).is_primitive()))


def require_basic_primitive(delta: int, given: Sequence[int]) -> Polynomial:
    """Return the polynomial with these coefficients, or refuse it if it is not basic primitive."""
    coefficients = list(given)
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
