"""Find a witness against each block that a refutation leaves out (`spoils` in Witnesses.v).

One witness serves for many blocks, so they are chosen greedily. A block with no witness shows
that the certificate is false. Coq will find it too.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certify.arithmetic.space import LinearMap
from doobcodes.exports.coq.cover import Items
from doobcodes.exports.coq.plans import Letters, Plan
from doobcore.partition import Ints, Mask


@dataclass(frozen=True)
class Moved:
    """A word that moves a block onto a part of itself."""

    letters: Letters


@dataclass(frozen=True)
class Prescribed:
    """A prescribed triple that overlaps a block. It is that of xi to this `exponent`."""

    exponent: int


Witness = Moved | Prescribed


def _inside(members: Ints, blocks: Ints) -> Mask:
    inside: Mask = (members[..., :, None] == blocks[..., None, :]).any(axis=-1)
    return inside


def _clash(inside: Mask) -> Mask:
    return np.asarray(inside.any(axis=-1) & ~inside.all(axis=-1))


def _iterates(squares: list[LinearMap], start: int) -> Ints:
    """Return the images of an element under all powers of a map, given its powers 1, 2, 4, ..."""
    images = np.array([start])
    for square in squares:
        images = np.concatenate([images, square(images)])
    return images


class _Search:
    """The search for witnesses. A block is a row of three members and then their negatives."""

    def __init__(self, items: Items) -> None:
        self.space, self.question, self.moves = items.space, items.question, items.moves

    def excludes(self, witness: Witness, blocks: Ints) -> Mask:
        if isinstance(witness, Prescribed):
            power = self._xi_squares[0].power(witness.exponent)(np.array(1))
            return _clash(_inside(blocks, self.space.members(power, power)))
        images = 1 << self.space.places
        for letter in witness.letters:
            images = self.moves[letter](images)
        return self._overlap(blocks, LinearMap(self.space, images)(blocks[:, :3]))

    def witness(self, block: Ints) -> Witness | None:
        if self.question.triples == "teichmuller":
            for member in block[:3].tolist():
                prescribed = Prescribed(self._logarithm(member))
                if self.excludes(prescribed, block[None]).all():
                    return prescribed
        return self._shortest_word(block)

    def _overlap(self, blocks: Ints, images: Ints) -> Mask:
        """Does the image meet the block without being it, or is a member moved within it?"""
        inside = _inside(images, blocks)
        turned = (inside & (images != blocks[..., :3])).any(axis=-1)
        overlap: Mask = _clash(inside) | (turned & self.question.permutation)
        return overlap

    def _shortest_word(self, block: Ints) -> Moved | None:
        """Search the images of a block, breadth first, for one that overlaps it."""
        frontier: dict[tuple[int, ...], Letters] = {tuple(block[:3].tolist()): ()}
        seen = set(frontier)
        while frontier:
            rows, words, frontier = np.array(list(frontier)), list(frontier.values()), {}
            for letter, move in enumerate(self.moves):
                images = move(rows)
                if (overlap := self._overlap(block, images)).any():
                    return Moved((*words[overlap.argmax()], letter))
                for image, word in zip(map(tuple, images.tolist()), words, strict=True):
                    if image not in seen:
                        seen.add(image)
                        frontier[image] = (*word, letter)
        return None

    @cached_property
    def _xi_squares(self) -> list[LinearMap]:
        xi = self.space.automorphism("xi", self.question.polynomial, 0)
        return [xi.power(2**j) for j in range(self.space.delta)]

    def _logarithm(self, member: int) -> int:
        """Find the i for which 2 xi^i is the member or its double, by baby and giant steps."""
        space, half = self.space, self.space.delta // 2
        double = (member & space.ones) << 1 or member
        babies = _iterates(self._xi_squares[:half], double)
        giants = _iterates(self._xi_squares[half:], 2)
        _, baby, giant = np.intersect1d(babies, giants, return_indices=True)
        return int((giant[0] << half) - baby[0]) % ((1 << space.delta) - 1)


def witnesses(items: Items, plans: list[Plan]) -> tuple[list[Witness], list[Ints]]:
    """Return the witnesses, and for each plan the number of the one for each of its mates."""
    search = _Search(items)
    counts = [len(plan.mates) for plan in plans]
    xs = items.representatives[[plan.item for plan in plans]].repeat(counts)
    blocks = items.space.members(xs, np.concatenate([plan.mates for plan in plans]))
    found: list[Witness] = []
    numbers = np.zeros(len(blocks), np.int64)
    waiting = np.arange(len(blocks))
    while len(waiting) and (witness := search.witness(blocks[waiting[0]])):
        excluded = search.excludes(witness, blocks[waiting])
        numbers[waiting[excluded]] = len(found)
        found.append(witness)
        waiting = waiting[~excluded]
    return found, np.split(numbers, np.cumsum(counts)[:-1])
