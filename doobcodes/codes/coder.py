"""What `Code` needs of each kind of code. Every coder takes a code that has passed the checker."""

from abc import ABC, abstractmethod

import numpy as np

from doobcodes.codes.words import Batch, WordSpace
from doobcore.partition import Digits, Ints


class Coder(ABC):
    """Syndromes, encoding and decoding in one code, on batches of words."""

    kind: str
    """The kind of code in a word, such as `additive`."""
    space: WordSpace
    check_count: int

    @property
    @abstractmethod
    def checks(self) -> Ints:
        """The `check_count` positions that `encode` fills in."""

    @abstractmethod
    def syndromes(self, words: Batch) -> Ints:
        """Return an integer for each word, which is 0 just for the codewords."""

    @abstractmethod
    def encode(self, messages: Batch) -> Batch:
        """Return the codeword of each message."""

    @abstractmethod
    def decode(self, words: Batch) -> Batch:
        """Return the codeword within distance 1 of each word."""

    def syndrome_digits(self, syndromes: Ints) -> Digits:
        """Write each syndrome as the row of digits that users see, the lowest first."""
        return (syndromes[:, None] >> 2 * np.arange(self.check_count) & 3).astype(np.uint8)

    def messages(self, codewords: Batch) -> Batch:
        """Return the message of each codeword, which is all but its check positions."""
        kept = ~np.isin(codewords.positions, self.checks)
        positions = codewords.positions[kept]
        indices = positions - np.searchsorted(np.sort(self.checks), positions)
        return Batch(indices, codewords.digits[:, kept], codewords.shape)
