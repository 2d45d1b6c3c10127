"""The ring, and symmetries.

A polynomial h makes Z4^delta the ring Z4[x]/(h), whose basis is 1, xi, ..., xi^(delta-1).
A symmetry is a matrix, or an expression xi^k or frobenius^k, which fixes the Z2 digits.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isqrt
from typing import Any

from certify.standalone.core import require, require_size
from certify.standalone.module import Map, Module, solve_within, whole_module

Images = tuple[int, ...]  # A linear map, as the images of the basis.

MAX_SUBGROUP_ORDER = 4096


class Ring(Module):
    def __init__(self, h: list[int]) -> None:
        super().__init__(len(h) - 1)
        self.xi = self.basis[1]
        top_power = self.pack(-c for c in h[:-1])  # xi^delta, since h(xi) = 0.
        self.times_xi = self.linear([*self.basis[1:], top_power])

    def multiply(self, a: int, b: int) -> int:
        product = 0
        for digit in reversed(self.digits(a)):  # Horner's rule.
            product = self.times_xi(product)
            for _ in range(digit):
                product = self.add(product, b)
        return product

    def power(self, a: int, exponent: int) -> int:
        if exponent == 0:
            return 1
        root = self.power(a, exponent // 2)
        square = self.multiply(root, root)
        return self.multiply(square, a) if exponent % 2 else square


def check_polynomial(module: Module, h: list[int]) -> None:
    """Claim: h is basic primitive. So xi^n = 1 for n = 2^delta - 1, and xi has order n mod 2."""
    require(h[-1] == 1, "the polynomial is not monic")
    ring = Ring(h)
    n = 2**module.delta - 1
    require(ring.power(ring.xi, n) == 1, f"the polynomial does not divide x^{n} - 1")

    small = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    divisors = {*small, *(n // d for d in small)}
    for d in divisors - {n}:
        residue = ring.power(ring.xi, d) & ring.low_bits
        require(residue != 1, f"modulo 2, the polynomial divides x^{d} - 1")


def split_expression(expression: str) -> tuple[str, int]:
    """Split an expression: xi^3 gives ("xi", 3), and frobenius gives ("frobenius", 1)."""
    name, _, exponent = expression.partition("^")
    return name, int(exponent or 1)


def expression_images(h: list[int], expression: str) -> list[int]:
    """Return the images of the xi^i: xi^(i + k) under xi^k, and xi^(i 2^k) under frobenius^k."""
    ring = Ring(h)
    name, k = split_expression(expression)
    if name == "xi":
        factor = ring.power(ring.xi, k % (2**ring.delta - 1))
        return [ring.multiply(factor, e) for e in ring.basis]
    image_of_xi = ring.power(ring.xi, 2 ** (k % ring.delta))
    return [ring.power(image_of_xi, i) for i in range(ring.delta)]


def automorphism(module: Module, h: Any, entry: Any) -> Map:
    """Claim: this symmetry is an automorphism of the module. Returns it as a function."""
    if isinstance(entry, str):
        images = expression_images(h, entry) + module.basis[module.delta :]
    else:
        columns = zip(*entry["matrix"])
        images = [module.pack(column) for column in columns]

    # It is well defined if the basis vectors of order 2 do not go to elements of order 4.
    z2_images = images[module.delta :]
    require(not any(map(module.has_order4, z2_images)), "a symmetry is no homomorphism")

    move = module.linear(images)
    (kernel,) = solve_within(module, whole_module(module), move, 0)
    require(not kernel.steps, "a symmetry is not invertible")
    return move


def all_orbits(module: Module, moves: Sequence[Map]) -> Iterator[list[int]]:
    """Yield the orbits of the group that the moves generate, each with its least element first."""
    seen = bytearray(module.size)
    for start in range(module.size):
        if seen[start]:
            continue
        seen[start] = True
        orbit = [start]
        for x in orbit:  # The list grows until it is closed under the moves.
            for move in moves:
                image = move(x)
                if not seen[image]:
                    seen[image] = True
                    orbit.append(image)
        yield orbit


def image_of(module: Module, images: Images, x: int) -> int:
    total = 0
    for digit, image in zip(module.digits(x), images):
        for _ in range(digit):
            total = module.add(total, image)
    return total


def displacement(module: Module, h: Images, y: int) -> int:
    return module.add(image_of(module, h, y), module.neg(y))


def composed(module: Module, outer: Images, inner: Images) -> Images:
    return tuple(image_of(module, outer, x) for x in inner)


def map_power(module: Module, images: Images, exponent: int) -> Images:
    if exponent == 0:
        return tuple(module.basis)
    root = map_power(module, images, exponent // 2)
    square = composed(module, root, root)
    return composed(module, square, images) if exponent % 2 else square


def orbit_of_tuple(start: Images, moves: Sequence[Map]) -> list[Images]:
    """Return all images of a tuple of elements, under the group that the moves generate.

    For the basis this lists the group itself.
    """
    orbit, seen = [start], {start}
    for current in orbit:  # The list grows as images are found.
        for move in moves:
            image = tuple(map(move, current))
            if image not in seen:
                seen.add(image)
                orbit.append(image)
        require_size(len(orbit) <= MAX_SUBGROUP_ORDER, "the subgroup")
    return orbit
