"""Even delta: a partition that xi and the Frobenius map both keep.

For even delta, 3 divides 2^delta - 1, so some power omega of xi has 1 + omega + omega^2 = 0. Each
unit u then lies in the sixtuple ±{u, omega u, omega^2 u}, and these sixtuples partition the units.
Multiplying by xi keeps them, and so does the Frobenius map, which swaps omega and omega^2.

The units of the Teichmueller triples {c, 2c, -c} make up whole sixtuples, so they can be taken
out. If they are left in, the doubles form the triples {2u, 2 omega u, 2 omega^2 u} of order 2,
and the code is linear over GR(4^2).

One unit 1 + 2 alpha is listed for each orbit under xi, -1 and the Frobenius map. In a normal
basis, -1 complements the bits of alpha and the Frobenius map rotates them.
"""

from collections.abc import Iterator
from math import gcd

import numpy as np

from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.arithmetic.ring import XI, GaloisRing
from doobcore.partition import Ints, Partition, Progress, no_progress

_CHUNK = 1 << 17
"""So many words are sieved at a time, which keeps them in the processor's cache."""


def base_sixtuple_count(delta: int, *, linear: bool = False) -> int:
    """How many sixtuples `build` lists: the orbits of words, by Burnside's lemma."""
    fixed_words = 0
    for shift in range(delta):
        cycles = gcd(shift, delta)
        fixed_words += 2**cycles  # The rotation fixes the words that are constant on its cycles.
        if delta // cycles % 2 == 0:
            fixed_words += 2**cycles  # With the complement, those that alternate along them.
    orbits = fixed_words // (2 * delta)
    return orbits if linear else orbits - 1


def _least_words(delta: int, progress: Progress) -> Iterator[Ints]:
    """The nonzero words that are least among their rotations and the complements of those.

    Such a word starts with 0, or its complement is less. It ends with 1, or a rotation is less.
    """
    ones, end = 2**delta - 1, 2 ** (delta - 1)
    for start in range(0, end, _CHUNK):
        words = np.arange(start + 1, min(start + _CHUNK, end), 2)
        for shift in range(1, delta):
            rotated = (words << shift | words >> delta - shift) & ones
            words = words[words <= np.minimum(rotated, rotated ^ ones)]
        yield words
        progress(start, end)


def _units(ring: GaloisRing, words: Ints) -> Ints:
    """1 + 2 alpha, for each alpha given by its bits in the normal basis."""
    units = np.ones_like(words)
    for bit, element in enumerate(ring.field.normal_basis):
        units ^= (words >> bit & 1) * ring.double(ring.lift(element))
    return units


def build(
    polynomial: Polynomial, progress: Progress = no_progress, *, linear: bool = False
) -> Partition:
    """The partition with the Teichmueller triples, or the `linear` one with no such triple."""
    ring = GaloisRing(polynomial)
    omega = ring.power(XI, (2**ring.delta - 1) // 3)
    times_omega = LinearMap(ring, [ring.multiply(omega, power) for power in ring.basis.tolist()])
    sixtuples = []
    for words in _least_words(ring.delta, progress):
        units = _units(ring, words)
        sixtuples.append(np.column_stack([units, times_omega(units)]))

    triples, order2_triples = [1], []
    if linear:
        sixtuples.insert(0, np.array([[1, omega]]))
        triples, order2_triples = [], [[ring.double(1), ring.double(omega)]]
    return Partition(
        ring.delta,
        polynomial,
        symmetry=("xi", "frobenius"),
        sixtuples=np.concatenate(sixtuples),
        triples=np.array(triples),
        order2_triples=np.array(order2_triples),
    )
