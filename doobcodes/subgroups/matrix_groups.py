"""Groups of matrices over Z4 that hold -1, by stabiliser chains on the vectors mod 2.

A group that admits a code in the paper's family acts faithfully, modulo ±1, on the 2^delta vectors
mod 2. Level j of its chain is the orbit of basis vector j under the elements that fix all earlier
ones. *Sifting* multiplies a matrix by elements of the group, level by level, so that it fixes one
more basis vector each time. What is left of an element of the group is ±1.

The chain is built from random elements, so `order` can be too small, though hardly ever. It only
steers a search. Matrices act on columns, and come in stacks. Products of uint8 wrap mod 256, which
is harmless mod 4.
"""

import hashlib
import math
from collections.abc import Callable

import numpy as np
from numpy.linalg import matrix_power

from doobcore.arithmetic.module import orbit_labels
from doobcore.partition import Digits, Ints, Mask

Action = Callable[[Digits], Ints]

_TRIALS = 24
"""A chain is complete when so many random elements sift. Otherwise about half of them fail."""


def identity(delta: int) -> Digits:
    return np.eye(delta, dtype=np.uint8)


def packed(bits: Digits) -> Ints:
    """The vectors mod 2 along the last axis, as integers."""
    return (bits & 1) @ (1 << np.arange(bits.shape[-1]))


def unpacked(vectors: Ints, delta: int) -> Digits:
    return (vectors[..., None] >> np.arange(delta) & 1).astype(np.uint8)


def permutation(matrix: Digits) -> Ints:
    """The images of all vectors mod 2."""
    images = np.zeros(2 ** len(matrix), np.int64)
    for bit, column in enumerate(packed(matrix.T).tolist()):
        images[1 << bit : 2 << bit] = images[: 1 << bit] ^ column
    return images


def is_one_mod_2(matrices: Digits) -> Mask:
    equal: Mask = (matrices & 1 == identity(matrices.shape[-1])).all(axis=(-2, -1))
    return equal


def is_sign(matrices: Digits) -> Mask:
    """Whether each is 1 or -1."""
    scalars = matrices[..., :1, :1] * identity(matrices.shape[-1])
    is_scalar: Mask = ((matrices - scalars) & 3 == 0).all(axis=(-2, -1))
    return is_scalar & is_one_mod_2(matrices)


def powers(matrix: Digits) -> Digits:
    """The powers 1 to n of a matrix whose order mod 2 is n."""
    found = matrix[None]
    while not (ones := is_one_mod_2(found)).any():
        found = np.concatenate([found, found @ found[-1]])
    return found[: ones.argmax() + 1]


def ranks(matrices: Digits) -> Ints:
    """The rank mod 2 of each."""
    rows = packed(matrices)
    for i in range(rows.shape[1] - 1):
        pivot, later = rows[:, i, None], rows[:, i + 1 :]
        later ^= pivot * (later & pivot & -pivot != 0)
    counts: Ints = np.count_nonzero(rows, axis=1)
    return counts


def dependencies(rows: Digits) -> Digits:
    """A basis of the combinations of these rows that are 0 mod 2."""
    count = len(rows)
    tagged = np.hstack([identity(count), rows.reshape(count, rows[0].size) & 1])
    pivots: dict[int, int] = {}
    found = []
    for row in np.packbits(tagged, axis=1, bitorder="little"):
        value = int.from_bytes(row.tobytes(), "little")
        while value.bit_length() in pivots:
            value ^= pivots[value.bit_length()]
        if value >> count:
            pivots[value.bit_length()] = value
        else:
            found.append(value.to_bytes(count // 8 + 1, "little"))
    octets = np.frombuffer(b"".join(found), np.uint8).reshape(-1, count // 8 + 1)
    return np.unpackbits(octets, axis=1, count=count, bitorder="little")


class Orbit:
    """The orbit of a point, with a matrix for each of its points that takes it back to the first.

    `action` gives the images of all points under a matrix.
    """

    def __init__(self, delta: int, point: int, action: Action = permutation) -> None:
        self._action = action
        self._moves: list[tuple[Digits, Ints]] = []
        self.place = np.full(2**delta, -1)
        """For each point, its index in `back`, or -1."""
        self.place[point] = 0
        self.back = identity(delta)[None]

    def add(self, generators: Digits) -> None:
        self._moves += [(generator, self._action(generator)) for generator in generators]
        size = 0
        while size < len(self.back):
            size = len(self.back)
            for move in self._moves:
                self._reach(*move)
            if size < len(self.back):  # A long step, or a cycle would take a pass for each point.
                self._reach(self.back[-1], self._action(self.back[-1]))

    def _reach(self, matrix: Digits, images: Ints) -> None:
        new = np.flatnonzero((self.place < 0) & (self.place[images] >= 0))
        if len(new):
            self.place[new] = len(self.back) + np.arange(len(new))
            self.back = np.concatenate([self.back, self.back[self.place[images[new]]] @ matrix])


class MatrixGroup:
    """The group that -1 and some matrices generate. It keeps only the generators that it needs."""

    def __init__(self, matrices: Digits, random: np.random.Generator) -> None:
        self.delta: int = matrices.shape[-1]
        self._random = random
        self._levels = [Orbit(self.delta, 1 << number) for number in range(self.delta)]
        self.generators = matrices[:0]
        self.is_faithful = True
        """Whether only ±1 are 1 mod 2. If not, the group is right only mod 2."""
        while self._learn(matrices, are_generators=True):
            while self._learn(self._products()):
                pass
        self.order = 2 * math.prod(len(level.back) for level in self._levels)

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
        for number, level in enumerate(self._levels):
            level.add(rests[first, None])
            if packed(rests[first, :, number]) != 1 << number:
                break
        return True

    def sift(self, matrices: Digits) -> Digits:
        """What is left of each. It is 1 mod 2 just if the matrix is in the group mod 2."""
        is_going = np.ones(len(matrices), bool)
        for number, level in enumerate(self._levels):
            places = level.place[packed(matrices[:, :, number])]
            is_going &= places >= 0
            if len(level.back) > 1:
                matrices = level.back[places * is_going] @ matrices
        return matrices

    def holds(self, matrices: Digits) -> Mask:
        """Whether each is in the group mod 2."""
        return is_one_mod_2(self.sift(matrices))

    def sample(self, count: int) -> Digits:
        """Uniform modulo ±1."""
        product = np.tile(identity(self.delta), (count, 1, 1))
        for level in self._levels:
            if len(level.back) > 1:
                product = level.back[self._random.integers(len(level.back), size=count)] @ product
        return product

    def elements(self) -> Digits:
        """One of each pair ±g."""
        product = identity(self.delta)[None]
        for level in reversed(self._levels):
            if len(level.back) > 1:
                product = (product[:, None] @ level.back).reshape(-1, self.delta, self.delta)
        return product

    def extended(self, element: Digits) -> "MatrixGroup":
        return MatrixGroup(np.concatenate([self.generators, [element]]), self._random)

    def few_generators(self) -> Digits:
        """Random ones, since few of those suffice. The last is -1."""
        elements = np.concatenate([self.sample(_TRIALS), self.generators])
        needed = MatrixGroup(elements, self._random).generators
        return np.concatenate([needed, [3 * identity(self.delta)]])

    def normal_closure(self, element: Digits) -> "MatrixGroup":
        """The group of some random conjugates, which is nearly always that of all."""
        others = self.sample(_TRIALS)
        conjugates = others @ element @ matrix_power(others, self.order - 1)
        return MatrixGroup(conjugates, self._random)

    def invariant(self) -> str:
        """A hash that conjugate groups share: the order, and the orbits on vectors and on forms."""
        numbers = [self.order]
        for matrices in (self.generators, self.generators.transpose(0, 2, 1)):
            labels = orbit_labels(2**self.delta, [permutation(matrix) for matrix in matrices])
            sizes = np.bincount(labels)
            numbers += np.sort(sizes[sizes > 0]).tolist()
        return hashlib.sha256(str(numbers).encode()).hexdigest()[:16]
