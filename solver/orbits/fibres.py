"""The orbits and stabilisers of a group of any order, with no table of all elements.

An element is its *residue*, the low bits of its Z4 digits, plus an element of order at most 2. So
the module falls into *fibres*, one for each residue, and the group permutes those.

1. Find the orbits on the residues. Each gets a *base* fibre, and each other fibre a matrix that
   takes it to its base.
2. The stabiliser of a base fibre acts on it by affine maps over GF(2). Its orbits there are what
   the group's orbits leave in that fibre. The larger the group, the fewer bases there are.

Both steps work from a *sample* of the group. If g is uniform in a group and t takes gx back to x,
then tg is uniform in the stabiliser of x. So the one sample gives a sample of every stabiliser,
whatever its order. It lies in a given proper subgroup with a chance of 2^-40, and even then no
answer would be wrong, since the checker works from the generators.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import cycle
from typing import NamedTuple

import numpy as np

from doobcore.arithmetic.groups import closure, times
from doobcore.arithmetic.module import Module, subset_sums
from doobcore.partition import Digits, Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.orbits.items import Table
from solver.orbits.places import PARTS, Places

ACTIVITY = "computing the orbits"
SAMPLE = 40
"""The sample has so many elements. A group with no more is listed in full."""
_MIXING_ROUNDS = 64
"""Product replacement takes so many rounds. Each makes the products half as long again, so thirty
would do for any order."""
_POINTS_AT_A_TIME = 1 << 16
_ROOT = -1


def _sample(module: Module, generators: Sequence[Digits]) -> Digits:
    """Return random elements of the group, by product replacement on half a pool at a time."""
    listed = closure(module, generators, SAMPLE + 1).matrices
    if len(listed) <= SAMPLE:
        return listed
    half = max(SAMPLE, len(generators))
    pool = np.resize(generators, (2 * half, module.rank, module.rank))
    random = np.random.default_rng(0)
    for _ in range(_MIXING_ROUNDS):
        pool = pool[random.permutation(len(pool))]
        pool[:half] = times(module, pool[:half], pool[half:])
    return pool[:SAMPLE]


def _distinct_first(matrices: Digits) -> tuple[Digits, Ints]:
    """Bring the distinct matrices of each row, other than 1, to its front; and count them."""
    rows, count, rank, _ = matrices.shape
    identities = np.broadcast_to(np.eye(rank, dtype=np.uint8), (rows, 1, rank, rank))
    flat = np.concatenate([identities, matrices], axis=1).reshape(rows, count + 1, -1)
    keys = np.ascontiguousarray(flat).view(f"S{rank * rank}")[..., 0]
    order = np.argsort(keys, axis=1, kind="stable")
    keys = np.take_along_axis(keys, order, axis=1)
    is_repeat = np.zeros(keys.shape, bool)
    np.put_along_axis(is_repeat, order[:, 1:], keys[:, 1:] == keys[:, :-1], axis=1)
    front = np.argsort(is_repeat[:, 1:], axis=1, kind="stable")
    return matrices[np.arange(rows)[:, None], front], count - is_repeat.sum(axis=1)


def _affine_tables(maps: Ints) -> Ints:
    """Tabulate affine maps. A row of `maps` has the image of 0, and then what each bit adds."""
    bits = maps.shape[1] - 1
    tables = np.empty((len(maps), 1 << bits), np.int64)
    tables[:, 0] = maps[:, 0]
    for bit in range(bits):
        np.bitwise_xor(tables[:, : 1 << bit], maps[:, [bit + 1]], tables[:, 1 << bit : 2 << bit])
    return tables


def _roots_and_steps(maps: Ints, counts: Ints, deadline: Deadline) -> tuple[Table, Table]:
    """Find the orbits of each row of points under the first `counts` of its row of affine maps.

    Return the *root* of each point, which is the least in its orbit, and the number of a map that
    takes it one step there. A point takes over the root of its image if that is less. Under random
    maps, each such step about doubles the number of points that have the true root.
    """
    width = 1 << (maps.shape[2] - 1)
    roots = np.tile(np.arange(width, dtype=np.int32), (len(maps), 1))
    steps = np.full(roots.shape, _ROOT, np.int8)
    for part in deadline.batches(len(maps), ACTIVITY, 1 + _POINTS_AT_A_TIME // width):
        idle = np.zeros(part.stop - part.start, np.int64)  # Maps in a row that changed nothing.
        for index in cycle(range(counts[part].max())):
            deadline.check(ACTIVITY)
            unsettled = idle < counts[part]
            if not unsettled.any():
                break
            live = np.flatnonzero(unsettled & (index < counts[part]))
            rows = part.start + live
            own = roots[rows]
            ahead = roots.ravel()[_affine_tables(maps[rows, index]) + width * rows[:, None]]
            is_less = ahead < own
            roots[rows] = np.minimum(own, ahead)
            steps[rows] = np.where(is_less, np.int8(index), steps[rows])
            idle[live] = np.where(is_less.any(axis=1), 0, idle[live] + 1)
    return roots, steps


class _Forest(NamedTuple):
    """The orbits within some base fibres. Each field has a row for each of those."""

    moves: Digits
    """The sample of the fibre's stabiliser, with its distinct elements first."""
    move_counts: Ints
    roots: Table
    steps: Table


class Fibres:
    """The orbits and stabilisers of a group, found fibre by fibre. Step 2 waits until it is needed.

    Within a fibre, the *point* of an element has its other bits. A *place* counts through the
    points of all base fibres. Elements come as columns of digits here.
    """

    def __init__(self, module: Module, generators: Sequence[Digits], deadline: Deadline) -> None:
        self.module, self._deadline = module, deadline
        self._width = 1 << module.rank
        self._bit_values = 1 << np.arange(module.rank)
        self._shifts = (module.moduli == 4).astype(np.uint8)
        """The bit of each digit that belongs to the point."""
        self._lifts = subset_sums(module, module.basis[: module.delta].tolist())
        """The least element of each fibre."""
        self.sample = _sample(module, generators)
        self._find_bases(self.sample)

    def _forest_in(self, bases: Ints) -> _Forest:
        module = self.module
        moved = times(module, self.sample, self._columns(self._lifts[bases])[:, None])
        returning = times(module, self._to_base[self._residues(moved)], self.sample)
        moves, counts = _distinct_first(returning)
        maps = self._on_points(moves, bases[:, None])
        return _Forest(moves, counts, *_roots_and_steps(maps, counts, self._deadline))

    @cached_property
    def _forest(self) -> _Forest:
        return self._forest_in(self.bases)

    def _columns(self, elements: Ints) -> Digits:
        return self.module.digits(elements)[..., None]

    def _residues(self, columns: Digits) -> Ints:
        """Return the residue of the first column of each matrix."""
        residues: Ints = (columns[..., 0] & self._shifts) @ self._bit_values
        return residues

    def _points(self, columns: Digits) -> Ints:
        """Return the point of every column."""
        points: Ints = self._bit_values @ (columns >> self._shifts[:, None])
        return points

    def _places(self, columns: Digits) -> Ints:
        """Return the place of the first column of each matrix, which must lie in a base fibre."""
        first = columns[..., :1]
        return self._base_of[self._residues(first)] * self._width + self._points(first)[..., 0]

    def _on_points(self, matrices: Digits, residues: Ints) -> Ints:
        """Return the affine map that each matrix makes of the points of a fibre."""
        module = self.module
        of_lift = times(module, matrices, self._columns(self._lifts[residues]))
        of_bits = (matrices << self._shifts) & module.moduli[:, None] - 1
        return self._points(np.concatenate([of_lift, of_bits], axis=-1))

    def _find_bases(self, sample: Digits) -> None:
        module, delta = self.module, self.module.delta
        of_bits = self._bit_values[:delta] @ (sample[:, :delta, :delta] & 1)
        maps = np.column_stack([np.zeros(len(sample), np.int64), of_bits])
        (roots,), (steps,) = _roots_and_steps(maps[None], np.array([len(sample)]), self._deadline)
        self.bases, self._base_of = np.unique(roots, return_inverse=True)
        """The residue of each base fibre, and the number of each fibre's base."""
        self._to_base = np.tile(np.eye(module.rank, dtype=np.uint8), (len(roots), 1, 1))
        images, known = _affine_tables(maps), steps == _ROOT
        ahead = images[steps, np.arange(len(roots))]
        while len(new := np.flatnonzero(~known & known[ahead])):
            self._to_base[new] = times(module, self._to_base[ahead[new]], sample[steps[new]])
            known[new] = True

    def _signed(self, roots: Table, bases: Ints) -> Table:
        """Return the roots under the group and -1, which adds the residue to the point."""
        opposite = np.arange(self._width) ^ bases[:, None]
        signed: Table = np.minimum(roots, np.take_along_axis(roots, opposite, axis=1))
        return signed

    def estimated_count(self, most_places: int) -> int:
        """Estimate the number of orbits with -1, from random base fibres with so many places."""
        some = np.random.default_rng(0).permutation(self.bases)[: most_places // self._width]
        is_root = self._signed(self._forest_in(some).roots, some) == np.arange(self._width)
        return int(is_root.sum()) * len(self.bases) // len(some)

    def orbits(self, *, signed: bool) -> tuple[Table, Ints, Ints]:
        """Return the orbit of each place, and the representative and the size of each orbit.

        If `signed`, they are the orbits with -1. The first orbit is that of 0.
        """
        labels = np.empty_like(self._forest.roots)
        offsets = subset_sums(self.module, (self.module.basis << self._shifts).tolist())
        points, fibre_counts = np.arange(self._width), np.bincount(self._base_of)
        representatives, sizes, count = [], [], 0
        rows_at_a_time = 1 + _POINTS_AT_A_TIME // self._width
        for part in self._deadline.batches(len(self.bases), ACTIVITY, rows_at_a_time):
            roots, bases = self._forest.roots[part], self.bases[part]
            if signed:
                roots = self._signed(roots, bases)
            is_root = roots == points
            numbers = np.take_along_axis(np.cumsum(is_root).reshape(roots.shape) - 1, roots, axis=1)
            labels[part] = count + numbers
            representatives.append((self._lifts[bases, None] | offsets)[is_root])
            repeats = np.repeat(fibre_counts[part], is_root.sum(axis=1))
            sizes.append(np.bincount(numbers.ravel()) * repeats)
            count += len(repeats)
        return labels.ravel(), np.concatenate(representatives), np.concatenate(sizes)

    def places(self) -> Places:
        """Tabulate the way from each fibre to its base."""
        module, count = self.module, len(self._lifts)
        run_bits = -(-module.rank // PARTS)
        bytewise = self._columns((np.arange(256) << 8 * np.arange(PARTS)[:, None]).ravel())
        sorting = self._residues(bytewise) << PARTS * run_bits | self._points(bytewise)[:, 0]
        maps = self._on_points(self._to_base, np.arange(count))
        runs = np.pad(maps[:, 1:], [(0, 0), (0, PARTS * run_bits - module.rank)])
        constants = np.zeros((count, PARTS), np.int64)
        constants[:, 0] = maps[:, 0] + self._width * self._base_of
        tables = _affine_tables(np.column_stack([constants.ravel(), runs.reshape(-1, run_bits)]))
        return Places(run_bits, sorting, tables.astype(np.int32).ravel())

    def _walk(self, columns: Digits) -> Digits:
        """Move each matrix so that its first column goes from a base fibre to its representative.

        An element and its negative take the same steps, so the sample need not hold -1.
        """
        module, forest = self.module, self._forest
        roots, steps = forest.roots.ravel(), forest.steps.ravel()
        places = self._places(columns)
        opposite = places ^ self._residues(columns)
        is_tie = roots[opposite] == roots[places]
        negated: Mask = np.where(is_tie, opposite < places, roots[opposite] < roots[places])
        columns[negated] = -columns[negated] & module.moduli[:, None] - 1
        rows, places = np.arange(len(columns)), np.where(negated, opposite, places)
        while (moving := steps[places] != _ROOT).any():
            rows, places = rows[moving], places[moving]
            moves = forest.moves[places // self._width, steps[places]]
            columns[rows] = moved = times(module, moves, columns[rows])
            places = self._places(moved)
        return columns

    def moved(self, elements: Ints, others: Ints) -> Digits:
        """Move each row of others as its element moves to its representative, and give columns."""
        module = self.module
        columns = module.digits(np.column_stack([elements, others])).swapaxes(1, 2)
        columns = times(module, self._to_base[self._residues(columns)], columns)
        return self._walk(columns)[..., 1:]

    def stabilisers(self, representatives: Ints) -> tuple[Digits, Ints]:
        """Return generators of each representative's stabiliser apart from -1, and their counts."""
        module, columns = self.module, self._columns(representatives)
        bases = self._base_of[self._residues(columns)]
        counts = self._forest.move_counts[bases]
        most, identity = max(1, counts.max()), np.eye(module.rank, dtype=np.uint8)
        owners, numbers = np.nonzero(np.arange(most) < counts[:, None])
        moves = self._forest.moves[bases[owners], numbers]
        loops = self._walk(np.concatenate([times(module, moves, columns[owners]), moves], axis=2))
        matrices = np.tile(identity, (len(representatives), most, 1, 1))
        matrices[owners, numbers] = loops[..., 1:]
        matrices[(matrices == identity * (module.moduli - 1)).all(axis=(2, 3))] = identity
        matrices, counts = _distinct_first(matrices)
        return matrices[np.arange(most) < counts[:, None]], counts
