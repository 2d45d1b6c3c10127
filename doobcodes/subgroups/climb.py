"""The climb: GAP proposes a round of candidates, a survey decides them, and so on upwards.

A candidate that the search cannot decide counts as alive, so nothing above it is missed. At the
top it takes the code of a larger group, if one has a code, or else gets more time and other seeds.

The list is not to depend on the clock. A search that ends gives the same answer however long it
took, so one that was cut short is first repeated as it was, with more time. If that refutes its
group, GAP has been told of other live groups than on a quicker machine, and the climb starts over.
"""

import contextlib
import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from certify.certificate import FORMAT, write_certificate
from certify.codes.claims import certify_code
from doobcodes.codes.layout import layout_of
from doobcodes.subgroups.dialogue import Dialogue, OtherAnswerError
from doobcodes.subgroups.folder import SEARCHES, Folder, code_in
from doobcodes.subgroups.lattice import Candidate, Lattice, Rows, transposed
from doobcodes.surveys.cases import Case, read_cases
from doobcodes.surveys.records import certificate_name, finished
from doobcodes.surveys.running import run_cases
from doobcore.arithmetic.module import LinearMap, orbit_labels
from doobcore.files.code_json import from_json
from doobcore.files.text import json_bytes
from doobcore.partition import Partition, as_symmetry
from doobcore.question import Question
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.files import check_replaceable, json_of_format
from doobcore.runtime.folders import make_folder
from doobcore.runtime.limits import Deadline

FIRST_SECONDS, REPEAT_SECONDS = 10, 60
"""The time for a candidate's search with the seed 0. Few need more than the first."""
OTHER_SEEDS_SECONDS = (30, 100, 300, 1000, 3000)
"""The time for its searches with the seeds 1, 2 and so on."""


@dataclass
class Searches:
    """Where and how the candidates for one graph are searched."""

    question: Question
    folder: Folder
    workers: int
    scheduler: str | None
    deadline: Deadline
    show: Callable[[str], None]
    """Tells the user what goes on."""
    kept: dict[str, bool] = field(default_factory=dict)
    """For each search by name, whether its answer is from an earlier run."""

    def _case(self, candidate: Candidate, seed: int) -> Case:
        question = self.question
        module = {"delta": question.delta, "gamma": question.gamma, "params": question.params}
        options = {"group": candidate.generators, "triples": "any", "seed": seed}
        return read_cases([module | options])[0]

    def decide(self, candidates: list[Candidate], seed: int, seconds: float) -> None:
        """Run or resume one round with one seed. Each has a folder, and so a summary."""
        least = _least_order(candidates[0])
        self.show(f"searching the groups of orders {least} to {2 * least - 1}")
        name = f"orders-{least}-{2 * least - 1}"
        place = Path(SEARCHES, f"{name}-attempt-{seed + 1}" if seed else name)
        cases = [self._case(candidate, seed) for candidate in candidates]
        folder = make_folder(self.folder.path / place)
        for case in cases:
            is_kept = finished(folder, case, seconds) is not None
            self.kept[case.name] = self.kept.get(case.name, True) and is_kept
            if not is_kept:
                self.folder.make_way_for(place / certificate_name(case))
        surveyed = run_cases(
            cases, folder, seconds, self.workers, self.scheduler, self.deadline, keep_summary=False
        )
        records = {record["name"]: record for record in surveyed.records}
        for candidate, case in zip(candidates, cases, strict=True):
            record = records.get(case.name)
            if record is None:
                continue
            if record["status"] == "internal-error":
                raise InternalError(f"the search {place / case.name} failed: {record['message']}")
            if record["status"] in ("found", "impossible"):
                candidate.status = record["status"]
                candidate.certificate = (place / certificate_name(case)).as_posix()
            else:
                candidate.reason = record["message"].partition("\n")[0]
        if len(records) < len(cases):
            self.deadline.check("searching")


def _least_order(candidate: Candidate) -> int:
    """A round has the orders from 2^k to 2^(k+1) - 1."""
    return 1 << (candidate.order.bit_length() - 1)


def _ascend(lattice: Lattice, dialogue: Dialogue, searches: Searches) -> None:
    lattice.clear()
    searches.show("starting GAP")
    lattice.gap_version = dialogue.begin()
    alive: list[int] = []
    while described := dialogue.next_round(alive):
        first = len(lattice.candidates) + 1
        candidates = [lattice.add(entry) for entry in described]
        searches.decide(candidates, 0, FIRST_SECONDS)
        numbered = enumerate(candidates, first)
        alive = [number for number, candidate in numbered if candidate.status != "impossible"]
        searches.show(
            f"GAP lists the groups of order above {2 * _least_order(candidates[0]) - 1} "
            f"({len(lattice.with_status('found'))} with a code up to there)"
        )
    lattice.finished = True


def _search_again(lattice: Lattice, searches: Searches, seed: int, seconds: float) -> None:
    """From the smallest groups up, since a refutation there settles all that lies above."""
    for least in sorted(set(map(_least_order, lattice.with_status("unknown")))):
        if undecided := [c for c in lattice.with_status("unknown") if _least_order(c) == least]:
            searches.decide(undecided, seed, seconds)


def _under_subgroup(partition: Partition, generators: list[Rows]) -> Partition:
    """The same code, with one base block for each orbit of a subgroup of its group."""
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


def _inherit_codes(lattice: Lattice, dialogue: Dialogue, folder: Path) -> None:
    """From the top down, undecided classes take the code of a larger one, and other generators."""
    for larger in reversed(lattice.candidates):
        if larger.status != "found":
            continue
        assert larger.certificate is not None
        for smaller in (below for below in larger.below if below.status == "unknown"):
            number = lattice.candidates.index(smaller) + 1
            generators = transposed(dialogue.subgroup_in(transposed(larger.generators), number))
            code = code_in(folder / larger.certificate)
            try:
                certificate = certify_code(_under_subgroup(from_json(code), generators))
            except InvalidError as error:
                raise InternalError(f"a code is not invariant under a subgroup: {error}") from None
            name = Path(larger.certificate).name.partition(".")[0].partition("-for-")[0]
            # Named for what it holds, so that it replaces no other one that a list names.
            digest = hashlib.sha256(json_bytes([code, generators])).hexdigest()[:8]
            place = Path(larger.certificate).with_name(f"{name}-for-{digest}.certificate.json")
            check_replaceable(folder / place, json_of_format(FORMAT), "move it")
            write_certificate(certificate, folder / place)
            smaller.generators, smaller.certificate = generators, place.as_posix()
            smaller.status = "found"


def _climb(lattice: Lattice, dialogue: Dialogue, searches: Searches) -> None:
    while True:
        _ascend(lattice, dialogue, searches)
        undecided = lattice.with_status("unknown")
        _search_again(lattice, searches, 0, REPEAT_SECONDS)
        if all(candidate.status != "impossible" for candidate in undecided):
            break
    lattice.cut_short = len(lattice.with_status("unknown"))
    for seed, seconds in enumerate(OTHER_SEEDS_SECONDS, 1):
        searches.show("passing codes down to subgroups")
        _inherit_codes(lattice, dialogue, searches.folder.path)
        _search_again(lattice, searches, seed, seconds)
    _inherit_codes(lattice, dialogue, searches.folder.path)


def climb(lattice: Lattice, dialogue: Dialogue, searches: Searches) -> None:
    """Fill the lattice. What is in it when an error ends the climb stays true."""
    while True:
        with contextlib.suppress(OtherAnswerError):
            return _climb(lattice, dialogue, searches)
