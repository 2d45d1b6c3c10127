"""Let the back end cover the easy layers, a batch of items at a time.

Each stage draws a few generic blocks through some uncovered items, and asks the back end for
disjoint ones that cover all of those. The local search gets what is left when the stages fail.

That is slower than the local search alone. It is here because the back end chooses most of the
blocks, which is what a cross-check of the constructions asks for.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from doobcore.partition import Ints, Mask
from doobcore.runtime.batches import Progress
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.problem import Cover
from solver.hybrid.local_search import LocalSearch
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer

_MAX_BATCH = 30_000
"""One stage covers at most so many items. A larger model takes a back end longer for each item."""
_UNCOVERED_PER_REQUIRED, _CHOICES = 8, 3
"""A stage covers one uncovered item in 8, and offers 3 blocks for each. Its model is then nearly
always satisfiable. A larger share would save stages, but make the back end search."""
_CONFLICTS = 20_000
"""A stage that takes the back end more than this fails, since another sample is quicker."""
_FAILURES = 3
"""A layer is left to the local search after so many failed stages. One may be bad luck."""
_DRAWS_AT_A_TIME = 1 << 17


@dataclass
class Stages:
    """The stages of one search. A block is the rows of x, y and z, and a mate number within y."""

    blocks: Blocks
    backend: Backend
    random: np.random.Generator
    deadline: Deadline
    count: int = 0
    """The number of stages so far."""

    def run(
        self, search: LocalSearch, easy: Sequence[Layer], progress: Progress
    ) -> list[tuple[int, Ints]]:
        """Put blocks into the search, and return each stage's priority class and blocks."""
        chosen = []
        for priority, layer in enumerate(easy, 1):
            failures = 0
            while failures < _FAILURES and (uncovered := search.uncovered(priority)).any():
                progress(self.blocks.count - search.left(), self.blocks.count)
                blocks = self._choose(self._draw(layer, uncovered))
                search.put_generic(priority, blocks)
                chosen.append((priority, blocks))
                failures += not len(blocks)
        return chosen

    def _draw(self, layer: Layer, uncovered: Mask) -> Ints:
        """Return a few generic blocks of uncovered items, for each x of a random batch."""
        rows = np.flatnonzero(uncovered)
        row_of = np.full(self.blocks.count + 1, -1, np.int32)  # The last entry is for 0.
        row_of[layer.items[rows]] = rows
        size = min(_MAX_BATCH, len(rows) // _UNCOVERED_PER_REQUIRED + 1)
        batch = self.random.choice(rows, size, replace=False)
        draws = (_CHOICES + 1) * size * len(layer.items) // len(rows)  # z is uncovered by chance.
        found = []
        for part in self.deadline.batches(draws, "sampling blocks", _DRAWS_AT_A_TIME):
            x = batch[np.arange(part.start, part.stop) % size]
            y = self.random.choice(rows, len(x))
            mate = self.random.integers(layer.mates_per_item, size=len(x))
            sums = self.blocks.module.add(
                layer.first(x), layer.second(y * layer.mates_per_item + mate)
            )
            z = row_of[self.blocks.orbits.item(sums)]
            is_generic = (z >= 0) & (x != y) & (y != z) & (z != x)
            found.append(np.column_stack([x, y, z, mate])[is_generic])
        return np.concatenate(found)

    def _choose(self, blocks: Ints) -> Ints:
        """Return disjoint blocks that cover each x that has the most choices, or else none."""
        if not len(blocks):
            return blocks
        blocks = blocks[np.argsort(blocks[:, 0], kind="stable")]
        _, first, counts = np.unique(blocks[:, 0], return_index=True, return_counts=True)
        choices = min(_CHOICES, int(counts.max()))
        blocks = blocks[(first[counts >= choices, None] + np.arange(choices)).ravel()]
        met, options = np.unique(blocks[:, :3], return_inverse=True)
        cover = Cover(options, np.isin(met, blocks[:, 0]), np.zeros(len(blocks), np.int64))
        found, _ = self.backend.solve(cover, conflicts=_CONFLICTS)
        self.count += 1
        chosen: Ints = blocks[found[0]] if found else blocks[:0]
        return chosen
