"""The module Z4^delta x Z2^gamma, and its blocks.

An element is stored as an integer. From the lowest bit up, it has two bits for each Z4 digit, and
then one for each Z2 digit. Read ^ as addition mod 2 in every bit, and & as multiplication.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

Map = Callable[[int], int]
Block = frozenset[int]

BLOCK_KINDS = ("sixtuples", "order2_triples", "triples")
TABLE_BITS = 12  # A linear map is tabulated on this many bits of its argument at a time.


class Module:
    def __init__(self, delta: int, gamma: int = 0) -> None:
        self.delta = delta
        self.gamma = gamma
        self.size: int = 4**delta * 2**gamma
        self.moduli = [4] * delta + [2] * gamma
        self.basis: list[int] = [4**i for i in range(delta)]
        self.low_bits = sum(self.basis)  # The lower bit of each Z4 digit.
        self.basis += [4**delta * 2**j for j in range(gamma)]

    def pack(self, digits: Iterable[int]) -> int:
        return sum(digit % q * e for digit, q, e in zip(digits, self.moduli, self.basis))

    def digits(self, x: int) -> list[int]:
        return [x // e % q for q, e in zip(self.moduli, self.basis)]

    def text(self, x: int) -> str:
        return "".join(str(digit) for digit in self.digits(x))

    def add(self, a: int, b: int) -> int:
        carries = (a & b & self.low_bits) << 1  # Only 1 + 1 in the lower bit of a digit carries.
        return a ^ b ^ carries

    def neg(self, a: int) -> int:
        twice = (a & self.low_bits) << 1
        return a ^ twice  # -a = a + 2a, and that sum has no carries.

    def has_order4(self, x: int) -> bool:
        return x & self.low_bits != 0

    def block(self, a: int, b: int) -> Block:
        """Return the set {a, b, a+b, -a, -b, -a-b}. For b = a, this is {a, 2a, -a}."""
        c = self.add(a, b)
        return frozenset((a, b, c, self.neg(a), self.neg(b), self.neg(c)))

    def other_mate(self, x: int, y: int) -> int:
        """Return the z, besides y, for which block(x, z) is the block(x, y)."""
        total = self.add(x, y)
        return self.neg(total) if self.has_order4(x) else total

    def kind(self, block: Block) -> str | None:
        """Return which of the three types of block such a set is, if any."""
        if 0 in block:
            return None
        of_order4 = sum(map(self.has_order4, block))
        if len(block) == 6 and of_order4 == 6:
            return "sixtuples"
        if len(block) == 3 and of_order4 == 0:
            return "order2_triples"
        if len(block) == 3 and of_order4 == 2:
            return "triples"
        return None

    def linear(self, images: Sequence[int]) -> Map:
        """Return the additive map that has these images of the basis."""
        bit_images = []
        for image, modulus in zip(images, self.moduli):
            bit_images.append(image)
            if modulus == 4:
                bit_images.append(self.add(image, image))

        tables = []
        for start in range(0, len(bit_images), TABLE_BITS):
            sums = [0]  # Entry i is the sum of the images of the bits of i.
            for image in bit_images[start : start + TABLE_BITS]:
                sums += [self.add(x, image) for x in sums]
            tables.append(sums)

        def apply(x: int) -> int:
            total = 0
            for sums in tables:
                x, bits = divmod(x, len(sums))
                total = self.add(total, sums[bits])
            return total

        return apply


class Coset(NamedTuple):
    """The solutions of linear equations in the module.

    Each is the base plus the sum of just one subset of the steps. More precisely, the sums of the
    first k steps form a subgroup with 2^k elements, for each k.
    """

    base: int
    steps: list[int]


def whole_module(module: Module) -> Coset:
    bits = 2 * module.delta + module.gamma
    return Coset(0, [2**bit for bit in reversed(range(bits))])


def lowest_bit(x: int) -> int:
    return x & -x


def solve_within(module: Module, coset: Coset, f: Map, target: int) -> list[Coset]:
    """Return the y in the coset with f(y) = target, for a linear f, as one coset or none.

    Gaussian elimination works as it does mod 2: if two elements have the same lowest set bit, then
    their sum has a higher one.
    """
    pivots: dict[int, tuple[int, int]] = {}  # A step y and f(y), by the lowest bit of f(y).

    def reduced(y: int, value: int) -> tuple[int, int]:
        """Add pivots to y, and their values to this value, for as long as that helps."""
        while lowest_bit(value) in pivots:
            pivot, pivot_value = pivots[lowest_bit(value)]
            y, value = module.add(y, pivot), module.add(value, pivot_value)
        return y, value

    kernel = []
    for step in coset.steps:
        y, value = reduced(step, f(step))
        if value == 0:
            kernel.append(y)
        else:
            pivots[lowest_bit(value)] = y, value

    base, error = reduced(coset.base, module.add(f(coset.base), module.neg(target)))
    return [Coset(base, kernel)] if error == 0 else []


def coset_elements(module: Module, coset: Coset) -> list[int]:
    elements = [coset.base]
    for step in coset.steps:
        elements += [module.add(y, step) for y in elements]
    return elements
