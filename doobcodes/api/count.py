"""`count`: the number of invariant partitions, and of their equivalence classes."""

import math
from dataclasses import replace
from typing import Unpack

from doobcodes.codes.layout import layout_of
from doobcodes.progress import progress_bar
from doobcodes.questions import ModelOptions, make_question
from doobcodes.result import Result
from doobcodes.symmetry.backtrack import automorphisms, isomorphism
from doobcodes.symmetry.structure import Structure, partition_structure, triple_structure
from doobcodes.wording import describe_question
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import frobenius_step
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.blocks import Blocks
from solver.counting import count_partitions
from solver.model import Model
from solver.search import solve_complete

_CLASSIFY_UP_TO = 32


def _count(question: Question, deadline: Deadline) -> tuple[int, Model]:
    with progress_bar("counting") as progress:
        model = Model(Blocks(question, deadline, table=True), deadline, progress)
        return count_partitions(model, deadline, progress), model


def _classes_by_burnside(question: Question, total: int, deadline: Deadline) -> int | None:
    """Applies if only ±<xi, frobenius> keeps the triples: then only frobenius moves partitions."""
    delta, ring = question.delta, GaloisRing(question.polynomial)
    step = frobenius_step(delta, question.gamma, question.symmetry)
    if step is None or question.triples != "teichmuller":
        return None
    if question.permutation and step > 1:  # The fixed partitions need not be pure under more.
        return None
    triples = triple_structure(ring, PowerTable(ring).powers[:-1])
    if automorphisms(triples, deadline).order != 2 * delta * (2**delta - 1):
        return None
    fixed = {step: total}
    for k in {math.gcd(j, step) for j in range(step)} - {step}:
        fixed[k] = _count(replace(question, symmetry=("xi", f"frobenius^{k}")), deadline)[0]
    return sum(fixed[math.gcd(j, step)] for j in range(step)) // step


def _classes_by_listing(model: Model, total: int, deadline: Deadline) -> int:
    with Backend("cadical", deadline) as backend:
        partitions = solve_complete(model, backend, 0, total, deadline).partitions
    classes: list[Structure] = []
    for partition in partitions:
        structure = partition_structure(layout_of(partition))
        if all(isomorphism(structure, known, deadline) is None for known in classes):
            classes.append(structure)
    return len(classes)


def count(
    delta: int | str, *, time_limit: float | None = 60, **model: Unpack[ModelOptions]
) -> Result:
    """Count the invariant partitions. The status is `counted` or `unknown`.

    `count` is the exact number. `equivalence_classes` is None where no method here gives it.
    """
    deadline = Deadline(time_limit)
    question, notes = make_question(delta, model)
    details = question.to_json() | {"notes": notes, "count": None, "equivalence_classes": None}
    about = describe_question(details)
    try:
        total, built = _count(question, deadline)
    except GaveUpError as error:
        return Result("unknown", f"{error}\n{about}", details)
    lines = [f"{total} partitions for {about}"]
    lines.append("complete model: {items} items, {options} options".format(**built.summary()))
    try:
        classes = _classes_by_burnside(question, total, deadline) if total else 0
        if classes is None and total <= _CLASSIFY_UP_TO:
            classes = _classes_by_listing(built, total, deadline)
    except GaveUpError as error:
        classes = None
        lines.append(f"equivalence classes not counted: {error}")
    if classes is not None:
        lines.append(f"equivalence classes: {classes}")
    details |= {"count": total, "equivalence_classes": classes, **built.summary()}
    return Result("counted", "\n".join(lines), details)
