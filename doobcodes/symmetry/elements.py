"""List the elements of an automorphism group, with their orders and their cycles on coordinates."""

import math

import numpy as np

from doobcodes.symmetry.backtrack import Group
from doobcodes.symmetry.structure import Structure
from doobcore.arithmetic import gf2
from doobcore.arithmetic.groups import closure, power, times
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.module import LinearMap
from doobcore.partition import Digits, Ints, Mask
from doobcore.runtime.limits import Deadline

MAX_LISTED = 200_000
_SAMPLES = 5000
_MIXINGS = 20
"""Each round of mixing nearly doubles the length of the products in a sample."""
_STAYING = 0.2
"""A round leaves this share of the sample alone, so that lengths of both parities remain."""
_MATRICES_AT_A_TIME = 2000
_ACTIVITY = "listing the automorphisms"


class Elements:
    """The elements of a group: all of them up to the order `MAX_LISTED`, else a seeded sample.

    Attributes:
        orders: The order of each element.
        cycle_lengths: For each element, the largest order of a power of it all of whose cycles on
            the coordinates have that length. Such a power is a pure permutation.
    """

    def __init__(self, structure: Structure, group: Group, common: int, deadline: Deadline) -> None:
        """List them. `common` is the greatest common divisor of the numbers in the split."""
        self._structure, self._deadline = structure, deadline
        self._module = module = structure.module
        self._identity = np.eye(module.rank, dtype=np.uint8)
        self.complete = group.order <= MAX_LISTED
        generators = np.array([move.matrix() for move in group.generators], np.uint8)
        if self.complete:
            self._matrices = closure(module, generators, deadline=deadline).matrices
        else:
            self._matrices = self._sample(generators)
        self.orders = np.ones(len(self._matrices), np.int64)
        self.cycle_lengths = self.orders.copy()
        for prime in prime_factors(group.order):
            cofactor = group.order // math.gcd(group.order, prime ** group.order.bit_length())
            for part in deadline.batches(len(self.orders), _ACTIVITY, _MATRICES_AT_A_TIME):
                orders, minimal = self._orders(power(module, self._matrices[part], cofactor), prime)
                self.orders[part] *= orders
                if common % prime == 0:
                    is_free = self._fix_no_block(minimal, prime)
                    self.cycle_lengths[part] *= np.where(is_free, orders, 1)

    def _sample(self, generators: Digits) -> Digits:
        """Return a sample by product replacement, which multiplies its members by one another."""
        random = np.random.default_rng(0)
        sample = generators[np.arange(_SAMPLES) % len(generators)]
        for _ in range(_MIXINGS):
            self._deadline.check(_ACTIVITY)
            stays = random.random((_SAMPLES, 1, 1)) < _STAYING
            products = times(self._module, sample, random.permutation(sample))
            sample = np.where(stays, sample, products)
        return sample

    def _orders(self, matrices: Digits, prime: int) -> tuple[Ints, Digits]:
        """Return the orders of some p-elements, and of each but 1 a power of the order p."""
        orders, minimal = np.ones(len(matrices), np.int64), matrices.copy()
        left = np.arange(len(matrices))
        while (moving := (matrices != self._identity).any(axis=(1, 2))).any():
            left = left[moving]
            orders[left] *= prime
            minimal[left] = matrices[moving]
            matrices = power(self._module, matrices[moving], prime)
        return orders, minimal

    def _fix_no_block(self, matrices: Digits, prime: int) -> Mask:
        """Say of each of some elements of a prime order whether it moves every block.

        One that fixes a block and no nonzero element turns that block, and so has the order 3.
        """
        moves_all: Mask = gf2.ranks(matrices - self._identity) == self._module.rank
        if prime == 3:
            for index in np.flatnonzero(moves_all):
                moves_all[index] = not self._turns_a_block(matrices[index])
        return moves_all

    def _turns_a_block(self, matrix: Digits) -> bool:
        move, members = LinearMap.from_matrix(self._module, matrix), self._structure.blocks[1:, 0]
        block_of = self._structure.block_of
        parts = self._deadline.batches(len(members), _ACTIVITY)
        return any((block_of[move(members[p])] == block_of[members[p]]).any() for p in parts)

    def _have_cycle(self, matrices: Digits, block: int, length: int) -> Mask:
        """Say whether a block lies in a cycle of this length, and comes back from it unturned."""
        module, members = self._module, self._structure.blocks[block]

        def images(exponent: int) -> Ints:
            return module.pack(module.digits(members) @ power(module, matrices, exponent).mT)

        good: Mask = (images(length) == members).all(axis=1)
        for prime in prime_factors(length):
            good &= ~np.isin(images(length // prime)[:, 0], members)
        return good

    def has_cyclic_shift(self, m: int, n: int) -> bool | None:
        """Say whether a pure permutation has one cycle on each kind of coordinate."""
        matrices = self._matrices[self.orders == math.lcm(max(m, 1), n)]
        is_shift = self._have_cycle(matrices, -1, n)
        if m:
            is_shift &= self._have_cycle(matrices, 1, m)
        if is_shift.any():
            return True
        return False if self.complete else None
