"""Words inside `Code`: the same operations serve dense batches and sparse words."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from doobcore.formats.matrices.arrays import as_digits
from doobcore.partition import Digits, Ints
from doobcore.runtime.errors import InputError, require_integer

Words = ArrayLike | Mapping[int, int]


@dataclass(frozen=True)
class Batch:
    """Rows of digits at some positions, which are sorted. All other positions hold 0."""

    positions: Ints
    digits: Digits
    shape: tuple[int, ...] | None
    """The shape of the caller's array without its last axis, or None for a mapping."""

    @classmethod
    def read(cls, words: Words, length: int, masks: Callable[[Ints], Digits], name: str) -> "Batch":
        if isinstance(words, Mapping):
            entries = sorted(
                (
                    require_integer(position, f"a position in a {name}", 0, length - 1),
                    require_integer(value, f"the value at position {position}", -3, 3) % 4,
                )
                for position, value in words.items()
            )
            positions, values = np.array(entries, np.int64).reshape(-1, 2).T
            batch = cls(positions, values.astype(np.uint8)[None], None)
        else:
            digits = as_digits(words)
            if digits.ndim == 0 or digits.shape[-1] != length:
                found = digits.shape[-1] if digits.ndim else "a single number"
                raise InputError(f"a {name} of this code has {length} digits, not {found}")
            batch = cls(np.arange(length), digits.reshape(-1, length), digits.shape[:-1])
        if (over := (batch.digits > masks(batch.positions)).any(axis=0)).any():
            position = batch.positions[over.argmax()]
            raise InputError(f"position {position} of a {name} is binary, so it must be 0 or 1")
        return batch

    def widened(self, positions: Ints) -> "Batch":
        """A copy that has these positions too."""
        if self.shape is not None and np.isin(positions, self.positions).all():
            return Batch(self.positions, self.digits.copy(), self.shape)
        union = np.union1d(self.positions, positions)
        digits = np.zeros((len(self.digits), len(union)), np.uint8)
        digits[:, np.searchsorted(union, self.positions)] = self.digits
        return Batch(union, digits, self.shape)

    def add(self, rows: Ints, positions: Ints, values: Digits) -> None:
        np.add.at(self.digits, (rows, np.searchsorted(self.positions, positions)), values)

    def words(self, masks: Callable[[Ints], Digits]) -> Any:
        """The words in the form in which the caller gave them."""
        digits = self.digits & masks(self.positions)
        if self.shape is not None:
            return digits.reshape(*self.shape, len(self.positions))
        return {p: v for p, v in zip(self.positions.tolist(), digits[0].tolist(), strict=True) if v}

    def each(self, values: Any) -> Any:
        """One value, or one row of values, for each word. A single word gets it bare."""
        return values.reshape((*(self.shape or ()), *values.shape[1:]))[()]
