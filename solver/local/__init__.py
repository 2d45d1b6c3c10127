"""Local refutations: a few items that cannot be covered, however large the module.

    subgroups, listed    small subgroups of the group, each listed in full
    linear, strata       the elements with a stabiliser, and the equations for their mates
    admissible, patch    a few items with all their blocks
    pigeonhole, proofs   why a patch has no cover
    census               a count of blocks, for what no few items can show
    finder               the order in which all that is tried

docs/refutations.md has the argument.
"""

from solver.local.finder import EFFORTS, Refutation, refute
from solver.local.proofs import LocalRefutation

__all__ = ["EFFORTS", "LocalRefutation", "Refutation", "refute"]
