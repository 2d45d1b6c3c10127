"""The test for overlaps in orbits that are short, or that listed blocks meet more than once.

Each orbit has one representative: the unit 1 + 2 alpha whose string is the key, or 2. Every group
element that takes a member of a listed block there gives a block through the representative. They
must all be the same block.

Write the members as t(1 + 2 alpha). Dividing by one member's t, and then applying each power of
the Frobenius map and each sign, gives all group elements that could do it.
"""

import math
from typing import NamedTuple

import numpy as np

from certify.arithmetic.field import Field, Keys
from certify.arithmetic.space import Space
from certify.codes.findings import block_label, covered_twice, small_pairs
from doobcore.partition import MAX_DELTA, Ints, Partition, split_power
from doobcore.runtime.batches import Progress, batches
from doobcore.runtime.errors import InvalidError

_BATCH = 1 << 13
_ALPHA_SHIFT = MAX_DELTA  # An element is packed as t, with its alpha in the bits above.
_ENTRY_BITS = 32  # For sorting, an entry is packed with its key in the bits above.
_NEGATIVE = 3  # Member 3 of a block is the negative of member 0.


class _Moved(NamedTuple):
    """Images of listed blocks that pass through a representative, one in each row."""

    keys: Ints
    listed: Ints
    representatives: Ints
    members: Ints

    def take(self, rows: Ints | slice) -> "_Moved":
        return _Moved(*(column[rows] for column in self))


def _joined(parts: list[_Moved]) -> _Moved:
    return _Moved(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))


class OverlapTest:
    def __init__(self, field: Field, step: int, partition: Partition) -> None:
        self.field, self.step, self.partition = field, step, partition
        self.space = Space(partition.delta)
        self._small = small_pairs(partition)
        self.maps_within_blocks: dict[int, list[Ints]] = {}
        """For each j, the factors r such that r frobenius^j moves a listed block within itself."""

    def check(self, entries: Ints, keys: Keys, progress: Progress) -> None:
        """Raise `InvalidError` if two different blocks meet in the orbit of one of these entries.

        Entry 3i + k is member k of listed block i. `keys` has the key of every entry.
        """
        packed = (keys[entries].astype(np.uint64) << _ENTRY_BITS) | entries.astype(np.uint64)
        progress(0, len(entries))
        packed.sort()
        last: list[_Moved] = []  # An orbit may go on in the next batch.
        for batch in batches(len(entries), progress, _BATCH):
            by_key = (packed[batch] % (1 << _ENTRY_BITS)).astype(np.int64)
            moved = _joined(last + self._moved_blocks(by_key, keys[by_key].astype(np.int64)))
            moved = moved.take(np.argsort(moved.keys, kind="stable"))
            same_orbit = moved.keys[1:] == moved.keys[:-1]
            other_block = (moved.members[1:] != moved.members[:-1]).any(axis=1)
            for row in np.flatnonzero(same_orbit & other_block):
                raise self._witness(moved.take(slice(row, row + 2)), entries)
            last = [moved.take(slice(-1, None))]

    def _three_members(self, entries: Ints) -> Ints:
        """Return three members with sum 0 of each entry's block, the entry's own first."""
        rows, own = np.divmod(entries, 3)
        sixtuples = self.partition.sixtuples
        is_sixtuple = rows < len(sixtuples)
        pairs = np.empty((len(rows), 2), np.int64)
        pairs[is_sixtuple] = sixtuples[rows[is_sixtuple]]
        pairs[~is_sixtuple] = self._small[rows[~is_sixtuple] - len(sixtuples)]
        order = (own[:, None] + np.arange(3)) % 3
        return np.take_along_axis(self.space.members(*pairs.T), order, axis=1)

    def _moved_blocks(self, entries: Ints, keys: Ints) -> list[_Moved]:
        """Return all images of the entries' blocks that take the entry to its representative."""
        field = self.field
        three = self._three_members(entries)
        t, alpha = field.split(three)
        divisor = field.inverse(t[:, 0])
        scaled = field.multiply(t, divisor[:, None])

        # The negatives have the same t. Their alpha is alpha + 1, unless they are non-units.
        members = np.hstack([three, self.space.minus(three)])
        t, scaled = np.tile(t, 2), np.tile(scaled, 2)
        alpha = np.hstack([alpha, alpha ^ (alpha != field.doubles)])
        strings = field.normal_bits(alpha)
        own_string = np.ascontiguousarray(strings[:, 0])
        is_unit = own_string != field.doubles
        negation = np.where(is_unit, field.all_ones, 0)
        # The other members' strings. A triple has each member twice, so hide the entry itself.
        other_strings = np.where(members != members[:, :1], strings, -1).T.copy()

        found = []
        for j in range(0, field.delta, self.step):
            rotated = np.where(is_unit, field.rotate(own_string, j), field.doubles)
            for member, string in ((0, rotated), (_NEGATIVE, rotated ^ negation)):
                hit = np.flatnonzero(string == keys)
                block = field.frobenius(scaled[hit], j)
                block |= field.frobenius(alpha[hit], j) << _ALPHA_SHIFT
                found.append(_Moved(keys[hit], entries[hit] // 3, block[:, member], np.sort(block)))

            # If the entry rotates into the alpha of another member, some factor takes it there.
            other, row = np.nonzero(other_strings == rotated)
            if len(row):
                factors = field.multiply(t[row, other], field.frobenius(divisor[row], j))
                self.maps_within_blocks.setdefault(j, []).append(np.unique(factors))
        return found

    def _witness(self, two: _Moved, entries: Ints) -> InvalidError:
        def texts(packed: Ints) -> list[str]:
            alpha, t = np.divmod(packed, 1 << _ALPHA_SHIFT)
            return [self.space.text(x) for x in self.field.join(t, alpha)]

        # One wrong element spoils two of its block's three orbits, and one of each other block's.
        clashes = [np.count_nonzero(entries // 3 == row) for row in two.listed]
        if clashes[1] > clashes[0]:
            two = two.take(slice(None, None, -1))
        labels = [block_label(self.partition, int(row)) for row in two.listed]
        blocks = [(label, texts(row)) for label, row in zip(labels, two.members, strict=True)]
        remark = ""
        if min(clashes) == 1 and max(clashes) > 1:
            remark = f"; {labels[0]} has other clashes too, so look there first"
        return covered_twice(texts(two.representatives)[0], blocks, remark)

    def only_permutes(self, symmetry: str, progress: Progress) -> bool:
        """Return whether no power of the symmetry moves a block of the partition within itself.

        A power of xi^k is r itself. frobenius^j acts on the block tB as t^(2^j - 1) frobenius^j
        acts on B. Either way r must lie in a subgroup, which one power of r tests.
        """
        name, k = split_power(symmetry)
        delta = self.field.delta
        n = 2**delta - 1
        for j, parts in self.maps_within_blocks.items():
            if name == "xi" and j == 0:
                index = math.gcd(k, n)
            elif name == "frobenius" and j % math.gcd(k, delta) == 0:
                index = 2 ** math.gcd(j, delta) - 1
            else:
                continue
            factors = np.concatenate(parts)
            for batch in batches(len(factors), progress):
                if (self.field.power(factors[batch], n // index) == 1).any():
                    return False
        return True
