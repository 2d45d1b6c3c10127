"""What `analyze` reports of a code, as JSON fields: by the stabiliser theorem, or by search."""

from collections import Counter
from typing import Any

import numpy as np

from doobcodes.codes.layout import Layout
from doobcodes.symmetry import xi_invariant
from doobcodes.symmetry.backtrack import automorphisms
from doobcodes.symmetry.canonical import canonical_form
from doobcodes.symmetry.elements import Elements, as_matrix
from doobcodes.symmetry.structure import partition_structure, triple_structure
from doobcodes.symmetry.weights import dual_weights, weight_3_words
from doobcore.arithmetic.module import orbit_labels
from doobcore.runtime.batches import Progress
from doobcore.runtime.errors import InternalError
from doobcore.runtime.limits import Deadline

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
    shift = elements.quasi_cyclic_order(layout.params)
    bound = None
    if shift == 2**module.delta - 1 == n and not module.gamma:
        bound = automorphisms(triple_structure(module, blocks[m:, 0]), deadline).order
    weights = dual_weights(module, blocks, m, deadline)
    if len(weights) > 1:
        raise InternalError(f"the dual of a 1-perfect code has the weights {weights}")
    return {
        "method": "backtracking",
        "automorphism_order": group.order,
        "generators": [{"matrix": as_matrix(module, g).tolist()} for g in group.generators],
        "basis": basis_of(layout),
        "element_orders": elements.order_counts(),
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
    }
