"""The check by expansion: list every block, and give each element to one of them.

The listed blocks start a queue. Each block in it adds those of its images that are new, so at the
end it holds all images, breadth first. A table names the block that owns each element. A block
whose elements have several owners overlaps another. If none does, the blocks are disjoint, and a
count shows whether they fill the module.

Blocks are closed under negation, so the table is kept only for the lesser of x and -x.
"""

import numpy as np

from certify.batches import BATCH, batches
from certify.findings import Facts, block_label, covered_twice, missed, small_pairs
from certify.space import LinearMap, Space, in_distinct_orbits, least_in_orbit
from doobcore.partition import Ints, Mask, Partition, Progress, no_progress
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.limits import require_memory

_NOBODY = -1
_BYTES_PER_ELEMENT = 16
"""4 for its owner, and its share of the queue, which is held twice while it is put in order."""
_BYTES_PER_TWISTED_ELEMENT = 8
"""For each of the tables that `_purity` makes."""


class _Queue:
    """Disjoint blocks, each as a pair in the sense of `Space.members`."""

    def __init__(self, partition: Partition, progress: Progress) -> None:
        self.partition, self.progress = partition, progress
        self.space = Space(partition.delta, partition.gamma)
        most = self.space.size // 3
        self.count = 0
        self.pairs = np.empty((most, 2), np.int64)
        self.origins = np.empty(most, np.int64)
        """The number of the listed block of which each block is an image."""
        self._owner = np.full(self.space.size, _NOBODY, np.int32)

    def _up_to_sign(self, elements: Ints) -> Ints:
        lesser: Ints = np.minimum(elements, self.space.minus(elements))
        return lesser

    def _three_members(self, pairs: Ints) -> Ints:
        """a, b and a + b up to sign, in three rows."""
        a, b = pairs.T
        return self._up_to_sign(np.stack([a, b, self.space.plus(a, b)]))

    def admit(self, pairs: Ints, origins: Ints) -> Ints:
        """Append the blocks that are new, and return the place of every one in the queue."""
        members = self._three_members(pairs)
        unowned = np.flatnonzero((self._owner[members] == _NOBODY).all(axis=0))
        # Equal blocks have the same least member. Of those, only the first is new.
        _, first = np.unique(members.min(axis=0)[unowned], return_index=True)
        new = unowned[np.sort(first)]
        places = np.arange(self.count, self.count + len(new))
        self._owner[members[:, new]] = places

        # A block that lies within another is that other: a triple has an element of order 2, and
        # a sixtuple has none. So it is enough that all members of a block have one owner.
        owners = self._owner[members]
        whole = (owners == owners[0]).all(axis=0)
        if not whole.all():
            raise self._overlap(pairs, origins, int(whole.argmin()))
        self.pairs[places] = pairs[new]
        self.origins[places] = origins[new]
        self.count += len(new)
        found: Ints = owners[0]
        return found

    def _overlap(self, pairs: Ints, origins: Ints, row: int) -> InvalidError:
        """The witness: block `row` of these, and another block that meets it."""
        space = self.space
        own = space.members(*pairs[row])
        all_pairs = np.concatenate([self.pairs[: self.count], pairs])
        all_origins = np.concatenate([self.origins[: self.count], origins])
        for batch in batches(len(all_pairs), self.progress):
            members = space.members(*all_pairs[batch].T)
            shared = np.isin(members, own)
            for other in np.flatnonzero(shared.any(axis=1) & ~shared.all(axis=1)):
                two = [(all_origins[batch][other], members[other]), (origins[row], own)]
                two.sort(key=lambda block: block[0])
                blocks = [
                    (block_label(self.partition, int(origin)), [space.text(x) for x in elements])
                    for origin, elements in two
                ]
                return covered_twice(space.text(members[other][shared[other]].min()), blocks)
        raise InternalError("a block has two owners, but meets no other block")

    def first_missed(self) -> int:
        for batch in batches(self.space.size, self.progress):
            elements = np.arange(max(batch.start, 1), batch.stop)
            unowned = elements[self._owner[self._up_to_sign(elements)] == _NOBODY]
            if len(unowned):
                return int(unowned[0])
        raise InternalError("the blocks are too few, but no element is missed")


def _close(queue: _Queue, generators: list[LinearMap]) -> Mask:
    """Add all images to the queue. Returns, for each listed block, whether it may be twisted.

    Call an orbit untwisted if each generator sends the pair (a, b) of each of its blocks to the
    very pair that the queue holds for the image. No element of the group then moves one of these
    blocks within itself. An orbit that was listed twice counts as twisted, to be safe.
    """
    twisted = np.zeros(queue.partition.listed, bool)
    done = 0
    while generators and done < queue.count:
        queue.progress(done, queue.space.size // 6)
        batch = slice(done, min(queue.count, done + BATCH // len(generators)))
        images = np.stack([move(queue.pairs[batch]) for move in generators], axis=1).reshape(-1, 2)
        origins = np.repeat(queue.origins[batch], len(generators))
        places = queue.admit(images, origins)

        held, held_origins = queue.pairs[places], queue.origins[places]
        other_pair = (held[:, 0] != images[:, 0]) | (held[:, 1] != images[:, 1])
        differs = other_pair | (held_origins != origins)
        twisted[origins[differs]] = True
        twisted[held_origins[differs]] = True
        done = batch.stop
    return twisted


def _purity(
    space: Space, pairs: Ints, generators: list[LinearMap], progress: Progress
) -> tuple[tuple[bool, ...], bool]:
    """Whether each generator, and the group, moves none of these blocks within itself.

    The group keeps this set of blocks. Their elements are numbered, and orbits found among them.
    """
    if len(pairs) == 0:
        return (True,) * len(generators), True
    tables = len(generators) + 5
    require_memory(_BYTES_PER_TWISTED_ELEMENT * tables * 6 * len(pairs), "finding the orbits")
    inside = np.zeros(space.size, bool)
    for batch in batches(len(pairs), progress):
        inside[space.members(*pairs[batch].T)] = True
    elements = np.flatnonzero(inside)
    number = np.zeros(space.size, np.int64)
    number[elements] = np.arange(len(elements))
    permutations = [
        np.concatenate([number[move(elements[part])] for part in batches(len(elements), progress)])
        for move in generators
    ]

    def only_permutes(chosen: list[Ints]) -> bool:
        orbits = least_in_orbit(len(elements), chosen, progress)
        return all(
            in_distinct_orbits(number[space.members(*pairs[batch].T)], orbits).all()
            for batch in batches(len(pairs), progress)
        )

    each = tuple(only_permutes([permutation]) for permutation in permutations)
    together = all(each) and (len(each) == 1 or only_permutes(permutations))
    return each, together


def check_by_expansion(partition: Partition, progress: Progress = no_progress) -> Facts:
    """The caller has checked the polynomial and the types of the listed blocks."""
    space = Space(partition.delta, partition.gamma)
    require_memory(_BYTES_PER_ELEMENT * space.size, f"expanding 2^{space.bits} elements")
    generators = [
        space.automorphism(entry, partition.polynomial, index)
        for index, entry in enumerate(partition.symmetry)
    ]
    queue = _Queue(partition, progress)
    sixtuples = len(partition.sixtuples)
    for first, listed in ((0, partition.sixtuples), (sixtuples, small_pairs(partition))):
        for batch in batches(len(listed), progress):
            queue.admit(listed[batch], first + np.arange(batch.start, batch.stop))
    twisted = _close(queue, generators)

    pairs, origins = queue.pairs[: queue.count], queue.origins[: queue.count]
    m = int(np.count_nonzero(origins < sixtuples))
    n_prime = int(np.count_nonzero(origins < sixtuples + len(partition.order2_triples))) - m
    n_double_prime = queue.count - m - n_prime
    if 6 * m + 3 * (n_prime + n_double_prime) != space.size - 1:
        raise missed(space.text(queue.first_missed()))

    pure, group_pure = _purity(space, pairs[twisted[origins]], generators, progress)
    if generators:  # Among the coordinates, each listed block is followed by its images.
        progress(0, 1)
        pairs = pairs[np.argsort(origins, kind="stable")]
    return Facts(space.delta, space.gamma, m, n_prime, n_double_prime, pure, group_pure, pairs)
