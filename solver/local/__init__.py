"""Local refutations: a few items that cannot be covered, however large the module.

    subgroups, listed    small subgroups of the group, each listed in full
    layers               the elements, by their stabilisers in such a subgroup
    subproblem           a few items with all their blocks
    pigeonhole, proofs   why a subproblem has no cover
    divisibility         a count of blocks, for what no few items can show
    finder               the order in which all that is tried
    blame, fitting       for a large group: the items at fault, and a subgroup that shows it

docs/certificates.md has the argument.
"""

from solver.local.finder import Refutation, refute, refute_by_one_element
from solver.local.fitting import refute_blamed
from solver.local.proofs import LocalRefutation

__all__ = ["LocalRefutation", "Refutation", "refute", "refute_blamed", "refute_by_one_element"]
