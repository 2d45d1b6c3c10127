"""The check of a check matrix. The module to cover is the span of its columns."""

import numpy as np

from certify.findings import Facts
from certify.space import Space
from certify.syndromes import check_syndromes
from doobcore.partition import CheckMatrix, Digits, Ints
from doobcore.runtime.errors import InputError, InvalidError

_MAX_BITS = 62


class ColumnSpan:
    """Row operations bring the matrix to delta rows with a pivot 1 and gamma with a pivot 2.

    They keep the code. In those rows the columns span all of Z4^delta x Z2^gamma.
    """

    def __init__(self, matrix: Digits) -> None:
        rows = matrix.copy()
        pivots: list[int] = []
        delta = 0
        for value in (1, 2):
            while (usable := rows[len(pivots) :] & value).any():
                if delta + len(pivots) + 2 // value > _MAX_BITS:
                    raise InputError(
                        f"the columns span more than the limit of 2^{_MAX_BITS} elements; "
                        "if this is a generator matrix, say so with --generator"
                    )
                top = len(pivots)
                row, column = divmod(int(usable.argmax()), rows.shape[1])
                rows[[top, top + row]] = rows[[top + row, top]]
                if rows[top, column] == 3:
                    rows[top] = 3 * rows[top] & 3
                factors = rows[:, column] // value
                factors[top] = 0
                rows = (rows - factors[:, None] * rows[top]) & 3
                pivots.append(column)
                delta += value == 1
        self.space = Space(delta, len(pivots) - delta)
        self.columns: Ints = np.zeros(rows.shape[1], np.int64)
        for i, place in enumerate(self.space.places):
            self.columns |= (rows[i] >> (i >= delta)).astype(np.int64) << place
        self._corner = rows[:delta, pivots[delta:]]
        self._pivot_columns = matrix[:, pivots]

    def original(self, elements: Ints) -> Digits:
        """Elements of the span as vectors in the rows of the given matrix."""
        weights, delta = self.space.unpack(elements), self.space.delta
        weights[..., :delta] -= weights[..., delta:] @ self._corner.T
        return weights @ self._pivot_columns.T & np.uint8(3)

    def text(self, element: int) -> str:
        return "".join(map(str, self.original(np.array(element)).tolist()))

    def pairs(self, matrix: CheckMatrix) -> Ints:
        """The columns of each coordinate, as `check_syndromes` takes them."""
        cut = 2 * (matrix.m + matrix.n_prime)
        return np.concatenate([self.columns[:cut], self.columns[cut:].repeat(2)]).reshape(-1, 2)


def check_matrix(matrix: CheckMatrix) -> Facts:
    m, cut = matrix.m, matrix.m + matrix.n_prime

    def label(row: int) -> str:
        return (
            f"columns {2 * row + 1} and {2 * row + 2}" if row < cut else f"column {row + cut + 1}"
        )

    if (odd := (matrix.rows[:, 2 * m : 2 * cut] & 1).any(axis=0)).any():
        source = label(m + int(odd.argmax()) // 2)
        raise InvalidError(
            f"{source} are an n' pair, so their entries must be 0 or 2",
            reason="wrong type",
            blocks=[{"source": source}],
        )
    span = ColumnSpan(matrix.rows)
    check_syndromes(span.space, span.pairs(matrix), m, label, span.text)
    return Facts(span.space.delta, span.space.gamma, m, matrix.n_prime, matrix.n_double_prime)
