"""The Doob graph as a space of words: which digits a word has, and how far apart two words are."""

from dataclasses import dataclass

import numpy as np

from doobcodes.codes.batch import Batch, union
from doobcodes.codes.layout import ERRORS
from doobcore.partition import Digits, Ints

SHRIKHANDE_WEIGHT = np.full((4, 4), 2)
"""The distance of (x, y) from (0, 0) in the Shrikhande graph, whose diameter is 2."""
SHRIKHANDE_WEIGHT[tuple(ERRORS.T)] = 1
SHRIKHANDE_WEIGHT[0, 0] = 0


@dataclass(frozen=True)
class WordSpace:
    """A word has m pairs of digits, then n' pairs of bits, then n'' single digits."""

    m: int
    n_prime: int
    n_double_prime: int

    @property
    def pairs_end(self) -> int:
        return 2 * (self.m + self.n_prime)

    @property
    def length(self) -> int:
        return self.pairs_end + self.n_double_prime

    def masks(self, positions: Ints) -> Digits:
        """The largest digit at each position."""
        binary = (positions >= 2 * self.m) & (positions < self.pairs_end)
        return np.where(binary, 1, 3).astype(np.uint8)

    def distances(self, one: Batch, other: Batch) -> Ints:
        """Row by row; a batch of one row is compared with every row of the other."""
        positions = union(one.positions, other.positions)
        partners = positions[positions < self.pairs_end] ^ 1  # The other digit of each pair.
        positions = union(positions, partners)
        difference = one.widened(positions).digits - other.widened(positions).digits
        difference &= self.masks(positions)

        ends = np.searchsorted(positions, [2 * self.m, self.pairs_end])
        shrikhande, binary, single = np.hsplit(difference, ends)
        weights: Ints = SHRIKHANDE_WEIGHT[shrikhande[:, ::2], shrikhande[:, 1::2]].sum(axis=1)
        weights += np.count_nonzero(binary[:, ::2] | binary[:, 1::2], axis=1)
        weights += np.count_nonzero(single, axis=1)
        return weights
