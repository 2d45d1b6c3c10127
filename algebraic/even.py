"""Even delta: a partition that is invariant under xi and the Frobenius map.

For even delta, 3 divides 2^delta - 1, so some power omega of xi has 1 + omega + omega^2 = 0. Each
unit u then lies in the sixtuple ±{u, omega u, omega^2 u}, and these sixtuples partition the units.
Multiplying by xi permutes them, and so does the Frobenius map, which swaps omega and omega^2.

The units of the Teichmueller triples {c, 2c, -c} make up whole sixtuples, so they can be taken
out. If they are left in, the doubles form the triples {2u, 2 omega u, 2 omega^2 u} of order 2,
and the code is linear over GR(4^2).

One unit 1 + 2 alpha is listed for each orbit under xi, -1 and the Frobenius map. In a normal
basis, -1 complements the bits of alpha and the Frobenius map rotates them.
"""

from collections.abc import Iterator
from math import gcd

import numpy as np

from doobcore.arithmetic.module import LinearMap, subset_sums
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.arithmetic.ring import XI, GaloisRing
from doobcore.partition import Ints, Partition
from doobcore.runtime.batches import Progress, no_progress

_CHUNK_BITS = 16
"""Strings that differ only in so many last bits are sieved together, in the processor's cache."""


def base_sixtuple_count(delta: int, *, linear: bool = False) -> int:
    """Return how many sixtuples `build` lists, by Burnside's lemma on the orbits of strings."""
    fixed_strings = 0
    for shift in range(delta):
        cycles = gcd(shift, delta)
        # The rotation fixes the strings that are constant on its cycles.
        fixed_strings += 2**cycles
        if delta // cycles % 2 == 0:
            fixed_strings += 2**cycles  # With the complement, those that alternate along them.
    orbits = fixed_strings // (2 * delta)
    return orbits if linear else orbits - 1


def _may_start_least(prefix: str) -> bool:
    """Return whether no end of the prefix, nor the complement of one, is less than its start."""
    complement = prefix.translate(str.maketrans("01", "10"))
    shifts = range(1, len(prefix))
    return all(min(prefix[i:], complement[i:]) >= prefix[:-i] for i in shifts)


def _least_strings(delta: int, progress: Progress) -> Iterator[Ints]:
    """Yield the nonzero strings that are least among their rotations and complements.

    Such a string starts with 0, or its complement is less. It ends with 1, or a rotation is less.
    """
    ones, end = 2**delta - 1, 2 ** (delta - 1)
    for start in range(0, end, 2**_CHUNK_BITS):
        if not _may_start_least(f"{start:0{delta}b}"[:-_CHUNK_BITS]):
            continue
        strings = np.arange(start + 1, min(start + 2**_CHUNK_BITS, end), 2, dtype=np.uint32)
        for shift in range(1, delta):
            rotated = (strings << shift | strings >> delta - shift) & ones
            strings = strings[strings <= np.minimum(rotated, rotated ^ ones)]
        yield strings.astype(np.int64)
        progress(start, end)


def build(
    polynomial: Polynomial, progress: Progress = no_progress, *, linear: bool = False
) -> Partition:
    """Return the partition with the Teichmueller triples, or the `linear` one without them."""
    ring = GaloisRing(polynomial)
    omega = ring.power(XI, (2**ring.delta - 1) // 3)
    times_omega = LinearMap(ring, [ring.multiply(omega, power) for power in ring.basis.tolist()])
    doubles = [ring.double(ring.lift(element)) for element in ring.field.normal_basis]
    low, high = subset_sums(ring, doubles[:_CHUNK_BITS]), subset_sums(ring, doubles[_CHUNK_BITS:])
    sixtuples = []
    for strings in _least_strings(ring.delta, progress):
        units = 1 ^ low[strings % len(low)] ^ high[strings >> _CHUNK_BITS]  # 1 + 2 alpha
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
