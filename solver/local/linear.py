"""Linear equations in the module, by elimination on the bits of packed elements.

The elements whose lowest k bits are 0 form a subgroup, and the sum of two elements with the same
lowest set bit has a higher one. So Gaussian elimination works as it does over GF(2), with the
module's addition in place of exclusive or.

A subgroup is given by a *chain*: a list of elements each of which doubles the subgroup spanned by
those before it. Every element of the subgroup is then the sum of just one subset of the chain.
"""

from collections.abc import Sequence

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.partition import Ints

Pair = tuple[int, int]


def whole_chain(module: Module) -> list[int]:
    """The chain of the whole module: its bits, from the highest down."""
    return [1 << bit for bit in reversed(range(module.size.bit_length() - 1))]


def eliminate(
    module: Module, chain: Sequence[Pair], values: Sequence[int]
) -> tuple[list[Pair], list[tuple[int, Pair]]]:
    """Split a chain of pairs (x, y) by a linear map, which has these `values` on the chain.

    Returns a chain of the kernel, and the pivots: values with distinct lowest bits, in the order
    of those bits, each with a pair that has this value.
    """
    kernel = []
    pivots: dict[int, tuple[int, Pair]] = {}
    for (x, y), value in zip(chain, values, strict=True):
        while value & -value in pivots:
            pivot, (pivot_x, pivot_y) = pivots[value & -value]
            value = module.add(value, pivot)
            x, y = module.add(x, pivot_x), module.add(y, pivot_y)
        if value:
            pivots[value & -value] = value, (x, y)
        else:
            kernel.append((x, y))
    return kernel, [pivots[bit] for bit in sorted(pivots)]


def fixed_chain(module: Module, chain: Sequence[int], images: Sequence[int]) -> list[int]:
    """A chain of the elements that a linear map fixes, given the images of a chain under it."""
    moved = [module.add(image, module.negate(x)) for x, image in zip(chain, images, strict=True)]
    kernel, _ = eliminate(module, [(x, 0) for x in chain], moved)
    return [x for x, _ in kernel]


def span(module: Module, chain: Sequence[int]) -> Ints:
    """All elements of the subgroup."""
    elements = np.zeros(1, np.int64)
    for step in chain:
        elements = np.concatenate([elements, module.add(elements, np.full_like(elements, step))])
    return elements


def sample(module: Module, chain: Sequence[int], count: int) -> Ints:
    """All elements of the subgroup if it has at most `count`, else that many, drawn at random.

    The draw is the same in every run.
    """
    if 2 ** len(chain) <= count:
        return span(module, chain)
    taken = np.random.default_rng(len(chain)).integers(2, size=(len(chain), count))
    elements = np.zeros(count, np.int64)
    for step, bits in zip(chain, taken, strict=True):
        elements = module.add(elements, step * bits)
    return elements


class Solutions:
    """The solutions (x, y) of linear equations, arranged to give the y for each x."""

    def __init__(self, module: Module, chain: Sequence[Pair]) -> None:
        self.module = module
        kernel, self._pivots = eliminate(module, chain, [x for x, _ in chain])
        self.differences = [y for _, y in kernel]
        """A chain of the y that go with x = 0. Any other x has a coset of them, or none."""

    def particular(self, xs: Ints) -> Ints:
        """One y for each x, or -1 if there is none."""
        module = self.module
        rest, total = xs, np.zeros_like(xs)
        for pivot, (_, y) in self._pivots:
            used = rest & (pivot & -pivot) != 0
            rest = module.add(rest, pivot * used)
            total = module.add(total, y * used)
        return np.where(rest == 0, module.negate(total), -1)
