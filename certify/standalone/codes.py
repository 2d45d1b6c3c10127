"""Why a partition gives a 1-perfect code.

The Doob graph D(m, n' + n'') has m Shrikhande coordinates, read as Z4^2, then n' coordinates K4
read as Z2^2, and n'' read as Z4. An additive code is the kernel of a check matrix. The errors of
weight 1 in one coordinate have these syndromes, which we call a block:

    Shrikhande, with columns a, b:    a, b, a+b and their negatives      a sixtuple
    Z2^2, with columns a, b:          a, b, a+b                          an order-2 triple
    Z4, with column c:                c, 2c, -c                          a triple

Each word is within distance 1 of exactly one codeword just when its syndrome is 0 or belongs to
exactly one such error. So the code is 1-perfect just when its blocks partition the nonzero
elements of the module Z4^delta x Z2^gamma that the columns span.
"""

from __future__ import annotations

from typing import Any


def code_claims(delta: int, gamma: int, blocks: dict[str, int]) -> dict[str, Any]:
    """What follows from a partition with so many blocks of each type."""
    m = blocks["sixtuples"]
    n = blocks["order2_triples"] + blocks["triples"]
    return {
        "delta": delta,
        "gamma": gamma,
        "m": m,
        "n": n,
        "n_prime": blocks["order2_triples"],
        "n_double_prime": blocks["triples"],
        "partition": True,
        "perfect": True,
        # There are 4^(2m + n) words, and equally many have each syndrome.
        "size_log4": 2 * m + n - delta - gamma // 2,
    }
