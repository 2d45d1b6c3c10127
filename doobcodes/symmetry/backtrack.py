"""Find the linear maps that take blocks to blocks, by backtracking along a chain of submodules.

A map is fixed on a submodule S. The next base point is, where possible, a member of a block that
already meets S, which leaves it at most six images. Each extension is tested on all of the
larger submodule. The search is exhaustive, so orders are exact and "none" is a proof.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from doobcodes.codes.layout import Layout
from doobcodes.symmetry.structure import Colours, Structure, partition_structure
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.partition import Ints, Mask, module_name
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline

MAX_BITS = 22
"""Each generator is a table of all elements, so the module may have up to 2^22 of them."""
_ACTIVITY = "searching for automorphisms"
_SCAN = 4096
"""The search for a base point looks at this many elements at a time. The first few often do."""


@dataclass(frozen=True)
class Group:
    """A group of automorphisms, with each generator as a permutation of all elements."""

    order: int
    generators: list[Ints]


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


def require_size(delta: int, gamma: int) -> None:
    """Refuse a module that is too large for backtracking."""
    bits = 2 * delta + gamma
    if bits > MAX_BITS:
        raise InputError(
            f"{module_name(delta, gamma)} has 2^{bits} elements; the limit for groups and "
            f"equivalence is 2^{MAX_BITS}, except for partitions with n' = 0 that list xi as a "
            "symmetry"
        )


def new_cosets(module: Module, span: Ints, point: int, double_known: bool) -> Ints:
    """List the elements that a point adds to a submodule, in an order that linear maps preserve."""
    steps = [point] if double_known else [point, module.double(point), module.negate(point)]
    return module.add(span, np.array(steps)[:, None]).ravel()


class _Search:
    def __init__(self, source: Structure, target: Structure, deadline: Deadline) -> None:
        self.source, self.target, self.deadline = source, target, deadline
        self.module = module = source.module
        self.levels: list[_Level] = []
        self.listed = np.zeros(1, np.int64)
        place, first = np.full(module.size, -1), np.full(len(source.blocks), module.size)
        place[0] = first[0] = 0
        while (size := len(self.listed)) < module.size:
            point, block_member = self._next_point(place)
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

    def _next_point(self, place: Ints) -> tuple[int, int | None]:
        """Return a point outside the listed submodule, and where a member of its block is listed.

        If no block leads outside, it is a point of the rarest colour, of order 4 if possible.
        """
        source = self.source
        for part in self.deadline.batches(len(self.listed), _ACTIVITY, _SCAN):
            mates = source.blocks[source.block_of[self.listed[part]]]
            if (outside := place[mates] < 0).any():
                row, column = np.argwhere(outside)[0]
                return int(mates[row, column]), part.start + int(row)
        free = np.flatnonzero((place < 0) & (source.block_of > 0))
        if (order_4 := free & self.module.low != 0).any():
            free = free[order_4]
        self.deadline.check(_ACTIVITY)
        colours = source.colours[free]
        distinct, counts = np.unique(colours, return_counts=True)
        self.deadline.check(_ACTIVITY)
        return int(free[(colours == distinct[counts.argmin()]).argmax()]), None

    def possible_images(self, depth: int, images: Ints) -> list[int]:
        """Return the possible images of a base point, given those of the submodule before it."""
        level, target = self.levels[depth], self.target
        if level.block_member is None:
            points = np.flatnonzero(target.colours == level.colours[0])
        else:
            points = np.unique(target.blocks[target.block_of[images[level.block_member]]])
            points = points[target.colours[points] == level.colours[0]]
        if level.double is not None:
            points = points[self.module.double(points) == images[level.double]]
        found: list[int] = points.tolist()
        return found

    def maps(self, depth: int, images: Ints, point: int) -> Iterator[Ints]:
        """Yield the isomorphisms that extend `images` and send the next base point to `point`."""
        level, target = self.levels[depth], self.target
        new = new_cosets(self.module, images, point, level.double is not None)
        if not new.all():
            return
        images = np.concatenate([images, new])
        for part in self.deadline.batches(len(new), _ACTIVITY):
            if (target.colours[new[part]] != level.colours[part]).any():
                return
            if (
                target.block_of[new[part]] != target.block_of[images[level.first_members[part]]]
            ).any():
                return
        if depth + 1 == len(self.levels):
            permutation = np.empty_like(images)
            permutation[self.listed] = images
            yield permutation
            return
        for following in self.possible_images(depth + 1, images):
            yield from self.maps(depth + 1, images, following)


def _grow(marked: Mask, points: Ints, generators: list[Ints], deadline: Deadline) -> None:
    """Mark the orbits of some points."""
    marked[points] = True
    while len(points) and generators:
        deadline.check(_ACTIVITY)
        points = np.unique(np.concatenate([g[points] for g in generators]))
        points = points[~marked[points]]
        marked[points] = True


def automorphisms(structure: Structure, deadline: Deadline) -> Group:
    """Return the group of the linear maps that preserve a structure.

    Its order is the product, over the base points, of the length of each one's orbit under the maps
    that fix all earlier ones. The orbits are found from the last base point to the first.
    """
    search, size = _Search(structure, structure, deadline), structure.module.size
    generators: list[Ints] = []
    order = 1
    for depth, level in reversed(list(enumerate(search.levels))):
        fixed = search.listed[: level.size]
        reached, excluded = np.zeros(size, bool), np.zeros(size, bool)
        reached[level.point] = True
        for point in search.possible_images(depth, fixed):
            if reached[point] or excluded[point]:
                continue
            if (found := next(search.maps(depth, fixed, point), None)) is None:
                _grow(excluded, np.array([point]), generators, deadline)
            else:
                generators.append(found)
                for marked in (reached, excluded):
                    _grow(marked, np.flatnonzero(marked), generators, deadline)
        order *= int(reached.sum())
    return Group(order, generators)


def isomorphism(source: Structure, target: Structure, deadline: Deadline) -> Ints | None:
    """Return a map of all elements that takes the blocks of `source` to those of `target`."""
    if not np.array_equal(np.sort(source.colours), np.sort(target.colours)):
        return None
    group = automorphisms(target, deadline)
    if automorphisms(source, deadline).order != group.order:
        return None
    search, zero = _Search(source, target, deadline), np.zeros(1, np.int64)
    excluded = np.zeros(target.module.size, bool)
    for point in search.possible_images(0, zero):
        if excluded[point]:
            continue
        if (found := next(search.maps(0, zero, point), None)) is not None:
            return found
        _grow(excluded, np.array([point]), group.generators, deadline)
    return None


def map_by_backtracking(one: Layout, other: Layout, deadline: Deadline) -> LinearMap | None:
    """Return a module isomorphism that takes one code's blocks to the other's, if one exists."""
    source, target = partition_structure(one, deadline), partition_structure(other, deadline)
    found = isomorphism(source, target, deadline)
    return None if found is None else LinearMap(one.module, found[one.module.basis].tolist())
