"""Theorem 3: the whole partition for odd delta, as one block of each orbit.

The triples are {c, 2c, -c} for the powers c of xi. Every other unit is xi^i (1 + 2 xi^j), and
the exponents j fall into cyclotomic cosets, which negation matches in pairs. Theorems 1 and 2
give sixtuples that meet each j once. Their multiples by the powers of xi cover all those units.

The method `paper` follows the paper. The method `symmetric` strengthens it, so that the Frobenius
map keeps the partition even if 3 divides delta.
"""

import numpy as np

from algebraic import readable
from algebraic.plan import has_frobenius, layers
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Partition, Progress, no_progress

_LARGEST_READABLE = 19
"""Past this delta the compiled form wins, even with the time that it takes to load."""


def base_sixtuple_count(delta: int, method: str) -> int:
    """How many sixtuples `build` lists."""
    return sum(layer.rows for layer in layers(delta, method))


def build(polynomial: Polynomial, method: str, progress: Progress = no_progress) -> Partition:
    """The partition of the ring of a basic primitive polynomial of odd degree."""
    ring = GaloisRing(polynomial)
    plan = layers(ring.delta, method)
    if ring.delta <= _LARGEST_READABLE:
        sixtuples = np.array([pair for layer in plan for pair in readable.sixtuples(ring, layer)])
    else:
        from algebraic import fast

        sixtuples = fast.sixtuples(ring, plan, progress)
    symmetry = ("xi", "frobenius") if has_frobenius(ring.delta, method) else ("xi",)
    return Partition(ring.delta, polynomial, symmetry, sixtuples, triples=np.array([1]))
