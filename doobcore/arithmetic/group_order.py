"""The exact order of a group of automorphisms of a module, by the Schreier-Sims algorithm.

The order is the length of a point's orbit times the order of its stabiliser, and Schreier's lemma
gives generators of that stabiliser. The points are first the doubles of the basis, and then the
basis. So no orbit is longer than the number of elements of order 2.
"""

import math
from collections.abc import Sequence

import numpy as np

from doobcore.arithmetic.groups import times
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.ring import symmetry_map
from doobcore.arithmetic.submodules import inverse
from doobcore.partition import Digits, Ints, Partition, split_power

_MAX_RANK = 16
"""Past this, an orbit may be too long to hold a matrix for each of its points."""


def _inverse(module: Module, matrix: Digits) -> Digits:
    return np.array(inverse(LinearMap.from_matrix(module, matrix)).matrix(), np.uint8)


class _Chain:
    """A group, as the orbit of the first of some points and the chain of its stabiliser."""

    def __init__(self, module: Module, points: Sequence[int]) -> None:
        self._module = module
        self._point = module.digits(np.array(points[0]))[:, None]
        self._generators: list[tuple[Digits, Digits]] = []
        self._places = {points[0]: 0}
        self._there = self._back = np.eye(module.rank, dtype=np.uint8)[None]
        """For each point of the orbit, a matrix that takes the first point there, and back."""
        self._stabiliser = _Chain(module, points[1:]) if points[1:] else None

    def order(self) -> int:
        return len(self._places) * (self._stabiliser.order() if self._stabiliser else 1)

    def _images(self, matrices: Digits) -> list[int]:
        images: Ints = self._module.pack(times(self._module, matrices, self._point)[..., 0])
        return list(images.tolist())

    def _sifted(self, matrices: Digits) -> Digits:
        """What is left of each that is not in the group, when all that is has been divided out."""
        places = np.array([self._places.get(x, -1) for x in self._images(matrices)], np.int64)
        fixing = times(self._module, self._back[places[places >= 0]], matrices[places >= 0])
        rest = self._stabiliser._sifted(fixing) if self._stabiliser else fixing[:0]
        return np.concatenate([matrices[places < 0], rest])

    def _close_orbit(self) -> None:
        module, done = self._module, 0
        while done < len(self._places):
            there, back, done = self._there[done:], self._back[done:], len(self._places)
            for generator, undo in self._generators:
                moved = times(module, generator, there)
                new = [i for i, x in enumerate(self._images(moved)) if x not in self._places]
                for x in self._images(moved[new]):
                    self._places[x] = len(self._places)
                self._there = np.concatenate([self._there, moved[new]])
                self._back = np.concatenate([self._back, times(module, back[new], undo)])

    def extend(self, matrices: Digits) -> None:
        module = self._module
        while len(matrices := self._sifted(matrices)):
            self._generators.append((matrices[0], _inverse(module, matrices[0])))
            self._close_orbit()
            if self._stabiliser:
                self._stabiliser.extend(self._schreier_generators())

    def _schreier_generators(self) -> Digits:
        module = self._module
        moved = np.concatenate([times(module, one, self._there) for one, _ in self._generators])
        return times(module, self._back[[self._places[x] for x in self._images(moved)]], moved)


def group_order(module: Module, generators: Sequence[Digits]) -> int:
    quaternary, binary = np.split(module.basis, [module.delta])
    chain = _Chain(module, np.concatenate([module.double(quaternary), binary, quaternary]).tolist())
    chain.extend(np.array(generators, np.uint8).reshape(-1, module.rank, module.rank))
    return chain.order()


def symmetry_orders(partition: Partition) -> tuple[int, int] | None:
    """Of the group of the listed symmetries, without and with -1. None if that is out of reach."""
    delta, module = partition.delta, Module(partition.delta, partition.gamma)
    names = [split_power(entry) for entry in partition.symmetry if isinstance(entry, str)]
    if len(names) == len(partition.symmetry):  # Each subgroup of <xi> is normal, and -1 is apart.
        order = 1
        for letter, period in (("xi", 2**delta - 1), ("frobenius", delta)):
            order *= period // math.gcd(period, *(k for name, k in names if name == letter))
        return order, 2 * order
    if module.rank > _MAX_RANK:
        return None
    maps = (symmetry_map(module, partition.polynomial, entry) for entry in partition.symmetry)
    matrices = [np.array(one.matrix(), np.uint8) for one in maps]
    negation = np.diag(module.moduli - 1)
    return group_order(module, matrices), group_order(module, [*matrices, negation])
