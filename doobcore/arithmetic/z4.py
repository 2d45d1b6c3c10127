"""Linear algebra over Z4. Products of uint8 wrap mod 256, which is harmless mod 4."""

import numpy as np

from doobcore.partition import MAX_MATRIX_ENTRIES, Digits
from doobcore.runtime.errors import InputError


def row_reduce(matrix: Digits) -> tuple[Digits, list[int], list[int]]:
    """A basis of the row span: rows with a pivot 1, then even rows with a pivot 2; and both
    lists of pivot columns."""
    rows = matrix & np.uint8(3)
    found: dict[int, dict[int, int]] = {1: {}, 2: {}}
    for value, pivots in found.items():
        for index, row in enumerate(rows):
            column = int((row & value).argmax())
            if index in found[1] or not row[column] & value:
                continue
            if row[column] == 3:
                row[:] = 3 * row & 3
            factors = rows[:, column] // value
            factors[index] = 0
            others = np.flatnonzero(factors)
            rows[others] = rows[others] - factors[others, None] * row & 3
            pivots[index] = column
    return rows[[*found[1], *found[2]]], list(found[1].values()), list(found[2].values())


def kernel(matrix: Digits) -> Digits:
    """Rows that span the vectors orthogonal to all rows of `matrix`."""
    order = np.argsort(np.count_nonzero(matrix, axis=0), kind="stable")  # Keeps sparse rows so.
    rows, ones, twos = row_reduce(np.ascontiguousarray(matrix[:, order]))
    free = np.setdiff1d(np.arange(len(order)), ones + twos)
    if (entries := (len(free) + len(twos)) * len(order)) > MAX_MATRIX_ENTRIES:
        raise InputError(f"the dual has {entries:,} entries; the limit is {MAX_MATRIX_ENTRIES:,}")
    basis = np.zeros((len(free) + len(twos), len(order)), np.uint8)
    basis[np.arange(len(free)), free] = 1
    basis[: len(free), twos] = rows[len(ones) :, free].T // 2
    basis[np.arange(len(free), len(basis)), twos] = 2
    basis[:, ones] = 3 * (basis @ rows[: len(ones)].T) & 3
    return basis[:, np.argsort(order)]


def inverse(matrix: Digits) -> Digits:
    """The inverse of a square matrix that is invertible mod 2."""
    rows, pivots, _ = row_reduce(np.hstack([matrix, np.eye(len(matrix), dtype=np.uint8)]))
    return rows[np.argsort(pivots), len(matrix) :]
