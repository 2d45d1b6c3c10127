"""One round's local search: number the items, take steps until done or stuck, read the result.

`moves` has the idea. Its items are numbered level by level, so that a comparison tells an item's
level. Outside this class, items have their usual numbers.
"""

from collections.abc import Sequence

import numpy as np

from doobcore.partition import Ints
from doobcore.runtime.batches import Progress
from doobcore.runtime.limits import Deadline
from solver.cover.problem import Cover, as_covers
from solver.hybrid.compiler import take_steps, viewed
from solver.hybrid.moves import work_per_kick
from solver.hybrid.options import Options
from solver.hybrid.packing import SAMPLED, WORK, Lists, Sample, empty_packing, put_sampled
from solver.hybrid.parity import signatures
from solver.hybrid.trials import joined, trials_in
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer, Table

_ACTIVITY = "searching"
_STEPS = 256
"""So many steps are taken between two looks at the clock. Even in Python they take under 0.1 s."""
_KICKS = 24
"""The search is stuck after the work of so many kicks with no new record. A kick mends a count
mod 2 and one mod 3 at once in about one case of six, so fewer would give up by bad luck."""
_LEAST_WORK = 20_000
"""It gets so many trials on top, which cost less than asking the back end again."""


def _lists(values: Ints, bounds: Ints) -> Lists:
    return Lists(values.astype(np.int32), bounds.astype(np.int32))


def _by_type(items: Table, layers: Sequence[Layer]) -> Lists:
    """The options with these items, grouped by the layers that they meet."""
    starts = np.cumsum([0, *(len(layer.items) for layer in layers)])
    met = np.searchsorted(starts, items, "right")
    types = met @ len(starts) ** np.arange(3)
    _, counts = np.unique(types, return_counts=True)
    return _lists(np.argsort(types, kind="stable"), np.cumsum([0, *counts]))


class LocalSearch:
    def __init__(
        self,
        blocks: Blocks,
        tight: Sequence[Layer],
        roomy: Sequence[Layer],
        options: Options,
        random: np.random.Generator,
        deadline: Deadline,
    ) -> None:
        self._blocks, self._roomy, self._random, self._deadline = blocks, roomy, random, deadline
        self._layers = [*tight, *roomy]
        self._items = joined([layer.items for layer in self._layers])
        numbers = np.full(blocks.count + 1, -1, np.int32)  # The last entry keeps -1 as -1.
        numbers[self._items] = np.arange(len(self._items), dtype=np.int32)
        sizes = [sum(len(layer.items) for layer in tight), *(len(layer.items) for layer in roomy)]
        self._bounds = np.cumsum([0, *sizes], dtype=np.int32)

        self._trials = trials_in(roomy, self._renumbered_points(numbers), blocks.module.low)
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
        """The `signatures`, `parities` and `needs_threes` of the sample with these items.

        A level may use at will the options that meet no earlier level. So what they change is no
        obstruction.
        """
        signed = np.zeros_like(items)
        parities, needs_threes = np.zeros((2, 1 + len(self._roomy)), np.int32)
        for level, layer in enumerate(self._roomy, 1):
            self._deadline.check(_ACTIVITY)
            start, stop = self._bounds[level : level + 2].tolist()
            inside = (start <= items) & (items < stop)
            at_will = items[inside & (items[:, :1] >= start)]
            signed[inside], parities[level] = signatures(
                self._blocks, layer, items[inside] - start, at_will - start, self._random
            )
            needs_threes[level] = not len(at_will)
        return signed, parities, needs_threes

    def put(self, options: Ints) -> None:
        """Start from these sampled options."""
        packing = viewed(self.packing)
        for option in options.tolist():
            put_sampled(packing, option)

    def run(self, effort: int, progress: Progress) -> bool:
        """Complete the packing to an exact cover. Returns False if it is stuck."""
        count = len(self._items)
        fewest, work_at_record = count + 1, 0
        while True:
            self._deadline.check(_ACTIVITY)
            if take_steps(self.packing, self._trials, _STEPS, self._deadline):
                return True
            left, work = self.left(), int(self.packing.counters[WORK])
            if left < fewest:
                fewest, work_at_record = left, work
                progress(count - left, count)
            if work - work_at_record > effort * self._patience(count - fewest):
                return False

    def _patience(self, covered: int) -> int:
        """The work to spend on a new record. It grows with what a fresh start would throw away.

        An obstructed level may not have been begun. It gets one trial an item for each kick.
        """
        left = self.packing.left
        waiting = int(left[(left > 0).argmax()])
        return _LEAST_WORK + _KICKS * max(work_per_kick(covered), waiting)

    def stuck_items(self, most: int) -> Table:
        """Some uncovered items of the first level that has any."""
        left = self.packing.left
        level = (left > 0).argmax()
        uncovered = self.packing.uncovered[self._bounds[level] :][: min(most, left[level])]
        items: Table = self._items[uncovered]
        return items

    def left(self) -> int:
        return int(self.packing.left.sum())

    def sampled_options(self) -> Ints:
        """Those in the exact cover."""
        choice = self.packing.choice
        return np.unique(SAMPLED - choice[choice <= SAMPLED])

    def plain_blocks(self) -> list[tuple[Ints, Ints]]:
        """The other blocks (x, y) in the exact cover, layer by layer."""
        found = []
        for level, layer in enumerate(self._roomy, 1):
            start, stop = self._bounds[level : level + 2].tolist()
            choice = self.packing.choice[start:stop]
            rows = np.flatnonzero(choice >= 0)
            y_rows = self.packing.partner[start:stop][rows].astype(np.int64) - start
            entries = y_rows * layer.entries_per_item + choice[rows]
            found.append((layer.first(rows), layer.second(entries)))
        return found
