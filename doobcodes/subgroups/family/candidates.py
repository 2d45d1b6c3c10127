"""Find the classes of each order that obey the lemmas and hold no refuted group. This loads numba.

Each step is determined by the refutations that came before it. Its result is kept under those, so
that a resumed run repeats no algebra.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from doobcodes.subgroups.climb import Searches
from doobcodes.subgroups.family import perfect, prime_index
from doobcodes.subgroups.family.embeddings import fits_into
from doobcodes.subgroups.family.group import Group
from doobcodes.subgroups.family.inclusions import maximal_subgroups
from doobcodes.subgroups.family.lifts import Triples
from doobcodes.subgroups.family.matrices import conjugated
from doobcodes.subgroups.lattice import GroupClass, Rows
from doobcodes.subgroups.matrix_groups import identity
from doobcodes.subgroups.prime_order.classes import classes as of_prime_order
from doobcore.partition import Digits
from doobcore.runtime.errors import GaveUpError


def is_power_of_2(order: int) -> bool:
    """Return whether this is the order of a 2-group."""
    return order & (order - 1) == 0


@dataclass(eq=False, kw_only=True)
class Candidate(GroupClass):
    """A class with one of its groups. The `generators` are those of a conjugate of that group."""

    group: Group
    basis: Digits
    """This matrix conjugates `group` onto the group of the `generators`."""
    least_prime: int
    """This is the index of a normal subgroup, or the largest prime if no such index is known."""
    inclusions: dict[GroupClass, Digits] = field(default_factory=dict)
    """For each class in `below`, this has a matrix that conjugates its group into `group`."""

    @staticmethod
    def of(group: Group, least_prime: int) -> "Candidate":
        """Return the class of a group, as yet without its subgroups."""
        one = identity(group.delta)
        new = Candidate(
            group.order, "unnamed", [], [], group=group, basis=one, least_prime=least_prime
        )
        new.conjugate(one)
        return new

    def conjugate(self, basis: Digits) -> None:
        """Take the generators of `group` in this basis, followed by -1."""
        self.basis = basis
        minus = 3 * identity(len(basis))
        self.generators = [*conjugated(basis, self.group.generators).tolist(), minus.tolist()]

    @cached_property
    def triples(self) -> Triples:
        return Triples(self.group)


class Candidates:
    """The classes so far, and the groups that wait. `kept` returns a step's result, or makes it."""

    def __init__(self, searches: Searches, kept: Callable[[str, Callable[[], Any]], Any]) -> None:
        self._searches, self._kept = searches, kept
        self._signs = signs = Group.of_signs(searches.question.delta)
        self.waiting: dict[int, list[tuple[Group, Rows, int]]] = defaultdict(list)
        """For each order, this has a subgroup, one more generator, and their `least_prime`."""
        for cyclic, _ in of_prime_order(signs.delta):
            self.waiting[cyclic.order].append((signs, cyclic.generators[0], cyclic.order // 2))
        self._primes = sorted(order // 2 for order in self.waiting)
        self.classes = [Candidate.of(signs, self._primes[-1])]

    def _step(self, name: str, compute: Callable[[], Any]) -> Any:
        refuted = [n for n, entry in enumerate(self.classes) if entry.status == "impossible"]
        return self._kept(f"{name} without {refuted}", compute)

    def take(self, order: int) -> list[Candidate]:
        """Add the classes among the waiting groups of this order, and return them."""
        first = len(self.classes)
        distinct = self._step(f"order {order}", partial(self._distinct, order))
        for number, (generators, least_prime) in enumerate(distinct, 1):
            self._searches.show(f"order {order}: subgroups of group {number} of {len(distinct)}")
            new = Candidate.of(self._signs.extended(generators, order), least_prime)
            below = self._step(f"below {number} of order {order}", partial(self._below, new))
            if below is not None:
                new.inclusions = {self.classes[n]: np.array(x, np.uint8) for n, x in below}
                new.below = list(new.inclusions)
                self.classes.append(new)
        return self.classes[first:]

    def _distinct(self, order: int) -> list[tuple[list[Rows], int]]:
        """Return generators and the least prime for each waiting class without a refuted group."""
        waiting = self.waiting[order]
        refuted = [entry.group for entry in self.classes if entry.status == "impossible"]
        alike: dict[bytes, list[Group]] = defaultdict(list)
        least_primes: dict[Group, int] = {}
        for number, (subgroup, generator, prime) in enumerate(waiting, 1):
            self._searches.show(f"order {order}: comparing group {number} of {len(waiting)}")
            self._searches.deadline.check("comparing groups")
            group = subgroup.extended([generator], order)
            known = alike[np.sort(group.colours).tobytes()]
            if same := next((other for other in known if fits_into(other, group)), None):
                least_primes[same] = min(least_primes[same], prime)
            elif not any(fits_into(small, group) for small in refuted):
                known.append(group.with_few_generators())
                least_primes[known[-1]] = prime
        return [(group.generators.tolist(), prime) for group, prime in least_primes.items()]

    def _below(self, new: Candidate) -> list[tuple[int, Rows]] | None:
        """Return the numbers and inclusions of the maximal subgroups, or None if a lemma fails."""
        self._searches.deadline.check("finding maximal subgroups")
        if not new.triples.are_possible:
            return None
        groups = [entry.group for entry in self.classes]
        smaller = [small for small in groups if perfect.may_be_maximal(small, new.group)]
        found = maximal_subgroups(new.group, smaller)
        return [(groups.index(small), (matrix & 3).tolist()) for small, matrix in found]

    def extend(self, entry: Candidate) -> None:
        """Let the groups that lie one step above a class wait."""
        name = f"above {self.classes.index(entry)}"
        for index, generator, prime in self._step(name, lambda: list(self._above(entry))):
            self.waiting[index * entry.order].append((entry.group, generator, prime))

    def _above(self, entry: Candidate) -> Iterator[tuple[int, Rows, int]]:
        """Yield each new generator, between the index that it gives and the least prime."""
        triples, deadline = entry.triples, self._searches.deadline
        for t, prime in prime_index.extensions(triples, self._primes, entry.least_prime, deadline):
            yield prime, (t & 3).tolist(), prime
        if is_power_of_2(entry.order):
            return
        unrefuted = [other.group for other in self.classes if other.status != "impossible"]
        sylow_order = max(group.order for group in unrefuted if is_power_of_2(group.order))
        if sylow_order > perfect.MAX_SYLOW_ORDER:
            raise GaveUpError(
                f"a group of order {sylow_order} is not refuted, so simple groups may occur that "
                "the list does not know"
            )
        for simple in perfect.SIMPLE_GROUPS:
            order = simple.index * entry.order
            if order & -order <= sylow_order:
                for t in perfect.extensions(triples, simple, unrefuted, deadline):
                    yield simple.index, (t & 3).tolist(), self._primes[-1]
