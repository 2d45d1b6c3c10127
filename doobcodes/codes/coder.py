"""What `Code` needs of each kind of code. Every coder takes a code that has passed the checker."""

from typing import Protocol

from doobcodes.codes.words import Batch, WordSpace
from doobcore.partition import Digits, Ints


class Coder(Protocol):
    """Syndromes, encoding and decoding in one code, on batches of words."""

    kind: str
    """The kind of code in a word, such as `additive`."""
    space: WordSpace
    check_count: int
    """The number of check positions."""
    size_log4: int
    """The code has 4 to this many words."""

    @property
    def checks(self) -> Ints:
        """The check positions, which `encode` fills in."""

    def syndromes(self, words: Batch) -> Ints:
        """Return an integer for each word, which is 0 just for the codewords."""

    def syndrome_digits(self, syndromes: Ints) -> Digits:
        """Write each of those integers as the row of digits that users see."""

    def encode(self, messages: Batch) -> Batch:
        """Return the codeword of each message."""

    def messages(self, codewords: Batch) -> Batch:
        """Return the message of each codeword."""

    def decode(self, words: Batch) -> Batch:
        """Return the codeword within distance 1 of each word."""
