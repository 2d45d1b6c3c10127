"""`Field.split`, `normal_bits` and `key` as compiled loops. This loads numba.

Two ideas make them fast. A product of polynomials over GF(2) is done by integer multiplications of
combs: numbers that keep only every fourth bit, so that the carries from one tooth die out before
the next. And a whole batch is inverted with one inversion, of the product of all its elements.
"""

from collections.abc import Callable
from typing import TypeVar

import numba
import numpy as np

from certify.arithmetic.field import TABLE_BITS, TABLE_MASK, Field, Keys, xor_tables
from doobcore.partition import Ints

_LANES = 16
"""The batched inversion has so many independent chains, so that no product waits for the last."""
_ROWS = 64 * _LANES
_BATCH = 3 * _ROWS  # Elements at a time. Their working arrays fit in the cache.
_COMB = 0x11111111  # Every fourth bit of an element,
_WIDE_COMB = 0x1111111111111111  # and of a product.
_WIDE_TABLES = 6  # Enough for the 61 bits of a product.

Function = TypeVar("Function")
compiled: Callable[[Function], Function] = numba.njit(cache=True, nogil=True)


@compiled
def _wide_comb(place: int) -> int:
    """Return the mask of the bits of a product whose positions equal `place` mod 4.

    A shift to the left would pass 63 bits, which NumPy refuses if numba is switched off.
    """
    return _WIDE_COMB >> (-place & 3)


@compiled
def _times(a: int, b: int) -> int:
    """Return the unreduced product of two polynomials.

    An integer product of two combs counts at most 8 in each tooth.
    """
    result = 0
    for place in range(4):
        teeth = 0
        for i in range(4):
            j = (place - i) & 3
            teeth ^= (a & (_COMB << i)) * (b & (_COMB << j))
        result |= teeth & _wide_comb(place)
    return result


@compiled
def _pair_sum(t: int) -> int:
    """Return the sum of t_i t_j x^(i+j) over i < j."""
    result = 0
    for i in range(4):
        comb = t & (_COMB << i)
        pairs_within = (comb * comb) >> 1  # A comb's square counts each of its pairs twice.
        result ^= pairs_within & _wide_comb(2 * i)
        for j in range(i):
            pairs_across = comb * (t & (_COMB << j))
            result ^= pairs_across & _wide_comb(i + j)
    return result


@compiled
def _wide_lookup(tables: Ints, x: int) -> int:
    result = 0
    for i in range(_WIDE_TABLES):
        result ^= tables[i, (x >> (TABLE_BITS * i)) & TABLE_MASK]
    return result


@compiled
def _squeeze(x: int) -> int:
    """Keep every second bit, and close the gaps: between bits, then pairs, then fours and so on."""
    x &= 0x1555555555555555
    x = (x ^ (x >> 1)) & 0x3333333333333333
    x = (x ^ (x >> 2)) & 0x0F0F0F0F0F0F0F0F
    x = (x ^ (x >> 4)) & 0x00FF00FF00FF00FF
    x = (x ^ (x >> 8)) & 0x0000FFFF0000FFFF
    return (x ^ (x >> 16)) & 0x7FFFFFFF


@compiled
def _batch_strings(low: Ints, high: Ints, delta: int, tables: Ints, strings: Keys) -> None:
    """Write the strings of `_BATCH` units, from the lower and the upper bits of their digits."""
    reduce, root, normal = tables[0], tables[1], tables[2]

    # Forwards: entry i + _LANES is the product of low[i], low[i - _LANES], and so on.
    running = np.empty(_BATCH + _LANES, np.int64)
    for i in range(_LANES):
        running[i] = 1
    for i in range(_BATCH):
        high[i] ^= _wide_lookup(root, _pair_sum(low[i]))  # Now it is t alpha.
        running[i + _LANES] = _wide_lookup(reduce, _times(running[i], low[i]))

    # Invert the last product y of each lane: 1/y = y^2 y^4 ... y^(2^(delta - 1)).
    for i in range(_BATCH, _BATCH + _LANES):
        square, inverse = running[i], 1
        for _ in range(delta - 1):
            square = _wide_lookup(reduce, _times(square, square))
            inverse = _wide_lookup(reduce, _times(inverse, square))
        running[i] = inverse

    # Backwards: each product is replaced by its inverse, which gives 1/t on the way.
    for i in range(_BATCH - 1, -1, -1):
        inverse = _wide_lookup(reduce, _times(running[i + _LANES], running[i]))
        running[i] = _wide_lookup(reduce, _times(running[i + _LANES], low[i]))
        strings[i] = _wide_lookup(normal, _times(high[i], inverse))


@compiled
def _strings(units: Ints, delta: int, tables: Ints, out: Keys) -> None:
    low, high = np.empty(_BATCH, np.int64), np.empty(_BATCH, np.int64)
    strings = np.empty(_BATCH, np.uint32)
    for start in range(0, len(units), _BATCH):
        for i in range(_BATCH):
            unit = units[min(start + i, len(units) - 1)]  # The last one fills up the last batch.
            low[i], high[i] = _squeeze(unit), _squeeze(unit >> 1)
        _batch_strings(low, high, delta, tables, strings)
        for i in range(min(_BATCH, len(units) - start)):
            out[start + i] = strings[i]


@compiled
def _keys(pairs: Ints, delta: int, step: int, tables: Ints, out: Keys) -> None:
    low, high = np.empty(_BATCH, np.int64), np.empty(_BATCH, np.int64)
    strings = np.empty(_BATCH, np.uint32)
    all_ones = (1 << delta) - 1
    for start in range(0, len(pairs), _ROWS):
        for i in range(_ROWS):
            row = min(start + i, len(pairs) - 1)  # The last one fills up the last batch.
            a, b = pairs[row, 0], pairs[row, 1]
            a_low, a_high = _squeeze(a), _squeeze(a >> 1)
            b_low, b_high = _squeeze(b), _squeeze(b >> 1)
            low[3 * i], high[3 * i] = a_low, a_high
            low[3 * i + 1], high[3 * i + 1] = b_low, b_high
            low[3 * i + 2], high[3 * i + 2] = a_low ^ b_low, a_high ^ b_high ^ (a_low & b_low)
        _batch_strings(low, high, delta, tables, strings)

        least = out[3 * start : 3 * start + _BATCH]
        for i in range(len(least)):
            least[i] = all_ones
        for places in range(0, delta, step):
            for i in range(len(least)):
                string = np.int64(strings[i])
                rotated = np.uint32(((string << places) | (string >> (delta - places))) & all_ones)
                least[i] = min(least[i], rotated, np.uint32(rotated ^ all_ones))


def _tables(field: Field) -> Ints:
    """Return the tables that take an unreduced product to its value, square root and string."""
    maps = field.powers, field.roots, field.normal_bits(field.powers)
    padding = _WIDE_TABLES * TABLE_BITS - len(field.powers)
    return np.stack([xor_tables(np.pad(images, (0, padding))) for images in maps])


def compiled_keys(field: Field, step: int) -> Callable[[Ints, Keys], None]:
    """Return a function that writes the keys of a, b and a + b for each row (a, b) of units."""
    tables = _tables(field)
    return lambda pairs, out: _keys(pairs, field.delta, step, tables, out)


def compiled_bits(field: Field) -> Callable[[Ints], Keys]:
    """Return a function that gives the string of alpha for each unit of a vector."""
    tables = _tables(field)

    def strings_of(units: Ints) -> Keys:
        strings = np.empty(len(units), np.uint32)
        _strings(np.ascontiguousarray(units), field.delta, tables, strings)
        return strings

    return strings_of
