"""The invariant partitions one by one, as exact covers of the items by orbits of blocks."""

from collections.abc import Iterator

import numpy as np

from doobcore.partition import Partition
from doobcore.runtime.limits import Deadline
from solver.cover.model import Model

Chosen = tuple[int, ...]
"""The numbers of some orbits of blocks that do not overlap."""


class Covers:
    """Orbit number i is that of the block (x[i], y[i]).

    Sets of items are bit masks. The items of order 2 have the lowest bits and the others follow by
    residue, which is the order in which they are covered.
    """

    def __init__(self, model: Model, deadline: Deadline) -> None:
        self._blocks, self._deadline = model.blocks, deadline
        starts, cover = model.blocks.orbits.starts, model.cover
        bit = np.argsort(np.argsort(starts & model.blocks.module.low, kind="stable")).tolist()
        self._item_count, self._order_2_count = len(starts), int(model.blocks.order_2.sum())
        self._masks: list[int] = []
        self._triples: list[int] = []
        self._starting_at: list[list[tuple[int, int]]] = [[] for _ in starts]
        pairs: list[tuple[int, int]] = []
        for option, items in enumerate(cover.options.tolist()):
            deadline.check("listing the codes")
            bits = [bit[item] for item in items if item >= 0]
            for mate in model.mates(option).tolist():
                self._masks.append(sum(1 << b for b in bits))
                self._triples.append(int(cover.weights[option]))
                self._starting_at[min(bits)].append((len(pairs), self._masks[-1]))
                pairs.append((starts[items[0]], mate))
        self.x, self.y = np.array(pairs, np.int64).reshape(-1, 2).T
        self._dead_ends: set[int] = set()

    def triple_choices(self) -> Iterator[Chosen]:
        """Each way to choose the triples, of both kinds: they cover the elements of order 2."""
        wanted = self._blocks.question.params[2]
        for chosen in self._extensions((), 0, self._order_2_count, set()):
            if sum(self._triples[orbit] for orbit in chosen) == wanted:
                yield chosen

    def completions(self, triples: Chosen) -> Iterator[Chosen]:
        """Each way to add the sixtuples to these triples."""
        covered = sum(self._masks[orbit] for orbit in triples)
        return self._extensions(triples, covered, self._item_count, self._dead_ends)

    def _extensions(
        self, chosen: Chosen, covered: int, goal: int, dead_ends: set[int]
    ) -> Iterator[Chosen]:
        """Cover the first `goal` items, always taking the first that is free."""
        first_free = (~covered & covered + 1).bit_length() - 1
        if first_free >= goal:
            yield chosen
            return
        self._deadline.check("listing the codes")
        stuck = True
        for orbit, mask in self._starting_at[first_free]:
            if not covered & mask and covered | mask not in dead_ends:
                for whole in self._extensions((*chosen, orbit), covered | mask, goal, dead_ends):
                    stuck = False
                    yield whole
        if stuck:
            dead_ends.add(covered)

    def partition(self, chosen: Chosen) -> Partition:
        return self._blocks.partition(self.x[list(chosen)], self.y[list(chosen)])
