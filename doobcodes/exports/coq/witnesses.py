"""Why the blocks that a refutation leaves out are not admissible.

Coq goes through every block that holds a required item. If its option is not listed, Coq wants an
element of the group that moves the block onto a part of itself: `spoils` in Group.v. One such
witness serves for many blocks, so they are chosen greedily.
"""

from collections import deque

import numpy as np

from certify.arithmetic.space import least_in_orbit
from doobcodes.exports.coq.cover import Cover, Items, Word, product
from doobcore.partition import Ints, Mask


def _of_possible_type(items: Items, blocks: Ints) -> Mask:
    """Whether each row of `Space.members` is a block of a type that the question allows."""
    space, question = items.space, items.question
    m, n_prime, n_double_prime = question.params
    three = blocks[:, :3]
    fours = items.order4[three].sum(axis=1)
    triple = (fours == 2) & (three == np.roll(three, 1, axis=1)).any(axis=1)
    possible = (fours == 3) & (m > 0) | (fours == 0) & (n_prime > 0) | triple & (n_double_prime > 0)
    if question.triples == "teichmuller":
        xi = space.generator("xi", question.polynomial, 0)
        teichmuller = least_in_orbit(space.size, [xi, space.minus(np.arange(space.size))]) == 1
        possible &= teichmuller[three].any(axis=1) == triple
    allowed: Mask = possible & three.all(axis=1)
    return allowed


def _unlisted_blocks(cover: Cover) -> Ints:
    items, listed = cover.items, set(cover.options)
    x, y = np.meshgrid(items.representatives[: items.required], np.arange(1, items.space.size))
    blocks = items.space.members(x.ravel(), y.ravel())
    blocks = blocks[_of_possible_type(items, blocks)]
    unlisted = [items.option(three) not in listed for three in blocks[:, :3].tolist()]
    return blocks.compress(unlisted, axis=0)


def _spoilt(blocks: Ints, images: Ints, pure: bool) -> Mask:
    """For each block: does its image meet it without being it, or is it moved within itself?"""
    inside = (images[..., :, None] == blocks[..., None, :]).any(axis=-1)
    spoilt: Mask = inside.any(axis=-1) & ~inside.all(axis=-1)
    if pure:
        spoilt |= (inside & (images != blocks)).any(axis=-1)
    return spoilt


def _witness(items: Items, block: Ints) -> Word | None:
    """A shortest word that spoils the block, by a search through its images."""
    seen = {block.tobytes()}
    queue: deque[tuple[Ints, Word]] = deque([(block, [])])
    while queue:
        members, word = queue.popleft()
        if _spoilt(block, members, items.question.permutation):
            return word
        for letter, move in enumerate(items.moves):
            image = move[members]
            if image.tobytes() not in seen:
                seen.add(image.tobytes())
                queue.append((image, [*word, letter]))
    return None


def witnesses(cover: Cover) -> list[Word]:
    """Words in the subgroup's generators.

    A block that nothing spoils shows that the certificate is false. Coq will find it too.
    """
    items, words = cover.items, []
    blocks = _unlisted_blocks(cover)
    while len(blocks):
        word = _witness(items, blocks[0])
        if word is None:
            blocks = blocks[1:]
            continue
        words.append(word)
        images = product(items.moves, word, items.space.size)[blocks]
        blocks = blocks[~_spoilt(blocks, images, items.question.permutation)]
    return words
