"""The checker's own arithmetic in Z4^delta x Z2^gamma: sums, matrices, orbits."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from doobcore.partition import Digits, Ints, Mask, Symmetry, element_text, split_word
from doobcore.runtime.errors import InvalidError

MAX_TABLE_BITS = 24
"""Checks that list every element take modules of up to 2^24 elements: delta = 12."""


class Space:
    def __init__(self, delta: int, gamma: int = 0) -> None:
        self.delta, self.gamma = delta, gamma
        self.bits = 2 * delta + gamma
        self.size = 1 << self.bits
        self.ones = sum(1 << 2 * i for i in range(delta))
        self.places = np.array([*range(0, 2 * delta, 2), *range(2 * delta, self.bits)], np.int64)
        self.masks = np.array([3] * delta + [1] * gamma, np.uint8)

    def plus(self, a: Ints, b: Ints) -> Ints:
        """Add the low bits as integers, then the other bits without carry."""
        total: Ints = ((a & self.ones) + (b & self.ones)) ^ ((a ^ b) & ~self.ones)
        return total

    def minus(self, a: Ints) -> Ints:
        return self.plus(a, self.plus(a, a))

    def unpack(self, elements: Ints) -> Digits:
        digits: Digits = (elements[..., None] >> self.places).astype(np.uint8) & self.masks
        return digits

    def pack(self, digits: Digits) -> Ints:
        packed: Ints = ((digits & self.masks).astype(np.int64) << self.places).sum(axis=-1)
        return packed

    def text(self, element: int) -> str:
        return element_text(int(element), self.delta, self.gamma)

    def members(self, a: Ints, b: Ints) -> Ints:
        """a, b, -a-b and their negatives, along a new last axis.

        This is a sixtuple; or, with each member twice, an order-2 triple; or, for b = a, the
        triple {a, 2a, -a}. So one pair of elements stands for a block of any type.
        """
        three = np.stack([a, b, self.minus(self.plus(a, b))], axis=-1)
        return np.concatenate([three, self.minus(three)], axis=-1)

    def name(self, a: Ints, b: Ints) -> Ints:
        """A number that only this block has.

        The block has two triples of members with sum 0, one the negative of the other. The two
        least of such a triple determine the block; the same two up to sign would not.
        """
        three, names = (a, b, self.minus(self.plus(a, b))), []
        for x, y, z in (three, map(self.minus, three)):
            low, high = np.minimum(x, y), np.maximum(x, y)
            names.append(np.minimum(low, z) << self.bits | np.maximum(low, np.minimum(high, z)))
        name: Ints = np.minimum(*names)
        return name

    def table(self, matrix: Digits) -> Ints:
        """The image of every element."""
        images = np.zeros(1, np.int64)
        for j, column in enumerate(self.pack(matrix.T)):
            parts = [images]
            for _ in range(self.masks[j]):
                parts.append(self.plus(parts[-1], column))
            images = np.concatenate(parts)
        return images

    def generator(self, entry: Symmetry, polynomial: Sequence[int] | None, index: int) -> Ints:
        """A symmetry as a permutation of the elements, once it has proved an automorphism."""
        if isinstance(entry, str):
            matrix = np.eye(len(self.places), dtype=np.uint8)
            matrix[: self.delta, : self.delta] = word_matrix(entry, polynomial or ())
        else:
            matrix = np.array(entry, np.uint8)
        images = self.table(matrix)
        odd = np.flatnonzero((matrix[: self.delta, self.delta :] & 1).any(axis=0))
        killed = np.flatnonzero(images == 0)[1:]
        for culprits, fault in (
            (1 << 2 * self.delta + odd, "of order 2 to one of order 4"),
            (killed, "to 0"),
        ):
            if len(culprits):
                element = self.text(culprits[0])
                raise InvalidError(
                    f"symmetry[{index}] is no automorphism: it sends the element {element} {fault}",
                    reason="not an automorphism",
                    symmetry=index,
                    element=element,
                )
        return images


def least_in_orbit(size: int, generators: Sequence[Ints]) -> Ints:
    """The least element of each element's orbit, by jumps that double in length."""
    least, settled = np.arange(size), False
    while not settled:
        settled = True
        for jump in generators:
            while ((ahead := least[jump]) < least).any():
                least, jump, settled = np.minimum(least, ahead), jump[jump], False
    return least


def in_distinct_orbits(members: Ints, orbits: Ints) -> Mask:
    """For each block: do its different members have different labels in `orbits`?

    A group moves a block within itself just when two of its members share an orbit.
    """
    labels, distinct = orbits[members], np.ones(len(members), bool)
    for i, j in combinations(range(6), 2):
        distinct &= (labels[:, i] != labels[:, j]) | (members[:, i] == members[:, j])
    return distinct


def _matrix_power(matrix: Digits, exponent: int) -> Digits:
    """Products wrap around mod 256, which is harmless mod 4."""
    power: Digits = np.linalg.matrix_power(matrix, exponent) & 3
    return power


def _companion(polynomial: Sequence[int]) -> Digits:
    matrix = np.eye(len(polynomial) - 1, k=-1, dtype=np.uint8)
    matrix[:, -1] = [-c % 4 for c in polynomial[:-1]]
    return matrix


def word_matrix(word: str, polynomial: Sequence[int]) -> Digits:
    """xi is the companion matrix. frobenius^k sends xi^i to xi^(i 2^k)."""
    xi, (name, k) = _companion(polynomial), split_word(word)
    delta = len(xi)
    if name == "xi":
        return _matrix_power(xi, k % (2**delta - 1))
    return np.stack([_matrix_power(xi, i << k % delta)[:, 0] for i in range(delta)], axis=1)


def check_polynomial(polynomial: Sequence[int]) -> None:
    """Basic primitive: monic, x^n = 1 over Z4, and x of order n mod 2, for n = 2^delta - 1."""
    xi = _companion(polynomial)
    n, identity = 2 ** len(xi) - 1, np.eye(len(xi), dtype=np.uint8)

    def refuse(fault: str) -> InvalidError:
        return InvalidError(
            f"the polynomial {list(polynomial)} is not basic primitive: {fault}",
            reason="not basic primitive",
            polynomial=list(polynomial),
        )

    if polynomial[-1] != 1:
        raise refuse("it is not monic")
    if not np.array_equal(_matrix_power(xi, n), identity):
        raise refuse(f"it does not divide x^{n}-1 over Z4")
    for small in (d for d in range(1, int(n**0.5) + 2) if n % d == 0):
        for order in {small, n // small} - {n}:
            if np.array_equal(_matrix_power(xi, order) & 1, identity):
                raise refuse(f"modulo 2 it divides x^{order}-1")
