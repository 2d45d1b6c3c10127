"""Syndromes, encoding and decoding in an additive code. `product` does the same for the others."""

from functools import cached_property

import numpy as np

from doobcodes.codes.batch import Batch
from doobcodes.codes.layout import Layout, require_entries
from doobcodes.codes.metric import WordSpace
from doobcodes.codes.systematic import Encoder, gather, spread
from doobcore.partition import Digits, Ints


class AdditiveCoder:
    """A syndrome is H w, as a packed element of the module."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.space = WordSpace(*layout.params)
        self.check_count = layout.module.rank
        diameter = layout.m + layout.coordinates
        self.size_log4 = diameter - layout.module.delta - layout.module.gamma // 2

    @cached_property
    def _encoder(self) -> Encoder:
        return Encoder(self.layout)

    @property
    def checks(self) -> Ints:
        return self._encoder.checks

    def _columns(self, positions: Ints) -> Digits:
        return self.layout.module.digits(self.layout.columns(positions))

    @cached_property
    def _all_columns(self) -> Digits:
        require_entries(self.check_count, self.space.length, "the check matrix for dense words")
        return self._columns(np.arange(self.space.length))

    def syndromes(self, words: Batch) -> Ints:
        dense = len(words.positions) == self.space.length
        columns = self._all_columns if dense else self._columns(words.positions)
        return self.layout.module.pack(words.digits @ columns)

    def syndrome_digits(self, syndromes: Ints) -> Digits:
        return self.layout.vectors(syndromes)

    def encode(self, messages: Batch) -> Batch:
        words = spread(messages, self.checks)
        check_digits = self._encoder.check_digits(self.syndromes(words))
        words.digits[:, words.columns(self.checks)] = check_digits
        return words

    def messages(self, codewords: Batch) -> Batch:
        return gather(codewords, self.checks)

    def decode(self, words: Batch) -> Batch:
        """Add the one error of weight 1 whose syndrome cancels that of the word."""
        syndromes = self.syndromes(words)
        wrong = np.flatnonzero(syndromes)
        positions, values = self.layout.error(self.layout.module.negate(syndromes[wrong]))
        words = words.widened(positions)
        words.add(wrong[:, None], positions, values)
        return words
