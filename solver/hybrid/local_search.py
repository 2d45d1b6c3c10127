"""One round's local search: number the items, take steps until done or stuck, read the result.

`moves` has the idea. It takes the items numbered by priority class, so that a comparison tells an
item's class. Outside `LocalSearch`, items have their usual numbers.
"""

from collections.abc import Sequence

import numpy as np

from doobcore.partition import Ints, Mask
from doobcore.runtime.batches import Progress
from doobcore.runtime.limits import Deadline
from solver.cover.problem import Cover, as_covers
from solver.hybrid.compiler import take_steps, viewed
from solver.hybrid.moves import work_per_kick
from solver.hybrid.options import Options
from solver.hybrid.packing import (
    COVERED,
    SAMPLED,
    WORK,
    Lists,
    Sample,
    empty_packing,
    put_generic,
    put_sampled,
)
from solver.hybrid.pairs import joined, pairs_in
from solver.hybrid.parity import item_parities
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer, Table

_ACTIVITY = "searching"
_STEPS = 256
"""So many steps are taken between two looks at the clock. Even in Python they take under 0.1 s."""
_KICKS = 24
"""The search is stuck after the work of so many kicks with no new record. A kick mends a count
mod 2 and one mod 3 at once in about one case of six, so fewer would give up by bad luck."""
_LEAST_WORK = 20_000
"""The search tries so many more blocks on top, which costs less than asking the back end again."""


def _lists(values: Ints, bounds: Ints) -> Lists:
    return Lists(values.astype(np.int32), bounds.astype(np.int32))


def _by_type(items: Table, layers: Sequence[Layer]) -> Lists:
    """Return the options with these items, grouped by the layers that they meet."""
    starts = np.cumsum([0, *(len(layer.items) for layer in layers)])
    met = np.searchsorted(starts, items, "right")
    types = met @ len(starts) ** np.arange(3)
    _, counts = np.unique(types, return_counts=True)
    return _lists(np.argsort(types, kind="stable"), np.cumsum([0, *counts]))


class LocalSearch:
    """A local search for an exact cover of the hard and the easy layers."""

    def __init__(
        self,
        blocks: Blocks,
        hard: Sequence[Layer],
        easy: Sequence[Layer],
        options: Options,
        random: np.random.Generator,
        deadline: Deadline,
    ) -> None:
        self._blocks, self._easy, self._random, self._deadline = blocks, easy, random, deadline
        self._layers = [*hard, *easy]
        self._items = joined([layer.items for layer in self._layers])
        numbers = np.full(blocks.count + 1, -1, np.int32)  # The last entry keeps -1 as -1.
        numbers[self._items] = np.arange(len(self._items), dtype=np.int32)
        sizes = [sum(len(layer.items) for layer in hard), *(len(layer.items) for layer in easy)]
        self._bounds = np.cumsum([0, *sizes], dtype=np.int32)

        self._pairs = pairs_in(easy, self._renumbered_points(numbers), blocks.module.low)
        triples, seed = blocks.triple_target() or 0, int(random.integers(2**31))
        self.packing = empty_packing(self._sample(options, numbers), self._bounds, triples, seed)

    def _renumbered_points(self, numbers: Table) -> Table:
        items = self._blocks.orbits.point_items()
        renumbered = np.empty_like(items)
        for part in self._deadline.batches(len(items), _ACTIVITY):
            renumbered[part] = numbers[items[part]]
        return renumbered

    def _sample(self, options: Options, numbers: Table) -> Sample:
        self._deadline.check(_ACTIVITY)
        padded = np.where(options.items < 0, options.items[:, :1], options.items)
        items: Table = as_covers(numbers[padded]).astype(np.int32)
        triples = options.triples * (self._blocks.triple_target() is not None)
        in_triples = options.items[triples > 0, :2]
        doubles = numbers[in_triples[self._blocks.order_2[in_triples]]]
        by_item = Cover(items, np.ones(len(self._items), bool), triples).options_by_item()
        lists = _lists(*by_item), _by_type(items, self._layers)
        return Sample(items, triples.astype(np.int32), doubles, *lists, *self._obstructions(items))

    def _obstructions(self, items: Table) -> tuple[Table, Table, Table]:
        """Return the `item_parities`, `parities` and `needs_threes` of a sample with these items.

        A priority class may use at will the options that meet no earlier class. So what they change
        is no obstruction.
        """
        of_items = np.zeros_like(items)
        parities, needs_threes = np.zeros((2, 1 + len(self._easy)), np.int32)
        for priority, layer in enumerate(self._easy, 1):
            self._deadline.check(_ACTIVITY)
            start, stop = self._bounds[priority : priority + 2].tolist()
            inside = (start <= items) & (items < stop)
            at_will = items[inside & (items[:, :1] >= start)]
            of_items[inside], parities[priority] = item_parities(
                self._blocks, layer, items[inside] - start, at_will - start, self._random
            )
            needs_threes[priority] = not len(at_will)
        return of_items, parities, needs_threes

    def put(self, options: Ints) -> None:
        """Start from these sampled options."""
        packing = viewed(self.packing)
        for option in options.tolist():
            put_sampled(packing, option)

    def put_generic(self, priority: int, blocks: Ints) -> None:
        """Put in generic blocks of an easy layer: the rows of x, y and z, and a mate number."""
        packing, start = viewed(self.packing), int(self._bounds[priority])
        for x, y, z, mate_number in blocks.tolist():
            put_generic(packing, priority, start + x, start + y, start + z, mate_number)

    def uncovered(self, priority: int) -> Mask:
        """Mark the rows of an easy layer that are uncovered."""
        start, stop = self._bounds[priority : priority + 2]
        uncovered: Mask = self.packing.place[start:stop] != COVERED
        return uncovered

    def count_kept(self, priority: int, blocks: Ints) -> int:
        """Return how many of the blocks that `put_generic` was given are still in the packing."""
        x, y = self._bounds[priority] + blocks.T[:2]
        is_kept = (self.packing.partner[x] == y) & (self.packing.choice[x] == blocks[:, 3])
        return int(is_kept.sum())

    def run(self, effort: int, progress: Progress) -> bool:
        """Complete the packing to an exact cover, and return False if the search is stuck."""
        count = len(self._items)
        fewest, work_at_record = count + 1, 0
        while True:
            self._deadline.check(_ACTIVITY)
            if take_steps(self.packing, self._pairs, _STEPS, self._deadline):
                return True
            left, work = self.left(), int(self.packing.counters[WORK])
            if left < fewest:
                fewest, work_at_record = left, work
                progress(count - left, count)
            if work - work_at_record > effort * self._patience(count - fewest):
                return False

    def _patience(self, covered: int) -> int:
        """Return the work to spend on a new record, which grows with what a restart would lose.

        An obstructed class may not have been begun. For each kick it gets one try for each item.
        """
        left = self.packing.left
        waiting = int(left[(left > 0).argmax()])
        return _LEAST_WORK + _KICKS * max(work_per_kick(covered), waiting)

    def left(self) -> int:
        """Return the number of uncovered items."""
        return int(self.packing.left.sum())

    def sampled_options(self) -> Ints:
        """Return the numbers of the sampled options that are in the exact cover."""
        choice = self.packing.choice
        return np.unique(SAMPLED - choice[choice <= SAMPLED])

    def generic_blocks(self) -> list[tuple[Ints, Ints]]:
        """Return the generic blocks (x, y) that are in the exact cover, layer by layer."""
        found = []
        for priority, layer in enumerate(self._easy, 1):
            start, stop = self._bounds[priority : priority + 2].tolist()
            choice = self.packing.choice[start:stop]
            rows = np.flatnonzero(choice >= 0)
            y_rows = self.packing.partner[start:stop][rows].astype(np.int64) - start
            mate_numbers = y_rows * layer.mates_per_item + choice[rows]
            found.append((layer.first(rows), layer.second(mate_numbers)))
        return found
