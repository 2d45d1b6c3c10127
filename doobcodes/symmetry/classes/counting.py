"""How many equivalence classes the invariant partitions form, where that is quick to tell."""

import math
from dataclasses import replace

from doobcodes.codes.layout import layout_of
from doobcodes.render.progress import progress_bar
from doobcodes.symmetry.backtrack import automorphisms, isomorphism
from doobcodes.symmetry.structure import Structure, partition_structure, triple_structure
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import frobenius_step
from doobcore.question import Question
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.counting import count_partitions
from solver.cover.model import Model
from solver.orbits.blocks import Blocks
from solver.search import solve_complete

_CLASSIFY_UP_TO = 32
"""So few partitions are simply compared with one another."""


def count_invariant(question: Question, deadline: Deadline) -> tuple[int, Model]:
    with progress_bar("counting") as progress:
        model = Model(Blocks(question, deadline, table=True), deadline, progress)
        return count_partitions(model, deadline, progress), model


def _classes_by_burnside(question: Question, total: int, deadline: Deadline) -> int | None:
    """If the triples' stabiliser is ±<xi, frobenius>, the classes are the orbits of frobenius."""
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
        larger = replace(question, symmetry=("xi", f"frobenius^{k}"))
        fixed[k], _ = count_invariant(larger, deadline)
    return sum(fixed[math.gcd(j, step)] for j in range(step)) // step


def _classes_by_comparing(model: Model, total: int, deadline: Deadline) -> int:
    with Backend("cadical", deadline) as backend:
        partitions = solve_complete(model, backend, 0, total, deadline).partitions
    classes: list[Structure] = []
    for partition in partitions:
        structure = partition_structure(layout_of(partition))
        if all(isomorphism(structure, known, deadline) is None for known in classes):
            classes.append(structure)
    return len(classes)


def count_classes(question: Question, model: Model, total: int, deadline: Deadline) -> int | None:
    """For the `total` partitions of the question's model. None if no method here applies."""
    if total == 0:
        return 0
    classes = _classes_by_burnside(question, total, deadline)
    if classes is None and total <= _CLASSIFY_UP_TO:
        return _classes_by_comparing(model, total, deadline)
    return classes
