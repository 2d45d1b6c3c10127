"""The items of a whole question, with the test of a block by their orbits alone."""

import numpy as np

from doobcore.arithmetic.group_order import symmetry_matrices
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints, Mask, Partition, frobenius_step
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.orbits.admissible import BlockTest, members, same_block
from solver.orbits.fibres import Fibres
from solver.orbits.general import FibreOrbits
from solver.orbits.items import Orbits
from solver.orbits.limits import require_orbits
from solver.orbits.ring import RingOrbits

_NEXT = [1, 2, 0]
"""This takes the columns (x, y, z) to (y, z, x), which gives a mate for each."""


class Blocks(BlockTest):
    """The items and admissible blocks of a question. Its group is never listed."""

    def __init__(self, question: Question, deadline: Deadline, *, table: bool) -> None:
        """Find the items. With `table`, number them as a complete model must."""
        require_orbits(question, table=table)
        self.question = question
        self.module = module = Module(question.delta, question.gamma)
        ring = GaloisRing(question.polynomial)
        step = frobenius_step(question.delta, question.gamma, question.symmetry)
        self.orbits: Orbits
        if step and not table:
            self.orbits = RingOrbits(ring, step, deadline)
        else:
            fibres = Fibres(module, symmetry_matrices(question), deadline)
            self.orbits = FibreOrbits(fibres, deadline)
        self.count = len(self.orbits.representatives)
        """The number of items."""
        self.order_2: Mask = (self.orbits.representatives & module.low) == 0
        self.reserved = np.zeros(self.count, bool)
        """This marks the items that hold the units of prescribed triples."""
        if question.triples == "teichmuller":
            units = np.array([1]) if step else PowerTable(ring).powers[:-1]
            self.reserved[self.orbits.item(units)] = True

    def with_table(self, deadline: Deadline) -> "Blocks":
        """Return these blocks with a table of all elements."""
        if isinstance(self.orbits, FibreOrbits):
            return self
        return Blocks(self.question, deadline, table=True)

    def three(self, x: Ints, y: Ints) -> Ints:
        """Return the rows (x, y, z) of the blocks of x and y."""
        return members(self.module, x, y)

    def prescribed(self) -> tuple[Ints, Ints]:
        """Return one admissible prescribed triple from each orbit, and their items."""
        units = self.orbits.representatives[self.reserved]
        return self.admissible(self.three(units, units))

    def triple_target(self) -> int | None:
        """Return n'', or None if every exact cover has that many triples anyway."""
        _, n_prime, n_double_prime = self.question.params
        return n_double_prime if n_prime and n_double_prime else None

    def triple_counts(self, items: Ints) -> Ints:
        """Return how many triples {c, 2c, -c} lie in each block's orbit: one for each double."""
        order_2 = self.order_2[items]
        is_triple = order_2.sum(axis=1) == 1
        doubles = (self.orbits.sizes[items] * order_2).sum(axis=1)
        return np.where(is_triple, doubles, 0)

    def admissible(self, three: Ints) -> tuple[Ints, Ints]:
        """Return the admissible rows (x, y, z), and the items that each meets."""
        rows, items = self.admissible_rows(three)
        return three[rows], items

    def _items_and_overlaps(self, three: Ints) -> tuple[Ints, Mask]:
        """Return the item of each member, and whether an image partly overlaps each block.

        Images overlap only by a symmetry that sends a member to a member, up to sign. So move the
        block to the representative of each item that it meets twice, or that is short. Both members
        in an item must give the same block there, one that the stabiliser fixes.
        """
        orbits = self.orbits
        items = orbits.item(three)
        repeated, short = items == items[:, _NEXT], orbits.short[items]
        needed = repeated | np.roll(repeated, 1, axis=1) | short
        if not needed.any():
            return items, np.zeros(len(three), bool)
        mates = np.zeros_like(three)
        mates[needed] = orbits.to_representative(three[needed], three[:, _NEXT][needed])
        good = ~repeated | same_block(
            self.module, orbits.representatives[items], mates, mates[:, _NEXT]
        )
        good[short] &= orbits.stabilised(items[short], mates[short])
        return items, ~good.all(axis=1)

    def _is_teichmuller(self, elements: Ints, items: Ints) -> Mask:
        return self.reserved[items]

    def _unsigned(self, elements: Ints) -> Ints:
        return self.orbits.unsigned(elements)

    def partition(self, x: Ints, y: Ints) -> Partition:
        """Return the partition whose base blocks are (x, y)."""
        question, pairs = self.question, np.column_stack([x, y])
        x_residue, y_residue = x & self.module.low, y & self.module.low
        is_sixtuple = (x_residue != 0) & (y_residue != 0) & (x_residue != y_residue)
        has_order_2 = (x_residue | y_residue) == 0
        is_triple = ~is_sixtuple & ~has_order_2
        units = np.where(x_residue[is_triple] != 0, x[is_triple], y[is_triple])
        return Partition(
            question.delta,
            question.polynomial,
            question.symmetry,
            pairs[is_sixtuple],
            self.module.up_to_sign(units),
            pairs[has_order_2],
            question.gamma,
        )
