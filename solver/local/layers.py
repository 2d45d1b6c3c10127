"""Sort the elements into layers by their stabilisers in a listed subgroup, with no table.

Each stabiliser belongs to the submodule that it fixes. Starting from the whole module, one more
fixing element after another leads to all of these submodules.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.submodules import fixed_chain, some_elements, whole_chain
from doobcore.partition import Ints, Mask
from solver.local.listed import Subgroup
from solver.orbits.mates import MateEquations


class SubgroupLayer:
    """The elements of a fixed submodule whose stabiliser fixes all of it.

    A *candidate* for one of them is a y that solves the equations for its mates.
    """

    def __init__(self, subgroup: Subgroup, fixed: list[int]) -> None:
        self.subgroup, self.module = subgroup, subgroup.module
        self.fixed = fixed
        """A chain of the fixed submodule."""
        self.size: int = 2 ** len(fixed)
        self.order_2 = not any(x & self.module.low for x in fixed)
        chain = np.array(fixed, np.int64)
        self._images = subgroup.apply(chain)
        self.stabiliser: Mask = (self._images == chain).all(axis=1)

    def narrowed(self, h: int) -> "SubgroupLayer":
        """The layer of what element number h of ±K fixes as well."""
        fixed = fixed_chain(self.module, self.fixed, self._images[h].tolist())
        return SubgroupLayer(self.subgroup, fixed)

    def may_fit(self, work: int) -> bool:
        """Whether testing all candidates of all items may take no more than so many steps.

        There are size / 2|K| items or so, each with `size` candidates or more, at |K| steps each.
        """
        return self.size * self.size <= 2 * work

    def items(self, most: int) -> Ints:
        """One element of each item; of a sample, if the submodule has over `most` elements."""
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

    def candidate_counts(self, xs: Ints) -> Ints:
        """How many y solve the equations for each x."""
        counts = np.zeros(len(xs), np.int64)
        for family in self._equations.families(xs):
            counts[family.places] += 2 ** len(family.directions)
        return counts

    def candidates(self, xs: Ints, most: int) -> tuple[Ints, Ints]:
        """The solutions, as a place in `xs` and a y; at most `most` for each x and family."""
        places, mates = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for family in self._equations.families(xs):
            offsets = some_elements(self.module, family.directions, most)
            places.append(np.repeat(family.places, len(offsets)))
            mates.append(self.module.add(family.y[:, None], offsets).ravel())
        return np.concatenate(places), np.concatenate(mates)


def layer_of(subgroup: Subgroup, x: int) -> SubgroupLayer:
    """The layer that holds x."""
    fixes = subgroup.apply(np.array([x]))[:, 0] == x
    layer = SubgroupLayer(subgroup, whole_chain(subgroup.module))
    while (missing := fixes & ~layer.stabiliser).any():
        layer = layer.narrowed(int(missing.argmax()))
    return layer


def _next_elements(subgroup: Subgroup, stabiliser: Mask) -> Iterator[int]:
    """Enough elements h that each larger stabiliser holds this one and an h, up to conjugacy."""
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
    """The layers, the smallest first. Conjugate ones have the same items, so only one comes."""
    found = [SubgroupLayer(subgroup, whole_chain(subgroup.module))]
    seen = {found[0].stabiliser.tobytes()}
    for layer in found:  # The list grows as we go.
        for h in _next_elements(subgroup, layer.stabiliser):
            subgroup.deadline.check("looking for fixed elements")
            narrower = layer.narrowed(h)
            if narrower.fixed and narrower.stabiliser.tobytes() not in seen:
                seen.update(row.tobytes() for row in narrower.stabiliser[subgroup.conjugates])
                found.append(narrower)
    return sorted(found, key=lambda layer: layer.size)
