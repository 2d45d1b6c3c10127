"""The mode that lists every class of groups. GAP proposes each round, above what is alive."""

import contextlib
from collections.abc import Iterator

from doobcodes.subgroups.climb import Mode, Rounds, Searches, round_of
from doobcodes.subgroups.dialogue import Dialogue
from doobcodes.subgroups.folder import EVERY, SEARCHES
from doobcodes.subgroups.gap import find_gap
from doobcodes.subgroups.lattice import Lattice, transposed
from doobcodes.subgroups.prime_order import SWAPS_LEMMA
from doobcore.partition import module_name
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError

MAX_RANK, MAX_DELTA = 7, 8
"""The limits for delta + gamma, and for the paper's family. The way up to groups that are not
solvable is known to be complete within GL(8,2)."""
_SYLOW_LIMIT = 256
"""In GL(8,2) that takes 2-groups of lower order than this, counting -1: see overgroups.g."""


class Every(Mode):
    name = EVERY
    odd = False
    """Whether to take only the groups of odd order modulo -1."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self._by_lemma = (question.delta, question.gamma, question.params[1]) == (MAX_DELTA, 0, 0)
        """There, refuting each element of order 2 would take hundreds of searches."""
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
        folder = searches.folder.path / SEARCHES
        self._dialogue = Dialogue(self.question, self._program, folder, searches.deadline)
        try:
            yield
        finally:
            self._dialogue.close()
            self.notes += self._dialogue.notes

    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        searches.show("starting GAP")
        lattice.gap_version = self._dialogue.begin(self._by_lemma, self.odd)
        lattice.bounded = self.odd
        alive: list[int] = []
        while described := self._dialogue.next_round(alive):
            first = len(lattice.candidates) + 1
            candidates = [lattice.add(entry) for entry in described]
            yield round_of(candidates)
            numbered = enumerate(candidates, first)
            alive = [number for number, candidate in numbered if candidate.status != "impossible"]
            orders = {lattice.candidates[number - 1].order for number in alive}
            if self._by_lemma and _SYLOW_LIMIT in orders:
                raise GaveUpError(
                    f"a group of order {_SYLOW_LIMIT} is not refuted, so simple groups may occur "
                    "that the climb does not know"
                )
            searches.show(
                f"GAP lists the groups of order above {2 * candidates[0].least_order - 1} "
                f"({len(lattice.with_status('found'))} with a code up to there)"
            )

    def pass_codes_down(self, lattice: Lattice, searches: Searches) -> None:
        """From the top down. A class that takes a code gets other generators with it."""
        for larger in reversed(lattice.candidates):
            if larger.status != "found":
                continue
            for smaller in (below for below in larger.below if below.status == "unknown"):
                number = lattice.candidates.index(smaller) + 1
                inside = self._dialogue.subgroup_in(transposed(larger.generators), number)
                smaller.generators = transposed(inside)
                searches.take_code(smaller, larger)

    def remarks(self, lattice: Lattice) -> list[str]:
        if not lattice.gap_version:
            return []
        lemma = f", and on the lemma that {SWAPS_LEMMA}" if self._by_lemma and not self.odd else ""
        return [
            f"the list of candidates rests on GAP {lattice.gap_version}{lemma}; each code and each "
            "refutation is certified without it"
        ]
