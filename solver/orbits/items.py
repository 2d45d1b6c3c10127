"""What the solver needs to know of a group: its orbits on the nonzero elements, the items.

`FibreOrbits` gives that for any group, and `RingOrbits` for <xi, frobenius^k> on larger rings.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from doobcore.arithmetic.module import Module
from doobcore.partition import Ints, Mask
from solver.orbits.necklaces import NO_NECKLACES, Necklaces
from solver.orbits.places import NO_PLACES, Places

Table = NDArray[Any]
"""An array of integers, which has 32 bits where there is one for each element or item."""

MULTIPLIERS = 16
"""Under xi, a point gives a mate for each of so many powers of xi. Then even three items have 64
sums to try."""
RUNS, RUN_BITS = 3, 11
"""A linear map on points is kept as three small tables, each for a run of 11 of the bits."""


@dataclass(frozen=True)
class Layer:
    """The items with conjugate stabilisers, by their elements that have one and the same.

    If x, y and x + y are such elements of three different items, their block is *generic*. It is
    admissible or not for the whole layer alike: whatever sends one of them to itself fixes all
    three, and nothing sends one to another.

    The elements are kept as *points*, which `Orbits.point_items` turns into items. Here a point is
    the element itself. `RingOrbits` has shorter points, each of which gives several mates y, one
    for each multiplier. The mates are numbered through the items, their points and the multipliers.
    """

    items: Ints
    stabiliser: Ints
    """The stabiliser's generators other than -1, each as a row of the images of the basis."""
    points: Table
    """The points of each item, as a row. Where an item is a necklace, only its least point is
    kept."""
    places: Places = field(default=NO_PLACES, kw_only=True)
    """This takes the sum of two points to its entry in `Orbits.point_items`."""
    is_sample: bool = field(default=False, kw_only=True)
    """Whether the rows have only some random points of each item."""

    @property
    def mates_per_item(self) -> int:
        return int(self.points.shape[1])

    def random_mate_numbers(self, count: int, random: np.random.Generator) -> Ints:
        return random.integers(len(self.items) * self.mates_per_item, size=count)

    def first(self, rows: Ints) -> Ints:
        """Return the element that serves as x, for the items of these rows."""
        return np.asarray(self.points[rows, 0], np.int64)

    def second(self, mate_numbers: Ints) -> Ints:
        """Return the elements y that have these mate numbers."""
        return np.asarray(self.points.ravel()[mate_numbers], np.int64)

    def multiplier_tables(self) -> Table:
        """Return no tables, since the point of x + y is the sum of the points of x and y."""
        return np.zeros(0, np.int32)

    def necklaces(self) -> Necklaces:
        """Return no necklaces, since the rows hold all the points."""
        return NO_NECKLACES


class Orbits(Protocol):
    """The orbits of a group and -1 on the nonzero elements of a module."""

    module: Module
    representatives: Ints
    sizes: Ints
    """The number of elements in each item."""
    short: Mask

    def item(self, elements: Ints) -> Ints:
        """Return the item of each nonzero element."""

    def unsigned(self, elements: Ints) -> Ints:
        """Return a label of each element's orbit under the group alone, without -1."""

    def to_representative(self, elements: Ints, others: Ints) -> Ints:
        """Move each other by a symmetry that takes its element to the item's representative."""

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        """Return whether the stabiliser of each short item's representative fixes its block."""

    def layers(self, among: Mask) -> Iterator[Layer]:
        """Yield the layers of these items: first those of order 2, and then the others by size."""

    def point_items(self) -> Table:
        """Return the item of each place, or of each necklace. That of 0 is -1."""

    def within_one_item(
        self, layer: Layer, most: int, random: np.random.Generator
    ) -> tuple[Ints, Ints]:
        """Return some pairs (x, y) whose block may lie within one item of the layer.

        A symmetry then sends x to y to -x-y. These blocks are too rare to meet by chance.
        """
