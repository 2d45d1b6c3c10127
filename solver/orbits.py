"""Orbits of the nonzero elements under a group and -1. They are the items of the exact cover."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module, orbit_labels
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline

MAX_TABLE_BITS = 20


class Orbits(Protocol):
    module: Module
    starts: Ints
    """One element of each item."""
    sizes: Ints
    short: Mask
    """The items whose start may be fixed, up to sign, by more than 1 and -1."""

    def item(self, elements: Ints) -> Ints: ...

    def member(self, items: Ints, index: Ints) -> Ints:
        """Element number `index` of each item."""

    def unsigned(self, elements: Ints) -> Ints:
        """A label of each element's orbit under the group alone."""

    def carry(self, by: Ints, elements: Ints) -> Ints:
        """Apply to `elements` a group element that takes `by` to the start of its item."""

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        """Whether the stabiliser of each start keeps the block of that start and its mate."""


def same_block(module: Module, x: Ints, y: Ints, other: Ints) -> Mask:
    """Whether (x, y) and (x, other) give the same block. If x has order 2, y's sign is free."""
    z = module.negate(module.add(x, y))
    signed = (other == y) | (other == z)
    flipped = (other == module.negate(y)) | (other == module.negate(z))
    same: Mask = signed | flipped & (x & module.low == 0)
    return same


class TableOrbits:
    """The orbits of any group, from a table of all elements. The group is never listed."""

    def __init__(self, module: Module, generators: Sequence[LinearMap], deadline: Deadline) -> None:
        self.module = module
        everything = np.arange(module.size)
        moves = [g(everything) for g in generators]
        self._unsigned = orbit_labels(module.size, moves)
        least = np.minimum(self._unsigned, self._unsigned[module.negate(everything)])
        starts, item, sizes = np.unique(least, return_inverse=True, return_counts=True)
        self.starts, self._item, self.sizes = starts[1:], item - 1, sizes[1:]
        self._members = np.argsort(item, kind="stable")
        self._offsets = np.cumsum(sizes)
        frames = self._grow_trees(moves, deadline)
        self._find_stabilisers(moves, frames, deadline)

    def _grow_trees(self, moves: list[Ints], deadline: Deadline) -> Ints:
        """Schreier trees. Returns, for each element, the images of the basis along its path."""
        module = self.module
        everything = np.arange(module.size)
        steps = [everything, module.negate(everything)]
        for step in moves:  # A few powers of each generator keep the trees shallow.
            for _ in range(max(1, 8 // len(moves))):
                if not np.array_equal(step, everything):
                    steps.append(step)
                    step = step[step][step][step]
        self._back = np.stack([np.argsort(step).astype(np.int32) for step in steps])
        self._step = np.full(module.size, -1)
        frontier = np.append(self.starts, 0)
        self._step[frontier] = 0
        frames = np.tile(module.basis, (module.size, 1))
        while len(frontier):
            deadline.check("computing the orbits")
            reached = []
            for index, step in enumerate(steps):
                sources = frontier[self._step[step[frontier]] < 0]
                self._step[step[sources]] = index
                frames[step[sources]] = step[frames[sources]]
                reached.append(step[sources])
            frontier = np.concatenate(reached)
        return frames

    def _find_stabilisers(self, moves: list[Ints], frames: Ints, deadline: Deadline) -> None:
        """Schreier generators, as rows of an item and the images of the basis."""
        module = self.module
        loops = [np.zeros((0, module.rank + 1), np.int64)]
        for move in [*moves, module.negate(np.arange(module.size))]:
            for start in range(1, module.size, 1 << 15):
                deadline.check("computing the stabilisers")
                part = slice(start, start + (1 << 15))
                images = self.carry(move[part, None], move[frames[part]])
                proper = (images != module.basis).any(axis=1)
                proper &= (images != module.negate(module.basis)).any(axis=1)
                loops.append(np.unique(np.column_stack([self._item[part], images])[proper], axis=0))
        rows = np.unique(np.concatenate(loops), axis=0)
        self._loops = module.digits(rows[:, 1:])
        self._loop_counts = np.bincount(rows[:, 0], minlength=len(self.starts))
        self._first_loop = np.cumsum(self._loop_counts) - self._loop_counts
        self.short = self._loop_counts > 0

    def item(self, elements: Ints) -> Ints:
        return self._item[elements]

    def member(self, items: Ints, index: Ints) -> Ints:
        elements: Ints = self._members[self._offsets[items] + index]
        return elements

    def unsigned(self, elements: Ints) -> Ints:
        return self._unsigned[elements]

    def carry(self, by: Ints, elements: Ints) -> Ints:
        while (step := self._step[by]).any():
            by, elements = self._back[step, by], self._back[step, elements]
        return elements.astype(np.int64)

    def stabilised(self, items: Ints, mates: Ints) -> Mask:
        module, kept = self.module, np.ones(len(items), bool)
        waiting, turn = np.flatnonzero(self.short[items]), 0
        while len(waiting):
            item, y = items[waiting], mates[waiting]
            loops = self._loops[self._first_loop[item] + turn]
            moved = module.pack((module.digits(y)[:, None, :] @ loops)[:, 0])
            kept[waiting] = same_block(module, self.starts[item], y, moved)
            turn += 1
            waiting = waiting[kept[waiting] & (self._loop_counts[item] > turn)]
        return kept
