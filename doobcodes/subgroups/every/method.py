"""List every class of groups. GAP proposes each round, above the classes that are not refuted."""

import contextlib
from collections.abc import Iterator

from doobcodes.subgroups.climb import SEARCHES, Method, Rounds, Searches, round_of
from doobcodes.subgroups.every.transcript import Transcript
from doobcodes.subgroups.gap import find_gap
from doobcodes.subgroups.lattice import Lattice, transposed
from doobcodes.subgroups.listing import EVERY
from doobcodes.subgroups.prime_order.classes import SWAPS_LEMMA
from doobcore.partition import module_name
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError

MAX_RANK, MAX_DELTA = 7, 8
"""These limit delta + gamma, and delta in the paper's family. The way up to groups that are not
solvable is known to be complete within GL(8,2)."""
_SYLOW_LIMIT = 256
"""In GL(8,2), the climb is complete only if no 2-group of this order, counting -1, admits a code.
The reason is in overgroups.g."""


class Every(Method):
    """The method of `groups` without a flag."""

    name = EVERY
    odd = False
    """If this is true, only the groups of odd order modulo -1 are listed."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self._by_lemma = (question.delta, question.gamma, question.params[1]) == (MAX_DELTA, 0, 0)
        """For delta = 8 a lemma rules out elements of order 2, and saves hundreds of searches."""
        if question.delta + question.gamma > MAX_RANK and not self._by_lemma:
            raise InputError(
                f"{module_name(question.delta, question.gamma)} is too large to list its groups: "
                f"the limit is delta + gamma = {MAX_RANK}, and delta = {MAX_DELTA} in the paper's "
                "family. --prime-order and --largest go further, and `doob survey` tries the "
                "groups that you give"
            )
        self._program = find_gap()

    @contextlib.contextmanager
    def working(self, searches: Searches) -> Iterator[None]:
        folder = searches.folder / SEARCHES
        self._transcript = Transcript(self.question, self._program, folder, searches.deadline)
        try:
            yield
        finally:
            self._transcript.close()
            self.notes += self._transcript.notes

    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        searches.show("starting GAP")
        lattice.gap_version = self._transcript.begin(self._by_lemma, self.odd)
        lattice.bounded = self.odd
        unrefuted: list[int] = []
        while described := self._transcript.next_round(unrefuted):
            first = len(lattice.classes) + 1
            groups = [lattice.add(entry) for entry in described]
            yield round_of(groups)
            numbered = enumerate(groups, first)
            unrefuted = [number for number, group in numbered if group.status != "impossible"]
            orders = {lattice.classes[number - 1].order for number in unrefuted}
            if self._by_lemma and _SYLOW_LIMIT in orders:
                raise GaveUpError(
                    f"a group of order {_SYLOW_LIMIT} is not refuted, so simple groups may occur "
                    "that the climb does not know"
                )
            searches.show(
                f"GAP lists the groups of order above {2 * groups[0].least_order - 1} "
                f"({len(lattice.with_status('found'))} with a code up to there)"
            )

    def pass_codes_down(self, lattice: Lattice, searches: Searches) -> None:
        """Pass codes from the top down. A class that takes one gets other generators with it."""
        for larger in reversed(lattice.classes):
            if larger.status != "found":
                continue
            for smaller in (below for below in larger.below if below.status == "unknown"):
                number = lattice.classes.index(smaller) + 1
                inside = self._transcript.subgroup_in(transposed(larger.generators), number)
                smaller.generators = transposed(inside)
                searches.take_code(smaller, larger)

    def remarks(self, lattice: Lattice) -> list[str]:
        if not lattice.gap_version:
            return []
        lines = [f"the list of possible groups rests on GAP {lattice.gap_version}"]
        if self._by_lemma and not self.odd:
            lines.append(f"it also uses that {SWAPS_LEMMA}")
        return [*lines, "each code and each refutation is certified without GAP"]
