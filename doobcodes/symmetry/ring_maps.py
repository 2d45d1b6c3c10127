"""Additive maps between Galois rings: multiplications, and isomorphisms across polynomials."""

import numpy as np

from doobcore.arithmetic.field import BinaryField
from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import GaloisRing

FieldPolynomial = list[int]
"""Coefficients in a `BinaryField`, from the constant term on. The last is not 0."""


def composed(*maps: LinearMap) -> LinearMap:
    """The first map, then the second, and so on."""
    images = np.array(maps[0].images)
    for following in maps[1:]:
        images = following(images)
    return LinearMap(maps[-1].module, images.tolist())


def multiplication(ring: GaloisRing, factor: int) -> LinearMap:
    return LinearMap(ring, [ring.multiply(factor, x) for x in ring.basis.tolist()])


def frobenius_power(ring: GaloisRing, power: int) -> LinearMap:
    return LinearMap(ring, ring.word_images(f"frobenius^{power}"))


def _inverse(field: BinaryField, x: int) -> int:
    return field.power(x, 2**field.delta - 2)


def _trimmed(polynomial: FieldPolynomial) -> FieldPolynomial:
    while polynomial and not polynomial[-1]:
        polynomial.pop()
    return polynomial


def _gcd(field: BinaryField, one: FieldPolynomial, other: FieldPolynomial) -> FieldPolynomial:
    """Euclid's algorithm."""
    one, other = one.copy(), other.copy()
    while other:
        leading_inverse = _inverse(field, other[-1])
        while len(one) >= len(other):
            factor = field.multiply(one[-1], leading_inverse)
            for place, coefficient in enumerate(other, len(one) - len(other)):
                one[place] ^= field.multiply(factor, coefficient)
            _trimmed(one)
        one, other = other, one
    return one


def _root(source: BinaryField, target: BinaryField) -> int:
    """A root, in the target field, of the source's modulus h.

    The roots r of h with Tr(b r) = 0 are its common roots with the polynomial Tr(b X). Any two
    roots differ in that trace for some b of a basis, so running through a basis leaves one.
    """
    delta = source.delta
    squares = source.conjugates(0b10)  # X, X^2, X^4, ... mod h, as bits.
    factor = [source.modulus >> place & 1 for place in range(delta + 1)]
    for basis_place in range(delta):
        trace = [0] * delta
        for square, conjugate in zip(squares, target.conjugates(1 << basis_place), strict=True):
            for place in range(delta):
                if square >> place & 1:
                    trace[place] ^= conjugate
        common = _gcd(target, factor, _trimmed(trace))
        if len(common) > 1:
            factor = common
    constant, leading = factor
    return target.multiply(constant, _inverse(target, leading))


def ring_isomorphism(source: GaloisRing, target: GaloisRing) -> LinearMap:
    """One of them. The others differ from it by a power of the Frobenius map."""
    if source.polynomial == target.polynomial:
        return multiplication(target, 1)
    image_of_xi = target.teichmuller(_root(source.field, target.field))
    return LinearMap(target, [target.power(image_of_xi, i) for i in range(source.delta)])
