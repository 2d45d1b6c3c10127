"""Have the checker confirm a local refutation of the solver's, and make its certificate."""

from pathlib import Path
from typing import Any

from certify.certificate import Beside, Certificate, store_lines
from certify.refutations.local import local_clauses, verify_local
from certify.refutations.local_count import verify_count
from certify.refutations.local_model import derive_model, read_listing
from certify.stated import Stated
from doobcodes.render.progress import progress_bar
from doobcodes.wording.reasons import proof_name, reason
from doobcore.question import Question
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.local import LocalRefutation, Refutation


def _drat_proof(
    question: Question, evidence: dict[str, Any], deadline: Deadline, progress: Progress
) -> list[str]:
    """CaDiCaL's proof for the checker's own clauses."""
    model = derive_model(question, read_listing(evidence, question), progress)
    with Backend("cadical", deadline) as prover:
        lines = prover.refute(local_clauses(model, progress))
    if lines is None:
        raise InternalError("the solver finds no cover, but the checker's CNF has a model")
    return lines


def prove_locally(
    question: Question, refutation: Refutation, drat: bool, deadline: Deadline
) -> tuple[Certificate, str, str]:
    """The checked certificate, the kind of its proof, and the reason in words.

    With `drat`, the proof is a DRAT proof even where there is a plainer one.
    """
    evidence = {"question": question.to_json(), **refutation.evidence()}
    try:
        with progress_bar("checking the proof", deadline) as progress:
            check = verify_local
            if not isinstance(refutation, LocalRefutation):
                check = verify_count
            elif drat or not refutation.proof:
                evidence["drat"] = _drat_proof(question, evidence, deadline, progress)
            else:
                evidence |= refutation.proof
            found = check(Stated("", {}, evidence, Path()), progress)
    except InvalidError as error:
        raise InternalError(f"our own refutation is false: {error}") from None
    how, why = proof_name(found), reason(found)
    assert why is not None
    beside: Beside = {}
    if "drat" in evidence:
        evidence["drat"], beside = store_lines("proof-{}.drat", evidence["drat"])
    return Certificate(found.kind, found.claims, evidence, beside), how, why
