"""The mates that a stabiliser allows, by linear algebra.

If h fixes x, it must keep the block of x and y. So it fixes y, or exchanges y with the third
member. Choosing one of the two for each generator h gives linear equations in y, whose solutions
are a coset of a submodule: a *family* of mates. The elements x of a layer share their stabiliser,
so the equations are solved for all of them at once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from doobcore.arithmetic.module import LinearMap, Module
from doobcore.partition import Ints
from doobcore.runtime.limits import Deadline


@dataclass(frozen=True)
class Family:
    """The mates of x[i] are y[i] plus any combination of the `directions`."""

    x: Ints
    y: Ints
    directions: Ints
    exchanging: bool
    """Whether some generator moves the mates."""

    def sample(self, module: Module, each: int, random: np.random.Generator) -> tuple[Ints, Ints]:
        """Pairs (x, y), `each` for each x, which may repeat."""
        directions = self.directions[self.directions != 0]
        coefficients = random.integers(
            4, size=(each * len(self.x), len(directions)), dtype=np.uint8
        )
        offsets = module.combine(directions, coefficients)
        return np.tile(self.x, each), module.add(np.tile(self.y, each), offsets)


def _restrict(module: Module, family: Family, h: LinearMap, exchange: bool) -> Family:
    """Keep the mates that h fixes, or those that it exchanges. This is Gaussian elimination."""
    count = len(family.directions)
    unknowns = np.concatenate([family.directions, family.y])
    x = np.concatenate([np.zeros(count, np.int64), family.x])
    if not exchange:
        wanted = unknowns
    elif family.x[0] & module.low:
        wanted = module.negate(module.add(x, unknowns))
    else:  # x has order 2. In {c, 2c, -c} as in {a, b, a + b}, the third member is x + y.
        wanted = module.add(x, unknowns)
    errors = module.add(h(unknowns), module.negate(wanted))
    for bit in module.bits_low_first:
        has_bit = (errors & bit) != 0
        pivot = int(has_bit.argmax())
        if pivot < count and has_bit[pivot]:  # Adding it to itself, too, clears its own bit.
            unknowns = module.add(unknowns, has_bit * unknowns[pivot])
            errors = module.add(errors, has_bit * errors[pivot])
    solved = errors[count:] == 0
    y = unknowns[count:][solved]
    return Family(family.x[solved], y, unknowns[:count], family.exchanging or exchange)


def families(
    module: Module, x: Ints, stabiliser: Sequence[LinearMap], deadline: Deadline
) -> Iterator[Family]:
    """All families of mates of elements x that have one order, and that the generators fix."""
    waiting = [(Family(x, np.zeros_like(x), module.basis, exchanging=False), 0)]
    while waiting:
        deadline.check("listing options")
        family, done = waiting.pop()
        if done == len(stabiliser):
            yield family
            continue
        for exchange in (False, True):
            smaller = _restrict(module, family, stabiliser[done], exchange)
            if len(smaller.x):
                waiting.append((smaller, done + 1))
