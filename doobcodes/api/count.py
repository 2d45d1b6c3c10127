"""`count`: the number of invariant partitions, and of their equivalence classes."""

from typing import Unpack

from doobcodes.inputs.questions import (
    ModelOptions,
    default_caveats,
    make_question,
)
from doobcodes.render.text import describe_question
from doobcodes.result import Result
from doobcodes.symmetry.classification import (
    count_classes,
    count_invariant,
)
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline


def count(
    delta: int | str, *, time_limit: float | None = 60, **model: Unpack[ModelOptions]
) -> Result:
    """Count the invariant partitions exactly.

    Args:
        delta: The rank of the module, or a graph such as "D(8,1+4)".
        time_limit: Seconds after which to give up.
        **model: `symmetry`, `group`, `permutation`, `poly`, `gamma`, `params` and `triples`, as
            for `search`.

    Returns:
        The status `counted` or `unknown`. `count` is the number of partitions.
        `equivalence_classes` is None where no quick method gives it; `classify` may.

    Example:
        >>> from doobcodes import count
        >>> count(5, symmetry="xi,frobenius")["count"]
        86
    """
    deadline = Deadline(time_limit)
    question, notes = make_question(delta, model)
    details = question.to_json() | {"notes": notes, "count": None, "equivalence_classes": None}
    about = describe_question(details)
    try:
        total, built = count_invariant(question, deadline)
    except GaveUpError as error:
        return Result("unknown", f"{error}\n{about}", details)
    lines = [f"{total} partitions for {about}"]
    lines.append("complete model: {items} items, {options} options".format(**built.summary()))
    try:
        classes = count_classes(question, built, total, deadline)
    except GaveUpError as error:
        classes = None
        lines.append(f"equivalence classes not counted: {error}")
    if classes is not None:
        lines.append(f"equivalence classes: {classes}")
    if total == 0:
        lines += default_caveats(question, model)
    details |= {"count": total, "equivalence_classes": classes, **built.summary()}
    return Result("counted", "\n".join(lines), details)
