"""Groups of automorphisms of a module, as matrices that act on columns.

The entries are uint8. Their products wrap mod 256, which is harmless mod 4.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from doobcore.arithmetic.module import Module
from doobcore.partition import Digits
from doobcore.runtime.limits import Deadline


def times(module: Module, left: Digits, right: Digits) -> Digits:
    """Return the product of two matrices, or of two stacks of them."""
    return left @ right & module.moduli[:, None] - 1


def power(module: Module, matrices: Digits, exponent: int) -> Digits:
    result: Digits = np.linalg.matrix_power(matrices, exponent) & module.moduli[:, None] - 1
    return result


def cyclic_group(module: Module, matrix: Digits, most: int) -> Digits:
    """Return the powers g, g^2, ... up to the identity, or none if there are more than `most`."""
    identity = np.eye(module.rank, dtype=np.uint8)
    powers = matrix[None]
    while not (is_one := (powers[:most] == identity).all(axis=(1, 2))).any():
        if len(powers) >= most:
            return powers[:0]
        powers = np.concatenate([powers, times(module, powers, powers[-1])])
    return powers[: int(is_one.argmax()) + 1]


@dataclass(frozen=True)
class Closure:
    """The elements of a group, from the identity on, in the order of their shortest words."""

    matrices: Digits
    last_steps: list[tuple[int, int]]
    """Each element but the identity is an earlier one times a generator. These are their
    numbers."""

    def word(self, number: int) -> tuple[int, ...]:
        """Return the numbers of the fewest generators whose product is this element."""
        letters = []
        while number:
            number, letter = self.last_steps[number - 1]
            letters.append(letter)
        return tuple(reversed(letters))


def closure(
    module: Module,
    generators: Sequence[Digits] | Digits,
    most: int | None = None,
    deadline: Deadline | None = None,
) -> Closure:
    """List the generated group breadth first, and stop after `most` elements."""
    shape = -1, module.rank, module.rank
    factors = np.array(generators, np.uint8).reshape(shape)
    rounds = [np.eye(module.rank, dtype=np.uint8)[None]]
    seen = {rounds[0].tobytes()}
    last_steps: list[tuple[int, int]] = []
    while len(rounds[-1]) and len(seen) != most:
        if deadline:
            deadline.check("listing the automorphisms")
        first = len(seen) - len(rounds[-1])
        products = times(module, rounds[-1][:, None], factors).reshape(shape)
        new = []
        for place, matrix in enumerate(products):
            if (key := matrix.tobytes()) not in seen and len(seen) != most:
                seen.add(key)
                new.append(place)
                last_steps.append((first + place // len(factors), place % len(factors)))
        rounds.append(products[new])
    return Closure(np.concatenate(rounds), last_steps)
