"""Find the group of a xi-invariant code, and the maps between two, by the stabiliser theorem.

For delta >= 4 the only automorphisms of the ring's module that preserve the Teichmueller triples
are ±<xi, frobenius> (docs/mathematics.md). The triples of a xi-invariant code with n' = 0 are
those, times a unit. So after dividing by that unit, only the powers of the Frobenius map are left
to try.
"""

import math
from collections import Counter
from functools import cached_property

from doobcodes.codes.layout import Layout
from doobcodes.symmetry.orbit_names import Names, OrbitNamer
from doobcodes.symmetry.ring_maps import composed, frobenius_power, multiplication, ring_isomorphism
from doobcore.arithmetic.integers import prime_factors
from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import XI, GaloisRing
from doobcore.partition import CheckMatrix, Partition, frobenius_step
from doobcore.runtime.batches import Progress
from doobcore.runtime.limits import require_memory

THEOREM = "the stabiliser theorem for the Teichmueller triples: our own proof, not peer reviewed"
_LEAST_DELTA = 4
_SAMPLE = 64
"""A map is tried on this many sixtuples first. A wrong one nearly always fails at once."""
_BYTES_PER_SIXTUPLE = 80
"""The memory holds two sets of names, and one more while it is sorted."""


def theorem_applies(code: Partition | CheckMatrix) -> bool:
    """Say whether a code is a partition with n' = 0 and delta >= 4 that lists xi."""
    return (
        isinstance(code, Partition)
        and code.delta >= _LEAST_DELTA
        and frobenius_step(code.delta, code.gamma, code.symmetry) is not None
        and len(code.triples) > 0
    )


class XiInvariantCode:
    """A checked code to which the theorem applies."""

    def __init__(self, layout: Layout, progress: Progress) -> None:
        partition = layout.source
        assert isinstance(partition, Partition)
        require_memory(_BYTES_PER_SIXTUPLE * partition.listed, "comparing the orbits of blocks")
        self.ring = ring = GaloisRing(partition.polynomial or ())
        self._pairs, self._progress = partition.sixtuples, progress
        self._listed_step = frobenius_step(ring.delta, 0, partition.symmetry) or ring.delta
        unit, unit_order = int(partition.triples[0]), 2 * (2**ring.delta - 1)
        self._to_standard = multiplication(ring, ring.power(unit, unit_order - 1))
        """This map takes the code to its standard position, with the Teichmueller triples."""
        self._from_standard = multiplication(ring, unit)
        self._names: dict[int, Names] = {}

    def _namer(self, step: int) -> OrbitNamer:
        return OrbitNamer(self.ring, step, len(self._pairs), self._progress)

    def _is_image_of(self, other: "XiInvariantCode", ring_map: LinearMap, step: int) -> bool:
        """Say whether a ring isomorphism takes the other code to this one, in standard position.

        Both must be known to be invariant under frobenius^step.
        """
        namer, move = self._namer(step), composed(other._to_standard, ring_map)
        if step not in self._names:
            self._names = {step: namer.names(self._pairs, self._to_standard)}
        tries = other._pairs[:_SAMPLE], other._pairs
        return all(namer.names(pairs, move) in self._names[step] for pairs in tries)

    @cached_property
    def step(self) -> int:
        """Return the divisor k of delta for which the group is ±<xi, frobenius^k>."""
        step = self._listed_step
        for prime in prime_factors(step):
            while step % prime == 0:
                if not self._is_image_of(self, frobenius_power(self.ring, step // prime), step):
                    break
                step //= prime
        return step

    @property
    def order(self) -> int:
        delta = self.ring.delta
        powers_of_xi: int = 2**delta - 1
        return 2 * powers_of_xi * (delta // self.step)

    def generators(self) -> list[LinearMap]:
        ring = self.ring
        maps = [multiplication(ring, ring.negate(1)), multiplication(ring, XI)]
        if self.step < ring.delta:
            frobenius = frobenius_power(ring, self.step)
            maps.append(composed(self._to_standard, frobenius, self._from_standard))
        return maps

    def shrikhande_orbit_sizes(self) -> dict[int, int]:
        return self._namer(self.step).orbit_sizes(self._pairs, self._to_standard)

    def map_to(self, other: "XiInvariantCode") -> LinearMap | None:
        """Return a module isomorphism that takes this code's blocks to the other's, or None."""
        if self.step != other.step:
            return None
        across = ring_isomorphism(self.ring, other.ring)
        for power in range(self.step):
            ring_map = composed(across, frobenius_power(other.ring, power))
            if other._is_image_of(self, ring_map, self.step):
                return composed(self._to_standard, ring_map, other._from_standard)
        return None


def _cyclic_orders(size: int) -> dict[int, int]:
    """Count the elements of each order in a cyclic group, by Euler's function on the divisors."""
    counts = {1: 1}
    for prime in prime_factors(size):
        for order, count in list(counts.items()):
            power = prime
            while size % power == 0:
                counts[order * power] = count * (power - power // prime)
                power *= prime
    return counts


def element_orders(delta: int, step: int) -> dict[int, int]:
    """Count the elements of each order in ±<xi, frobenius^step>.

    Let frobenius^j have order t. The t-th power of xi^a frobenius^j is multiplication by the norm
    of xi^a to the subfield that frobenius^j fixes, and each value of that norm is equally common.
    """
    orders: Counter[int] = Counter()
    for j in range(0, delta, step):
        subfield_degree = math.gcd(j, delta)
        norms = 2**subfield_degree - 1
        for norm_order, count in _cyclic_orders(norms).items():
            order = delta // subfield_degree * norm_order
            elements = count * (2**delta - 1) // norms
            orders[order] += elements
            orders[math.lcm(2, order)] += elements  # Their negatives.
    return orders


def quasi_cyclic_order(delta: int) -> int:
    """Return the largest order of an automorphism all of whose coordinate cycles have that length.

    It divides 2^delta - 1, and the powers of xi of order prime to 3 fix no block. For even delta,
    it has no factor 3: a cube root of 1 fixes some sixtuple, as 2^delta - 1 does not divide m, and
    any other element of order 3 that moves every triple would contradict Hilbert's theorem 90.
    """
    order: int = 2**delta - 1
    while order % 3 == 0:
        order //= 3
    return order


def weight_3_words(delta: int) -> dict[str, int]:
    """Count the codewords of weight 3 on the K4 coordinates alone, by their additive order.

    Their syndromes are three doubles that add up to 0, or ±t(1, ω, ω^2) if the ring has ω^3 = 1.
    """
    n = 2**delta - 1
    return {"order_2": n * (n - 1) // 6, "order_4": 0 if delta % 2 else 2 * n // 3}
