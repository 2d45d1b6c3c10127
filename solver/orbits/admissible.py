"""The test of a block: may its orbit be part of the partition that a question asks for?

The block {±x, ±y, ±z} with x + y + z = 0 is a sixtuple if all three have order 4, an order-2
triple if none has, and a triple {c, 2c, -c} if two of them are equal. It is admissible if

1. the question has blocks of its type;
2. under Teichmueller triples, it holds a power of xi just if it is a triple {c, 2c, -c};
3. each of its images is equal to it or disjoint from it;
4. where only permutations are allowed, no symmetry sends one of its members to another.
"""

from abc import ABC, abstractmethod

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.partition import Ints, Mask
from doobcore.question import Question


def members(module: Module, x: Ints, y: Ints) -> Ints:
    """Return the rows (x, y, z) of the blocks of x and y."""
    x, y = np.broadcast_arrays(x, y)
    return np.stack([x, y, module.negate(module.add(x, y))], axis=1)


def other_mate(module: Module, x: Ints, y: Ints) -> Ints:
    """Return the other mate that gives the block of x and y: -x-y, or x+y if x has order 2."""
    total = module.add(x, y)
    return np.where(x & module.low, module.negate(total), total)


def same_block(module: Module, x: Ints, y: Ints, other: Ints) -> Mask:
    """Return whether (x, other) gives the same block as (x, y), which must give one."""
    same: Mask = (other == y) | (other == other_mate(module, x, y))
    return same


def is_triple(module: Module, three: Ints) -> Mask:
    """Return whether each row is a triple {c, 2c, -c}."""
    x, y, z = three.T
    two_equal = (x == y) | (y == z) | (z == x)
    triple: Mask = two_equal & ((x | y) & module.low != 0)
    return triple


class BlockTest(ABC):
    """The test of blocks under one group, which a subclass knows by its orbits or its elements."""

    question: Question
    module: Module

    @abstractmethod
    def _items_and_overlaps(self, three: Ints) -> tuple[Ints, Mask]:
        """Return a label of each member's item, and whether an image partly overlaps each block."""

    @abstractmethod
    def _is_teichmuller(self, elements: Ints, items: Ints) -> Mask:
        """Return whether each element is ± a power of xi."""

    @abstractmethod
    def _unsigned(self, elements: Ints) -> Ints:
        """Return a label of each element's orbit under the group alone, without -1."""

    def admissible_rows(self, three: Ints) -> tuple[Ints, Ints]:
        """Return the numbers of the admissible rows (x, y, z), and the items that each meets."""
        rows = np.flatnonzero(self._has_wanted_type(three))
        three = three[rows]
        items, overlaps = self._items_and_overlaps(three)
        keep = ~overlaps
        if self.question.triples == "teichmuller":
            holds_power = self._is_teichmuller(three, items).any(axis=1)
            keep &= holds_power == is_triple(self.module, three)
        if self.question.permutation:
            keep[keep] = self._members_lie_in_different_orbits(three[keep])
        return rows[keep], items[keep]

    def _has_wanted_type(self, three: Ints) -> Mask:
        x, y, z = three.T
        low = self.module.low
        _, n_prime, n_double_prime = self.question.params
        wanted: Mask = (x & low != 0) & (y & low != 0) & (z & low != 0)
        if n_prime:
            wanted |= ((x | y) & low == 0) & (x != 0) & (y != 0) & (z != 0)
        if n_double_prime:
            wanted |= is_triple(self.module, three)
        return wanted

    def _members_lie_in_different_orbits(self, three: Ints) -> Mask:
        six = np.hstack([three, self.module.negate(three)])
        orbit = self._unsigned(six)
        different = np.ones(len(three), bool)
        for distance in (1, 2, 3):  # Round a circle of six, that meets every pair.
            same_orbit = orbit == np.roll(orbit, distance, axis=1)
            distinct = six != np.roll(six, distance, axis=1)
            different &= ~(same_orbit & distinct).any(axis=1)
        return different
