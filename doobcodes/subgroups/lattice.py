"""The conjugacy classes of groups that have been tried, and what follows from their answers."""

from dataclasses import dataclass, field
from typing import Any

from doobcore.runtime.errors import InternalError

Rows = list[list[int]]


def transposed(matrices: list[Rows]) -> list[Rows]:
    """From GAP's matrices, which act on rows, to ours, which act on columns; or back."""
    return [[list(column) for column in zip(*rows, strict=True)] for rows in matrices]


@dataclass(eq=False)
class Candidate:
    """A conjugacy class of groups that contain -1."""

    order: int
    structure: str
    generators: list[Rows]
    """Matrices that act on columns."""
    below: list["Candidate"]
    """The classes of its maximal subgroups that contain -1."""
    status: str = "unknown"
    """The search's answer: `found`, `impossible` or `unknown`."""
    reason: str = "the run stopped before this search ended"
    """Why the status is `unknown`."""
    certificate: str | None = None


@dataclass
class Lattice:
    candidates: list[Candidate] = field(default_factory=list)
    """In the order in which GAP gave them, so each comes after its subgroups."""
    finished: bool = False
    """Whether GAP has no more to give."""
    gap_version: str | None = None
    cut_short: int = 0
    """How many candidates their first search left undecided, even when it had more time."""

    def clear(self) -> None:
        self.candidates, self.finished, self.gap_version, self.cut_short = [], False, None, 0

    def add(self, described: list[Any]) -> Candidate:
        """Take a candidate as describe.g gives it."""
        order, structure, matrices, numbers = described
        below = [self.candidates[number - 1] for number in numbers]
        self.candidates.append(Candidate(order, structure, transposed(matrices), below))
        return self.candidates[-1]

    def minimal_or_alive(self) -> list[Candidate]:
        """All but those that contain a refuted group, which may have been undecided at first."""
        dead: set[Candidate] = set()
        relevant = []
        for candidate in self.candidates:
            if dead.isdisjoint(candidate.below):
                relevant.append(candidate)
                if candidate.status == "impossible":
                    dead.add(candidate)
            elif candidate.status == "found":
                raise InternalError("a group keeps a code, and one of its subgroups is refuted")
            else:
                dead.add(candidate)
        return relevant

    def with_status(self, status: str) -> list[Candidate]:
        """By order and then by structure."""
        chosen = (c for c in self.minimal_or_alive() if c.status == status)
        return sorted(chosen, key=lambda candidate: (candidate.order, candidate.structure))

    def _inside(self, status: str) -> set[Candidate]:
        """The classes that lie properly inside one with this status."""
        covered: set[Candidate] = set()
        for candidate in reversed(self.minimal_or_alive()):
            if candidate.status == status or candidate in covered:
                covered.update(candidate.below)
        return covered

    def maximality(self) -> dict[Candidate, bool | None]:
        """For each class that keeps a code, whether no larger one does. None is "not known"."""
        under_code, under_doubt = self._inside("found"), self._inside("unknown")
        answers: dict[Candidate, bool | None] = {}
        for candidate in self.with_status("found"):
            if candidate in under_code:
                answers[candidate] = False
            elif candidate in under_doubt or not self.finished:
                answers[candidate] = None
            else:
                answers[candidate] = True
        return answers
