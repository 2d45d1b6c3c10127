"""`count` finds the number of invariant partitions, and of their equivalence classes."""

from typing import Any, Unpack

from doobcodes.inputs.questions import ModelOptions, default_caveats, group_order, make_question
from doobcodes.render.text import all_codes
from doobcodes.result import Result
from doobcodes.symmetry.classification import count_classes, count_invariant
from doobcore.graph import Graph, admissible_splits, graph_name
from doobcore.question import Question
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline


def ask_about_all_codes(
    target: int | str, options: ModelOptions, deadline: Deadline
) -> tuple[Question, dict[str, Any], list[str]]:
    """Return the question for `count` or `classify`, with the JSON fields that state it.

    The third value has a line for each restriction that was only a default.
    """
    question, notes = make_question(target, options, about_all_codes=True)
    details = question.to_json() | {"group_order": group_order(question, deadline), "notes": notes}
    details |= {"count": None, "equivalence_classes": None}
    caveats = default_caveats(question, options)
    if not isinstance(target, str) and options.get("params") is None:
        m, n_prime, n_double_prime = question.params
        splits = admissible_splits(Graph(m, n_prime + n_double_prime))
        if others := [graph_name(*split) for split in splits if split != question.params]:
            caveats.append(f"this is about one split, and says nothing of {', '.join(others)}")
    return question, details, caveats


def count(
    delta: int | str, *, time_limit: float | None = 60, **model: Unpack[ModelOptions]
) -> Result:
    """Count the invariant partitions exactly.

    Args:
        delta: The rank of the module, or a graph such as "D(8,1+4)". A graph with several splits
            needs its split, unless the matrices of `group` fix the module.
        time_limit: Seconds after which to give up.
        **model: `symmetry`, `group`, `acts_on`, `permutation`, `poly`, `gamma`, `params` and
            `triples`, as for `search`.

    Returns:
        The status `counted` or `unknown`. `count` is the number of partitions, and `group_order`
        the order of the prescribed group with -1. `equivalence_classes` is None where no quick
        method gives it; `classify` may.

    Example:
        >>> from doobcodes import count
        >>> result = count(5, symmetry="xi,frobenius")
        >>> result["count"], result["group_order"]
        (86, 310)
    """
    deadline = Deadline(time_limit)
    question, details, caveats = ask_about_all_codes(delta, model, deadline)
    try:
        total, built = count_invariant(question, deadline)
    except GaveUpError as error:
        lines = [f"{error}; so there is no count of the {all_codes(details)}", *caveats]
        return Result("unknown", "\n".join(lines), details)
    details |= {"count": total, **built.summary()}
    lines = [f"{total} partitions give {all_codes(details)}"]
    try:
        details["equivalence_classes"] = count_classes(question, built, total, deadline)
    except GaveUpError as error:
        lines.append(f"equivalence classes not counted: {error}")
    if details["equivalence_classes"] is not None:
        lines.append(f"equivalence classes: {details['equivalence_classes']}")
    return Result("counted", "\n".join([*lines, *caveats]), details)
