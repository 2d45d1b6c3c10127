"""A stabiliser chain for a group of matrices mod 2, by the Schreier-Sims algorithm.

The order of a group is the length of a point's orbit times the order of its stabiliser, and
Schreier's lemma gives generators of that stabiliser. The chain has the orbit of each basis vector
mod 2 under the elements that fix all earlier ones, so no orbit has more than 2^rank points.

*Sifting* multiplies a matrix by elements of the group so that it fixes one basis vector after
another. It leaves a matrix that is 1 mod 2 exactly if the given one is in the group mod 2.

Matrices act on columns, and come in stacks. They keep their entries mod 4, so sifting also shows
the kernel of the reduction mod 2. Products of uint8 wrap mod 256, which is harmless mod 4.
"""

import math
from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from doobcore.arithmetic import z4
from doobcore.arithmetic.gf2 import packed, permutation
from doobcore.partition import Digits, Ints, Mask

Action = Callable[[Digits], Ints]
"""Gives the images of all points under a matrix."""

_PRODUCTS, _FACTORS = 3, 16
"""An orbit is extended by so many random products of so many missing elements. These generate most
stabilisers, whose Schreier generators are then made only once."""


def is_one_mod_2(matrices: Digits) -> Mask:
    """Return whether each matrix is the identity mod 2."""
    equal: Mask = (matrices & 1 == np.eye(matrices.shape[-1], dtype=np.uint8)).all(axis=(-2, -1))
    return equal


def _likely_generators(matrices: Digits) -> Digits:
    """Return a few elements that probably generate the same group, the first matrix among them."""
    if len(matrices) <= _PRODUCTS:
        return matrices
    factors = np.random.default_rng(0).choice(matrices, (_FACTORS, _PRODUCTS))
    return np.concatenate([matrices[:1], reduce(np.matmul, factors)])


class Orbit:
    """The orbit of a point below 2^rank, with a matrix that takes each of its points back there."""

    def __init__(self, rank: int, point: int, action: Action = permutation) -> None:
        self._action = action
        self._generators: list[tuple[Digits, Ints]] = []
        self._tree: list[tuple[Digits, Ints]] = []
        """Each run of new points has the matrix that takes them to older ones, and their places."""
        self.place = np.full(2**rank, -1)
        """For each point, its index in `back`, or -1 if it lies outside the orbit."""
        self.place[point] = 0
        self.back = np.eye(rank, dtype=np.uint8)[None]

    def add(self, generators: Digits) -> None:
        """Enlarge the group by these generators, and the orbit with it."""
        self._generators += [(generator, self._action(generator)) for generator in generators]
        size = 0
        while size < len(self.back):
            size = len(self.back)
            for generator, images in self._generators:
                self._add_preimages(generator, images)
            if size < len(self.back):  # A long step, or a cycle would take a pass for each point.
                self._add_preimages(self.back[-1], self._action(self.back[-1]))

    def _add_preimages(self, matrix: Digits, images: Ints) -> None:
        new = np.flatnonzero((self.place < 0) & (self.place[images] >= 0))
        if len(new):
            older = self.place[images[new]]
            self.place[new] = len(self.back) + np.arange(len(new))
            self.back = np.concatenate([self.back, self.back[older] @ matrix])
            self._tree.append((matrix, older))

    def schreier_generators(self) -> Digits:
        """Return generators of the stabiliser of the first point."""
        there = self.back[:1]  # The inverses of `back`.
        for matrix, older in self._tree:
            there = np.concatenate([there, z4.inverse(matrix) @ there[older]])
        points = np.argsort(self.place)[-len(there) :]
        return np.concatenate(
            [self.back[self.place[images[points]]] @ g @ there for g, images in self._generators]
        )


class StabiliserChain:
    """A group of matrices of this rank, known mod 2. It is trivial at first."""

    def __init__(self, rank: int) -> None:
        self._identity = np.eye(rank, dtype=np.uint8)
        self._orbits = [Orbit(rank, 1 << column) for column in range(rank)]
        self.sifted = 0
        """The number of matrices that have been sifted, which measures the work done."""

    def order_mod_2(self) -> int:
        """Return the order mod 2. After `add_strong_generator` it is only a lower bound."""
        return math.prod(len(orbit.back) for orbit in self._orbits)

    def sift(self, matrices: Digits) -> Digits:
        """Return what is left of each matrix when elements of the group have been divided out."""
        self.sifted += len(matrices)
        is_going = np.ones(len(matrices), bool)
        for column, orbit in enumerate(self._orbits):
            places = orbit.place[packed(matrices[:, :, column])]
            is_going &= places >= 0
            if len(orbit.back) > 1:
                matrices = orbit.back[places * is_going] @ matrices
        return matrices

    def extend(self, matrices: Digits, depth: int = 0) -> Iterator[Digits]:
        """Enlarge the group, exactly, by matrices that fix the first `depth` basis vectors mod 2.

        Yield stacks of elements that are 1 mod 2. Once all have been read, the chain is complete,
        and their conjugates generate the kernel of the reduction mod 2.
        """
        while True:
            rests = self.sift(matrices)
            is_known = is_one_mod_2(rests)
            yield rests[is_known]
            if is_known.all():
                return
            matrices, orbit = rests[~is_known], self._orbits[depth]
            orbit.add(_likely_generators(matrices))
            yield from self.extend(orbit.schreier_generators(), depth + 1)

    def add_strong_generator(self, rest: Digits) -> None:
        """Add what sifting has left of one element, without computing Schreier generators.

        This is the step of the random Schreier-Sims algorithm. The chain is probably complete once
        many random elements of the group in a row sift to the identity.
        """
        for column, orbit in enumerate(self._orbits):
            orbit.add(rest[None])
            if packed(rest[:, column]) != 1 << column:
                break

    def random_elements(self, count: int, random: np.random.Generator) -> Digits:
        """Return so many elements, drawn uniformly mod 2."""
        product = np.tile(self._identity, (count, 1, 1))
        for orbit in self._orbits:
            if len(orbit.back) > 1:
                product = orbit.back[random.integers(len(orbit.back), size=count)] @ product
        return product

    def elements(self) -> Digits:
        """Return one element for each element of the group mod 2, the identity first."""
        product = self._identity[None]
        for orbit in reversed(self._orbits):
            if len(orbit.back) > 1:
                product = (product[:, None] @ orbit.back).reshape(-1, *self._identity.shape)
        return product
