"""Compute the isomorphisms between Galois rings, and the maps x -> u f^k(x) of one ring.

The latter, for a unit u and the Frobenius map f, form a group in which xi, f, -1 and all that
people write with them lie. A product is read as a composition: `xi^3*f` applies f first.
"""

from typing import NamedTuple

import numpy as np

from doobcore.arithmetic.field import BinaryField, square_and_multiply
from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import XI, GaloisRing
from doobcore.partition import Matrix
from doobcore.paste.symmetries import NAMES, parse_symmetry_text, unknown_symmetry
from doobcore.paste.terms import Factor, Term
from doobcore.runtime.errors import InputError, brief

FieldPolynomial = list[int]
"""The coefficients lie in a `BinaryField`. The constant comes first, and the last is not 0."""


def composed(*maps: LinearMap) -> LinearMap:
    """Return the map that applies the first of these, then the second, and so on."""
    images = np.array(maps[0].images)
    for following in maps[1:]:
        images = following(images)
    return LinearMap(maps[-1].module, images.tolist())


def multiplication(ring: GaloisRing, factor: int) -> LinearMap:
    """Return the map x -> factor * x."""
    return LinearMap(ring, [ring.multiply(factor, x) for x in ring.basis.tolist()])


def frobenius_power(ring: GaloisRing, power: int) -> LinearMap:
    """Return a power of the Frobenius map."""
    return LinearMap(ring, ring.symmetry_images(f"frobenius^{power}"))


def _inverse(field: BinaryField, x: int) -> int:
    return field.power(x, 2**field.delta - 2)


def _trimmed(polynomial: FieldPolynomial) -> FieldPolynomial:
    while polynomial and not polynomial[-1]:
        polynomial.pop()
    return polynomial


def _gcd(field: BinaryField, one: FieldPolynomial, other: FieldPolynomial) -> FieldPolynomial:
    """Return a greatest common divisor of two polynomials, by Euclid's algorithm."""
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
    """Return a root, in the target field, of the source's modulus h.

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
    """Return an isomorphism of two rings. Any other differs by a power of the Frobenius map."""
    if source.polynomial == target.polynomial:
        return multiplication(target, 1)
    image_of_xi = target.teichmuller(_root(source.field, target.field))
    return LinearMap(target, [target.power(image_of_xi, i) for i in range(source.delta)])


class Semilinear(NamedTuple):
    """The map x -> factor * f^k(x)."""

    factor: int
    k: int


IDENTITY = Semilinear(1, 0)


class SemilinearMaps:
    """The arithmetic of the maps x -> u f^k(x) of one Galois ring."""

    def __init__(self, ring: GaloisRing) -> None:
        self.ring = ring

    def _conjugate(self, element: int, k: int) -> int:
        for _ in range(k):
            element = self.ring.frobenius(element)
        return element

    def compose(self, outer: Semilinear, inner: Semilinear) -> Semilinear:
        """Return the map that applies `inner` and then `outer`."""
        factor = self.ring.multiply(outer.factor, self._conjugate(inner.factor, outer.k))
        return Semilinear(factor, (outer.k + inner.k) % self.ring.delta)

    def power(self, base: Semilinear, exponent: int) -> Semilinear:
        """Return a power of a map. The exponent may be negative if the factor is a unit."""
        if exponent < 0:
            delta = self.ring.delta
            exponent %= 2 * (2**delta - 1) * delta  # This power of any such map is the identity.
        return square_and_multiply(self.compose, IDENTITY, base, exponent)

    def matrix(self, move: Semilinear, gamma: int = 0) -> Matrix:
        """Return the matrix of a map. It acts on columns, and fixes `gamma` further coordinates."""
        delta = self.ring.delta
        step = self._conjugate(XI, move.k)
        images = [move.factor]
        while len(images) < delta:
            images.append(self.ring.multiply(images[-1], step))
        rows = [[(image >> 2 * i) & 3 for image in images] + [0] * gamma for i in range(delta)]
        for i in range(delta, delta + gamma):
            rows.append([int(i == j) for j in range(delta + gamma)])
        return tuple(map(tuple, rows))

    def from_matrix(self, matrix: Matrix) -> Semilinear | None:
        """Return the map with this matrix, if there is one. Its factor is the image of 1."""
        factor = sum(row[0] << 2 * i for i, row in enumerate(matrix))
        candidates = (Semilinear(factor, k) for k in range(self.ring.delta))
        return next((move for move in candidates if self.matrix(move) == matrix), None)

    def from_text(self, text: str) -> Semilinear:
        """Read a symmetry such as `xi^3*f` or `1+2xi`."""
        move = self._sum(parse_symmetry_text(text), text)
        if not self.ring.residue(move.factor):
            raise InputError(f"{brief(text)} is no unit, so multiplying by it is no automorphism")
        return move

    def _sum(self, terms: list[Term], text: str) -> Semilinear:
        products = []
        for sign, factors in terms:
            product = Semilinear(sign % 4, 0)
            for factor in factors:
                product = self.compose(product, self._factor(factor, text))
            products.append(product)
        if len({product.k for product in products}) > 1:
            raise unknown_symmetry(text, "f cannot be added; put a unit in brackets, as (1+2xi)*f")
        total = 0
        for product in products:
            total = self.ring.add(total, product.factor)
        return Semilinear(total, products[0].k)

    def _factor(self, factor: Factor, text: str) -> Semilinear:
        if isinstance(factor.base, list):
            base = self._sum(factor.base, text)
        elif isinstance(factor.base, int):
            if factor.base > 3:
                raise unknown_symmetry(text, f"{factor.base} is no number from 0 to 3")
            base = Semilinear(factor.base, 0)
        elif factor.base in NAMES:
            base = Semilinear(XI, 0) if NAMES[factor.base] == "xi" else Semilinear(1, 1)
        else:
            raise unknown_symmetry(text, f"{brief(factor.base)} has no meaning")
        if factor.exponent < 0 and not self.ring.residue(base.factor):
            raise unknown_symmetry(text, "only a unit has a negative power")
        return self.power(base, factor.exponent)
