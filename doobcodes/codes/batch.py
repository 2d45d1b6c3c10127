"""Words inside `Code`: the same operations serve dense arrays and sparse words.

A `Batch` holds digits only at some positions. For an array those are all positions. For a sparse
word they are the few that matter, so a word may be far longer than the memory.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from doobcore.partition import Digits, Ints
from doobcore.paste.matrices.arrays import as_digits
from doobcore.paste.objects import plain
from doobcore.runtime.errors import InputError, require_integer

Words = ArrayLike | Mapping[int, int]
Masks = Callable[[Ints], Digits]
"""Gives the largest digit at each position: 3, or 1 where the position is binary."""


def union(*arrays: Ints) -> Ints:
    """The numbers in these arrays, sorted and once each. On positions, which mostly come sorted,
    this is far faster than `np.unique`."""
    numbers = np.sort(np.concatenate(arrays, axis=None), kind="stable")
    is_first = np.diff(numbers, prepend=-1) > 0
    distinct: Ints = numbers[is_first]
    return distinct


@dataclass(frozen=True)
class Batch:
    """Rows of digits at some positions, which are sorted. All other positions hold 0."""

    positions: Ints
    digits: Digits
    shape: tuple[int, ...] | None
    """The shape of the caller's array without its last axis, or None for a mapping."""

    def widened(self, positions: Ints) -> "Batch":
        """A copy that has these positions too."""
        wider = union(self.positions, positions)
        if len(wider) == len(self.positions):
            return Batch(wider, self.digits.copy(), self.shape)
        digits = np.zeros((len(self.digits), len(wider)), np.uint8)
        digits[:, np.searchsorted(wider, self.positions)] = self.digits
        return Batch(wider, digits, self.shape)

    def columns(self, positions: Ints) -> Ints:
        """Where in `digits` these positions are. The batch must have them."""
        return np.searchsorted(self.positions, positions)

    def add(self, rows: Ints, positions: Ints, values: Digits) -> None:
        np.add.at(self.digits, (rows, self.columns(positions)), values)

    def words(self, masks: Masks) -> Any:
        """The words in the form in which the caller gave them."""
        digits = self.digits & masks(self.positions)
        if self.shape is not None:
            return digits.reshape(*self.shape, len(self.positions))
        entries = zip(self.positions.tolist(), digits[0].tolist(), strict=True)
        return {position: digit for position, digit in entries if digit}

    def each(self, values: Any) -> Any:
        """One value, or one row of values, for each word. A single word gets it bare."""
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
