"""Find the linear maps that take blocks to blocks, by backtracking along a chain of submodules.

A map is fixed on a submodule S. The next base point is, where possible, a member of a block that
already meets S, which leaves it at most six images. Each extension is tested on all of the
larger submodule. The search is exhaustive, so orders are exact and "none" is a proof.
"""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from doobcodes.symmetry.structure import Colours, Structure, rarest, sharpened
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.partition import Ints, Mask
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline

_ACTIVITY = "searching for automorphisms"
_MAX_WORK, _WORK_PER_STEP = 10**10, 2000
"""With no time limit, a search gives up once it has listed so many elements, which takes a few
minutes. Each step counts as so many more."""


@dataclass(frozen=True)
class Group:
    """A group of automorphisms. It has at least one generator."""

    order: int
    generators: list[LinearMap]


@dataclass(frozen=True)
class _Level:
    """A base point and the elements that it adds. A place is an index into the listed submodule.

    Attributes:
        point: The base point.
        size: The size of the submodule before the point is added.
        block_member: The place of a member of the point's block, if one is listed already.
        double: The place of twice the point, if that is listed already.
        colours: The colour of each new element.
        first_members: For each new element, the place of the first member of its block.
    """

    point: int
    size: int
    block_member: int | None
    double: int | None
    colours: Colours
    first_members: Ints


def automorphism_count(module: Module) -> int:
    """Return the order of the module's own automorphism group.

    An automorphism has two invertible blocks mod 2 on its diagonal. Its other bits are free.
    """
    order: int = 2 ** (module.delta**2 + 2 * module.delta * module.gamma)
    for rank in (module.delta, module.gamma):
        order *= math.prod(2**rank - 2**i for i in range(rank))
    return order


def new_cosets(module: Module, span: Ints, point: Any, double_known: bool) -> Ints:
    """List the elements that a point adds to a submodule, in an order that linear maps preserve."""
    steps = [point] if double_known else [point, module.double(point), module.negate(point)]
    return np.hstack([module.add(span, step) for step in steps])


class _Search:
    """The search for maps from one structure to another. The `given` points start its base."""

    def __init__(
        self, source: Structure, target: Structure, deadline: Deadline, given: Sequence[int] = ()
    ) -> None:
        is_onto_itself = target is source
        self.source = source = sharpened(source, deadline)
        self.target = source if is_onto_itself else sharpened(target, deadline)
        self.deadline, self._work = deadline, 0
        self.module = module = source.module
        self._random = random.Random(0)
        self.levels: list[_Level] = []
        self.listed = np.zeros(1, np.int64)
        place, first = np.full(module.size, -1), np.full(len(source.blocks), module.size)
        place[0] = first[0] = 0
        while (size := len(self.listed)) < module.size:
            depth = len(self.levels)
            point, block_member = (given[depth], None) if given[depth:] else self._next_point(place)
            double = int(place[module.double(point)])
            new = new_cosets(module, self.listed, point, double >= 0)
            colours, blocks = np.empty(len(new), np.uint64), np.empty_like(new)
            for part in deadline.batches(len(new), _ACTIVITY):
                place[new[part]] = places = size + np.arange(part.start, part.stop)
                colours[part], blocks[part] = source.colours[new[part]], source.block_of[new[part]]
                np.minimum.at(first, blocks[part], places)
            self.listed = np.append(self.listed, new)
            known = double if double >= 0 else None
            self.levels.append(_Level(point, size, block_member, known, colours, first[blocks]))
        self._basis_places = place[module.basis]

    def _next_point(self, place: Ints) -> tuple[int, int | None]:
        """Return a point outside the listed submodule, and where a member of its block is listed.

        If no block leads outside, it is a point of the rarest colour, of order 4 if possible.
        """
        source = self.source
        for part in self.deadline.batches(len(self.listed), _ACTIVITY):
            mates = source.blocks[source.block_of[self.listed[part]]]
            if (outside := place[mates] < 0).any():
                row, column = np.argwhere(outside)[0]
                return int(mates[row, column]), part.start + int(row)
        free = np.flatnonzero((place < 0) & (source.block_of > 0))
        if (order_4 := free & self.module.low != 0).any():
            free = free[order_4]
        colours = source.colours[free]
        return int(free[(colours == rarest(colours)).argmax()]), None

    def possible_images(self, depth: int, images: Ints) -> Ints:
        """Return the possible images of a base point, given those of the submodule before it."""
        level, target = self.levels[depth], self.target
        if level.block_member is None:
            fits = target.colours == level.colours[0]
            fits[images] = False
            points = np.flatnonzero(fits)
        else:
            block = target.blocks[target.block_of[images[level.block_member]]]
            points = np.array(sorted(set(block.tolist())))
            points = points[target.colours[points] == level.colours[0]]
        if level.double is not None:
            points = points[self.module.double(points) == images[level.double]]
        start = self._random.randint(0, len(points))  # Random maps generate a group sooner.
        return np.concatenate([points[start:], points[:start]])

    def first_map(self, depth: int, images: Ints, point: int) -> LinearMap | None:
        """Return an isomorphism that extends `images` and sends the next base point to `point`."""
        level, target = self.levels[depth], self.target
        new = new_cosets(self.module, images, point, level.double is not None)
        self._work += len(new) + _WORK_PER_STEP
        if self._work > _MAX_WORK and self.deadline.seconds is None:
            raise GaveUpError("the search for automorphisms stalls; give a time limit to go on")
        if not new.all():
            return None
        images = np.concatenate([images, new])
        new = images[level.size :]  # This frees the copy.
        for part in self.deadline.batches(len(new), _ACTIVITY):
            if (target.colours[new[part]] != level.colours[part]).any():
                return None
            first_members = images[level.first_members[part]]
            if (target.block_of[new[part]] != target.block_of[first_members]).any():
                return None
        if depth + 1 == len(self.levels):
            return LinearMap(self.module, images[self._basis_places].tolist())
        for following in self.possible_images(depth + 1, images):
            if found := self.first_map(depth + 1, images, following):
                return found
        return None


def _grow(marked: Mask, points: Ints, generators: list[LinearMap], deadline: Deadline) -> None:
    """Mark the orbits of some points."""
    marked[points] = True
    while len(points) and generators:
        found = []
        for part in deadline.batches(len(points), _ACTIVITY):
            for move in generators:
                images = move(points[part])
                found.append(images[~marked[images]])
                marked[found[-1]] = True
        points = np.concatenate(found)


def _unmarked(points: Ints, marked: Mask, deadline: Deadline) -> Iterator[int]:
    """Yield the points that are not marked by the time that their turn comes."""
    for part in deadline.batches(len(points), _ACTIVITY):
        yield from (x for x in points[part][~marked[points[part]]].tolist() if not marked[x])


def automorphisms(structure: Structure, deadline: Deadline, fixing: Sequence[int] = ()) -> Group:
    """Return the group of the linear maps that preserve a structure, and fix the first base points.

    Its order is the product, over the base points, of the length of each one's orbit under the maps
    that fix all earlier ones. The orbits are found from the last base point to the first.
    """
    search, size = _Search(structure, structure, deadline, fixing), structure.module.size
    generators: list[LinearMap] = []
    order = 1
    for depth, level in reversed(list(enumerate(search.levels))[len(fixing) :]):
        fixed = search.listed[: level.size]
        reached, settled = np.zeros(size, bool), np.zeros(size, bool)
        reached[level.point] = settled[level.point] = True
        for point in _unmarked(search.possible_images(depth, fixed), settled, deadline):
            if found := search.first_map(depth, fixed, point):
                generators.append(found)
                images = found(np.flatnonzero(reached))
                _grow(reached, images[~reached[images]], generators, deadline)
                settled |= reached
            else:
                _grow(settled, np.array([point]), generators, deadline)
        order *= int(np.count_nonzero(reached))
    identity = LinearMap(structure.module, structure.module.basis.tolist())
    return Group(order, generators or [identity])


def isomorphism(source: Structure, target: Structure, deadline: Deadline) -> LinearMap | None:
    """Return a linear map that takes the blocks of `source` to those of `target`, if one exists."""
    if not np.array_equal(np.sort(source.colours), np.sort(target.colours)):
        return None
    group = automorphisms(target, deadline)
    if automorphisms(source, deadline).order != group.order:
        return None
    search, zero = _Search(source, target, deadline), np.zeros(1, np.int64)
    excluded = np.zeros(target.module.size, bool)
    for point in _unmarked(search.possible_images(0, zero), excluded, deadline):
        if found := search.first_map(0, zero, point):
            return found
        _grow(excluded, np.array([point]), group.generators, deadline)
    return None
