"""From the solver's no to a certificate that the checker has accepted."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from certify.certificate import Beside, Certificate, impossibility, store_lines
from certify.refutations.cover import check_drat, check_obstructions, clauses
from certify.refutations.local import local_clauses, verify_local
from certify.refutations.local_count import verify_count
from certify.refutations.local_model import derive_model, read_listing
from certify.refutations.options import rebuild
from certify.stated import Stated
from doobcodes.render.progress import progress_bar
from doobcodes.wording.reasons import proof_name, reason, sentences
from doobcodes.wording.refutation_facts import complete_facts
from doobcore.question import Question
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.model import Model
from solver.local import LocalRefutation, Refutation


class Proved(NamedTuple):
    certificate: Certificate
    proof: str
    """Its kind of proof, in a few words."""
    reason: str


@contextlib.contextmanager
def _checking(deadline: Deadline) -> Iterator[Progress]:
    """What the checker rejects here is our fault, and no verdict."""
    try:
        with progress_bar("checking the proof", deadline) as progress:
            yield progress
    except InvalidError as error:
        raise InternalError(f"our own refutation is false: {error}") from None


def _drat_proof(cnf: list[list[int]], deadline: Deadline) -> list[str]:
    """CaDiCaL's proof for the checker's own clauses."""
    with Backend("cadical", deadline) as prover:
        lines = prover.refute(cnf)
    if lines is None:
        raise InternalError("the solver finds no cover, but the checker's CNF has a model")
    return lines


def prove_impossible(
    model: Model, obstructions: list[dict[str, Any]], deadline: Deadline
) -> Proved:
    """That a complete model has no cover: by the obstructions, or by DRAT if there are none."""
    question = model.blocks.question
    with _checking(deadline) as progress:
        rebuilt = rebuild(question, progress)
        options = [[item for item in row if item >= 0] for row in model.cover.options.tolist()]
        if rebuilt.options != options:
            raise InternalError("the solver and the checker build different models")
        if obstructions:
            check_obstructions(rebuilt, question, obstructions, progress)
            certificate = impossibility(question, rebuilt, obstructions, "obstructions")
            moduli = sorted({obstruction["modulus"] for obstruction in obstructions})
            how = f"a counting argument mod {', '.join(map(str, moduli))}"
        else:
            cnf = clauses(rebuilt, question, progress)
            lines = _drat_proof(cnf, deadline)
            check_drat(cnf, "\n".join(lines), progress)
            certificate = impossibility(question, rebuilt, lines, "drat")
            lemmas = sum(not line.startswith("d") for line in lines) - 1  # But the empty clause.
            how = f"a DRAT proof with {lemmas} lemmas, checked by dratify and by our own replay"
    return Proved(certificate, how, sentences(complete_facts(question, rebuilt, obstructions)))


def prove_locally(
    question: Question, refutation: Refutation, drat: bool, deadline: Deadline
) -> Proved:
    """With `drat`, the proof is a DRAT proof even where there is a plainer one."""
    evidence = {"question": question.to_json(), **refutation.evidence()}
    with _checking(deadline) as progress:
        check = verify_local
        if not isinstance(refutation, LocalRefutation):
            check = verify_count
        elif drat or not refutation.proof:
            model = derive_model(question, read_listing(evidence, question), progress)
            evidence["drat"] = _drat_proof(local_clauses(model, progress), deadline)
        else:
            evidence |= refutation.proof
        found = check(Stated("", {}, evidence, Path()), progress)
    how, why = proof_name(found), reason(found)
    assert why is not None
    beside: Beside = {}
    if "drat" in evidence:
        evidence["drat"], beside = store_lines("proof-{}.drat", evidence["drat"])
    return Proved(Certificate(found.kind, found.claims, evidence, beside), how, why)
