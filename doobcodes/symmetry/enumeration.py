"""List the answers to a question as exact covers, and up to automorphisms of the module.

On a small module, the automorphisms that map answers to answers are listed in full, as permutations
of the elements. With them, only one cover from each orbit needs to be looked at.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from doobcodes.codes.layout import members
from doobcodes.symmetry.ring_maps import frobenius_power, multiplication
from doobcore.arithmetic.groups import closure
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing, symmetry_map
from doobcore.partition import Ints, Mask, Partition
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.cover.model import Model

MAX_ELEMENTS = 64
"""A module of this size has at most 147,456 automorphisms, and the next one over a billion."""
_MAX_RING_ELEMENTS = 1024
"""The semilinear maps of the next larger ring would fill a table of 10^8 entries."""

Rows = NDArray[np.uint16]
"""Row g has the image of each element under g."""
Chosen = tuple[int, ...]
"""A choice lists the numbers of some orbits of blocks that do not overlap."""


class Covers:
    """The exact covers of a complete model, found by depth-first search.

    Orbit number i is that of the block (x[i], y[i]). Sets of items are bit masks. The items of
    order 2 have the lowest bits and the others follow by residue, and they are covered in turn.
    """

    def __init__(self, model: Model, deadline: Deadline) -> None:
        self._blocks, self._deadline = model.blocks, deadline
        representatives, cover = model.blocks.orbits.representatives, model.cover
        bit = np.argsort(
            np.argsort(representatives & model.blocks.module.low, kind="stable")
        ).tolist()
        self._item_count, self._order_2_count = (
            len(representatives),
            int(model.blocks.order_2.sum()),
        )
        self._masks: list[int] = []
        self._triples: list[int] = []
        self._starting_at: list[list[tuple[int, int]]] = [[] for _ in representatives]
        pairs: list[tuple[int, int]] = []
        for option, items in enumerate(cover.options.tolist()):
            deadline.check("listing the codes")
            bits = [bit[item] for item in items if item >= 0]
            for mate in model.mates(option).tolist():
                self._masks.append(sum(1 << b for b in bits))
                self._triples.append(int(cover.weights[option]))
                self._starting_at[min(bits)].append((len(pairs), self._masks[-1]))
                pairs.append((representatives[items[0]], mate))
        self.x, self.y = np.array(pairs, np.int64).reshape(-1, 2).T
        self._dead_ends: set[int] = set()

    def triple_choices(self) -> Iterator[Chosen]:
        """Yield each way to choose the triples of both kinds, which cover the order-2 elements."""
        wanted = self._blocks.question.params[2]
        for chosen in self._extensions((), 0, self._order_2_count, set()):
            if sum(self._triples[orbit] for orbit in chosen) == wanted:
                yield chosen

    def completions(self, triples: Chosen) -> Iterator[Chosen]:
        """Yield each way to add the sixtuples to these triples."""
        covered = sum(self._masks[orbit] for orbit in triples)
        return self._extensions(triples, covered, self._item_count, self._dead_ends)

    def _extensions(
        self, chosen: Chosen, covered: int, goal: int, dead_ends: set[int]
    ) -> Iterator[Chosen]:
        """Cover the first `goal` items, always taking the first that is free."""
        first_free = (~covered & covered + 1).bit_length() - 1
        if first_free >= goal:
            yield chosen
            return
        self._deadline.check("listing the codes")
        stuck = True
        for orbit, mask in self._starting_at[first_free]:
            if not covered & mask and covered | mask not in dead_ends:
                for whole in self._extensions((*chosen, orbit), covered | mask, goal, dead_ends):
                    stuck = False
                    yield whole
        if stuck:
            dead_ends.add(covered)

    def partition(self, chosen: Chosen) -> Partition:
        """Return the partition that an exact cover stands for."""
        return self._blocks.partition(self.x[list(chosen)], self.y[list(chosen)])


def _all_automorphisms(module: Module) -> Rows:
    """List all automorphisms of a module. Each round gives one more basis vector its image."""
    everything = np.arange(module.size)
    rows = np.zeros((1, 1), np.int64)
    for modulus in module.moduli:
        images = everything if modulus == 4 else everything[everything & module.low == 0]
        multiples = np.stack([0 * images, images, module.double(images), module.negate(images)])
        steps = multiples[:modulus].T
        rows = module.add(rows[:, None, None, :], steps[None, :, :, None])
        rows = rows.reshape(-1, modulus * rows.shape[-1])
        rows = rows[rows[:, 1:].all(axis=1)]  # The map must be one to one.
    return rows.astype(np.uint16)


def _semilinear_maps(ring: GaloisRing) -> Rows:
    """List the maps x -> u f^k(x) for all units u."""
    elements = np.arange(ring.size)
    frobenius = frobenius_power(ring, 1)(elements)
    rows = []
    for unit in elements[elements & ring.low != 0].tolist():
        row = multiplication(ring, unit)(elements)
        for _ in range(ring.delta):
            rows.append(row)
            row = row[frobenius]
    return np.array(rows, np.uint16)


def listable_group(question: Question) -> Rows | None:
    """Return a group that is small enough to list and likely to relate many answers, or None.

    The choice of the group affects only the speed.
    """
    module = Module(question.delta, question.gamma)
    if module.size <= MAX_ELEMENTS:
        return _all_automorphisms(module)
    named = all(isinstance(entry, str) for entry in question.symmetry)
    if named and not question.gamma and module.size <= _MAX_RING_ELEMENTS:
        return _semilinear_maps(GaloisRing(question.polynomial))
    return None


def _normalising(whole: Rows, module: Module, generators: list[Ints], group: Ints) -> Mask:
    """Mark the rows of `whole` that conjugate each generator into the group."""
    weights = module.size ** np.arange(module.rank)  # The images of the basis name a map.
    preimages = np.stack([(whole == vector).argmax(axis=1) for vector in module.basis], axis=1)
    keep: Mask = np.ones(len(whole), bool)
    for generator in generators:
        conjugates = np.take_along_axis(whole, generator[preimages], axis=1)
        keep &= np.isin(conjugates @ weights, group[:, module.basis] @ weights)
    return keep


class Normaliser:
    """The maps in `whole` that normalise a question's group and preserve its prescribed triples.

    They take answers to answers. `elements` lists them.
    """

    def __init__(self, question: Question, covers: Covers, whole: Rows) -> None:
        module = Module(question.delta, question.gamma)
        elements = np.arange(module.size)
        maps = [symmetry_map(module, question.polynomial, entry) for entry in question.symmetry]
        generators = [linear(elements) for linear in maps]
        matrices = closure(module, [np.array(linear.matrix()) for linear in maps]).matrices
        group = module.pack(module.digits(elements) @ matrices.transpose(0, 2, 1))
        keep = _normalising(whole, module, generators, group)
        if question.triples == "teichmuller":
            units = PowerTable(GaloisRing(question.polynomial)).powers
            keep &= np.isin(whole[:, units], [units, module.negate(units)]).all(axis=1)
        self.elements: Rows = whole[keep]
        self._covers = covers
        self._orbit_of = np.full((module.size, module.size), -1, np.int32)
        """The entry (x, y) is the number of the orbit of the block {±x, ±y, ±(x + y)}."""
        blocks = members(module, np.column_stack([covers.x, covers.y]))
        for one, other in ((0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)):
            first, second = group[:, blocks[:, one]], group[:, blocks[:, other]]
            self._orbit_of[first, second] = self._orbit_of[second, first] = np.arange(len(blocks))

    def _images(self, rows: Rows, chosen: Chosen) -> Ints:
        x, y = self._covers.x[list(chosen)], self._covers.y[list(chosen)]
        return np.sort(self._orbit_of[rows[:, x], rows[:, y]], axis=1)

    def orbits(self, rows: Rows, choices: Iterable[Chosen]) -> Iterator[tuple[Chosen, Rows]]:
        """Yield the first choice in each orbit of the group `rows`, with its stabiliser."""
        seen: set[Chosen] = set()
        for chosen in choices:
            ordered = sorted(chosen)
            if tuple(ordered) not in seen:
                images = self._images(rows, chosen)
                seen.update(map(tuple, images.tolist()))
                yield chosen, rows[(images == ordered).all(axis=1)]
