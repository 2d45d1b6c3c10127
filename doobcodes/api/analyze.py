"""`analyze`: the automorphism group of a code, and other invariants."""

from typing import Any, Unpack

from doobcodes.api.certify import reading_notes
from doobcodes.api.load import MatrixOptions, Source, load
from doobcodes.codes.layout import layout_of
from doobcodes.inputs.recognition import for_checking
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcodes.symmetry.backtrack import require_size
from doobcodes.symmetry.description import describe_facts
from doobcodes.symmetry.facts import canonical_name, facts_by_backtracking, facts_by_theorem
from doobcodes.symmetry.xi_invariant import theorem_applies
from doobcore.partition import CheckMatrix, Partition
from doobcore.product import require_additive
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline


def analyze(
    source: Source, *, time_limit: float | None = None, **options: Unpack[MatrixOptions]
) -> Result:
    """The exact automorphism group of an additive code, and what follows from it.

    Args:
        source: A code, as for `load`. An invalid one raises `InvalidError`.
        time_limit: Seconds after which to give up.
        **options: `shrikhande` and `generator`, as for `load`.

    Returns:
        The status `done` or `unknown`. The fields include `automorphism_order`, `generators`,
        `transitive` and `cyclic`. The result can be given to `search` as its `group`.

    Example:
        >>> from doobcodes import analyze, construct
        >>> result = analyze(construct(5))
        >>> result["automorphism_order"], result["transitive"], result["cyclic"]
        (310, True, False)
    """
    deadline = Deadline(time_limit)
    code, notes = for_checking(require_additive(load(source, **options)), "auto")
    by_theorem = theorem_applies(code)
    if isinstance(code, Partition) and not by_theorem:
        require_size(code.delta, code.gamma)  # A matrix shows its module only once it is checked.
    facts: dict[str, Any] = {"notes": reading_notes(code) + notes, "automorphism_order": None}
    try:
        with progress_bar("analyzing", deadline) as progress:
            layout = layout_of(code, progress)
            module, (m, n_prime, n_double_prime) = layout.module, layout.params
            facts |= {"delta": module.delta, "gamma": module.gamma}
            facts |= {"m": m, "n": n_prime + n_double_prime}
            facts |= {"n_prime": n_prime, "n_double_prime": n_double_prime}
            if by_theorem:
                facts |= facts_by_theorem(layout, progress)
            else:
                require_size(module.delta, module.gamma)
                facts |= facts_by_backtracking(layout, deadline.ticking(progress))
            facts["canonical_form"] = canonical_name(layout, deadline)
    except GaveUpError as error:
        return Result("unknown", str(error), facts)
    return Result("done", describe_facts(facts, isinstance(code, CheckMatrix)), facts)
