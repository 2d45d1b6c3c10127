"""The climb: GAP proposes a round of candidates, a survey decides them, and so on upwards.

A candidate that the search cannot decide counts as alive, so nothing above it is missed. At the
top it takes the code of a larger group, if one has a code, or else gets more time and other seeds.
"""

from dataclasses import dataclass
from pathlib import Path

from doobcodes.surveys.cases import Case, read_cases
from doobcodes.surveys.records import certificate_name
from doobcodes.surveys.running import run_cases
from doobcodes.symmetry.subgroups.gap import Gap
from doobcodes.symmetry.subgroups.inheritance import inherit_codes
from doobcodes.symmetry.subgroups.lattice import Candidate, Lattice
from doobcodes.symmetry.subgroups.rounds import Rounds
from doobcore.question import Question
from doobcore.runtime.errors import InternalError
from doobcore.runtime.files import make_folder
from doobcore.runtime.limits import Deadline

_SEARCHES = "searches"
CASE_SECONDS = (10, 30, 100, 300, 1000, 3000)
"""The time for one search at each attempt. Few need more than the first."""


@dataclass
class Searches:
    """Where and how the candidates for one graph are searched."""

    question: Question
    folder: Path
    workers: int
    scheduler: str | None
    deadline: Deadline
    resumed: int = 0
    """How many answers were kept from earlier runs."""

    def _case(self, candidate: Candidate, seed: int) -> Case:
        question = self.question
        module = {"delta": question.delta, "gamma": question.gamma, "params": question.params}
        options = {"group": candidate.generators, "triples": "any", "seed": seed}
        return read_cases([module | options])[0]

    def decide(self, candidates: list[Candidate], attempt: int) -> None:
        """Run or resume one attempt at one round. Each has a folder, and so a summary."""
        least = 2 ** _round_of(candidates[0])
        name = f"orders-{least}-{2 * least - 1}"
        place = Path(_SEARCHES, f"{name}-attempt-{attempt + 1}" if attempt else name)
        cases = {}
        for candidate in candidates:
            self.deadline.check("searching")
            cases[candidate] = self._case(candidate, seed=attempt)
        folder, seconds = make_folder(self.folder / place), CASE_SECONDS[attempt]
        surveyed = run_cases(
            list(cases.values()), folder, seconds, self.workers, self.scheduler, self.deadline
        )
        self.resumed += surveyed.resumed
        records = {record["name"]: record for record in surveyed.records}
        for candidate, case in cases.items():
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


def _round_of(candidate: Candidate) -> int:
    """Round k has the orders from 2^k to 2^(k+1) - 1."""
    return candidate.order.bit_length() - 1


def _ascend(lattice: Lattice, rounds: Rounds, searches: Searches) -> None:
    alive: list[int] = []
    while described := rounds.next(alive):
        first = len(lattice.candidates) + 1
        candidates = [lattice.add(entry) for entry in described]
        searches.decide(candidates, attempt=0)
        numbered = enumerate(candidates, first)
        alive = [number for number, candidate in numbered if candidate.status != "impossible"]
    lattice.finished = True


def climb(lattice: Lattice, gap: Gap, searches: Searches) -> None:
    """Fill the lattice. What is in it when an error ends the climb stays true."""
    rounds = Rounds(searches.question, gap, searches.folder / _SEARCHES)
    lattice.gap_version = rounds.gap_version
    _ascend(lattice, rounds, searches)
    inherit_codes(lattice, rounds, searches.folder)
    for attempt in range(1, len(CASE_SECONDS)):
        # From the smallest groups up, since a refutation there settles all that lies above.
        for index in sorted({_round_of(c) for c in lattice.with_status("unknown")}):
            if undecided := [c for c in lattice.with_status("unknown") if _round_of(c) == index]:
                searches.decide(undecided, attempt)
        inherit_codes(lattice, rounds, searches.folder)
