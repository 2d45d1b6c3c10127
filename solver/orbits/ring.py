"""The items of a group <xi, frobenius^k>, in time and memory that follow their number.

An orbit of xi on the units is a point, as in `points`. F = frobenius^k rotates a point by k places,
and negation flips some of its bits. So an item of units is a necklace of points, and only its least
point is stored. The doubles are one more item, the last.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module, subset_sums
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.orbits.admissible import same_block
from solver.orbits.items import MULTIPLIERS, RUN_BITS, RUNS, Layer, Table
from solver.orbits.necklaces import (
    Necklaces,
    least_rotation,
    least_string,
    list_necklaces,
    rank,
    rotated,
)
from solver.orbits.points import Points

_ACTIVITY = "computing the orbits"
_MATES_AT_A_TIME = 1 << 17
"""A batch has so many mates. It is split by multiplier, so a smaller one would be slower."""


def _image(necklaces: Necklaces, points: Table, index: Ints | int) -> Table:
    """Return an image of each point: image 2j is that under F^j, and 2j + 1 is its negative."""
    turned: Table = rotated(necklaces, points, (index >> 1) * necklaces.step)
    return turned ^ (index & 1) * necklaces.sign


@dataclass(frozen=True)
class _RingLayer(Layer):
    """A layer in which x is 1 + 2a and y is s(1 + 2b), where the multiplier s is a power of xi.

    For one multiplier x + y always has the same residue, so one power of xi takes it to the form 1
    + 2c. The point c is then an affine function of a and b, and small tables give it.
    """

    coding: Points
    numbering: Necklaces
    period: int
    deadline: Deadline

    @property
    def mates_per_item(self) -> int:
        return 2 * self.period * MULTIPLIERS

    def necklaces(self) -> Necklaces:
        return self.numbering

    def first(self, rows: Ints) -> Ints:
        elements = np.empty(len(rows), np.int64)
        for part in self.deadline.batches(len(rows), "searching"):
            elements[part] = self.coding.unit(self.points[rows[part], 0])
        return elements

    def second(self, mate_numbers: Ints) -> Ints:
        elements = np.empty(len(mate_numbers), np.int64)
        for part in self.deadline.batches(len(mate_numbers), "searching", _MATES_AT_A_TIME):
            rows, within_item = np.divmod(mate_numbers[part], self.mates_per_item)
            index, multipliers = np.divmod(within_item, MULTIPLIERS)
            units = self.coding.unit(_image(self.numbering, self.points[rows, 0], index))
            for multiplier, times_s in enumerate(self._times_s):
                here = np.flatnonzero(multipliers == multiplier)
                elements[part][here] = times_s(units[here])
        return elements

    def multiplier_tables(self) -> Table:
        """Return the tables of a and of b for each multiplier. Their values add up to c."""
        ring = self.coding.ring
        units = self.coding.unit(np.append(0, 1 << np.arange(ring.delta)))
        sums = [
            (ring.add(units, s(units[:1])), ring.add(units[:1], s(units))) for s in self._times_s
        ]
        points = self.coding.of(np.array(sums))
        constants, terms = points[:, 0, :1], points[..., 1:] ^ points[..., :1]
        padded = np.pad(terms.reshape(-1, ring.delta), [(0, 0), (0, RUNS * RUN_BITS - ring.delta)])
        runs = [subset_sums(Module(0, 1), run) for run in padded.reshape(-1, RUN_BITS).tolist()]
        tables = np.reshape(runs, (MULTIPLIERS, 2, RUNS, -1))
        tables[:, 0, 0] ^= constants
        return tables

    @cached_property
    def _times_s(self) -> list[LinearMap]:
        """The maps that multiply by each s, which are powers of xi that the stabiliser fixes."""
        ring = self.coding.ring
        exponent = (2**ring.delta - 1) // (2 ** (self.period * self.numbering.step) - 1)
        maps = [LinearMap(ring, ring.symmetry_images(f"xi^{exponent}"))]
        while len(maps) < MULTIPLIERS:
            maps.append(LinearMap(ring, maps[0](np.array(maps[-1].images)).tolist()))
        return maps


class RingOrbits:
    """The `Orbits` of <xi, frobenius^k>. An item of units is represented by its least point."""

    def __init__(self, ring: GaloisRing, step: int, deadline: Deadline) -> None:
        """List the necklaces. `step` is k, a divisor of delta."""
        self.module: Module = ring
        self._ring, self._step, self._deadline = ring, step, deadline
        self._xi_order: int = 2**ring.delta - 1
        self._frobenius = LinearMap(ring, ring.symmetry_images(f"frobenius^{step}"))
        self._frobenius_order = order = ring.delta // step
        self._divisors = [period for period in range(1, order + 1) if order % period == 0]
        self._points = Points(ring, deadline, rotating=order > 1)
        self._necklaces, self._least = list_necklaces(ring.delta, step, self._points.sign, deadline)
        self._doubles = len(self._least)
        self._describe_items()
        self.short = self._periods < order

    def _describe_items(self) -> None:
        count = self._doubles + 1
        self.representatives = np.empty(count, np.int64)
        self.sizes = np.empty(count, np.int64)
        self._periods = np.ones(count, np.uint8)
        """For each item, the least power of F that fixes its representative up to sign."""
        self.representatives[-1], self.sizes[-1] = 2, self._xi_order
        for part in self._deadline.batches(self._doubles, _ACTIVITY):
            least, periods = self._least[part], self._periods[part]
            for period in reversed(self._divisors):
                change = self._change(least, period)
                periods[(change == 0) | (change == self._points.sign)] = period
            self.representatives[part] = self._points.unit(least)
            self.sizes[part] = 2 * self._xi_order * periods.astype(np.int64)

    def _change(self, points: Table, power: int) -> Table:
        """Return the bits of each point that this power of F flips."""
        change: Table = points ^ rotated(self._necklaces, points, power * self._step)
        return change

    def unsigned(self, elements: Ints) -> Ints:
        labels = least_rotation(self._necklaces, self._points.of(elements))
        return np.where(elements & self.module.low, labels, -1)

    def item(self, elements: Ints) -> Ints:
        items = rank(self._necklaces, least_string(self._necklaces, self._points.of(elements)))
        return np.where(elements & self.module.low, items, self._doubles)

    def to_representative(self, elements: Ints, others: Ints) -> Ints:
        """Move each other as its element moves to its representative.

        Divide by a power of xi, and then try each power of F and each sign until the point is
        least.
        """
        points = np.where(elements & self.module.low, self._points.of(elements), 0)
        goal = least_string(self._necklaces, points)
        moved = others = self._points.divided(others, elements)
        for power in range(self._frobenius_order):
            change = goal ^ rotated(self._necklaces, points, power * self._step)
            moved = np.where(change == 0, others, moved)
            moved = np.where(change == self._points.sign, self.module.negate(others), moved)
            others = self._frobenius(others)
        return moved

    def _stabiliser_images(self, items: Ints, elements: Ints) -> Ints:
        """Apply the generator of each representative's stabiliser: ±F^period."""
        representatives, periods = self.representatives[items], self._periods[items]
        moved = np.stack([representatives, elements])
        for power in range(int(periods.max(initial=0))):
            moved = np.where(power < periods, self._frobenius(moved), moved)
        images: Ints = np.where(moved[0] == representatives, moved[1], self.module.negate(moved[1]))
        return images

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        moved = self._stabiliser_images(items, mates)
        return same_block(self.module, self.representatives[items], mates, moved)

    def _stabiliser(self, item: int) -> Ints:
        basis = self.module.basis
        if not self.short[item]:
            return np.zeros((0, len(basis)), np.int64)
        generator = self._stabiliser_images(np.full(len(basis), item), basis)
        return generator.reshape(1, -1)

    def layers(self, among: Mask) -> Iterator[Layer]:
        if among[self._doubles]:
            yield Layer(np.array([self._doubles]), self._stabiliser(self._doubles), np.array([[2]]))
        for period in self._divisors:
            self._deadline.check(_ACTIVITY)
            items = np.flatnonzero(among[:-1] & (self._periods[:-1] == period))
            comes_back_negated = self._change(self._least[items], period) != 0
            for kind in (comes_back_negated, ~comes_back_negated):
                if kind.any():
                    yield self._layer(items[kind], period)

    def _layer(self, items: Ints, period: int) -> Layer:
        stabiliser, points = self._stabiliser(int(items[0])), self._least[items, None]
        return _RingLayer(
            items, stabiliser, points, self._points, self._necklaces, period, self._deadline
        )

    def point_items(self) -> Table:
        return np.arange(self._doubles, dtype=np.int32)

    def within_one_item(
        self, layer: Layer, most: int, random: np.random.Generator
    ) -> tuple[Ints, Ints]:
        """Return pairs (x, gx) with x = v - gv, for g of order 3, since then x + gx + ggx = 0."""
        ring, period = self._ring, int(self._periods[layer.items[0]])
        turning = []
        if self._xi_order % 3 == 0:
            turning.append(f"xi^{self._xi_order // 3}")
        if period % 3 == 0:  # Two thirds, since a whole period may negate.
            turning.append(f"frobenius^{2 * period // 3 * self._step}")
        v = layer.second(layer.random_mate_numbers(most if turning else 0, random))
        pairs = [np.zeros((2, 0), np.int64)]
        for symmetry in turning:
            g = LinearMap(ring, ring.symmetry_images(symmetry))
            x = ring.add(v, ring.negate(g(v)))
            pairs.append(np.stack([x, g(x)]))
        x, y = np.concatenate(pairs, axis=1)
        return x, y
