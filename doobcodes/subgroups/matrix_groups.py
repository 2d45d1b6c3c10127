"""Groups of automorphisms that hold -1, by stabiliser chains on the vectors mod 2.

The *kernel* of a group has its elements that are 1 mod 2. They are matrices 1 + 2A, whose product
adds the A, so the kernel is a vector space. In the paper's family a code allows only ±1 there.

The chain is built from random elements, so `order` can be too small, though hardly ever. It only
steers a search. Matrices act on columns, and come in stacks. Products of uint8 wrap mod 256, which
is harmless mod 4. The last gamma rows of a matrix count only mod 2.
"""

import hashlib
from functools import cached_property

import numpy as np
from numpy.linalg import matrix_power

from doobcore.arithmetic.gf2 import permutation
from doobcore.arithmetic.kernel import basis_of_conjugates
from doobcore.arithmetic.module import LinearMap, Module, orbit_labels
from doobcore.arithmetic.stabiliser_chain import StabiliserChain, is_one_mod_2
from doobcore.partition import Digits, Ints, Mask

_MAX_TABULATED = 2**14
"""Up to this size, the invariant of a group takes in its orbits on the whole module."""
_TRIALS = 24
"""A chain is complete when so many random elements sift. Otherwise about half of them fail."""


def identity(delta: int) -> Digits:
    """Return the identity matrix of this size."""
    return np.eye(delta, dtype=np.uint8)


def powers(matrix: Digits) -> Digits:
    """Return the powers 1 to n of a matrix whose order mod 2 is n."""
    found = matrix[None]
    while not (ones := is_one_mod_2(found)).any():
        found = np.concatenate([found, found @ found[-1]])
    return found[: ones.argmax() + 1]


class MatrixGroup(StabiliserChain):
    """The group that -1 and some matrices generate."""

    def __init__(self, matrices: Digits, random: np.random.Generator, gamma: int = 0) -> None:
        self.rank: int = matrices.shape[-1]
        self.delta, self.gamma = self.rank - gamma, gamma
        self.module = Module(self.delta, gamma)
        self.random = random
        super().__init__(self.rank)
        self.generators = matrices[:0]
        """These are the given matrices that the group needs mod 2."""
        self._in_kernel = [3 * identity(self.rank)[None]]
        while self._learn(matrices, are_generators=True):
            while self._learn(self._products()):
                pass

    def _products(self) -> Digits:
        chosen = self.random.integers(len(self.generators), size=(3, _TRIALS))
        a, b, c = self.generators[chosen]
        x, y = np.split(self.random_elements(2 * _TRIALS, self.random), 2)
        products: Digits = x @ a @ y @ b @ c
        return products

    def _learn(self, elements: Digits, are_generators: bool = False) -> bool:
        """Extend the chain by the first element that it lacks, if there is one."""
        rests = self.sift(elements)
        known = is_one_mod_2(rests)
        if known.all():
            self._in_kernel.append(rests)
            return False
        first = known.argmin()
        if are_generators:
            self.generators = np.concatenate([self.generators, elements[first, None] & 3])
        self.add_strong_generator(rests[first])
        return True

    @cached_property
    def kernel(self) -> Digits:
        """Return a basis of the kernel. It begins with -1."""
        return basis_of_conjugates(self.module, np.concatenate(self._in_kernel), self.generators)

    @property
    def order(self) -> int:
        return self.order_mod_2() << len(self.kernel)

    def holds(self, matrices: Digits) -> Mask:
        """Return whether each matrix is in the group mod 2."""
        return is_one_mod_2(self.sift(matrices))

    def sample(self, count: int) -> Digits:
        """Return so many random elements, uniform modulo ±1."""
        elements = self.random_elements(count, self.random)
        if len(basis := self.kernel[1:] - identity(self.rank)):
            chosen = self.random.integers(2, size=(count, len(basis)), dtype=np.uint8)
            elements += np.tensordot(chosen, basis, 1) @ elements
        return elements

    def generated(self, *stacks: Digits) -> "MatrixGroup":
        """Return the group that -1 and these matrices generate on the same module."""
        return MatrixGroup(np.concatenate(stacks), self.random, self.gamma)

    def extended(self, element: Digits) -> "MatrixGroup":
        """Return the group that this one and another element generate."""
        return self.generated(self.generators, self.kernel, element[None])

    def few_generators(self) -> Digits:
        """Return random generators of the group, since few of those suffice. The last is -1."""
        needed = self.generated(self.sample(_TRIALS), self.generators).generators
        while len(self.kernel) > 1 and len(self.generated(needed).kernel) < len(self.kernel):
            needed = np.concatenate([needed, self.sift(self.sample(1))])
        return np.concatenate([needed, self.kernel[:1]]) % self.module.moduli[:, None]

    def normal_closure(self, element: Digits) -> "MatrixGroup":
        """Return the group of some random conjugates of an element, nearly always that of all."""
        others = self.sample(_TRIALS)
        return self.generated(others @ element @ matrix_power(others, self.order - 1))

    @cached_property
    def labels(self) -> Ints:
        """Return the least vector mod 2 in the orbit of each one."""
        return orbit_labels(2**self.rank, [permutation(g) for g in self.generators])

    def invariant(self) -> str:
        """Return a hash that conjugate groups share, of the order and of the sizes of orbits."""
        on_forms = orbit_labels(2**self.rank, [permutation(g.T) for g in self.generators])
        actions, module = [self.labels, on_forms], self.module
        if module.size <= _MAX_TABULATED:
            maps = (LinearMap.from_matrix(module, g) for g in [*self.generators, *self.kernel])
            actions.append(orbit_labels(module.size, [g(np.arange(module.size)) for g in maps]))
        numbers = [self.order]
        for labels in actions:
            sizes = np.bincount(labels)
            numbers += np.sort(sizes[sizes > 0]).tolist()
        return hashlib.sha256(str(numbers).encode()).hexdigest()[:16]
