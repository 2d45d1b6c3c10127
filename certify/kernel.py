"""Orbit keys and their sorting as compiled loops, for large files. This loads numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from certify.field import Field, Keys, xor_tables
from doobcore.partition import Ints

Function = TypeVar("Function", bound=Callable[..., Any])

_LANES = 16
"""Independent chains in the batched inversion, so that no product waits for the last."""
_ROWS = 64 * _LANES
_EVERY_FOURTH = 0x1111111111111111


def _jit(function: Function) -> Function:
    try:
        return cast(Function, numba.njit(nogil=True, cache=True)(function))
    except RuntimeError:  # Nowhere to write: compile again in each run.
        return cast(Function, numba.njit(nogil=True)(function))


@_jit
def _times(a: int, b: int) -> int:
    """The unreduced product. An integer product of two combs counts at most 8 in each tooth."""
    result = 0
    for place in range(4):
        tooth = 0
        for i in range(4):
            tooth ^= (a & 0x11111111 << i) * (b & 0x11111111 << (place - i & 3))
        result |= tooth & _EVERY_FOURTH << place
    return result


@_jit
def _pair_sum(t: int) -> int:
    """The sum of t_i t_j x^(i+j) over i < j. A comb's square counts each such pair twice."""
    result = 0
    for i in range(4):
        comb = t & 0x11111111 << i
        result ^= comb * comb >> 1 & _EVERY_FOURTH << (2 * i & 3)
        for j in range(i):
            result ^= comb * (t & 0x11111111 << j) & _EVERY_FOURTH << (i + j & 3)
    return result


@_jit
def _wide_lookup(tables: Ints, x: int) -> int:
    result = 0
    for i in range(6):
        result ^= tables[i, x >> 11 * i & 2047]
    return result


@_jit
def _squeeze(x: int) -> int:
    """Keep every second bit."""
    x &= 0x1555555555555555
    x = (x ^ x >> 1) & 0x3333333333333333
    x = (x ^ x >> 2) & 0x0F0F0F0F0F0F0F0F
    x = (x ^ x >> 4) & 0x00FF00FF00FF00FF
    x = (x ^ x >> 8) & 0x0000FFFF0000FFFF
    return (x ^ x >> 16) & 0x7FFFFFFF


@_jit
def _keys(pairs: Ints, delta: int, step: int, tables: Ints, out: Keys) -> None:
    reduce, root, normal = tables[0], tables[1], tables[2]
    count = 3 * _ROWS
    t, upper = np.empty(count, np.int64), np.empty(count, np.int64)
    running, words = np.empty(count + _LANES, np.int64), np.empty(count, np.uint32)
    full = (1 << delta) - 1
    for start in range(0, len(pairs), _ROWS):
        for i in range(_ROWS):
            row = min(start + i, len(pairs) - 1)
            a, b = pairs[row, 0], pairs[row, 1]
            a0, a1, b0, b1 = _squeeze(a), _squeeze(a >> 1), _squeeze(b), _squeeze(b >> 1)
            t[3 * i], t[3 * i + 1], t[3 * i + 2] = a0, b0, a0 ^ b0
            upper[3 * i], upper[3 * i + 1], upper[3 * i + 2] = a1, b1, a1 ^ b1 ^ a0 & b0
        for i in range(_LANES):
            running[i] = 1
        for i in range(count):
            upper[i] ^= _wide_lookup(root, _pair_sum(t[i]))
            running[i + _LANES] = _wide_lookup(reduce, _times(running[i], t[i]))
        for i in range(count, count + _LANES):
            square, inverse = running[i], 1
            for _ in range(delta - 1):
                square = _wide_lookup(reduce, _times(square, square))
                inverse = _wide_lookup(reduce, _times(inverse, square))
            running[i] = inverse
        for i in range(count - 1, -1, -1):
            inverse = _wide_lookup(reduce, _times(running[i + _LANES], running[i]))
            running[i] = _wide_lookup(reduce, _times(running[i + _LANES], t[i]))
            words[i] = _wide_lookup(normal, _times(upper[i], inverse))
        least = out[3 * start : 3 * start + count]
        for i in range(len(least)):
            least[i] = full
        for places in range(0, delta, step):
            for i in range(len(least)):
                word = np.int64(words[i])
                turned = np.uint32((word << places | word >> delta - places) & full)
                least[i] = min(least[i], turned, np.uint32(turned ^ full))


@_jit
def _sort_by_digit(keys: Keys, shift: int, out: Keys) -> None:
    """A stable counting sort on 11 bits."""
    places = np.zeros(2049, np.int64)
    for key in keys:
        places[(key >> shift & 2047) + 1] += 1
    for digit in range(2048):
        places[digit + 1] += places[digit]
    for key in keys:
        digit = key >> shift & 2047
        out[places[digit]] = key
        places[digit] += 1


def radix_sorted(keys: Keys) -> Keys:
    """`np.sort`, which takes longer than the keys themselves where it has no vector form."""
    ordered, spare = np.empty_like(keys), np.empty_like(keys)
    _sort_by_digit(keys, 0, ordered)
    _sort_by_digit(ordered, 11, spare)
    _sort_by_digit(spare, 22, ordered)
    return ordered


def compiled_keys(field: Field, step: int) -> Callable[[Ints, Keys], None]:
    """A function that writes the keys of a, b and a + b for each row (a, b) of units."""
    maps = field.powers, field.roots, field.word(field.powers)
    tables = np.stack([xor_tables(np.pad(images, (0, 66 - len(images)))) for images in maps])
    return lambda pairs, out: _keys(pairs, field.delta, step, tables, out)
