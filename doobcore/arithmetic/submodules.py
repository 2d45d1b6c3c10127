"""Submodules of Z4^delta x Z2^gamma, and linear equations in them, on packed elements.

A submodule is given by a *chain*: a list of elements each of which doubles the span of those
before it. (Group theorists say polycyclic sequence.) Every element of the submodule is then the
sum of just one subset of the chain, as if that were a basis over GF(2).

Gaussian elimination works as over GF(2) too, with the module's addition in place of exclusive or:
the sum of two elements with the same lowest set bit has a higher one.
"""

from collections.abc import Sequence

import numpy as np

from doobcore.arithmetic.module import Module, subset_sums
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


def preimages(module: Module, pivots: Sequence[tuple[int, Pair]], values: Ints) -> Ints:
    """The y of a pair that has each of these values under the eliminated map, or -1 if none has."""
    rest, minus_y = values, np.zeros_like(values)
    for pivot, (_, y) in pivots:
        used = rest & (pivot & -pivot) != 0
        rest = module.add(rest, pivot * used)
        minus_y = module.add(minus_y, y * used)
    return np.where(rest == 0, module.negate(minus_y), -1)


def fixed_chain(module: Module, chain: Sequence[int], images: Sequence[int]) -> list[int]:
    """A chain of the elements that a linear map fixes, given the images of a chain under it."""
    moved = [module.add(image, module.negate(x)) for x, image in zip(chain, images, strict=True)]
    kernel, _ = eliminate(module, [(x, 0) for x in chain], moved)
    return [x for x, _ in kernel]


def random_elements(
    module: Module, chain: Sequence[int], count: int, random: np.random.Generator
) -> Ints:
    """Uniform in the submodule, so they may repeat."""
    elements = np.zeros(count, np.int64)
    for step in chain:
        elements = module.add(elements, step * random.integers(2, size=count))
    return elements


def some_elements(module: Module, chain: Sequence[int], most: int) -> Ints:
    """The whole submodule if it has at most so many elements, else the same sample in every run."""
    if 2 ** len(chain) <= most:
        return subset_sums(module, chain)
    return random_elements(module, chain, most, np.random.default_rng(len(chain)))
