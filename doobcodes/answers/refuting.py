"""Turn the solver's no into a certificate that the checker has accepted."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from certify.certificate import Beside, Certificate, store_lines
from certify.refutations.complete import rebuild
from certify.refutations.cover import Cover, clauses, impossible_claims, read_argument
from certify.refutations.local import derive_model, read_local, verify_local
from certify.refutations.local_count import verify_count
from certify.stated import Stated, Verified
from doobcodes.kinds.reasons import proof_name, reason
from doobcodes.render.progress import progress_bar
from doobcore.question import Question
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.model import Model
from solver.local import LocalRefutation, Refutation
from solver.search import Outcome


class Proved(NamedTuple):
    """A checked no has a certificate, a name for its kind of proof, and a reason in words."""

    certificate: Certificate
    proof: str
    reason: str


@contextlib.contextmanager
def _checking(deadline: Deadline) -> Iterator[Progress]:
    """Show the checker's progress, and treat a rejection as a fault of ours and not a verdict."""
    try:
        with progress_bar("checking the proof", deadline) as progress:
            yield progress
    except InvalidError as error:
        raise InternalError(f"our own refutation is false: {error}") from None


def _drat_proof(cover: Cover, deadline: Deadline, progress: Progress) -> list[str]:
    """Return CaDiCaL's proof for the checker's own clauses."""
    cnf = clauses(cover, progress)
    with Backend("cadical", deadline) as prover:
        lines = prover.refute(cnf)
    if lines is None:
        raise InternalError("the solver finds no cover, but the checker's CNF has a model")
    return lines


def _proved(found: Verified) -> Proved:
    evidence, why = dict(found.evidence), reason(found)
    assert why is not None
    beside: Beside = {}
    if "drat" in evidence:
        evidence["drat"], beside = store_lines("proof-{}.drat", evidence["drat"])
    return Proved(Certificate(found.kind, found.claims, evidence, beside), proof_name(found), why)


def prove_impossible(
    model: Model, obstructions: list[dict[str, Any]], deadline: Deadline
) -> Proved:
    """Prove that a complete model has no cover, by its obstructions or else by a DRAT proof."""
    question = model.blocks.question
    with _checking(deadline) as progress:
        cover = rebuild(question, progress)
        options = [[item for item in row if item >= 0] for row in model.cover.options.tolist()]
        if cover.options != options:
            raise InternalError("the solver and the checker build different models")
        method = "obstructions" if obstructions else "drat"
        proof = obstructions or _drat_proof(cover, deadline, progress)
        stated = Stated("impossible", {}, cover.evidence() | {method: proof}, Path())
        refute = read_argument(stated, method, cover.required, cover.size, progress)
        drat = refute(cover, progress)
    claims = impossible_claims(question)
    return _proved(Verified(stated.kind, claims, stated.evidence, drat=drat, model=cover))


def prove_locally(
    question: Question, refutation: Refutation, drat: bool, deadline: Deadline
) -> Proved:
    """Have the checker confirm a refutation that looks at only a few orbits, or counts them."""
    evidence = {"question": question.to_json(), **refutation.evidence()}
    with _checking(deadline) as progress:
        kind, verify = "impossible-local", verify_local
        if not isinstance(refutation, LocalRefutation):
            kind, verify = "impossible-count", verify_count
        elif drat or not refutation.proof:
            cover = derive_model(question, read_local(evidence, question), progress)
            evidence["drat"] = _drat_proof(cover, deadline, progress)
        else:
            evidence |= refutation.proof
        found = verify(Stated(kind, {}, evidence, Path()), progress)
    return _proved(found)


def prove(question: Question, outcome: Outcome, drat: bool, deadline: Deadline) -> Proved:
    """Return the checked proof of a no. With `drat` it is a DRAT proof, even if that is longer."""
    if outcome.refutation:
        return prove_locally(question, outcome.refutation, drat, deadline)
    assert outcome.model
    return prove_impossible(outcome.model, [] if drat else outcome.obstructions, deadline)
