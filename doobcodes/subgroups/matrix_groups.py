"""Groups of matrices over Z4 that hold -1, by stabiliser chains on the vectors mod 2.

A group that admits a code in the paper's family acts faithfully, modulo ±1, on the 2^delta vectors
mod 2. So sifting an element of the group leaves ±1.

The chain is built from random elements, so `order` can be too small, though hardly ever. It only
steers a search. Matrices act on columns, and come in stacks. Products of uint8 wrap mod 256, which
is harmless mod 4.
"""

import hashlib

import numpy as np
from numpy.linalg import matrix_power

from doobcore.arithmetic.gf2 import permutation
from doobcore.arithmetic.module import orbit_labels
from doobcore.arithmetic.stabiliser_chain import StabiliserChain, is_one_mod_2
from doobcore.partition import Digits, Mask

_TRIALS = 24
"""A chain is complete when so many random elements sift. Otherwise about half of them fail."""


def identity(delta: int) -> Digits:
    """Return the identity matrix of this size."""
    return np.eye(delta, dtype=np.uint8)


def is_sign(matrices: Digits) -> Mask:
    """Return whether each matrix is 1 or -1."""
    scalars = matrices[..., :1, :1] * identity(matrices.shape[-1])
    is_scalar: Mask = ((matrices - scalars) & 3 == 0).all(axis=(-2, -1))
    return is_scalar & is_one_mod_2(matrices)


def powers(matrix: Digits) -> Digits:
    """Return the powers 1 to n of a matrix whose order mod 2 is n."""
    found = matrix[None]
    while not (ones := is_one_mod_2(found)).any():
        found = np.concatenate([found, found @ found[-1]])
    return found[: ones.argmax() + 1]


class MatrixGroup(StabiliserChain):
    """The group that -1 and some matrices generate. It keeps only the generators that it needs."""

    def __init__(self, matrices: Digits, random: np.random.Generator) -> None:
        self.delta: int = matrices.shape[-1]
        self._random = random
        super().__init__(self.delta)
        self.generators = matrices[:0]
        self.is_faithful = True
        """In a faithful group only ±1 are 1 mod 2. Any other group is known only mod 2."""
        while self._learn(matrices, are_generators=True):
            while self._learn(self._products()):
                pass
        self.order = 2 * self.order_mod_2()

    def _products(self) -> Digits:
        chosen = self._random.integers(len(self.generators), size=(3, _TRIALS))
        a, b, c = self.generators[chosen]
        products: Digits = self.sample(_TRIALS) @ a @ self.sample(_TRIALS) @ b @ c
        return products

    def _learn(self, elements: Digits, are_generators: bool = False) -> bool:
        """Extend the chain by the first element that it lacks, if there is one."""
        rests = self.sift(elements)
        known = is_one_mod_2(rests)
        self.is_faithful &= bool(is_sign(rests[known]).all())
        if known.all():
            return False
        first = known.argmin()
        if are_generators:
            self.generators = np.concatenate([self.generators, elements[first, None] & 3])
        self.add_strong_generator(rests[first])
        return True

    def holds(self, matrices: Digits) -> Mask:
        """Return whether each matrix is in the group mod 2."""
        return is_one_mod_2(self.sift(matrices))

    def sample(self, count: int) -> Digits:
        """Return so many random elements, uniform modulo ±1."""
        return self.random_elements(count, self._random)

    def extended(self, element: Digits) -> "MatrixGroup":
        """Return the group that this one and another element generate."""
        return MatrixGroup(np.concatenate([self.generators, [element]]), self._random)

    def few_generators(self) -> Digits:
        """Return random generators of the group, since few of those suffice. The last is -1."""
        elements = np.concatenate([self.sample(_TRIALS), self.generators])
        needed = MatrixGroup(elements, self._random).generators
        return np.concatenate([needed, [3 * identity(self.delta)]])

    def normal_closure(self, element: Digits) -> "MatrixGroup":
        """Return the group of some random conjugates of an element, nearly always that of all."""
        others = self.sample(_TRIALS)
        conjugates = others @ element @ matrix_power(others, self.order - 1)
        return MatrixGroup(conjugates, self._random)

    def invariant(self) -> str:
        """Return a hash that conjugate groups share, of the order and of the sizes of orbits."""
        numbers = [self.order]
        for matrices in (self.generators, self.generators.transpose(0, 2, 1)):
            labels = orbit_labels(2**self.delta, [permutation(matrix) for matrix in matrices])
            sizes = np.bincount(labels)
            numbers += np.sort(sizes[sizes > 0]).tolist()
        return hashlib.sha256(str(numbers).encode()).hexdigest()[:16]
