"""One run of the local search: lay out its arrays, drive `steps.climb`, and read the result."""

from collections.abc import Sequence

import numpy as np

from doobcore.partition import Ints
from doobcore.runtime.batches import Progress
from doobcore.runtime.limits import Deadline
from solver.cover.problem import Cover, as_covers
from solver.hybrid import steps
from solver.hybrid.compiler import climb
from solver.hybrid.options import Options
from solver.hybrid.parity import signatures
from solver.hybrid.state import LISTED, REOPENED, WORK, Array, State, put_option
from solver.hybrid.tries import TRIES
from solver.orbits.blocks import Blocks
from solver.orbits.items import Layer, Table

_ACTIVITY = "searching"
_DICE_PER_SLICE = 256 * steps.DICE_PER_STEP
"""Even uncompiled, so many steps take only a few hundredths of a second."""
_CHUNK = 1 << 18
"""So many points are renumbered between two looks at the clock."""
_DRAWS_PER_KIND = 64
"""So many options of each kind are kept ready for kicks."""
_KICKS = 24
"""The search is stuck after the work of so many kicks with no new record. A kick mends a count
mod 2 and one mod 3 at once in about one case of six."""
_LEAST_WORK = 20_000
"""But it always gets so many tries, which cost less than asking the back end again."""


def _narrow(parts: Sequence[Table]) -> Table:
    """One flat array of 32-bit integers."""
    return np.concatenate([np.zeros(0, np.int32), *parts], dtype=np.int32, casting="same_kind")


class Climber:
    def __init__(
        self,
        blocks: Blocks,
        tight: Sequence[Layer],
        roomy: Sequence[Layer],
        options: Options,
        random: np.random.Generator,
        deadline: Deadline,
    ) -> None:
        self._blocks, self._roomy, self._options, self._deadline = blocks, roomy, options, deadline
        self._random = random
        self._layer_ends = np.cumsum([len(layer.items) for layer in (*tight, *roomy)])
        levels = [_narrow([layer.items for layer in tight]), *(layer.items for layer in roomy)]
        self._items = _narrow(levels)
        """The items, in the order in which `steps` numbers them."""
        count = len(self._items)
        numbers = np.full(blocks.count + 1, -1, np.int32)  # The last entry keeps -1 as -1.
        numbers[self._items] = np.arange(count, dtype=np.int32)
        sizes = np.array([len(level) for level in levels], np.int32)
        bounds = np.cumsum([0, *sizes], dtype=np.int32)
        listed = self._listed_options(numbers)
        cells = np.zeros((count, 3), np.int32)  # What is written together shares a cache line.
        cells[:, 0] = np.arange(count, dtype=np.int32)
        self.state = State(
            bounds=bounds,
            **self._plain_blocks(bounds, numbers),
            **listed,
            **self._parities(bounds, listed["options"].reshape(-1, 3)),
            holes=np.arange(count, dtype=np.int32),
            hole_counts=sizes,
            place=cells[:, 0],
            hole_bits=np.full(count // 8 + 1, 0xFF, np.uint8),
            partner=cells[:, 1],
            choice=cells[:, 2],
            try_x=np.zeros(TRIES, np.int32),
            try_y=np.zeros(TRIES, np.int32),
            try_entry=np.zeros(TRIES, np.int32),
            try_sum=np.zeros(TRIES, np.int32),
            tallies=np.array([blocks.triple_target() or 0, 0, 0], np.int64),
        )
        self._views = State._make(
            field if isinstance(field, int) else field.data for field in self.state
        )

    def _plain_blocks(self, bounds: Table, numbers: Table) -> dict[str, Array]:
        items = self._blocks.orbits.point_items()
        item_at = np.empty_like(items)
        for start in range(0, len(items), _CHUNK):
            self._deadline.check(_ACTIVITY)
            item_at[start : start + _CHUNK] = numbers[items[start : start + _CHUNK]]
        widths = np.array([0, *(layer.points.shape[1] for layer in self._roomy)], np.int32)
        point_counts = np.diff(bounds).astype(np.int64) * widths
        tables = _narrow([layer.variant_tables().ravel() for layer in self._roomy])
        return {
            "points": _narrow([layer.points.ravel() for layer in self._roomy]),
            "widths": widths,
            "offsets": np.cumsum(point_counts) - bounds[1:].astype(np.int64) * widths,
            "tables": tables,
            "carries": 0 if len(tables) else self._blocks.module.low,
            "item_at": item_at,
        }

    def _listed_options(self, numbers: Table) -> dict[str, Array]:
        self._deadline.check(_ACTIVITY)
        items, triples = self._options.items, self._options.triples
        if self._blocks.triple_target() is None:
            triples = np.zeros_like(triples)
        triple_items = items[triples > 0, :2]
        options = as_covers(np.where(items < 0, numbers[items[:, :1]], numbers[items]))
        cover = Cover(options, np.ones(len(self._items), bool), triples)
        through, through_bounds = cover.options_by_item()
        return {
            "options": _narrow([options.ravel()]),
            "by_kind": _narrow([self._evenly_by_kind(options)]),
            "triples": _narrow([triples]),
            "doubles": numbers[triple_items[self._blocks.order_2[triple_items]]],
            "through": _narrow([through]),
            "through_bounds": _narrow([through_bounds]),
        }

    def _evenly_by_kind(self, options: Table) -> Ints:
        """Options are of one kind if they meet the same layers. A rare kind may be all that can
        mend a count mod 3."""
        layers = np.where(options < 0, 0, 1 + np.searchsorted(self._layer_ends, options, "right"))
        kinds = layers @ (len(self._layer_ends) + 1) ** np.arange(3)
        in_order = np.argsort(kinds, kind="stable")
        _, first, counts = np.unique(kinds[in_order], return_index=True, return_counts=True)
        drawn = first + self._random.integers(counts, size=(_DRAWS_PER_KIND, len(counts)))
        return np.ravel(in_order[drawn])

    def _parities(self, bounds: Table, options: Table) -> dict[str, Array]:
        """A level's *own* options meet no earlier level. The search takes them when it likes."""
        of_entries = np.zeros(options.shape, np.int32)
        parities, plain_only = [0], [False]
        for level, layer in enumerate(self._roomy, 1):
            self._deadline.check(_ACTIVITY)
            start, stop = bounds[level : level + 2].tolist()
            inside = (start <= options) & (options < stop)
            own_rows = options[inside & (options[:, :1] >= start)] - start
            of_entries[inside], total = signatures(
                self._blocks, layer, options[inside] - start, own_rows, self._random
            )
            parities.append(total)
            plain_only.append(not len(own_rows))
        return {
            "signatures": of_entries.ravel(),
            "plain_only": np.array(plain_only, np.int32),
            "parities": np.array(parities, np.int32),
        }

    def put(self, options: Ints) -> None:
        """Start from these listed options."""
        for option in options.tolist():
            put_option(self._views, option)

    def run(self, effort: int, progress: Progress) -> bool:
        """Climb until the cover is complete, or the search is stuck. Returns which."""
        state, count = self.state, len(self._items)
        fewest, work_at_record = count + 1, 0
        while True:
            self._deadline.check(_ACTIVITY)
            dice = self._random.integers(2**31, size=_DICE_PER_SLICE, dtype=np.int32)
            if climb(state, self._views, dice, self._deadline):
                return True
            holes, work = self.hole_count(), self.work()
            if holes < fewest:
                fewest, work_at_record = holes, work
                progress(count - holes, count)
            idle = (work - work_at_record) // effort
            if idle > _LEAST_WORK and idle > self._patience():
                return False

    def _patience(self) -> int:
        """The work to spend on a new record. It goes by the largest level that has been begun.

        The next level counts for less: if it is blocked, kicks come without a period's wait.
        """
        sizes = np.diff(self.state.bounds)
        first_open = int((self.state.hole_counts > 0).argmax())
        begun = self.state.hole_counts < sizes // 2
        size = int(max(sizes[first_open] // steps.PERIODS_PER_KICK, sizes[begun].max(initial=0)))
        return _LEAST_WORK + _KICKS * steps.PERIODS_PER_KICK * (size + steps.LEAST_PERIOD)

    def stuck_items(self) -> Ints:
        """The holes of the first level that has any."""
        level = int((self.state.hole_counts > 0).argmax())
        holes = self.state.holes[self.state.bounds[level] :][: self.state.hole_counts[level]]
        return np.asarray(self._items[holes], np.int64)

    def hole_count(self) -> int:
        return int(self.state.hole_counts.sum())

    def work(self) -> int:
        return int(self.state.tallies[WORK])

    def reopened(self) -> int:
        return int(self.state.tallies[REOPENED])

    def chosen_options(self) -> Ints:
        """The listed options in the complete cover."""
        choice = self.state.choice
        return np.unique(LISTED - choice[choice <= LISTED])

    def plain_blocks(self) -> list[tuple[Ints, Ints]]:
        """The other blocks (x, y) in the complete cover, layer by layer."""
        state, found = self.state, []
        for level, layer in enumerate(self._roomy, 1):
            start, stop = state.bounds[level : level + 2].tolist()
            choice = state.choice[start:stop]
            rows = np.flatnonzero(choice >= 0)
            y_rows = state.partner[start:stop][rows].astype(np.int64) - start
            entries = y_rows * layer.entries_per_item + choice[rows]
            found.append((layer.first(rows), layer.second(entries)))
        return found
