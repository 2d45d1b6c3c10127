"""`analyze` finds the automorphisms of one code, and `equivalent` a map between two."""

import os
from dataclasses import replace
from typing import Any, Unpack

from certify.certificate import Certificate
from doobcodes.answers.checking import certify_own
from doobcodes.api.save import save
from doobcodes.codes.layout import Layout, coordinate_images, layout_of
from doobcodes.inputs.codes import MatrixOptions, Source, load_additive
from doobcodes.inputs.recognition import for_checking, recognise
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result, with_notes
from doobcodes.symmetry import facts, whole_group
from doobcodes.symmetry.backtrack import isomorphism
from doobcodes.symmetry.facts import basis_of, matrix_text
from doobcodes.symmetry.structure import partition_structure
from doobcodes.symmetry.xi_invariant import THEOREM, XiInvariantCode, theorem_applies
from doobcore.arithmetic.module import LinearMap
from doobcore.files.group_gap import gap_text
from doobcore.graph import graph_name
from doobcore.partition import CheckMatrix, Ints, Partition, module_name
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import GaveUpError, InputError, InternalError
from doobcore.runtime.files import StrPath, guarded, take_notes, write_bytes
from doobcore.runtime.limits import Deadline, require_memory

_MAX_BITS = 24
"""Backtracking has tables of all elements, so the module may have up to 2^24 of them."""
_BYTES_PER_ELEMENT = 120
_MAX_MAPPED_SIZE = 2**22
"""On a larger module `equivalent` does not list the images of the coordinates."""
_PLAIN_GAP_SIZE = 2**10
"""On a module of up to this size, GAP needs no help with the order of a matrix group."""


def _given(
    source: Source, **options: Unpack[MatrixOptions]
) -> tuple[Partition | CheckMatrix, list[str]]:
    code, notes = load_additive(source, **options)
    code, recognised = for_checking(code, "auto")
    return code, notes + recognised


def _require_size(delta: int, gamma: int) -> None:
    """Refuse a module that is too large for backtracking."""
    name, bits = module_name(delta, gamma), 2 * delta + gamma
    if bits > _MAX_BITS:
        raise InputError(
            f"{name} has 2^{bits} elements; the limit for groups and equivalence is "
            f"2^{_MAX_BITS}, except for partitions with n' = 0 that list xi as a symmetry"
        )
    require_memory(_BYTES_PER_ELEMENT * 2**bits, f"finding automorphisms of {name}")


def _by_theorem(*codes: Partition | CheckMatrix) -> bool:
    """Say whether the stabiliser theorem applies to all these codes.

    If it does not, a partition that is too large for backtracking is refused at once. A matrix
    shows its module only when it is checked, so it is refused later.
    """
    if all(map(theorem_applies, codes)):
        return True
    for code in codes:
        if isinstance(code, Partition):
            _require_size(code.delta, code.gamma)
    return False


def _analysis(
    code: Partition | CheckMatrix, fields: dict[str, Any], deadline: Deadline
) -> tuple[Layout, Ints | None]:
    """Fill in the fields as they are found. Backtracking also labels the orbits of coordinates."""
    by_theorem, labels = _by_theorem(code), None
    with progress_bar("analyzing", deadline) as progress:
        layout = layout_of(code, progress)
        module, (m, n_prime, n_double_prime) = layout.module, layout.params
        fields |= {"delta": module.delta, "gamma": module.gamma}
        fields |= {"m": m, "n": n_prime + n_double_prime}
        fields |= {"n_prime": n_prime, "n_double_prime": n_double_prime}
        if by_theorem:
            found = facts.facts_by_theorem(layout, progress)
        else:
            _require_size(module.delta, module.gamma)
            found, labels = facts.facts_by_backtracking(layout, deadline.ticking(progress))
        fields |= found | facts.common_facts(layout, deadline)
    return layout, labels


def _whole_certificate(layout: Layout, labels: Ints | None, fields: dict[str, Any]) -> Certificate:
    """Certify the code with its whole group as the symmetry. The checker derives the same order."""
    matrices = tuple(entry["matrix"] for entry in fields["generators"])
    if labels is None:
        assert isinstance(layout.source, Partition)
        partition = replace(layout.source, symmetry=matrices)
    else:
        partition = whole_group.base_blocks(layout, labels, matrices)
    has_ring = partition.polynomial and not partition.gamma
    if has_ring and (named := recognise(partition.symmetry, partition.polynomial or ())):
        partition = replace(partition, symmetry=named.names)
    certificate = certify_own(partition)
    if certificate.claims["group_order"] != fields["automorphism_order"]:
        raise InternalError("the checker finds another order for the group of the code")
    return certificate


def _for_gap(layout: Layout, labels: Ints | None, fields: dict[str, Any]) -> bytes:
    module, vectors = layout.module, None
    if labels is not None and (module.gamma or module.size > _PLAIN_GAP_SIZE):
        vectors = whole_group.spanning_vectors(layout, labels)
    matrices = [entry["matrix"] for entry in fields["generators"]]
    return gap_text(module.delta, module.gamma, matrices, vectors).encode()


def analyze(
    source: Source,
    *,
    time_limit: float | None = None,
    certificate: StrPath | None = None,
    gap: StrPath | None = None,
    **options: Unpack[MatrixOptions],
) -> Result:
    """Find the exact automorphism group of an additive code, and what follows from it.

    Args:
        source: A code, as for `load`. An invalid one raises `InvalidError`.
        time_limit: Seconds after which to give up. No file is written then.
        certificate: A file for the code's certificate, with its whole group as the symmetry.
        gap: A file for that group alone. In GAP it binds `G`, and `search` takes it as `group`.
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
    with guarded(certificate, gap):
        code, notes = _given(source, **options)
        fields: dict[str, Any] = {"notes": notes, "automorphism_order": None}
        try:
            layout, labels = _analysis(code, fields, deadline)
        except GaveUpError as error:
            return Result("unknown", str(error), fields)
        lines, proof = [facts.describe_facts(fields, isinstance(code, CheckMatrix))], None
        if gap is not None:
            write_bytes(gap, _for_gap(layout, labels, fields))
            fields["gap"] = os.fspath(gap)
            lines.append(f"wrote the group for GAP to {fields['gap']}")
        if certificate is not None:
            proof = _whole_certificate(layout, labels, fields)
            save(proof, certificate)
            fields["certificate"] = os.fspath(certificate)
            lines.append(f"wrote the certificate to {fields['certificate']}")
        return with_notes(Result("done", "\n".join(lines), fields, (), proof), take_notes())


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
    if one.module.size <= _MAX_MAPPED_SIZE:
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
        move = XiInvariantCode(one, progress).map_to(XiInvariantCode(other, progress))
        grounds, details = [f"this rests on {THEOREM}"], {"method": "theorem", "rests_on": THEOREM}
    else:
        _require_size(one.module.delta, one.module.gamma)
        deadline = deadline.ticking(progress)
        source, target = partition_structure(one, deadline), partition_structure(other, deadline)
        move = isomorphism(source, target, deadline)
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
