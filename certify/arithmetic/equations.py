"""Solve linear equations in Z4^delta x Z2^gamma, one digit at a time."""

from dataclasses import dataclass

import numpy as np

from certify.arithmetic.space import Space
from doobcore.partition import Digits, Ints


@dataclass(frozen=True)
class Coset:
    """The sums of `base` and any combination of the rows of `steps`, all given as digits."""

    base: Digits
    steps: Digits


def whole_space(space: Space) -> Coset:
    rank = len(space.places)
    return Coset(np.zeros(rank, np.uint8), np.eye(rank, dtype=np.uint8))


def _impose(coset: Coset, row: Digits, wanted: int) -> Coset | None:
    """Return the elements y of the coset with row . y = wanted mod 4, if there are any."""
    values = (coset.steps @ row) % 4
    lacking = (wanted - int(coset.base @ row)) % 4
    if not values.any():
        return None if lacking else coset
    # The steps change the value by multiples of `unit`, and the pivot by `unit` itself.
    unit = 1 if (values % 2).any() else 2
    if lacking % unit:
        return None
    place = int((values & unit).argmax())
    pivot = coset.steps[place] * (values[place] if unit == 1 else 1)  # 3 times 3 is 1.
    steps = coset.steps - (values // unit)[:, None] * pivot
    steps[place] = pivot * (4 // unit)
    return Coset((coset.base + pivot * (lacking // unit)) % 4, steps % 4)


def restrict(space: Space, coset: Coset, matrix: Digits, target: Digits) -> Coset | None:
    """Return the elements y of the coset with matrix y = target, if there are any."""
    scale = np.where(space.masks == 3, 1, 2).astype(np.uint8)  # Mod 2 becomes mod 4, doubled.
    rows, wanted = matrix * scale[:, None] % 4, target * scale % 4
    while True:
        unmet = ((rows @ coset.steps.T) % 4).any(axis=1) | ((rows @ coset.base) % 4 != wanted)
        if not unmet.any():
            return coset
        first = int(unmet.argmax())
        narrower = _impose(coset, rows[first], int(wanted[first]))
        if narrower is None:
            return None
        coset = narrower


def independent_steps(space: Space, coset: Coset) -> list[int]:
    """Return elements whose subsets have distinct sums, which make up the span of the steps.

    Steps with different highest bits would not do, since a sum carries upwards. Steps with
    different lowest bits do, provided that the double of each is in their span too.
    """
    by_lowest_bit: dict[int, int] = {}
    waiting = list(space.pack(coset.steps))
    while waiting:
        step = waiting.pop()
        lowest = int(step & -step)
        if lowest in by_lowest_bit:
            waiting.append(space.plus(step, np.array(by_lowest_bit[lowest])))
        elif lowest:
            by_lowest_bit[lowest] = int(step)
            waiting.append(space.plus(step, step))
    return list(by_lowest_bit.values())


def elements_of(space: Space, coset: Coset) -> Ints:
    elements = space.pack(coset.base[None])
    for step in independent_steps(space, coset):
        elements = np.concatenate([elements, space.plus(elements, np.array(step))])
    return elements
