"""The exact cover that a refutation states, in the one form that the Coq checker takes.

It is read from the certificate, not derived from the question: whether the options are all there
is for Coq to decide.
"""

from typing import Any

import numpy as np

from certify.arithmetic.space import Space, least_in_orbit
from certify.reading import read_element
from certify.refutations.cover import Cover
from certify.refutations.local import Option
from doobcore.partition import Ints
from doobcore.question import Question

Letters = list[int]
"""The numbers of generators, to be applied from left to right."""

NO_ITEM = -1


def product(generators: list[Ints], word: Letters, size: int) -> Ints:
    """A word as a permutation of the elements."""
    images = np.arange(size)
    for letter in word:
        images = generators[letter][images]
    return images


def _order(permutation: Ints) -> int:
    order, images = 1, permutation
    while not np.array_equal(images, np.arange(len(images))):
        order, images = order + 1, permutation[images]
    return order


class Items:
    """The orbits of some elements under -1 and a subgroup. The first `required` must be covered."""

    def __init__(
        self,
        question: Question,
        subgroup: list[tuple[Letters, int]],
        texts: list[str],
        required: int,
    ) -> None:
        self.question, self.required = question, required
        self.space = space = Space(question.delta, question.gamma)
        generators = [
            space.generator(entry, question.polynomial, index)
            for index, entry in enumerate(question.symmetry)
        ]
        self.subgroup: list[tuple[Letters, int]] = []
        """Its generators as words, each with an exponent below the word's order."""
        self.moves: list[Ints] = []
        """The same as permutations of the elements."""
        for word, exponent in subgroup:
            step = product(generators, word, space.size)
            exponent %= _order(step)
            self.subgroup.append((word, exponent))
            self.moves.append(product([step], [0] * exponent, space.size))
        self.representatives = np.array([self.element(text) for text in texts], np.int64)

        everything = np.arange(space.size)
        least = least_in_orbit(space.size, [*self.moves, space.minus(everything)])
        numbers = np.full(space.size, NO_ITEM)
        numbers[least[self.representatives]] = np.arange(len(texts))
        self.number: Ints = numbers[least]
        """The item of each element."""
        self.order4 = everything & space.ones != 0
        order2 = self.number[~self.order4 & (self.number != NO_ITEM)]
        counts = np.bincount(order2[order2 < required], minlength=len(texts))
        self.involutions: list[int] = counts.tolist()
        """For each required item its number of elements of order 2, and 0 for the others."""

    def element(self, text: str) -> int:
        return read_element(text, "the evidence", self.space.delta, self.space.gamma)

    def option(self, members: list[int]) -> Option:
        """`option_of` in Model.v. One member from each orbit that the block meets will do."""
        items = tuple(sorted({int(self.number[x]) for x in members} - {NO_ITEM}))
        mixed = len({bool(self.order4[x]) for x in members}) == 2
        return items, sum(self.involutions[item] for item in items) if mixed else 0

    def cover(self, options: list[Option]) -> Cover:
        """`model_of` in Model.v."""
        counts = len(self.representatives), self.required, sum(self.involutions)
        items, triples = [list(own) for own, _ in options], [own for _, own in options]
        return Cover(self.question, *counts, items, triples)


def whole_cover(question: Question, evidence: dict[str, Any]) -> tuple[Items, Cover]:
    """The kind `impossible`: the subgroup is the group, and every item is required."""
    group = [([index], 1) for index in range(len(question.symmetry))]
    items = Items(question, group, evidence["items"], len(evidence["items"]))
    elements = items.representatives.tolist()
    options = [items.option([elements[item] for item in option]) for option in evidence["options"]]
    return items, items.cover(options)


def local_cover(question: Question, evidence: dict[str, Any]) -> tuple[Items, Cover]:
    """The kind `impossible-local`, which gives each block as a mate of a required item."""
    # In a product of matrices the last factor acts first.
    subgroup = [(entry["word"][::-1], entry["power"]) for entry in evidence["subgroup"]]
    texts = evidence["items"] + evidence["others"]
    items = Items(question, subgroup, texts, len(evidence["items"]))
    options = set()
    for x, mates in zip(items.representatives.tolist(), evidence["blocks"], strict=False):
        for mate in mates:
            block = items.space.members(np.array(x), np.array(items.element(mate)))
            options.add(items.option(block.tolist()))
    return items, items.cover(sorted(options))
