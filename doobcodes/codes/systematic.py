"""Systematic encoding: delta + gamma check positions, and the message everywhere else."""

from collections.abc import Iterator

import numpy as np

from doobcodes.codes.layout import Layout, require_entries
from doobcore.arithmetic import z4
from doobcore.arithmetic.field import independent_positions
from doobcore.partition import Digits, Ints


class Encoder:
    """The checks are the last columns that are independent mod 2, and the last n' columns with
    independent Z2 parts. Together they are a basis of the module."""

    def __init__(self, layout: Layout) -> None:
        self.layout, module = layout, layout.module

        def backwards(start: int, stop: int) -> Iterator[int]:
            for end in range(stop, start, -1024):
                yield from layout.columns(
                    np.arange(end - 1, max(end - 1024, start) - 1, -1)
                ).tolist()

        end, pairs_end = layout.length, 2 * layout.paired
        residues = (column & module.low for column in backwards(0, end))
        binary_parts = (column >> 2 * module.delta for column in backwards(2 * layout.m, pairs_end))
        self.checks = np.array(
            [end - 1 - i for i in independent_positions(residues, module.delta)]
            + [pairs_end - 1 - i for i in independent_positions(binary_parts, module.gamma)]
        )
        self._solve = z4.inverse(module.digits(layout.columns(self.checks)).T)

    def positions(self, indices: Ints) -> Ints:
        """Where in the word the digits of a message go."""
        before = np.sort(self.checks) - np.arange(len(self.checks))
        return indices + np.searchsorted(before, indices, side="right")

    def check_digits(self, syndromes: Ints) -> Digits:
        """The values at the check positions that cancel these syndromes."""
        module = self.layout.module
        return module.digits(module.negate(syndromes)) @ self._solve.T % module.moduli


def generator_matrix(layout: Layout) -> Digits:
    """The codewords of the unit messages."""
    count = layout.length - layout.module.rank
    require_entries(count, layout.length, "the generator matrix")
    encoder, matrix = Encoder(layout), np.zeros((count, layout.length), np.uint8)
    positions = encoder.positions(np.arange(count))
    matrix[np.arange(count), positions] = 1
    matrix[:, encoder.checks] = encoder.check_digits(layout.columns(positions))
    return matrix
