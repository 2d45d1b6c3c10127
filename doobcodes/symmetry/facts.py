"""Find what `analyze` reports of a code, by a theorem or by search, and put it into words."""

import textwrap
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
"""On a larger module `analyze` finds no canonical form, since no list of classes goes so far."""
_MAX_LISTED_ORBITS = 1_000_000
"""Past this many orbits, only the field `shrikhande_orbit_sizes` describes them."""
_TERMINAL_COLUMNS = 120


def basis_of(layout: Layout) -> list[list[int]]:
    """Return the syndromes that the matrices of an answer take for their basis."""
    vectors: list[list[int]] = layout.vectors(layout.module.basis).tolist()
    return vectors


def canonical_name(layout: Layout, deadline: Deadline) -> str | None:
    """Return the name under which `classify` lists the code's class, if the module is small."""
    if layout.module.size > _MAX_CANONICAL_SIZE:
        return None
    return canonical_form(partition_structure(layout, deadline), deadline).name


def _with_text_keys(counts: dict[int, int]) -> dict[str, int]:
    return {str(key): counts[key] for key in sorted(counts)}


def _dual_weight(module: Module) -> int:
    """Return the one weight of the nonzero words in the dual of a 1-perfect code.

    A character other than 1 adds up to -1 over the syndromes of all errors of weight 1, since these
    are the nonzero elements. Over the errors in one coordinate it adds up to their number, less
    four times the weight there of the dual word that belongs to the character.
    """
    return module.size // 4


def facts_by_theorem(layout: Layout, progress: Progress) -> dict[str, Any]:
    """Return the fields of `analyze` for a code to which the stabiliser theorem applies."""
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
        "dual_weight": _dual_weight(layout.module),
    }


def _sizes_of_orbits(labels: Any) -> list[int]:
    return sorted(np.unique(labels, return_counts=True)[1].tolist())


def facts_by_backtracking(layout: Layout, deadline: Deadline) -> dict[str, Any]:
    """Return the fields of `analyze` for any code on a module that can be listed."""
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
        "dual_weight": _dual_weight(module),
        "canonical_form": name,
    }


def weight_3_words(
    module: Module, k4_blocks: Ints, deadline: Deadline | None = None
) -> dict[str, int]:
    """Count the codewords of weight 3 on the K4 coordinates alone, by their additive order.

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


def matrix_text(matrix: list[list[int]]) -> str:
    """Return a matrix on one line, with a slash between its rows."""
    return " / ".join("".join(map(str, row)) for row in matrix)


def _orbits(counts: Mapping[Any, int]) -> str:
    return ", ".join(f"{count} of size {size}" for size, count in counts.items()) or "none"


def describe_facts(facts: dict[str, Any], name_basis: bool) -> str:
    """Return the text of `analyze`. A code that was given as a matrix needs `name_basis`."""
    graph = graph_name(facts["m"], facts["n_prime"], facts["n_double_prime"])
    lines = [
        f"a 1-perfect code in {graph} on {module_name(facts['delta'], facts['gamma'])}",
        f"automorphism group: order {facts['automorphism_order']}, with -1 counted",
        "its generators act on columns, as x -> Mx; a slash separates the rows of each:",
    ]
    lines += [f"  {matrix_text(entry['matrix'])}" for entry in facts["generators"]]
    if name_basis:
        lines.append(f"  in the basis {matrix_text(facts['basis'])} of the column span")
    if orders := facts["element_orders"]:
        tally = ", ".join(f"{count} of order {order}" for order, count in orders.items())
        lines.append(f"automorphisms: {tally}")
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
        lines.append(
            f"{bound} automorphisms of the module preserve the triples, and "
            f"{facts['automorphism_order']} of them preserve the whole code"
        )
    words = facts["weight_3_words"]
    lines += [
        f"codewords of weight 3 in the K4 part: {words['order_2']} of order 2, "
        f"{words['order_4']} of order 4",
        f"weight of every nonzero word of the dual: {facts['dual_weight']}",
        "  the dual is taken under the inner product that is x1*y1 - x2*y2 on each Shrikhande pair",
        "  so the rows of the check matrix span it, once the second column of each Shrikhande pair "
        "is negated",
    ]
    if name := facts["canonical_form"]:
        lines.append(f"canonical form: {name}")
    if "rests_on" in facts:
        lines.append(f"this rests on {facts['rests_on']}")
    return "\n".join(
        textwrap.fill(line, _TERMINAL_COLUMNS, subsequent_indent="    ") for line in lines
    )
