"""The climb: a mode proposes a round of candidates, a survey decides them, and so on upwards.

A candidate that the search cannot decide counts as alive, so nothing above it is missed. At the
top it takes the code of a larger group, if one has a code, or else gets more time and other seeds.

A list is not to depend on the clock. A search that ends gives the same answer however long it
took, so one that was cut short is first repeated as it was, with more time. If that refutes its
group, the mode has seen other live groups than on a quicker machine, and the climb starts over.

To resume is to climb again from the foot: a survey keeps each answer under a name that depends on
the generators and the seed alone.
"""

import contextlib
import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from certify.certificate import FORMAT, write_certificate
from certify.codes.claims import certify_code
from doobcodes.codes.layout import layout_of
from doobcodes.subgroups.dialogue import OtherAnswerError
from doobcodes.subgroups.folder import SEARCHES, Folder, code_in
from doobcodes.subgroups.lattice import Candidate, Lattice, Rows
from doobcodes.surveys.cases import Case, read_cases
from doobcodes.surveys.records import certificate_name, finished
from doobcodes.surveys.running import run_cases
from doobcore.arithmetic.module import LinearMap, orbit_labels
from doobcore.files.text import json_bytes
from doobcore.partition import Partition, as_symmetry
from doobcore.question import Question
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.files import check_replaceable, json_of_format
from doobcore.runtime.folders import make_folder
from doobcore.runtime.limits import Deadline, available_memory

FIRST_SECONDS, REPEAT_SECONDS = 10, 60
"""The time for a candidate's search with the seed 0. Few need more than the first."""
OTHER_SEEDS_SECONDS = (30, 100, 300, 1000, 3000)
"""The time for its searches with the seeds 1, 2 and so on."""
_BYTES_PER_ELEMENT = 100
"""A bound for the memory that one search takes on a large module."""


@dataclass(frozen=True)
class Round:
    """Candidates that one survey decides."""

    candidates: list[Candidate]
    name: str
    """Of the survey's folder: letters, digits and hyphens."""
    seconds: float = FIRST_SECONDS
    """For each search."""
    seed: int = 0


Rounds = Generator[Round, None, None]


def round_of(candidates: list[Candidate], seconds: float = FIRST_SECONDS, seed: int = 0) -> Round:
    """For candidates with orders from 2^k to 2^(k+1) - 1."""
    least = candidates[0].least_order
    return Round(candidates, f"orders-{least}-{2 * least - 1}", seconds, seed)


def _under_group(partition: Partition, generators: list[Rows]) -> Partition:
    """The same code, with one base block for each orbit of a group of its automorphisms."""
    layout = layout_of(partition)
    symmetry = as_symmetry(generators, "generators", partition.delta, partition.gamma)
    maps = [LinearMap.from_matrix(layout.module, np.array(rows, np.uint8)) for rows in generators]
    bases = np.unique(orbit_labels(layout.coordinates, list(map(layout.permutation, maps))))
    sixtuples, order_2, triples = np.split(
        layout.pairs(bases), np.searchsorted(bases, [layout.m, layout.paired])
    )
    return replace(
        partition,
        symmetry=symmetry,
        sixtuples=sixtuples,
        order2_triples=order_2,
        triples=triples[:, 0],
    )


@dataclass
class Searches:
    """Where and how the candidates for one graph are searched."""

    question: Question
    folder: Folder
    workers: int
    scheduler: str | None
    deadline: Deadline
    status_line: Callable[[str], None]
    on_record: Callable[[Candidate], None]
    """Hears of each group with a code that is larger than all before it."""
    record: int = 0
    """The largest order with a code so far."""
    kept: dict[str, bool] = field(default_factory=dict)
    """For each search by name, whether its answer is from an earlier run."""
    _activity: str = ""

    def show(self, activity: str) -> None:
        """Tell the user what goes on."""
        self._activity = activity
        self.status_line(f"order {self.record} reached; {activity}" if self.record else activity)

    def settle(self, candidate: Candidate, status: str, certificate: Path) -> None:
        """`certificate` is a path from the folder of the results."""
        candidate.status, candidate.certificate = status, certificate.as_posix()
        if status == "found" and candidate.order > self.record:
            self.record = candidate.order
            self.on_record(candidate)
            self.show(self._activity)

    def _case(self, candidate: Candidate, seed: int) -> Case:
        question = self.question
        module = {"delta": question.delta, "gamma": question.gamma, "params": question.params}
        options = {"group": candidate.generators, "triples": "any", "seed": seed}
        return read_cases([module | options])[0]

    def _workers_that_fit(self) -> int:
        """Each search sees the free memory as its own, so together they could exhaust it."""
        elements = 4**self.question.delta * 2**self.question.gamma
        fitting = available_memory() / (_BYTES_PER_ELEMENT * elements)
        return max(1, int(min(self.workers, fitting)))

    def decide(self, round_: Round) -> None:
        """Run or resume the survey of a round. Each answer counts as soon as it comes."""
        orders = sorted({candidate.order for candidate in round_.candidates})
        span = f"orders {orders[0]} to {orders[-1]}" if orders[1:] else f"order {orders[0]}"
        self.show(f"searching the groups of {span}")
        attempt = f"-attempt-{round_.seed + 1}" if round_.seed else ""
        place = Path(SEARCHES, round_.name + attempt)
        folder = make_folder(self.folder.path / place)
        cases = [self._case(candidate, round_.seed) for candidate in round_.candidates]
        candidates = dict(zip((case.name for case in cases), round_.candidates, strict=True))
        for case in cases:
            is_kept = finished(folder, case, round_.seconds) is not None
            self.kept[case.name] = self.kept.get(case.name, True) and is_kept
            if not is_kept:
                self.folder.make_way_for(place / certificate_name(case))

        def take(case: Case, record: dict[str, Any]) -> None:
            candidate = candidates[case.name]
            if record["status"] == "internal-error":
                raise InternalError(f"the search {place / case.name} failed: {record['message']}")
            if record["status"] in ("found", "impossible"):
                self.settle(candidate, record["status"], place / certificate_name(case))
            else:
                candidate.reason = record["message"].partition("\n")[0]

        where = (self._workers_that_fit(), self.scheduler, self.deadline)
        surveyed = run_cases(cases, folder, round_.seconds, *where, keep_summary=False, take=take)
        if len(surveyed.records) < len(cases):
            self.deadline.check("searching")

    def code_of(self, candidate: Candidate) -> Partition:
        """For one whose status is `found`."""
        assert candidate.certificate is not None
        return code_in(self.folder.path, candidate.certificate)

    def take_code(self, candidate: Candidate, other: Candidate) -> None:
        """Certify the code of `other` for a candidate that consists of automorphisms of it."""
        assert other.certificate is not None
        try:
            certificate = certify_code(_under_group(self.code_of(other), candidate.generators))
        except InvalidError as error:
            raise InternalError(f"a code is not invariant under its own group: {error}") from None
        source = Path(other.certificate)
        name = source.name.partition(".")[0].partition("-for-")[0]
        # Named for what it holds, so that it replaces no other one that a list names.
        digest = hashlib.sha256((self.folder.path / source).read_bytes())
        digest.update(json_bytes(candidate.generators))
        place = source.with_name(f"{name}-for-{digest.hexdigest()[:8]}.certificate.json")
        check_replaceable(self.folder.path / place, json_of_format(FORMAT), "move it")
        write_certificate(certificate, self.folder.path / place)
        self.settle(candidate, "found", place)


class Mode(ABC):
    """A source of rounds of candidates. Its constructor refuses a question that it cannot take."""

    name: str
    """The field `mode` of its list. A list of another mode answers another question."""
    exhaustive = True
    """Whether it wants an answer for each candidate. If not, it seeks records: each one is reported
    and written as it comes, no search is repeated, and its list is never complete."""
    is_impossible = False
    """Whether it has refuted the group that the user gave."""
    patience = 1
    """The factor for the time of each repeated search."""
    subject = "groups"
    """What its list has the conjugacy classes of."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.notes: list[str] = []

    def working(self, searches: Searches) -> contextlib.AbstractContextManager[None]:
        """It is open for the whole climb."""
        return contextlib.nullcontext()

    @abstractmethod
    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        """Start at the foot. When it is resumed, the candidates of its last round have answers.

        It puts into the lattice those that are to be listed, each after its subgroups.
        """

    def pass_codes_down(self, lattice: Lattice, searches: Searches) -> None:  # noqa: B027
        """Give undecided candidates the codes of larger ones, if it knows of any."""

    @abstractmethod
    def remarks(self, lattice: Lattice) -> list[str]:
        """Lines for the output, which say what the list rests on."""


def _ascend(mode: Mode, lattice: Lattice, searches: Searches) -> None:
    lattice.clear()
    with contextlib.closing(mode.rounds(lattice, searches)) as rounds:
        for round_ in rounds:
            if round_.candidates:
                searches.decide(round_)
    lattice.finished = mode.exhaustive


def _search_again(lattice: Lattice, searches: Searches, seed: int, seconds: float) -> None:
    """From the smallest groups up, since a refutation there settles all that lies above."""
    for least in sorted({candidate.least_order for candidate in lattice.with_status("unknown")}):
        if undecided := [c for c in lattice.with_status("unknown") if c.least_order == least]:
            searches.decide(round_of(undecided, seconds, seed))


def _list_all(mode: Mode, lattice: Lattice, searches: Searches) -> None:
    while True:
        _ascend(mode, lattice, searches)
        undecided = lattice.with_status("unknown")
        _search_again(lattice, searches, 0, REPEAT_SECONDS * mode.patience)
        if all(candidate.status != "impossible" for candidate in undecided):
            break
    lattice.cut_short = len(lattice.with_status("unknown"))
    for seed, seconds in enumerate(OTHER_SEEDS_SECONDS, 1):
        searches.show("passing codes down to subgroups")
        mode.pass_codes_down(lattice, searches)
        _search_again(lattice, searches, seed, seconds * mode.patience)
    mode.pass_codes_down(lattice, searches)


def climb(mode: Mode, lattice: Lattice, searches: Searches) -> None:
    """Fill the lattice. What is in it when an error ends the climb stays true."""
    go = _list_all if mode.exhaustive else _ascend
    with mode.working(searches):
        while True:
            with contextlib.suppress(OtherAnswerError):
                return go(mode, lattice, searches)
