"""Submodules of Z4^delta x Z2^gamma, and linear equations in them, on packed elements.

A submodule is given by a *polycyclic sequence*: a list of elements each of which doubles the span
of those before it. Every element of the submodule is then the sum of just one subset of the
sequence, as if that were a basis over GF(2).

Gaussian elimination works as over GF(2) too, with the module's addition in place of exclusive or:
the sum of two elements with the same lowest set bit has a higher one. A row is one integer here,
which the solver's many small systems need for speed. `z4` takes matrices of any size.
"""

from collections.abc import Sequence

import numpy as np

from doobcore.arithmetic.module import Module, subset_sums
from doobcore.partition import Ints

Pair = tuple[int, int]

_RUN = 11
"""A random element takes so many terms of the sequence at a time, from a table of their sums."""


def whole_sequence(module: Module) -> list[int]:
    """Return a polycyclic sequence of the whole module: its bits, from the highest down."""
    return [1 << bit for bit in reversed(range(module.size.bit_length() - 1))]


def eliminate(
    module: Module, sequence: Sequence[Pair], values: Sequence[int]
) -> tuple[list[Pair], list[tuple[int, Pair]]]:
    """Split a polycyclic sequence of pairs (x, y) by a linear map that has these `values` on it.

    Return a polycyclic sequence of the kernel, and the pivots. Those are values with distinct
    lowest bits, in the order of those bits, each with a pair that has this value.
    """
    kernel = []
    pivots: dict[int, tuple[int, Pair]] = {}
    for (x, y), value in zip(sequence, values, strict=True):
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
    """Return the y of a pair that has each value under the eliminated map, or -1 if none has."""
    rest, minus_y = values, np.zeros_like(values)
    for pivot, (_, y) in pivots:
        used = rest & (pivot & -pivot) != 0
        rest = module.add(rest, pivot * used)
        minus_y = module.add(minus_y, y * used)
    return np.where(rest == 0, module.negate(minus_y), -1)


def fixed_sequence(module: Module, sequence: Sequence[int], images: Sequence[int]) -> list[int]:
    """Return a polycyclic sequence of what a linear map fixes in the span of `sequence`.

    The `images` are those of `sequence` under the map.
    """
    moved = [module.add(image, module.negate(x)) for x, image in zip(sequence, images, strict=True)]
    kernel, _ = eliminate(module, [(x, 0) for x in sequence], moved)
    return [x for x, _ in kernel]


def random_elements(
    module: Module, sequence: Sequence[int], count: int, random: np.random.Generator
) -> Ints:
    """Return so many uniform elements of the submodule, which may repeat."""
    elements = np.zeros(count, np.int64)
    for start in range(0, len(sequence), _RUN):
        sums = subset_sums(module, sequence[start : start + _RUN])
        elements = module.add(elements, sums[random.integers(len(sums), size=count)])
    return elements


def some_elements(module: Module, sequence: Sequence[int], most: int) -> Ints:
    """Return the whole submodule, or a repeatable sample if it has more than `most` elements."""
    if 2 ** len(sequence) <= most:
        return subset_sums(module, sequence)
    return random_elements(module, sequence, most, np.random.default_rng(len(sequence)))
