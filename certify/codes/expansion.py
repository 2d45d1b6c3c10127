"""The check by expansion: list every block, and give each element to one of them.

The listed blocks start a queue. Each block in it adds those of its images that are new, so at the
end it holds all images, breadth first. A table names the block that owns each element. A block
whose elements have several owners overlaps another. If none does, the blocks are disjoint, and a
count shows whether they fill the module.

Blocks are closed under negation, so the table is kept only for the lesser of x and -x.
"""

import numpy as np

from certify.arithmetic.chain import Matrices
from certify.arithmetic.space import LinearMap, Space
from certify.codes.findings import Facts, block_label, covered_twice, missed, small_pairs
from doobcore.partition import Digits, Ints, Partition
from doobcore.runtime.batches import BATCH, Progress, batches
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.limits import require_memory

_NOBODY = -1
_BYTES_PER_ELEMENT = 16
"""An element takes 4 bytes for its owner, and its share of two copies of the queue."""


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
        self.listed_count = 0
        """How many blocks there were before their images were added."""
        self.moved_within = False
        """Whether one block was reached from the same listed block by two different pairs."""
        self.repeated = np.zeros(partition.listed, bool)
        """The listed blocks that were seen to lie in the orbit of an earlier one."""
        self._owner = np.full(self.space.size, _NOBODY, np.int32)

    def up_to_sign(self, elements: Ints) -> Ints:
        lesser: Ints = np.minimum(elements, self.space.minus(elements))
        return lesser

    def three_members(self, pairs: Ints) -> Ints:
        """Return a, b and a + b up to sign, in three rows."""
        a, b = pairs.T
        return self.up_to_sign(np.stack([a, b, self.space.plus(a, b)]))

    def admit(self, pairs: Ints, origins: Ints) -> Ints:
        """Append the blocks that are new, and return the place of every one in the queue."""
        members = self.three_members(pairs)
        unowned = np.flatnonzero((self._owner[members] == _NOBODY).all(axis=0))
        # Equal blocks have the same least member. Of those, only the first is new: each bids for
        # that member with a number below `_NOBODY`, and the earliest has the least.
        least = members[:, unowned].min(axis=0)
        bids = np.arange(_NOBODY - len(unowned), _NOBODY, dtype=np.int32)
        np.minimum.at(self._owner, least, bids)
        new = unowned[self._owner[least] == bids]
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
        """Return the error that shows block `row` of these, and another block that meets it."""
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
            unowned = elements[self._owner[self.up_to_sign(elements)] == _NOBODY]
            if len(unowned):
                return int(unowned[0])
        raise InternalError("the blocks are too few, but no element is missed")

    def close(self, generators: list[LinearMap]) -> None:
        """Add all images of the blocks that are in the queue now."""
        self.listed_count = self.count
        done = 0
        while generators and done < self.count:
            self.progress(done, self.space.size // 6)
            batch = slice(done, min(self.count, done + BATCH // len(generators)))
            images = np.stack([move(self.pairs[batch]) for move in generators], axis=1)
            images = images.reshape(-1, 2)
            origins = np.repeat(self.origins[batch], len(generators))
            places = self.admit(images, origins)
            done = batch.stop
            if self.moved_within:  # Then `repeated` is of no more use either.
                continue
            held, held_origins = self.pairs[places], self.origins[places]
            same_origin = held_origins == origins
            other_pair = (held[:, 0] != images[:, 0]) | (held[:, 1] != images[:, 1])
            self.moved_within |= bool((same_origin & other_pair).any())
            self.repeated[np.maximum(origins, held_origins)[~same_origin]] = True


def _group_is_pure(queue: _Queue, generators: list[LinearMap]) -> bool:
    """Return whether no element of the group moves a block within itself.

    If each orbit is listed once, that is so just when closing it never reaches one block by two
    different pairs. An orbit that is listed several times is closed again with fewer repeats.
    """
    while not queue.moved_within and queue.repeated.any():
        pairs, origins = queue.pairs[: queue.listed_count], queue.origins[: queue.listed_count]
        kept = np.flatnonzero(~queue.repeated[origins])
        queue = _Queue(queue.partition, queue.progress)
        for batch in batches(len(kept), queue.progress):
            # No test needs this: these blocks were disjoint in the first queue.
            queue.admit(pairs[kept[batch]], origins[kept[batch]])
        queue.close(generators)
    return not queue.moved_within


def _generator_is_pure(queue: _Queue, generator: Digits) -> bool:
    """Return whether no power of the generator moves a block within itself.

    A block has at most 12 symmetries, so one that is moved within itself is also moved by a power
    whose order is a power of 2 or of 3. There are only a few of those.
    """
    for prime in (2, 3):
        for part in Matrices(queue.space, queue.progress).prime_power_parts(generator, prime):
            power = LinearMap.of_matrix(queue.space, part)
            for batch in batches(queue.count, queue.progress):
                pairs = queue.pairs[batch]
                image = queue.up_to_sign(power(pairs[:, 0]))
                staying = pairs[(queue.three_members(pairs) == image).any(axis=0)]
                if not np.array_equal(power(staying), staying):
                    return False
    return True


def check_by_expansion(partition: Partition, matrices: Digits, progress: Progress) -> Facts:
    """Check a partition by listing all its blocks.

    The caller has checked the matrices of the generators, and the types of the listed blocks.
    """
    space = Space(partition.delta, partition.gamma)
    require_memory(_BYTES_PER_ELEMENT * space.size, f"expanding 2^{space.bits} elements")
    generators = [LinearMap.of_matrix(space, matrix) for matrix in matrices]
    queue = _Queue(partition, progress)
    sixtuples = len(partition.sixtuples)
    for first, listed in ((0, partition.sixtuples), (sixtuples, small_pairs(partition))):
        for batch in batches(len(listed), progress):
            queue.admit(listed[batch], first + np.arange(batch.start, batch.stop))
    queue.close(generators)

    pairs, origins = queue.pairs[: queue.count], queue.origins[: queue.count]
    m = int(np.count_nonzero(origins < sixtuples))
    n_prime = int(np.count_nonzero(origins < sixtuples + len(partition.order2_triples))) - m
    n_double_prime = queue.count - m - n_prime
    if 6 * m + 3 * (n_prime + n_double_prime) != space.size - 1:
        raise missed(space.text(queue.first_missed()))

    group_pure = _group_is_pure(queue, generators)
    pure = tuple(group_pure or _generator_is_pure(queue, matrix) for matrix in matrices)
    if generators:  # Among the coordinates, each listed block is followed by its images.
        progress(0, 1)
        pairs = pairs[np.argsort(origins, kind="stable")]
    return Facts(space.delta, space.gamma, m, n_prime, n_double_prime, pure, group_pure, pairs)
