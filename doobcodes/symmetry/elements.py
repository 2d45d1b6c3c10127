"""List the elements of an automorphism group, with their orders and their cycles on coordinates."""

import math

import numpy as np

from doobcodes.symmetry.backtrack import Group
from doobcodes.symmetry.structure import Structure
from doobcore.arithmetic.field import square_and_multiply
from doobcore.arithmetic.groups import closure, times
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.module import LinearMap, Module, orbit_labels
from doobcore.partition import Digits, Ints
from doobcore.runtime.limits import Deadline

MAX_LISTED = 200_000
_SAMPLES = 5000
_MIXINGS = 20
"""Each round of mixing nearly doubles the length of the products in a sample."""
_STAYING = 0.2
"""A round leaves this share of the sample alone, so that lengths of both parities remain."""


def as_matrix(module: Module, permutation: Ints) -> Digits:
    """Return the matrix of an automorphism that is given as a permutation of all elements."""
    return module.digits(permutation[module.basis]).T


class Elements:
    """The elements of a group: all of them up to the order `MAX_LISTED`, else a seeded sample."""

    def __init__(self, structure: Structure, group: Group, deadline: Deadline) -> None:
        self.structure, self.deadline = structure, deadline
        self.module = module = structure.module
        self.identity = np.eye(module.rank, dtype=np.uint8)
        self.complete = group.order <= MAX_LISTED
        generators = np.stack([as_matrix(module, g) for g in group.generators])
        if self.complete:
            self.matrices = closure(module, generators, deadline=deadline).matrices
        else:
            self.matrices = self._sample(generators)
        self.orders = self._orders(group.order)

    def _sample(self, generators: Digits) -> Digits:
        """Return a sample by product replacement, which multiplies its members by one another."""
        random = np.random.default_rng(0)
        sample = generators[np.arange(_SAMPLES) % len(generators)]
        for _ in range(_MIXINGS):
            self.deadline.check("listing the automorphisms")
            stays = random.random((_SAMPLES, 1, 1)) < _STAYING
            sample = np.where(stays, sample, times(self.module, sample, random.permutation(sample)))
        return sample

    def _power(self, matrices: Digits, exponent: int) -> Digits:
        def multiply(left: Digits, right: Digits) -> Digits:
            self.deadline.check("listing the automorphisms")
            return times(self.module, left, right)

        return square_and_multiply(multiply, self.identity, matrices, exponent)

    def _orders(self, group_order: int) -> Ints:
        orders = np.ones(len(self.matrices), np.int64)
        for prime in prime_factors(group_order):
            rest = group_order
            while rest % prime == 0:
                rest //= prime
            powers, left = self._power(self.matrices, rest), np.arange(len(orders))
            while (moving := (powers != self.identity).any(axis=(1, 2))).any():
                powers, left = self._power(powers[moving], prime), left[moving]
                orders[left] *= prime
        return orders

    def _cycle_lengths(self, move: LinearMap) -> Ints:
        self.deadline.check("looking at the cycles of the automorphisms")
        targets = self.structure.block_of[move(self.structure.blocks[1:, 0])] - 1
        return np.unique(orbit_labels(len(targets), [targets]), return_counts=True)[1]

    def quasi_cyclic_order(self, counts: tuple[int, int, int]) -> int | None:
        """Return the largest order of an element all of whose coordinate cycles have that length.

        Such an element is a pure permutation. The order divides m, n' and n''. None means that
        a sample had none; from a sample, any other value is a lower bound.
        """
        common = math.gcd(*counts)
        usable = np.gcd(self.orders, common)
        for order in np.unique(usable[usable > 1])[::-1].tolist():
            for index in np.flatnonzero((self.orders if self.complete else usable) == order):
                matrix = self._power(self.matrices[index], int(self.orders[index]) // order)
                if (self._cycle_lengths(LinearMap.from_matrix(self.module, matrix)) == order).all():
                    return int(order)
        return 1 if self.complete or common == 1 else None

    def has_cyclic_shift(self, m: int, n: int) -> bool | None:
        """Say whether a pure permutation has one cycle on each kind of coordinate."""
        members = self.structure.blocks[1:]
        for matrix in self.matrices[self.orders == math.lcm(max(m, 1), n)]:
            move = LinearMap.from_matrix(self.module, matrix)
            if len(self._cycle_lengths(move)) == 1 + (m > 0):
                orbit = orbit_labels(self.module.size, [move(np.arange(self.module.size))])[members]
                if all(len(set(orbit[i])) == len(set(members[i])) for i in (0, -1)):
                    return True
        return False if self.complete else None
