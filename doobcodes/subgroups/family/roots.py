"""Find the matrices t of a space whose p-th power is prescribed mod 2, up to conjugacy.

A small space is gone through. A large one is split by the image of a vector v, then by the image
of that image, and so on, until t^p v is due; that is a linear equation. The centraliser acts on
the space by conjugation. So we need only one image from each orbit of its elements that fix all
earlier vectors. We take those orbits under a few random elements. If they generate too little,
then some class comes twice, and none is lost.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np
from numpy.linalg import matrix_power

from doobcodes.subgroups.family.group import Group
from doobcodes.subgroups.family.matrices import all_residues, conjugation, residue_keys
from doobcodes.subgroups.family.spaces import Space
from doobcodes.subgroups.matrix_groups import identity
from doobcore.arithmetic import gf2
from doobcore.arithmetic.module import orbit_labels
from doobcore.partition import Digits, Ints
from doobcore.runtime.limits import Deadline

_MAX_LISTED_STEPS = 10
"""A space with more steps is split."""
_GENERATORS = 10
"""So many random elements stand for a centraliser."""
_PROBES = 8
"""So many elements of the group serve to tell roots apart."""
_ACTIVITY = "extending groups"


def _listed(space: Space, prime: int, powers: Digits, centraliser: Space) -> Digits:
    """Go through a small space, and return a root from each orbit."""
    members = space.members()
    found = members[np.isin(residue_keys(matrix_power(members, prime)), residue_keys(powers))]
    if len(found) < 2:
        return found
    generators = centraliser.some_invertible(_GENERATORS)
    moves = [conjugation(generator, found, mod_2=True) for generator in generators]
    return found[np.unique(orbit_labels(len(found), moves))]


def _orbits(centraliser: Space) -> Ints:
    """Return for each residue the least one in its orbit."""
    generators = centraliser.some_invertible(_GENERATORS)
    return orbit_labels(2 ** len(centraliser.origin), list(map(gf2.permutation, generators)))


def _first_vector(space: Space, centraliser: Space) -> Digits:
    """Return a vector whose image is open. One from the longest orbit makes the fewest cases."""
    vectors = all_residues(len(space.origin))
    labels = _orbits(centraliser)
    is_open = (space.steps @ vectors.T & 1).any(axis=(0, 1))
    vector: Digits = vectors[is_open][np.bincount(labels)[labels][is_open].argmax()]
    return vector


def _images(space: Space, vector: Digits, centraliser: Space) -> Digits:
    """Return the nonzero images that a vector can have, one from each orbit."""
    *steps, origin = gf2.packed(space.rows @ vector).tolist()
    images = {origin}
    for step in steps:
        if origin ^ step not in images:
            images |= {image ^ step for image in images}
    leaders = np.unique(_orbits(centraliser)[sorted(images - {0})])
    return all_residues(len(vector))[leaders]


def _fixing(centraliser: Space, path: list[Digits]) -> Space:
    """Return the members that also fix the end of a path. They fix its other vectors already."""
    fixing = centraliser.sending(path[-1], path[-1]) if path else centraliser
    assert fixing is not None
    return fixing


def _split(
    space: Space | None, prime: int, power: Digits, centraliser: Space, path: list[Digits]
) -> Iterator[Digits]:
    """Yield stacks of the t with t^p = `power` that take each vector of the path to the next."""
    if space is None:
        return
    if len(path) == prime:
        closed = space.sending(path[-1], power @ path[0])
        yield from _split(closed, prime, power, _fixing(centraliser, path), [])
    elif len(space.steps) <= _MAX_LISTED_STEPS:
        yield _listed(space, prime, power[None], _fixing(centraliser, path))
    else:
        path = path or [_first_vector(space, centraliser)]
        fixing = _fixing(centraliser, path)
        for image in _images(space, path[-1], fixing):
            yield from _split(space.sending(path[-1], image), prime, power, fixing, [*path, image])


def roots(space: Space, prime: int, powers: Digits, group: Group, deadline: Deadline) -> Digits:
    """Return members whose p-th power is one of `powers` mod 2, with every class among them.

    The classes are those of the residues, under the centraliser of the group. That must preserve
    the space, and the `powers` must lie in the group.
    """
    space, centraliser = space.residues(), group.commutants[-1].residues()
    deadline.check(_ACTIVITY)
    if len(space.steps) <= _MAX_LISTED_STEPS:
        return _listed(space, prime, powers, centraliser)
    stacks = [space.rows[:0]]
    for power in powers:
        for stack in _split(space, prime, power, centraliser, []):
            deadline.check(_ACTIVITY)
            stacks.append(stack)
    return np.concatenate(stacks)


def lifted(
    found: Digits, group: Group, lift: Callable[[Digits], Digits], deadline: Deadline
) -> Iterator[Digits]:
    """Yield the lifts of each root, unless we can conjugate it to an earlier one that had some."""
    one = identity(group.delta)
    probes = group.unsigned[:_PROBES]
    words = [found - g for g in probes] + [(found - one) @ (g - one) for g in probes]
    ranks = np.column_stack([gf2.ranks(word) for word in words])
    commutant = group.commutants[-1].residues()
    alike: dict[bytes, list[tuple[Digits, int]]] = defaultdict(list)

    def is_conjugate(root: Digits, other: Digits, commuting: int) -> bool:
        solutions = commutant.intertwining(2 * root, 2 * other)
        return len(solutions.steps) == commuting and len(solutions.some_invertible(1)) > 0

    for root, invariants in zip(found, ranks, strict=True):
        deadline.check(_ACTIVITY)
        known = alike[invariants.tobytes()]
        if not any(is_conjugate(root, *other) for other in known) and len(lifts := lift(root)):
            known.append((root, len(commutant.intertwining(2 * root, 2 * root).steps)))
            yield from lifts
