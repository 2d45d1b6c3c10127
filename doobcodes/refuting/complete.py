"""For `search`: have the checker confirm that a complete model has no exact cover."""

from typing import Any

from certify.certificate import Certificate, impossibility
from certify.refutations.cover import check_drat, check_obstructions, clauses
from certify.refutations.options import Model as CheckersModel
from certify.refutations.options import rebuild
from doobcodes.render.progress import progress_bar
from doobcodes.wording.reasons import complete_reason
from doobcore.question import Question
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.model import Model


def prove_impossible(
    model: Model, obstructions: list[dict[str, Any]], deadline: Deadline
) -> tuple[Certificate, str, str]:
    """The checked certificate, the kind of its proof, and the reason in words.

    The proof is by the obstructions, or by DRAT if there are none.
    """
    question = model.blocks.question
    try:
        with progress_bar("checking the proof", deadline) as progress:
            rebuilt = rebuild(question, progress)
            options = [[item for item in row if item >= 0] for row in model.cover.options.tolist()]
            if rebuilt.options != options:
                raise InternalError("the solver and the checker build different models")
            if obstructions:
                certificate, how = _by_counting(question, rebuilt, obstructions, progress)
            else:
                certificate, how = _by_drat(question, rebuilt, deadline, progress)
    except InvalidError as error:
        raise InternalError(f"our own refutation is false: {error}") from None
    return certificate, how, complete_reason(question, rebuilt, obstructions)


def _by_counting(
    question: Question, model: CheckersModel, obstructions: list[dict[str, Any]], progress: Progress
) -> tuple[Certificate, str]:
    check_obstructions(model, question, obstructions, progress)
    moduli = sorted({obstruction["modulus"] for obstruction in obstructions})
    how = f"a counting argument mod {', '.join(map(str, moduli))}"
    return impossibility(question, model, obstructions, "obstructions"), how


def _by_drat(
    question: Question, model: CheckersModel, deadline: Deadline, progress: Progress
) -> tuple[Certificate, str]:
    cnf = clauses(model, question, progress)
    with Backend("cadical", deadline) as prover:
        lines = prover.refute(cnf)
    if lines is None:
        raise InternalError("the solver finds no cover, but the checker's CNF has a model")
    check_drat(cnf, "\n".join(lines), progress)
    lemmas = sum(not line.startswith("d") for line in lines) - 1  # The last is the empty clause.
    how = f"a DRAT proof with {lemmas} lemmas, checked by dratify and by our own replay"
    return impossibility(question, model, lines, "drat"), how
