"""What `analyze` reports of a code, as JSON fields and as text: by a theorem, or by search."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from doobcodes.codes.layout import Layout
from doobcodes.symmetry import xi_invariant
from doobcodes.symmetry.backtrack import automorphisms
from doobcodes.symmetry.canonical import canonical_form
from doobcodes.symmetry.elements import Elements, as_matrix
from doobcodes.symmetry.structure import partition_structure, triple_structure
from doobcore.arithmetic.module import Module, orbit_labels
from doobcore.graph import graph_name
from doobcore.partition import Ints, module_name
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InternalError
from doobcore.runtime.limits import Deadline

_ANSWERS = {True: "yes", False: "no", None: "unknown (the group is too large to list)"}
_MAX_CANONICAL_SIZE = 2**14
"""Lists of classes stop well before this, and the form would then be most of the work."""
_MAX_LISTED_ORBITS = 1_000_000
"""Past this many, only `shrikhande_orbit_sizes` tells them."""


def basis_of(layout: Layout) -> list[list[int]]:
    """The syndromes that the matrices of an answer take for their basis."""
    vectors: list[list[int]] = layout.vectors(layout.module.basis).tolist()
    return vectors


def canonical_name(layout: Layout, deadline: Deadline) -> str | None:
    """The name under which `classify` lists the code's class."""
    if layout.module.size > _MAX_CANONICAL_SIZE:
        return None
    return canonical_form(partition_structure(layout, deadline), deadline).name


def _with_text_keys(counts: dict[int, int]) -> dict[str, int]:
    return {str(key): counts[key] for key in sorted(counts)}


def facts_by_theorem(layout: Layout, progress: Progress) -> dict[str, Any]:
    code = xi_invariant.XiInvariantCode(layout, progress)
    delta = layout.module.delta
    n = 2**delta - 1
    sizes = code.shrikhande_orbit_sizes()
    if sum(size * count for size, count in sizes.items()) != layout.m:
        raise InternalError("the orbits on the Shrikhande coordinates do not add up to m")
    orbits = sum(sizes.values())
    shift = xi_invariant.quasi_cyclic_order(delta)
    bound = 2 * delta * n if shift == n else None
    return {
        "method": "theorem",
        "rests_on": xi_invariant.THEOREM,
        "automorphism_order": code.order,
        "generators": [{"matrix": move.matrix()} for move in code.generators()],
        "basis": basis_of(layout),
        "element_orders": _with_text_keys(xi_invariant.element_orders(delta, code.step)),
        "shrikhande_orbits": (
            sorted(Counter(sizes).elements()) if orbits <= _MAX_LISTED_ORBITS else None
        ),
        "shrikhande_orbit_sizes": _with_text_keys(sizes),
        "k4_orbits": [n],
        "transitive": orbits == 1,
        "quasi_cyclic": shift > 1,
        "quasi_cyclic_order": shift,
        "cyclic": False,  # By the fixed-coordinates lemma, for every delta >= 4.
        "triple_stabiliser_order": bound,
        "bound_attained": bound and bound == code.order,
        "weight_3_words": xi_invariant.weight_3_words(delta),
        "dual_weight": 4 ** (delta - 1),  # The dual of a 1-perfect code has one weight.
    }


def _sizes_of_orbits(labels: Any) -> list[int]:
    return sorted(np.unique(labels, return_counts=True)[1].tolist())


def facts_by_backtracking(layout: Layout, deadline: Deadline) -> dict[str, Any]:
    module, m, n = layout.module, layout.m, layout.coordinates - layout.m
    structure = partition_structure(layout, deadline)
    blocks = structure.blocks[1:]
    group = automorphisms(structure, deadline)
    moves = [structure.block_of[g[blocks[:, 0]]] - 1 for g in group.generators]
    labels = orbit_labels(layout.coordinates, moves)
    shrikhande_orbits, k4_orbits = _sizes_of_orbits(labels[:m]), _sizes_of_orbits(labels[m:])
    transitive = len(shrikhande_orbits) <= 1 and len(k4_orbits) <= 1
    elements = Elements(structure, group, deadline)
    orders = Counter(elements.orders.tolist())
    shift = elements.quasi_cyclic_order(layout.params)
    bound = None
    if shift == 2**module.delta - 1 == n and not module.gamma:
        bound = automorphisms(triple_structure(module, blocks[m:, 0]), deadline).order
    weights = dual_weights(module, blocks, m, deadline)
    if len(weights) > 1:
        raise InternalError(f"the dual of a 1-perfect code has the weights {weights}")
    name = None
    if module.size <= _MAX_CANONICAL_SIZE:
        name = canonical_form(structure, deadline, group.generators).name
    return {
        "method": "backtracking",
        "automorphism_order": group.order,
        "generators": [{"matrix": as_matrix(module, g).tolist()} for g in group.generators],
        "basis": basis_of(layout),
        "element_orders": _with_text_keys(orders) if elements.complete else None,
        "shrikhande_orbits": shrikhande_orbits,
        "shrikhande_orbit_sizes": _with_text_keys(Counter(shrikhande_orbits)),
        "k4_orbits": k4_orbits,
        "transitive": transitive,
        "quasi_cyclic": shift and shift > 1,
        "quasi_cyclic_order": shift,
        "cyclic": transitive and elements.has_cyclic_shift(m, n),
        "triple_stabiliser_order": bound,
        "bound_attained": bound and bound == group.order,
        "weight_3_words": weight_3_words(module, blocks[m:], deadline),
        "dual_weight": weights[0],
        "canonical_form": name,
    }


def weight_3_words(
    module: Module, k4_blocks: Ints, deadline: Deadline | None = None
) -> dict[str, int]:
    """Codewords of weight 3 on the K4 coordinates alone, by order.

    Each is three errors in different coordinates whose syndromes add up to 0.
    """
    block = np.full(module.size, -1)
    block[k4_blocks] = np.arange(len(k4_blocks))[:, None]
    errors = np.flatnonzero(block >= 0)
    counts = np.zeros(2, np.int64)
    for x in errors:
        if deadline:
            deadline.check("counting the words of weight 3")
        others = errors[block[errors] > block[x]]
        third = module.negate(module.add(others, np.array([x])))
        others = others[block[third] > block[others]]
        counts += np.bincount((others | x) & module.low != 0, minlength=2)
    return {"order_2": int(counts[0]), "order_4": int(counts[1])}


def dual_weights(
    module: Module, blocks: Ints, m: int, deadline: Deadline | None = None
) -> list[int]:
    """The weights of all nonzero words uH, by one Fourier transform.

    Summed over the errors e of one coordinate, the character i^(u . syndrome of e) gives the
    number of those errors, less four times the weight of uH in that coordinate.
    """
    times = np.bincount(blocks[:m].ravel(), minlength=module.size).astype(float)
    times += np.bincount(np.sort(blocks[m:], axis=1)[:, ::2].ravel(), minlength=module.size)
    transform: Any = times.reshape(tuple(module.moduli[::-1]))
    for axis in range(module.rank):
        if deadline:
            deadline.check("weighing the dual code")
        transform = np.fft.fft(transform, axis=axis)
    sums = transform.real.ravel()
    weights: list[int] = np.unique(np.rint((sums[0] - sums[1:]) / 4).astype(np.int64)).tolist()
    return weights


def matrix_text(matrix: list[list[int]]) -> str:
    return " / ".join("".join(map(str, row)) for row in matrix)


def _orbits(counts: Mapping[Any, int]) -> str:
    return ", ".join(f"{count} of size {size}" for size, count in counts.items()) or "none"


def describe_facts(facts: dict[str, Any], name_basis: bool) -> str:
    graph = graph_name(facts["m"], facts["n_prime"], facts["n_double_prime"])
    lines = [
        f"a 1-perfect code in {graph} on {module_name(facts['delta'], facts['gamma'])}",
        f"automorphism group: order {facts['automorphism_order']}, with -1 counted; "
        "generators, row by row:",
    ]
    lines += [f"  {matrix_text(entry['matrix'])}" for entry in facts["generators"]]
    if name_basis:
        lines.append(f"  in the basis {matrix_text(facts['basis'])} of the column span")
    if orders := facts["element_orders"]:
        tally = ", ".join(f"{order} ({count}x)" for order, count in orders.items())
        lines.append(f"element orders: {tally}")
    quasi_cyclic = _ANSWERS[facts["quasi_cyclic"]]
    if facts["quasi_cyclic"]:
        quasi_cyclic += f", with cycles of length {facts['quasi_cyclic_order']}"
    lines += [
        f"orbits on Shrikhande coordinates: {_orbits(facts['shrikhande_orbit_sizes'])}",
        f"orbits on K4 coordinates: {_orbits(Counter(facts['k4_orbits']))}",
        f"quasi-cyclic: {quasi_cyclic}",
        f"coordinate-transitive: {_ANSWERS[facts['transitive']]}",
        f"cyclic: {_ANSWERS[facts['cyclic']]}",
    ]
    if bound := facts["triple_stabiliser_order"]:
        attained = _ANSWERS[facts["bound_attained"]]
        lines.append(f"stabiliser of the triples: order {bound}; attained: {attained}")
    words = facts["weight_3_words"]
    lines += [
        f"codewords of weight 3 in the K4 part: {words['order_2']} of order 2, "
        f"{words['order_4']} of order 4",
        f"weight of every nonzero word of the dual: {facts['dual_weight']}",
    ]
    if name := facts["canonical_form"]:
        lines.append(f"canonical form: {name}")
    if "rests_on" in facts:
        lines.append(f"this rests on {facts['rests_on']}")
    return "\n".join(lines)
