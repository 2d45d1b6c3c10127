"""Search each class of groups of prime order modulo -1, where n' = 0 and gamma = 0.

On a large module a search under so small a group takes many minutes. So a larger group is tried
first: the class together with a torus, which multiplies each summand by its own roots of unity.
A code for that group is one for the class, and a refutation says nothing.
"""

from dataclasses import replace

import numpy as np

from doobcodes.subgroups.climb import FIRST_SECONDS, LISTED_SECONDS, Method, Round, Rounds, Searches
from doobcodes.subgroups.lattice import GroupClass, Lattice
from doobcodes.subgroups.matrix_groups import identity
from doobcodes.subgroups.prime_order.classes import classes
from doobcore.arithmetic.groups import power
from doobcore.arithmetic.module import Module
from doobcore.graph import graph_name
from doobcore.partition import Digits
from doobcore.question import Question
from doobcore.runtime.errors import InputError

MAX_DELTA = 12
_MAX_DIRECT_DELTA = 10
"""Up to this delta, a search under the group itself takes seconds."""
_TORUS_PARTS = ((slice(None), 1), (slice(None), 9), (slice(-1, None), 9), (slice(1), 9))
"""Each try takes these generators of a torus to this power: the whole torus, its part of order
prime to 3, and that part of its last or its first factor."""


def _with_torus(group: GroupClass, torus: list[Digits], exponent: int) -> GroupClass:
    """Enlarge a group by a power of each generator of a torus. It keeps the order of its class."""
    delta = len(group.generators[0])
    powers = (power(Module(delta), generator, exponent) for generator in torus)
    more = [matrix.tolist() for matrix in powers if not np.array_equal(matrix, identity(delta))]
    return replace(group, generators=group.generators + more)


class PrimeOrder(Method):
    """The method of `groups --prime-order`."""

    name = "prime-order"
    subject = "groups of prime order modulo -1"

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        if question.gamma or question.params[1]:
            raise InputError(
                f"--prime-order takes only the paper's family, with gamma = 0 and n' = 0, and not "
                f"{graph_name(*question.params)}: its list rests on a triple for each element of "
                "order 2. Without that flag, small modules get all their groups"
            )
        if question.delta > MAX_DELTA:
            raise InputError(
                f"--prime-order has the limit delta = {MAX_DELTA}, since each search lists nearly "
                "all elements of the module. `doob survey` tries the groups that you give"
            )
        self.patience = 4 ** max(0, question.delta - _MAX_DIRECT_DELTA)

    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        tori = dict(classes(self.question.delta))
        lattice.classes += tori
        lattice.bounded = True
        seconds = FIRST_SECONDS * self.patience
        parts = _TORUS_PARTS if self.question.delta > _MAX_DIRECT_DELTA else ()
        for number, (factors, exponent) in enumerate(parts, 1):
            undecided = lattice.with_status("unknown")[::-1]
            larger = {g: _with_torus(g, tori[g][factors], exponent) for g in undecided}
            try:
                yield Round(list(larger.values()), f"torus-{number}", seconds)
            finally:  # Also if the time runs out in this round.
                for group, above in larger.items():
                    if above.status == "found":
                        group.status, group.certificate = "found", above.certificate
        quickest_first = lattice.with_status("unknown")[::-1]
        yield Round(quickest_first, self.name, LISTED_SECONDS * self.patience)

    def remarks(self, lattice: Lattice) -> list[str]:
        return [
            "the list of possible groups rests on linear algebra, and not on GAP",
            "it uses that an element of odd prime order is determined by its characteristic "
            "polynomial mod 2",
            "it also uses that an automorphism of a code that has the order 2 modulo -1 is "
            "conjugate to +-(r swaps + I)",
            "each code and each refutation is certified without those two facts",
        ]
