"""The items of any group, from its orbits within the base fibres. The group is never listed."""

from collections.abc import Iterator
from functools import cached_property, reduce

import numpy as np

from doobcore.arithmetic.groups import power
from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.submodules import some_elements
from doobcore.partition import Digits, Ints, Mask
from doobcore.runtime.batches import BATCH
from doobcore.runtime.limits import Deadline
from solver.orbits.admissible import same_block
from solver.orbits.fibres import ACTIVITY, SAMPLE, Fibres
from solver.orbits.items import Layer, Table
from solver.orbits.limits import MAX_MODEL_BITS, fits_table
from solver.orbits.mates import fixed_by
from solver.orbits.places import NO_PLACES, place_of

_UNKNOWN = -1
_FIRST_DRAW, _LAST_DRAW = 1 << 16, 1 << 25
"""A layer is drawn from between so many fixed elements. The last is 32 for each item allowed."""
_FEWEST_POINTS, _POINTS = 16, 24
"""A layer with under 16 points an item is drawn again, for 24. Then one item in ten million is
missed, and that only makes it a layer of its own."""
_TURNS, _FACTORS, _MOST_TURNED = 128, 4, 4096
"""Elements of order 3 come from 128 products of 4 factors, and give at most 4,096 blocks."""


class FibreOrbits:
    """The `Orbits` of any group.

    A module that is small enough for a complete model gets a table of all elements. Its items are
    then ordered by their least elements, as in certificates.
    """

    def __init__(self, fibres: Fibres, deadline: Deadline) -> None:
        self.module = module = fibres.module
        self._fibres, self._deadline = fibres, deadline
        self._places = self._fibre_places = fibres.places()
        orbit, representatives, sizes = fibres.orbits(signed=True)
        if fits_table(module.delta, module.gamma, MAX_MODEL_BITS):
            orbit = orbit[place_of(self._places, np.arange(module.size))]
            least = np.full(len(sizes), module.size)
            np.minimum.at(least, orbit, np.arange(module.size))
            order = np.argsort(least)
            orbit = np.argsort(order).astype(np.int32)[orbit]
            representatives, sizes, self._places = representatives[order], sizes[order], NO_PLACES
        self._item = orbit - 1  # The orbit of 0 is no item.
        self.representatives, self.sizes = representatives[1:], sizes[1:]
        self._generators = np.zeros((0, module.rank, module.rank), np.uint8)
        """The generators of the stabilisers that have been asked for, item after item."""
        self._first_generator = np.zeros(len(self.representatives), np.int32)
        self._generator_count = np.full(len(self.representatives), _UNKNOWN, np.int8)
        self._find_short_items()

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

    def _by_item(self, elements: Ints, among: Mask) -> tuple[Table, Table]:
        """Return the elements that lie in the marked items, and their items, sorted by those."""
        parts = []
        for part in self._deadline.batches(len(elements), ACTIVITY):
            items = self.item(elements[part])
            parts.append((items << 32 | elements[part])[among[items] & (items >= 0)])
        keys = np.concatenate(parts)
        keys.sort()
        return keys.astype(np.uint32), (keys >> 32).astype(np.int32)

    @cached_property
    def _unsigned(self) -> Table:
        return self._fibres.orbits(signed=False)[0]

    def item(self, elements: Ints) -> Ints:
        items: Ints = self._item[place_of(self._places, elements)].astype(np.int64)
        return items

    def unsigned(self, elements: Ints) -> Ints:
        labels: Ints = self._unsigned[place_of(self._fibre_places, elements)]
        return labels

    def to_representative(self, elements: Ints, others: Ints) -> Ints:
        return self.module.pack(self._fibres.moved(elements, others[:, None])[..., 0])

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
            is_fixed = same_block(module, self.representatives[items[rows]], mates[rows], moved)
            kept[rows[~is_fixed]] = False
            done += len(run)
        return kept

    def layers(self, among: Mask) -> Iterator[Layer]:
        has_order_2 = (self.representatives & self.module.low) == 0
        for kind in (among & has_order_2, among & ~has_order_2):
            for size in np.unique(self.sizes[kind]).tolist():
                left = kind & (self.sizes == size)
                while left.any():
                    layer = self._layer(int(left.argmax()), left)
                    left[layer.items] = False
                    yield layer

    def _layer(self, item: int, alike: Mask) -> Layer:
        """Return the layer of an item, among those that `alike` marks as having the same size.

        What its stabiliser fixes in an item of the same size has just that stabiliser. All items
        of the layer have equally many such points, so random fixed elements fall on them evenly.
        """
        module, representative = self.module, self.representatives[item]
        stabiliser = module.pack(self._stabiliser(item).swapaxes(1, 2))
        if not len(stabiliser) and _POINTS * alike.sum() > _FIRST_DRAW:
            return self._regular_layer(np.flatnonzero(alike), stabiliser)
        sequence = fixed_by(module, stabiliser, order_2=not representative & module.low)
        draw = _FIRST_DRAW
        while True:
            is_whole = draw >= 2 ** len(sequence)
            fixed = some_elements(module, sequence, draw)
            if not is_whole:
                fixed[0] = representative
            fixed, items = self._by_item(fixed, alike)
            starts = np.flatnonzero(np.diff(items, prepend=-1))
            width = len(fixed) // len(starts)
            if is_whole or width >= _FEWEST_POINTS or draw == _LAST_DRAW:
                break
            draw = min(_LAST_DRAW, draw * _POINTS * len(starts) // len(fixed))
        if not is_whole:  # An item with fewer points than the others repeats them.
            counts = np.diff(starts, append=len(fixed))
            fixed = np.column_stack([fixed[starts + column % counts] for column in range(width)])
        points = fixed.reshape(-1, width)
        return Layer(
            items[starts].astype(np.int64),
            stabiliser,
            points,
            places=self._places,
            is_sample=not is_whole,
        )

    def _regular_layer(self, items: Ints, stabiliser: Ints) -> Layer:
        """Return a layer that only ±1 can fix. Its points are images of the representatives."""
        module, representatives = self.module, self.representatives[items]
        signed = np.concatenate([self._fibres.sample, -self._fibres.sample])
        images = module.pack(signed @ module.digits(representatives[0]))
        _, distinct = np.unique(images, return_index=True)
        matrices = signed[np.sort(distinct)[:_POINTS]]
        points = np.empty((len(items), len(matrices)), np.uint32)
        maps = [LinearMap.from_matrix(module, matrix) for matrix in matrices]
        for part in self._deadline.batches(len(items), ACTIVITY):
            points[part] = np.column_stack([move(representatives[part]) for move in maps])
        is_sample = len(matrices) < self.sizes[items[0]]
        return Layer(items, stabiliser, points, places=self._places, is_sample=is_sample)

    def point_items(self) -> Table:
        return self._item

    def within_one_item(
        self, layer: Layer, most: int, random: np.random.Generator
    ) -> tuple[Ints, Ints]:
        """Return pairs whose block may lie within one item.

        If the layer has all points of its items, try each of them as a mate.
        """
        if layer.is_sample:
            return self._turned(layer, min(most, _MOST_TURNED), random)
        count, width = layer.points.shape
        found = [np.zeros(0, np.int64)]
        if width % 3 == 0:  # Else nothing of order 3 permutes the points of an item.
            for part in self._deadline.batches(count, "listing options", 1 + BATCH // width):
                points = layer.points[part]
                thirds = self.item(self.module.add(points[:, :1], points))
                within = thirds == layer.items[part, None]
                found.append(part.start * width + np.flatnonzero(within))
        mate_numbers = np.concatenate(found)
        mate_numbers = random.choice(mate_numbers, min(most, len(mate_numbers)), replace=False)
        return layer.first(mate_numbers // width), layer.second(mate_numbers)

    def _turned(self, layer: Layer, count: int, random: np.random.Generator) -> tuple[Ints, Ints]:
        """Return pairs (x, gx) with x = v - gv, where g has order 3 on the layer's points v.

        Then x + gx + ggx = 0. What takes one point of an item to another normalises their
        stabiliser, and its order on the points divides the size of the item. A power of it is g.
        """
        module, item = self.module, layer.items[0]
        cofactor, threes = int(self.sizes[item]), 0
        while cofactor % 3 == 0:
            cofactor, threes = cofactor // 3, threes + 1
        if not threes:
            return layer.items[:0], layer.items[:0]
        points = layer.second(random.integers(layer.mates_per_item, size=_TURNS))
        normalising = self._fibres.moved(points, np.tile(module.basis, (_TURNS, 1)))
        g = power(
            module, reduce(np.matmul, random.choice(normalising, (_FACTORS, _TURNS))), cofactor
        )
        fixed = module.digits(self.representatives[[item]])[0]
        for _ in range(threes - 1):
            cubes = power(module, g, 3)
            moving = module.pack(cubes @ fixed) != self.representatives[item]
            g[moving] = cubes[moving]
        g = random.choice(g, count)
        v = module.digits(layer.second(layer.random_mate_numbers(count, random)))[..., None]
        x = v - g @ v
        return module.pack(x[..., 0]), module.pack((g @ x)[..., 0])
