"""Tell Coq how to go through the blocks of each required item (`plan` in CheckRefutation.v).

Two group words that agree on the item are a *tie*, and give equations for its mates (Mates.v). The
ties that a walk through the orbit meets generate the stabiliser, by Schreier's lemma. Coq tries
every solution, but passes over a block that meets an earlier item. So the items with the largest
stabilisers come first.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from certify.arithmetic.equations import (
    Coset,
    elements_of,
    independent_steps,
    restrict,
    whole_space,
)
from certify.arithmetic.space import Space
from certify.refutations.cover import Cover
from certify.refutations.local_blocks import Verdict, lesser_mates, three_members, verdicts_by_type
from doobcodes.exports.coq.cover import Items
from doobcore.partition import Digits, Ints
from doobcore.runtime.errors import InputError

MAX_MATES = 2**24
"""Coq is asked to try at most this many solutions, for all items together."""
_FEW_MATES = 16
"""It costs less to try so many solutions than to solve for another tie."""

Letters = tuple[int, ...]
"""A word applies from left to right. Its letters number the subgroup's generators, and then -1."""
WordAndMatrix = tuple[Letters, Digits]


@dataclass(frozen=True)
class Plan:
    """The ties of one item, and one mate of each of its blocks that needs a witness."""

    item: int
    ties: list[tuple[Letters, Letters]]
    mates: Ints


def _all_ties(items: Items, x: int) -> Iterator[tuple[WordAndMatrix, WordAndMatrix]]:
    space = items.space
    one = np.eye(len(space.places), dtype=np.uint8)
    moves = np.array([*items.matrices, 3 * one])
    digits = space.unpack(np.array(x))
    first: dict[int, WordAndMatrix] = {x: ((), one)}
    queue = [first[x]]
    for letters, matrix in queue:  # The list grows as elements are reached.
        products = (moves @ matrix) & space.masks[:, None]
        for letter, image in enumerate(space.pack(products @ digits).tolist()):
            word = (*letters, letter), products[letter]
            if image not in first:
                first[image] = word
                queue.append(word)
            elif first[image][1].tobytes() != products[letter].tobytes():
                yield first[image], word


def _count(space: Space, cosets: list[Coset]) -> int:
    return sum(1 << len(independent_steps(space, coset)) for coset in cosets)


def _solve(items: Items, x: int) -> tuple[list[tuple[Letters, Letters]], list[Coset]]:
    """Return the ties that leave fewer solutions, and the solutions (`tie_systems` in Mates.v)."""
    space = items.space
    ties, cosets, count = [], [whole_space(space)], space.size
    for (u_letters, u), (v_letters, v) in _all_ties(items, x):
        if count <= _FEW_MATES:
            break
        image = u @ space.unpack(np.array(x))
        systems = (v - u, 0 * image), (v + u, 3 * image) if x & space.ones else (v - u, image)
        halves = (restrict(space, coset, *system) for coset in cosets for system in systems)
        narrower = [half for half in halves if half is not None]
        if list(map(id, narrower)) == list(map(id, cosets)):
            continue
        if (fewer := _count(space, narrower)) < count:
            ties.append((u_letters, v_letters))
            cosets, count = narrower, fewer
    return ties, cosets


def plans(items: Items, cover: Cover) -> list[Plan]:
    """Return a plan for each required item, in the order in which Coq is to take them."""
    space = items.space
    listed = set(zip(map(tuple, cover.options), cover.triples, strict=True))
    order = np.argsort(items.sizes[: items.required], kind="stable")
    found, tried = [], 0
    for place, item in enumerate(order.tolist()):
        x = int(items.representatives[item])
        ties, cosets = _solve(items, x)
        tried += _count(space, cosets)
        if tried > MAX_MATES:
            raise InputError(
                f"the items have too many possible mates: the limit for Coq is {MAX_MATES:,}"
            )
        solutions = [np.zeros(0, np.int64), *(elements_of(space, coset) for coset in cosets)]
        mates = lesser_mates(space, x, np.concatenate(solutions))
        three = three_members(space, x, mates)
        verdicts = verdicts_by_type(items.question, space, three)
        possible = np.isin(verdicts, (Verdict.ADMISSIBLE, Verdict.AGAINST_TEICHMULLER))
        meets_earlier = np.isin(items.number(three), order[:place]).any(axis=0)
        mates = mates[possible & ~meets_earlier]
        unlisted = [option not in listed for option in items.options_through(item, mates)]
        found.append(Plan(item, ties, mates.compress(unlisted)))
    return found
