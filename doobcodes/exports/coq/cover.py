"""List the orbits of the items of a refutation, as Coq will. The module itself is never listed."""

from collections.abc import Callable
from typing import Any

import numpy as np

from certify.arithmetic.group import GroupWord, evaluate, generator_matrices
from certify.arithmetic.space import LinearMap, Space
from certify.reading import read_subgroup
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
    """The orbits that a refutation lists. The first `required` of them must be covered."""

    def __init__(self, question: Question, evidence: dict[str, Any]) -> None:
        self.question, self.required = question, len(evidence["items"])
        texts = evidence["items"] + evidence.get("others", [])
        subgroup = [GroupWord((index,), 1) for index in range(len(question.symmetry))]
        if "subgroup" in evidence:
            subgroup = read_subgroup(evidence["subgroup"], question)
        self.space = space = Space(question.delta, question.gamma)
        generators = generator_matrices(space, question)
        self.subgroup = [w for word in subgroup for w in _with_shortcuts(space, word, generators)]
        self.matrices = [evaluate(space, word, generators) for word in self.subgroup]
        self.moves = [_linear_map(space, matrix) for matrix in self.matrices]
        self.representatives = space.pack(np.array([list(text) for text in texts], np.uint8))

        self.elements, self._numbers = self._orbits()
        self.sizes: Ints = np.bincount(self._numbers, minlength=len(texts))
        counts = (self.representatives & space.ones == 0) & (np.arange(len(texts)) < self.required)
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

    def number(self, elements: Ints) -> Ints:
        """Return the number of the item of each element, or `NO_ITEM`."""
        places = np.searchsorted(self.elements, elements) % len(self.elements)
        return np.where(self.elements[places] == elements, self._numbers[places], NO_ITEM)

    def options_through(self, item: int, mates: Ints) -> list[Option]:
        """Return the option of an item's block with each mate, as `option_of` in Model.v does."""
        three = three_members(self.space, self.representatives[item], mates)
        are_triples = (order_4_counts(self.space, three) == 2).tolist()
        options = []
        for numbers, is_triple in zip(self.number(three.T).tolist(), are_triples, strict=True):
            met = tuple(sorted(set(numbers) - {NO_ITEM}))
            options.append((met, sum(self.involutions[each] for each in met) if is_triple else 0))
        return options
