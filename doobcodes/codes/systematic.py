"""Systematic encoding: a few check positions, and the message everywhere else."""

from collections.abc import Iterator

import numpy as np

from doobcodes.codes.batch import Batch
from doobcodes.codes.layout import Layout, require_entries
from doobcore.arithmetic import z4
from doobcore.arithmetic.field import independent_positions
from doobcore.partition import Digits, Ints

_COLUMNS_AT_A_TIME = 1024
"""The search for check positions mostly ends among the last few of very many columns."""


def message_positions(checks: Ints, indices: Ints) -> Ints:
    """Where in the word these digits of a message go."""
    digits_before = np.sort(checks) - np.arange(len(checks))
    return indices + np.searchsorted(digits_before, indices, side="right")


def spread(messages: Batch, checks: Ints) -> Batch:
    """The words with these messages, and 0 at the check positions."""
    positions = message_positions(checks, messages.positions)
    return Batch(positions, messages.digits, messages.shape).widened(checks)


def gather(words: Batch, checks: Ints) -> Batch:
    """The messages that are left when the check positions are taken out."""
    kept = ~np.isin(words.positions, checks)
    positions = words.positions[kept]
    indices = positions - np.searchsorted(np.sort(checks), positions)
    return Batch(indices, words.digits[:, kept], words.shape)


def _columns_backwards(layout: Layout, start: int, stop: int) -> Iterator[int]:
    for end in range(stop, start, -_COLUMNS_AT_A_TIME):
        positions = np.arange(max(end - _COLUMNS_AT_A_TIME, start), end)
        yield from layout.columns(positions[::-1]).tolist()


def _check_positions(layout: Layout) -> Ints:
    """The last delta columns that are independent mod 2, and the last gamma columns of the n'
    part with independent Z2 parts. Together they are a basis of the module."""
    module, pairs_end = layout.module, 2 * layout.paired
    residues = (column & module.low for column in _columns_backwards(layout, 0, layout.length))
    checks = [layout.length - 1 - i for i in independent_positions(residues, module.delta)]

    order_2 = _columns_backwards(layout, 2 * layout.m, pairs_end)
    binary_parts = (column >> 2 * module.delta for column in order_2)
    checks += [pairs_end - 1 - i for i in independent_positions(binary_parts, module.gamma)]
    return np.array(checks)


class Encoder:
    """The check digits of an additive code."""

    def __init__(self, layout: Layout) -> None:
        self.module = layout.module
        self.checks = _check_positions(layout)
        self._solve = z4.inverse(self.module.digits(layout.columns(self.checks)).T)

    def check_digits(self, syndromes: Ints) -> Digits:
        """The values at the check positions that cancel these syndromes."""
        module = self.module
        return module.digits(module.negate(syndromes)) @ self._solve.T % module.moduli


def generator_matrix(layout: Layout) -> Digits:
    """The codewords of the unit messages."""
    count = layout.length - layout.module.rank
    require_entries(count, layout.length, "the generator matrix")
    encoder = Encoder(layout)
    positions = message_positions(encoder.checks, np.arange(count))
    matrix = np.zeros((count, layout.length), np.uint8)
    matrix[np.arange(count), positions] = 1
    matrix[:, encoder.checks] = encoder.check_digits(layout.columns(positions))
    return matrix
