"""The exact test for orbits that are short, or that listed blocks meet more than once.

Each orbit has one representative 1 + 2 alpha, or 2. Every group element that takes a member of a
listed block there gives a block through the representative. They must all be the same block.
"""

import math

import numpy as np

from certify.field import Field, Keys
from certify.findings import block_label, covered_twice, small_pairs
from certify.space import Space
from doobcore.partition import Ints, Partition, split_word
from doobcore.runtime.errors import InvalidError

_BATCH = 1 << 14
_KEY, _ROW, _ANCHOR, _BLOCK = 0, 1, 2, slice(3, 9)


class CrowdedOrbits:
    def __init__(self, field: Field, step: int, partition: Partition) -> None:
        self.field, self.step, self.partition = field, step, partition
        self.space = Space(partition.delta)
        self._small = small_pairs(partition)
        self.twists: dict[int, list[Ints]] = {}
        """For each j, the factors r such that r frobenius^j moves a listed block within itself."""

    def check(self, entries: Ints, keys: Keys) -> None:
        """Entry 3i + k is member k of listed block i. `keys` has the key of every entry."""
        entries = entries[np.argsort(keys[entries], kind="stable")]
        carried = np.zeros((0, 9), np.int64)
        for start in range(0, len(entries), _BATCH):
            batch = entries[start : start + _BATCH]
            found = np.concatenate([carried, self._moved_blocks(batch, keys[batch])])
            found = found[np.argsort(found[:, _KEY], kind="stable")]
            same_orbit = found[1:, _KEY] == found[:-1, _KEY]
            clash = same_orbit & (found[1:, _BLOCK] != found[:-1, _BLOCK]).any(axis=1)
            if clash.any():
                raise self._witness(found[clash.argmax() :][:2], entries)
            carried = found[-1:]

    def _members(self, entries: Ints) -> Ints:
        """The six members of each entry's block, turned so that the entry's own comes first."""
        rows, count = entries // 3, len(self.partition.sixtuples)
        pairs = np.empty((len(rows), 2), np.int64)
        pairs[rows < count] = self.partition.sixtuples[rows[rows < count]]
        pairs[rows >= count] = self._small[rows[rows >= count] - count]
        order = (entries[:, None] % 3 + np.arange(6)) % 6
        return np.take_along_axis(self.space.members(*pairs.T), order, axis=1)

    def _moved_blocks(self, entries: Ints, keys: Keys) -> Ints:
        """Rows of key, listed block, representative, and the six members of a moved block."""
        field, members = self.field, self._members(entries)
        t, alpha = field.split(members)
        scaled = field.multiply(t, field.inverse(t[:, 0])[:, None])
        turned, first, found = alpha, t[:, 0], []
        for j in range(0, field.delta, self.step):
            for own in (0, 3):  # The member and its negative.
                hit = field.word(turned[:, own]) == keys
                block = scaled[hit] | turned[hit] << 31
                columns = keys[hit], entries[hit] // 3, block[:, own], np.sort(block, axis=1)
                found.append(np.column_stack(columns))
            row, other = np.nonzero((turned[:, :1] == alpha) & (members[:, :1] != members))
            if len(row):
                factors = field.multiply(t[row, other], field.inverse(first[row]))
                self.twists.setdefault(j, []).append(np.unique(factors))
            scaled, turned, first = (field.frobenius(x, self.step) for x in (scaled, turned, first))
        return np.concatenate(found)

    def _witness(self, two: Ints, entries: Ints) -> InvalidError:
        def texts(packed: Ints) -> list[str]:
            return [self.space.text(x) for x in self.field.join(packed & 2**31 - 1, packed >> 31)]

        # One wrong element spoils two of its block's three orbits, and one of each other block's.
        clashes = [np.isin(entries, 3 * row + np.arange(3)).sum() for row in two[:, _ROW]]
        if clashes[1] > clashes[0]:
            two = two[::-1]
        labels = [block_label(self.partition, int(row)) for row in two[:, _ROW]]
        blocks = [(label, texts(row[_BLOCK])) for label, row in zip(labels, two, strict=True)]
        likely = max(clashes) > min(clashes) == 1
        remark = f"; {labels[0]} has other clashes too, so look there first" if likely else ""
        return covered_twice(texts(two[:1, _ANCHOR])[0], blocks, remark)

    def only_permutes(self, word: str) -> bool:
        """Whether no power of the word moves a block of the partition within itself.

        A power of xi^k is r itself. frobenius^j acts on the block tB as t^(2^j - 1) frobenius^j
        acts on B. Either way r must lie in a subgroup, which one power of r tests.
        """
        (name, k), delta = split_word(word), self.field.delta
        n = 2**delta - 1
        for j, parts in self.twists.items():
            if name == "xi" and j == 0:
                index = math.gcd(k, n)
            elif name == "frobenius" and j % math.gcd(k, delta) == 0:
                index = 2 ** math.gcd(j, delta) - 1
            else:
                continue
            if (self.field.power(np.concatenate(parts), n // index) == 1).any():
                return False
        return True
