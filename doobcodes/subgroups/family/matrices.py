"""Arithmetic on stacks of small matrices over Z4. This loads numba.

Matrices act on columns. Entries are bytes whose sums and products wrap mod 256, which is harmless
mod 4, so only their two lowest bits count. A *residue* is a vector or a matrix mod 2.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

from doobcore.arithmetic import gf2, z4
from doobcore.partition import Digits, Ints, Mask

Keys = NDArray[np.bytes_]
Function = TypeVar("Function", bound=Callable[..., Any])
compiled: Callable[[Function], Function] = numba.njit(cache=True, nogil=True)


def flat(stack: Digits) -> Digits:
    """Return one row for each member of a stack."""
    return stack.reshape(len(stack), math.prod(stack.shape[1:]))


def _as_strings(bits: Digits) -> Keys:
    octets = np.packbits(bits, axis=1)
    return octets.view(f"S{octets.shape[1]}")[:, 0]


def residue_keys(stack: Digits) -> Keys:
    """Return a string for each matrix, which tells it from all others mod 2."""
    return _as_strings(flat(stack) & np.uint8(1))


def keys(stack: Digits) -> Keys:
    """Return a string for each matrix mod 4. These sort by the residue first."""
    entries = flat(stack)
    return _as_strings(np.hstack([entries & 1, entries & 2]))


@cache
def all_residues(delta: int) -> Digits:
    """Return the vectors of zeros and ones, each at the place that it spells in binary."""
    return gf2.unpacked(np.arange(2**delta), delta)


def conjugated(matrix: Digits, stack: Digits) -> Digits:
    """Return X g X^-1 for each g, with entries below 4."""
    return matrix @ stack @ z4.inverse(matrix) & np.uint8(3)


def conjugation(matrix: Digits, stack: Digits, mod_2: bool = False) -> Ints:
    """Return the permutation g -> X g X^-1 of a stack that the matrix X normalises.

    It needs no inverse, since the image h is the member with hX = Xg.
    """
    key = residue_keys if mod_2 else keys
    images = np.empty(len(stack), np.int64)
    images[np.argsort(key(matrix @ stack))] = np.argsort(key(stack @ matrix))
    return images


@compiled
def eliminate(rows: Digits, width: int) -> Mask:
    """Add earlier rows to each row to clear its first columns, and tell where that succeeds.

    The double of each row must be a combination of earlier ones. Then this works as over GF(2),
    with a pivot for each *bit*: if two rows have the same lowest bit, their sum has a higher one.
    """
    pivots = np.full(2 * width, -1)
    is_cleared = np.ones(len(rows), np.bool_)
    for number in range(len(rows)):
        row = rows[number]
        for bit in range(2 * width):
            if not row[bit >> 1] >> (bit & 1) & 1:
                continue
            if pivots[bit] < 0:
                pivots[bit] = number
                is_cleared[number] = False
                break
            pivot = rows[pivots[bit]]
            for column in range(len(row)):
                row[column] += pivot[column]
    return is_cleared


@compiled
def kernel_shapes(stack: Digits) -> Ints:
    """Return for each matrix the dimensions of its kernel's even vectors and of its residues."""
    delta = stack.shape[1]
    shapes = np.zeros((len(stack), 2), np.int64)
    rows = np.empty((2 * delta, delta), np.uint8)
    for number in range(len(stack)):
        for i in range(delta):
            for j in range(delta):
                rows[i, j] = 2 * stack[number, j, i]
                rows[delta + i, j] = stack[number, j, i]
        is_cleared = eliminate(rows, delta)
        for i in range(2 * delta):
            shapes[number, i // delta] += is_cleared[i]
    return shapes


@compiled
def invertible_sums(origin: Digits, steps: Digits, choices: Digits, most: int) -> Digits:
    """Add each chosen set of steps to the origin, and return the first invertible sums."""
    delta = len(origin)
    sums = np.empty((most, delta, delta), np.uint8)
    doubles = np.empty((delta, delta), np.uint8)
    count = 0
    for chosen in choices:
        for i in range(delta):
            for j in range(delta):
                entry = origin[i, j]
                for number in range(len(steps)):
                    entry += chosen[number] * steps[number, i, j]
                sums[count, i, j] = entry
                doubles[i, j] = 2 * entry
        count += not eliminate(doubles, delta).any()
        if count == most:
            break
    return sums[:count]
