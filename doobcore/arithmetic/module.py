"""The module Z4^delta x Z2^gamma and its endomorphisms, on packed elements."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import DTypeLike

from doobcore.arithmetic.gf2 import independent_positions
from doobcore.partition import Digits, Ints, Mask, Matrix
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline

Elements = TypeVar("Elements", int, Ints)

_RUN_BITS = 12
"""A table of this many bits stays in the processor's first cache."""
_RUN_MASK = (1 << _RUN_BITS) - 1
_ACTIVITY = "computing the orbits"
_POINTS_AT_A_TIME = 1 << 17
"""A point takes so little work that smaller batches would be slower."""


class Module:
    """The module Z4^delta x Z2^gamma. Its operations take a packed element or an array of them."""

    def __init__(self, delta: int, gamma: int = 0) -> None:
        self.delta = delta
        self.gamma = gamma
        self.rank = delta + gamma
        self.size: int = 4**delta * 2**gamma
        self.low: int = (4**delta - 1) // 3
        """The low bit of each Z4 coefficient. `x & low` is nonzero if x has order 4."""
        self._shifts = [i + min(i, delta) for i in range(self.rank)]
        self.basis = np.array([1 << shift for shift in self._shifts], np.int64)
        self.moduli = np.array([4] * delta + [2] * gamma, np.uint8)

    def add(self, a: Elements, b: Elements) -> Elements:
        return a ^ b ^ ((a & b & self.low) << 1)

    def double(self, a: Elements) -> Elements:
        return (a & self.low) << 1

    def negate(self, a: Elements) -> Elements:
        return a ^ self.double(a)

    def is_double(self, a: Ints) -> Mask:
        """Return whether each element is twice another."""
        is_double: Mask = (a & ~(self.low << 1)) == 0
        return is_double

    def up_to_sign(self, a: Ints) -> Ints:
        """Return the lesser of a and -a."""
        return np.minimum(a, self.negate(a))

    def digits(self, elements: Ints) -> Digits:
        """Return the coefficients of packed elements, along a new last axis."""
        result = np.empty((*elements.shape, self.rank), np.uint8)
        for i, shift in enumerate(self._shifts):
            result[..., i] = elements >> shift & int(self.moduli[i]) - 1
        return result

    def pack(self, digits: Digits) -> Ints:
        """Return the packed elements whose coefficients stand along the last axis."""
        return (digits % self.moduli).astype(np.int64) @ self.basis

    def check_automorphism(self, matrix: Matrix, name: str) -> None:
        """Refuse a matrix that does not act as an automorphism, with the reason."""
        for j in range(self.delta, self.rank):
            if any(row[j] & 1 for row in matrix[: self.delta]):
                raise InputError(
                    f"{name} is no automorphism: it sends basis vector {j + 1}, of order 2, "
                    "to an element of order 4"
                )
        rows = (sum((entry & 1) << j for j, entry in enumerate(row)) for row in matrix)
        if len(independent_positions(rows, self.rank)) < self.rank:
            raise InputError(f"{name} is no automorphism: it is singular modulo 2")


class LinearMap:
    """An endomorphism, given by the images of the basis.

    A packed element is the sum of its bits, so its image is the sum of the images of a few runs
    of bits. Those stand in tables.
    """

    def __init__(self, module: Module, images: Sequence[int]) -> None:
        self.module = module
        self.images = list(images)
        self._bit_images = [y for x in images[: module.delta] for y in (x, module.double(x))]
        self._bit_images += images[module.delta :]
        self._tables = [
            subset_sums(module, self._bit_images[start : start + _RUN_BITS])
            for start in range(0, len(self._bit_images), _RUN_BITS)
        ]

    @classmethod
    def from_matrix(cls, module: Module, matrix: Matrix | Digits) -> "LinearMap":
        return cls(module, module.pack(np.array(matrix, np.uint8).T).tolist())

    def __call__(self, elements: Ints) -> Ints:
        result: Ints = self._tables[0][elements & _RUN_MASK]
        for index, table in enumerate(self._tables[1:], 1):
            run = (elements >> (_RUN_BITS * index)) & _RUN_MASK
            result = self.module.add(result, table[run])
        return result

    def matrix(self) -> list[list[int]]:
        """Return the rows of the map's matrix. Column j is the image of basis vector j."""
        rows: list[list[int]] = self.module.digits(np.array(self.images)).T.tolist()
        return rows

    def squared(self) -> "LinearMap":
        return LinearMap(self.module, self(np.array(self.images)).tolist())


def subset_sums(module: Module, terms: Sequence[int], dtype: DTypeLike = np.int64) -> Ints:
    """Return all sums of these terms. Entry i is the sum of those whose bits are set in i."""
    sums = np.zeros(1 << len(terms), dtype)
    for bit, term in enumerate(terms):
        without = sums[: 1 << bit]
        sums[1 << bit : 2 << bit] = module.add(without, np.array(term, dtype))
    return sums


def orbit_labels(size: int, permutations: Sequence[Ints], deadline: Deadline | None = None) -> Ints:
    """Label each of `size` points by the least point of its orbit under the permutations.

    A point takes the label of its image under p, then p^2, p^4 and so on, if that is less. This
    goes round the permutations until no label changes.
    """
    deadline = deadline or Deadline()
    labels = np.arange(size, dtype=permutations[0].dtype if len(permutations) else np.int64)
    changed = True
    while changed:
        changed = False
        for power in permutations:
            while _lower_labels(labels, power, deadline):
                changed = True
                parts = deadline.batches(size, _ACTIVITY, _POINTS_AT_A_TIME)
                power = np.concatenate([power[power[part]] for part in parts])
    return labels


def _lower_labels(labels: Ints, permutation: Ints, deadline: Deadline) -> bool:
    """Give each point the label of its image if that is less, and return whether any was."""
    changed = False
    for part in deadline.batches(len(labels), _ACTIVITY, _POINTS_AT_A_TIME):
        of_images = labels[permutation[part]]
        changed |= bool((of_images < labels[part]).any())
        np.minimum(labels[part], of_images, out=labels[part])
    return changed
