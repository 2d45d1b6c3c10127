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
"""Each kind of class has a JSON field, a search's answer, and a letter that starts its names."""


def transposed(matrices: list[Rows]) -> list[Rows]:
    """Turn GAP's matrices, which act on rows, into ours, which act on columns, or the reverse."""
    return [[list(column) for column in zip(*rows, strict=True)] for rows in matrices]


@dataclass(eq=False)
class GroupClass:
    """A conjugacy class of groups that contain -1."""

    order: int
    structure: str
    generators: list[Rows]
    """The generators are matrices that act on columns."""
    below: list["GroupClass"]
    """These are the classes of the group's maximal subgroups that contain -1."""
    status: str = "unknown"
    """The search's answer: `found`, `impossible` or `unknown`."""
    reason: str = "the run stopped before this search ended"
    """This says why the status is `unknown`."""
    certificate: str | None = None

    @property
    def least_order(self) -> int:
        """Return the largest power of 2 up to the order, at which the class's round starts."""
        return 1 << (self.order.bit_length() - 1)


@dataclass
class Lattice:
    """The classes that a climb has proposed, with their inclusions and their answers."""

    classes: list[GroupClass] = field(default_factory=list)
    """Each class comes after its subgroups."""
    finished: bool = False
    """This is true once the method has no more classes to propose."""
    bounded: bool = False
    """This is true if the method leaves out larger groups, and so shows none to be maximal."""
    gap_version: str | None = None
    cut_short: int = 0
    """So many classes were left undecided by their first search."""

    def clear(self) -> None:
        """Forget all classes, so that the climb can start over."""
        self.classes, self.finished, self.gap_version = [], False, None

    def add(self, described: list[Any]) -> GroupClass:
        """Add a class as session.g describes it, and return it."""
        order, structure, matrices, numbers = described
        below = [self.classes[number - 1] for number in numbers]
        self.classes.append(GroupClass(order, structure, transposed(matrices), below))
        return self.classes[-1]

    def _without_refuted_subgroup(self) -> list[GroupClass]:
        """Return the classes that have no refuted proper subgroup.

        Other classes are here only because that subgroup was undecided at first.
        """
        ruled_out: set[GroupClass] = set()
        relevant = []
        for group in self.classes:
            if ruled_out.isdisjoint(group.below):
                relevant.append(group)
                if group.status == "impossible":
                    ruled_out.add(group)
            elif group.status == "found":
                raise InternalError("a group admits a code, and one of its subgroups is refuted")
            else:
                ruled_out.add(group)
        return relevant

    def with_status(self, status: str) -> list[GroupClass]:
        """Return the classes that have this status, sorted by order and then by structure."""
        chosen = (c for c in self._without_refuted_subgroup() if c.status == status)
        return sorted(chosen, key=lambda group: (group.order, group.structure))

    def _inside(self, status: str) -> set[GroupClass]:
        """Return the classes that lie properly inside one with this status."""
        covered: set[GroupClass] = set()
        for group in reversed(self._without_refuted_subgroup()):
            if group.status == status or group in covered:
                covered.update(group.below)
        return covered

    def maximality(self) -> dict[GroupClass, bool | None]:
        """Say for each class with a code whether no larger one has a code, or None if unknown."""
        under_code, under_doubt = self._inside("found"), self._inside("unknown")
        answers: dict[GroupClass, bool | None] = {}
        for group in self.with_status("found"):
            if group in under_code:
                answers[group] = False
            elif group in under_doubt or self.bounded or not self.finished:
                answers[group] = None
            else:
                answers[group] = True
        return answers


def lattice_fields(lattice: Lattice) -> dict[str, Any]:
    """Return the JSON fields of a lattice, with each `certificate` as a path from its folder."""
    names = {
        group: f"{letter}{number}"
        for _, status, letter in _KINDS
        for number, group in enumerate(lattice.with_status(status), 1)
    }
    places = {group: place for place, group in enumerate(names)}
    maximal = lattice.maximality()

    def entry(group: GroupClass) -> Entry:
        fields: Entry = {
            "name": names[group],
            "order": group.order,
            "structure": group.structure,
            "generators": [{"matrix": matrix} for matrix in group.generators],
            "contains": [names[sub] for sub in sorted(group.below, key=places.__getitem__)],
        }
        if group.status == "found":
            fields["maximal"] = maximal[group]
        if group.status != "unknown":
            return fields | {"certificate": group.certificate}
        return fields | {"reason": group.reason}

    lists = {name: list(map(entry, lattice.with_status(status))) for name, status, _ in _KINDS}
    return lists | {
        "largest_order": max((group["order"] for group in lists["groups"]), default=None),
        "complete": lattice.finished and not lists["undecided"],
    }


def in_folder(fields: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Return the same fields, with paths that open from the current folder."""
    moved = {
        name: [
            entry | {"certificate": str(folder / entry["certificate"])} for entry in fields[name]
        ]
        for name in ("groups", "refuted")
    }
    return fields | moved
