"""Linear algebra over Z4. Products of uint8 wrap mod 256, which is harmless mod 4."""

import numpy as np

from doobcore.partition import MAX_MATRIX_ENTRIES, Digits
from doobcore.runtime.errors import InputError


def _eliminate(rows: Digits, width: int) -> tuple[dict[int, int], dict[int, int]]:
    """Do Gaussian elimination in place, with pivots 1 and then 2 in the first `width` columns."""
    ones: dict[int, int] = {}  # From each pivot's row to its column.
    twos: dict[int, int] = {}
    for value, pivots in ((1, ones), (2, twos)):
        for index, row in enumerate(rows):
            column = int((row[:width] & value).argmax())
            if index in ones or row[column] & value == 0:
                continue
            if row[column] == 3:
                row[:] = (3 * row) & 3
            factors = rows[:, column] // value
            factors[index] = 0
            others = np.flatnonzero(factors)
            rows[others] = (rows[others] - factors[others, None] * row) & 3
            pivots[index] = column
    return ones, twos


def row_reduce(matrix: Digits) -> tuple[Digits, list[int], list[int]]:
    """Return a basis of the row span, and the columns of its pivots 1 and of its pivots 2.

    The rows with a pivot 1 come first. The others are even.
    """
    rows = matrix & np.uint8(3)
    ones, twos = _eliminate(rows, rows.shape[1])
    return rows[[*ones, *twos]], list(ones.values()), list(twos.values())


def kernel(matrix: Digits) -> Digits:
    """Return rows that span the vectors orthogonal to all rows of `matrix`."""
    order = np.argsort(np.count_nonzero(matrix, axis=0), kind="stable")  # Sparse rows stay so.
    rows, ones, twos = row_reduce(np.ascontiguousarray(matrix[:, order]))
    unit_rows, even_rows = rows[: len(ones)], rows[len(ones) :]
    free = np.setdiff1d(np.arange(len(order)), ones + twos)
    entries = (len(free) + len(twos)) * len(order)
    if entries > MAX_MATRIX_ENTRIES:
        raise InputError(f"the dual has {entries:,} entries; the limit is {MAX_MATRIX_ENTRIES:,}")

    # One vector has a 1 in each free column, and one has a 2 in each column of a pivot 2.
    basis = np.zeros((len(free) + len(twos), len(order)), np.uint8)
    basis[np.arange(len(free)), free] = 1
    basis[np.arange(len(free), len(basis)), twos] = 2
    # The even rows then fix the entries under their pivots, and the other rows fix the rest.
    basis[: len(free), twos] = even_rows[:, free].T // 2
    basis[:, ones] = (3 * (basis @ unit_rows.T)) & 3
    return basis[:, np.argsort(order)]


def inverse(matrix: Digits) -> Digits:
    """Return the inverse of a square matrix that is invertible mod 2."""
    rows, pivots, _ = row_reduce(np.hstack([matrix, np.eye(len(matrix), dtype=np.uint8)]))
    return rows[np.argsort(pivots), len(matrix) :]


def reduction(matrix: Digits) -> tuple[Digits, Digits, list[int]]:
    """Return the matrices from the rows to the basis of `row_reduce` and back, and the pivots."""
    height, width = matrix.shape
    rows = np.hstack([matrix, np.eye(height, dtype=np.uint8)])
    ones, twos = _eliminate(rows, width)
    steps, pivots = rows[:, width:], ones | twos
    return steps[list(pivots)], inverse(steps)[:, list(pivots)], list(pivots.values())
