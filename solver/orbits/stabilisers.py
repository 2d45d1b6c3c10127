"""The stabilisers of the starts of items, by Schreier's lemma.

A tree spans an item from its start, with group elements on its edges. Let t(u) be their product
along the path to u. Then the elements t(gu)^-1 g t(u), for all u in the item and all generators g,
generate the stabiliser of the start. A group element is kept as its images of the basis.

Most items of a large module are never asked about, so a tree is grown only when it is needed.
"""

from collections.abc import Sequence

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.submodules import inverse
from doobcore.partition import Ints, Mask
from doobcore.runtime.batches import BATCH
from doobcore.runtime.limits import Deadline, require_memory
from solver.cover.problem import distinct_rows

_ACTIVITY = "computing the stabilisers"
_EDGE_KINDS = 8
"""With fewer generators than this, their powers g^4, g^16, ... serve as edges too. Eight of them
reach all powers up to g^65535 in 24 steps, so the trees stay shallow."""
_UNSEEN, _ROOT = 0, 1
"""Other values of `_edge_to` are 2 and up: the kind of the edge that leads to the element."""


class Stabilisers:
    def __init__(
        self,
        module: Module,
        generators: Sequence[LinearMap],
        starts: Ints,
        sizes: Ints,
        deadline: Deadline,
    ) -> None:
        self._module, self._starts, self._sizes, self._deadline = module, starts, sizes, deadline
        self._generators = [*generators, LinearMap(module, module.negate(module.basis).tolist())]
        self._edges = self._choose_edges(generators)
        self._edge_to = np.zeros(module.size, np.int8)
        self._explored = np.zeros(len(starts), bool)
        self._rows = np.zeros((0, module.rank), np.int64)
        """The generators found so far, item after item."""
        self._first_row = np.zeros(len(starts), np.int32)
        self._row_count = np.zeros(len(starts), np.int32)
        self.short: Mask = np.ones(len(starts), bool)
        self._find_short_items()

    def _choose_edges(self, generators: Sequence[LinearMap]) -> list[tuple[LinearMap, LinearMap]]:
        """Each kind of edge, as a group element and its inverse."""
        negation, identity = self._generators[-1], self._module.basis.tolist()
        edges = [(negation, negation)]
        for move in generators:
            self._deadline.check(_ACTIVITY)
            back, taken = inverse(move), [identity]
            while move.images not in taken and len(taken) <= max(1, _EDGE_KINDS // len(generators)):
                edges.append((move, back))
                taken.append(move.images)
                move, back = move.squared().squared(), back.squared().squared()
        return edges

    def _find_short_items(self) -> None:
        """If the largest item is not short, its size is the order of the group with -1."""
        has_order_2 = (self._starts & self._module.low) == 0
        sizes = self._sizes << has_order_2  # -1 fixes those of order 2.
        largest = sizes.argmax(axis=0, keepdims=True)
        if not self.generator_counts(largest).any():
            self.short = sizes < sizes[largest]

    def generator_counts(self, items: Ints) -> Ints:
        """How many generators the stabiliser of each start has, apart from -1."""
        self._explore(items[self.short[items]])
        return self._row_count[items].astype(np.int64)

    def generator(self, items: Ints, index: Ints) -> Ints:
        """Generator number `index` for each item, once `generator_counts` has been asked."""
        rows: Ints = self._rows[self._first_row[items] + index]
        return rows

    def to_start(self, items: Ints, elements: Ints, others: Ints) -> Ints:
        """Apply t(element)^-1 to each other. `items` are those of the elements."""
        self._explore(items)
        return self._walk_back(elements, others[:, None])[:, 0]

    def _walk_back(self, elements: Ints, others: Ints) -> Ints:
        """Apply t(element)^-1 to a row of others for each element."""
        rows = np.column_stack([elements, others])
        while ((kinds := self._edge_to[rows[:, 0]]) > _ROOT).any():
            for kind, (_, back) in enumerate(self._edges, _ROOT + 1):
                if (here := kinds == kind).any():
                    rows[here] = back(rows[here])
        return rows[:, 1:]

    def _explore(self, items: Ints) -> None:
        """Grow the trees that these items lack, a few items at a time."""
        items = np.unique(items[~self._explored[items]])
        if not len(items):
            return
        batch_of = np.cumsum(self._sizes[items]) // BATCH
        found = [self._rows]
        total = len(self._rows)
        for batch in np.split(items, np.flatnonzero(np.diff(batch_of)) + 1):
            rows = self._schreier_generators(self._grow_trees(batch))
            owners, first, counts = np.unique(rows[:, 0], return_index=True, return_counts=True)
            self._first_row[owners] = total + first
            self._row_count[owners] = counts
            found.append(rows[:, 1:])
            total += len(rows)
        self._rows = np.concatenate(found)
        self._explored[items] = True

    def _grow_trees(self, items: Ints) -> Ints:
        """A row for each element u of these items: its item, u itself, and t(u)."""
        module = self._module
        if (size := int(self._sizes[items].sum())) > 2 * BATCH:
            row_bytes = 8 * (2 + module.rank)
            require_memory(2 * size * row_bytes, f"an orbit of {size:,} elements")
        identity = np.tile(module.basis, (len(items), 1))
        waiting = [np.column_stack([items, self._starts[items], identity])]
        self._edge_to[self._starts[items]] = _ROOT
        for rows in waiting:  # Breadth first: the list grows as we go.
            self._deadline.check(_ACTIVITY)
            reached = []
            for kind, (move, _) in enumerate(self._edges, _ROOT + 1):
                new = rows[self._edge_to[move(rows[:, 1])] == _UNSEEN]
                new[:, 1:] = move(new[:, 1:])
                self._edge_to[new[:, 1]] = kind
                reached.append(new)
            new = np.concatenate(reached)
            waiting.extend(new[start : start + BATCH] for start in range(0, len(new), BATCH))
        return np.concatenate(waiting)

    def _schreier_generators(self, tree: Ints) -> Ints:
        """Sorted and distinct rows of an item and a generator other than 1 and -1."""
        basis = self._module.basis
        tree = tree[self.short[tree[:, 0]]]
        found = [np.zeros((0, 1 + len(basis)), np.int64)]
        for part in self._deadline.batches(len(tree), _ACTIVITY):
            rows = tree[part]
            for move in self._generators:
                self._deadline.check(_ACTIVITY)
                images = self._walk_back(move(rows[:, 1]), move(rows[:, 2:]))
                is_one = (images == basis).all(axis=1)
                is_minus_one = (images == self._module.negate(basis)).all(axis=1)
                found.append(np.column_stack([rows[:, 0], images])[~is_one & ~is_minus_one])
        return distinct_rows(np.concatenate(found))
