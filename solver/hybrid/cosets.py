"""With no group, cover the module from the outside in, and leave a small core to the rounds.

The local search needs about n log n tries for n items, since the last ones lie scattered over the
whole module. It needs about n if the uncovered elements are kept together in a submodule.

So let H be the submodule whose last coordinate is 0, and cover all that lies outside H:

1. Add random pairs of uncovered elements outside H, and keep each block that fits and avoids H.
2. When few are left, subtract them instead. Many differences lie in H, which is mostly uncovered.
   If no block fits, take a random one out again.

Then go on within H. No orbits are needed, since an item is just an element up to sign.
"""

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints, Partition
from doobcore.question import Question, params_for
from doobcore.runtime.batches import Progress
from doobcore.runtime.limits import Deadline, require_memory
from solver.orbits.items import Table
from solver.orbits.limits import fits_table

_CORE_DELTA = 6
"""The core is Z4^6. A smaller one would have too few blocks to choose from."""
_SWEEPS = 32
"""Step 1 tries each element so often, which leaves about one in 32. Those use up 5% of H."""
_BYTES_PER_ELEMENT = 20
_ACTIVITY = "searching"


def suits_cosets(question: Question) -> bool:
    """Return whether a question has no group, a triple for each double, and more than a core."""
    _, n_prime, _ = question.params
    is_of_size = question.delta > _CORE_DELTA and fits_table(question.delta, question.gamma)
    return is_of_size and not question.symmetry and not n_prime


class Cosets:
    """A packing of Z4^delta, for a question that `suits_cosets`."""

    def __init__(self, question: Question, seed: int, deadline: Deadline) -> None:
        self._question, self._deadline = question, deadline
        self._module = module = Module(question.delta)
        require_memory(_BYTES_PER_ELEMENT * module.size, f"a search on Z4^{module.delta}")
        self._random = np.random.default_rng(seed)
        self._units = PowerTable(GaloisRing(question.polynomial)).powers[:-1]
        """The c of the triples {c, 2c, -c}, one with each nonzero residue."""
        if question.triples == "any":
            anything = self._random.integers(module.size, size=len(self._units))
            self._units = module.add(self._units, module.double(anything))
        self._units = module.up_to_sign(self._units)
        self._claims = np.ones(module.size, np.uint16)
        """For the lesser of x and -x: 0 if it is covered, or else the last block to claim it."""
        self._claims[[0, *self._units, *module.double(self._units)]] = 0
        self._blocks = np.empty((question.params[0], 3), np.int32)
        self._count = 0

    def cover_all_but_core(self, progress: Progress) -> None:
        """Cover every element that has a nonzero coordinate beyond those of the core."""
        for coordinate in reversed(range(_CORE_DELTA, self._module.delta)):
            inner_size, first_block = 4**coordinate, self._count
            left = self._uncovered(inner_size)
            for _ in range(_SWEEPS):
                progress(self._count, len(self._blocks))
                left = self._sweep(left, inner_size, subtract=False)
            while len(left):
                count = self._count
                left = self._sweep(left, 0, subtract=True)
                if self._count == count:
                    reopened = self._reopen(int(self._random.integers(first_block, count)))
                    left = np.append(left, reopened[reopened >= inner_size])

    def _uncovered(self, inner_size: int) -> Table:
        """Return the uncovered elements outside H, up to sign and in random order.

        The lesser of x and -x has the last coordinate 1 or 2.
        """
        elements: Table = np.arange(inner_size, 3 * inner_size, dtype=np.int32)
        is_lesser = elements <= self._module.negate(elements)
        is_uncovered = self._claims[inner_size : 3 * inner_size] > 0
        return self._random.permutation(elements[is_lesser & is_uncovered])

    def _sweep(self, left: Table, least: int, subtract: bool) -> Table:
        """Try each of these elements in one pair, and return those that stay uncovered."""
        module, half = self._module, len(left) // 2
        left = np.roll(left, self._random.integers(len(left) + 1))
        xs, ys = left[:half], np.roll(left[half:], self._random.integers(half + 1))[:half]
        for part in self._deadline.batches(half, _ACTIVITY):
            x, y = xs[part], module.negate(ys[part]) if subtract else ys[part]
            z = module.up_to_sign(module.add(x, y))
            fits = (z >= least) & (self._claims[z] > 0)
            self._put(np.column_stack([x[fits], y[fits], z[fits]]))
        return left[self._claims[left] > 0]

    def _put(self, blocks: Table) -> None:
        """Put in those of a batch of blocks that are uncovered, and that no later one meets."""
        members = self._module.up_to_sign(blocks)
        is_open = (self._claims[members] > 0).all(axis=1)
        blocks, members = blocks[is_open], members[is_open]
        claims = np.arange(1, members.size + 1, dtype=np.uint16).reshape(-1, 3)
        self._claims[members] = claims
        wins = (self._claims[members] == claims).all(axis=1)
        self._claims[members[wins]] = 0
        first, self._count = self._count, self._count + int(wins.sum())
        self._blocks[first : self._count] = blocks[wins]

    def _reopen(self, block: int) -> Table:
        """Take a block out, and return its members."""
        members = self._module.up_to_sign(self._blocks[block])
        self._claims[members] = 1
        self._count -= 1
        self._blocks[block] = self._blocks[self._count]
        return members

    def core(self) -> tuple[Question, Ints]:
        """Return the same question for the core, and the uncovered elements there."""
        params = params_for(_CORE_DELTA, 0, 2**_CORE_DELTA - 1)
        assert params
        question = Question(
            _CORE_DELTA, 0, default_polynomial(_CORE_DELTA), (), False, params, "any"
        )
        elements = np.flatnonzero(self._claims[: 4**_CORE_DELTA])
        return question, elements[elements <= self._module.negate(elements)]

    def partition(self, in_core: Ints) -> Partition:
        """Return the partition that these sixtuples of the core complete."""
        question = self._question
        sixtuples = np.concatenate([self._blocks[: self._count, :2], in_core])
        return Partition(question.delta, question.polynomial, (), sixtuples, self._units)
