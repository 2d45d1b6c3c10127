"""A quick test that spares most searches: has each element with a large stabiliser a block?

The *fibre* of a nonzero double d has the x with 2x = d. At most one pair ±c of them lies in a
triple, and the stabiliser of d then fixes that pair. Any other x lies in a sixtuple
{±x, ±y, ±(x+y)}, and each h that fixes x sends y to y or to -x-y.

Stabilisers are known by a few uniform random elements. Too few of them can only let a group pass.
"""

from functools import partial

import numpy as np

from doobcodes.subgroups.matrix_groups import MatrixGroup, identity
from doobcore.arithmetic.gf2 import dependencies, packed, permutation, unpacked
from doobcore.arithmetic.module import orbit_labels
from doobcore.arithmetic.stabiliser_chain import Orbit
from doobcore.partition import Digits, Ints

_SAMPLE = 10
"""So many random elements generate nearly any stabiliser."""
_MATES = 64
"""So many values of y are tried at once."""
_ORBITS = 5
"""So many sizes of orbits are looked at, among the doubles and in each fibre."""


def _short_orbits(labels: Ints) -> tuple[Ints, Ints]:
    """Return a point from one orbit of each of the least sizes, and those sizes."""
    points, sizes = np.unique(labels, return_counts=True)
    sizes, firsts = np.unique(sizes, return_index=True)
    return points[firsts][:_ORBITS], sizes[:_ORBITS]


def _on_doubles(matrix: Digits, delta: int) -> Ints:
    """Return the permutation of the doubles. It fixes the other numbers below 2^rank."""
    return np.append(permutation(matrix[:delta, :delta]), np.arange(2**delta, 2 ** len(matrix)))


class Fibre:
    """The elements v + w with one double 2v, under the stabiliser of that double.

    Its points are the w with 2w = 0. Of the two that give x and -x, the lesser stands for both.
    """

    def __init__(self, group: MatrixGroup, double: int) -> None:
        self._double, self._delta, self._rank = double, group.delta, group.rank
        self._shifts = (group.module.moduli == 4).astype(np.uint8)
        self._first = unpacked(np.array(double), group.rank)
        orbit = Orbit(group.rank, double, partial(_on_doubles, delta=group.delta))
        orbit.add(group.generators)
        sample = group.sample(_SAMPLE)
        images = packed(sample[:, : group.delta] @ self._first)
        self._stabiliser = orbit.back[orbit.place[images]] @ sample
        points = np.arange(2**group.rank)
        self._points = points[points < points ^ double]
        self._images = np.array([self._action(matrix) for matrix in self._stabiliser])

    def _action(self, matrix: Digits) -> Ints:
        """Return the permutation of the points, which fixes the w that are not the lesser."""
        moved = permutation(matrix << self._shifts >> self._shifts[:, None])[self._points]
        moved ^= packed(matrix @ self._first >> self._shifts)
        images = np.arange(2**self._rank)
        images[self._points] = np.minimum(moved, moved ^ self._double)
        return images

    def _element(self, point: int) -> Digits:
        element: Digits = self._first + (unpacked(np.array(point), self._rank) << self._shifts)
        return element

    def _fixing(self, point: int) -> Digits:
        """Return some elements of the group that fix the element at this point."""
        orbit, x = Orbit(self._rank, point, self._action), self._element(point)
        orbit.add(self._stabiliser)
        elements: Digits = orbit.back[orbit.place[self._images[:, point]]] @ self._stabiliser
        negates = ((elements @ x - x)[:, : self._delta] & 3).any(axis=1)
        elements[negates] *= 3
        return elements

    def _has_sixtuple(self, point: int) -> bool:
        """Return whether the element x at this point has a possible sixtuple {±x, ±y, ±(x+y)}.

        The value of y mod 2 tells which h send y to -x-y, and that leaves linear equations.
        """
        fixing, vectors, delta = self._fixing(point), np.arange(2**self._rank), self._delta
        x = self._element(point)
        moves = np.array([permutation(matrix) for matrix in fixing]) ^ vectors
        fits = ((moves == 0) | (moves == packed(x))).all(axis=0)
        fits[:: 2**delta] = fits[self._double :: 2**delta] = False  # Then 2y would be 0 or 2x.
        conditions = dependencies(np.concatenate(fixing[:, :delta, :delta] ^ identity(delta)))
        for some in np.array_split(vectors[fits], 1 + fits.sum() // _MATES):
            mates = unpacked(some, self._rank).T
            wanted = np.where(moves[:, None, some] == 0, mates, -mates - x[:, None])
            errors = np.concatenate((fixing @ mates - wanted)[:, :delta]) >> 1
            if not (conditions @ errors & 1).any(axis=0).all():
                return True
        return False

    def may_be_covered(self, *, may_have_triple: bool, needs_triple: bool) -> bool:
        """Return whether each element that is tried can have a sixtuple, or else the one triple."""
        labels = orbit_labels(2**self._rank, list(self._images))
        points, sizes = _short_orbits(labels[self._points])
        if needs_triple and sizes[0] > 1:
            return False
        lacking = (size for x, size in zip(points, sizes, strict=True) if not self._has_sixtuple(x))
        return sum(lacking) <= may_have_triple


def is_in_family(group: MatrixGroup, triples: int) -> bool:
    """Return whether so many triples hold all elements of order 2, as in the paper's family."""
    return triples == (1 << group.rank) - 1


def may_admit_code(group: MatrixGroup, triples: int) -> bool:
    """Return False if a group certainly admits no code with so many triples {c, 2c, -c}."""
    if is_in_family(group, triples) and (len(group.kernel) > 1 or group.order % 4):
        return len(group.kernel) == 1
    labels = orbit_labels(2**group.rank, [_on_doubles(g, group.delta) for g in group.generators])
    doubles, sizes = _short_orbits(labels[1 : 2**group.delta])
    without_triple = 2**group.delta - 1 - triples
    return all(
        Fibre(group, double).may_be_covered(
            may_have_triple=size <= triples, needs_triple=size > without_triple
        )
        for double, size in zip(doubles.tolist(), sizes.tolist(), strict=True)
    )
