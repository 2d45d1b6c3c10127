"""List the answers to a question as exact covers, and up to automorphisms of the module.

Each orbit of blocks has a random number, and the sum of those is the *key* of a cover. Should two
covers share a key, one is lost, and the classes no longer add up to the count.

On a small module, the automorphisms that map answers to answers are listed in full, as permutations
of the elements. With them, only one cover from each orbit needs to be looked at. On the smallest,
which have up to 60 million covers, the ways to choose the triples are sorted into orbits first, and
then the ways to add the sixtuples to one of each, under its stabiliser.
"""

import random
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from doobcodes.codes.layout import members
from doobcodes.symmetry.ring_maps import frobenius_power, multiplication
from doobcore.arithmetic.group_order import symmetry_matrices
from doobcore.arithmetic.groups import closure
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Ints, Partition
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.cover.model import Model

MAX_ELEMENTS = 64
"""A module of this size has at most 147,456 automorphisms, and the next one over a billion."""
_MAX_RING_ELEMENTS = 1024
"""The semilinear maps of the next larger ring would fill a table of 10^8 entries."""
_KEY_LIMIT = 2**54
"""A cover has at most 512 orbits, so its key fits in 63 bits."""

Maps = NDArray[Any]
"""Each column is a map, and row x has the images of the element x, as short integers."""


class Covers:
    """The exact covers of a complete model, by dynamic programming over sets of items.

    Orbit number i is that of the block `pairs[i]`. A *state* has a bit for each covered item and,
    above those, the number of triples so far. The items of order 2 have the lowest bits and the
    others follow by residue. The first free item is always covered next.
    """

    def __init__(self, model: Model, deadline: Deadline) -> None:
        self.blocks, self._deadline = model.blocks, deadline
        representatives, count = model.blocks.orbits.representatives, model.blocks.count
        by_residue = np.argsort(representatives & model.blocks.module.low, kind="stable")
        bit_of = by_residue.argsort().tolist()
        self._changes: list[int] = []
        """Each orbit adds this number to a state."""
        self._starting_at: list[list[tuple[int, int]]] = [[] for _ in representatives]
        pairs: list[tuple[int, int]] = []
        for option, items in enumerate(model.cover.options.tolist()):
            deadline.check("listing the codes")
            bits = [bit_of[item] for item in items if item >= 0]
            mask = sum(1 << bit for bit in bits)
            for mate in model.mates(option).tolist():
                self._changes.append(mask + (int(model.cover.weights[option]) << count))
                self._starting_at[min(bits)].append((len(pairs), mask))
                pairs.append((representatives[items[0]], mate))
        self.pairs = np.array(pairs, np.int64).reshape(-1, 2)
        self.keys: list[int] = random.Random(0).sample(range(_KEY_LIMIT), len(pairs))
        self._known: dict[tuple[int, int], dict[int, int]] = {}

    def state(self, chosen: list[int]) -> int:
        return sum(self._changes[orbit] for orbit in chosen)

    def extensions(self, state: int, goal: int) -> dict[int, int]:
        """Return the ways to cover the rest of the first `goal` items, each by key and first orbit.

        Those items must include all of order 2, so that the number of triples is settled.
        """
        if (state, goal) in self._known:
            return self._known[state, goal]
        self._deadline.check("listing the codes")
        found = self._known[state, goal] = {}
        first_free = (~state & state + 1).bit_length() - 1
        if first_free < goal:
            for orbit, mask in self._starting_at[first_free]:
                if not state & mask:
                    for key in self.extensions(state + self._changes[orbit], goal):
                        found[key + self.keys[orbit]] = orbit
        elif state >> self.blocks.count == self.blocks.question.params[2]:
            found[0] = -1  # The one way is to add nothing.
        return found

    def orbits_of(self, key: int, state: int, goal: int) -> list[int]:
        """Return the orbits of blocks in the one of `extensions` that has this key."""
        orbits = []
        while (orbit := self._known[state, goal][key]) >= 0:
            orbits.append(orbit)
            key -= self.keys[orbit]
            state += self._changes[orbit]
        return orbits


def _all_automorphisms(module: Module) -> Maps:
    """List the automorphisms up to sign. Each round gives one more basis vector its image."""
    elements: Maps = np.arange(module.size, dtype=np.uint8)
    first = elements[elements < module.negate(elements)]
    maps: Maps = np.stack([0 * first, first, module.double(first), module.negate(first)])
    for modulus in module.moduli[1:]:
        unused = np.ones((module.size, maps.shape[1]), bool)
        np.put_along_axis(unused, maps, False, axis=0)
        if modulus == 4:
            fits = unused[module.double(elements)]
        else:
            fits = unused & (elements & module.low == 0)[:, None]
        columns, places = np.nonzero(fits.T)
        maps, images = maps.take(columns, axis=1), elements[places]
        maps = np.vstack([maps, module.add(maps, images)])
        if modulus == 4:
            maps = np.vstack([maps, module.add(maps, module.double(images))])
    return maps


def _semilinear_maps(ring: GaloisRing) -> Maps:
    """List the maps x -> u f^k(x) for all units u."""
    elements = np.arange(ring.size)
    conjugates = np.stack([frobenius_power(ring, k)(elements) for k in range(ring.delta)], axis=1)
    units = elements[elements & ring.low != 0].tolist()
    return np.hstack([multiplication(ring, unit)(conjugates).astype(np.uint16) for unit in units])


def _keeping_answers(maps: Maps, module: Module, question: Question, group: Ints) -> Maps:
    """Return the maps that normalise a question's group and preserve its prescribed triples."""
    weights = module.size ** np.arange(module.rank)  # The images of the basis name a map.
    for matrix in symmetry_matrices(question):
        preimages = np.stack([(maps == vector).argmax(axis=0) for vector in module.basis])
        conjugates = np.take_along_axis(maps, LinearMap.from_matrix(module, matrix)(preimages), 0)
        maps = maps[:, np.isin(weights @ conjugates, weights @ group[module.basis])]
    if question.triples == "teichmuller":
        units = PowerTable(GaloisRing(question.polynomial)).powers
        maps = maps[:, np.isin(maps[units], [units, module.negate(units)]).all(axis=0)]
    return maps


def _key_table(covers: Covers, group: Ints) -> Ints:
    """Return the table whose entry (x, y) is the key of the orbit of {±x, ±y, ±(x + y)}."""
    module = covers.blocks.module
    table = np.zeros((module.size, module.size), np.int64)
    blocks, keys = members(module, covers.pairs), np.array(covers.keys)[:, None]
    for one, other in ((0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)):
        first, second = group[blocks[:, one]], group[blocks[:, other]]
        table[first, second] = table[second, first] = keys
    return table


def _up_to_maps(
    covers: Covers, table: Ints, maps: Maps, chosen: list[int], goals: list[int]
) -> Iterator[tuple[list[int], int]]:
    """Extend a choice to each goal in turn, in one way from each orbit of a group that fixes it.

    Yields whole covers, each with the order of its stabiliser in that group.
    """
    if not goals:
        yield chosen, maps.shape[1]
        return
    state, seen = covers.state(chosen), set()
    for key in covers.extensions(state, goals[0]):
        if key not in seen:
            added = covers.orbits_of(key, state, goals[0])
            x, y = covers.pairs[added].T
            images = table.take(maps[x] * np.int32(len(table)) + maps[y]).sum(axis=0)
            seen.update(images.tolist())
            stabiliser = maps.compress(images == key, axis=1)
            yield from _up_to_maps(covers, table, stabiliser, chosen + added, goals[1:])


def representatives(model: Model, deadline: Deadline) -> Iterator[tuple[Partition, int]]:
    """Yield answers, each with the number of equivalent ones that it stands for."""
    covers, blocks = Covers(model, deadline), model.blocks
    question, module = blocks.question, blocks.module
    is_named = all(isinstance(entry, str) for entry in question.symmetry) and not module.gamma
    if module.size <= MAX_ELEMENTS:
        maps, goals = _all_automorphisms(module), [int(blocks.order_2.sum()), blocks.count]
    elif is_named and module.size <= _MAX_RING_ELEMENTS:
        maps, goals = _semilinear_maps(GaloisRing(question.polynomial)), [blocks.count]
    else:
        for key in covers.extensions(0, blocks.count):
            yield blocks.partition(*covers.pairs[covers.orbits_of(key, 0, blocks.count)].T), 1
        return
    matrices = closure(module, symmetry_matrices(question)).matrices
    group = module.pack(module.digits(np.arange(module.size)) @ matrices.transpose(0, 2, 1)).T
    maps = _keeping_answers(maps, module, question, group)
    for chosen, stabiliser in _up_to_maps(covers, _key_table(covers, group), maps, [], goals):
        yield blocks.partition(*covers.pairs[chosen].T), maps.shape[1] // stabiliser
