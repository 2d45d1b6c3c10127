"""The subgroup K that a local refutation names, listed in full as matrices.

Matrices have uint8 entries. Their products wrap around mod 256, which is harmless mod 4.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from certify.arithmetic.space import Space, check_polynomial, word_matrix
from certify.stated import fields
from doobcore.partition import Digits, Ints
from doobcore.question import Question
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InputError, InvalidError, require_integer, require_list

MAX_GENERATORS = 16
MAX_LETTERS = 64
MAX_POWER = 2**62 - 1
MAX_ORDER = 4096
_TABLE_BITS = 6
_BATCH = 2**14
"""Images in one step: few enough for the processor's cache."""


@dataclass(frozen=True)
class Word:
    """The product of the question's generators that `letters` numbers, to the power `power`."""

    letters: tuple[int, ...]
    power: int


def read_word(value: Any, place: str, question: Question) -> Word:
    letters, power = fields(value, place, "word", "power")
    if not 1 <= len(require_list(letters, f"{place}.word")) <= MAX_LETTERS:
        raise InputError(f"{place}.word must have from 1 to {MAX_LETTERS} letters")
    for letter in letters:
        require_integer(letter, f"each letter of {place}.word", 0, len(question.symmetry) - 1)
    return Word(tuple(letters), require_integer(power, f"{place}.power", 1, MAX_POWER))


def read_words(value: Any, question: Question) -> list[Word]:
    if len(require_list(value, "evidence.subgroup")) > MAX_GENERATORS:
        raise InputError(f"evidence.subgroup may have {MAX_GENERATORS} entries at most")
    return [read_word(v, f"evidence.subgroup[{i}]", question) for i, v in enumerate(value)]


def _invertible_mod_2(matrix: Digits) -> bool:
    rows = matrix & 1
    for column in range(len(rows)):
        holders = np.flatnonzero(rows[:, column])
        if not len(holders):
            return False
        rows[holders] ^= rows[holders[0]].copy()  # This also uses up the first of them.
    return True


def generator_matrices(space: Space, question: Question) -> list[Digits]:
    """The question's generators, once they have proved automorphisms. No table is made."""
    check_polynomial(question.polynomial)
    delta, matrices = space.delta, []
    for index, entry in enumerate(question.symmetry):
        if isinstance(entry, str):
            matrix = np.eye(len(space.places), dtype=np.uint8)
            matrix[:delta, :delta] = word_matrix(entry, question.polynomial)
        else:
            matrix = np.array(entry, np.uint8)
        # A homomorphism that is onto modulo the doubles is onto.
        homomorphism = not (matrix[:delta, delta:] & 1).any()
        if not (homomorphism and _invertible_mod_2(matrix)):
            raise InvalidError(
                f"symmetry[{index}] is no automorphism",
                reason="not an automorphism",
                symmetry=index,
            )
        matrices.append(matrix)
    return matrices


def power_of(space: Space, matrix: Digits, exponent: int) -> Digits:
    power: Digits = np.linalg.matrix_power(matrix, exponent) & space.masks[:, None]
    return power


def evaluate(space: Space, word: Word, generators: Sequence[Digits]) -> Digits:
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
        """The images of the elements that have only one run of `_TABLE_BITS` bits, for each run."""
        space, tables = self.space, []
        for shift in range(0, space.bits, _TABLE_BITS):
            values = np.arange(2 ** min(_TABLE_BITS, space.bits - shift)) << shift
            tables.append(space.pack(space.unpack(values) @ self.matrices.transpose(0, 2, 1)))
        return tables

    def images(self, elements: Ints) -> Ints:
        """The images under each element of the group, along a new first axis."""
        total = np.zeros((self.order, *elements.shape), np.int64)
        for run, table in enumerate(self._tables):
            values = (elements >> run * _TABLE_BITS) & (2**_TABLE_BITS - 1)
            total = self.space.plus(total, table.take(values, axis=1))
        return total

    def batches(self, count: int, progress: Progress) -> Iterator[slice]:
        """Cut so many elements into parts whose images can be held at once."""
        size = _BATCH // self.order
        for start in range(0, count, size):
            progress(start, count)
            yield slice(start, start + size)

    def least(self, elements: Ints, progress: Progress) -> Ints:
        """The least element of each orbit under the group and -1."""
        least = np.empty_like(elements)
        for batch in self.batches(len(elements), progress):
            images = self.images(elements[batch])
            least[batch] = np.minimum(images, self.space.minus(images)).min(axis=0)
        return least

    def stabiliser(self, x: int) -> list[tuple[int, int]]:
        """Each sign and number of an element such that sign times that element fixes x."""
        images = self.images(np.array(x))
        kept = [(1, int(number)) for number in np.flatnonzero(images == x)]
        negated = [(-1, int(number)) for number in np.flatnonzero(self.space.minus(images) == x)]
        return kept + negated

    def signed(self, sign: int, number: int) -> Digits:
        matrix: Digits = (self.matrices[number] * np.uint8(sign % 4)) & self.space.masks[:, None]
        return matrix

    def orbit_size(self, x: int) -> int:
        """Under the group and -1."""
        return 2 * self.order // len(self.stabiliser(x))
