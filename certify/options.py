"""The exact-cover model of a question, built again from the group with the checker's own code.

Items are the orbits of nonzero elements under the group and -1, in the order of their least
elements. An option is the set of items that one admissible orbit of blocks covers.
"""

from dataclasses import dataclass

import numpy as np

from certify.space import Space, check_polynomial, in_distinct_orbits, least_in_orbit
from doobcore.partition import Digits, Ints, Mask, Progress, no_progress
from doobcore.question import Question
from doobcore.runtime.errors import InputError, InvalidError

MAX_BITS = 20
MAX_PAIRS = 2**27


@dataclass(frozen=True)
class Model:
    items: list[str]
    options: list[list[int]]
    triples: list[int]
    """How many triples {c, 2c, -c} each option has."""


class _Paths:
    """For each element, a matrix `home` of the group and -1 that takes it to its orbit's least."""

    def __init__(self, space: Space, generators: list[Ints], least: Ints) -> None:
        self.space, self.least = space, least
        basis = 1 << space.places
        moves = [
            (g, space.unpack(g[basis]).T, space.unpack(np.argsort(g)[basis]).T) for g in generators
        ]
        reached = least == np.arange(space.size)
        identity = np.eye(len(basis), dtype=np.uint8)
        self.home: Digits = np.tile(identity, (space.size, 1, 1))
        away = self.home.copy()
        frontier = np.flatnonzero(reached)
        while len(frontier):
            new = []
            for g, matrix, inverse in moves:
                source = frontier[~reached[g[frontier]]]
                target = g[source]
                reached[target] = True
                away[target], self.home[target] = matrix @ away[source], self.home[source] @ inverse
                new.append(target)
            frontier = np.concatenate(new)
        # Schreier's lemma: these loops generate the stabiliser of each least element.
        self.stabilisers: dict[int, set[tuple[int, ...]]] = {}
        for g, matrix, _ in moves:
            loops = space.pack((self.home[g] @ (matrix @ away)).transpose(0, 2, 1))
            proper = (loops != basis).any(axis=1) & (loops != space.minus(basis)).any(axis=1)
            for start, *images in np.unique(
                np.column_stack([least, loops])[proper], axis=0
            ).tolist():
                self.stabilisers.setdefault(start, set()).add(tuple(images))
        self._fixed: dict[int, Mask] = {}

    def carry(self, by: Ints, elements: Ints) -> Ints:
        return self.space.pack((self.home[by] @ self.space.unpack(elements)[..., None])[..., 0])

    def fixed_blocks(self, x: int) -> Mask:
        """For each y: does the stabiliser of x keep the block of (x, y)?"""
        if x not in self._fixed:
            space, ys = self.space, np.arange(self.space.size)
            for images in self.stabilisers[x]:
                moved = space.pack(space.unpack(ys) @ space.unpack(np.array(images)))
                ys = ys[space.name(np.array(x), moved) == space.name(np.array(x), ys)]
            self._fixed[x] = np.isin(np.arange(space.size), ys)
        return self._fixed[x]

    def disjoint(self, three: Ints) -> Mask:
        """Whether the images of each block are equal or disjoint.

        They are if, for each least element, all images that hold it are one block.
        """
        starts = self.least[three]
        unsure = np.isin(starts, list(self.stabilisers)).any(axis=1)
        unsure |= (starts == np.roll(starts, 1, axis=1)).any(axis=1)
        three, starts = three[unsure], starts[unsure]
        mates = self.carry(three, np.roll(three, 1, axis=1))
        names = self.space.name(starts, mates)
        good = (starts != np.roll(starts, 1, axis=1)) | (names == np.roll(names, 1, axis=1))
        for x in set(np.unique(starts).tolist()) & set(self.stabilisers):
            good[starts == x] &= self.fixed_blocks(x)[mates[starts == x]]
        verdict: Mask = ~unsure
        verdict[unsure] = good.all(axis=1)
        return verdict


def _teichmuller_units(space: Space, question: Question, generators: list[Ints]) -> Mask:
    xi = space.generator("xi", question.polynomial, 0)
    units: Mask = least_in_orbit(space.size, [xi, space.minus(np.arange(space.size))]) == 1
    if not all(units[g[units]].all() for g in generators):
        raise InvalidError(
            "the group does not keep the Teichmueller triples", reason="bad question"
        )
    return units


def rebuild(question: Question, progress: Progress = no_progress) -> Model:
    space = Space(question.delta, question.gamma)
    if space.bits > MAX_BITS:
        raise InputError(
            f"the module has 2^{space.bits} elements; a model has 2^{MAX_BITS} at most"
        )
    check_polynomial(question.polynomial)
    generators = [
        space.generator(g, question.polynomial, i) for i, g in enumerate(question.symmetry)
    ]
    everything = np.arange(space.size)
    signed = [*generators, space.minus(everything)]
    least = least_in_orbit(space.size, signed)
    starts, item, sizes = np.unique(least, return_inverse=True, return_counts=True)
    if (len(starts) - 1) * space.size > MAX_PAIRS:
        raise InputError(f"{len(starts) - 1} items times {space.size} elements is past {MAX_PAIRS}")
    paths = _Paths(space, signed, least)
    unsigned = least_in_orbit(space.size, generators)
    prescribed = question.triples == "teichmuller"
    teichmuller = _teichmuller_units(space, question, generators) if prescribed else everything < 0
    _, n_prime, n_double_prime = question.params
    order4 = everything & space.ones != 0
    model = Model([space.text(x) for x in starts[1:]], [], [])
    for x in starts[1:]:
        progress(int(item[x]), len(starts))
        y = np.flatnonzero(least >= x)
        z = space.minus(space.plus(x, y))
        three = np.column_stack([np.full_like(y, x), y, z])[(least[z] >= x) & (y <= z)]
        fours = order4[three].sum(axis=1)
        is_triple = (fours == 2) & (three == np.roll(three, 1, axis=1)).any(axis=1)
        keep = (fours == 3) | (fours == 0) & (n_prime > 0) | is_triple & (n_double_prime > 0)
        if prescribed:
            keep &= teichmuller[three].any(axis=1) == is_triple
        three = three[keep]
        if question.permutation:
            three = three[in_distinct_orbits(space.members(three[:, 0], three[:, 1]), unsigned)]
        covers = np.sort(item[three[paths.disjoint(three)]], axis=1)
        codes = np.unique(covers[:, 1] * len(starts) + covers[:, 2]).tolist()
        for cover in sorted(
            {tuple(sorted({int(item[x]), *divmod(c, len(starts))})) for c in codes}
        ):
            doubles = [i for i in cover if not order4[starts[i]]]
            model.options.append([i - 1 for i in cover])
            model.triples.append(int(sizes[doubles[0]]) if 0 < len(doubles) < len(cover) else 0)
    return model
