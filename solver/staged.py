"""The staged strategy: cover the items a batch at a time, and reopen blocks when stuck.

Each stage samples a few blocks through some free items and asks the back end for disjoint ones
that cover all of those. When an item has no block among the free items, one is forced in and the
blocks in its way are taken out again. This finds partitions, and proves nothing if it fails.
"""

import numpy as np

from doobcore.partition import Ints, Partition, Progress
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.blocks import Blocks
from solver.cover import Cover, as_covers
from solver.sampling import Sampler

_MAX_BATCH = 30_000
_FREE_PER_ANCHOR = 8
_CHOICES = 3
"""With these two, a stage's model is nearly always satisfiable and needs little search."""
_CONFLICTS = 20_000
_DEAD_ENDS = 2
_PRESCRIBED, _BY_BACKEND, _FORCED = range(3)


class Staged:
    def __init__(self, blocks: Blocks, backend: Backend, seed: int, deadline: Deadline) -> None:
        self.blocks, self.backend, self.orbits = blocks, backend, blocks.orbits
        self.random = np.random.default_rng(seed)
        self.sampler = Sampler(blocks, self.random, deadline)
        count = len(self.orbits.starts)
        # A chosen block is kept under its anchor: the item whose start is its first member.
        self.anchor = np.full(count, -1, np.int32)
        self.mate = np.zeros(count, np.int64)
        self.chooser = np.zeros(count, np.int8)
        self.free = np.ones(count, bool)
        self.triples: dict[int, int] = {}
        """The anchors of the orbits of triples, and how many triples each has."""
        order_2, starts = np.flatnonzero(blocks.order_2), self.orbits.starts
        self.doubles = order_2[starts[order_2] < 4**blocks.module.delta]
        lengths = np.where(blocks.order_2, 0, self.orbits.sizes)
        self.tier = np.searchsorted(np.unique(lengths), lengths).astype(np.int16)
        """Items with the fewest blocks go first: those of order 2, then the short orbits."""
        self.stages = self.reopened = self.dead_ends = 0
        self.batch = _MAX_BATCH
        self.noise = min(0.03, 10 / count)
        """How often a forced block ignores the free items, to leave a corner with no way out.
        The last steps succeed about once in `count` tries, so more would undo them."""

    def run(self, progress: Progress) -> Partition:
        self._prescribe()
        count = best = len(self.free)
        patience = 200 + 40 * min(count, 5000)
        effort = 1000 * patience + 100 * int(self.orbits.sizes.max())
        steps = 0
        while left := int(np.count_nonzero(self.free)):
            progress(count - left, count)
            steps += 1
            if left < best:
                best, steps, self.dead_ends, self.sampler.draws = left, 0, 0, 0
            if steps > patience or self.sampler.draws > effort or self.dead_ends > _DEAD_ENDS:
                raise GaveUpError(
                    f"the staged strategy gave up with {best} of {count} items uncovered; "
                    "its models are restricted, so this proves nothing"
                )
            if missing := self.blocks.question.params[2] - sum(self.triples.values()):
                self._add_triples(missing)
            else:
                self._add_blocks()
        anchors = np.flatnonzero(self.anchor == np.arange(count, dtype=np.int32))
        return self.blocks.partition(self.orbits.starts[anchors], self.mate[anchors])

    def statistics(self) -> dict[str, int]:
        anchors = self.anchor == np.arange(len(self.anchor), dtype=np.int32)
        prescribed, by_backend, forced = np.bincount(self.chooser[anchors], minlength=3).tolist()
        return {
            "blocks_chosen_by_backend": by_backend,
            "blocks_chosen_otherwise": forced,
            "blocks_prescribed": prescribed,
            "stages": self.stages,
            "blocks_reopened": self.reopened,
        }

    def _prescribe(self) -> None:
        units = self.orbits.starts[self.blocks.reserved]
        three, items = self.blocks.admissible(self.blocks.three(units, units))
        if len(three) < len(units):
            raise GaveUpError("the group moves a prescribed triple within itself")
        self._place(three, items, _PRESCRIBED)

    def _place(self, three: Ints, items: Ints, chooser: int) -> None:
        anchors = items[:, 0]
        self.anchor[items], self.free[items] = anchors[:, None], False
        self.mate[anchors], self.chooser[anchors] = three[:, 1], chooser
        counts = self.blocks.triple_counts(items)
        self.triples.update(
            zip(anchors[counts > 0].tolist(), counts[counts > 0].tolist(), strict=True)
        )

    def _reopen(self, anchor: int) -> None:
        items = self.orbits.item(
            self.blocks.three(self.orbits.starts[[anchor]], self.mate[[anchor]])
        )
        self.anchor[items], self.free[items] = -1, True
        self.triples.pop(anchor, None)
        self.reopened += 1

    def _add_triples(self, missing: int) -> None:
        fitting = self.doubles[self.orbits.sizes[self.doubles] <= missing]
        fitting = fitting[~np.isin(self.anchor[fitting], list(self.triples))]
        if not len(fitting):
            if self.triples:
                self._reopen(int(self.random.choice(list(self.triples))))
            return
        if self.free[fitting].any() and self.random.random() > self.noise:
            fitting = fitting[self.free[fitting]]
        three, items = self.sampler.triples_through(int(self.random.choice(fitting)))
        clear = self.free[items].all(axis=1)
        if clear.any():
            self._stage(three[clear], items[clear])
        else:
            self._force(three, items)

    def _add_blocks(self) -> None:
        free = np.flatnonzero(self.free)
        tiers = self.tier[free]
        pool = free[tiers == tiers.min()]
        order_2 = bool(self.blocks.order_2[pool[0]])
        size = min(self.batch, len(pool) // _FREE_PER_ANCHOR + 1)
        anchors = self.random.choice(pool, size, replace=False)
        sources = pool if order_2 or self.blocks.module.size > 1 << 16 else free
        three, items = self.sampler.within(anchors, sources, _CHOICES + 1)
        if len(three):
            self._stage(three, items)
            return
        peers = np.flatnonzero(self.tier == self.tier[pool[0]])
        wider = [sources, peers] if order_2 else [sources, peers, np.arange(len(self.tier))]
        blind = self.random.random() < self.noise
        for sources in wider[blind:]:
            three, items = self.sampler.touching(anchors[:1], sources)
            if len(three):
                choices = slice(1 if blind else None)  # They come in random order.
                self._force(three[choices], items[choices])
                return
        self.dead_ends += 1

    def _stage(self, three: Ints, items: Ints) -> None:
        """Keep the anchors that have the most choices, and let the back end cover them all."""
        order = np.argsort(items[:, 0], kind="stable")
        _, first, counts = np.unique(items[order, 0], return_index=True, return_counts=True)
        choices = min(_CHOICES, int(counts.max()))
        kept = order[(first[counts >= choices, None] + np.arange(choices)).ravel()]
        three, items = three[kept], items[kept]
        names, local = np.unique(items, return_inverse=True)
        local, required = local.reshape(-1, 3), np.zeros(len(names), bool)
        required[local[:, 0]] = True
        cover = Cover(as_covers(local), required, np.zeros(len(local), np.int64))
        found, _ = self.backend.solve(cover, conflicts=_CONFLICTS)
        self.stages += 1
        if found:
            self._place(three[found[0]], items[found[0]], _BY_BACKEND)
        self.batch = min(_MAX_BATCH, 2 * self.batch) if found else int(required.sum()) // 2 + 1

    def _force(self, three: Ints, items: Ints) -> None:
        """Put in a block that has the fewest others in its way."""
        if not len(three):
            return
        in_the_way = as_covers(self.anchor[items].astype(np.int64))
        cost = (in_the_way >= 0).sum(axis=1) + self.random.random(len(three))
        pick = [int(cost.argmin())]
        for anchor in in_the_way[pick][in_the_way[pick] >= 0].tolist():
            self._reopen(anchor)
        self._place(three[pick], items[pick], _FORCED)
