"""Answer a `Question`: run the solver, then have the checker confirm its yes or its no.

`search` and each case of a survey come here.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from doobcodes.answers import wording
from doobcodes.answers.checking import certify_answer
from doobcodes.answers.refuting import prove
from doobcodes.codes.partition import Partition, public_partition
from doobcodes.inputs.questions import group_order
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError, require_choice, require_integer
from doobcore.runtime.files import StrPath, atomic_write
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.complete import write_dimacs
from solver.search import STRATEGIES, Search

PROOFS = ("auto", "drat")
MAX_LISTED = 100_000
"""The result holds all listed partitions in memory."""


@dataclass(frozen=True)
class Run:
    """These options say how to look for the answer. They never change the verdict.

    Each field is a keyword of `search`, a flag of `search` and `survey`, and a field of a case.
    """

    backend: str = "cadical"
    strategy: str = "auto"
    seed: int = 0


def answer(
    question: Question,
    run: Run,
    deadline: Deadline,
    notes: Sequence[str] = (),
    caveats: Sequence[str] = (),
    *,
    limit: int | None = None,
    proof: str = "auto",
    dimacs: StrPath | None = None,
    on_question: Callable[[wording.Fields], object] | None = None,
    on_found: Callable[[Partition], object] | None = None,
) -> Result:
    """Return the certified yes, the checked no, or `unknown` if the solver gives up.

    The `notes` go with any answer, and the `caveats` with a no. `search` explains the keywords.
    """
    backend, strategy = run.backend, run.strategy
    seed = require_integer(run.seed, "the seed", 0, 2**63 - 1)
    require_choice(strategy, "strategy", STRATEGIES)
    require_choice(proof, "proof", PROOFS)
    most = 1 if limit is None else require_integer(limit, "the limit", 1, MAX_LISTED)
    if limit is not None or dimacs is not None:
        if strategy not in ("auto", "complete"):
            raise InputError(
                f"listing partitions and writing DIMACS need the complete model, not `{strategy}`"
            )
        strategy = "complete"

    details = question.to_json() | {"group_order": group_order(question, deadline)}
    if on_question:
        on_question(details.copy())
    details |= {"backend": backend, "seed": seed, "notes": list(notes)}
    found: list[Partition] = []
    first_certificate, stopped = None, ""
    try:
        with Backend(backend, deadline) as engine, progress_bar("searching") as progress:
            job = Search(question, strategy, engine, seed, deadline, progress, drat=proof == "drat")
            if dimacs is not None:
                with atomic_write(dimacs) as stream:
                    write_dimacs(job.model, stream, deadline)
            outcome = job.run(most)
            del job  # Certifying needs the memory of its tables.
            details |= outcome.statistics
            for partition in map(public_partition, outcome.found):
                if found:  # The first one is certified even when the time is up.
                    deadline.check("listing partitions")
                certificate = certify_answer(question, partition)
                first_certificate = first_certificate or certificate
                found.append(partition)
                if on_found:
                    on_found(partition)
        if not found:
            proved = prove(question, outcome, proof == "drat", deadline)
            details |= {"proof": proved.proof, "reason": proved.reason}
            message = "\n".join([wording.impossible(details), *caveats])
            return Result("impossible", message, details, (), proved.certificate)
    except GaveUpError as error:
        stopped = str(error)

    if first_certificate is None:
        return Result("unknown", wording.unknown(details, stopped), details)
    if limit is None:
        message = wording.found(details)
    else:
        details |= {"listed": len(found), "exhausted": outcome.exhausted()}
        message = wording.listed(details, stopped)
    details |= {"claims": first_certificate.claims}
    return Result("found", message, details, tuple(found), first_certificate)
