"""List the conjugacy classes of groups that admit a code in the paper's family.

We go up by order, the 2-groups first, and extend each class that holds no refuted one. Only the
2-groups and the smallest groups are searched on the way, since nearly all refutations are there.
The others are searched from the top down, and a code serves all subgroups of its group. A class
whose search gave up is extended as if it had a code, so nothing above it is missed.

The same answers always lead to the same questions. So to resume is to run again, with a `Settle`
that remembers its answers.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from doobcodes.subgroups.extensions import perfect, prime_index
from doobcodes.subgroups.extensions.embeddings import fits_into
from doobcodes.subgroups.extensions.group import Group
from doobcodes.subgroups.extensions.inclusions import maximal_subgroups
from doobcodes.subgroups.extensions.lifts import Triples
from doobcodes.subgroups.extensions.matrices import conjugated, identity
from doobcore.partition import Digits
from doobcore.runtime.errors import GaveUpError, InputError, InternalError

Status = Literal["found", "impossible", "unknown"]

_MAX_EARLY_ORDER = 12
"""Up to this order every group is searched on the way up."""


@dataclass(eq=False)
class ListedClass:
    """A conjugacy class of groups that hold -1."""

    group: Group
    status: Status = "unknown"
    was_searched: bool = False
    below: dict["ListedClass", Digits] = field(default_factory=dict, repr=False)
    """The classes of its maximal subgroups, each with a matrix that conjugates it into `group`."""
    served_by: "ListedClass | None" = field(default=None, repr=False)
    """If it is found: the class, itself or a larger one, whose search gave its code."""
    _basis: Digits | None = None
    """A matrix that conjugates `group` into the group of that larger class."""

    @property
    def order(self) -> int:
        return self.group.order

    @property
    def generators(self) -> list[list[list[int]]]:
        """Matrices that leave its code invariant, if it has one. The last is -1."""
        matrices = self.group.generators
        if self._basis is not None:
            matrices = conjugated(self._basis, matrices)
        return [*matrices.tolist(), (3 * identity(self.group.delta)).tolist()]

    def pass_code_down(self) -> None:
        """Let its code serve each subgroup that has none."""
        for smaller, matrix in self.below.items():
            if smaller.status == "impossible":
                raise InternalError("a group admits a code, and one of its subgroups is refuted")
            if smaller.status == "unknown":
                smaller.status, smaller.served_by = "found", self.served_by
                smaller._basis = matrix if self._basis is None else self._basis @ matrix
                smaller.pass_code_down()


Settle = Callable[[list[ListedClass]], Sequence[Status]]
"""It searches under the `generators` of each class, and answers "unknown" where it gave up."""


def _is_power_of_2(order: int) -> bool:
    return order & (order - 1) == 0


class Listing:
    """The list for one delta. If an error ends `run`, all that it holds stays true.

    `prime_orders` has a matrix of prime order for each class of such groups that may admit a code.
    `show` hears of each step, and may raise an error to stop the work. `is_wanted` can limit the
    list to a set of orders that holds the even divisors of its members.
    """

    def __init__(
        self,
        prime_orders: Iterable[Digits],
        settle: Settle,
        show: Callable[[str], None] = lambda activity: None,
        is_wanted: Callable[[int], bool] = lambda order: True,
    ) -> None:
        matrices = np.array(list(prime_orders), np.uint8)
        delta = matrices.shape[-1]
        if delta > perfect.MAX_DELTA:
            raise InputError(f"the list of all groups has the limit delta = {perfect.MAX_DELTA}")
        self._settle, self._show, self._is_wanted = settle, show, is_wanted
        signs = Group.of_signs(delta)
        self._classes = [ListedClass(signs)]
        """Each comes after its subgroups."""
        self._has_ended = False
        self._waiting: dict[int, list[tuple[Group, Digits, int]]] = defaultdict(list)
        """For each order, the groups to come: a subgroup, one more generator, and the subgroup's
        prime index if it is normal, or else the largest prime."""
        primes = signs.exponents(matrices, 2**delta).tolist()
        self._primes = sorted(set(primes))
        for matrix, prime in zip(matrices, primes, strict=True):
            self._waiting[2 * prime].append((signs, matrix, prime))

    def run(self) -> None:
        """Make the list."""
        while orders := list(filter(self._is_wanted, self._waiting)):
            order = min(orders, key=lambda order: (not _is_power_of_2(order), order))
            least_primes = self._new_groups(order)
            triples = {group: Triples(group) for group in least_primes}
            new = [self._add(group) for group in triples if triples[group].are_possible]
            if new and (_is_power_of_2(order) or order <= _MAX_EARLY_ORDER):
                self._search(new)
            for number, entry in enumerate(new, 1):
                self._show(f"order {order}: extending group {number} of {len(new)}")
                if entry.status != "impossible":
                    self._extend(triples[entry.group], least_primes[entry.group])
        while highest := self._highest_open():
            self._search(highest)
        self._has_ended = True

    def with_status(self, status: Status) -> list[ListedClass]:
        """Return these classes by order, without those that hold a smaller refuted group."""
        refuted: set[ListedClass] = set()
        chosen = []
        for entry in self._classes:
            is_excluded = not refuted.isdisjoint(entry.below)
            if is_excluded or entry.status == "impossible":
                refuted.add(entry)
            if not is_excluded and entry.status == status:
                chosen.append(entry)
        return sorted(chosen, key=lambda entry: entry.order)

    @property
    def is_complete(self) -> bool:
        """Whether the run has ended, and left no class of a wanted order undecided."""
        return self._has_ended and not self.with_status("unknown")

    def _alive(self) -> list[Group]:
        return [entry.group for entry in self._classes if entry.status != "impossible"]

    def _new_groups(self, order: int) -> dict[Group, int]:
        """Return one of each class that waits and holds no refuted group, with its least prime."""
        waiting = self._waiting.pop(order)
        refuted = [entry.group for entry in self._classes if entry.status == "impossible"]
        alike: dict[bytes, list[Group]] = defaultdict(list)
        least_primes: dict[Group, int] = {}
        for number, (subgroup, generator, prime) in enumerate(waiting, 1):
            self._show(f"order {order}: comparing group {number} of {len(waiting)}")
            group = subgroup.joined(generator[None], order)
            assert group is not None
            known = alike[np.sort(group.colours).tobytes()]
            if same := next((other for other in known if fits_into(other, group)), None):
                least_primes[same] = min(least_primes[same], prime)
            elif not any(fits_into(small, group) for small in refuted):
                known.append(group.with_few_generators())
                least_primes[known[-1]] = prime
        return least_primes

    def _add(self, group: Group) -> ListedClass:
        self._show(f"order {group.order}: finding maximal subgroups")
        entries = {entry.group: entry for entry in self._classes}
        smaller = [small for small in entries if perfect.may_be_maximal(small, group)]
        below = {entries[small]: matrix for small, matrix in maximal_subgroups(group, smaller)}
        self._classes.append(ListedClass(group, below=below))
        return self._classes[-1]

    def _extend(self, triples: Triples, least_prime: int) -> None:
        """Put the groups that lie one step above a class on the waiting list."""
        group = triples.group
        primes = [prime for prime in self._primes if self._is_wanted(prime * group.order)]
        for generator, prime in prime_index.extensions(triples, primes, least_prime):
            self._waiting[prime * group.order].append((group, generator, prime))
        if _is_power_of_2(group.order):
            return
        alive = self._alive()
        sylow_order = max(other.order for other in alive if _is_power_of_2(other.order))
        if sylow_order > perfect.MAX_SYLOW_ORDER:
            raise GaveUpError(
                f"a group of order {sylow_order} is not refuted, so simple groups may occur that "
                "the list does not know"
            )
        for simple in perfect.SIMPLE_GROUPS:
            order = simple.index * group.order
            if order & -order <= sylow_order and self._is_wanted(order):
                for generator in perfect.extensions(triples, simple, alive):
                    self._waiting[order].append((group, generator, max(self._primes)))

    def _highest_open(self) -> list[ListedClass]:
        """Return the classes that still need a search, and lie in no other such class."""
        open_ = [entry for entry in self.with_status("unknown") if not entry.was_searched]
        covered: set[ListedClass] = set()
        for entry in reversed(self._classes):
            if entry in covered or entry in open_:
                covered.update(entry.below)
        return [entry for entry in open_ if entry not in covered]

    def _search(self, entries: list[ListedClass]) -> None:
        for entry, status in zip(entries, self._settle(entries), strict=True):
            entry.status, entry.was_searched = status, True
            if status == "found":
                entry.served_by = entry
                entry.pass_code_down()
