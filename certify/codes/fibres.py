"""The check on orbits under any group. docs/certificates.md proves it.

The *residue* of an element is its Z4 digits mod 2, and a *fibre* is all elements with one residue.
The images of the listed blocks are invariant, so they are a partition if they cover one fibre
exactly once for each orbit of residues. All images through that fibre arise in two steps: a path of
the group takes a member of a listed block there, and the stabiliser of the residue moves it on.

A block through x is given by a *mate* y, as {±x, ±y, ±(x + y)}. It has two, and the lesser is kept.
"""

from typing import NamedTuple

import numpy as np

from certify.arithmetic.chain import STEPS_PER_PRODUCT, Level, Matrices
from certify.arithmetic.equations import restrict, whole_space
from certify.arithmetic.space import LinearMap, Space, least_in_orbit
from certify.codes.findings import Facts, block_label, covered_twice, missed, small_pairs
from doobcore.partition import Digits, Ints, Partition
from doobcore.runtime.batches import Progress, batches
from doobcore.runtime.errors import InputError, InvalidError

MAX_BITS = 32
MAX_FIBRE_BITS = 20
MAX_VISITED = 2**26
"""The limit on the elements of all the fibres that are looked at."""
_NO_MATE = 0


class _Members(NamedTuple):
    """Elements of blocks, each with a mate and the number of the listed block that it came from."""

    elements: Ints
    mates: Ints
    origins: Ints


def _subsets(bits: Ints) -> Ints:
    """Return all sums of some of these increasing powers of 2, in increasing order."""
    sums = np.zeros(1, np.int64)
    for bit in bits:
        sums = np.concatenate([sums, sums | bit])
    return sums


class _Fibre:
    """One fibre, with the block through each of its elements."""

    def __init__(self, partition: Partition, matrices: Matrices, elements: Ints) -> None:
        self.partition, self.matrices, self.space = partition, matrices, matrices.space
        self.elements = elements
        self.residue = int(elements[0])
        self.mates = np.full(len(elements), _NO_MATE)
        self._origins = np.empty(len(elements), np.int64)
        self.level = Level(matrices, self.residue, self.space.delta)

    def _admit(self, found: _Members) -> Ints:
        """Enter the blocks through some elements, and return the places that had none yet."""
        places = np.searchsorted(self.elements, found.elements)
        mates = self.space.lesser_mate(found.elements, found.mates)
        free = np.flatnonzero(self.mates[places] == _NO_MATE)
        new, first = np.unique(places[free], return_index=True)
        self.mates[new] = mates[free[first]]
        self._origins[new] = found.origins[free[first]]
        for row in np.flatnonzero(self.mates[places] != mates):
            raise self._overlap(places[row], mates[row], found.origins[row])
        return new

    def _overlap(self, place: int, mate: int, origin: int) -> InvalidError:
        space, x = self.space, self.elements[place]
        blocks = [
            (block_label(self.partition, number), [*map(space.text, space.members(x, np.array(y)))])
            for number, y in sorted([(self._origins[place], self.mates[place]), (origin, mate)])
        ]
        return covered_twice(space.text(x), blocks)

    def cover(self, listed: _Members, generators: Digits) -> bool:
        """Enter all images of the listed blocks that meet the fibre, and refuse any overlap.

        Take all members whose residues lie in the orbit of this one. Return whether the different
        members of each block lie in different orbits.
        """
        matrices = self.matrices
        if self.residue:  # The whole group fixes the residue 0.
            self.level.add(generators)
            generators = np.array(self.level.below.generators)
        moves = [LinearMap.of_matrix(self.space, matrix) for matrix in generators]

        arrived = np.empty_like(listed.elements)
        for batch in batches(len(arrived), matrices.progress):
            elements, mates, origins = (column[batch] for column in listed)
            back = self.level.paths_back[self.level.places(self.space.unpack(elements))]
            arrived[batch] = matrices.images(back, elements)
            self._admit(_Members(arrived[batch], matrices.images(back, mates), origins))

        new = np.flatnonzero(self.mates != _NO_MATE)
        while moves and len(new):
            elements, mates, origins = self.elements[new], self.mates[new], self._origins[new]
            reached = []
            for move in moves:
                matrices.spend(len(new) // STEPS_PER_PRODUCT)
                reached.append(self._admit(_Members(move(elements), move(mates), origins)))
            new = np.concatenate(reached)

        matrices.spend(len(moves) * len(self.elements) // STEPS_PER_PRODUCT)
        permutations = (np.searchsorted(self.elements, move(self.elements)) for move in moves)
        least = least_in_orbit(len(self.elements), permutations, matrices.progress)
        keys = listed.origins * len(least) + least[np.searchsorted(self.elements, arrived)]
        _, first, same_key = np.unique(keys, return_index=True, return_inverse=True)
        return np.array_equal(listed.elements[first][same_key], listed.elements)

    def sends_to_a_mate(self, h: Digits) -> bool:
        """Return whether h sends an element to a mate, at a residue v with v + hv + h^2 v = 0.

        For each such v in the orbit, h is conjugated by the path to v, so that it can be tried in
        this fibre. It is tried on the elements that have a mate with the right residue.
        """
        matrices, space, level = self.matrices, self.space, self.level
        elements, mates = self.elements[self.elements != 0], self.mates[self.elements != 0]
        mates = np.concatenate([mates, space.other_mate(elements, mates)])
        elements = np.tile(elements, 2)
        matrices.spend(len(mates) // STEPS_PER_PRODUCT)
        order = np.argsort(mates & space.ones)
        elements, mates = elements[order], mates[order]
        residues = mates & space.ones
        one_plus = matrices.one + h + matrices.times(h, h)
        for batch in batches(level.length, matrices.progress):
            paths, paths_back = level.paths[batch], level.paths_back[batch]
            sums = matrices.images(one_plus, matrices.images(paths, self.elements[0]))
            kept = sums & space.ones == 0
            conjugates = matrices.times(paths_back[kept], matrices.times(h, paths[kept]))
            wanted = matrices.images(conjugates, self.elements[0]) & space.ones
            starts, stops = np.searchsorted(residues, [wanted, wanted + 1])
            for row in np.flatnonzero(starts < stops):
                tried = slice(starts[row], stops[row])
                if (matrices.images(conjugates[row], elements[tried]) == mates[tried]).any():
                    return True
        return False


def _negates_an_element(matrices: Matrices, h: Digits) -> bool:
    """Return whether hx = -x for some x of order 4."""
    space = matrices.space
    everything = whole_space(space)
    solutions = restrict(space, everything, h + matrices.one, everything.base)
    return solutions is not None and bool((space.pack(solutions.steps) & space.ones).any())


def _turns_a_block(fibre: _Fibre, generator: Digits) -> bool:
    """Return whether a power of the generator is seen to move a block within itself.

    If one does, so does a power h whose order is a power of 2 or 3. Then h negates an element of
    order 4, or sends a member of an order-2 triple to a mate, or permutes three members cyclically.
    One of the fibres sees that.
    """
    matrices = fibre.matrices
    return any(
        _negates_an_element(matrices, h) or fibre.sends_to_a_mate(h)
        for prime in (2, 3)
        for h in matrices.prime_power_parts(generator, prime)
    )


def _listed_members(space: Space, partition: Partition) -> _Members:
    """Return the six members of each listed block. A triple has each twice."""
    pairs = np.concatenate([partition.sixtuples, small_pairs(partition)])
    members = space.members(*pairs.T)
    mates = members[:, [1, 2, 0, 4, 5, 3]]
    return _Members(members.ravel(), mates.ravel(), np.arange(len(pairs)).repeat(6))


def check_on_fibres(partition: Partition, generators: Digits, progress: Progress) -> Facts:
    """Check a partition on one fibre for each orbit of residues.

    The caller has checked the generators, and the types of the listed blocks.
    """
    space = Space(partition.delta, partition.gamma)
    matrices = Matrices(space, progress)
    bits = 1 << np.arange(space.bits)
    residues = _subsets(bits[bits & space.ones != 0])
    zero_fibre = _subsets(bits[bits & space.ones == 0])
    moved = (LinearMap.of_matrix(space, matrix)(residues) & space.ones for matrix in generators)
    least = least_in_orbit(len(residues), (np.searchsorted(residues, each) for each in moved))
    firsts = np.unique(least)
    if len(firsts) * len(zero_fibre) > MAX_VISITED:
        raise InputError(
            f"the group is too small: its {len(firsts):,} orbits mod 2, with {len(zero_fibre):,} "
            f"elements in each fibre, leave more than {MAX_VISITED:,} elements to check"
        )

    listed = _listed_members(space, partition)
    orbits = least[np.searchsorted(residues, listed.elements & space.ones)]
    order = np.argsort(orbits, kind="stable")
    shares = np.split(order, np.searchsorted(orbits[order], firsts[1:]))

    gaps: list[int] = []
    group_pure, pure = True, [True] * len(generators)
    for residue, share in zip(residues[firsts], shares, strict=True):
        fibre = _Fibre(partition, matrices, residue | zero_fibre)
        apart = fibre.cover(_Members(*(column[share] for column in listed)), generators)
        gaps += fibre.elements[(fibre.mates == _NO_MATE) & (fibre.elements != 0)][:1].tolist()
        if residue == 0:  # A triple {c, 2c, -c} has one element here, with mates of order 4.
            n_double_prime = int(np.count_nonzero(fibre.mates & space.ones))
        if not apart and not gaps:
            group_pure = False
            for number, generator in enumerate(generators):
                pure[number] = pure[number] and not _turns_a_block(fibre, generator)
    if gaps:
        raise missed(space.text(gaps[0]))

    n_prime = (len(zero_fibre) - 1 - n_double_prime) // 3
    m = (space.size - 1 - 3 * (n_prime + n_double_prime)) // 6
    return Facts(space.delta, space.gamma, m, n_prime, n_double_prime, tuple(pure), group_pure)
