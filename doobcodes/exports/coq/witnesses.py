"""Find a witness against each block that a refutation leaves out (`spoils` in Witnesses.v).

One witness serves for many blocks, so they are chosen greedily. A block with no witness shows
that the certificate is false. Coq will find it too.
"""

import numpy as np

from certify.arithmetic.space import LinearMap
from doobcodes.exports.coq.cover import Items
from doobcodes.exports.coq.plans import Letters, Plan
from doobcodes.exports.coq.script import listed
from doobcore.partition import Ints, Mask

Witness = tuple[str, Mask]
"""A witness is its term for Coq, and the mask of the blocks that it excludes. A block is a row of
three members and then their negatives."""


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


def _prescribed_triple(xi_squares: list[LinearMap], blocks: Ints) -> Witness | None:
    """Find a Teichmueller triple that overlaps the first block.

    Its double 2 xi^i is a member of the block or twice one. Baby and giant steps find i.
    """
    space, half = xi_squares[0].space, len(xi_squares) // 2
    giants = _iterates(xi_squares[half:], 2)
    for member in blocks[0, :3].tolist():
        babies = _iterates(xi_squares[:half], (member & space.ones) << 1 or member)
        _, baby, giant = np.intersect1d(babies, giants, return_indices=True)
        exponent = int((giant[0] << half) - baby[0]) % (2**space.delta - 1)
        power = xi_squares[0].power(exponent)(np.array(1))
        if (excluded := _clash(_inside(blocks, space.members(power, power))))[0]:
            return f"Prescribed {exponent}", excluded
    return None


def _overlap(blocks: Ints, images: Ints, pure: bool) -> Mask:
    """Return whether an image meets its block without being it, or turns it against `pure`."""
    inside = _inside(images, blocks)
    turned = (inside & (images != blocks[..., :3])).any(axis=-1)
    overlap: Mask = _clash(inside) | (turned & pure)
    return overlap


def _overlapping_image(items: Items, blocks: Ints) -> Witness | None:
    """Search breadth first for a group word that moves the first block onto a part of itself."""
    pure = items.question.permutation
    frontier: dict[tuple[int, ...], Letters] = {tuple(blocks[0, :3].tolist()): ()}
    seen = set(frontier)
    while frontier:
        rows, words, frontier = np.array(list(frontier)), list(frontier.values()), {}
        for letter, move in enumerate(items.moves):
            images = move(rows)
            if (overlap := _overlap(blocks[0], images, pure)).any():
                letters, basis = (*words[overlap.argmax()], letter), 1 << items.space.places
                for each in letters:
                    basis = items.moves[each](basis)
                moved = LinearMap(items.space, basis)(blocks[:, :3])
                return f"Moved {listed(letters)}", _overlap(blocks, moved, pure)
            for image, word in zip(map(tuple, images.tolist()), words, strict=True):
                if image not in seen:
                    seen.add(image)
                    frontier[image] = (*word, letter)
    return None


def witnesses(items: Items, plans: list[Plan]) -> tuple[list[str], list[Ints]]:
    """Return the witnesses, and for each plan the number of the one for each of its mates."""
    space, question = items.space, items.question
    xi_squares = []
    if question.triples == "teichmuller":
        xi = space.automorphism("xi", question.polynomial, 0)
        xi_squares = [xi.power(2**j) for j in range(space.delta)]
    counts = [len(plan.mates) for plan in plans]
    xs = items.representatives[[plan.item for plan in plans]].repeat(counts)
    blocks = space.members(xs, np.concatenate([plan.mates for plan in plans]))
    terms: list[str] = []
    numbers, waiting = np.zeros(len(blocks), np.int64), np.arange(len(blocks))
    while len(waiting):
        witness = _prescribed_triple(xi_squares, blocks[waiting]) if xi_squares else None
        if not (witness := witness or _overlapping_image(items, blocks[waiting])):
            break
        term, excluded = witness
        numbers[waiting[excluded]] = len(terms)
        terms.append(term)
        waiting = waiting[~excluded]
    return terms, np.split(numbers, np.cumsum(counts)[:-1])
