"""Theorem 3: the whole partition, as orbit representatives."""

import numpy as np

from algebraic import readable
from algebraic.plan import has_frobenius, layers
from doobcore.arithmetic.polynomial import Polynomial
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Partition, Progress, check_module, no_progress
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.limits import require_memory

METHODS = ("paper", "symmetric")
_LARGEST_READABLE = 19
"""Past this delta the compiled form wins, even with the time that it takes to load."""


def base_sixtuple_count(delta: int, method: str) -> int:
    """How many sixtuples `build` lists. Refuses what it cannot build."""
    check_module(delta)
    if method not in METHODS:
        raise InputError(f"the method must be paper or symmetric, not {brief(method)}")
    if delta % 2 == 0:
        raise InputError(
            f"the construction needs an odd delta. For delta = {delta} the units outside the "
            f"triples form {2 ** (delta - 1) - 1} orbits under xi and -1, which cannot be taken "
            "in threes, and Tr(1) = 0 breaks the paper's trace argument. Such partitions need "
            f"short orbits of sixtuples: try `doob search {delta}`"
        )
    return sum(layer.rows for layer in layers(delta, method))


def build(polynomial: Polynomial, method: str, progress: Progress = no_progress) -> Partition:
    ring = GaloisRing(polynomial)
    rows = base_sixtuple_count(ring.delta, method)
    require_memory(32 * rows, f"constructing {rows:,} base sixtuples")
    plan = layers(ring.delta, method)
    if ring.delta <= _LARGEST_READABLE:
        sixtuples = np.array([pair for layer in plan for pair in readable.sixtuples(ring, layer)])
    else:
        from algebraic import fast

        sixtuples = fast.sixtuples(ring, plan, progress)
    symmetry = ("xi", "frobenius") if has_frobenius(ring.delta, method) else ("xi",)
    return Partition(ring.delta, polynomial, symmetry, sixtuples, np.array([1]))
