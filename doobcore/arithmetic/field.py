"""GF(2^delta), one element at a time. Bit i of an integer is the coefficient of x^i."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from doobcore.arithmetic.gf2 import independent_positions
from doobcore.arithmetic.integers import prime_factors

T = TypeVar("T")

_STRIDE = 0x9E3779B9
"""The step of the search for a normal basis. It is odd, so every element is reached. It is large
because, under a sparse modulus, small elements have trace 0 and cannot serve."""


def square_and_multiply(multiply: Callable[[T, T], T], one: T, base: T, exponent: int) -> T:
    """Return base^exponent under this multiplication."""
    result = one
    for bit in bin(exponent)[2:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, base)
    return result


def combine(images: Sequence[int], vector: int) -> int:
    """Apply the GF(2)-linear map that sends bit i to images[i]."""
    result = 0
    for i, image in enumerate(images):
        if vector >> i & 1:
            result ^= image
    return result


class BinaryField:
    """GF(2)[x] modulo a polynomial. It is a field if the polynomial is irreducible."""

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        self.delta = modulus.bit_length() - 1

    def multiply(self, a: int, b: int) -> int:
        product = 0
        while b:
            if b & 1:
                product ^= a
            a, b = a << 1, b >> 1
            if a >> self.delta:
                a ^= self.modulus
        return product

    def power(self, a: int, exponent: int) -> int:
        return square_and_multiply(self.multiply, 1, a, exponent)

    def is_primitive(self) -> bool:
        """Return whether x has order 2^delta - 1, which makes the modulus irreducible too."""
        order = 2**self.delta - 1
        return self.power(2, order) == 1 and all(
            self.power(2, order // prime) != 1 for prime in prime_factors(order)
        )

    def conjugates(self, a: int) -> list[int]:
        """Return the delta conjugates a, a^2, a^4, ..."""
        terms = [a]
        for _ in range(self.delta - 1):
            terms.append(self.multiply(terms[-1], terms[-1]))
        return terms

    def _sum_of_conjugates(self, exponents: Iterable[int]) -> list[int]:
        """Return the images of the basis under the map a -> sum of a^(2^e), over these e."""
        chosen = sum(1 << exponent for exponent in exponents)
        return [combine(self.conjugates(1 << i), chosen) for i in range(self.delta)]

    @cached_property
    def _traces(self) -> list[int]:
        return self._sum_of_conjugates(range(self.delta))

    @cached_property
    def _half_traces(self) -> list[int]:
        return self._sum_of_conjugates(range(0, self.delta, 2))

    @cached_property
    def _roots(self) -> list[int]:
        return self._sum_of_conjugates([self.delta - 1])

    def trace(self, a: int) -> int:
        return combine(self._traces, a)

    def half_trace(self, a: int) -> int:
        """Return a + a^4 + a^16 + ..., which for odd delta solves T^2 + T = a + Tr(a)."""
        return combine(self._half_traces, a)

    def square_root(self, a: int) -> int:
        return combine(self._roots, a)

    @cached_property
    def normal_basis(self) -> list[int]:
        """A basis of conjugates, in which squaring rotates the bits and 1 is all ones."""
        element = 1
        while True:
            basis = self.conjugates(element)
            if len(independent_positions(basis, self.delta)) == self.delta:
                return basis
            element = (element + _STRIDE) % 2**self.delta
