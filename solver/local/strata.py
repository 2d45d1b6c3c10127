"""The elements that have a stabiliser, and the few blocks that can pass through them.

If h fixes x, it keeps the block of x. So it fixes a mate y, or sends it to the other mate: that
is -x-y if x has order 4, and x+y if x has order 2. Choosing one of the two for each h gives linear
equations in (x, y). They are solved once for all x with the same stabiliser: a *stratum*.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from doobcore.arithmetic.integers import prime_factors
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.local.linear import Pair, Solutions, eliminate, fixed_chain, sample, whole_chain
from solver.local.listed import Subgroup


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
        elements = np.unique(sample(self.module, self.fixed, most))
        own = self.subgroup.stabiliser_orders(elements) == self.stabiliser.sum()
        elements = elements[own & (elements != 0)]
        _, first = np.unique(self.subgroup.least(elements), return_index=True)
        items: Ints = elements[np.sort(first)]
        return items

    def _solve(self, chain: list[Pair]) -> Iterator[Solutions]:
        """Split a group of pairs (x, y) until each h fixes all its y, or swaps all its mates."""
        module = self.module
        if not any(x if self.order_2 else x & module.low for x, _ in chain):
            return  # No x of the stratum is left.
        x, y = np.array(chain).T
        other = module.add(x, y) if self.order_2 else module.negate(module.add(x, y))
        images = self.subgroup.apply(y)[self.stabiliser]
        settled = (images == y).all(axis=1) | (images == other).all(axis=1)
        if settled.all():
            yield Solutions(module, chain)
            return
        for target in (y, other):
            errors = module.add(images[settled.argmin()], module.negate(target))
            kernel, _ = eliminate(module, chain, errors.tolist())
            yield from self._solve(kernel)

    @cached_property
    def _branches(self) -> list[Solutions]:
        """The solutions, for each way in which the stabiliser can act on the two mates."""
        pairs = [(0, y) for y in whole_chain(self.module)] + [(x, 0) for x in self.fixed]
        return list(self._solve(pairs))

    def candidate_counts(self, xs: Ints) -> Ints:
        """How many y solve the equations for each x."""
        counts = np.zeros(len(xs), np.int64)
        for branch in self._branches:
            counts += (branch.particular(xs) >= 0) * 2 ** len(branch.differences)
        return counts

    def candidates(self, xs: Ints, most: int) -> tuple[Ints, Ints]:
        """The solutions, as a place in `xs` and a y; at most `most` for each x and branch."""
        places, mates = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for branch in self._branches:
            particular = branch.particular(xs)
            solved = np.flatnonzero(particular >= 0)
            if len(solved):
                differences = sample(self.module, branch.differences, most)
                places.append(np.repeat(solved, len(differences)))
                mates.append(self.module.add(particular[solved, None], differences).ravel())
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
