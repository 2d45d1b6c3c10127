"""What the solver needs to know of a group: its orbits on the nonzero elements, the items.

`TableOrbits` gives that for any group, and `RingOrbits` for <xi, frobenius^k> on larger rings.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from doobcore.arithmetic.module import Module
from doobcore.partition import Ints, Mask
from solver.orbits.necklaces import NO_NECKLACES, Necklaces

Table = NDArray[Any]
"""Integers, kept in 32 bits where there is one for each element or item."""

VARIANTS = 16
"""Where a point has variants, it has this many. Then even three items have 64 sums to try."""
RUNS, RUN_BITS = 3, 11
"""A linear map on points is kept as three small tables, each for a run of 11 of the bits."""


@dataclass(frozen=True)
class Layer:
    """Items whose stabilisers are conjugate, by their elements that have one and the same.

    If x, y and x + y are such elements of three different items, their block is admissible or
    not for the whole layer alike: whatever sends one of them to itself fixes all three, and
    nothing sends one to another. Call that a *plain* block.

    The elements are kept as *points*, which `Orbits.point_items` turns into items. Here a point
    is the element itself. `RingOrbits` has shorter points, each of which gives a y in several
    *variants*. An *entry* names a y: it counts through the items, their points and the variants.
    """

    items: Ints
    stabiliser: Ints
    """Its generators other than -1, each as a row of the images of the basis."""
    points: Table
    """A row for each item. Where an item is a necklace, the row has only its least point."""

    @property
    def entries_per_item(self) -> int:
        return int(self.points.shape[1])

    def random_entries(self, count: int, random: np.random.Generator) -> Ints:
        return random.integers(len(self.items) * self.entries_per_item, size=count)

    def first(self, rows: Ints) -> Ints:
        """The element that serves as x, for the items of these rows."""
        return np.asarray(self.points[rows, 0], np.int64)

    def second(self, entries: Ints) -> Ints:
        """The element that serves as y, for these entries."""
        return np.asarray(self.points.ravel()[entries], np.int64)

    def variant_tables(self) -> Table:
        """Nothing, where a point of x + y is just the sum of the points of x and y."""
        return np.zeros(0, np.int32)

    def necklaces(self) -> Necklaces:
        """None, where the rows hold all the points."""
        return NO_NECKLACES


class Orbits(Protocol):
    module: Module
    starts: Ints
    sizes: Ints
    """The number of elements in each item."""
    short: Mask

    def item(self, elements: Ints) -> Ints:
        """The item of each nonzero element."""

    def member(self, items: Ints, index: Ints) -> Ints:
        """Element number `index` of each item."""

    def unsigned(self, elements: Ints) -> Ints:
        """A label of each element's orbit under the group alone, without -1."""

    def to_start(self, elements: Ints, others: Ints) -> Ints:
        """The image of each other under a group element that takes its element to a start."""

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        """Whether the stabiliser of each short item's start leaves its block invariant."""

    def layers(self, among: Mask) -> Iterator[Layer]:
        """These items, split into layers. Those of order 2 come first, then by size."""

    def point_items(self) -> Table:
        """The item of each point of the layers, or of each necklace. The element 0 has -1."""

    def threefold(self, layer: Layer, most: int, random: np.random.Generator) -> tuple[Ints, Ints]:
        """Some pairs (x, y) whose block may lie within one item of the layer.

        A symmetry then sends x to y to -x-y. These blocks are too rare to meet by chance.
        """
