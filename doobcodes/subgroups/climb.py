"""The climb: a method proposes a round of groups, a survey decides them, and so on upwards.

A group that the search cannot decide is treated as if it had a code, so nothing above it is missed.
At the top it takes the code of a larger group, if one has a code, or else gets more time and seeds.

A list must not depend on the clock. A search that ends gives the same answer however long it took,
so each one gets far more time than most need.

A resumed run climbs again from {±1}. It finds each earlier answer under a name that depends on the
generators and the seed alone.
"""

import contextlib
import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from certify.certificate import write_certificate
from certify.codes.claims import certify_code
from certify.stated import read_stated
from certify.verification import stated_code
from doobcodes.codes.layout import layout_of
from doobcodes.subgroups.lattice import GroupClass, Lattice, Rows
from doobcodes.surveys.cases import Case, read_cases
from doobcodes.surveys.running import kept_results, run_cases
from doobcodes.surveys.store import SETTLED, Record, Store, certificate_name
from doobcore.arithmetic.module import LinearMap, orbit_labels
from doobcore.files.text import json_bytes
from doobcore.partition import Partition, as_symmetry
from doobcore.question import Question
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.folders import make_folder
from doobcore.runtime.limits import Deadline, available_memory

SEARCHES = "searches"
"""This subfolder has the searches, and whatever else a later run resumes from."""
FIRST_SECONDS = 10
"""Few searches need more time than this."""
LISTED_SECONDS = 60
"""The first search of a group in a full list gets this time."""
OTHER_SEEDS_SECONDS = (30, 100, 300, 1000, 3000)
"""A group's searches with the seeds 1, 2 and so on get these times."""
_BYTES_PER_ELEMENT = 100
"""One search on a large module takes at most this much memory for each element."""


class StartOverError(Exception):
    """A method raises this if the groups that it has proposed so far no longer hold."""


@dataclass(frozen=True)
class Round:
    """The groups that one survey decides."""

    groups: list[GroupClass]
    name: str
    """The name of the survey's folder, in letters, digits and hyphens."""
    seconds: float
    """The time limit of each search."""
    seed: int = 0


Rounds = Generator[Round, None, None]


def round_of(groups: list[GroupClass], seconds: float = LISTED_SECONDS, seed: int = 0) -> Round:
    """Return the round for groups whose orders lie between 2^k and 2^(k+1) - 1, for one k."""
    least = groups[0].least_order
    return Round(groups, f"orders-{least}-{2 * least - 1}", seconds, seed)


def _under_group(partition: Partition, generators: list[Rows]) -> Partition:
    """Return the same code, with one base block for each orbit of a group of its automorphisms."""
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
    """The searches of one climb: where they run, and what they have found so far."""

    question: Question
    folder: Path
    workers: int
    scheduler: str | None
    deadline: Deadline
    status_line: Callable[[str], None]
    on_record: Callable[[GroupClass], None]
    """This is called with each group that has a code and is larger than all before it."""
    record: int = 0
    """The largest order with a code so far."""
    kept: dict[str, bool] = field(default_factory=dict)
    """For each search that has ended, by name, this says whether an earlier run made it."""
    _activity: str = ""

    @property
    def has_news(self) -> bool:
        """Say whether some search has ended in this run."""
        return not all(self.kept.values())

    def show(self, activity: str) -> None:
        """Tell the user what goes on."""
        self._activity = activity
        self.status_line(f"order {self.record} reached; {activity}" if self.record else activity)

    def settle(self, group: GroupClass, status: str, certificate: Path) -> None:
        """Give a group its answer. `certificate` is a path from the folder of the results."""
        group.status, group.certificate = status, certificate.as_posix()
        if status == "found" and group.order > self.record:
            self.record = group.order
            self.on_record(group)
            self.show(self._activity)

    def _case(self, group: GroupClass, seed: int) -> Case:
        question = self.question
        module = {"delta": question.delta, "gamma": question.gamma, "params": question.params}
        options = {"group": group.generators, "triples": "any", "seed": seed}
        return read_cases([module | options])[0]

    def _workers_that_fit(self) -> int:
        """Return how many searches fit in memory. Each sees all the free memory as its own."""
        elements = 4**self.question.delta * 2**self.question.gamma
        fitting = available_memory() / (_BYTES_PER_ELEMENT * elements)
        return max(1, int(min(self.workers, fitting)))

    def decide(self, round_: Round) -> None:
        """Run or resume the survey of a round. Each answer counts as soon as it comes."""
        orders = sorted({group.order for group in round_.groups})
        span = f"orders {orders[0]} to {orders[-1]}" if orders[1:] else f"order {orders[0]}"
        self.show(f"searching the groups of {span}")
        attempt = f"-attempt-{round_.seed + 1}" if round_.seed else ""
        place = Path(SEARCHES, round_.name + attempt)
        store = Store(make_folder(self.folder / place))
        cases = [self._case(group, round_.seed) for group in round_.groups]
        groups = dict(zip((case.name for case in cases), round_.groups, strict=True))
        kept = kept_results(cases, store, round_.seconds)

        def take(case: Case, record: Record) -> None:
            group = groups.pop(case.name)
            self.kept[case.name] = self.kept.get(case.name, True) and case.name in kept
            if record["status"] == "internal-error":
                raise InternalError(f"the search {place / case.name} failed: {record['message']}")
            if record["status"] in SETTLED:
                self.settle(group, record["status"], place / certificate_name(case))
            else:
                group.reason = record["message"].partition("\n")[0]

        for case in cases:
            if case.name in kept:
                take(case, kept[case.name])
        waiting = [case for case in cases if case.name not in kept]
        workers = self._workers_that_fit()
        run_cases(waiting, store, round_.seconds, workers, self.scheduler, self.deadline, take)
        if groups:
            self.deadline.check("searching")

    def code_of(self, group: GroupClass) -> Partition:
        """Return the code in the certificate of a group whose status is `found`."""
        assert group.certificate is not None
        stated = read_stated(self.folder / group.certificate)
        code = stated_code(stated.kind, stated.evidence, stated.folder)
        assert isinstance(code, Partition)
        return code

    def take_code(self, group: GroupClass, larger: GroupClass) -> None:
        """Settle a group by certifying the code of a larger group that contains it."""
        assert larger.certificate is not None
        source = Path(larger.certificate)
        name = source.name.partition(".")[0].partition("-for-")[0]
        # The name depends on the content, so that it displaces no certificate that a list names.
        digest = hashlib.sha256((self.folder / source).read_bytes())
        digest.update(json_bytes(group.generators))
        place = source.with_name(f"{name}-for-{digest.hexdigest()[:8]}.certificate.json")
        if not (self.folder / place).exists():
            self.deadline.check("passing codes down to subgroups")
        try:
            certificate = certify_code(_under_group(self.code_of(larger), group.generators))
        except InvalidError as error:
            raise InternalError(f"a code is not invariant under its own group: {error}") from None
        write_certificate(certificate, self.folder / place)
        self.settle(group, "found", place)


class Method(ABC):
    """A way to propose rounds of groups. Its constructor refuses a question that it cannot take."""

    name: str
    """A list names the method that made it by this word, in its field `mode`."""
    exhaustive = True
    """An exhaustive method wants an answer for each group. Any other seeks records: each one is
    reported and written as it comes, no search is repeated, and the list is never complete."""
    refutation = ""
    """If the group that the user gave is refuted, this sentence says so."""
    patience = 1
    """The time of each repeated search is multiplied by this."""
    subject = "groups"
    """The output calls the groups of the list by these words."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.notes: list[str] = []

    def working(self, searches: Searches) -> contextlib.AbstractContextManager[None]:
        """Return a context that stays open for the whole climb, such as a running GAP."""
        return contextlib.nullcontext()

    @abstractmethod
    def rounds(self, lattice: Lattice, searches: Searches) -> Rounds:
        """Yield the rounds from the smallest groups up. Each is decided before the next is made.

        The groups that are to be listed go into the lattice, each after its subgroups.
        """

    def move_inside(self, smaller: GroupClass, larger: GroupClass) -> None:
        """Give a class of `larger.below` generators that lie in the group of `larger`."""
        raise NotImplementedError

    def pass_codes_down(self, lattice: Lattice, searches: Searches) -> None:
        """Give each undecided group the code of a larger one, if it lies in one that has a code."""
        for larger in reversed(lattice.classes):
            for smaller in larger.below:
                if (larger.status, smaller.status) == ("found", "unknown"):
                    searches.show(f"passing a code down to a group of order {smaller.order}")
                    self.move_inside(smaller, larger)
                    searches.take_code(smaller, larger)

    @abstractmethod
    def remarks(self, lattice: Lattice) -> list[str]:
        """Return lines for the output, which say what the list rests on."""


def _search_again(method: Method, lattice: Lattice, searches: Searches) -> None:
    """Try other seeds on the undecided groups, the smallest first: its refutation says most."""
    lattice.cut_short = len(lattice.with_status("unknown"))
    method.pass_codes_down(lattice, searches)
    for seed, seconds in enumerate(OTHER_SEEDS_SECONDS, 1):
        for least in sorted({group.least_order for group in lattice.with_status("unknown")}):
            if undecided := [g for g in lattice.with_status("unknown") if g.least_order == least]:
                searches.decide(round_of(undecided, seconds * method.patience, seed))
        method.pass_codes_down(lattice, searches)


def _ascend(method: Method, lattice: Lattice, searches: Searches) -> None:
    """Decide each round of a method, and then try harder if it wants an answer for each group."""
    lattice.clear()
    with contextlib.closing(method.rounds(lattice, searches)) as rounds:
        for round_ in rounds:
            if round_.groups:
                searches.decide(round_)
    if method.exhaustive:
        lattice.finished = True
        _search_again(method, lattice, searches)


def climb(method: Method, lattice: Lattice, searches: Searches) -> None:
    """Fill the lattice. What is in it when an error ends the climb stays true."""
    with method.working(searches):
        while True:
            with contextlib.suppress(StartOverError):
                return _ascend(method, lattice, searches)
