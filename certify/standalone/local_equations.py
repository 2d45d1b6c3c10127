"""Solving linear equations in the module.

The solutions form a coset, which is stored as a `base` and some `steps`. Each solution is the base
plus the sum of just one subset of the steps. More precisely, the sums of the first k steps form a
subgroup with 2^k elements, for each k.

Gaussian elimination works as it does mod 2: if two elements have the same lowest set bit, then
their sum has a higher one.
"""

from __future__ import annotations

from typing import NamedTuple

from certify.standalone.module import Map, Module


class Coset(NamedTuple):
    base: int
    steps: list[int]


def whole_module(module: Module) -> Coset:
    bits = 2 * module.delta + module.gamma
    return Coset(0, [2**bit for bit in reversed(range(bits))])


def lowest_bit(x: int) -> int:
    return x & -x


def solve_within(module: Module, coset: Coset, f: Map, target: int) -> list[Coset]:
    """The y in the coset with f(y) = target, for a linear f: one coset, or none."""
    pivots: dict[int, tuple[int, int]] = {}  # A step y and f(y), by the lowest bit of f(y).

    def reduced(y: int, value: int) -> tuple[int, int]:
        """Add pivots to y, and their values to this value, for as long as that helps."""
        while lowest_bit(value) in pivots:
            pivot, pivot_value = pivots[lowest_bit(value)]
            y, value = module.add(y, pivot), module.add(value, pivot_value)
        return y, value

    kernel = []
    for step in coset.steps:
        y, value = reduced(step, f(step))
        if value == 0:
            kernel.append(y)
        else:
            pivots[lowest_bit(value)] = y, value

    base, error = reduced(coset.base, module.add(f(coset.base), module.neg(target)))
    return [Coset(base, kernel)] if error == 0 else []


def coset_elements(module: Module, coset: Coset) -> list[int]:
    elements = [coset.base]
    for step in coset.steps:
        elements += [module.add(y, step) for y in elements]
    return elements
