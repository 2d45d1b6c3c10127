"""The items of a group <xi, frobenius^k>, with no table of all 4^delta elements.

The powers of xi run once through the nonzero residues mod 2. So each orbit of xi on the units
holds one element 1 + 2a, and the delta bits of a are the *point* of that orbit. Negation flips
the lowest bit of a point, and F = frobenius^k is linear on points. The doubles are one more
item, the last.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module, subset_sums
from doobcore.arithmetic.powers import PowerTable, lifts, residues
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.orbits.admissible import same_block
from solver.orbits.items import RUN_BITS, RUNS, VARIANTS, Layer, Table

_ACTIVITY = "computing the orbits"
_POINTS = 1 << 16
"""Points in a batch. Most drop out early, and a smaller one would leave NumPy too little."""


def _units(points: Ints) -> Ints:
    return 1 | (lifts(points) << 1)


def _points(units: Ints) -> Ints:
    """The inverse of `_units`."""
    return residues(units >> 1)


def _point_tables(delta: int, function: Callable[[Ints], Ints]) -> Table:
    """What an affine map between units 1 + 2a does to points, as a table for each run of bits."""
    constant = int(_points(function(np.array([1])))[0])
    terms = (_points(function(_units(1 << np.arange(delta)))) ^ constant).tolist()
    terms += [0] * (RUNS * RUN_BITS - delta)
    runs = [terms[start : start + RUN_BITS] for start in range(0, len(terms), RUN_BITS)]
    tables = np.stack([subset_sums(Module(0, delta), run, np.int32) for run in runs])
    tables[0] ^= constant
    return tables


def _look_up(tables: Table, points: Table) -> Table:
    images = np.zeros_like(points)
    for run, table in enumerate(tables):
        images ^= table[(points >> (run * RUN_BITS)) & (len(table) - 1)]
    return images


@dataclass(frozen=True)
class _RingLayer(Layer):
    """x is 1 + 2a, and y is s(1 + 2b), where each variant has its own power s of xi.

    In one variant x + y always has the same residue, so one power of xi takes it to the form
    1 + 2c. The point c is then an affine function of a and b, and small tables give it.
    """

    table: PowerTable
    exponent: int
    """That of the least power of xi that the stabiliser fixes. Each s is a power of that one."""
    deadline: Deadline

    @property
    def entries_per_item(self) -> int:
        return VARIANTS * super().entries_per_item

    def first(self, rows: Ints) -> Ints:
        return self._in_chunks(_units, super().first(rows))

    def second(self, entries: Ints) -> Ints:
        elements = self._in_chunks(_units, super().second(entries // VARIANTS))
        variants = (entries % VARIANTS).astype(np.uint8)
        for variant in range(VARIANTS):
            here = np.flatnonzero(variants == variant)
            elements[here] = self._in_chunks(self._times_s(variant), elements[here])
        return elements

    def variant_tables(self) -> Table:
        """For each variant, the tables of a and those of b. All their values add up to c."""
        return np.array([self._tables(self._times_s(variant)) for variant in range(VARIANTS)])

    def _tables(self, times_s: LinearMap) -> tuple[Table, Table]:
        ring, one = self.table.ring, np.array([1])
        _, shift = self.table.locate(ring.add(one, times_s(one)))
        divide = self.table.multiplication(-int(shift[0]))
        of_a = _point_tables(ring.delta, lambda x: divide(ring.add(x, times_s(one))))
        of_b = _point_tables(ring.delta, lambda y: divide(ring.add(one, times_s(y))))
        of_b[0] ^= of_b[0, 0]  # Both hold the constant term, which is wanted once.
        return of_a, of_b

    def _times_s(self, variant: int) -> LinearMap:
        return self.table.multiplication((variant + 1) * self.exponent)

    def _in_chunks(self, function: Callable[[Ints], Ints], values: Ints) -> Ints:
        """Replace the values by their images, with an eye on the clock."""
        for part in self.deadline.batches(len(values), "searching"):
            values[part] = function(values[part])
        return values


class RingOrbits:
    """`Orbits`. The start of an item of units is the one with its least point."""

    def __init__(self, ring: GaloisRing, step: int, deadline: Deadline) -> None:
        """`step` is k, a divisor of delta."""
        self.module: Module = ring
        self._ring, self._step, self._deadline = ring, step, deadline
        self._table = PowerTable(ring, deadline)
        self._frobenius = LinearMap(ring, ring.symmetry_images(f"frobenius^{step}"))
        self._frobenius_order = ring.delta // step
        self._conjugates = self._conjugates_of_starts()
        """Entry (j, i) is the point of the start of item i under F^j."""
        self._doubles = self._conjugates.shape[1]
        self._describe_items()
        self.short = self._periods < self._frobenius_order

    def _conjugates_of_starts(self) -> Ints:
        frobenius = partial(_look_up, _point_tables(self._ring.delta, self._frobenius))
        parts = []
        for part in self._deadline.batches(2**self._ring.delta, _ACTIVITY, _POINTS):
            least = image = np.arange(part.start, part.stop, 2, dtype=np.int32)
            for _ in range(self._frobenius_order - 1):
                image = frobenius(image)
                is_least = least <= image
                least, image = least[is_least], image[is_least]
            rows = [least]
            while len(rows) < self._frobenius_order:
                rows.append(frobenius(rows[-1]))
            parts.append(np.stack(rows))
        return np.concatenate(parts, axis=1)

    def _describe_items(self) -> None:
        count, n = self._doubles + 1, self._table.n
        self.starts = np.empty(count, np.int64)
        self.sizes = np.empty(count, np.int64)
        self._periods = np.ones(count, np.uint8)
        """This power of F is the first that fixes a start, up to sign."""
        self._labels = np.empty(n + 2, np.int32)
        """For each point, twice its item, plus 1 if it takes -1 to get there from the start.
        One more entry stands for the doubles."""
        self.starts[-1], self.sizes[-1], self._labels[-1] = 2, n, 2 * self._doubles
        for part in self._deadline.batches(self._doubles, _ACTIVITY):
            conjugates, items = self._conjugates[:, part], np.arange(part.start, part.stop)
            periods = self._frobenius_order // ((conjugates & ~1) == conjugates[0]).sum(axis=0)
            self.starts[part] = _units(conjugates[0])
            self.sizes[part] = 2 * periods * n
            self._periods[part] = periods
            self._labels[conjugates ^ 1] = 2 * items + 1
            self._labels[conjugates] = 2 * items

    def unsigned(self, elements: Ints) -> Ints:
        table = self._table
        xi_orbit, _ = table.locate(elements)
        points = residues(table.powers[np.minimum(xi_orbit, table.n)])
        labels: Ints = self._labels[np.where(xi_orbit > table.n, -1, points)].astype(np.int64)
        return labels

    def item(self, elements: Ints) -> Ints:
        return self.unsigned(elements) >> 1

    def member(self, items: Ints, index: Ints) -> Ints:
        table, is_double = self._table, items == self._doubles
        which, shift = np.divmod(index, table.n)
        power, negated = np.divmod(which, 2)
        points = self._conjugates[power, np.where(is_double, 0, items)] ^ negated
        xi_orbit = np.where(is_double, table.n + 1, table.logs[points].astype(np.int64))
        return table.element(xi_orbit, shift)

    def to_start(self, elements: Ints, others: Ints) -> Ints:
        """Try each power of F and sign, until the element lies in the xi-orbit of its start."""
        table, negate = self._table, self.module.negate
        goal, _ = table.locate(self.starts[self.item(elements)])
        moved = np.zeros_like(others)
        for _ in range(self._frobenius_order):
            for x, y in ((elements, others), (negate(elements), negate(others))):
                xi_orbit, shift = table.locate(x)
                here = xi_orbit == goal
                other_orbit, other_shift = table.locate(y[here])
                moved[here] = table.element(other_orbit, other_shift - shift[here])
            elements, others = self._frobenius(elements), self._frobenius(others)
        return moved

    def _stabiliser_images(self, items: Ints, elements: Ints) -> Ints:
        """Apply the generator of each start's stabiliser: ±F^period."""
        starts, periods = self.starts[items], self._periods[items]
        moved = np.stack([starts, elements])
        for power in range(int(periods.max(initial=0))):
            moved = np.where(power < periods, self._frobenius(moved), moved)
        images: Ints = np.where(moved[0] == starts, moved[1], self.module.negate(moved[1]))
        return images

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        moved = self._stabiliser_images(items, mates)
        return same_block(self.module, self.starts[items], mates, moved)

    def _stabiliser(self, item: int) -> Ints:
        basis = self.module.basis
        if not self.short[item]:
            return np.zeros((0, len(basis)), np.int64)
        generator = self._stabiliser_images(np.full(len(basis), item), basis)
        return generator.reshape(1, -1)

    def layers(self, among: Mask) -> Iterator[Layer]:
        if among[self._doubles]:
            yield Layer(np.array([self._doubles]), self._stabiliser(self._doubles), np.array([[2]]))
        for period in range(1, self._frobenius_order + 1):
            if self._frobenius_order % period == 0:
                self._deadline.check(_ACTIVITY)
                chosen = among[:-1] & (self._periods[:-1] == period)
                after_period = self._conjugates[period % self._frobenius_order]
                comes_back_negated = after_period != self._conjugates[0]
                for kind in (chosen & comes_back_negated, chosen & ~comes_back_negated):
                    if kind.any():
                        yield self._layer(np.flatnonzero(kind), period)

    def _layer(self, items: Ints, period: int) -> Layer:
        points = np.empty((len(items), 2 * period), np.int32)
        for power in range(period):
            points[:, 2 * power] = self._conjugates[power, items]
            points[:, 2 * power + 1] = points[:, 2 * power] ^ 1
        exponent = self._table.n // (2 ** (period * self._step) - 1)  # The least that is fixed.
        stabiliser = self._stabiliser(int(items[0]))
        return _RingLayer(items, stabiliser, points, self._table, exponent, self._deadline)

    def point_items(self) -> Table:
        return self._labels[:-1] >> 1

    def threefold(self, layer: Layer, most: int, random: np.random.Generator) -> tuple[Ints, Ints]:
        """If g has order 3 on the layer, then x = v - gv has x + gx + ggx = 0 for any v."""
        ring, period = self._ring, int(self._periods[layer.items[0]])
        turning = []
        if self._table.n % 3 == 0:
            turning.append(f"xi^{self._table.n // 3}")
        if period % 3 == 0:  # Two thirds, since a whole period may negate.
            turning.append(f"frobenius^{2 * period // 3 * self._step}")
        v = layer.second(layer.random_entries(most if turning else 0, random))
        pairs = [np.zeros((2, 0), np.int64)]
        for symmetry in turning:
            g = LinearMap(ring, ring.symmetry_images(symmetry))
            x = ring.add(v, ring.negate(g(v)))
            pairs.append(np.stack([x, g(x)]))
        x, y = np.concatenate(pairs, axis=1)
        return x, y
