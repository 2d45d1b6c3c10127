"""The checker's own GF(2^delta), on arrays, and the orbit key of a ring element.

A field element is an integer whose bit i is the coefficient of x^i. Reducing a product, squaring,
taking a root and changing the basis are all linear over GF(2), so each is a few table look-ups.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from certify.arithmetic.space import kernel_vector
from doobcore.partition import Ints

Keys = NDArray[np.uint32]

TABLE_BITS = 11
"""A linear map has one table for every 11 bits: three for an element, and six for a product."""
TABLE_MASK = (1 << TABLE_BITS) - 1

_FEW = 256  # So few elements are inverted by a power, and more by sharing inversions.
_SCRAMBLE = 0x2545F491  # Any odd number. Elements with few terms are seldom normal.


def xor_tables(images: Ints) -> Ints:
    """Return the tables of the GF(2)-linear map with these images of the bits."""
    padded = np.pad(images, (0, -len(images) % TABLE_BITS)).reshape(-1, TABLE_BITS)
    tables = np.zeros((len(padded), 1), np.int64)
    for bit in range(TABLE_BITS):
        tables = np.hstack([tables, tables ^ padded[:, bit, None]])
    return tables


def lookup(tables: Ints, x: Ints) -> Ints:
    result: Ints = tables[0][x & TABLE_MASK]
    for i in range(1, len(tables)):
        result = result ^ tables[i][(x >> (TABLE_BITS * i)) & TABLE_MASK]
    return result


class Field:
    """The residue field of the ring of a basic primitive polynomial.

    A unit of the ring is t(1 + 2 alpha) for one Teichmueller element t and one alpha in the
    field. xi fixes alpha, -1 adds 1 to it and the Frobenius map squares it. A non-unit 2t gets
    the mark `self.doubles` in place of alpha.

    The string of alpha has its coordinates in a normal basis. Squaring alpha rotates it, and
    adding 1 complements it.
    """

    def __init__(self, polynomial: Sequence[int]) -> None:
        self.delta = delta = len(polynomial) - 1
        self.doubles = 1 << delta
        self.all_ones = self.doubles - 1
        modulus = sum((c % 2) << i for i, c in enumerate(polynomial))
        powers = [1]
        while len(powers) < 2 * delta:
            shifted = powers[-1] << 1
            powers.append(shifted ^ modulus if shifted >> delta else shifted)
        self.powers = np.array(powers)
        """The powers x^0, ..., x^(2 delta - 1)."""
        self._reduce = xor_tables(self.powers)

        bits = np.append(self.powers[:delta], self.doubles)
        square = xor_tables(np.append(self.powers[::2], self.doubles))
        self._frobenius = []
        """Entry j squares j times, and fixes the mark `doubles`."""
        for _ in range(delta):
            self._frobenius.append(xor_tables(bits))
            bits = lookup(square, bits)

        self.roots = self.frobenius(self.powers, -1)
        """The square roots of `powers`."""
        self._root = xor_tables(self.roots)
        self._normal = xor_tables(self._normal_images())

    def _normal_images(self) -> Ints:
        """Return the strings of the basis 1, x, ..., x^(delta - 1).

        Bit i of the string of y is Tr(theta y^(2^-i)), for a theta that makes this injective.
        """
        basis = self.powers[: self.delta]
        conjugates = np.stack([self.frobenius(basis, -i) for i in range(self.delta)])
        theta = 1
        while True:
            products = self.multiply(np.array(theta), conjugates)
            traces = np.zeros_like(products)
            for j in range(self.delta):
                traces ^= self.frobenius(products, j)
            images: Ints = (traces << np.arange(self.delta)[:, None]).sum(axis=0)
            if kernel_vector(basis.tolist(), images.tolist()) is None:
                return images
            theta = (5 * theta + _SCRAMBLE) % self.doubles  # This runs through every element.

    def multiply(self, a: Ints, b: Ints) -> Ints:
        wide = a * (b & 1)
        for i in range(1, self.delta):
            wide ^= a * (b & (1 << i))  # a shifted by i places, or 0.
        return lookup(self._reduce, wide)

    def power(self, a: Ints, exponent: int) -> Ints:
        result = np.ones_like(a)
        for bit in f"{exponent:b}":
            result = self.frobenius(result, 1)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def inverse(self, a: Ints) -> Ints:
        """Invert each entry of a vector. From 1/(xy), one product gives 1/x and another 1/y."""
        if len(a) <= _FEW:
            return self.power(a, self.doubles - 2)
        pairs = np.pad(a, (0, len(a) % 2), constant_values=1).reshape(-1, 2)
        shared = self.inverse(self.multiply(*pairs.T))
        return self.multiply(shared[:, None], pairs[:, ::-1]).ravel()[: len(a)]

    def frobenius(self, a: Ints, times: int) -> Ints:
        return lookup(self._frobenius[times % self.delta], a)

    def _carry(self, t: Ints) -> Ints:
        """Return the w for which t + 2w is a Teichmueller element, where t has the digits 0 and 1.

        A Teichmueller element is one whose square is its Frobenius image. Comparing the two
        gives w^2 = the sum of t_i t_j x^(i+j) over i < j.
        """
        wide = np.zeros_like(t)
        for j in range(1, self.delta):
            bit = 1 << j
            wide ^= (t & (bit - 1)) * (t & bit)
        return lookup(self._root, wide)

    def split(self, elements: Ints) -> tuple[Ints, Ints]:
        """Return (t, alpha) for nonzero ring elements, with t given by its residue."""
        low, high = np.zeros_like(elements), np.zeros_like(elements)
        for i in range(self.delta):  # Bit i of these is the lower and the upper bit of digit i.
            low |= (elements >> i) & (1 << i)
            high |= (elements >> (i + 1)) & (1 << i)
        is_unit = low != 0
        t = np.where(is_unit, low, high)
        t_alpha = high ^ self._carry(low)
        alpha = self.multiply(t_alpha, self.inverse(t.ravel()).reshape(t.shape))
        return t, np.where(is_unit, alpha, self.doubles)

    def join(self, t: Ints, alpha: Ints) -> Ints:
        """Return the ring elements that `split` takes to (t, alpha)."""
        is_unit = alpha != self.doubles
        low = np.where(is_unit, t, 0)
        high = np.where(is_unit, self._carry(t) ^ self.multiply(t, alpha), t)
        elements = np.zeros_like(t)
        for i in range(self.delta):
            elements |= (low & (1 << i)) << i
            elements |= (high & (1 << i)) << (i + 1)
        return elements

    def normal_bits(self, alpha: Ints) -> Ints:
        return np.where(alpha == self.doubles, self.doubles, lookup(self._normal, alpha))

    def rotate(self, strings: Ints, places: int) -> Ints:
        """Return the strings after squaring so many times. The mark `doubles` is not a string."""
        return ((strings << places) | (strings >> (self.delta - places))) & self.all_ones

    def key(self, alpha: Ints, step: int) -> Ints:
        """Return the key of each orbit under -1 and frobenius^step, which is its least string."""
        string = self.normal_bits(alpha)
        least = string
        for places in range(0, self.delta, step):
            rotated = self.rotate(string, places)
            least = np.minimum(least, rotated)
            least = np.minimum(least, rotated ^ self.all_ones)
        return np.where(alpha == self.doubles, self.doubles, least)
