"""The module Z4^delta x Z2^gamma and its endomorphisms, on packed elements."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from doobcore.arithmetic.field import independent_positions
from doobcore.partition import Digits, Ints, Matrix
from doobcore.runtime.errors import InputError

Elements = TypeVar("Elements", int, Ints)


class Module:
    """Its operations take one packed element or an array of them."""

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

    def up_to_sign(self, a: Ints) -> Ints:
        """The lesser of a and -a."""
        return np.minimum(a, self.negate(a))

    def digits(self, elements: Ints) -> Digits:
        """The coefficients, along a new last axis."""
        result = np.empty((*elements.shape, self.rank), np.uint8)
        for i, shift in enumerate(self._shifts):
            result[..., i] = elements >> shift & int(self.moduli[i]) - 1
        return result

    def pack(self, digits: Digits) -> Ints:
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
    """An endomorphism given by the images of the basis, and applied by table, 11 bits a step."""

    def __init__(self, module: Module, images: Sequence[int]) -> None:
        self.module = module
        self.images = list(images)
        bits = [y for x in images[: module.delta] for y in (x, module.double(x))]
        bits += images[module.delta :]
        self._tables = []
        for start in range(0, len(bits), 11):
            table = np.zeros(1, np.int64)
            for image in bits[start : start + 11]:
                table = np.concatenate([table, module.add(table, np.full_like(table, image))])
            self._tables.append(table)

    @classmethod
    def from_matrix(cls, module: Module, matrix: Matrix | Digits) -> "LinearMap":
        return cls(module, module.pack(np.array(matrix, np.uint8).T).tolist())

    def __call__(self, elements: Ints) -> Ints:
        result: Ints = self._tables[0][elements & 2047]
        for i, table in enumerate(self._tables[1:], 1):
            result = self.module.add(result, table[elements >> 11 * i & 2047])
        return result

    def squared(self) -> "LinearMap":
        return LinearMap(self.module, self(np.array(self.images)).tolist())


def orbit_labels(size: int, permutations: Sequence[Ints]) -> Ints:
    """For each of `size` points, the least point of its orbit under the permutations."""
    labels = np.arange(size)
    while True:
        before = labels
        for step in permutations:
            while not np.array_equal(merged := np.minimum(labels, labels[step]), labels):
                labels, step = merged, step[step]
        if labels is before:
            return labels
