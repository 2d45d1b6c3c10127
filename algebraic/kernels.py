"""Compiled inner loops of the fast construction. Importing this module loads numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from doobcore.partition import Ints

Function = TypeVar("Function", bound=Callable[..., Any])
Words = NDArray[np.int32]

_M0, _M1, _M2, _M3 = (0x1111111111111111 << i & 2**63 - 1 for i in range(4))


def _compiled(function: Function) -> Function:
    try:
        return cast(Function, numba.njit(nogil=True, cache=True)(function))
    except RuntimeError:  # No folder to keep the cache in.
        return cast(Function, numba.njit(nogil=True)(function))


@_compiled
def even_lyndon_words(size: int, repeat: int, out: Words) -> None:
    """`cosets.pair_words`, on the bits of one integer."""
    word, length, filled = 0, 1, 0
    while filled < len(out):
        while length < size:
            word, length = word << length | word, 2 * length
        word, length = word >> length - size, size
        while word & 1:
            word, length = word >> 1, length - 1
        word |= 1
        parity = word ^ word >> 16
        parity ^= parity >> 8
        parity ^= parity >> 4
        out[filled] = word * repeat
        filled += (length == size) & (0x9669 >> (parity & 15) & 1)


@_compiled
def _product(a: int, b: int) -> int:
    """The carry-less product. With bits four apart, integer carries cannot reach the next."""
    a0, a1, a2, a3 = a & 0x11111111, a & 0x22222222, a & 0x44444444, a & 0x88888888
    b0, b1, b2, b3 = b & 0x11111111, b & 0x22222222, b & 0x44444444, b & 0x88888888
    return (
        (a0 * b0 ^ a1 * b3 ^ a2 * b2 ^ a3 * b1) & _M0
        | (a0 * b1 ^ a1 * b0 ^ a2 * b3 ^ a3 * b2) & _M1
        | (a0 * b2 ^ a1 * b1 ^ a2 * b0 ^ a3 * b3) & _M2
        | (a0 * b3 ^ a1 * b2 ^ a2 * b1 ^ a3 * b0) & _M3
    )


@_compiled
def _linear(table: Ints, x: int) -> Any:
    return table[0, x & 2047] ^ table[1, x >> 11 & 2047] ^ table[2, x >> 22 & 2047]


@_compiled
def _spread(x: int) -> int:
    x = (x | x << 16) & 0x0000FFFF0000FFFF
    x = (x | x << 8) & 0x00FF00FF00FF00FF
    x = (x | x << 4) & 0x0F0F0F0F0F0F0F0F
    x = (x | x << 2) & 0x3333333333333333
    return (x | x << 1) & 0x5555555555555555


@_compiled
def _unit(root: int, y: int, delta: int, overflow: Ints, squares: Ints) -> int:
    """root^2 (1 + 2y) in the ring, packed.

    The root is cut in three pieces p + q + r. `squares` has the square of each, with the low bits
    of its coefficients in the low half and the high bits in the high half.
    """
    p, q, r = root & 2047, root & 2047 << 11, root & 2047 << 22
    sp, sq, sr = squares[0, p], squares[1, q >> 11], squares[2, r >> 22]
    low = (sp ^ sq ^ sr) & 0xFFFFFFFF
    high = (sp ^ sq ^ sr) >> 32 ^ (sp & sq ^ (sp ^ sq) & sr) & 0xFFFFFFFF
    wide = _product(p, q) ^ _product(p ^ q, r) ^ _product(low, y)
    high ^= wide & (1 << delta) - 1 ^ _linear(overflow, wide >> delta)
    return _spread(low) | _spread(high) << 1


@_compiled
def sixtuples(words: Words, delta: int, tables: Ints, out: Ints) -> None:
    """`theorems.sixtuple_on` for rows (alpha, beta, gamma) of trace 0, in the normal basis.

    Where gamma gives no solution, gamma + 1 does: that is both Theorem 1 and Theorem 2.
    """
    normal, overflow, half_trace, squares = tables[0], tables[1], tables[2], tables[3]
    for i in range(len(words)):
        alpha = _linear(normal, words[i, 0])
        beta = _linear(normal, words[i, 1])
        gamma = _linear(normal, words[i, 2])
        wide = _product(alpha ^ gamma, beta ^ gamma)
        constant = wide & (1 << delta) - 1 ^ _linear(overflow, wide >> delta)
        trace = _linear(half_trace, constant) >> 32
        root = _linear(half_trace, constant ^ (alpha ^ beta ^ 1) * trace)
        out[i, 0] = _unit(beta ^ gamma ^ trace, alpha, delta, overflow, squares)
        out[i, 1] = _unit(root, beta, delta, overflow, squares)
