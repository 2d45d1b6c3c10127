"""The subgroup K that a local refutation names, listed in full as matrices.

Matrices have uint8 entries. Their products wrap around mod 256, which is harmless mod 4.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from certify.arithmetic.space import Space, check_polynomial
from doobcore.partition import Digits, Ints
from doobcore.question import Question
from doobcore.runtime.batches import BATCH, Progress, batches, no_progress
from doobcore.runtime.errors import InputError

MAX_ORDER = 4096
_TABLE_BITS = 6


@dataclass(frozen=True)
class GroupWord:
    """A power of a product of the question's generators, which `letters` lists by number."""

    letters: tuple[int, ...]
    power: int


def generator_matrices(space: Space, question: Question) -> list[Digits]:
    """Check that the question's generators are automorphisms, and return their matrices."""
    check_polynomial(question.polynomial)
    return list(space.automorphisms(question.symmetry, question.polynomial))


def power_of(space: Space, matrix: Digits, exponent: int) -> Digits:
    power: Digits = np.linalg.matrix_power(matrix, exponent) & space.masks[:, None]
    return power


def evaluate(space: Space, word: GroupWord, generators: Sequence[Digits]) -> Digits:
    product = reduce(np.matmul, [generators[letter] for letter in word.letters])
    return power_of(space, product, word.power)


class ListedGroup:
    def __init__(
        self, space: Space, generators: Sequence[Digits], progress: Progress = no_progress
    ) -> None:
        self.space = space
        matrices = [np.eye(len(space.places), dtype=np.uint8)]
        self.spellings: list[tuple[int, ...]] = [()]
        """Each element as a shortest product of the generators."""
        seen = {matrices[0].tobytes()}
        for place, matrix in enumerate(matrices):  # The list grows as products are found.
            progress(place, len(matrices))
            for letter, generator in enumerate(generators):
                product = (matrix @ generator) & space.masks[:, None]
                if product.tobytes() not in seen:
                    seen.add(product.tobytes())
                    matrices.append(product)
                    self.spellings.append((*self.spellings[place], letter))
            if len(matrices) > MAX_ORDER:
                raise InputError(f"the subgroup has over {MAX_ORDER} elements")
        self.matrices: Digits = np.array(matrices)
        self.order = len(matrices)

    @cached_property
    def _tables(self) -> list[Ints]:
        """Return a table for each run of `_TABLE_BITS` bits, with the images of all its values."""
        space, tables = self.space, []
        for shift in range(0, space.bits, _TABLE_BITS):
            values = np.arange(2 ** min(_TABLE_BITS, space.bits - shift)) << shift
            tables.append(space.pack(space.unpack(values) @ self.matrices.transpose(0, 2, 1)))
        return tables

    def images(self, elements: Ints) -> Ints:
        """Return the images under each element of the group, along a new first axis."""
        total = np.zeros((self.order, *elements.shape), np.int64)
        for run, table in enumerate(self._tables):
            values = (elements >> run * _TABLE_BITS) & (2**_TABLE_BITS - 1)
            total = self.space.plus(total, table.take(values, axis=1))
        return total

    def batches(self, count: int, progress: Progress) -> Iterator[slice]:
        """Cut so many elements into parts whose images can be held at once."""
        return batches(count, progress, BATCH // self.order)

    def least(self, elements: Ints, progress: Progress) -> Ints:
        """Return the least element of each orbit under the group and -1."""
        least = np.empty_like(elements)
        for batch in self.batches(len(elements), progress):
            images = self.images(elements[batch])
            least[batch] = np.minimum(images, self.space.minus(images)).min(axis=0)
        return least

    def stabiliser(self, x: int) -> list[tuple[int, int]]:
        """Return the stabiliser of x in ±K, as pairs of a sign and the number of an element."""
        images = self.images(np.array(x))
        fixing = [(1, int(number)) for number in np.flatnonzero(images == x)]
        negated = [(-1, int(number)) for number in np.flatnonzero(self.space.minus(images) == x)]
        return fixing + negated

    def stabiliser_generators(self, elements: Sequence[int]) -> list[tuple[int, int]]:
        """Return generators, besides -1, of the subgroup that fixes all these elements.

        They serve explanations only, and no verdict rests on them.
        """
        common = set.intersection(*(set(self.stabiliser(x)) for x in elements))
        chosen = [self.signed(-1, 0)] if (-1, 0) in common else []
        reached = {matrix.tobytes() for matrix in ListedGroup(self.space, chosen).matrices}
        generators = []
        for sign, number in sorted(common, key=lambda pair: (pair[1], -pair[0])):  # Short first.
            if self.signed(sign, number).tobytes() in reached:
                continue
            generators.append((sign, number))
            chosen.append(self.signed(sign, number))
            try:
                reached = {matrix.tobytes() for matrix in ListedGroup(self.space, chosen).matrices}
            except InputError:  # Too large to list, and so it is all of ±K.
                break
        return generators

    def signed(self, sign: int, number: int) -> Digits:
        matrix: Digits = (self.matrices[number] * np.uint8(sign % 4)) & self.space.masks[:, None]
        return matrix

    def orbit_size(self, x: int) -> int:
        """Return the size of the orbit of x under the group and -1."""
        return 2 * self.order // len(self.stabiliser(x))
