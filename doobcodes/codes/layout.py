"""The layout of an additive code says which block belongs to which coordinate.

Users' words depend on this order, so it is part of the format (docs/formats.md). A coordinate
has two positions in a word, or one if it is among the last n''.
"""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from humanize import naturalsize

from certify.codes.claims import check
from certify.codes.findings import Facts, small_pairs
from doobcodes.codes.mistakes import explained
from doobcodes.codes.words import ERRORS, WordSpace
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing, symmetry_map
from doobcore.partition import (
    MAX_MATRIX_ENTRIES,
    CheckMatrix,
    Digits,
    Ints,
    Partition,
    frobenius_step,
)
from doobcore.runtime.batches import Progress, batches, no_progress
from doobcore.runtime.errors import InputError, InternalError
from doobcore.runtime.limits import require_memory

_BYTES_PER_XI_ORBIT = 150
"""The memory that an `OrbitLayout` needs for each orbit of xi on the elements."""


def members(module: Module, pairs: Ints) -> Ints:
    """Return a, b, -a-b and their negatives for each row (a, b). A triple is the row (c, c)."""
    a, b = pairs.T
    three = np.stack([a, b, module.negate(module.add(a, b))], axis=1)
    return np.hstack([three, module.negate(three)])


def require_entries(rows: int, columns: int, name: str) -> None:
    """Refuse to make a matrix that would be past the limit on entries."""
    if rows * columns > MAX_MATRIX_ENTRIES:
        raise InputError(
            f"{name} would have {rows:,} x {columns:,} entries, {naturalsize(rows * columns)} at "
            f"one byte each; the limit is {MAX_MATRIX_ENTRIES:,} entries"
        )


class Layout(ABC):
    """The coordinates of a code that has passed the checker."""

    def __init__(self, source: Partition | CheckMatrix, facts: Facts) -> None:
        self.source, self.facts = source, facts
        self.module = Module(facts.delta, facts.gamma)
        self.m = facts.m
        self.params = facts.m, facts.n_prime, facts.n_double_prime
        self.space = WordSpace(*self.params)
        self.paired = facts.m + facts.n_prime
        self.coordinates = self.paired + facts.n_double_prime
        self.length = self.space.length

    @abstractmethod
    def pairs(self, coordinates: Ints) -> Ints:
        """Return the two columns of each coordinate, packed. A single column comes twice."""

    @abstractmethod
    def coordinate_of(self, elements: Ints) -> Ints:
        """Return the coordinate whose block holds each nonzero element."""

    def vectors(self, elements: Ints) -> Digits:
        """Write elements as columns of the check matrix, in which Z2 is written as 0 and 2."""
        return self.module.digits(elements) * (4 // self.module.moduli)

    @cached_property
    def symmetries(self) -> list[LinearMap]:
        if isinstance(self.source, CheckMatrix):
            return []
        return [symmetry_map(self.module, self.source.polynomial, g) for g in self.source.symmetry]

    def all_pairs(self) -> Ints:
        return self.pairs(np.arange(self.coordinates))

    def permutation(self, move: LinearMap) -> Ints:
        """Return the coordinate to which a symmetry sends each coordinate."""
        return self.coordinate_of(move(self.all_pairs()[:, 0]))

    def columns(self, positions: Ints) -> Ints:
        """Return the column of the check matrix at each position, packed."""
        coordinates = np.where(positions < 2 * self.paired, positions // 2, positions - self.paired)
        return self.pairs(coordinates)[np.arange(len(positions)), positions % 2]

    def error(self, elements: Ints) -> tuple[Ints, Digits]:
        """Return the error of weight 1 for each nonzero syndrome, as two positions and values."""
        coordinates = self.coordinate_of(elements)
        blocks = members(self.module, self.pairs(coordinates))
        values = ERRORS[(blocks == elements[:, None]).argmax(axis=1)]
        # A single column stands twice in its pair, so its two values add up in the first.
        single = coordinates >= self.paired
        values[single] = values[single].sum(axis=1, keepdims=True) * [1, 0]
        first = coordinates + np.minimum(coordinates, self.paired)
        positions = np.column_stack([first, np.where(single, first, first + 1)])
        return positions, values & self.space.masks(positions)

    def check_matrix(self) -> Digits:
        if isinstance(self.source, CheckMatrix):
            return self.source.rows
        require_entries(self.module.rank, self.length, "the check matrix")
        matrix = np.empty((self.module.rank, self.length), np.uint8)
        for batch in batches(self.length, no_progress):
            matrix[:, batch] = self.vectors(self.columns(np.arange(batch.start, batch.stop))).T
        return matrix


class ListedLayout(Layout):
    """A layout that keeps all blocks as the checker listed them, and a table of all elements."""

    def __init__(self, source: Partition | CheckMatrix, facts: Facts) -> None:
        super().__init__(source, facts)
        assert facts.pairs is not None
        self._pairs = facts.pairs

    @cached_property
    def _owner(self) -> Ints:
        owner = np.zeros(self.module.size, np.int64)
        for batch in batches(len(self._pairs), no_progress):
            coordinates = np.arange(batch.start, batch.stop)
            owner[members(self.module, self._pairs[batch])] = coordinates[:, None]
        return owner

    def pairs(self, coordinates: Ints) -> Ints:
        return self._pairs[coordinates]

    def coordinate_of(self, elements: Ints) -> Ints:
        return self._owner[elements]

    def vectors(self, elements: Ints) -> Digits:
        if self.facts.in_given_rows is not None:
            return self.facts.in_given_rows(elements)
        return super().vectors(elements)


def xi_representatives(partition: Partition, table: PowerTable | None = None) -> Ints:
    """Return one block of each xi-orbit of a valid partition.

    It is the orbit's first among the listed blocks, if each is followed by its Frobenius images.
    """
    ring = GaloisRing(partition.polynomial or ())
    step = frobenius_step(partition.delta, 0, partition.symmetry) or ring.delta
    frobenius = LinearMap(ring, ring.symmetry_images(f"frobenius^{step}"))
    table = table or PowerTable(ring)
    images = [np.concatenate([partition.sixtuples, small_pairs(partition)])]
    for _ in range(ring.delta // step - 1):
        images.append(frobenius(images[-1]))
    pairs = np.stack(images, axis=1).reshape(-1, 2)
    xi_orbits, _ = table.locate(members(ring, pairs))
    names = xi_orbits.min(axis=1)  # Different orbits of blocks share no xi-orbit of elements.
    _, first = np.unique(names, return_index=True)
    return pairs[np.sort(first)]


class OrbitLayout(Layout):
    """The layout of a xi-invariant code: each representative block, then its multiples by xi^i."""

    def __init__(self, source: Partition, facts: Facts) -> None:
        super().__init__(source, facts)
        self._partition = source

    @cached_property
    def _table(self) -> PowerTable:
        delta = self.module.delta
        require_memory(_BYTES_PER_XI_ORBIT * 2**delta, f"the table of orbits at delta = {delta}")
        return PowerTable(GaloisRing(self._partition.polynomial or ()))

    @cached_property
    def _orbits(self) -> tuple[Ints, Ints, Ints]:
        """Return the xi-orbit and the shift of each member of each representative block.

        The third array has the first coordinate of each orbit of blocks, and then their number.
        """
        table, pairs = self._table, xi_representatives(self._partition, self._table)
        xi_orbits, shifts = table.locate(members(self.module, pairs))
        # For even delta a cube root of 1 can map a block to itself.
        short = (xi_orbits[:, 0] == xi_orbits[:, 1]) & (pairs[:, 0] != pairs[:, 1])
        lengths = np.where(short, table.n // 3, table.n)
        return xi_orbits, shifts, np.append(0, np.cumsum(lengths))

    @cached_property
    def _member_in(self) -> Ints:
        """Say which member of which representative lies in each xi-orbit, as 6 block + member."""
        xi_orbits = self._orbits[0].ravel()
        places = np.empty(self._table.n + 2, np.int64)
        places[xi_orbits] = np.arange(len(xi_orbits))
        return places

    def pairs(self, coordinates: Ints) -> Ints:
        xi_orbits, shifts, starts = self._orbits
        orbit = np.searchsorted(starts, coordinates, side="right") - 1
        steps = (coordinates - starts[orbit])[:, None]
        return self._table.element(xi_orbits[orbit, :2], shifts[orbit, :2] + steps)

    def coordinate_of(self, elements: Ints) -> Ints:
        _, shifts, starts = self._orbits
        xi_orbit, shift = self._table.locate(elements)
        orbit, member = np.divmod(self._member_in[xi_orbit], 6)
        steps = (shift - shifts[orbit, member]) % (starts[orbit + 1] - starts[orbit])
        coordinates: Ints = starts[orbit] + steps
        return coordinates


def layout_of(source: Partition | CheckMatrix, progress: Progress = no_progress) -> Layout:
    """Check a code and return its layout. One that is not 1-perfect raises `InvalidError`."""
    with explained(source):
        if isinstance(source, Partition) and frobenius_step(
            source.delta, source.gamma, source.symmetry
        ):
            return OrbitLayout(source, check(source, progress=progress))
        return ListedLayout(source, check(source, "expansion", progress))


def coordinate_images(one: Layout, other: Layout, move: LinearMap, progress: Progress) -> Ints:
    """Return the image of each coordinate under a map, checking that it takes blocks to blocks."""
    images = np.empty(one.coordinates, np.int64)
    for batch in batches(one.coordinates, progress):
        coordinates = np.arange(batch.start, batch.stop)
        moved = move(members(one.module, one.pairs(coordinates)))
        targets = other.coordinate_of(moved.ravel()).reshape(moved.shape)
        if (targets != targets[:, :1]).any():
            raise InternalError("the map that was found does not take blocks to blocks")
        images[coordinates] = targets[:, 0]
    if not np.array_equal(np.sort(images), np.arange(one.coordinates)):
        raise InternalError("the map that was found is not one to one on the coordinates")
    return images
