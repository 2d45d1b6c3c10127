"""Syndromes, encoding and decoding in an additive code.

Encoding is systematic: a few check positions, and the message everywhere else.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from doobcodes.codes.coder import Coder
from doobcodes.codes.layout import Layout, require_entries
from doobcodes.codes.words import Batch, message_positions, spread
from doobcore.arithmetic import z4
from doobcore.arithmetic.gf2 import independent_positions
from doobcore.partition import Digits, Ints

_COLUMNS_AT_A_TIME = 1024
"""The search for check positions mostly ends among the last few of very many columns."""


def _columns_backwards(layout: Layout, start: int, stop: int) -> Iterator[int]:
    for end in range(stop, start, -_COLUMNS_AT_A_TIME):
        positions = np.arange(max(end - _COLUMNS_AT_A_TIME, start), end)
        yield from layout.columns(positions[::-1]).tolist()


class AdditiveCoder(Coder):
    """The `Coder` of an additive code. A syndrome is H w, as a packed element of the module."""

    kind = "additive"

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.space = layout.space
        self.check_count = layout.module.rank

    @cached_property
    def checks(self) -> Ints:
        """Choose check positions whose columns are a basis of the module.

        They are the last delta columns that are independent mod 2, and the last gamma columns of
        the n' part whose Z2 parts are independent.
        """
        layout, module, pairs_end = self.layout, self.layout.module, self.space.pairs_end
        residues = (column & module.low for column in _columns_backwards(layout, 0, layout.length))
        checks = [layout.length - 1 - i for i in independent_positions(residues, module.delta)]

        order_2 = _columns_backwards(layout, 2 * layout.m, pairs_end)
        binary_parts = (column >> 2 * module.delta for column in order_2)
        checks += [pairs_end - 1 - i for i in independent_positions(binary_parts, module.gamma)]
        return np.array(checks)

    @cached_property
    def _inverse_of_checks(self) -> Digits:
        return z4.inverse(self._columns(self.checks))

    def _check_digits(self, syndromes: Ints) -> Digits:
        """Return the values at the check positions that cancel these syndromes."""
        module = self.layout.module
        return module.digits(module.negate(syndromes)) @ self._inverse_of_checks % module.moduli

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
        check_digits = self._check_digits(self.syndromes(words))
        words.digits[:, words.columns(self.checks)] = check_digits
        return words

    def decode(self, words: Batch) -> Batch:
        """Add the one error of weight 1 whose syndrome cancels that of the word."""
        syndromes = self.syndromes(words)
        wrong = np.flatnonzero(syndromes)
        positions, values = self.layout.error(self.layout.module.negate(syndromes[wrong]))
        words = words.widened(positions)
        words.add(wrong[:, None], positions, values)
        return words

    def generator_matrix(self) -> Digits:
        """Return the matrix whose rows are the codewords of the unit messages."""
        length = self.space.length
        count = length - self.check_count
        require_entries(count, length, "the generator matrix")
        positions = message_positions(self.checks, np.arange(count))
        matrix = np.zeros((count, length), np.uint8)
        matrix[np.arange(count), positions] = 1
        matrix[:, self.checks] = self._check_digits(self.layout.columns(positions))
        return matrix
