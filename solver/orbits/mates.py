"""The mates that a stabiliser allows, by linear algebra.

If h fixes x, the block of x is invariant under h. So h fixes a mate y, or exchanges it with the
other mate: -x-y if x has order 4, and x+y if x has order 2. Choosing one of the two for each h
gives linear equations in (x, y), which are solved once for all x that the stabiliser fixes. For
one x the solutions are a coset of a submodule: a *family* of mates.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.submodules import (
    Pair,
    eliminate,
    fixed_chain,
    preimages,
    random_elements,
    whole_chain,
)
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline


@dataclass(frozen=True)
class Family:
    """The mates of x[i] are y[i] plus any element of the submodule with the chain `directions`."""

    places: Ints
    """Where each x stands among those that were asked about. The others have no such mates."""
    x: Ints
    y: Ints
    directions: list[int]
    exchanging: bool
    """Whether some element of the stabiliser exchanges the two mates."""

    def sample(self, module: Module, each: int, random: np.random.Generator) -> tuple[Ints, Ints]:
        """Pairs (x, y), `each` for each x, which may repeat."""
        offsets = random_elements(module, self.directions, each * len(self.x), random)
        return np.tile(self.x, each), module.add(np.tile(self.y, each), offsets)


class MateEquations:
    """The solved equations of one stabiliser, for the x in the submodule with the chain `fixed`.

    `images` applies the stabiliser's elements or generators to an array, and gives a row for each.
    The x have order 4, unless that submodule has no such element.
    """

    def __init__(
        self, module: Module, fixed: list[int], images: Callable[[Ints], Ints], deadline: Deadline
    ) -> None:
        self._module, self._images, self._deadline = module, images, deadline
        self._order_2 = not any(x & module.low for x in fixed)
        pairs = [(0, y) for y in whole_chain(module)] + [(x, 0) for x in fixed]
        self._cases = [
            (*eliminate(module, chain, [x for x, _ in chain]), exchanging)
            for chain, exchanging in self._split(pairs)
        ]

    def _split(self, chain: list[Pair]) -> Iterator[tuple[list[Pair], bool]]:
        """Split a module of pairs (x, y) until each h fixes all its y, or exchanges all."""
        module = self._module
        self._deadline.check("solving for the mates")
        if not any(x if self._order_2 else x & module.low for x, _ in chain):
            return  # No x of the right order is left.
        x, y = np.array(chain).T
        total = module.add(x, y)
        other = total if self._order_2 else module.negate(total)
        images = self._images(y)
        fixes = (images == y).all(axis=1)
        settled = fixes | (images == other).all(axis=1)
        if settled.all():
            yield chain, not fixes.all()
            return
        for target in (y, other):
            errors = module.add(images[settled.argmin()], module.negate(target))
            kernel, _ = eliminate(module, chain, errors.tolist())
            yield from self._split(kernel)

    def families(self, x: Ints) -> Iterator[Family]:
        """A family for each way in which the stabiliser can act on the mates of some of these x."""
        for kernel, pivots, exchanging in self._cases:
            y = preimages(self._module, pivots, x)
            solved = np.flatnonzero(y >= 0)
            if len(solved):
                directions = [mate for _, mate in kernel]
                yield Family(solved, x[solved], y[solved], directions, exchanging)


def families(
    module: Module, x: Ints, stabiliser: Sequence[LinearMap], deadline: Deadline
) -> Iterator[Family]:
    """All families of mates of elements x that have one order, and that these maps fix."""
    fixed = whole_chain(module)
    if not x[0] & module.low:
        fixed = [bit for bit in fixed if not bit & module.low]
    for h in stabiliser:
        fixed = fixed_chain(module, fixed, h(np.array(fixed)).tolist())

    def images(y: Ints) -> Ints:
        return np.stack([y, *(h(y) for h in stabiliser)])

    return MateEquations(module, fixed, images, deadline).families(x)
