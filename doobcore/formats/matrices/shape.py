"""What the shape of a check matrix allows, whatever its entries are.

A 1-perfect code on a module of N elements has (N - 1) / 3 + n' columns. So the span and the number
of columns give n', and the counting equations then give m and n''.
"""

import itertools

import numpy as np

from doobcore.arithmetic import z4
from doobcore.partition import MAX_DELTA, Digits
from doobcore.question import Params, params_for

MAX_RANK = 2 * MAX_DELTA
"""No module here has more generators."""


def span_of(rows: Digits) -> tuple[int, int] | None:
    """(delta, gamma) if the columns span Z4^delta x Z2^gamma, or None if that is past all limits.

    The rows are taken a few at a time, so that a large matrix of high rank is not reduced whole.
    """
    basis = rows[:0]
    for start in range(0, len(rows), MAX_RANK + 1):
        basis, ones, twos = z4.row_reduce(np.vstack([basis, rows[start : start + MAX_RANK + 1]]))
        if len(basis) > MAX_RANK:
            return None
    return len(ones), len(twos)


def split_for(delta: int, gamma: int, columns: int) -> Params | None:
    """The one split of so many columns that can cover this module, if there is one."""
    n_prime = columns - (4**delta * 2**gamma - 1) // 3
    params = params_for(delta, gamma, 2 ** (delta + gamma) - 1 - 3 * n_prime)
    return params if params and params[1] == n_prime >= 0 else None


def splits_of(columns: int) -> list[Params]:
    """All that a 1-perfect code with so many columns can have."""
    modules = itertools.product(range(MAX_DELTA), range(0, MAX_DELTA, 2))
    return [params for module in modules if (params := split_for(*module, columns))]


def fitting_split(rows: Digits) -> Params | None:
    span = span_of(rows)
    return split_for(*span, rows.shape[1]) if span else None
