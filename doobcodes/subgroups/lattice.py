"""The conjugacy classes of groups that have been tried, and what follows from their answers.

Those that admit a code are named G1, G2 and so on. The refuted ones have R, and the undecided U.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from doobcore.runtime.errors import InternalError

Rows = list[list[int]]
Entry = dict[str, Any]

_KINDS = (("groups", "found", "G"), ("refuted", "impossible", "R"), ("undecided", "unknown", "U"))
"""The JSON field, the search's answer, and the letter of the names."""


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

    @property
    def least_order(self) -> int:
        """The power of 2 at which its round starts."""
        return 1 << (self.order.bit_length() - 1)


@dataclass
class Lattice:
    candidates: list[Candidate] = field(default_factory=list)
    """Each comes after its subgroups."""
    finished: bool = False
    """Whether these are all the candidates that there are."""
    bounded: bool = False
    """Whether the mode leaves out larger groups, so that it cannot show any to be maximal."""
    gap_version: str | None = None
    cut_short: int = 0
    """How many candidates their first search left undecided, even when it had more time."""

    def clear(self) -> None:
        self.candidates, self.finished, self.gap_version, self.cut_short = [], False, None, 0

    def add(self, described: list[Any]) -> Candidate:
        """Take a candidate as session.g gives it."""
        order, structure, matrices, numbers = described
        below = [self.candidates[number - 1] for number in numbers]
        self.candidates.append(Candidate(order, structure, transposed(matrices), below))
        return self.candidates[-1]

    def _minimal_or_alive(self) -> list[Candidate]:
        """All but those that contain a refuted group, which may have been undecided at first."""
        dead: set[Candidate] = set()
        relevant = []
        for candidate in self.candidates:
            if dead.isdisjoint(candidate.below):
                relevant.append(candidate)
                if candidate.status == "impossible":
                    dead.add(candidate)
            elif candidate.status == "found":
                raise InternalError("a group admits a code, and one of its subgroups is refuted")
            else:
                dead.add(candidate)
        return relevant

    def with_status(self, status: str) -> list[Candidate]:
        """By order and then by structure."""
        chosen = (c for c in self._minimal_or_alive() if c.status == status)
        return sorted(chosen, key=lambda candidate: (candidate.order, candidate.structure))

    def _inside(self, status: str) -> set[Candidate]:
        """The classes that lie properly inside one with this status."""
        covered: set[Candidate] = set()
        for candidate in reversed(self._minimal_or_alive()):
            if candidate.status == status or candidate in covered:
                covered.update(candidate.below)
        return covered

    def maximality(self) -> dict[Candidate, bool | None]:
        """For each class that admits a code, whether no larger one does. None is "not known"."""
        under_code, under_doubt = self._inside("found"), self._inside("unknown")
        answers: dict[Candidate, bool | None] = {}
        for candidate in self.with_status("found"):
            if candidate in under_code:
                answers[candidate] = False
            elif candidate in under_doubt or self.bounded or not self.finished:
                answers[candidate] = None
            else:
                answers[candidate] = True
        return answers


def lattice_fields(lattice: Lattice) -> dict[str, Any]:
    """Each `certificate` is a path from the folder of the results."""
    names = {
        candidate: f"{letter}{number}"
        for _, status, letter in _KINDS
        for number, candidate in enumerate(lattice.with_status(status), 1)
    }
    places = {candidate: place for place, candidate in enumerate(names)}
    maximal = lattice.maximality()

    def entry(candidate: Candidate) -> Entry:
        fields: Entry = {
            "name": names[candidate],
            "order": candidate.order,
            "structure": candidate.structure,
            "generators": [{"matrix": matrix} for matrix in candidate.generators],
            "contains": [names[sub] for sub in sorted(candidate.below, key=places.__getitem__)],
        }
        if candidate.status == "found":
            fields["maximal"] = maximal[candidate]
        if candidate.status != "unknown":
            return fields | {"certificate": candidate.certificate}
        return fields | {"reason": candidate.reason}

    lists = {name: list(map(entry, lattice.with_status(status))) for name, status, _ in _KINDS}
    return lists | {
        "largest_order": max((group["order"] for group in lists["groups"]), default=None),
        "complete": lattice.finished and not lists["undecided"],
    }


def in_folder(fields: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The same fields, with paths that open from the current folder."""
    moved = {
        name: [
            entry | {"certificate": str(folder / entry["certificate"])} for entry in fields[name]
        ]
        for name in ("groups", "refuted")
    }
    return fields | moved
