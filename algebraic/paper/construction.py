"""Theorem 3: the whole partition for odd delta, as one block of each orbit.

The triples are {c, 2c, -c} for the powers c of xi. Every other unit is xi^i (1 + 2 xi^j), and
the exponents j fall into cyclotomic cosets, which negation matches in pairs. Theorems 1 and 2
give sixtuples that meet each j once. Their multiples by the powers of xi cover all those units.

With `symmetric`, the partition is invariant under the Frobenius map even if 3 divides delta. That
strengthening is our own.
"""

from collections.abc import Iterator

import numpy as np

from algebraic.paper.cosets import (
    CosetPairs,
    good_positions,
    has_frobenius,
    pair_strings,
    pairs_by_size,
)
from algebraic.paper.theorems import Pair, theorem_1, theorem_2
from doobcore.arithmetic.field import combine
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Partition
from doobcore.runtime.batches import Progress, no_progress

_LARGEST_READABLE = 19
"""Past this delta the compiled form is quicker, even with the time that it takes to load."""


def _frobenius_images(ring: GaloisRing, pair: Pair, count: int) -> Iterator[Pair]:
    """Yield the pair and its images under the powers of the Frobenius map, `count` in all."""
    yield pair
    for _ in range(count - 1):
        pair = ring.frobenius(pair[0]), ring.frobenius(pair[1])
        yield pair


def readable_sixtuples(ring: GaloisRing, pairs: CosetPairs) -> Iterator[Pair]:
    """Yield the sixtuples that cover the cosets of one size, one by one as the proof goes."""
    field = ring.field
    leaders = [
        combine(field.normal_basis, string) for string in pair_strings(pairs.size, ring.delta)
    ]

    alone = good_positions(field, pairs) if pairs.threes else range(pairs.alone)
    for position in alone:
        pair = theorem_2(ring, leaders[position], pairs.size)
        yield from _frobenius_images(ring, pair, pairs.alone_images)

    rest = [y for position, y in enumerate(leaders) if position not in alone]
    for start in range(0, len(rest), 3):
        alpha, beta, gamma = rest[start : start + 3]
        pair = theorem_1(ring, alpha, beta, gamma)
        yield from _frobenius_images(ring, pair, pairs.threes_images)


def base_sixtuple_count(delta: int, *, symmetric: bool) -> int:
    """Return how many sixtuples `build` lists."""
    return sum(pairs.rows for pairs in pairs_by_size(delta, symmetric))


def build(
    polynomial: Polynomial, progress: Progress = no_progress, *, symmetric: bool
) -> Partition:
    """Return the partition of Theorem 3, for a basic primitive polynomial of odd degree."""
    ring = GaloisRing(polynomial)
    plan = pairs_by_size(ring.delta, symmetric)
    if ring.delta <= _LARGEST_READABLE:
        sixtuples = np.array([pair for pairs in plan for pair in readable_sixtuples(ring, pairs)])
    else:
        from algebraic.paper import fast

        sixtuples = fast.sixtuples(ring, plan, progress)
    symmetry = ("xi", "frobenius") if has_frobenius(ring.delta, symmetric) else ("xi",)
    return Partition(ring.delta, polynomial, symmetry, sixtuples, triples=np.array([1]))
