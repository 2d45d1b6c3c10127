"""Find the maximal subgroups of a group, given the classes of all its subgroups.

One class can have a maximal copy in the group, and also a copy within a larger subgroup. So the
inclusions among the classes do not tell. We go through the classes from the largest down, and look
for copies that lie in none of the maximal subgroups that we have.
"""

from collections.abc import Iterator

import numpy as np

from doobcodes.subgroups.family.embeddings import embeddings
from doobcodes.subgroups.family.group import Group
from doobcodes.subgroups.family.matrices import conjugated
from doobcore.partition import Digits, Ints, Mask


def _conjugates(subgroup: Mask, moves: list[Ints]) -> list[Mask]:
    """Return the orbit of a set of elements under these permutations."""
    orbit = [subgroup]
    known = {subgroup.tobytes()}
    for member in orbit:  # The list grows while we go through it.
        for move in moves:
            if (image := member[move]).tobytes() not in known:
                known.add(image.tobytes())
                orbit.append(image)
    return orbit


def maximal_subgroups(group: Group, smaller: list[Group]) -> Iterator[tuple[Group, Digits]]:
    """Yield the subgroups that are maximal among those in the given classes, up to conjugacy.

    Each comes as its class, and a matrix that conjugates the class onto it.
    """
    maximal = np.zeros((0, group.order), bool)

    def is_outside(chosen: list[int], choices: Ints) -> Mask:
        holding = maximal[maximal[:, chosen].all(axis=1)]
        outside: Mask = holding[:, choices].sum(axis=0) == 0
        return outside

    for small in sorted(smaller, key=lambda small: -small.order):
        for embedding in embeddings(small, group, is_outside):
            if maximal[:, group.index(embedding.images)].all(axis=1).any():
                continue
            subgroup = np.zeros(group.order, bool)
            subgroup[group.index(conjugated(embedding.matrix, small.elements))] = True
            maximal = np.vstack([maximal, *_conjugates(subgroup, group.conjugations)])
            yield small, embedding.matrix
