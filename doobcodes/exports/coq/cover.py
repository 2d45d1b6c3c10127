"""The cover problem that a refutation states, and why the blocks that it leaves out do not count.

It is read from the certificate, not derived from the question: whether the options are all there
is for Coq to decide. Coq goes through every block that holds a required item. If its option is not
listed, Coq wants an element of the group that moves the block onto a part of itself: `spoils` in
Group.v. One such witness serves for many blocks, so they are chosen greedily.
"""

from collections import deque
from typing import Any

import numpy as np

from certify.arithmetic.space import Space, least_in_orbit
from certify.reading import read_element
from certify.refutations.cover import Cover
from certify.refutations.local import Option
from certify.refutations.local_blocks import Verdict, verdicts_by_type
from doobcore.partition import Ints, Mask
from doobcore.question import Question

Letters = list[int]
"""The numbers of generators, to be applied from left to right."""

NO_ITEM = -1


def _product(generators: list[Ints], letters: Letters, size: int) -> Ints:
    """A product as a permutation of the elements."""
    images = np.arange(size)
    for letter in letters:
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
        """Its generators as products, each with an exponent below its order."""
        self.moves: list[Ints] = []
        """The same as permutations of the elements."""
        for letters, exponent in subgroup:
            step = _product(generators, letters, space.size)
            exponent %= _order(step)
            self.subgroup.append((letters, exponent))
            self.moves.append(_product([step], [0] * exponent, space.size))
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


def _unlisted_blocks(items: Items, cover: Cover) -> Ints:
    listed = set(zip(map(tuple, cover.options), cover.triples, strict=True))
    x, y = np.meshgrid(items.representatives[: items.required], np.arange(1, items.space.size))
    blocks = items.space.members(x.ravel(), y.ravel())
    verdicts = verdicts_by_type(items.question, items.space, blocks[:, :3].T)
    blocks = blocks[verdicts == Verdict.ADMISSIBLE]
    unlisted = [items.option(three) not in listed for three in blocks[:, :3].tolist()]
    found: Ints = blocks.compress(unlisted, axis=0)
    return found


def _spoilt(blocks: Ints, images: Ints, pure: bool) -> Mask:
    """For each block: does its image meet it without being it, or is it moved within itself?"""
    inside = (images[..., :, None] == blocks[..., None, :]).any(axis=-1)
    spoilt: Mask = inside.any(axis=-1) & ~inside.all(axis=-1)
    if pure:
        spoilt |= (inside & (images != blocks)).any(axis=-1)
    return spoilt


def _witness(items: Items, block: Ints) -> Letters | None:
    """A shortest product that spoils the block, by a search through its images."""
    seen = {block.tobytes()}
    queue: deque[tuple[Ints, Letters]] = deque([(block, [])])
    while queue:
        members, letters = queue.popleft()
        if _spoilt(block, members, items.question.permutation):
            return letters
        for letter, move in enumerate(items.moves):
            image = move[members]
            if image.tobytes() not in seen:
                seen.add(image.tobytes())
                queue.append((image, [*letters, letter]))
    return None


def witnesses(items: Items, cover: Cover) -> list[Letters]:
    """Products of the subgroup's generators.

    A block that nothing spoils shows that the certificate is false. Coq will find it too.
    """
    found = []
    blocks = _unlisted_blocks(items, cover)
    while len(blocks):
        letters = _witness(items, blocks[0])
        if letters is None:
            blocks = blocks[1:]
            continue
        found.append(letters)
        images = _product(items.moves, letters, items.space.size)[blocks]
        blocks = blocks[~_spoilt(blocks, images, items.question.permutation)]
    return found
