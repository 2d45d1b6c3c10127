"""The check of a check matrix: each error of weight 1 has its own syndrome.

The module to cover is the span of the columns. Row i of `pairs` holds the two columns of coordinate
i: first m Shrikhande coordinates, then the K4 ones. A single column c comes as (c, c).
"""

from collections.abc import Callable, Iterator

import numpy as np

from certify.arithmetic.space import Space
from certify.codes.findings import Facts, covered_twice, missed
from doobcore.partition import CheckMatrix, Digits, Ints
from doobcore.runtime.batches import Progress, batches, no_progress
from doobcore.runtime.errors import InvalidError

_MAX_BITS = 62
"""Elements are packed in signed integers. No matrix has the columns to cover a larger span."""
_ENTRIES_PER_BATCH = 1 << 20
Describe = Callable[[int], str]


def _syndromes(space: Space, pairs: Ints, m: int, progress: Progress) -> Iterator[Ints]:
    """Yield the syndromes of all errors of weight 1, in the order of the coordinates."""
    shrikhande, k4 = pairs[:m], pairs[m:]
    for batch in batches(len(shrikhande), progress):
        yield space.members(*shrikhande[batch].T).ravel()
    for batch in batches(len(k4), progress):
        # This is a, a + b, b for two columns of order 2, and c, 2c, -c for a single one.
        a, b = k4[batch].T
        yield np.column_stack([a, space.plus(a, b), space.minus(b)]).ravel()


def _is_perfect(space: Space, pairs: Ints, m: int, progress: Progress) -> bool:
    """Return whether the errors are as many as the nonzero elements, and reach each of them."""
    errors = 6 * m + 3 * (len(pairs) - m)
    if errors != space.size - 1:
        return False
    reached = np.zeros(space.size, bool)
    for syndromes in _syndromes(space, pairs, m, progress):
        reached[syndromes] = True
    return bool(reached[1:].all())


def _witness(
    space: Space, pairs: Ints, m: int, label: Describe, text: Describe, progress: Progress
) -> InvalidError:
    """Return the error that says why a code is not perfect.

    `label` describes a coordinate, and `text` an element.
    """
    syndromes = np.concatenate(list(_syndromes(space, pairs, m, progress)))

    def block_of(error: int) -> tuple[str, list[str]]:
        row = error // 6 if error < 6 * m else m + (error - 6 * m) // 3
        return label(row), [text(x) for x in space.members(*pairs[row]).tolist()]

    ordered = np.sort(syndromes)
    if ordered[0] == 0:
        source, elements = block_of(int(syndromes.argmin()))
        return InvalidError(
            f"an error in {source} has syndrome 0",
            reason="wrong type",
            blocks=[{"source": source, "elements": elements}],
        )
    repeats = ordered[1:] == ordered[:-1]
    if repeats.any():
        element = int(ordered[repeats.argmax()])
        errors = np.flatnonzero(syndromes == element)[:2].tolist()
        return covered_twice(text(element), [block_of(error) for error in errors])
    # The syndromes are 1, 2, 3, ... up to the first that is missing.
    in_place = ordered == np.arange(1, len(ordered) + 1)
    return missed(text(1 + int(in_place.sum())))


def _row_batches(rows: Digits, progress: Progress) -> Iterator[slice]:
    return batches(len(rows), progress, max(1, _ENTRIES_PER_BATCH // rows.shape[1]))


def _find_pivot(rows: Digits, value: int, progress: Progress) -> tuple[int, int] | None:
    """Return the row and column of the first entry that has the bit `value`."""
    for batch in _row_batches(rows, progress):
        usable = (rows[batch] & value) != 0
        if usable.any():
            row, column = divmod(int(usable.argmax()), rows.shape[1])
            return batch.start + row, column
    return None


def _clear_column(rows: Digits, top: int, column: int, progress: Progress) -> None:
    """Subtract multiples of row `top`. Above a pivot 2, an entry 1 may remain."""
    if rows[top, column] == 3:
        rows[top] = (3 * rows[top]) & 3
    factors = rows[:, column] // rows[top, column]
    factors[top] = 0
    for batch in _row_batches(rows, progress):
        if factors[batch].any():
            rows[batch] -= factors[batch, None] * rows[top]
            rows[batch] &= 3


class ColumnSpan:
    """The span of a matrix's columns.

    Row operations bring the matrix to delta rows with a pivot 1 and gamma with a pivot 2.

    The code stays the same. In those rows the columns span all of Z4^delta x Z2^gamma.
    """

    def __init__(self, matrix: Digits, progress: Progress = no_progress) -> None:
        rows = matrix.copy()
        pivots: list[int] = []
        bits = 0
        for value, bits_per_row in ((1, 2), (2, 1)):
            while found := _find_pivot(rows[len(pivots) :], value, progress):
                bits += bits_per_row
                if bits > _MAX_BITS:
                    raise InvalidError(
                        f"the columns span more than 2^{_MAX_BITS} syndromes, far more than there "
                        "are errors of weight 1",
                        reason="too many syndromes",
                    )
                top = len(pivots)
                row, column = top + found[0], found[1]
                rows[[top, row]] = rows[[row, top]]
                _clear_column(rows, top, column, progress)
                pivots.append(column)
        delta = bits - len(pivots)
        self.space = Space(delta, len(pivots) - delta)

        digits = rows[: len(pivots)]
        digits[delta:] //= 2
        self.columns: Ints = np.empty(rows.shape[1], np.int64)
        for batch in batches(len(self.columns), progress):
            self.columns[batch] = (digits[:, batch].T.astype(np.int64)) @ (1 << self.space.places)
        self._above_twos = digits[:delta, pivots[delta:]]
        self._pivot_columns = matrix[:, pivots]

    def original(self, elements: Ints) -> Digits:
        """Return elements of the span as vectors in the rows of the given matrix.

        Each is a combination of the pivot columns. Its digits would be the weights, if the columns
        with a pivot 2 had only zeros above it.
        """
        weights, delta = self.space.unpack(elements), self.space.delta
        weights[..., :delta] -= weights[..., delta:] @ self._above_twos.T
        return (weights @ self._pivot_columns.T) & np.uint8(3)

    def text(self, element: int) -> str:
        return "".join(map(str, self.original(np.array(element)).tolist()))

    def pairs(self, matrix: CheckMatrix) -> Ints:
        """Return the two columns of each coordinate. A single column comes twice."""
        cut = 2 * (matrix.m + matrix.n_prime)
        return np.concatenate([self.columns[:cut], self.columns[cut:].repeat(2)]).reshape(-1, 2)


def check_matrix(matrix: CheckMatrix, progress: Progress = no_progress) -> Facts:
    m, paired = matrix.m, matrix.m + matrix.n_prime

    def label(coordinate: int) -> str:
        if coordinate < paired:
            return f"columns {2 * coordinate + 1} and {2 * coordinate + 2}"
        return f"column {coordinate + paired + 1}"

    has_odd_entry = (matrix.rows[:, 2 * m : 2 * paired] & 1).any(axis=0)
    if has_odd_entry.any():
        source = label(m + int(has_odd_entry.argmax()) // 2)
        raise InvalidError(
            f"{source} are an n' pair, so their entries must be 0 or 2",
            reason="wrong type",
            blocks=[{"source": source}],
        )
    span = ColumnSpan(matrix.rows, progress)
    space, pairs = span.space, span.pairs(matrix)
    if not _is_perfect(space, pairs, m, progress):
        raise _witness(space, pairs, m, label, span.text, progress)
    counts = m, matrix.n_prime, matrix.n_double_prime
    return Facts(space.delta, space.gamma, *counts, pairs=pairs, in_given_rows=span.original)
