"""`analyze`: the automorphism group of a code, and other invariants."""

from collections import Counter
from typing import Any, Unpack

import numpy as np

from doobcodes.api.certify import reading_notes
from doobcodes.api.load import MatrixOptions, Source, load
from doobcodes.codes.layout import Layout, layout_of
from doobcodes.result import Result
from doobcodes.symmetry.backtrack import automorphisms
from doobcodes.symmetry.elements import Elements, as_matrix
from doobcodes.symmetry.structure import Structure, partition_structure, triple_structure
from doobcodes.symmetry.weights import dual_weights, weight_3_words
from doobcore.arithmetic.module import orbit_labels
from doobcore.graph import graph_name
from doobcore.partition import CheckMatrix, Partition, module_name
from doobcore.runtime.errors import GaveUpError, InputError, InternalError
from doobcore.runtime.limits import Deadline

MAX_BITS = 22


def _layout(source: Source, options: MatrixOptions) -> Layout:
    def require_size(delta: int, gamma: int) -> None:
        if (bits := 2 * delta + gamma) > MAX_BITS:
            name = module_name(delta, gamma)
            raise InputError(
                f"{name} has 2^{bits} elements; the limit for groups and equivalence is "
                f"2^{MAX_BITS}"
            )

    code = load(source, **options)
    if isinstance(code, Partition):
        require_size(code.delta, code.gamma)
    layout = layout_of(code)
    require_size(layout.module.delta, layout.module.gamma)
    return layout


def _basis(layout: Layout) -> list[list[int]]:
    """The syndromes that the matrices of an answer take for their basis."""
    vectors: list[list[int]] = layout.vectors(layout.module.basis).tolist()
    return vectors


def _rows(matrix: list[list[int]]) -> str:
    return " / ".join("".join(map(str, row)) for row in matrix)


def _group_facts(layout: Layout, structure: Structure, deadline: Deadline) -> dict[str, Any]:
    module, m, n = layout.module, layout.m, layout.coordinates - layout.m
    group = automorphisms(structure, deadline)
    moves = [structure.block_of[g[structure.blocks[1:, 0]]] - 1 for g in group.generators]
    labels = orbit_labels(layout.coordinates, moves)
    orbits = [
        sorted(np.unique(part, return_counts=True)[1].tolist()) for part in np.split(labels, [m])
    ]
    elements = Elements(structure, group, deadline)
    transitive = all(len(sizes) <= 1 for sizes in orbits)
    shift = elements.quasi_cyclic_order(layout.params)
    bound = None
    if shift == 2**module.delta - 1 == n and not module.gamma:
        triples = triple_structure(module, structure.blocks[1 + m :, 0])
        bound = automorphisms(triples, deadline).order
    return {
        "automorphism_order": group.order,
        "generators": [{"matrix": as_matrix(module, g).tolist()} for g in group.generators],
        "basis": _basis(layout),
        "element_orders": elements.order_counts(),
        "shrikhande_orbits": orbits[0],
        "k4_orbits": orbits[1],
        "transitive": transitive,
        "quasi_cyclic": shift and shift > 1,
        "quasi_cyclic_order": shift,
        "cyclic": transitive and elements.has_cyclic_shift(m, n),
        "triple_stabiliser_order": bound,
        "bound_attained": bound and bound == group.order,
    }


def _describe(layout: Layout, facts: dict[str, Any]) -> str:
    def sizes(orbits: list[int]) -> str:
        return (
            ", ".join(f"{count} of size {size}" for size, count in Counter(orbits).items())
            or "none"
        )

    answer = {True: "yes", False: "no", None: "unknown (the group is too large to list)"}
    orders, words = facts["element_orders"], facts["weight_3_words"]
    lines = [
        (
            f"a 1-perfect code in {graph_name(*layout.params)} on "
            f"{module_name(facts['delta'], facts['gamma'])}"
        ),
        (
            f"automorphism group: order {facts['automorphism_order']}, with -1 counted; "
            "generators, row by row:"
        ),
        *(f"  {_rows(entry['matrix'])}" for entry in facts["generators"]),
    ]
    if isinstance(layout.source, CheckMatrix):
        lines.append(f"  in the basis {_rows(facts['basis'])} of the column span")
    if orders:
        lines.append(
            "element orders: " + ", ".join(f"{k} ({count}x)" for k, count in orders.items())
        )
    lines += [
        f"orbits on Shrikhande coordinates: {sizes(facts['shrikhande_orbits'])}",
        f"orbits on K4 coordinates: {sizes(facts['k4_orbits'])}",
        f"quasi-cyclic: {answer[facts['quasi_cyclic']]}"
        + f", with cycles of length {facts['quasi_cyclic_order']}" * bool(facts["quasi_cyclic"]),
        f"transitive: {answer[facts['transitive']]}",
        f"cyclic: {answer[facts['cyclic']]}",
    ]
    if bound := facts["triple_stabiliser_order"]:
        lines.append(
            f"stabiliser of the triples: order {bound}; attained: {answer[facts['bound_attained']]}"
        )
    lines += [
        (
            f"codewords of weight 3 in the K4 part: {words['order_2']} of order 2, "
            f"{words['order_4']} of order 4"
        ),
        f"weight of every nonzero word of the dual: {facts['dual_weight']}",
    ]
    return "\n".join(lines)


def analyze(
    source: Source, *, time_limit: float | None = None, **options: Unpack[MatrixOptions]
) -> Result:
    """The exact automorphism group and other invariants. The status is `done` or `unknown`."""
    deadline, layout = Deadline(time_limit), _layout(source, options)
    module, (m, n_prime, n_double_prime) = layout.module, layout.params
    structure = partition_structure(layout)
    facts: dict[str, Any] = {
        "delta": module.delta,
        "gamma": module.gamma,
        "m": m,
        "n": n_prime + n_double_prime,
        "n_prime": n_prime,
        "n_double_prime": n_double_prime,
        "notes": reading_notes(layout.source),
    }
    try:
        facts |= _group_facts(layout, structure, deadline)
    except GaveUpError as error:
        return Result("unknown", str(error), facts | {"automorphism_order": None})
    weight, *others = dual_weights(module, structure.blocks[1:], m)
    if others:
        raise InternalError(f"the dual of a 1-perfect code has the weights {[weight, *others]}")
    facts |= {
        "weight_3_words": weight_3_words(module, structure.blocks[1 + m :]),
        "dual_weight": weight,
    }
    return Result("done", _describe(layout, facts), facts)
