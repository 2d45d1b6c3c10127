"""Find what `analyze` reports of a code, by a theorem or by search, and put it into words."""

import math
import textwrap
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from doobcodes.codes.layout import Layout
from doobcodes.symmetry import xi_invariant
from doobcodes.symmetry.backtrack import automorphisms
from doobcodes.symmetry.canonical import canonical_form
from doobcodes.symmetry.elements import Elements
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


def _with_text_keys(counts: dict[int, int]) -> dict[str, int]:
    return {str(key): counts[key] for key in sorted(counts)}


def common_facts(layout: Layout, deadline: Deadline) -> dict[str, Any]:
    """Return the fields of `analyze` that do not depend on how the group is found.

    The dual has one nonzero weight. A character other than 1 adds up to -1 over the syndromes of
    all errors of weight 1, since these are the nonzero elements. Over the errors in one coordinate
    it adds up to their number, less four times the weight there of the character's dual word.
    """
    module, name = layout.module, None
    if module.size <= _MAX_CANONICAL_SIZE:
        name = canonical_form(partition_structure(layout, deadline), deadline).name
    return {"basis": basis_of(layout), "dual_weight": module.size // 4, "canonical_form": name}


def _orbit_facts(shrikhande: dict[int, int], k4: list[int]) -> dict[str, Any]:
    """Return the fields on orbits, from the number of each size and from the list of sizes."""
    count = sum(shrikhande.values())
    listed = sorted(Counter(shrikhande).elements()) if count <= _MAX_LISTED_ORBITS else None
    return {
        "shrikhande_orbits": listed,
        "shrikhande_orbit_sizes": _with_text_keys(shrikhande),
        "k4_orbits": sorted(k4),
        "transitive": count <= 1 and len(k4) <= 1,
    }


def facts_by_theorem(layout: Layout, progress: Progress) -> dict[str, Any]:
    """Return the other fields for a code to which the stabiliser theorem applies."""
    code = xi_invariant.XiInvariantCode(layout, progress)
    delta = layout.module.delta
    n = 2**delta - 1
    sizes = code.shrikhande_orbit_sizes()
    if sum(size * count for size, count in sizes.items()) != layout.m:
        raise InternalError("the orbits on the Shrikhande coordinates do not add up to m")
    shift = xi_invariant.quasi_cyclic_order(delta)
    bound = 2 * delta * n if shift == n else None
    return {
        "method": "theorem",
        "rests_on": xi_invariant.THEOREM,
        "automorphism_order": code.order,
        "generators": [{"matrix": move.matrix()} for move in code.generators()],
        "element_orders": _with_text_keys(xi_invariant.element_orders(delta, code.step)),
        **_orbit_facts(sizes, [n]),
        "quasi_cyclic": shift > 1,
        "quasi_cyclic_order": shift,
        "cyclic": False,  # By the fixed-coordinates lemma, for every delta >= 4.
        "triple_stabiliser_order": bound,
        "bound_attained": bound and bound == code.order,
        "weight_3_words": xi_invariant.weight_3_words(delta),
    }


def facts_by_backtracking(layout: Layout, deadline: Deadline) -> tuple[dict[str, Any], Ints]:
    """Return the other fields for any code, and the first coordinate in each one's orbit."""
    module, m, n = layout.module, layout.m, layout.coordinates - layout.m
    structure = partition_structure(layout, deadline)
    blocks = structure.blocks[1:]
    group = automorphisms(structure, deadline)
    moves = [structure.block_of[move(blocks[:, 0])] - 1 for move in group.generators]
    labels = orbit_labels(layout.coordinates, moves, deadline)
    sizes = np.bincount(labels, minlength=layout.coordinates)
    shrikhande, k4 = (part[part > 0].tolist() for part in np.split(sizes, [m]))
    orbits = _orbit_facts(Counter(shrikhande), k4)
    common = math.gcd(*layout.params)
    elements = Elements(structure, group, common, deadline)
    orders = Counter(elements.orders.tolist())
    shift: int | None = int(elements.cycle_lengths.max())
    if shift == 1 and not elements.complete and common > 1:
        shift = None
    bound = None
    if shift == 2**module.delta - 1 == n and not module.gamma:
        bound = automorphisms(triple_structure(module, blocks[m:, 0]), deadline).order
    fields = {
        "method": "backtracking",
        "automorphism_order": group.order,
        "generators": [{"matrix": move.matrix()} for move in group.generators],
        "element_orders": _with_text_keys(orders) if elements.complete else None,
        **orbits,
        "quasi_cyclic": shift and shift > 1,
        "quasi_cyclic_order": shift,
        "cyclic": orbits["transitive"] and elements.has_cyclic_shift(m, n),
        "triple_stabiliser_order": bound,
        "bound_attained": bound and bound == group.order,
        "weight_3_words": weight_3_words(module, blocks[m:]),
    }
    return fields, labels


def weight_3_words(module: Module, k4_blocks: Ints) -> dict[str, int]:
    """Count the codewords of weight 3 on the K4 coordinates alone, by their additive order.

    Each is three errors in different coordinates whose syndromes add up to 0. Any three elements
    of order 2 with that sum give one, unless they are a block. Two syndromes of order 4 in
    different blocks have different doubles, so then the third has the order 4 too.
    """
    units = k4_blocks[k4_blocks[:, 0] & module.low != 0, 0]
    is_unit = np.zeros(module.size, bool)
    is_unit[units] = is_unit[module.negate(units)] = True
    both_signs = np.flatnonzero(is_unit)
    sums = sum(int(is_unit[module.add(both_signs, unit)].sum()) for unit in units)
    of_order_2, n_prime = 2**module.rank - 1, len(k4_blocks) - len(units)
    return {"order_2": of_order_2 * (of_order_2 - 1) // 6 - n_prime, "order_4": sums // 3}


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
