"""The verdict on a matrix: what was read, and for an invalid one, a mistake that explains it.

A mistake is named only if the checker accepts the matrix once the mistake is undone.
"""

import contextlib
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from certify.codes.claims import check
from doobcodes.codes.split import (
    MAX_RANK,
    DualMatrix,
    fitting_split,
    readings,
    span_of,
    split_text,
    splits_of,
)
from doobcore.arithmetic import z4
from doobcore.partition import MAX_DELTA, CheckMatrix, Digits, Partition, module_name
from doobcore.paste.rows import RawMatrix
from doobcore.paste.titles import says_generator
from doobcore.question import Params
from doobcore.runtime.errors import InputError, InvalidError

_MAX_ENTRIES = 2**20
"""Each of some dozens of guesses costs a check, so larger matrices get none."""
_MAX_DUAL_COLUMNS = 1500
"""To this many columns, the dual of a dense square matrix takes a few seconds at most."""
_DOUBLED = "should be doubled, since Z2 is written 0 and 2"
_OUT_OF_ORDER = (
    "the columns look out of order: the Shrikhande pairs come first, then the n' pairs of order 2, "
    "then the single columns"
)

Guesses = Iterator[tuple[str, Digits]]
"""A guess says what may have happened, and gives the matrix that would have been meant."""


def _passes(matrix: CheckMatrix) -> bool:
    try:
        check(matrix)
    except (InvalidError, InputError):
        return False
    return True


def _is_valid(rows: Digits) -> bool:
    """Return whether the rows are checks of a perfect code, under the split that fits them."""
    split = fitting_split(rows) if rows.size and rows.shape[1] > 1 else None  # Any column is K4.
    return split is not None and _passes(CheckMatrix(rows, *split[:2]))


def _guesses_at_layout(matrix: CheckMatrix) -> Guesses:
    rows = matrix.rows
    height, width = rows.shape
    for place, column in (("first", 0), ("last", -1)):
        if len(set((rows[:, column] - np.arange(height)) % 4)) == 1:
            mistake = f"the {place} column looks like an index that numbers the rows"
            yield mistake, np.delete(rows, column, axis=1)
    if height > width:
        yield "the matrix looks transposed: each column should belong to a coordinate", rows.T
    if width <= _MAX_DUAL_COLUMNS and splits_of(width):
        advice = "the rows look like codewords, which --generator says"
        if isinstance(matrix, DualMatrix):
            advice = "the rows look like checks, and not like generators"
        yield advice, z4.kernel(rows)
    if len(binary := np.flatnonzero(rows.max(axis=1) == 1)):
        meant = rows.copy()
        meant[binary] *= 2
        yield f"the rows of 0 and 1 {_DOUBLED}", meant


def _guesses_at_columns(rows: Digits, params: Params) -> Guesses:
    """Try other orders of the kinds of column in this split, and other ways to write a pair."""
    m, n_prime, n_double_prime = params
    binary = slice(2 * m, 2 * (m + n_prime))
    if n_prime and rows[:, binary].max() == 1:
        meant = rows.copy()
        meant[:, binary] *= 2
        yield f"columns {binary.start + 1} to {binary.stop} {_DOUBLED}", meant
    even = np.flatnonzero(~(rows & 1).any(axis=0))
    if len(even) == 2 * n_prime:
        others = np.delete(np.arange(rows.shape[1]), even)
        for order in (others, np.roll(others, -n_double_prime)):
            yield _OUT_OF_ORDER, rows[:, np.insert(order, 2 * m, even)]
    if m:
        meant = rows.copy()
        meant[:, : 2 * m] = rows[:, np.arange(2 * m).reshape(2, m).T.ravel()]
        yield f"the pairs look like columns i and i + {m}, and should be neighbours", meant
        meant = rows.copy()
        meant[:, 1 : 2 * m : 2] = (3 * rows[:, 1 : 2 * m : 2]) % 4
        yield "the second column of each pair should be negated: here (1,1) is an edge", meant


def _mistake(matrix: CheckMatrix, fitting: Params | None) -> list[str]:
    """Return the lines that say what else the matrix may be."""
    rows = matrix.rows
    lines = []
    if fitting and fitting[:2] != (matrix.m, matrix.n_prime):
        lines.append(f"the shape fits only {split_text(fitting)}")
        if _is_valid(rows):
            return [f"{lines[0]}, and with that split the matrix is valid"]
    if rows.size > _MAX_ENTRIES:
        return lines
    guesses = [_guesses_at_layout(matrix)]
    guesses += [_guesses_at_columns(rows, params) for params in splits_of(rows.shape[1])]
    for mistake, meant in itertools.chain(*guesses):
        if _is_valid(meant):
            return [*lines, f"{mistake}. Read that way, the matrix is valid"]
    return lines


def _explanation(matrix: CheckMatrix, fault: str) -> str:
    """Say what was read and why it is invalid, since a misread text looks like any invalid code."""
    height, width = matrix.rows.shape
    split = split_text((matrix.m, matrix.n_prime, matrix.n_double_prime))
    fitting = fitting_split(matrix.rows)
    verdict = f"is not perfect with {split}" if fitting else "is not perfect for any m"
    if isinstance(matrix, DualMatrix):
        read = f"read a {matrix.generators} x {width} generator matrix"
        lines = [f"{read}, and the span of its rows {verdict}", matrix.span]
        spanning = "and the dual"
    else:
        lines = [f"read a {height} x {width} check matrix, and its code {verdict}"]
        spanning = "that span"
    if fitting:
        lines.append(fault)
    else:
        span = span_of(matrix.rows)
        module = module_name(*span) if span else f"over 2^{2 * MAX_DELTA} elements"
        lines.append(f"no 1-perfect code has {width} columns {spanning} {module}")
        lines.append(f"with {split}: {fault}")
    return "\n".join(lines + _mistake(matrix, fitting))


def _check_not_generators(matrix: CheckMatrix) -> None:
    """Refuse the generator matrix of a perfect code that came without its flag."""
    height, width = matrix.rows.shape
    has_rows_enough = width - MAX_RANK <= height <= 2 * width and 2 * height > width
    if not has_rows_enough or not splits_of(width) or fitting_split(matrix.rows):
        return
    if width > _MAX_DUAL_COLUMNS or _is_valid(z4.kernel(matrix.rows)):
        raise InputError(
            f"no 1-perfect code has this {height} x {width} check matrix, but it fits a generator "
            "matrix; give --generator if the rows are codewords"
        )


def _check_not_checks(raw: RawMatrix) -> None:
    """A title such as `generator matrix of the dual code` must not make a perfect code invalid."""
    if says_generator(raw.remarks) and _is_valid(raw.rows):
        raise InputError(
            'the text says "generator matrix", but the rows are the checks of a 1-perfect code; '
            "take those words out to read them so, or give --generator to judge their span"
        )


def check_no_false_no(code: CheckMatrix | Partition, unused: Sequence[str]) -> None:
    """Refuse an invalid code if a part of its input was not used.

    A misread code is all but never valid, so "valid" vouches for its reading. "Invalid" does not.
    """
    if not unused:
        return
    try:
        check(code)
    except InvalidError:
        raise InputError(
            f"{unused[0]}, and what was read is no perfect code\n"
            "For a verdict, give the whole code and nothing else"
        ) from None


def to_check_matrix(raw: RawMatrix, shrikhande: int | None, generator: bool) -> CheckMatrix:
    """Return the reading that is valid, if there is one, and else the first."""
    first, *others = readings(replace(raw, generates=raw.generates or generator), shrikhande)
    matrix = next(filter(_passes, [first, *others]), first) if others else first
    if raw.generates and not generator:
        _check_not_checks(raw)
    elif not generator and shrikhande is None:
        _check_not_generators(matrix)
    check_no_false_no(matrix, raw.unused)
    return matrix


@contextlib.contextmanager
def explained(code: object) -> Iterator[None]:
    """Add to the verdict "invalid" on a matrix, if it is raised inside, how the matrix was read."""
    try:
        yield
    except InvalidError as error:
        if not isinstance(code, CheckMatrix):
            raise
        told = InvalidError(_explanation(code, str(error)), **error.witness)
        for note in code.notes:
            told.add_note(note)
        raise told from None
