"""`search`: run the solver, then have the checker confirm its yes or its no."""

from collections.abc import Sequence
from typing import Any, Unpack

from certify.certificate import Certificate, impossibility
from certify.options import rebuild
from certify.refutation import check_drat, check_obstructions, clauses
from doobcodes.api.certify import certify_own
from doobcodes.progress import progress_bar
from doobcodes.questions import ModelOptions, default_caveats, make_question
from doobcodes.result import Result
from doobcodes.wording import describe_question
from doobcore.partition import Partition
from doobcore.question import Question
from doobcore.runtime.errors import (
    GaveUpError,
    InputError,
    InternalError,
    InvalidError,
    require_choice,
    require_integer,
)
from doobcore.runtime.files import StrPath, atomic_write
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.blocks import Blocks
from solver.dimacs import write_dimacs
from solver.model import Model
from solver.search import STRATEGIES, Outcome, solve, solve_complete

MAX_LISTED = 100_000


def _confirm(
    question: Question, partitions: Sequence[Partition], deadline: Deadline
) -> Certificate:
    """Certify each partition as an answer to this very question. Returns the first certificate."""

    def certified(partition: Partition) -> Certificate:
        certificate = certify_own(partition)
        claims = certificate.claims
        counts = claims["m"], claims["n_prime"], claims["n_double_prime"]
        if counts != question.params or (
            question.permutation and not claims["group_pure_permutation"]
        ):
            raise InternalError("the solver's partition is valid but answers another question")
        return certificate

    first = certified(partitions[0])
    for partition in partitions[1:]:
        deadline.check("certifying the partitions")
        certified(partition)
    return first


def _prove(
    question: Question, outcome: Outcome, drat: bool, deadline: Deadline
) -> tuple[Certificate, str]:
    """A checked proof that no partition exists, and its description."""
    assert outcome.model is not None
    try:
        with progress_bar("checking the proof", deadline) as progress:
            model = rebuild(question, progress)
            theirs = [
                [item for item in row if item >= 0] for row in outcome.model.cover.options.tolist()
            ]
            if model.options != theirs:
                raise InternalError("the solver and the checker build different models")
            if outcome.obstructions and not drat:
                check_obstructions(model, question, outcome.obstructions)
                moduli = ", ".join(map(str, sorted({o["modulus"] for o in outcome.obstructions})))
                certificate = impossibility(question, model, outcome.obstructions, "obstructions")
                return certificate, f"a counting argument mod {moduli}"
            cnf = clauses(model, question)
            with Backend("cadical", deadline) as prover:
                lines = prover.refute(cnf)
            if lines is None:
                raise InternalError("the solver finds no cover, but the checker's CNF has a model")
            check_drat(cnf, "\n".join(lines), progress)
    except InvalidError as error:
        raise InternalError(f"our own refutation is false: {error}") from None
    lemmas = sum(not line.startswith("d") for line in lines) - 1
    return impossibility(
        question, model, lines, "drat"
    ), f"a DRAT proof with {lemmas} lemmas, checked by dratify"


def _describe_run(backend: str, statistics: dict[str, Any]) -> str:
    if statistics["strategy"] == "complete":
        sizes = "{items} items, {options} options, {merged_options} after merging"
        return f"complete model: {sizes.format(**statistics)}"
    counts = (
        "{blocks_chosen_by_backend} base blocks chosen by {backend}, "
        "{blocks_chosen_otherwise} otherwise, {blocks_prescribed} prescribed"
    ).format(backend=backend, **statistics)
    return f"staged search over {statistics['stages']} restricted models: {counts}"


def search(
    delta: int | str,
    *,
    backend: str = "cadical",
    strategy: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
    limit: int | None = None,
    proof: str = "auto",
    dimacs: StrPath | None = None,
    **model: Unpack[ModelOptions],
) -> Result:
    """Look for an invariant partition. The status is `found`, `impossible` or `unknown`.

    The first two come with a certificate. `limit` asks for up to that many distinct partitions,
    `proof="drat"` for a DRAT proof even where a counting argument exists, and `dimacs` names a
    file for the complete model.
    """
    deadline = Deadline(time_limit)
    question, notes = make_question(delta, model)
    seed = require_integer(seed, "the seed", 0, 2**63 - 1)
    require_choice(strategy, "strategy", STRATEGIES)
    require_choice(proof, "proof", ("auto", "drat"))
    most = 1 if limit is None else require_integer(limit, "the limit", 1, MAX_LISTED)
    whole = limit is not None or dimacs is not None
    if whole and strategy == "staged":
        raise InputError(
            "listing partitions and writing DIMACS need the complete model, not `staged`"
        )
    details = question.to_json() | {"backend": backend, "seed": seed, "notes": notes}
    about = describe_question(details)
    try:
        with Backend(backend, deadline) as engine, progress_bar("searching") as progress:
            if whole:
                complete = Model(Blocks(question, deadline, table=True), deadline, progress)
                if dimacs is not None:
                    with atomic_write(dimacs) as stream:
                        write_dimacs(complete, stream, deadline)
                outcome = solve_complete(complete, engine, seed, most, deadline)
            else:
                outcome = solve(question, engine, strategy, seed, deadline, progress)
        details |= outcome.statistics
        run = _describe_run(backend, outcome.statistics)
        if not outcome.partitions:
            certificate, how = _prove(question, outcome, proof == "drat", deadline)
            lines = [f"no partition exists for {about}", run, f"proof: {how}"]
            message = "\n".join(lines + default_caveats(question, model))
            return Result("impossible", message, details | {"proof": how}, (), certificate)
        certificate = _confirm(question, outcome.partitions, deadline)
    except GaveUpError as error:
        return Result("unknown", f"{error}\n{about}", details)
    found = "a partition"
    if limit is not None:
        details |= {"listed": len(outcome.partitions), "exhausted": outcome.exhausted}
        found = (
            f"{len(outcome.partitions)} distinct partitions "
            f"({'all' if outcome.exhausted else 'there may be more'})"
        )
    message = f"{found}, certified, for {about}\n{run}"
    return Result(
        "found",
        message,
        details | {"claims": certificate.claims},
        tuple(outcome.partitions),
        certificate,
    )
