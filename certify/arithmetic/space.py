"""The checker's own arithmetic in Z4^delta x Z2^gamma: sums, blocks, automorphisms and orbits.

Elements are packed in integers as `doobcore.partition` describes, and come in arrays. Matrices are
arrays of bytes. Their products wrap around mod 256, which is harmless mod 4.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import isqrt

import numpy as np

from doobcore.partition import Digits, Ints, Mask, Symmetry, element_text, split_power
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InvalidError

MAX_TABLE_BITS = 24
"""Checks that list every element take modules of up to 2^24 elements: delta = 12."""

_CHUNK_BITS = 12
"""A linear map is tabulated on so many bits at a time. Its tables then fit in the cache."""


class Space:
    def __init__(self, delta: int, gamma: int = 0) -> None:
        self.delta, self.gamma = delta, gamma
        self.bits = 2 * delta + gamma
        self.size = 1 << self.bits
        self.ones = sum(4**i for i in range(delta))
        """The lower bit of each Z4 digit. An element has order 4 if it has one of them."""
        self.places = np.array([*range(0, 2 * delta, 2), *range(2 * delta, self.bits)], np.int64)
        """The lowest bit of each digit."""
        self.masks = np.array([3] * delta + [1] * gamma, np.uint8)
        """The largest value of each digit."""

    def plus(self, a: Ints, b: Ints) -> Ints:
        """Return a + b. The low bits add as integers, and the other bits without a carry."""
        low_sum = (a & self.ones) + (b & self.ones)
        total: Ints = low_sum ^ ((a ^ b) & ~self.ones)
        return total

    def minus(self, a: Ints) -> Ints:
        """Return -a, in which the digits 1 and 3 are exchanged."""
        negative: Ints = a ^ ((a & self.ones) << 1)
        return negative

    def unpack(self, elements: Ints) -> Digits:
        digits: Digits = (elements[..., None] >> self.places).astype(np.uint8) & self.masks
        return digits

    def pack(self, digits: Digits) -> Ints:
        packed: Ints = ((digits & self.masks).astype(np.int64) << self.places).sum(axis=-1)
        return packed

    def text(self, element: int) -> str:
        return element_text(int(element), self.delta, self.gamma)

    def members(self, a: Ints, b: Ints) -> Ints:
        """Return a, b, -a-b and their negatives, along a new last axis.

        This is a sixtuple; or, with each member twice, an order-2 triple; or, for b = a, the
        triple {a, 2a, -a}. So one pair of elements stands for a block of any type.
        """
        three = np.stack([a, b, self.minus(self.plus(a, b))], axis=-1)
        return np.concatenate([three, self.minus(three)], axis=-1)

    def other_mate(self, x: Ints, y: Ints) -> Ints:
        """Return the element besides y that gives the same block together with x."""
        total = self.plus(x, y)
        return np.where(x & self.ones, self.minus(total), total)

    def lesser_mate(self, x: Ints, y: Ints) -> Ints:
        """Return the lesser mate of x in the block of x and y. No other block through x has it."""
        lesser: Ints = np.minimum(y, self.other_mate(x, y))
        return lesser

    def matrix(self, entry: Symmetry, polynomial: Sequence[int] | None) -> Digits:
        if not isinstance(entry, str):
            return np.array(entry, np.uint8)
        matrix = np.eye(len(self.places), dtype=np.uint8)
        matrix[: self.delta, : self.delta] = symmetry_matrix(entry, polynomial or ())
        return matrix

    def automorphism(
        self, entry: Symmetry, polynomial: Sequence[int] | None, index: int
    ) -> "LinearMap":
        """Check that symmetry number `index` is an automorphism, and return it as a map."""
        move = LinearMap.of_matrix(self, self.matrix(entry, polynomial))

        def refuse(element: int, fault: str) -> InvalidError:
            text = self.text(element)
            return InvalidError(
                f"symmetry[{index}] is no automorphism: it sends the element {text} {fault}",
                reason="not an automorphism",
                symmetry=index,
                element=text,
            )

        # A kernel other than 0 would hold an element of order 2. These are a basis of those.
        order2 = 1 << self.places
        order2[: self.delta] *= 2
        sources, images = order2.tolist(), move(order2).tolist()
        for source, image in zip(sources, images, strict=True):
            if image & self.ones:
                raise refuse(source, "of order 2 to one of order 4")
        killed = kernel_vector(sources, images)
        if killed is not None:
            raise refuse(killed, "to 0")
        return move

    def automorphisms(
        self, entries: Sequence[Symmetry], polynomial: Sequence[int] | None
    ) -> Digits:
        """Check that all these symmetries are automorphisms, and return their matrices."""
        stack = np.empty((len(entries), len(self.places), len(self.places)), np.uint8)
        for index, entry in enumerate(entries):
            stack[index] = self.unpack(self.automorphism(entry, polynomial, index).images).T
        return stack

    def generator(self, entry: Symmetry, polynomial: Sequence[int] | None, index: int) -> Ints:
        """Check that a symmetry is an automorphism, and return it as a permutation of elements."""
        return self.automorphism(entry, polynomial, index)(np.arange(self.size))


class LinearMap:
    """The additive map with given images of the basis, to be called on arrays of elements."""

    def __init__(self, space: Space, images: Ints) -> None:
        self.space, self.images = space, images
        bit_images = np.empty(space.bits, np.int64)
        bit_images[space.places] = images
        fours = images[: space.delta]
        bit_images[space.places[: space.delta] + 1] = space.plus(fours, fours)

        self._tables = []
        for start in range(0, space.bits, _CHUNK_BITS):
            sums = np.zeros(1, np.int64)  # Entry i is the sum of the images of the bits of i.
            for image in bit_images[start : start + _CHUNK_BITS]:
                sums = np.concatenate([sums, space.plus(sums, image)])
            self._tables.append(sums)

    @classmethod
    def of_matrix(cls, space: Space, matrix: Digits) -> "LinearMap":
        return cls(space, space.pack(matrix.T))

    def __call__(self, elements: Ints) -> Ints:
        first, *others = self._tables
        total: Ints = first[elements & (len(first) - 1)]
        for sums in others:
            elements = elements >> _CHUNK_BITS
            total = self.space.plus(total, sums[elements & (len(sums) - 1)])
        return total

    def power(self, exponent: int) -> "LinearMap":
        matrix = self.space.unpack(self.images).T
        return LinearMap.of_matrix(self.space, _matrix_power(matrix, exponent))


def kernel_vector(sources: list[int], images: list[int]) -> int | None:
    """Return a nonzero vector in the kernel of a linear map over GF(2), or None if it has none.

    The map takes each source to its image. A vector is an integer, read as a row of bits.
    """
    pivots: dict[int, tuple[int, int]] = {}  # By the leading bit of the image.
    for source, image in zip(sources, images, strict=True):
        while image.bit_length() in pivots:
            pivot_source, pivot_image = pivots[image.bit_length()]
            source ^= pivot_source
            image ^= pivot_image
        if image == 0:
            return source
        pivots[image.bit_length()] = source, image
    return None


def least_in_orbit(size: int, generators: Iterable[Ints], progress: Progress = no_progress) -> Ints:
    """Return the least element of each element's orbit under some permutations.

    Each element points to the least one of its class. Where a permutation joins two classes, the
    greater of their least elements is pointed to the lesser. This takes about log(size) rounds.
    """
    least = np.arange(size)
    for permutation in generators:
        while not np.array_equal(ahead := least[permutation], least):
            np.minimum.at(least, np.maximum(least, ahead), np.minimum(least, ahead))
            while not np.array_equal(jumped := least[least], least):
                progress(0, 0)
                least = jumped
    return least


def in_distinct_orbits(members: Ints, orbits: Ints) -> Mask:
    """Return, for each block, whether its different members have different labels in `orbits`.

    A group moves a block within itself just when two of its members share an orbit.
    """
    labels = orbits[members]
    distinct = np.ones(len(members), bool)
    for i, j in combinations(range(6), 2):
        distinct &= (labels[:, i] != labels[:, j]) | (members[:, i] == members[:, j])
    return distinct


def _matrix_power(matrix: Digits, exponent: int) -> Digits:
    power: Digits = np.linalg.matrix_power(matrix, exponent) % 4
    return power


def _companion(polynomial: Sequence[int]) -> Digits:
    """Return the matrix of multiplication by xi."""
    matrix = np.eye(len(polynomial) - 1, k=-1, dtype=np.uint8)
    matrix[:, -1] = [-c % 4 for c in polynomial[:-1]]
    return matrix


def symmetry_matrix(symmetry: str, polynomial: Sequence[int]) -> Digits:
    """Return the matrix of a named symmetry.

    xi^k is a power of the companion matrix. frobenius^k sends xi^i to xi^(i 2^k).
    """
    xi = _companion(polynomial)
    delta = len(xi)
    name, k = split_power(symmetry)
    if name == "xi":
        return _matrix_power(xi, k % (2**delta - 1))
    factor = 2 ** (k % delta)
    columns = [_matrix_power(xi, i * factor)[:, 0] for i in range(delta)]
    return np.stack(columns, axis=1)


def check_polynomial(polynomial: Sequence[int]) -> None:
    """Raise `InvalidError` unless the polynomial is basic primitive.

    That is, it is monic, x^n = 1 over Z4, and x has order n mod 2, for n = 2^delta - 1.
    """
    xi = _companion(polynomial)
    n = 2 ** len(xi) - 1
    identity = np.eye(len(xi), dtype=np.uint8)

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
    small = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    divisors = {*small, *(n // d for d in small)}
    for order in sorted(divisors - {n}):
        if np.array_equal(_matrix_power(xi, order) % 2, identity):
            raise refuse(f"modulo 2 it divides x^{order}-1")
