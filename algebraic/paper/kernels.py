"""Compiled inner loops of the fast construction. Importing this module loads numba.

A field element has at most 31 bits. Every map here that is linear over GF(2) is a table: cut the
argument into three pieces of 11 bits, look each up, and add the results. `fast` makes the tables.
The one step that is not linear is the product of two polynomials, `_product`.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

from doobcore.partition import Ints

BitStrings = NDArray[np.int32]
Function = TypeVar("Function")
compiled: Callable[[Function], Function] = numba.njit(cache=True, nogil=True)

PIECES = 3
PIECE_BITS = 11
"""Three pieces cover 31 bits, and their tables stay in the processor's cache."""
HALF_BITS = 32
"""Some tables hold two values in each entry, the second one shifted by this much."""

_PIECE = (1 << PIECE_BITS) - 1
_LOW_HALF = (1 << HALF_BITS) - 1
_BITS_0, _BITS_1, _BITS_2, _BITS_3 = ((0x1111111111111111 << i) % 2**63 for i in range(4))
"""These masks keep the bits whose places are 0, 1, 2 and 3 mod 4."""
_EVEN_WEIGHT = 0b1001_0110_0110_1001
"""Bit i is set if the four bits of i have even weight."""


@compiled
def _has_even_weight(string: int) -> int:
    string ^= string >> 16
    string ^= string >> 8
    string ^= string >> 4
    return _EVEN_WEIGHT >> (string & 15) & 1


@compiled
def even_lyndon_words(size: int, repeat: int, out: BitStrings) -> None:
    """Fill `out` with the strings of `cosets.pair_strings`, working on the bits of one integer."""
    string, length, filled = 0, 1, 0
    while filled < len(out):
        while length < size:  # Repeat the string,
            string, length = string << length | string, 2 * length
        string, length = string >> (length - size), size  # cut it to the size,
        while string & 1:  # drop the ones at its end,
            string, length = string >> 1, length - 1
        string |= 1  # and turn the last 0 into a 1.
        # Every string is written, and an unwanted one is overwritten. That is faster than a branch.
        out[filled] = string * repeat
        filled += (length == size) & _has_even_weight(string)


@compiled
def _product(a: int, b: int) -> int:
    """Multiply two polynomials over GF(2), by integer products.

    Split each factor by the places of its bits mod 4. In the integer product of two such parts, at
    most 8 terms meet at any place, so no carry reaches the next place that matters.
    """
    a0, a1, a2, a3 = a & _BITS_0, a & _BITS_1, a & _BITS_2, a & _BITS_3
    b0, b1, b2, b3 = b & _BITS_0, b & _BITS_1, b & _BITS_2, b & _BITS_3
    return (
        (a0 * b0 ^ a1 * b3 ^ a2 * b2 ^ a3 * b1) & _BITS_0
        | (a0 * b1 ^ a1 * b0 ^ a2 * b3 ^ a3 * b2) & _BITS_1
        | (a0 * b2 ^ a1 * b1 ^ a2 * b0 ^ a3 * b3) & _BITS_2
        | (a0 * b3 ^ a1 * b2 ^ a2 * b1 ^ a3 * b0) & _BITS_3
    )


@compiled
def _linear(table: Ints, x: int) -> Any:
    first = table[0, x & _PIECE]
    second = table[1, x >> PIECE_BITS & _PIECE]
    third = table[2, x >> 2 * PIECE_BITS & _PIECE]
    return first ^ second ^ third


@compiled
def _reduced(polynomial: int, delta: int, overflow: Ints) -> Any:
    """Reduce a product of polynomials to a field element. `overflow` multiplies by x^delta."""
    low_terms = polynomial & ((1 << delta) - 1)
    return low_terms ^ _linear(overflow, polynomial >> delta)


@compiled
def _spread(x: int) -> int:
    """Move bit i to place 2i, by halves, quarters, and so on."""
    x = (x | x << 16) & 0x0000FFFF0000FFFF
    x = (x | x << 8) & 0x00FF00FF00FF00FF
    x = (x | x << 4) & 0x0F0F0F0F0F0F0F0F
    x = (x | x << 2) & 0x3333333333333333
    return (x | x << 1) & 0x5555555555555555


@compiled
def _unit(root: int, y: int, delta: int, overflow: Ints, squares: Ints) -> int:
    """Return root^2 (1 + 2y) in the ring, packed. It is `theorems.unit` for the residue root^2.

    With the root in three pieces, (p + q + r)^2 = p^2 + q^2 + r^2 + 2(pq + (p + q)r). `squares` has
    the first three terms, with the low bits of their coefficients and the high bits as its halves.
    """
    p = root & _PIECE
    q = root & (_PIECE << PIECE_BITS)
    r = root & (_PIECE << 2 * PIECE_BITS)
    pp, qq, rr = squares[0, p], squares[1, q >> PIECE_BITS], squares[2, r >> 2 * PIECE_BITS]
    low = (pp ^ qq ^ rr) & _LOW_HALF
    carries = ((pp & qq) ^ ((pp ^ qq) & rr)) & _LOW_HALF
    doubled = _product(p, q) ^ _product(p ^ q, r) ^ _product(low, y)
    high = ((pp ^ qq ^ rr) >> HALF_BITS) ^ carries ^ _reduced(doubled, delta, overflow)
    return _spread(low) | _spread(high) << 1


@compiled
def sixtuples(strings: BitStrings, delta: int, tables: Ints, out: Ints) -> None:
    """Fill `out` with `theorems.sixtuple_on` for each row (alpha, beta, gamma) of `strings`.

    The three have trace 0, and are written in the normal basis. Where gamma gives no solution,
    gamma + 1 does: that is both Theorem 1 and Theorem 2.
    """
    normal, overflow, half_trace, squares = tables[0], tables[1], tables[2], tables[3]
    for i in range(len(strings)):
        alpha = _linear(normal, strings[i, 0])
        beta = _linear(normal, strings[i, 1])
        gamma = _linear(normal, strings[i, 2])
        constant = _reduced(_product(alpha ^ gamma, beta ^ gamma), delta, overflow)
        trace = _linear(half_trace, constant) >> HALF_BITS
        gamma ^= trace
        constant ^= (alpha ^ beta ^ 1) * trace  # The product for the new gamma.
        root = _linear(half_trace, constant)
        out[i, 0] = _unit(beta ^ gamma, alpha, delta, overflow, squares)
        out[i, 1] = _unit(root, beta, delta, overflow, squares)
