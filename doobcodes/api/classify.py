"""`classify` lists one code of each equivalence class."""

from collections import Counter
from dataclasses import replace
from typing import Any, Unpack

from doobcodes.api.count import ask_about_all_codes
from doobcodes.codes.layout import Layout, layout_of
from doobcodes.inputs.codes import Source, load, reading_notes
from doobcodes.inputs.questions import ModelOptions, without_symmetry_by_default
from doobcodes.render.progress import progress_bar
from doobcodes.render.text import all_codes, markdown_table
from doobcodes.result import Result
from doobcodes.symmetry.canonical import CanonicalForm, canonical_form
from doobcodes.symmetry.classification import (
    CodeClass,
    classify_codes,
    count_classes,
    count_invariant,
    most_codes,
)
from doobcodes.symmetry.structure import partition_structure
from doobcore.graph import graph_name
from doobcore.product import require_additive
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError, InputError
from doobcore.runtime.limits import Deadline


def _sought(source: Source, question: Question) -> Layout:
    layout = layout_of(require_additive(load(source)))
    if layout.params != question.params:
        raise InputError(
            f"the code to find lies in {graph_name(*layout.params)}, and the list is for "
            f"{graph_name(*question.params)}"
        )
    return layout


def _listed(classes: list[CodeClass], details: dict[str, Any]) -> Result:
    orders = Counter(found.form.automorphism_order for found in classes)
    entries = [
        {
            "number": number,
            "canonical_form": found.form.name,
            "automorphism_order": found.form.automorphism_order,
            "codes": found.codes,
        }
        for number, found in enumerate(classes, 1)
    ]
    details = details | {
        "equivalence_classes": len(classes),
        "by_automorphism_order": {str(order): orders[order] for order in sorted(orders)},
        "classes": entries,
    }
    noun = "class" if len(classes) == 1 else "classes"
    lines = [f"{len(classes)} equivalence {noun} of {all_codes(details)}"]
    if classes:
        sizes: Counter[int] = Counter()
        for found in classes:
            sizes[found.form.automorphism_order] += found.codes
        rows = [(order, number, sizes[order]) for order, number in orders.items()]
        lines += ["", markdown_table(["automorphisms", "classes", "codes"], rows), ""]
    lines.append(f"the classes hold {details['count']} codes in all, as counting confirms")
    return Result("done", "\n".join(lines), details, tuple(found.partition for found in classes))


def _looked_up(result: Result, classes: list[CodeClass], form: CanonicalForm) -> Result:
    numbers = {found.form: number for number, found in enumerate(classes, 1)}
    details = result.details | {"canonical_form": form.name, "found_class": numbers.get(form)}
    line = f"the given code has the canonical form {form.name}"
    if form not in numbers:
        message = f"the given code is in none of the {result.message}\n{line}"
        return replace(result, status="inequivalent", message=message, details=details)
    order = form.automorphism_order
    line += f": it is in class {numbers[form]}, with {order} automorphisms"
    return replace(result, message=f"{result.message}\n{line}", details=details)


def _classify(
    question: Question, details: dict[str, Any], sought: Layout | None, deadline: Deadline
) -> Result:
    """List the classes, or only count them if there are too many codes.

    The count goes into `details` at once, so that the caller has it if the time runs out later.
    """
    total, model = count_invariant(question, deadline)
    details["count"] = total
    if total > (most := most_codes(model.blocks.module)):
        lines = [
            f"{total} partitions give {all_codes(details)}",
            f"too many to classify: the limit on this module is {most:,}",
        ]
        if (number := count_classes(question, model, total, deadline)) is not None:
            lines.append(f"equivalence classes: {number}")
        return Result("counted", "\n".join(lines), details | {"equivalence_classes": number})
    with progress_bar("classifying") as progress:
        classes = classify_codes(model, total, deadline, progress)
    result = _listed(classes, details)
    if sought is None:
        return result
    form = canonical_form(partition_structure(sought, deadline), deadline)
    return _looked_up(result, classes, form)


def classify(
    delta: int | str,
    *,
    find: Source | None = None,
    time_limit: float | None = 600,
    **model: Unpack[ModelOptions],
) -> Result:
    """List one additive perfect code of each equivalence class, with the order of its group.

    Args:
        delta: The rank of the module, or a graph such as "D(8,1+4)". A graph with several splits
            needs its split, unless the matrices of `group` fix the module.
        find: A code to look up in the list. Use `load` first for a matrix that needs options.
        time_limit: Seconds after which to give up.
        **model: `symmetry`, `group`, `acts_on`, `permutation`, `poly`, `gamma`, `params` and
            `triples`, as for `search`. The defaults here are no symmetry and any triples.

    Returns:
        The status `done`, with one of `result.partitions` for each of `result["classes"]`, and
        with `equivalence_classes`, `count`, `by_automorphism_order` and `group_order`.
        `found_class` is the number, from 1, of the class of `find`; if it has none, the status is
        `inequivalent`. The status is `counted` if the codes are too many to list, and `unknown`
        if the time ran out or they are too many to count.

    Example:
        >>> from doobcodes import classify
        >>> result = classify(3, symmetry="xi")
        >>> result["count"], result["by_automorphism_order"]
        (8, {'42': 2})
    """
    deadline = Deadline(time_limit)
    options = without_symmetry_by_default(model)
    question, details, caveats = ask_about_all_codes(delta, options, deadline)
    details["by_automorphism_order"] = None
    sought = None if find is None else _sought(find, question)
    if sought:
        details["notes"] += reading_notes(sought.source)
    try:
        result = _classify(question, details, sought, deadline)
    except GaveUpError as error:
        number = "" if details["count"] is None else f"{details['count']} "
        message = f"{error}; so there is no list of the {number}{all_codes(details)}"
        result = Result("unknown", message, details)
    return replace(result, message="\n".join([result.message, *caveats]))
