"""List every class of groups. GAP proposes each round, above the classes that are not refuted."""

import contextlib
from collections.abc import Iterator

from doobcodes.subgroups.climb import SEARCHES, Method, Rounds, Searches, round_of
from doobcodes.subgroups.every.transcript import Transcript
from doobcodes.subgroups.gap import LazyGap, find_gap
from doobcodes.subgroups.lattice import GroupClass, Lattice, transposed
from doobcodes.subgroups.listing import EVERY
from doobcore.partition import module_name
from doobcore.question import Question
from doobcore.runtime.errors import InputError

MAX_RANK = 7
"""This limits delta + gamma. The table of simple groups in overgroups.g rests on it."""


class Every(Method):
    """The method of `groups` without a flag, unless the list of the paper's family serves."""

    name = EVERY

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        if question.delta + question.gamma > MAX_RANK:
            raise InputError(
                f"{module_name(question.delta, question.gamma)} is too large to list its groups: "
                f"outside the paper's family, the limit is delta + gamma = {MAX_RANK}. --largest "
                "goes further, and `doob survey` tries the groups that you give"
            )
        find_gap()

    @contextlib.contextmanager
    def working(self, searches: Searches) -> Iterator[None]:
        folder = searches.folder / SEARCHES
        with contextlib.closing(LazyGap(searches.deadline, self.notes)) as gap:
            self._transcript = Transcript(self.question, gap, folder, self.notes)
            yield

    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        searches.show("starting GAP")
        lattice.gap_version = self._transcript.begin()
        self._classes = lattice.classes
        unrefuted: list[int] = []
        while described := self._transcript.next_round(unrefuted):
            first = len(lattice.classes) + 1
            groups = [lattice.add(entry) for entry in described]
            yield round_of(groups)
            numbered = enumerate(groups, first)
            unrefuted = [number for number, group in numbered if group.status != "impossible"]
            searches.show(
                f"GAP lists the groups of order above {2 * groups[0].least_order - 1} "
                f"({len(lattice.with_status('found'))} with a code up to there)"
            )

    def move_inside(self, smaller: GroupClass, larger: GroupClass) -> None:
        number = self._classes.index(smaller) + 1
        inside = self._transcript.subgroup_in(transposed(larger.generators), number)
        smaller.generators = transposed(inside)

    def remarks(self, lattice: Lattice) -> list[str]:
        if not lattice.classes:
            return []
        reached = max(group.order for group in lattice.classes)
        part = (
            [] if lattice.finished else [f"groups of order above {reached} have not been looked at"]
        )
        return [
            *part,
            f"the list of possible groups rests on GAP {lattice.gap_version}",
            "each code and each refutation is certified without GAP",
        ]
