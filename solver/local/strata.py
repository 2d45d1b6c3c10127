"""The elements that have a stabiliser, and the few blocks that can pass through them.

If h fixes x, it keeps the block of x. So it fixes a mate y, or sends it to the other mate: that
is -x-y if x has order 4, and x+y if x has order 2. Choosing one of the two for each h gives linear
equations in (x, y). They are solved once for all x with the same stabiliser: a *stratum*.
"""

from functools import cached_property

import numpy as np

from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.submodules import fixed_chain, some_elements, whole_chain
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.local.listed import Subgroup
from solver.mates import MateEquations


class Stratum:
    """The elements of a fixed subgroup that have no larger stabiliser than all of it has."""

    def __init__(self, subgroup: Subgroup, fixed: list[int]) -> None:
        self.subgroup, self.module = subgroup, subgroup.module
        self.fixed = fixed
        """A chain of the fixed subgroup."""
        self.size: int = 2 ** len(fixed)
        self.order_2 = not any(x & self.module.low for x in fixed)
        chain = np.array(fixed, np.int64)
        self._images = subgroup.apply(chain)
        self.stabiliser: Mask = (self._images == chain).all(axis=1)

    def narrowed(self, h: int) -> "Stratum":
        """The stratum of what element number h of ±K fixes as well."""
        return Stratum(
            self.subgroup, fixed_chain(self.module, self.fixed, self._images[h].tolist())
        )

    def may_fit(self, work: int) -> bool:
        """Whether testing all candidates of all items may take no more than so many steps.

        Each item has as many candidates as the fixed subgroup has elements, or more.
        """
        return self.size * self.size <= 2 * work

    def items(self, most: int) -> Ints:
        """One element of each item; of a sample, if the fixed subgroup has over `most` elements."""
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

        return MateEquations(self.module, self.fixed, images, Deadline())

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


def strata(subgroup: Subgroup, deadline: Deadline) -> list[Stratum]:
    """The strata, the smallest first. Conjugate ones have the same items, so only one comes."""
    found = [Stratum(subgroup, whole_chain(subgroup.module))]
    seen = {found[0].stabiliser.tobytes()}
    for stratum in found:
        stabiliser = stratum.stabiliser
        normaliser = subgroup.conjugates[
            (stabiliser[subgroup.conjugates] == stabiliser).all(axis=1)
        ]
        tried = stabiliser.copy()
        while not tried.all():
            deadline.check("looking for fixed elements")
            h = int(tried.argmin())
            powers = [h]  # Up to the first one in the stabiliser.
            while not stabiliser[powers[-1]]:
                powers.append(int(subgroup.products[powers[-1], h]))
            if prime_factors(len(powers)) != [len(powers)]:
                tried[h] = True  # Its stratum is reached through that of one of its powers.
                continue
            # Their cosets give the same stratum, and the conjugates of those give conjugate ones.
            tried[normaliser[:, subgroup.products[stabiliser][:, powers]]] = True
            narrower = stratum.narrowed(h)
            if narrower.fixed and narrower.stabiliser.tobytes() not in seen:
                seen.update(row.tobytes() for row in narrower.stabiliser[subgroup.conjugates])
                found.append(narrower)
    return sorted(found, key=lambda stratum: len(stratum.fixed))
