"""Sort a question's partitions into classes by their canonical forms, or count the classes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from certify.codes.findings import small_pairs
from doobcodes.codes.layout import Layout, layout_of
from doobcodes.render.progress import progress_bar
from doobcodes.symmetry.backtrack import automorphism_count, automorphisms
from doobcodes.symmetry.canonical import CanonicalForm, canonical_form
from doobcodes.symmetry.enumeration import MAX_ELEMENTS, representatives
from doobcodes.symmetry.structure import coloured_structure, partition_structure, triple_structure
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Partition, frobenius_step
from doobcore.question import Question
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InternalError, InvalidError
from doobcore.runtime.limits import Deadline
from solver.cover.counting import count_partitions
from solver.cover.model import Model
from solver.orbits.blocks import Blocks

_CLASSIFY_UP_TO = 32
"""Up to this many partitions, `count_classes` simply classifies them."""
_MAX_WORK = 2**24
"""Where each code is looked at, this bounds codes times elements. That takes a few minutes."""


@dataclass
class CodeClass:
    """One equivalence class of the answers to a question.

    Attributes:
        form: The canonical form of its codes.
        partition: One answer. If the question restricts nothing, this is the canonical form.
        codes: The number of answers in the class.
    """

    form: CanonicalForm
    partition: Partition
    codes: int = 0


def most_codes(module: Module) -> float:
    """Return the largest number of codes on this module that can be classified."""
    return math.inf if module.size <= MAX_ELEMENTS else _MAX_WORK // module.size


def _check_sizes(classes: list[CodeClass], whole: int | None, total: int) -> None:
    """Check the sizes of the classes against the count, and by the orbit-stabiliser theorem.

    `whole` is the order of the group whose orbits the classes are, if they are whole orbits.
    """
    for found in classes:
        if whole is not None and found.codes * found.form.automorphism_order != whole:
            raise InternalError(
                f"the class {found.form.name} has {found.codes} codes with "
                f"{found.form.automorphism_order} automorphisms each, but the module has {whole}"
            )
    if (listed := sum(found.codes for found in classes)) != total:
        raise InternalError(f"the classes hold {listed} codes, but the count is {total}")


def _checked(partition: Partition) -> Layout:
    try:
        return layout_of(partition)
    except InvalidError as error:
        raise InternalError(f"our own partition is invalid: {error}") from None


def classify_codes(
    model: Model, total: int, deadline: Deadline, progress: Progress
) -> list[CodeClass]:
    """Return the classes, with the largest groups first. Their sizes must add up to `total`."""
    question, module = model.blocks.question, model.blocks.module
    unrestricted = not question.symmetry and question.triples == "any"
    classes: dict[CanonicalForm, CodeClass] = {}
    done = 0
    for partition, codes in representatives(model, deadline):
        if unrestricted:  # All blocks are listed, and it is enough to check the canonical form.
            pairs = np.concatenate([partition.sixtuples, small_pairs(partition)])
            form = canonical_form(coloured_structure(module, pairs, deadline), deadline)
            partition = form.partition()
            _checked(partition)
        else:
            form = canonical_form(partition_structure(_checked(partition), deadline), deadline)
        classes.setdefault(form, CodeClass(form, partition))
        classes[form].codes += codes
        done += codes
        progress(done, total)
    ordered = sorted(classes.values(), key=lambda c: (-c.form.automorphism_order, c.form.name))
    _check_sizes(ordered, automorphism_count(module) if unrestricted else None, total)
    return ordered


def count_invariant(question: Question, deadline: Deadline) -> tuple[int, Model]:
    """Return the number of partitions that answer a question, and its complete model."""
    with progress_bar("counting") as progress:
        model = Model(Blocks(question, deadline, table=True), deadline, progress)
        return count_partitions(model, deadline, progress), model


def _classes_by_burnside(question: Question, total: int, deadline: Deadline) -> int | None:
    """Count the classes by Burnside's lemma, or return None if that does not apply.

    If the stabiliser of the triples is ±<xi, frobenius>, the classes are the orbits of frobenius.
    """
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


def count_classes(question: Question, model: Model, total: int, deadline: Deadline) -> int | None:
    """Count the classes of a model's `total` partitions. Return None if no quick method applies."""
    if total == 0:
        return 0
    classes = _classes_by_burnside(question, total, deadline)
    if classes is None and total <= _CLASSIFY_UP_TO:
        return len(classify_codes(model, total, deadline, no_progress))
    return classes
