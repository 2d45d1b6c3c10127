"""The staged strategy: cover the items a batch at a time, and reopen blocks when stuck.

Each stage samples a few blocks through some uncovered items, and asks the back end for disjoint
ones that cover all of those. When an item has no block among the uncovered items, one is forced in
and the blocks in its way are taken out. This finds partitions, and proves nothing if it fails.

It is slower than the hybrid strategy. It is here because the back end chooses nearly every block,
which is what a cross-check of the constructions asks for.
"""

import numpy as np

from doobcore.partition import Ints, Partition
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.problem import Cover, as_covers
from solver.cover.sampling import Sampler
from solver.orbits.blocks import Blocks

_MAX_BATCH = 30_000
"""One stage covers at most so many items. A larger model takes a back end longer for each item."""
_UNCOVERED_PER_REQUIRED, _CHOICES = 8, 3
"""A stage covers one uncovered item in 8, and offers 3 blocks for each. Its model is then nearly
always satisfiable. A larger share would save stages, but make the back end search."""
_CONFLICTS = 20_000
"""A stage that takes the back end more than this is dropped, since two smaller ones are quicker."""
_SMALL_MODULE = 1 << 16
"""Up to this size, mates come from all uncovered items, which gives more choice. In a larger module
they come from those of the same priority, where fewer draws are wasted."""
_MOST_NOISE, _NOISE_PER_WAIT = 0.03, 10
"""Now and then a forced block ignores what is uncovered, to leave a dead end. The usual wait for
one of the last blocks is a step for each item. So that happens about 10 times in a wait, and in 3%
of the steps at most; more would undo them."""
_LEAST_PATIENCE, _PATIENCE_PER_ITEM, _MOST_PATIENCE = 200, 40, 200_000
"""The search gives up after so many steps without a new record. At 40 times the usual wait, that is
seldom bad luck."""
_DRAWS_PER_STEP, _DRAWS_PER_ELEMENT = 1000, 100
"""The search also gives up after drawing so many mates for each of those steps, and for each
element of the largest item. That ends a search whose steps are slow."""
_BLOCKLESS = 2
"""The search also gives up when it has drawn no block at all for an item more often than this. Once
may be bad luck, but such a failure takes up to a million draws."""
_CHOOSERS = _PRESCRIBED, _BY_BACKEND, _FORCED = range(3)
_NOBODY = -1


class Staged:
    """One staged search. A block is kept under its *owner*, the item whose representative is x."""

    def __init__(self, blocks: Blocks, backend: Backend, seed: int, deadline: Deadline) -> None:
        self.blocks, self.backend, self.orbits = blocks, backend, blocks.orbits
        self.random = np.random.default_rng(seed)
        self.sampler = Sampler(blocks, self.random, deadline)
        self.owner = np.full(blocks.count, _NOBODY, np.int32)
        """For each item, the owner of the block that covers it."""
        self.uncovered = np.ones(blocks.count, bool)
        self.mate = np.zeros(blocks.count, np.int64)
        self.chooser = np.zeros(blocks.count, np.int8)
        self.triples: dict[int, int] = {}
        """This maps the owner of each orbit of triples to its number of triples."""
        order_2 = np.flatnonzero(blocks.order_2)
        self.doubles = order_2[blocks.module.is_double(self.orbits.representatives[order_2])]
        sizes = np.where(blocks.order_2, 0, self.orbits.sizes)
        self.priority = np.searchsorted(np.unique(sizes), sizes).astype(np.int16)
        """Items with the fewest blocks go first: those of order 2, then by size."""
        self.stages = self.blockless = 0
        self.batch = _MAX_BATCH
        self.noise = min(_MOST_NOISE, _NOISE_PER_WAIT / blocks.count)

    def run(self, progress: Progress) -> Partition:
        """Return a partition, or raise `GaveUpError`."""
        self._place(*self.blocks.prescribed(), _PRESCRIBED)
        if self.uncovered[self.blocks.reserved].any():
            raise GaveUpError("the group moves a prescribed triple within itself")
        count = fewest = self.blocks.count
        patience = _LEAST_PATIENCE + min(_PATIENCE_PER_ITEM * count, _MOST_PATIENCE)
        draws = _DRAWS_PER_STEP * patience + _DRAWS_PER_ELEMENT * int(self.orbits.sizes.max())
        steps = 0
        while left := int(np.count_nonzero(self.uncovered)):
            progress(count - left, count)
            steps += 1
            if left < fewest:
                fewest = left
                steps = self.blockless = self.sampler.draws = 0
            if steps > patience or self.sampler.draws > draws or self.blockless > _BLOCKLESS:
                raise GaveUpError(
                    f"the staged strategy gave up with {fewest} of {count} items uncovered; "
                    "its models are restricted, so this proves nothing"
                )
            if missing := self.blocks.question.params[2] - sum(self.triples.values()):
                self._add_triples(missing)
            else:
                self._add_blocks()
        owners = self._owners()
        return self.blocks.partition(self.orbits.representatives[owners], self.mate[owners])

    def _owners(self) -> Ints:
        return np.flatnonzero(self.owner == np.arange(self.blocks.count, dtype=np.int32))

    def statistics(self) -> dict[str, int]:
        """Return how many base blocks were chosen in each way, and the number of stages."""
        counts = np.bincount(self.chooser[self._owners()], minlength=len(_CHOOSERS)).tolist()
        return {
            "blocks_chosen_by_backend": counts[_BY_BACKEND],
            "blocks_chosen_otherwise": counts[_FORCED],
            "blocks_prescribed": counts[_PRESCRIBED],
            "stages": self.stages,
        }

    def _place(self, three: Ints, items: Ints, chooser: int) -> None:
        owners = items[:, 0]
        self.owner[items] = owners[:, None]
        self.uncovered[items] = False
        self.mate[owners] = three[:, 1]
        self.chooser[owners] = chooser
        counts = self.blocks.triple_counts(items)
        for row in np.flatnonzero(counts).tolist():
            self.triples[int(owners[row])] = int(counts[row])

    def _reopen(self, owner: int) -> None:
        three = self.blocks.three(self.orbits.representatives[[owner]], self.mate[[owner]])
        items = self.orbits.item(three)
        self.owner[items] = _NOBODY
        self.uncovered[items] = True
        self.triples.pop(owner, None)

    def _add_triples(self, missing: int) -> None:
        """Give one more item of doubles its triples. If none fits, take some out again."""
        fitting = self.doubles[self.orbits.sizes[self.doubles] <= missing]
        fitting = fitting[~np.isin(self.owner[fitting], list(self.triples))]
        if not len(fitting):
            if self.triples:
                self._reopen(int(self.random.choice(list(self.triples))))
            return
        if self.uncovered[fitting].any() and self.random.random() > self.noise:
            fitting = fitting[self.uncovered[fitting]]
        three, items = self.sampler.triples_through(int(self.random.choice(fitting)))
        clear = self.uncovered[items].all(axis=1)
        if clear.any():
            self._stage(three[clear], items[clear])
        else:
            self._force(three, items)

    def _add_blocks(self) -> None:
        """Cover some of the uncovered items that have the first priority."""
        uncovered = np.flatnonzero(self.uncovered)
        priorities = self.priority[uncovered]
        urgent = uncovered[priorities == priorities.min()]
        size = min(self.batch, len(urgent) // _UNCOVERED_PER_REQUIRED + 1)
        chosen = self.random.choice(urgent, size, replace=False)
        keep_to_priority = self.blocks.order_2[urgent[0]] or self.blocks.module.size > _SMALL_MODULE
        sources = urgent if keep_to_priority else uncovered
        three, items = self.sampler.within(chosen, sources, _CHOICES + 1)
        if len(three):
            self._stage(three, items)
        else:
            self._force_through(int(chosen[0]), sources)

    def _force_through(self, item: int, at_first: Ints) -> None:
        """Force in a block through an item.

        Its mate is sought in `at_first`, then in the items of the same priority, then anywhere.
        """
        widening = [at_first, np.flatnonzero(self.priority == self.priority[item])]
        if not self.blocks.order_2[item]:
            widening.append(np.arange(self.blocks.count))
        blind = self.random.random() < self.noise
        for sources in widening[1:] if blind else widening:
            three, items = self.sampler.touching(item, sources)
            if len(three):
                choices = 1 if blind else len(three)  # They come in random order.
                self._force(three[:choices], items[:choices])
                return
        self.blockless += 1

    def _stage(self, three: Ints, items: Ints) -> None:
        """Keep the owners that have the most choices, and let the back end cover them all."""
        by_owner = np.argsort(items[:, 0], kind="stable")
        _, first, counts = np.unique(items[by_owner, 0], return_index=True, return_counts=True)
        choices = min(_CHOICES, int(counts.max()))
        kept = by_owner[(first[counts >= choices, None] + np.arange(choices)).ravel()]
        three, items = three[kept], items[kept]
        met, renumbered = np.unique(items, return_inverse=True)
        renumbered = renumbered.reshape(-1, 3)
        required = np.zeros(len(met), bool)
        required[renumbered[:, 0]] = True
        cover = Cover(as_covers(renumbered), required, np.zeros(len(items), np.int64))
        found, _ = self.backend.solve(cover, conflicts=_CONFLICTS)
        self.stages += 1
        if found:
            self._place(three[found[0]], items[found[0]], _BY_BACKEND)
            self.batch = min(_MAX_BATCH, 2 * self.batch)
        else:
            self.batch = int(required.sum()) // 2 + 1

    def _force(self, three: Ints, items: Ints) -> None:
        """Put in a block that has the fewest others in its way."""
        if not len(three):
            return
        in_the_way = as_covers(self.owner[items].astype(np.int64))
        tie_break = self.random.random(len(three))
        best = ((in_the_way != _NOBODY).sum(axis=1) + tie_break).argmin(keepdims=True)
        for owner in in_the_way[best].ravel().tolist():
            if owner != _NOBODY:
                self._reopen(owner)
        self._place(three[best], items[best], _FORCED)
