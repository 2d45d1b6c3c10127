"""These are the sentences of a search's answer. Each headline names its split and its group."""

from typing import Any

from doobcodes.render.text import group_name
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import module_name

Fields = dict[str, Any]
"""The JSON fields of the answer hold the question and the solver's statistics."""


def _counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def _place(fields: Fields) -> str:
    triples = " with the Teichmueller triples" if fields["triples"] == "teichmuller" else ""
    return f"in {graph_name(*fields['params'])}{triples}"


def _invariant(fields: Fields) -> str:
    if not fields["symmetry"]:
        return "invariant under {1, -1}, the group of order 2 that preserves every additive code"
    order = f" of order {fields['group_order']}" if fields["group_order"] else ""
    pure = ", with its symmetries as pure coordinate permutations" if fields["permutation"] else ""
    return f"invariant under this group{order}{pure}"


def _setting(fields: Fields) -> str:
    generators = f"-1, {group_name(fields['symmetry'])}" if fields["symmetry"] else "-1"
    module = module_name(fields["delta"], fields["gamma"])
    polynomial = format_polynomial(fields["polynomial"])
    return f"generators: {generators}; module: {module}; polynomial: {polynomial}"


def _method(fields: Fields) -> str:
    """Say in one line how the partition was found. The JSON fields have the other statistics."""
    if fields["strategy"] == "complete":
        orbits = _counted(fields["items"], "orbit")
        options = _counted(fields["merged_options"], "option")
        return f"solved an exact cover of {orbits} by {options}"
    otherwise = "by local search" if fields["strategy"] == "hybrid" else "directly"
    return (
        f"a {fields['strategy']} search chose {fields['blocks_chosen_by_backend']} base blocks "
        f"by {fields['backend']} and {fields['blocks_chosen_otherwise']} {otherwise}"
    )


def found(fields: Fields) -> str:
    """Return the message for one certified code."""
    headline = f"an additive 1-perfect code {_place(fields)}, certified, {_invariant(fields)}"
    return "\n".join([headline, _setting(fields), _method(fields)])


def listed(fields: Fields, stopped: str) -> str:
    """Return the message for a list of partitions. `stopped` says what cut it short, or is ""."""
    extent = "all" if fields["exhausted"] else "there may be more"
    if stopped and not fields["exhausted"]:
        extent = f"{stopped}, so {extent}"
    partitions = _counted(fields["listed"], "distinct partition")
    headline = (
        f"{partitions} ({extent}), certified, for codes {_place(fields)} that are "
        f"{_invariant(fields)}"
    )
    return "\n".join([headline, _setting(fields), _method(fields)])


def impossible(fields: Fields) -> str:
    """Return the message for a no whose proof has been checked."""
    headline = f"no additive 1-perfect code {_place(fields)} is {_invariant(fields)}"
    return "\n".join([headline, _setting(fields), fields["reason"], f"proof: {fields['proof']}"])


def unknown(fields: Fields, stopped: str) -> str:
    """Return the message for a search that gave up for the reason `stopped`."""
    headline = (
        f"{stopped}; this leaves open whether an additive 1-perfect code {_place(fields)} is "
        f"{_invariant(fields)}"
    )
    return "\n".join([headline, _setting(fields)])
