"""The facts that `analyze` finds, in words."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from doobcore.graph import graph_name
from doobcore.partition import module_name

_ANSWERS = {True: "yes", False: "no", None: "unknown (the group is too large to list)"}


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
