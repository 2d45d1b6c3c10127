"""The mates that a stabiliser allows, by linear algebra.

If h fixes x, the block of x is invariant under h. So h fixes a mate y, or exchanges it with the
other mate: -x-y if x has order 4, and x+y if x has order 2. Choosing one of the two for each h
gives linear equations in (x, y), which are solved once for all x that the stabiliser fixes. For
one x the solutions are a coset of a submodule: a *family* of mates.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from doobcore.arithmetic.module import Module, subset_sums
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
        """Pairs (x, y), `each` for each x, which may repeat; or all, if there are no more."""
        if 2 ** len(self.directions) <= each:
            offsets = random.permutation(subset_sums(module, self.directions))
            return np.tile(self.x, len(offsets)), module.add(offsets[:, None], self.y).ravel()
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


def _images_under(module: Module, maps: Ints) -> Callable[[Ints], Ints]:
    """Each of `maps` is a row of the images of the basis. The result has a row for 1 and each."""
    matrices = module.digits(np.vstack([module.basis, maps]))
    return lambda elements: module.pack(module.digits(elements) @ matrices)


def fixed_by(module: Module, stabiliser: Ints, *, order_2: bool) -> list[int]:
    """A chain of the elements that these maps fix; with `order_2`, of those that -1 fixes too."""
    images = _images_under(module, stabiliser)
    chain = [bit for bit in whole_chain(module) if not (order_2 and bit & module.low)]
    while True:
        moved = images(np.array(chain, np.int64))
        moving = np.flatnonzero((moved != moved[0]).any(axis=1))
        if not len(moving):
            return chain
        chain = fixed_chain(module, chain, moved[moving[0]].tolist())


def families(module: Module, x: Ints, stabiliser: Ints, deadline: Deadline) -> Iterator[Family]:
    """All families of mates of elements x that have one order, and that these maps fix."""
    order_2 = not x[0] & module.low
    fixed = fixed_by(module, stabiliser, order_2=order_2)
    if order_2:
        stabiliser = np.vstack([module.negate(module.basis), stabiliser])
    return MateEquations(module, fixed, _images_under(module, stabiliser), deadline).families(x)
