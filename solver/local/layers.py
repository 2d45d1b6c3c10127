"""Sort the elements into layers by their stabilisers in a listed subgroup, with no table.

Each stabiliser belongs to the submodule that it fixes. Starting from the whole module, one more
fixing element after another leads to all of these submodules.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.submodules import fixed_sequence, some_elements, whole_sequence
from doobcore.partition import Ints, Mask
from solver.local.listed import Subgroup
from solver.orbits.mates import MateEquations


class SubgroupLayer:
    """The elements of a fixed submodule whose stabiliser fixes all of it.

    A *possible mate* of one of them is a y that solves the linear equations of `mates`.
    """

    def __init__(self, subgroup: Subgroup, fixed: list[int]) -> None:
        self.subgroup, self.module = subgroup, subgroup.module
        self.fixed = fixed
        """A polycyclic sequence of the fixed submodule."""
        self.size: int = 2 ** len(fixed)
        self.order_2 = not any(x & self.module.low for x in fixed)
        sequence = np.array(fixed, np.int64)
        self._images = subgroup.apply(sequence)
        self.stabiliser: Mask = (self._images == sequence).all(axis=1)

    def narrowed(self, h: int) -> "SubgroupLayer":
        """Return the layer of the elements that element number h of ±K fixes as well."""
        fixed = fixed_sequence(self.module, self.fixed, self._images[h].tolist())
        return SubgroupLayer(self.subgroup, fixed)

    def may_fit(self, work: int) -> bool:
        """Return whether all possible mates of all items might be tested in so many steps.

        There are size / 2|K| items or so, each with `size` mates or more, at |K| steps each.
        """
        return self.size * self.size <= 2 * work

    def items(self, most: int) -> Ints:
        """Return one element of each item. Past `most` elements, only a sample is looked at."""
        elements = np.unique(some_elements(self.module, self.fixed, most))
        own = self.subgroup.stabiliser_orders(elements) == self.stabiliser.sum()
        elements = elements[own & (elements != 0)]
        _, first = np.unique(self.subgroup.least(elements), return_index=True)
        items: Ints = elements[np.sort(first)]
        return items

    @cached_property
    def _equations(self) -> MateEquations:
        def images(y: Ints) -> Ints:
            return self.subgroup.apply(y)[self.stabiliser]

        return MateEquations(self.module, self.fixed, images, self.subgroup.deadline)

    def possible_mate_counts(self, xs: Ints) -> Ints:
        """Return how many y solve the equations for each x."""
        counts = np.zeros(len(xs), np.int64)
        for coset in self._equations.mate_cosets(xs):
            counts[coset.places] += 2 ** len(coset.directions)
        return counts

    def possible_mates(self, xs: Ints, most: int) -> tuple[Ints, Ints]:
        """Return the solutions as a place in `xs` and a y, at most `most` for each x and coset."""
        places, mates = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for coset in self._equations.mate_cosets(xs):
            offsets = some_elements(self.module, coset.directions, most)
            places.append(np.repeat(coset.places, len(offsets)))
            mates.append(self.module.add(coset.y[:, None], offsets).ravel())
        return np.concatenate(places), np.concatenate(mates)


def layer_of(subgroup: Subgroup, x: int) -> SubgroupLayer:
    """Return the layer that holds x."""
    fixes = subgroup.apply(np.array([x]))[:, 0] == x
    layer = SubgroupLayer(subgroup, whole_sequence(subgroup.module))
    while (missing := fixes & ~layer.stabiliser).any():
        layer = layer.narrowed(int(missing.argmax()))
    return layer


def _next_elements(subgroup: Subgroup, stabiliser: Mask) -> Iterator[int]:
    """Yield enough h that each larger stabiliser holds this one and an h, up to conjugacy."""
    normalises = (stabiliser[subgroup.conjugates] == stabiliser).all(axis=1)
    conjugations = subgroup.conjugates[normalises]
    tried = stabiliser.copy()
    while not tried.all():
        h = int(tried.argmin())
        tried[h] = True
        powers = [h]  # Up to the first one in the stabiliser.
        while not stabiliser[powers[-1]]:
            powers.append(int(subgroup.products[powers[-1], h]))
        if prime_factors(len(powers)) == [len(powers)]:  # Else a power of h will do.
            cosets = subgroup.products[stabiliser][:, powers]  # They all fix what h fixes.
            tried[conjugations[:, cosets]] = True
            yield h


def layers(subgroup: Subgroup) -> list[SubgroupLayer]:
    """Return the layers, the smallest first. Conjugate ones have the same items, so one is kept."""
    found = [SubgroupLayer(subgroup, whole_sequence(subgroup.module))]
    seen = {found[0].stabiliser.tobytes()}
    for layer in found:  # The list grows as we go.
        for h in _next_elements(subgroup, layer.stabiliser):
            subgroup.deadline.check("looking for fixed elements")
            narrower = layer.narrowed(h)
            if narrower.fixed and narrower.stabiliser.tobytes() not in seen:
                seen.update(row.tobytes() for row in narrower.stabiliser[subgroup.conjugates])
                found.append(narrower)
    return sorted(found, key=lambda layer: layer.size)
