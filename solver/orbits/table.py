"""The items of any group, from a table of all elements. The group itself is never listed."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module, subset_sums
from doobcore.partition import Digits, Ints, Mask
from doobcore.runtime.batches import BATCH
from doobcore.runtime.limits import Deadline
from solver.orbits.admissible import same_block
from solver.orbits.fibres import ACTIVITY, SAMPLE, Fibres
from solver.orbits.items import Layer, Table
from solver.orbits.mates import fixed_by

_ELEMENTS_AT_A_TIME = 1 << 17
_UNKNOWN = -1
_RADIX_SORTED = 1 << 16
"""NumPy sorts keys below this bound by counting, which is far quicker."""


class TableOrbits:
    """The `Orbits` of any group. Items are ordered by their least elements, as in certificates."""

    def __init__(self, module: Module, generators: Sequence[LinearMap], deadline: Deadline) -> None:
        self.module, self._deadline = module, deadline
        matrices = np.array([g.matrix() for g in generators], np.uint8)
        self._fibres = Fibres(module, matrices, deadline)
        self._number_items()
        self._generators = np.zeros((0, module.rank, module.rank), np.uint8)
        """The generators of the stabilisers that have been asked for, item after item."""
        self._first_generator = np.zeros(len(self.representatives), np.int32)
        self._generator_count = np.full(len(self.representatives), _UNKNOWN, np.int8)
        self._find_short_items()

    def _batches(self, count: int) -> Iterator[slice]:
        return self._deadline.batches(count, ACTIVITY, _ELEMENTS_AT_A_TIME)

    def _number_items(self) -> None:
        self._item, representatives, sizes = self._fibres.orbits(signed=True)
        least = np.full(len(representatives), self.module.size, np.int32)
        numbers = np.empty(len(representatives), np.int32)
        order, count = [], -1  # The orbit of 0 is no item.
        for part in self._batches(self.module.size):
            elements, orbits = np.arange(part.start, part.stop, dtype=np.int32), self._item[part]
            np.minimum.at(least, orbits, elements)
            new = orbits[least[orbits] == elements]
            numbers[new] = np.arange(count, count + len(new))
            self._item[part] = numbers[orbits]
            order.append(new)
            count += len(new)
        items = np.concatenate(order)[1:]
        self.representatives, self.sizes = representatives[items], sizes[items]

    def _find_short_items(self) -> None:
        """Mark the short items. If the largest is not short, its size is the order with -1."""
        has_order_2 = (self.representatives & self.module.low) == 0
        sizes = self.sizes << has_order_2  # -1 fixes those of order 2.
        largest = int(sizes.argmax())
        self.short: Mask = np.ones(len(sizes), bool)
        if not len(self._stabiliser(largest)):
            self.short = sizes < sizes[largest]
            self._generator_count[~self.short] = 0

    def _find_stabilisers(self, items: Ints) -> None:
        """Compute the stabilisers of these items, unless they are known. Most are never needed."""
        items = np.unique(items[self._generator_count[items] == _UNKNOWN])
        found, total = [self._generators], len(self._generators)
        for part in self._deadline.batches(len(items), ACTIVITY, BATCH // SAMPLE):
            generators, counts = self._fibres.stabilisers(self.representatives[items[part]])
            self._first_generator[items[part]] = total + np.cumsum(counts) - counts
            self._generator_count[items[part]] = counts
            found.append(generators)
            total += len(generators)
        if len(items):
            self._generators = np.concatenate(found)

    def _stabiliser(self, item: int) -> Digits:
        self._find_stabilisers(np.array([item]))
        return self._generators[self._first_generator[item] :][: self._generator_count[item]]

    def _by_item(self, elements: Table) -> Table:
        """Return the same elements, sorted by their items."""
        if len(self.representatives) <= _RADIX_SORTED:
            return elements[np.argsort(self._item[elements].astype(np.uint16), kind="stable")]
        keys = np.empty(len(elements), np.int64)
        for part in self._batches(len(elements)):
            keys[part] = self.item(elements[part]) << 32 | elements[part]
        keys.sort()
        self._deadline.check(ACTIVITY)
        return keys.astype(np.int32)

    @cached_property
    def _members(self) -> tuple[Table, Ints]:
        """The nonzero elements, item after item, and where each item begins."""
        members = self._by_item(np.arange(1, self.module.size, dtype=np.int32))
        return members, np.cumsum(self.sizes) - self.sizes

    @cached_property
    def _unsigned(self) -> Table:
        return self._fibres.orbits(signed=False)[0]

    def item(self, elements: Ints) -> Ints:
        return self._item[elements].astype(np.int64)

    def member(self, items: Ints, index: Ints) -> Ints:
        members, first = self._members
        elements: Ints = members[first[items] + index].astype(np.int64)
        return elements

    def unsigned(self, elements: Ints) -> Ints:
        return self._unsigned[elements]

    def to_representative(self, elements: Ints, others: Ints) -> Ints:
        return self._fibres.to_representative(elements, others)

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        """Return whether the stabiliser of each short item's representative fixes its block.

        The first generators rule out most blocks, so the later ones come in growing runs.
        """
        self._find_stabilisers(items)
        module, counts = self.module, self._generator_count[items]
        kept, columns = np.ones(len(items), bool), module.digits(mates)[..., None]
        done = 0
        while len(rows := np.flatnonzero(kept & (done < counts))):
            run = np.arange(done, min(SAMPLE, done + 1 + BATCH // len(rows)))
            self._deadline.check("testing blocks")
            places, numbers = np.nonzero(run < counts[rows, None])
            rows = rows[places]
            generators = self._generators[self._first_generator[items[rows]] + run[numbers]]
            moved = module.pack((generators @ columns[rows])[..., 0])
            kept[
                rows[~same_block(module, self.representatives[items[rows]], mates[rows], moved)]
            ] = False
            done += len(run)
        return kept

    def layers(self, among: Mask) -> Iterator[Layer]:
        has_order_2 = (self.representatives & self.module.low) == 0
        for kind in (among & has_order_2, among & ~has_order_2):
            for size in np.unique(self.sizes[kind]).tolist():
                left = np.append(kind & (self.sizes == size), False)  # The last entry is for 0.
                while left.any():
                    layer = self._layer(int(left.argmax()), left)
                    left[layer.items] = False
                    yield layer

    def _layer(self, item: int, alike: Mask) -> Layer:
        """Return the layer of an item, among those that `alike` marks as having the same size.

        What its stabiliser fixes in an item of the same size has just that stabiliser.
        """
        module = self.module
        stabiliser = module.pack(self._stabiliser(item).swapaxes(1, 2))
        sequence = fixed_by(module, stabiliser, order_2=not self.representatives[item] & module.low)
        fixed = subset_sums(module, sequence[::-1], np.int32)
        fixed = self._by_item(fixed[alike[self._item[fixed]]])
        points = fixed.reshape(-1, np.count_nonzero(self._item[fixed[: self.sizes[item]]] == item))
        return Layer(self.item(points[:, 0]), stabiliser, points)

    def point_items(self) -> Table:
        return self._item

    def within_one_item(
        self, layer: Layer, most: int, random: np.random.Generator
    ) -> tuple[Ints, Ints]:
        """Return pairs whose block lies within one item, by trying each of its points as a mate."""
        count, width = layer.points.shape
        found = [np.zeros(0, np.int64)]
        if width % 3 == 0:  # Else nothing of order 3 permutes the points of an item.
            for part in self._deadline.batches(count, "listing options", 1 + BATCH // width):
                points = layer.points[part]
                thirds = self._item[self.module.add(points[:, :1], points)]
                within = thirds == layer.items[part, None]
                found.append(part.start * width + np.flatnonzero(within))
        mate_numbers = np.concatenate(found)
        mate_numbers = random.choice(mate_numbers, min(most, len(mate_numbers)), replace=False)
        return layer.first(mate_numbers // width), layer.second(mate_numbers)
