"""Every admissible block through one element, under a listed group (docs/certificates.md).

The block of x and a *mate* y is {±x, ±y, ±(x+y)}. It has one more mate: -x-y if x has order 4,
and x+y if x has order 2. An element h that fixes x maps its block to itself, so it sends y to one
of the two. That leaves only the solutions of linear equations to be tested.
"""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from certify.arithmetic.equations import Coset, restrict, whole_space
from certify.arithmetic.group import ListedGroup
from certify.arithmetic.space import Space, symmetry_matrix
from doobcore.partition import Ints, Mask
from doobcore.question import Question
from doobcore.runtime.batches import Progress


class Verdict(IntEnum):
    """The first test that a block fails."""

    ADMISSIBLE = 0
    NO_BLOCK = 1
    UNWANTED_TYPE = 2
    AGAINST_TEICHMULLER = 3
    OVERLAPS_AN_IMAGE = 4
    MOVED_WITHIN_ITSELF = 5


def possible_mates(group: ListedGroup, x: int) -> list[Coset]:
    """Return the mates that the stabiliser of x allows.

    The cosets are disjoint, as mates differ.
    """
    space = group.space
    digits = space.unpack(np.array(x))
    one = np.eye(len(digits), dtype=np.uint8)
    cosets = [whole_space(space)]
    for sign, number in group.stabiliser(x):
        h = group.signed(sign, number)
        fixing = h - one, np.zeros_like(digits)
        swapping = (h + one, 3 * digits) if x & space.ones else (h - one, digits)
        halves = (restrict(space, c, *equation) for c in cosets for equation in (fixing, swapping))
        cosets = [half for half in halves if half is not None]
    return cosets


def lesser_mates(space: Space, x: int, ys: Ints) -> Ints:
    """Return the lesser of the two mates of each block, in increasing order."""
    return np.sort(ys[ys <= space.other_mate(np.array(x), ys)])


def order_4_counts(space: Space, three: Ints) -> Ints:
    counts: Ints = (three & space.ones != 0).sum(axis=0)
    return counts


def three_members(space: Space, x: int, ys: Ints) -> Ints:
    """Return the rows x, y and -x-y. The other members are their negatives."""
    xs = np.full_like(ys, x)
    return np.stack([xs, ys, space.minus(space.plus(xs, ys))])


def _is_signed_power_of_xi(space: Space, polynomial: Sequence[int], elements: Ints) -> Mask:
    """Return which elements are ±xi^k.

    Write a unit as u = t + 2s, with t a power of xi and s a power or 0. Then u^2 = t^2, and
    Frobenius gives t^2 + 2s^2. That is ±u^2 just when s is 0 or t, and so u is ±t.
    """
    xi, frobenius = symmetry_matrix("xi", polynomial), symmetry_matrix("frobenius", polynomial)
    digits = space.unpack(elements)
    square = np.zeros_like(digits)
    for i in reversed(range(space.delta)):  # Horner's rule.
        overflow = square[..., -1:] * xi[:, -1]
        square[..., 1:] = square[..., :-1].copy()
        square[..., 0] = 0
        square += overflow + digits[..., i, None] * digits
    squares, images = space.pack(square), space.pack(digits @ frobenius.T)
    signed = (images == squares) | (images == space.minus(squares))
    is_power: Mask = signed & (elements & space.ones != 0)
    return is_power


def verdicts_by_type(question: Question, space: Space, three: Ints) -> Ints:
    m, n_prime, n_double_prime = question.params
    x, y, z = three
    fours = order_4_counts(space, three)
    sixtuple = fours == 3
    triple = (fours == 2) & ((x == y) | (y == z) | (z == x))
    order_2 = (fours == 0) & (three != 0).all(axis=0)
    wanted = (sixtuple & (m > 0)) | (order_2 & (n_prime > 0)) | (triple & (n_double_prime > 0))
    verdicts = np.full(len(x), Verdict.NO_BLOCK)
    verdicts[sixtuple | triple | order_2] = Verdict.UNWANTED_TYPE
    verdicts[wanted] = Verdict.ADMISSIBLE
    if question.triples == "teichmuller":
        holds_power = _is_signed_power_of_xi(space, question.polynomial, three).any(axis=0)
        verdicts[wanted & (holds_power != triple)] = Verdict.AGAINST_TEICHMULLER
    return verdicts


def _verdicts_by_group(question: Question, group: ListedGroup, three: Ints) -> Ints:
    images = group.images(three)
    inside = np.zeros(images.shape, bool)
    for member in [*three, *group.space.minus(three)]:
        inside |= images == member
    overlaps = (inside.any(axis=1) & ~inside.all(axis=1)).any(axis=0)
    verdicts = np.full(three.shape[1], Verdict.ADMISSIBLE)
    if question.permutation:
        verdicts[(inside & (images != three)).any(axis=(0, 1))] = Verdict.MOVED_WITHIN_ITSELF
    verdicts[overlaps] = Verdict.OVERLAPS_AN_IMAGE
    return verdicts


def block_verdicts(
    question: Question, group: ListedGroup, x: int, mates: Ints, progress: Progress
) -> Ints:
    """Return a `Verdict` on the block of x and each mate."""
    verdicts = np.empty(len(mates), np.int64)
    for batch in group.batches(len(mates), progress):
        three = three_members(group.space, x, mates[batch])
        found = verdicts_by_type(question, group.space, three)
        still_open = found == Verdict.ADMISSIBLE
        found[still_open] = _verdicts_by_group(question, group, three[:, still_open])
        verdicts[batch] = found
    return verdicts
