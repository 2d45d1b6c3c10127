"""The mode that lists every class of groups. GAP proposes each round, above what is alive."""

import contextlib
from collections.abc import Iterator

from doobcodes.subgroups.climb import Mode, Rounds, Searches, round_of
from doobcodes.subgroups.dialogue import Dialogue
from doobcodes.subgroups.folder import EVERY, SEARCHES
from doobcodes.subgroups.gap import find_gap
from doobcodes.subgroups.lattice import Lattice, transposed
from doobcore.partition import module_name
from doobcore.question import Question
from doobcore.runtime.errors import InputError

MAX_RANK = 7
"""The way up to groups that are not solvable is known to be complete within GL(7,2)."""


class Every(Mode):
    name = EVERY

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        if question.delta + question.gamma > MAX_RANK:
            raise InputError(
                f"{module_name(question.delta, question.gamma)} is too large to list its groups: "
                f"the limit is delta + gamma = {MAX_RANK}. `doob survey` tries the groups that you "
                "give"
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
        lattice.gap_version = self._dialogue.begin()
        alive: list[int] = []
        while described := self._dialogue.next_round(alive):
            first = len(lattice.candidates) + 1
            candidates = [lattice.add(entry) for entry in described]
            yield round_of(candidates)
            numbered = enumerate(candidates, first)
            alive = [number for number, candidate in numbered if candidate.status != "impossible"]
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
        return [
            f"the list of candidates rests on GAP {lattice.gap_version}; each code and each "
            "refutation is certified without it"
        ]
