"""List every class of groups in the paper's family, where gamma = 0 and n' = 0. This loads numba.

We go up by order, the 2-groups first, and extend each class that is not refuted. Only the 2-groups
and the smallest groups are searched on the way, since nearly all refutations are there. The others
are searched from the top down, and a code serves all subgroups of its group.
"""

import contextlib
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

from doobcodes.subgroups.climb import SEARCHES, Method, Rounds, Searches, round_of
from doobcodes.subgroups.family.candidates import Candidate, Candidates, is_power_of_2
from doobcodes.subgroups.family.perfect import MAX_DELTA
from doobcodes.subgroups.gap import LazyGap
from doobcodes.subgroups.lattice import GroupClass, Lattice
from doobcodes.subgroups.listing import EVERY
from doobcodes.surveys.store import Checkpoint, json_digest
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError, InternalError
from doobcore.runtime.folders import make_folder
from doobcore.runtime.limits import Deadline

_HEADER = {"format": "doob-group-extensions", "version": 1}
_MAX_EARLY_ORDER = 12
"""Up to this order every group is searched on the way up."""
_SAVE_SECONDS = 20
"""The checkpoint is written this often, in case the run is killed."""
_RESTS_ON = [
    "that no group is missed rests on this program's linear algebra, and on three facts:",
    "(1) the classification of the simple groups whose Sylow 2-subgroup has at most 16 elements",
    "(2) in a group with a code, the stabiliser of each vector mod 2 fixes a lift up to sign",
    "(3) in a group with a code, only 1 and -1 are the identity mod 2",
    "groups that the lemmas (2) and (3) exclude get no search, and are not among the refuted ones",
    "each code and each refutation is certified without any of this",
]


class Family(Method):
    """The method of `groups` without a flag, in the paper's family from delta = 4 on."""

    name = EVERY

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        if question.delta > MAX_DELTA:
            raise InputError(
                f"the list of all groups has the limit delta = {MAX_DELTA}. --prime-order and "
                "--largest go further, and `doob survey` tries the groups that you give"
            )
        self._waiting: Collection[int] = ()
        """The groups of these orders are yet to be listed."""
        self._has_gap = True

    @contextlib.contextmanager
    def working(self, searches: Searches) -> Iterator[None]:
        path = make_folder(searches.folder / SEARCHES) / f"extensions-{self.question.delta}.json"
        sources = [file.read_text("utf-8") for file in sorted(Path(__file__).parent.glob("*.py"))]
        self._checkpoint = Checkpoint(path, _HEADER, "steps", sources)
        self._steps: dict[str, Any] = self._checkpoint.read() or {}
        self._next_save = Deadline(_SAVE_SECONDS)
        self._deadline = searches.deadline
        with contextlib.closing(LazyGap(searches.deadline, self.notes)) as self._gap:
            try:
                yield
            finally:
                self._checkpoint.write(self._steps)

    def _kept(self, step: str, compute: Callable[[], Any]) -> Any:
        """Return the result of a step, which is computed only if no run has done so."""
        if step not in self._steps:
            self._steps[step] = compute()
        if self._next_save.passed():
            self._checkpoint.write(self._steps)
            self._next_save = Deadline(_SAVE_SECONDS)
        return self._steps[step]

    def _described(self, entry: Candidate) -> Any:
        """Return GAP's version, order and structure for a class, or None if GAP cannot be had."""
        step = f"name {json_digest(entry.generators)}"
        if self._has_gap and step not in self._steps:
            request = f"DoobDescribePermutations({entry.triples.permutations()})"
            try:
                self._steps[step] = self._gap.evaluate(request)
            except (InputError, GaveUpError) as error:
                if isinstance(error, GaveUpError) and self._deadline.passed():
                    raise
                self.notes.append(f"the list is made without the names of the structures: {error}")
                self._has_gap = False
        return self._steps.get(step)

    def _list(self, entries: list[Candidate], lattice: Lattice) -> None:
        """Put classes into the lattice, each with the name of its structure."""
        for entry in entries:
            if described := self._described(entry):
                lattice.gap_version, order, entry.structure = described
                if order != entry.order:
                    raise InternalError(f"GAP's order {order} for a group is not ours")
            lattice.classes.append(entry)

    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        candidates = Candidates(searches, self._kept)
        self._waiting = candidates.waiting
        self._list(candidates.classes, lattice)
        while candidates.waiting:
            order = min(candidates.waiting, key=lambda order: (not is_power_of_2(order), order))
            new = candidates.take(order)
            self._list(new, lattice)
            del candidates.waiting[order]
            if not new:
                continue
            candidates.waiting.setdefault(2 * order, [])  # This order is open from now on.
            if is_power_of_2(order) or order <= _MAX_EARLY_ORDER:
                yield round_of(list(new))
                self.pass_codes_down(lattice, searches)
            for number, entry in enumerate(new, 1):
                searches.show(f"order {order}: extending group {number} of {len(new)}")
                if entry.status != "impossible":
                    candidates.extend(entry)
        for least in sorted({group.least_order for group in lattice.classes}, reverse=True):
            if undecided := [g for g in lattice.with_status("unknown") if g.least_order == least]:
                yield round_of(undecided)
                self.pass_codes_down(lattice, searches)

    def move_inside(self, smaller: GroupClass, larger: GroupClass) -> None:
        assert isinstance(smaller, Candidate)
        assert isinstance(larger, Candidate)
        smaller.conjugate(larger.basis @ larger.inclusions[smaller])

    def remarks(self, lattice: Lattice) -> list[str]:
        undecided = (group.order for group in lattice.with_status("unknown"))
        open_orders = sorted({*self._waiting, *undecided})
        lines = []
        if open_orders and lattice.with_status("found"):
            bound = next(filter(is_power_of_2, open_orders), None)
            lines.append(
                f"the list is complete for the orders below {open_orders[0]}, and for "
                + (f"the 2-groups of order below {bound}" if bound else "all 2-groups")
            )
        if self._waiting:
            lines.append(
                f"not all groups of order {min(self._waiting)} or more have been looked at"
            )
        return lines + _RESTS_ON
