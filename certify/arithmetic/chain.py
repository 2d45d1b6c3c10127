"""Stabiliser chains of groups of automorphisms, by the method of Schreier and Sims.

A level of a chain holds a group, the orbit of one point, and for each point of that orbit a matrix
of the group that takes the first point there. These are its *paths*. Going out by a path, on by a
generator and back by a path fixes the first point. By Schreier's lemma such loops generate its
stabiliser, and every one of them is added to the level below. Nothing is sampled.

The points are the residues of the basis vectors mod 2. The matrices that fix them all are 1 + A,
where A maps into the doubles. They multiply as the A add, so the chain ends in a vector space.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from certify.arithmetic.group import power_of
from certify.arithmetic.space import Space
from doobcore.partition import Digits, Ints, Mask
from doobcore.runtime.batches import BATCH, Progress
from doobcore.runtime.errors import InputError

MAX_ORBIT = 2**18
MAX_PRODUCTS = 2**27
"""The limit on the work for one group, in products of matrices. So many take a few minutes."""
_TRIED_FIRST = 16  # So few matrices nearly always generate all others, which are then sifted once.
STEPS_PER_PRODUCT = 16  # So many elements are moved in the time of one product.
_PRODUCTS_PER_CALL = 16  # A call of NumPy takes as long as so many products.


class Matrices:
    """Arithmetic with the matrices of automorphisms, which refuses to go on for too long."""

    def __init__(self, space: Space, progress: Progress) -> None:
        self.space, self.progress = space, progress
        self.rank = len(space.places)
        self.one: Digits = np.eye(self.rank, dtype=np.uint8)
        self.exponent = space.size * math.lcm(*(2**i - 1 for i in range(1, self.rank + 1)))
        """A multiple of each automorphism's order: that mod 2 divides the lcm times a 2-power."""
        self._work = 0

    def spend(self, products: int) -> None:
        """Count work that takes as long as so many products."""
        self.progress(0, 0)
        self._work += products + _PRODUCTS_PER_CALL
        if self._work > MAX_PRODUCTS:
            raise InputError(
                f"the group is too large: it needs over {MAX_PRODUCTS:,} products of matrices"
            )

    def times(self, a: Digits, b: Digits) -> Digits:
        """Multiply matrices, or stacks of them. Floats are faster, and exact on such small sums."""
        exact = a.astype(np.float32) @ b.astype(np.float32)
        self.spend(math.prod(exact.shape[:-2]))
        product: Digits = exact.astype(np.int16).astype(np.uint8) & self.space.masks[:, None]
        return product

    def images(self, matrices: Digits, elements: Ints) -> Ints:
        """Return the image of each element under its matrix. Either may be a single one."""
        columns = self.space.unpack(elements)[..., None]
        return self.space.pack(self.times(matrices, columns)[..., 0])

    def prime_power_parts(self, matrix: Digits, prime: int) -> Iterator[Digits]:
        """Yield a generator of each nontrivial subgroup of <matrix> of order a power of `prime`."""
        exponent = self.exponent
        while exponent % prime == 0:
            exponent //= prime
        power = power_of(self.space, matrix, exponent)
        while not np.array_equal(power, self.one):
            yield power
            power = power_of(self.space, power, prime)


class _Kernel:
    """A group of matrices that are the identity mod 2, as a vector space over GF(2)."""

    def __init__(self, matrices: Matrices) -> None:
        self.matrices = matrices
        self.generators: list[Digits] = []
        self._basis: dict[int, int] = {}  # By the length of each vector.

    def order(self) -> int:
        return 1 << len(self._basis)

    def _remainders(self, stack: Digits) -> Iterator[int]:
        """Yield each A as a vector of bits, reduced by the basis."""
        self.matrices.spend(len(stack) * (1 + len(self._basis) // STEPS_PER_PRODUCT))
        for bits in np.packbits(stack.reshape(-1, self.matrices.rank**2) & 2, axis=1):
            vector = int.from_bytes(bits.tobytes())
            while pivot := self._basis.get(vector.bit_length()):
                vector ^= pivot
            yield vector

    def add(self, stack: Digits) -> None:
        for row, vector in enumerate(self._remainders(stack)):
            if vector:
                self.generators.append(stack[row].copy())
                self._basis[vector.bit_length()] = vector

    def holds(self, stack: Digits) -> Mask:
        return np.array([not vector for vector in self._remainders(stack)], bool)


class Level:
    """A group, with the orbit of the first so many digits of an element mod 2.

    The level below holds the stabiliser, with the orbit of basis vector number `depth`.
    """

    def __init__(self, matrices: Matrices, element: int, digits: int, depth: int = 0) -> None:
        self.matrices = matrices
        self.generators: list[Digits] = []
        self._inverses: list[Digits] = []
        self._element, self._depth = np.array(element), depth
        self._weights = 1 << np.arange(digits)
        self._column = matrices.space.unpack(self._element)
        self._places = np.zeros(2**digits, np.int32)  # For each point, 1 + its place in the orbit.
        self._places[self._point(self._column)] = 1
        self.length = 1
        """The number of points in the orbit."""
        shape = 2, min(2**digits, MAX_ORBIT), matrices.rank, matrices.rank
        self.paths, self.paths_back = np.empty(shape, np.uint8)
        self.paths[0] = self.paths_back[0] = matrices.one

    @cached_property
    def below(self) -> "Level | _Kernel":
        rank = self.matrices.rank
        if self._depth == rank:
            return _Kernel(self.matrices)
        basis_vector = 1 << int(self.matrices.space.places[self._depth])
        return Level(self.matrices, basis_vector, rank, self._depth + 1)

    def order(self) -> int:
        return self.length * self.below.order() if self.generators else 1

    def _point(self, digits: Digits) -> Ints:
        point: Ints = (digits[..., : len(self._weights)] & 1) @ self._weights
        return point

    def places(self, digits: Digits) -> Ints:
        """Return the place in the orbit of each element's point, or -1 if it is not there."""
        return self._places[self._point(digits)].astype(np.int64) - 1

    def _moved_element(self, stack: Digits) -> Digits:
        """Return the image of the element under each matrix, right mod 2."""
        moved: Digits = stack[:, :, self._column & 1 == 1].sum(axis=2, dtype=np.uint8)
        return moved

    def holds(self, stack: Digits) -> Mask:
        """Return which of the matrices lie in the group."""
        self.matrices.spend(len(stack) // STEPS_PER_PRODUCT)
        if not self.generators or not len(stack):
            is_one: Mask = (stack == self.matrices.one).all(axis=(1, 2))
            return is_one
        places = self.places(self._moved_element(stack))
        inside = places >= 0
        fixing = stack[inside]
        if self.length > 1:
            fixing = self.matrices.times(self.paths_back[places[inside]], fixing)
        inside[inside] = self.below.holds(fixing)
        return inside

    def add(self, stack: Digits) -> None:
        """Extend the group until it holds all these matrices."""
        for part in np.split(stack, [_TRIED_FIRST]):
            while len(part := part[~self.holds(part)]):
                self._extend(part[-1].copy())

    def _extend(self, generator: Digits) -> None:
        """Add a generator that lies outside the group, and follow every edge that is new."""
        done = [self.length] * len(self.generators) + [0]  # The points that each has moved.
        self.generators.append(generator)
        self._inverses.append(power_of(self.matrices.space, generator, self.matrices.exponent - 1))
        while (start := min(done)) < self.length:
            number = done.index(start)
            done[number] = min(self.length, start + BATCH)
            self._follow(number, slice(start, done[number]))

    def _follow(self, number: int, sources: slice) -> None:
        """Apply one generator to some points. Each edge gives a new point, or else a loop."""
        times = self.matrices.times
        moved = times(self.generators[number], self.paths[sources])
        points = self._point(self._moved_element(moved))
        is_new = self._places[points] == 0
        new = slice(self.length, self.length + int(is_new.sum()))
        if new.stop > MAX_ORBIT:
            raise InputError(f"the group is too large: it has an orbit of over {MAX_ORBIT:,} mod 2")
        self.paths[new] = moved[is_new]
        self.paths_back[new] = times(self.paths_back[sources][is_new], self._inverses[number])
        self._places[points[is_new]] = np.arange(new.start, new.stop) + 1
        self.length = new.stop
        if not is_new.all():
            targets = self._places[points[~is_new]] - 1
            self.below.add(times(self.paths_back[targets], moved[~is_new]))


def signed_order(space: Space, generators: Digits, progress: Progress) -> int:
    """Return the order of the group that -1 and these automorphisms generate."""
    matrices = Matrices(space, progress)
    group = Level(matrices, 1, matrices.rank, depth=1)
    group.add(np.array([np.diag(space.masks), *generators]))
    return group.order()
