"""Words of a Doob graph: batches of them, their messages and their distances.

The same operations serve dense arrays and sparse words, since a `Batch` holds digits only at some
positions. For an array those are all positions. For a sparse word they are the few that matter, so
a word may be far longer than the memory.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from doobcore.partition import Digits, Ints, Mask
from doobcore.paste.objects import as_digits, plain
from doobcore.runtime.errors import InputError, require_integer

ERRORS = np.array([[1, 0], [0, 1], [3, 3], [3, 0], [0, 3], [1, 1]], np.uint8)
"""The errors in one Shrikhande coordinate, in the order of `layout.members`."""

_SHRIKHANDE_WEIGHT = np.full((4, 4), 2)
"""The distance of (x, y) from (0, 0) in the Shrikhande graph, whose diameter is 2."""
_SHRIKHANDE_WEIGHT[tuple(ERRORS.T)] = 1
_SHRIKHANDE_WEIGHT[0, 0] = 0

Words = ArrayLike | Mapping[int, int]
Masks = Callable[[Ints], Digits]
"""A function that gives the largest digit at each position: 3, or 1 for a binary position."""


def union(*arrays: Ints) -> Ints:
    """Return the numbers in these arrays, sorted and once each.

    On positions, which mostly come sorted, this is far faster than `np.unique`.
    """
    numbers = np.sort(np.concatenate(arrays, axis=None), kind="stable")
    is_first: Mask = np.diff(numbers, prepend=-1) > 0
    return numbers[is_first]


@dataclass(frozen=True)
class Batch:
    """Rows of digits at some positions, which are sorted. All other positions hold 0."""

    positions: Ints
    digits: Digits
    shape: tuple[int, ...] | None
    """The shape of the caller's array without its last axis, or None for a mapping."""

    def widened(self, positions: Ints) -> "Batch":
        """Return a copy of the batch that also holds digits at these positions."""
        wider = union(self.positions, positions)
        if len(wider) == len(self.positions):
            return Batch(wider, self.digits.copy(), self.shape)
        digits = np.zeros((len(self.digits), len(wider)), np.uint8)
        digits[:, np.searchsorted(wider, self.positions)] = self.digits
        return Batch(wider, digits, self.shape)

    def columns(self, positions: Ints) -> Ints:
        """Return the column of `digits` for each of these positions, which the batch must hold."""
        return np.searchsorted(self.positions, positions)

    def add(self, rows: Ints, positions: Ints, values: Digits) -> None:
        """Add the values to the digits at these rows and positions, without reducing them."""
        np.add.at(self.digits, (rows, self.columns(positions)), values)

    def words(self, masks: Masks) -> Any:
        """Return the words in the form in which the caller gave them."""
        digits = self.digits & masks(self.positions)
        if self.shape is not None:
            return digits.reshape(*self.shape, len(self.positions))
        entries = zip(self.positions.tolist(), digits[0].tolist(), strict=True)
        return {position: digit for position, digit in entries if digit}

    def each(self, values: Any) -> Any:
        """Arrange one answer for each word in the shape in which the caller gave the words."""
        leading = self.shape or ()
        return values.reshape((*leading, *values.shape[1:]))[()]


def _from_mapping(word: Mapping[int, int], length: int, name: str) -> Batch:
    if word and length == 0:
        raise InputError(f"a {name} of this code has no digits")
    entries = []
    for key, value in word.items():
        position = require_integer(key, f"a position in a {name}", 0, length - 1)
        digit = require_integer(plain(value), f"the value at position {position}", -3, 3) % 4
        entries.append((position, digit))
    positions, digits = np.array(sorted(entries), np.int64).reshape(-1, 2).T
    return Batch(positions, digits.astype(np.uint8)[None], shape=None)


def _from_array(words: ArrayLike, length: int, name: str) -> Batch:
    digits = as_digits(words)
    if digits.ndim == 0 or digits.shape[-1] != length:
        found = digits.shape[-1] if digits.ndim else "a single number"
        raise InputError(f"a {name} of this code has {length} digits, not {found}")
    shape = digits.shape[:-1]
    return Batch(np.arange(length), digits.reshape(math.prod(shape), length), shape)


def read_batch(words: Words, length: int, masks: Masks, name: str) -> Batch:
    """Check a caller's words. `name` is what an error calls one: a word or a message."""
    if isinstance(words, Mapping):
        batch = _from_mapping(words, length, name)
    else:
        batch = _from_array(words, length, name)
    too_large = (batch.digits > masks(batch.positions)).any(axis=0)
    if too_large.any():
        position = batch.positions[too_large.argmax()]
        raise InputError(f"position {position} of a {name} is binary, so it must be 0 or 1")
    return batch


def message_positions(checks: Ints, indices: Ints) -> Ints:
    """Return the position in a word of each of these digits of a message."""
    digits_before = np.sort(checks) - np.arange(len(checks))
    return indices + np.searchsorted(digits_before, indices, side="right")


def spread(messages: Batch, checks: Ints) -> Batch:
    """Return the words that hold these messages, with 0 at the check positions."""
    positions = message_positions(checks, messages.positions)
    return Batch(positions, messages.digits, messages.shape).widened(checks)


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
        """Return the largest digit that each position may hold."""
        binary = (positions >= 2 * self.m) & (positions < self.pairs_end)
        return np.where(binary, 1, 3).astype(np.uint8)

    def distances(self, one: Batch, other: Batch) -> Ints:
        """Return the distances row by row. A single row is compared with each row of the other."""
        positions = union(one.positions, other.positions)
        partners = positions[positions < self.pairs_end] ^ 1  # The other digit of each pair.
        positions = union(positions, partners)
        difference = one.widened(positions).digits - other.widened(positions).digits
        return self.weights(positions, difference & self.masks(positions))

    def weights(self, positions: Ints, digits: Digits) -> Ints:
        """Return the weight of each row of digits. The positions are sorted, and split no pair."""
        ends = np.searchsorted(positions, [2 * self.m, self.pairs_end])
        shrikhande, binary, single = np.hsplit(digits, ends)
        weights: Ints = _SHRIKHANDE_WEIGHT[shrikhande[:, ::2], shrikhande[:, 1::2]].sum(axis=1)
        weights += np.count_nonzero(binary[:, ::2] | binary[:, 1::2], axis=1)
        weights += np.count_nonzero(single, axis=1)
        return weights
