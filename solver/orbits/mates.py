"""The mates that a stabiliser allows, by linear algebra.

If h fixes x, the block of x is invariant under h. So h fixes a mate y, or exchanges it with the
other mate: -x-y if x has order 4, and x+y if x has order 2. Choosing one of the two for each h
gives linear equations in (x, y), which are solved once for all x that the stabiliser fixes. For one
x the solutions are a coset of a submodule.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from doobcore.arithmetic.module import Module, subset_sums
from doobcore.arithmetic.submodules import (
    Pair,
    eliminate,
    fixed_sequence,
    preimages,
    random_elements,
    whole_sequence,
)
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline


@dataclass(frozen=True)
class MateCoset:
    """A coset of mates for each x[i]: y[i] plus any element of the span of `directions`."""

    places: Ints
    """The position of each x among those that were asked about. The others have no such mates."""
    x: Ints
    y: Ints
    directions: list[int]
    exchanging: bool
    """Whether some element of the stabiliser exchanges the two mates."""

    def sample(self, module: Module, each: int, random: np.random.Generator) -> tuple[Ints, Ints]:
        """Return `each` pairs (x, y) for each x, which may repeat, or all if there are no more."""
        if 2 ** len(self.directions) <= each:
            offsets = random.permutation(subset_sums(module, self.directions))
            return np.tile(self.x, len(offsets)), module.add(offsets[:, None], self.y).ravel()
        offsets = random_elements(module, self.directions, each * len(self.x), random)
        return np.tile(self.x, each), module.add(np.tile(self.y, each), offsets)


class MateEquations:
    """The solved equations of one stabiliser, for the x in the span of the sequence `fixed`.

    `images` applies the stabiliser's elements or generators to an array, and gives a row for each.
    The x have order 4, unless that span has no such element.
    """

    def __init__(
        self, module: Module, fixed: list[int], images: Callable[[Ints], Ints], deadline: Deadline
    ) -> None:
        self._module, self._images, self._deadline = module, images, deadline
        self._order_2 = not any(x & module.low for x in fixed)
        pairs = [(0, y) for y in whole_sequence(module)] + [(x, 0) for x in fixed]
        self._cases = [
            (*eliminate(module, sequence, [x for x, _ in sequence]), exchanging)
            for sequence, exchanging in self._split(pairs)
        ]

    def _split(self, sequence: list[Pair]) -> Iterator[tuple[list[Pair], bool]]:
        """Split a module of pairs (x, y) until each h fixes all its y, or exchanges all."""
        module = self._module
        self._deadline.check("solving for the mates")
        if not any(x if self._order_2 else x & module.low for x, _ in sequence):
            return  # No x of the right order is left.
        x, y = np.array(sequence).T
        total = module.add(x, y)
        other = total if self._order_2 else module.negate(total)
        images = self._images(y)
        fixes = (images == y).all(axis=1)
        settled = fixes | (images == other).all(axis=1)
        if settled.all():
            yield sequence, not fixes.all()
            return
        for target in (y, other):
            errors = module.add(images[settled.argmin()], module.negate(target))
            kernel, _ = eliminate(module, sequence, errors.tolist())
            yield from self._split(kernel)

    def mate_cosets(self, x: Ints) -> Iterator[MateCoset]:
        """Yield a coset for each way in which the stabiliser can act on the mates of some x."""
        for kernel, pivots, exchanging in self._cases:
            y = preimages(self._module, pivots, x)
            solved = np.flatnonzero(y >= 0)
            if len(solved):
                directions = [mate for _, mate in kernel]
                yield MateCoset(solved, x[solved], y[solved], directions, exchanging)


def _images_under(module: Module, maps: Ints) -> Callable[[Ints], Ints]:
    """Return a function that gives a row of images for the identity and for each of the `maps`.

    Each map is a row of the images of the basis.
    """
    matrices = module.digits(np.vstack([module.basis, maps]))
    return lambda elements: module.pack(module.digits(elements) @ matrices)


def fixed_by(module: Module, stabiliser: Ints, *, order_2: bool) -> list[int]:
    """Return a polycyclic sequence of what these maps fix, and with `order_2` what -1 fixes too."""
    images = _images_under(module, stabiliser)
    sequence = [bit for bit in whole_sequence(module) if not (order_2 and bit & module.low)]
    while True:
        moved = images(np.array(sequence, np.int64))
        moving = np.flatnonzero((moved != moved[0]).any(axis=1))
        if not len(moving):
            return sequence
        sequence = fixed_sequence(module, sequence, moved[moving[0]].tolist())


def mate_cosets(
    module: Module, x: Ints, stabiliser: Ints, deadline: Deadline
) -> Iterator[MateCoset]:
    """Yield all cosets of mates of the elements x, which have one order and these maps fix."""
    order_2 = not x[0] & module.low
    fixed = fixed_by(module, stabiliser, order_2=order_2)
    if order_2:
        stabiliser = np.vstack([module.negate(module.basis), stabiliser])
    return MateEquations(module, fixed, _images_under(module, stabiliser), deadline).mate_cosets(x)
