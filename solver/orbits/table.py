"""The items of any group, from a table of all elements. The group itself is never listed."""

from collections.abc import Iterator, Sequence

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module, orbit_labels
from doobcore.partition import Ints, Mask
from doobcore.runtime.batches import BATCH
from doobcore.runtime.limits import Deadline
from solver.orbits.admissible import same_block
from solver.orbits.items import Layer, Table
from solver.orbits.stabilisers import Stabilisers

_ACTIVITY = "computing the orbits"


class TableOrbits:
    """`Orbits`, with the items in the order of their least elements, which are the starts."""

    def __init__(self, module: Module, generators: Sequence[LinearMap], deadline: Deadline) -> None:
        self.module = module
        self._deadline = deadline
        self._number_items(generators)
        self._sort_members()
        self._stabilisers = Stabilisers(module, generators, self.starts, self.sizes, deadline)
        self.short = self._stabilisers.short

    def _number_items(self, generators: Sequence[LinearMap]) -> None:
        tables = []
        for generator in generators:
            self._deadline.check(_ACTIVITY)
            tables.append(generator.table())
        elements: Table = np.arange(self.module.size, dtype=np.int32)
        self._unsigned = elements
        if tables:
            self._unsigned = orbit_labels(self.module.size, tables, self._deadline)
        negatives = self.module.negate(elements)
        self._deadline.check(_ACTIVITY)
        least = np.minimum(self._unsigned, self._unsigned[negatives])
        self._deadline.check(_ACTIVITY)
        is_start = least == elements
        is_start[0] = False
        self.starts = np.flatnonzero(is_start)
        self._item: Table = (np.cumsum(is_start, dtype=np.int32) - 1)[least]

    def _sort_members(self) -> None:
        """List the nonzero elements, item after item."""
        self._deadline.check(_ACTIVITY)
        self.sizes = np.bincount(self._item[1:])
        self._first_member = np.cumsum(self.sizes) - self.sizes
        self._deadline.check(_ACTIVITY)
        keys = self._item[1:].astype(np.int64) << 32  # Sorting keys is far quicker than argsort.
        keys |= np.arange(1, self.module.size, dtype=np.int32)
        self._deadline.check(_ACTIVITY)
        keys.sort()
        self._deadline.check(_ACTIVITY)
        self._members: Table = keys.astype(np.int32)

    def item(self, elements: Ints) -> Ints:
        return self._item[elements].astype(np.int64)

    def member(self, items: Ints, index: Ints) -> Ints:
        elements: Ints = self._members[self._first_member[items] + index].astype(np.int64)
        return elements

    def unsigned(self, elements: Ints) -> Ints:
        return self._unsigned[elements]

    def to_start(self, elements: Ints, others: Ints) -> Ints:
        return self._stabilisers.to_start(self.item(elements), elements, others)

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        kept = np.ones(len(items), bool)
        counts = self._stabilisers.generator_counts(items)
        digits = self.module.digits(mates)
        for index in range(int(counts.max(initial=0))):
            self._deadline.check("testing blocks")
            rows = np.flatnonzero(kept & (index < counts))
            if not len(rows):
                break
            generators = self._stabilisers.generator(items[rows], np.full(len(rows), index))
            moved = self.module.combine(generators, digits[rows])
            kept[rows] = same_block(self.module, self.starts[items[rows]], mates[rows], moved)
        return kept

    def layers(self, among: Mask) -> Iterator[Layer]:
        has_order_2 = (self.starts & self.module.low) == 0
        for kind in (among & has_order_2, among & ~has_order_2):
            for size in np.unique(self.sizes[kind]).tolist():
                items = np.flatnonzero(kind & (self.sizes == size))
                yield from self._layers_of_one_size(items, size)

    def _layers_of_one_size(self, items: Ints, size: int) -> Iterator[Layer]:
        """Here an element that one item's stabiliser fixes has just that stabiliser."""
        self._deadline.check(_ACTIVITY)
        members = self._members[self._first_member[items, None] + np.arange(size)]
        while len(items):
            count = int(self._stabilisers.generator_counts(items[:1])[0])
            stabiliser = self._stabilisers.generator(items[:1], np.arange(count))
            if not count:
                yield Layer(items, stabiliser, members)
                return
            fixed = self._fixed(stabiliser, members.ravel()).reshape(members.shape)
            inside = fixed.any(axis=1)
            yield Layer(items[inside], stabiliser, members[fixed].reshape(inside.sum(), -1))
            items, members = items[~inside], members[~inside]

    def _fixed(self, stabiliser: Ints, elements: Ints) -> Mask:
        fixed = np.ones(len(elements), bool)
        for images in stabiliser.tolist():
            self._deadline.check(_ACTIVITY)
            left = elements[fixed]
            fixed[fixed] = LinearMap(self.module, images)(left) == left
        return fixed

    def point_items(self) -> Table:
        return self._item

    def threefold(self, layer: Layer, most: int, random: np.random.Generator) -> tuple[Ints, Ints]:
        """Try each point of an item as the mate of its first."""
        count, width = layer.points.shape
        found = [np.zeros(0, np.int64)]
        if width % 3 == 0:  # Else nothing of order 3 permutes the points of an item.
            for part in self._deadline.batches(count, "listing options", 1 + BATCH // width):
                points = layer.points[part]
                thirds = self._item[self.module.add(points[:, :1], points)]
                within = thirds == layer.items[part, None]
                found.append(part.start * width + np.flatnonzero(within))
        entries = np.concatenate(found)
        entries = random.choice(entries, min(most, len(entries)), replace=False)
        return layer.first(entries // width), layer.second(entries)
