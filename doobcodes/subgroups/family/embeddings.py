"""Conjugate one group into another. This decides conjugacy and inclusion, and gives normalisers.

For each generator a in turn we choose an image b of the same colour, up to conjugacy in the larger
group, and solve Xa = bX. If an invertible X exists, then it maps the solutions for b = a onto
these. So we go back unless there are just as many.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.linalg import matrix_power

from doobcodes.subgroups.family.group import Group
from doobcodes.subgroups.family.spaces import Space
from doobcodes.subgroups.matrix_groups import identity
from doobcore.arithmetic import gf2
from doobcore.partition import Digits, Ints, Mask

Filter = Callable[[list[int], Ints], Mask]
"""Given the images of all generators but the last, it tells which choices for that are wanted."""


@dataclass(frozen=True)
class Embedding:
    """A way to conjugate the generators of one group into another."""

    images: Digits
    solutions: Space
    """All X with Xa = bX, for each generator a and its image b."""
    matrix: Digits
    """An invertible one."""


def _idempotent_power(matrix: Digits) -> Digits:
    power = matrix
    while ((power @ power - power) & 3).any():
        power = power @ matrix
    return power


def isomorphism(forward: Digits, backward: Digits) -> Digits | None:
    """Return an isomorphism of two modules, if any, from maps that span those each way mod 2.

    An algebra that is spanned by nilpotent elements has no 1. So if the modules are isomorphic,
    then some product gf of our maps is not nilpotent. By Fitting's lemma, f then matches a summand
    of each. By the Krull-Schmidt theorem, what is left of them is isomorphic again.
    """
    one = identity(forward.shape[-1])
    total = 0 * one
    while True:
        powers = matrix_power(backward[:, None] @ forward, len(one))
        pairs = np.argwhere((powers & 1).any(axis=(2, 3)))
        if not len(pairs):
            return total if gf2.ranks(total[None])[0] == len(one) else None
        g, f = backward[pairs[0, 0]], forward[pairs[0, 1]]
        here, there = _idempotent_power(g @ f), _idempotent_power(f @ g)
        total = total + f @ here
        forward = (one - there) @ forward @ (one - here)
        backward = (one - here) @ backward @ (one - there)


def _invertible_solution(solutions: Space, generators: Digits, images: Digits) -> Digits | None:
    """Return an invertible solution, if there is one. Random ones are tried first."""
    if len(found := solutions.residues().some_invertible(1)):
        first: Digits = found[0]
        return first
    backward = Space.of_all_matrices(len(solutions.origin))
    for generator, image in zip(generators, images, strict=True):
        backward = backward.intertwining(image, generator)
    return isomorphism(solutions.residues().steps, backward.residues().steps)


def _choices(small: Group, large: Group, chosen: list[int]) -> Ints:
    """Return the elements with the next generator's colour, also when multiplied by the others."""
    generator = small.generators[len(chosen)]
    choices = np.flatnonzero(large.colours == small.colours_of(generator[None]))
    wanted = small.colours_of(small.generators[: len(chosen)] @ generator)
    for image, colour in zip(chosen, wanted, strict=True):
        products = large.elements[image] @ large.elements[choices]
        choices = choices[large.colours_of(products) == colour]
    return choices


def embeddings(small: Group, large: Group, wanted: Filter | None = None) -> Iterator[Embedding]:
    """Yield each way to conjugate `small` into `large` once, up to conjugacy in `large`."""

    def extend(chosen: list[int], solutions: Space) -> Iterator[Embedding]:
        level = len(chosen)
        if level == len(small.generators):
            images = large.elements[chosen]
            matrix = _invertible_solution(solutions, small.generators, images)
            if matrix is not None:
                yield Embedding(images, solutions, matrix)
            return
        choices = _choices(small, large, chosen)
        if wanted and level + 1 == len(small.generators):
            choices = choices[wanted(chosen, choices)]
        is_done = np.zeros(large.order, bool)
        for choice in choices.tolist():
            if is_done[choice]:
                continue
            orbit, _ = large.conjugates(tuple(chosen), choice)
            is_done[orbit] = True
            fewer = solutions.intertwining(small.generators[level], large.elements[choice])
            if len(fewer.rows) == len(small.commutants[level + 1].rows):
                yield from extend([*chosen, choice], fewer)

    if large.order % small.order == 0 and small.census <= large.census:
        yield from extend([], small.commutants[0])


def fits_into(small: Group, large: Group) -> bool:
    """Tell whether a conjugate of `small` lies in `large`."""
    return any(embeddings(small, large))
