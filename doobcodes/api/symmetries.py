"""`analyze` finds the automorphisms of one code, and `equivalent` a map between two."""

from typing import Any, Unpack

from doobcodes.codes.layout import Layout, coordinate_images, layout_of
from doobcodes.inputs.codes import MatrixOptions, Source, load_additive
from doobcodes.inputs.recognition import for_checking
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcodes.symmetry.backtrack import MAX_BITS, map_by_backtracking, require_size
from doobcodes.symmetry.facts import (
    basis_of,
    canonical_name,
    describe_facts,
    facts_by_backtracking,
    facts_by_theorem,
    matrix_text,
)
from doobcodes.symmetry.xi_invariant import THEOREM, map_by_theorem, theorem_applies
from doobcore.arithmetic.module import LinearMap
from doobcore.graph import graph_name
from doobcore.partition import CheckMatrix, Partition
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline


def _given(
    source: Source, **options: Unpack[MatrixOptions]
) -> tuple[Partition | CheckMatrix, list[str]]:
    code, notes = load_additive(source, **options)
    code, recognised = for_checking(code, "auto")
    return code, notes + recognised


def _by_theorem(*codes: Partition | CheckMatrix) -> bool:
    """Say whether the stabiliser theorem applies to all these codes.

    If it does not, a partition that is too large for backtracking is refused at once. A matrix
    shows its module only when it is checked, so it is refused later.
    """
    if all(map(theorem_applies, codes)):
        return True
    for code in codes:
        if isinstance(code, Partition):
            require_size(code.delta, code.gamma)
    return False


def analyze(
    source: Source, *, time_limit: float | None = None, **options: Unpack[MatrixOptions]
) -> Result:
    """Find the exact automorphism group of an additive code, and what follows from it.

    Args:
        source: A code, as for `load`. An invalid one raises `InvalidError`.
        time_limit: Seconds after which to give up.
        **options: `shrikhande` and `generator`, as for `load`.

    Returns:
        The status `done` or `unknown`. The fields include `automorphism_order`, `generators`,
        `transitive` and `cyclic`. The generators act on columns, and the result can be given to
        `search` as its `group`.

    Example:
        >>> from doobcodes import analyze, construct
        >>> result = analyze(construct(5))
        >>> result["automorphism_order"], result["transitive"], result["cyclic"]
        (310, True, False)
    """
    deadline = Deadline(time_limit)
    code, notes = _given(source, **options)
    by_theorem = _by_theorem(code)
    facts: dict[str, Any] = {"notes": notes, "automorphism_order": None}
    try:
        with progress_bar("analyzing", deadline) as progress:
            layout = layout_of(code, progress)
            module, (m, n_prime, n_double_prime) = layout.module, layout.params
            facts |= {"delta": module.delta, "gamma": module.gamma}
            facts |= {"m": m, "n": n_prime + n_double_prime}
            facts |= {"n_prime": n_prime, "n_double_prime": n_double_prime}
            if by_theorem:
                facts |= facts_by_theorem(layout, progress)
                facts["canonical_form"] = canonical_name(layout, deadline)
            else:
                require_size(module.delta, module.gamma)
                facts |= facts_by_backtracking(layout, deadline.ticking(progress))
    except GaveUpError as error:
        return Result("unknown", str(error), facts)
    return Result("done", describe_facts(facts, isinstance(code, CheckMatrix)), facts)


def _present_map(
    one: Layout, other: Layout, move: LinearMap, progress: Progress
) -> tuple[list[str], dict[str, Any]]:
    """Return the lines and the JSON fields that give an equivalence of two codes."""
    matrix, bases = move.matrix(), [basis_of(one), basis_of(other)]
    lines = [
        f"the matrix {matrix_text(matrix)}, acting on columns, maps the first code's "
        f"blocks to the second's, in {graph_name(*one.params)}"
    ]
    if not (isinstance(one.source, Partition) and isinstance(other.source, Partition)):
        lines.append(f"from the basis {matrix_text(bases[0])} to the basis {matrix_text(bases[1])}")
    coordinates = None
    if one.module.size <= 2**MAX_BITS:
        coordinates = coordinate_images(one, other, move, progress).tolist()
        lines.append("--json also lists where each coordinate goes")
    return lines, {"matrix": matrix, "bases": bases, "coordinates": coordinates}


def _compare(
    one: Layout, other: Layout, by_theorem: bool, deadline: Deadline, progress: Progress
) -> tuple[str, list[str], dict[str, Any]]:
    """Compare two codes, and return the status, the lines of the message and the JSON fields."""
    if one.params != other.params:
        graphs = f"{graph_name(*one.params)} and {graph_name(*other.params)}"
        return "inequivalent", [f"the codes have different parameters: {graphs}"], {}
    if by_theorem:
        move = map_by_theorem(one, other, progress)
        grounds, details = [f"this rests on {THEOREM}"], {"method": "theorem", "rests_on": THEOREM}
    else:
        require_size(one.module.delta, one.module.gamma)
        move = map_by_backtracking(one, other, deadline.ticking(progress))
        grounds, details = [], {"method": "backtracking"}
    if move is None:
        graph = graph_name(*one.params)
        verdict = f"no module isomorphism maps the one partition for {graph} to the other"
        return "inequivalent", [verdict, *grounds], details
    lines, fields = _present_map(one, other, move, progress)
    return "equivalent", lines + grounds, details | fields


def equivalent(
    first: Source,
    second: Source,
    *,
    time_limit: float | None = None,
    **options: Unpack[MatrixOptions],
) -> Result:
    """Does a module isomorphism take the blocks of one additive code to those of the other?

    Args:
        first: A code, as for `load`.
        second: Another code. It may have another polynomial.
        time_limit: Seconds after which to give up.
        **options: `shrikhande` and `generator`, as for `load`. They hold for both codes; call
            `load` yourself if the two need different ones.

    Returns:
        The status `equivalent`, with the `matrix` and the map of `coordinates`; `inequivalent`;
        or `unknown`.

    Example:
        >>> from doobcodes import equivalent, search
        >>> one, other = search(3, limit=2).partitions
        >>> equivalent(one, one).status, equivalent(one, other).status
        ('equivalent', 'inequivalent')
    """
    deadline = Deadline(time_limit)
    codes, notes = [], []
    for which, source in (("first", first), ("second", second)):
        code, remarks = _given(source, **options)
        codes.append(code)
        notes += [f"the {which} code: {note}" for note in remarks]
    by_theorem = _by_theorem(*codes)
    try:
        with progress_bar("comparing", deadline) as progress:
            one, other = (layout_of(code, progress) for code in codes)
            status, lines, details = _compare(one, other, by_theorem, deadline, progress)
    except GaveUpError as error:
        return Result("unknown", str(error), {"notes": notes})
    return Result(status, "\n".join(lines), {"notes": notes} | details)
