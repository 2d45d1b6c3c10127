"""The checker's own GF(2^delta), on arrays, and the orbit key of a ring element."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from doobcore.partition import Ints

Keys = NDArray[np.uint32]


def xor_tables(images: Ints) -> Ints:
    """The GF(2)-linear map with these images of the bits, as one table for every 11 bits."""
    chosen = np.arange(2048)[:, None] >> np.arange(11) & 1
    padded = np.concatenate([images, np.zeros(-len(images) % 11, np.int64)]).reshape(-1, 1, 11)
    tables: Ints = np.bitwise_xor.reduce(chosen * padded, axis=2)
    return tables


def lookup(tables: Ints, x: Ints) -> Ints:
    result: Ints = tables[0][x & 2047]
    for i in range(1, len(tables)):
        result = result ^ tables[i][x >> 11 * i & 2047]
    return result


def _rank(vectors: list[int]) -> int:
    rank = 0
    while pivot := max(vectors):
        top = 1 << pivot.bit_length() - 1
        vectors, rank = [v ^ pivot if v & top else v for v in vectors], rank + 1
    return rank


class Field:
    """The residue field of the ring of a basic primitive polynomial.

    A unit of the ring is t(1 + 2 alpha) for one Teichmueller element t and one alpha in the
    field. xi keeps alpha, -1 adds 1 to it and the Frobenius map squares it. A non-unit 2t gets
    the mark `self.doubles` in place of alpha.
    """

    def __init__(self, polynomial: Sequence[int]) -> None:
        self.delta = delta = len(polynomial) - 1
        self.doubles = 1 << delta
        modulus = sum(c % 2 << i for i, c in enumerate(polynomial))
        powers = [1]
        while len(powers) < 2 * delta:
            shifted = powers[-1] << 1
            powers.append(shifted ^ modulus if shifted >> delta else shifted)
        self.powers = np.array(powers)
        self._reduce = xor_tables(self.powers)
        self._square = xor_tables(np.append(self.powers[::2], self.doubles))
        self.roots = self.frobenius(self.powers, delta - 1)
        """The square roots of x^0, ..., x^(2 delta - 1)."""
        self._root = xor_tables(self.roots)
        self._normal = xor_tables(self._normal_images())

    def _normal_images(self) -> Ints:
        """Bit i of the word of y is Tr(theta y^(2^-i)), for a theta that makes this one to one.

        Squaring y then rotates the word, and adding 1 complements it.
        """
        conjugates = np.stack(
            [self.frobenius(self.powers[: self.delta], -i) for i in range(self.delta)]
        )
        theta = 1
        while True:
            term = trace = self.multiply(np.array(theta), conjugates)
            for _ in range(self.delta - 1):
                term = self.frobenius(term, 1)
                trace = trace ^ term
            images: Ints = (trace << np.arange(self.delta)[:, None]).sum(axis=0)
            if _rank(images.tolist()) == self.delta:
                return images
            theta = (5 * theta + 0x2545F491) % self.doubles  # Runs through every element.

    def multiply(self, a: Ints, b: Ints) -> Ints:
        wide = a * (b & 1)
        for i in range(1, self.delta):
            wide ^= a * (b & 1 << i)
        return lookup(self._reduce, wide)

    def power(self, a: Ints, exponent: int) -> Ints:
        result = np.ones_like(a)
        for bit in f"{exponent:b}":
            result = self.frobenius(result, 1)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def inverse(self, a: Ints) -> Ints:
        """Inverses of a vector, from the inverses of the products of its pairs."""
        if len(a) <= 256:
            return self.power(a, self.doubles - 2)
        pairs = np.append(a, np.ones(len(a) % 2, np.int64)).reshape(-1, 2)
        shared = self.inverse(self.multiply(*pairs.T))
        return self.multiply(shared[:, None], pairs[:, ::-1]).ravel()[: len(a)]

    def frobenius(self, a: Ints, times: int) -> Ints:
        for _ in range(times % self.delta):
            a = lookup(self._square, a)
        return a

    def _carry(self, t: Ints) -> Ints:
        """The w for which the Teichmueller element over t is t + 2w, t read with digits 0, 1.

        A Teichmueller element is one whose square is its Frobenius image. Comparing the two
        gives w^2 = the sum of t_i t_j x^(i+j) over i < j.
        """
        wide = np.zeros_like(t)
        for j in range(1, self.delta):
            wide ^= (t & (1 << j) - 1) * (t & 1 << j)
        return lookup(self._root, wide)

    def split(self, elements: Ints) -> tuple[Ints, Ints]:
        """(t, alpha) for nonzero ring elements, with t given by its residue."""
        low, high = np.zeros_like(elements), np.zeros_like(elements)
        for i in range(self.delta):
            low |= elements >> i & 1 << i
            high |= elements >> i + 1 & 1 << i
        t = np.where(low == 0, high, low)
        alpha = self.multiply(high ^ self._carry(low), self.inverse(t.ravel()).reshape(t.shape))
        return t, np.where(low == 0, self.doubles, alpha)

    def join(self, t: Ints, alpha: Ints) -> Ints:
        """The inverse of `split`."""
        unit = alpha != self.doubles
        low, high = t * unit, np.where(unit, self._carry(t) ^ self.multiply(t, alpha), t)
        elements = np.zeros_like(t)
        for i in range(self.delta):
            elements |= (low & 1 << i) << i | (high & 1 << i) << i + 1
        return elements

    def word(self, alpha: Ints) -> Ints:
        return np.where(alpha == self.doubles, self.doubles, lookup(self._normal, alpha))

    def rotate(self, words: Ints, places: int) -> Ints:
        return (words << places | words >> self.delta - places) & self.doubles - 1

    def key(self, alpha: Ints, step: int) -> Ints:
        """The least word in the orbit under -1 and frobenius^step. It names the orbit."""
        word = least = self.word(alpha)
        for places in range(0, self.delta, step):
            turned = self.rotate(word, places)
            least = np.minimum(least, np.minimum(turned, turned ^ self.doubles - 1))
        return np.where(alpha == self.doubles, self.doubles, least)
