"""Which orbits of blocks a question admits.

A block is {±x, ±y, ±z} with x + y + z = 0 and is given by (x, y). It is a sixtuple if all three
have order 4, an order-2 triple if none has, and a triple {c, 2c, -c} if two of them are equal.
"""

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing, symmetry_map
from doobcore.partition import Ints, Mask, Partition, frobenius_step, module_name
from doobcore.question import Question
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline
from solver.orbits import MAX_TABLE_BITS, Orbits, TableOrbits, same_block
from solver.tracks import TrackOrbits


def fits_table(delta: int, gamma: int) -> bool:
    return 2 * delta + gamma <= MAX_TABLE_BITS


def require_table(delta: int, gamma: int, job: str) -> None:
    if not fits_table(delta, gamma):
        raise InputError(
            f"{module_name(delta, gamma)} has 2^{2 * delta + gamma} elements; "
            f"the limit for {job} is 2^{MAX_TABLE_BITS}"
        )


class Blocks:
    """The orbits of a question's group, and the test for admissible orbits of blocks."""

    def __init__(self, question: Question, deadline: Deadline, *, table: bool) -> None:
        """With `table` false, the groups <xi, frobenius^k> do without a table of all elements."""
        self.question = question
        ring = GaloisRing(question.polynomial)
        self.module = module = Module(question.delta, question.gamma)
        step = frobenius_step(question.delta, question.gamma, question.symmetry)
        self.orbits: Orbits
        if step and not table:
            self.orbits = TrackOrbits(ring, step, deadline)
        else:
            job = "a complete model" if table else "a group other than <xi, frobenius^k>"
            require_table(question.delta, question.gamma, job)
            maps = [symmetry_map(module, question.polynomial, g) for g in question.symmetry]
            self.orbits = TableOrbits(module, maps, deadline)
        self.order_2: Mask = self.orbits.starts & module.low == 0
        self.reserved = np.zeros(len(self.order_2), bool)
        """The items of the units of prescribed triples."""
        if question.triples == "teichmuller":
            units = np.array([1]) if step else PowerTable(ring).powers[:-1]
            self.reserved[self.orbits.item(units)] = True

    def with_table(self, deadline: Deadline) -> "Blocks":
        tabled = isinstance(self.orbits, TableOrbits)
        return self if tabled else Blocks(self.question, deadline, table=True)

    def three(self, x: Ints, y: Ints) -> Ints:
        x, y = np.broadcast_arrays(x, y)
        return np.stack([x, y, self.module.negate(self.module.add(x, y))], axis=1)

    def triple_counts(self, items: Ints) -> Ints:
        """How many triples {c, 2c, -c} lie in the orbit of each block: one for each double."""
        doubles = self.order_2[items]
        counts: Ints = (self.orbits.sizes[items] * doubles).sum(axis=1) * (doubles.sum(axis=1) == 1)
        return counts

    def admissible(self, three: Ints) -> tuple[Ints, Ints]:
        """The admissible rows (x, y, z), and the items that each meets."""
        x, y, z = three.T
        low, (_, n_prime, n_double_prime) = self.module.low, self.question.params
        wanted = (x & low != 0) & (y & low != 0) & (z & low != 0)
        if n_prime:
            wanted |= ((x | y) & low == 0) & (y != 0) & (z != 0)
        triple = ((x == y) | (y == z) | (z == x)) & ((x | y) & low != 0)
        if n_double_prime:
            wanted |= triple
        three = three[wanted]
        items = self.orbits.item(three)
        repeated = items == items[:, [1, 2, 0]]
        keep: Mask = np.ones(len(three), bool)
        if self.question.triples == "teichmuller":
            keep &= self.reserved[items].any(axis=1) == triple[wanted]
        unsure = np.flatnonzero(keep & (repeated | self.orbits.short[items]).any(axis=1))
        if len(unsure):
            keep[unsure] = self._disjoint(three[unsure], items[unsure])
        if self.question.permutation:
            keep[keep] = self._pure(three[keep])
        return three[keep], items[keep]

    def _disjoint(self, three: Ints, items: Ints) -> Mask:
        """The images of a block are equal or disjoint if those through each start are equal."""
        mates = self.orbits.carry(three, three[:, [1, 2, 0]])
        good: Mask = same_block(self.module, self.orbits.starts[items], mates, mates[:, [1, 2, 0]])
        good |= items != items[:, [1, 2, 0]]
        short = self.orbits.short[items]
        good[short] &= self.orbits.stabilised(items[short], mates[short])
        return np.asarray(good.all(axis=1))

    def _pure(self, three: Ints) -> Mask:
        """A block's stabiliser fixes it pointwise if no two members share an orbit."""
        members = np.hstack([three, self.module.negate(three)])
        orbit, pure = self.orbits.unsigned(members), np.ones(len(three), bool)
        for shift in (1, 2, 3):
            clash = (orbit == np.roll(orbit, shift, 1)) & (members != np.roll(members, shift, 1))
            pure &= ~clash.any(axis=1)
        return pure

    def partition(self, x: Ints, y: Ints) -> Partition:
        """The partition whose base blocks are (x, y)."""
        question, pairs = self.question, np.column_stack([x, y])
        first, second = x & self.module.low, y & self.module.low
        sixtuple, order_2 = (first != 0) & (second != 0) & (first != second), first | second == 0
        units = np.where(first != 0, x, y)[~sixtuple & ~order_2]
        return Partition(
            question.delta,
            question.polynomial,
            question.symmetry,
            pairs[sixtuple],
            self.module.up_to_sign(units),
            pairs[order_2],
            question.gamma,
        )
