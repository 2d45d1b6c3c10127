"""Why the blocks that a refutation leaves out are not admissible.

Coq goes through every block that holds a required item. If its option is not listed, Coq wants an
element of the group that moves the block onto a part of itself: `spoils` in Group.v. One such
witness serves for many blocks, so they are chosen greedily.
"""

from collections import deque

import numpy as np

from certify.refutations.cover import Cover
from certify.refutations.local_blocks import Verdict, verdicts_by_type
from doobcodes.exports.coq.cover import Items, Letters, product
from doobcore.partition import Ints, Mask


def _unlisted_blocks(items: Items, cover: Cover) -> Ints:
    listed = set(zip(map(tuple, cover.options), cover.triples, strict=True))
    x, y = np.meshgrid(items.representatives[: items.required], np.arange(1, items.space.size))
    blocks = items.space.members(x.ravel(), y.ravel())
    verdicts = verdicts_by_type(items.question, items.space, blocks[:, :3].T)
    blocks = blocks[verdicts == Verdict.ADMISSIBLE]
    unlisted = [items.option(three) not in listed for three in blocks[:, :3].tolist()]
    return blocks.compress(unlisted, axis=0)


def _spoilt(blocks: Ints, images: Ints, pure: bool) -> Mask:
    """For each block: does its image meet it without being it, or is it moved within itself?"""
    inside = (images[..., :, None] == blocks[..., None, :]).any(axis=-1)
    spoilt: Mask = inside.any(axis=-1) & ~inside.all(axis=-1)
    if pure:
        spoilt |= (inside & (images != blocks)).any(axis=-1)
    return spoilt


def _witness(items: Items, block: Ints) -> Letters | None:
    """A shortest word that spoils the block, by a search through its images."""
    seen = {block.tobytes()}
    queue: deque[tuple[Ints, Letters]] = deque([(block, [])])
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


def witnesses(items: Items, cover: Cover) -> list[Letters]:
    """Words in the subgroup's generators.

    A block that nothing spoils shows that the certificate is false. Coq will find it too.
    """
    words = []
    blocks = _unlisted_blocks(items, cover)
    while len(blocks):
        word = _witness(items, blocks[0])
        if word is None:
            blocks = blocks[1:]
            continue
        words.append(word)
        images = product(items.moves, word, items.space.size)[blocks]
        blocks = blocks[~_spoilt(blocks, images, items.question.permutation)]
    return words
