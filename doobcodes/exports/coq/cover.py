"""Read the exact cover problem that a refutation states.

It is read from the certificate, not derived from the question: whether the options are all there
is for Coq to decide. Only the orbits of the items are listed, never the module.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from certify.arithmetic.group import GroupWord, evaluate, generator_matrices
from certify.arithmetic.space import LinearMap, Space
from certify.reading import read_element, read_subgroup
from certify.refutations.cover import Cover
from certify.refutations.local import Option
from certify.refutations.local_blocks import order_4_counts, three_members
from doobcore.partition import Digits, Ints
from doobcore.question import Question
from doobcore.runtime.errors import InputError

MAX_ELEMENTS = 2**18
"""The items may have at most this many elements, because Coq lists them."""
NO_ITEM = -1
_SHORTCUTS = (16, 256)
"""These powers of a generator of higher order join the generators, so that words stay short."""


def _linear_map(space: Space, matrix: Digits) -> LinearMap:
    return LinearMap(space, space.pack(matrix.T))


def _with_shortcuts(space: Space, word: GroupWord, generators: list[Digits]) -> list[GroupWord]:
    move = _linear_map(space, evaluate(space, word, generators))
    basis = 1 << space.places
    order, images = 1, move.images
    while order <= max(_SHORTCUTS) and not np.array_equal(images, basis):
        order, images = order + 1, move(images)
    powers = [1, *(power for power in _SHORTCUTS if power < order)]
    return [GroupWord(word.letters, word.power * power) for power in powers]


class Items:
    """The orbits of some elements under -1 and a subgroup. The first `required` must be covered."""

    def __init__(
        self, question: Question, subgroup: list[GroupWord], texts: list[str], required: int
    ) -> None:
        self.question, self.required = question, required
        self.space = space = Space(question.delta, question.gamma)
        generators = generator_matrices(space, question)
        self.subgroup = [w for word in subgroup for w in _with_shortcuts(space, word, generators)]
        self.matrices = [evaluate(space, word, generators) for word in self.subgroup]
        self.moves = [_linear_map(space, matrix) for matrix in self.matrices]
        self.representatives = np.array([self.element(text) for text in texts], np.int64)

        self.elements, self._numbers = self._orbits()
        self.sizes: Ints = np.bincount(self._numbers, minlength=len(texts))
        counts = (self.representatives & space.ones == 0) & (np.arange(len(texts)) < required)
        self.involutions: list[int] = (self.sizes * counts).tolist()
        """This is the number of elements of order 2 in each required item, and 0 for the others."""

    def _orbits(self) -> tuple[Ints, Ints]:
        """Return the elements of all items in increasing order, and the item of each."""
        numbers = {x: item for item, x in enumerate(self.representatives.tolist())}
        frontier = list(numbers)
        moves: list[Callable[[Ints], Ints]] = [*self.moves, self.space.minus]
        while frontier:
            sources, frontier = frontier, []
            for move in moves:
                for x, image in zip(sources, move(np.array(sources)).tolist(), strict=True):
                    if image not in numbers:
                        numbers[image] = numbers[x]
                        frontier.append(image)
            if len(numbers) > MAX_ELEMENTS:
                raise InputError(
                    "the orbits that the refutation lists are too large: the limit for Coq is "
                    f"{MAX_ELEMENTS:,} elements"
                )
        elements, items = np.array(sorted(numbers.items())).T
        return elements, items

    def element(self, text: str) -> int:
        return read_element(text, "the evidence", self.space.delta, self.space.gamma)

    def number(self, elements: Ints) -> Ints:
        """Return the number of the item of each element, or `NO_ITEM`."""
        places = np.searchsorted(self.elements, elements) % len(self.elements)
        return np.where(self.elements[places] == elements, self._numbers[places], NO_ITEM)

    def option(self, met: list[int], mixed: bool) -> Option:
        """Return the option of a block that meets these items, as `option_of` in Model.v does."""
        items = tuple(sorted(set(met) - {NO_ITEM}))
        return items, sum(self.involutions[item] for item in items) if mixed else 0

    def options_through(self, item: int, mates: Ints) -> list[Option]:
        """Return the options of the blocks that an item's representative forms with its mates."""
        three = three_members(self.space, self.representatives[item], mates)
        mixed = order_4_counts(self.space, three) == 2
        return list(map(self.option, self.number(three.T).tolist(), mixed.tolist()))

    def cover(self, options: list[Option]) -> Cover:
        """Return the cover problem with these options, as `model_of` in Model.v does."""
        counts = len(self.representatives), self.required, sum(self.involutions)
        items, triples = [list(own) for own, _ in options], [own for _, own in options]
        return Cover(self.question, *counts, items, triples)


def whole_cover(question: Question, evidence: dict[str, Any]) -> tuple[Items, Cover]:
    """Read the kind `impossible`, whose subgroup is the group, and whose items are all required."""
    group = [GroupWord((index,), 1) for index in range(len(question.symmetry))]
    items = Items(question, group, evidence["items"], len(evidence["items"]))
    order_4 = (items.representatives & items.space.ones != 0).tolist()
    options = [
        items.option(met, mixed=len({order_4[item] for item in met}) == 2)
        for met in evidence["options"]
    ]
    return items, items.cover(options)


def local_cover(question: Question, evidence: dict[str, Any]) -> tuple[Items, Cover]:
    """Read the kind `impossible-local`, which gives each block as a mate of a required item."""
    subgroup = read_subgroup(evidence["subgroup"], question)
    texts = evidence["items"] + evidence["others"]
    items = Items(question, subgroup, texts, len(evidence["items"]))
    options: set[Option] = set()
    for item, mates in enumerate(evidence["blocks"]):
        elements = np.array([items.element(mate) for mate in mates], np.int64)
        options.update(items.options_through(item, elements))
    return items, items.cover(sorted(options))
