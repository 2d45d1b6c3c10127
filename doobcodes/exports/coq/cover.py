"""The exact cover that a refutation states, in the one form that the Coq checker takes.

It is read from the certificate, not derived from the question: whether the options are all there
is for Coq to decide.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from certify.reading import read_element
from certify.space import Space, least_in_orbit
from doobcore.partition import Ints
from doobcore.question import Question

Word = list[int]
"""The numbers of generators, to be applied from left to right."""
Option = tuple[tuple[int, ...], int]
"""Items in increasing order, and a number of triples {c, 2c, -c}."""

NO_ITEM = -1


def product(generators: list[Ints], word: Word, size: int) -> Ints:
    """A word as a permutation of the elements."""
    images = np.arange(size)
    for letter in word:
        images = generators[letter][images]
    return images


class Items:
    """The orbits of some elements under -1 and a subgroup. The first `required` must be covered."""

    def __init__(
        self, question: Question, subgroup: list[Word], texts: list[str], required: int
    ) -> None:
        self.question, self.subgroup, self.required = question, subgroup, required
        self.space = space = Space(question.delta, question.gamma)
        generators = _generators(question)
        self.moves = [product(generators, word, space.size) for word in subgroup]
        self.representatives = np.array([self.element(text) for text in texts], np.int64)

        everything = np.arange(space.size)
        least = least_in_orbit(space.size, [*self.moves, space.minus(everything)])
        numbers = np.full(space.size, NO_ITEM)
        numbers[least[self.representatives]] = np.arange(len(texts))
        self.number: Ints = numbers[least]
        """The item of each element."""
        self.order4 = everything & space.ones != 0
        order2 = self.number[~self.order4 & (self.number != NO_ITEM)]
        self.involutions: list[int] = np.bincount(
            order2[order2 < required], minlength=len(texts)
        ).tolist()
        """For each required item its number of elements of order 2, and 0 for the others."""

    def element(self, text: str) -> int:
        return read_element(text, "the evidence", self.space.delta, self.space.gamma)

    def option(self, members: list[int]) -> Option:
        """`option_of` in Model.v. One member from each orbit that the block meets will do."""
        items = tuple(sorted({int(self.number[x]) for x in members} - {NO_ITEM}))
        mixed = len({bool(self.order4[x]) for x in members}) == 2
        return items, sum(self.involutions[item] for item in items) if mixed else 0

    def triple_range(self) -> tuple[int, int]:
        """The fewest and the most triples in a cover: `model_of` in Model.v."""
        _, n_prime, n_double_prime = self.question.params
        involutions = sum(self.involutions)
        return max(0, involutions - 3 * n_prime), min(involutions, n_double_prime)


@dataclass(frozen=True)
class Cover:
    items: Items
    options: list[Option]


def _generators(question: Question) -> list[Ints]:
    space = Space(question.delta, question.gamma)
    return [
        space.generator(entry, question.polynomial, index)
        for index, entry in enumerate(question.symmetry)
    ]


def whole_cover(question: Question, evidence: dict[str, Any]) -> Cover:
    """The kind `impossible`: the subgroup is the group, and every item is required."""
    group = [[index] for index in range(len(question.symmetry))]
    items = Items(question, group, evidence["items"], len(evidence["items"]))
    elements = items.representatives.tolist()
    options = [items.option([elements[item] for item in option]) for option in evidence["options"]]
    return Cover(items, options)


def _spelled_out(question: Question, entry: dict[str, Any]) -> Word:
    """The power of a product of matrices, whose last factor acts first."""
    word: Word = entry["word"][::-1]
    everything = np.arange(4**question.delta * 2**question.gamma)
    step = product(_generators(question), word, len(everything))
    order, images = 1, step
    while not np.array_equal(images, everything):
        order, images = order + 1, step[images]
    power: int = entry["power"] % order
    return word * power


def local_cover(question: Question, evidence: dict[str, Any]) -> Cover:
    """The kind `impossible-local`, which gives each block as a mate of a required item."""
    subgroup = [_spelled_out(question, entry) for entry in evidence["subgroup"]]
    texts = evidence["items"] + evidence["others"]
    items = Items(question, subgroup, texts, len(evidence["items"]))
    options = set()
    for x, mates in zip(items.representatives, evidence["blocks"], strict=False):
        for mate in mates:
            options.add(
                items.option(items.space.members(x, np.int64(items.element(mate))).tolist())
            )
    return Cover(items, sorted(options))
