"""Lift a new generator t from its residue to Z4, so that the larger group may admit a code.

The lifts are t + 2Z, and a word in them is affine in Z, since 2Z times 2Z' is 0. Two lemmas give
equations. Both hold because each residue v has just one triple {c, 2c, -c} with c = v mod 2.

1. The stabiliser of v sends its c to c or -c. So it fixes, up to sign, *some* lift of v.
2. The group is faithful. For if I + 2A is in it, then each Av is v or 0 by 1, and A is a scalar.
   So a word that is in a subgroup mod 2 is in it mod 4.
"""

from collections.abc import Iterable

import numpy as np
from numpy.linalg import matrix_power

from doobcodes.subgroups.family.group import Group
from doobcodes.subgroups.family.matrices import all_residues, keys
from doobcodes.subgroups.family.spaces import Space
from doobcodes.subgroups.matrix_groups import identity
from doobcore.arithmetic import gf2
from doobcore.partition import Digits


def _fixed_lifts(vector: Digits, stabiliser: Digits) -> Space | None:
    """Return the lifts of a residue that its stabiliser fixes up to sign."""
    lifts = Space.through(vector, 2 * identity(len(vector)))
    moved = (stabiliser @ lifts.rows.T).transpose(2, 0, 1) - lifts.rows[:, None]
    # Each of these must be 0 or twice the vector. One odd place of the vector tells which.
    return lifts.solve(moved - moved[..., vector.argmax(), None] * vector)


class Triples:
    """What the first lemma leaves for the triples of a code that is invariant under a group."""

    def __init__(self, group: Group) -> None:
        self.group = group
        self.are_possible = True
        self._choices: dict[int, Space] = {}
        """For the least residue of each orbit, the lifts that can be its c."""
        vectors = all_residues(group.delta)
        self._leaders = np.zeros(len(vectors), np.int64)
        """For each residue, the least one in its orbit."""
        self._carriers = np.zeros(len(vectors), np.int64)
        """For each residue, an unsigned element that takes that least one to it."""
        for number in range(1, len(vectors)):
            if self._leaders[number]:
                continue
            images = gf2.packed(group.unsigned @ vectors[number])
            self._leaders[images] = number
            self._carriers[images] = np.arange(len(images))
            if choices := _fixed_lifts(vectors[number], group.unsigned[images == number]):
                self._choices[number] = choices
            else:
                self.are_possible = False

    def permutations(self) -> list[list[int]]:
        """Return how the generators and -1 permute one choice of all c and -c, numbered from 1."""
        leaders = np.array([choices.origin for choices in self._choices.values()])
        orbits = (self.group.elements @ leaders.T).transpose(0, 2, 1)
        vectors = orbits.reshape(-1, self.group.delta)
        points, places = np.unique(keys(vectors), return_index=True)
        matrices = [*self.group.generators, 3 * identity(self.group.delta)]
        return [(1 + points.searchsorted(keys(vectors[places] @ g.T))).tolist() for g in matrices]

    def _respecting(self, lifts: Space | None, root: Digits) -> Space | None:
        """Return the lifts that take some c to ±gc, whenever its residue goes where g takes it.

        If the group has index 2 in the larger one, this is all that the first lemma asks.
        """
        leaders = np.array(list(self._choices))
        images = gf2.packed(all_residues(len(root))[leaders] @ root.T)
        stays = self._leaders[images] == leaders
        for leader, image in zip(leaders[stays], images[stays], strict=True):
            if lifts is None:
                break
            choices = self._choices[leader]
            carrier = self.group.unsigned[self._carriers[image]]
            values = lifts.rows @ choices.origin
            values[-1] -= carrier @ choices.origin
            other_choices = choices.steps @ (root - carrier).T
            other_sign = 2 * carrier @ choices.origin
            lifts = lifts.solve(values, modulo=np.vstack([other_choices, other_sign]))
        return lifts

    def lifts(self, root: Digits, steps: Digits, relations: Iterable[tuple[Digits, int]]) -> Digits:
        """Return the lifts of a root by these even steps that the lemmas allow, up to conjugacy.

        Each relation is an element g and an exponent k such that (gt)^k is in the group mod 2.
        """
        lifts: Space | None = Space.through(root, steps)
        for element, exponent in relations:
            if lifts is not None:
                lifts = _with_power_inside(self.group, lifts, element, exponent)
        lifts = self._respecting(lifts, root)
        if lifts is None:
            return steps[:0]
        # We may conjugate t by each I + 2Y that commutes with the group, and negate it.
        commuting = self.group.commutants[-1].even_steps
        changes = np.concatenate([commuting @ root - root @ commuting, [2 * root]])
        return lifts.modulo(changes).members()


def _with_power_inside(group: Group, lifts: Space, element: Digits, exponent: int) -> Space | None:
    """Return the lifts t for which this power of `element` times t is in the group."""
    power = matrix_power(element @ lifts.origin, exponent)[None]
    changes = matrix_power(element @ (lifts.origin + lifts.steps), exponent) - power
    return lifts.solve(np.concatenate([changes, power - group.lift(power)]), modulo=2 * power)
