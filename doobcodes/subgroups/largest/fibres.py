"""A quick test that spares most searches: has each element with a large stabiliser a block?

The *fibre* of a nonzero vector v mod 2 has its lifts v + 2w. In the paper's family one pair ±c of
them lies in a triple, so the stabiliser of v fixes that pair. Any other lift x lies in a sixtuple
{±x, ±y, ±(x+y)}, and each h that fixes x sends y to y or to -x-y.

Stabilisers are known by a few uniform random elements. Too few of them can only let a group pass.
"""

import numpy as np

from doobcodes.subgroups.matrix_groups import MatrixGroup, identity
from doobcore.arithmetic.gf2 import dependencies, packed, permutation, unpacked
from doobcore.arithmetic.module import orbit_labels
from doobcore.arithmetic.stabiliser_chain import Orbit
from doobcore.partition import Digits, Ints

_SAMPLE = 10
"""So many random elements generate nearly any stabiliser."""
_ORBITS = 5
"""So many sizes of orbits are looked at, among the vectors and in each fibre."""


def _short_orbits(labels: Ints) -> tuple[Ints, Ints]:
    """Return a point from one orbit of each of the least sizes, and those sizes."""
    points, sizes = np.unique(labels, return_counts=True)
    sizes, firsts = np.unique(sizes, return_index=True)
    return points[firsts][:_ORBITS], sizes[:_ORBITS]


class Fibre:
    """The lifts v + 2w of one vector v mod 2, under the stabiliser of v.

    Its points are the w. Of w and w + v, which give x and -x, the lesser stands for both.
    """

    def __init__(self, group: MatrixGroup, vector: int) -> None:
        self._vector, self._delta = vector, group.delta
        self._first_lift = unpacked(np.array(vector), group.delta)
        orbit, sample = Orbit(group.delta, vector), group.sample(_SAMPLE)
        orbit.add(group.generators)
        self._stabiliser = orbit.back[orbit.place[packed(sample @ self._first_lift)]] @ sample
        points = np.arange(2**group.delta)
        self._points = points[points < points ^ vector]
        self._images = np.array([self._action(matrix) for matrix in self._stabiliser])

    def _action(self, matrix: Digits) -> Ints:
        images = permutation(matrix) ^ packed(matrix @ self._first_lift >> np.uint8(1))
        return np.where(images < images ^ self._vector, images, images ^ self._vector)

    def _lift(self, point: int) -> Digits:
        return self._first_lift + 2 * unpacked(np.array(point), self._delta)

    def fixed_lift(self) -> Digits | None:
        """Return a lift that the stabiliser fixes up to sign, as it must that of the triple."""
        fixed = self._points[(self._images[:, self._points] == self._points).all(axis=0)]
        return self._lift(fixed[0]) if len(fixed) else None

    def _fixing(self, point: int) -> Digits:
        """Return some elements of the group that fix the lift at this point."""
        orbit, x = Orbit(self._delta, point, self._action), self._lift(point)
        orbit.add(self._stabiliser)
        elements: Digits = orbit.back[orbit.place[self._images[:, point]]] @ self._stabiliser
        negates = ((elements @ x - x) & 3).any(axis=1)
        elements[negates] *= 3
        return elements

    def _has_sixtuple(self, point: int) -> bool:
        """Return whether the lift x at this point has a possible sixtuple {±x, ±y, ±(x+y)}.

        The value of y mod 2 tells which h send y to -x-y, and that leaves linear equations.
        """
        fixing, vectors = self._fixing(point), np.arange(2**self._delta)
        moves = np.array([permutation(matrix) for matrix in fixing]) ^ vectors
        fits = ((moves == 0) | (moves == self._vector)).all(axis=0)
        fits[[0, self._vector]] = False
        mates = unpacked(vectors[fits], self._delta).T
        wanted = np.where(moves[:, None, fits] == 0, mates, -mates - self._lift(point)[:, None])
        errors = np.concatenate(fixing @ mates - wanted) >> 1
        conditions = dependencies(np.concatenate(fixing ^ identity(self._delta)))
        return not (conditions @ errors & 1).any(axis=0).all()

    def may_be_covered(self) -> bool:
        """Return whether one lift can have a triple, and the other lifts tried a sixtuple."""
        labels = orbit_labels(2**self._delta, [*map(self._unfolded, self._images)])
        points, sizes = _short_orbits(labels[self._points])
        lacking = (size for x, size in zip(points, sizes, strict=True) if not self._has_sixtuple(x))
        return self.fixed_lift() is not None and sum(lacking) <= 1

    def _unfolded(self, images: Ints) -> Ints:
        """Extend an action on the points to a permutation of all w, which fixes the others."""
        moved = np.arange(len(images))
        moved[self._points] = images[self._points]
        return moved


def may_admit_code(group: MatrixGroup) -> bool:
    """Return False if a group certainly admits no code, and True if the quick test cannot tell."""
    if not group.is_faithful or group.order % 4:
        return group.is_faithful
    labels = orbit_labels(2**group.delta, [permutation(matrix) for matrix in group.generators])
    vectors, _ = _short_orbits(labels[1:])
    return all(Fibre(group, vector).may_be_covered() for vector in vectors.tolist())
