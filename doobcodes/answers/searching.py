"""Answer a `Question`: run the solver, then have the checker confirm its yes or its no.

`search`, its command and each case of a survey all come here.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from certify.certificate import Certificate
from doobcodes.answers.checking import certify_own
from doobcodes.answers.refuting import prove_impossible, prove_locally
from doobcodes.render.progress import progress_bar
from doobcodes.render.text import describe_question
from doobcodes.result import Result
from doobcore.partition import Partition
from doobcore.question import Question
from doobcore.runtime.errors import (
    GaveUpError,
    InputError,
    InternalError,
    require_choice,
    require_integer,
)
from doobcore.runtime.files import StrPath, atomic_write
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.complete import write_dimacs
from solver.search import STRATEGIES, Outcome, Search

PROOFS = ("auto", "drat")
MAX_LISTED = 100_000
"""The result holds all listed partitions in memory."""


@dataclass(frozen=True)
class Run:
    """How to look for the answer, which is the same whatever these are.

    Each field is a keyword of `search`, a flag of `search` and `survey`, and a field of a case.
    """

    backend: str = "cadical"
    strategy: str = "auto"
    seed: int = 0


def _certified(question: Question, partition: Partition) -> Certificate:
    certificate = certify_own(partition)
    claims = certificate.claims
    counts = claims["m"], claims["n_prime"], claims["n_double_prime"]
    pure_enough = claims["group_pure_permutation"] or not question.permutation
    if counts != question.params or not pure_enough:
        raise InternalError("the solver's partition is valid but answers another question")
    return certificate


def _prove(
    question: Question, outcome: Outcome, drat: bool, deadline: Deadline
) -> tuple[Certificate, str, str]:
    """The checked certificate of a no, the kind of its proof, and the reason in words."""
    if outcome.refutation:
        return prove_locally(question, outcome.refutation, drat, deadline)
    assert outcome.model
    return prove_impossible(outcome.model, [] if drat else outcome.obstructions, deadline)


def _describe_run(backend: str, outcome: Outcome) -> str:
    statistics = outcome.statistics
    if outcome.model:
        model = outcome.model
        free = "{items} items, {options} options, {merged_options} after merging"
        if model.blocks.count == statistics["items"]:
            return f"complete model: {free.format(**statistics)}"
        whole = f"{model.blocks.count} items and {len(model.cover.options)} merged options"
        return f"complete model: {whole}; less the prescribed triples, {free.format(**statistics)}"
    stages = statistics["stages"]
    if statistics["strategy"] == "staged":
        run, otherwise = f"staged search over {stages} restricted models", "otherwise"
    else:
        rounds = "1 round" if stages == 1 else f"{stages} rounds"
        run, otherwise = f"hybrid search in {rounds}", "by local search"
    return (
        f"{run}: {statistics['blocks_chosen_by_backend']} base blocks chosen by {backend}, "
        f"{statistics['blocks_chosen_otherwise']} {otherwise}, "
        f"{statistics['blocks_prescribed']} prescribed"
    )


def _describe_list(count: int, exhausted: bool, cut_short: GaveUpError | None) -> str:
    if exhausted:
        return f"{count} distinct partitions (all)"
    if cut_short:
        return f"{count} distinct partitions ({cut_short}, so there may be more)"
    return f"{count} distinct partitions (there may be more)"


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
    on_found: Callable[[Partition], object] | None = None,
) -> Result:
    """The `notes` go with any answer, and the `caveats` with a no. `search` explains the rest."""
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

    details = question.to_json() | {"backend": backend, "seed": seed, "notes": list(notes)}
    about = describe_question(details)
    found: list[Partition] = []
    first, cut_short = None, None
    try:
        with Backend(backend, deadline) as engine, progress_bar("searching") as progress:
            job = Search(question, engine, seed, deadline, progress, drat=proof == "drat")
            if dimacs is not None:
                with atomic_write(dimacs) as stream:
                    write_dimacs(job.model(), stream, deadline)
            outcome = job.run(strategy, most)
            del job  # Certifying needs the memory of its tables.
            details |= outcome.statistics
            for partition in outcome.found:
                if found:  # The first one is certified even when the time is up.
                    deadline.check("listing partitions")
                certificate = _certified(question, partition)
                first = first or certificate
                found.append(partition)
                if on_found:
                    on_found(partition)
        if not found:
            certificate, how, reason = _prove(question, outcome, proof == "drat", deadline)
            lines = [f"no partition exists for {about}", reason]
            if outcome.model:
                lines.append(_describe_run(backend, outcome))
            message = "\n".join([*lines, f"proof: {how}", *caveats])
            details |= {"proof": how, "reason": reason}
            return Result("impossible", message, details, (), certificate)
    except GaveUpError as error:
        if not found:
            return Result("unknown", f"{error}\n{about}", details)
        cut_short = error

    what = "a partition"
    if limit is not None:
        exhausted = outcome.exhausted()
        details |= {"listed": len(found), "exhausted": exhausted}
        what = _describe_list(len(found), exhausted, cut_short)
    assert first
    message = f"{what}, certified, for {about}\n{_describe_run(backend, outcome)}"
    details |= {"claims": first.claims}
    return Result("found", message, details, tuple(found), first)
