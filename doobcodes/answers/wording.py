"""These are the sentences of a search's answer. Each headline names its split and its group."""

from typing import Any

from doobcodes.render.text import all_codes, in_graph, no_code, setting, under_group

Fields = dict[str, Any]
"""The JSON fields of the answer hold the question and the solver's statistics."""


def _counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def _method(fields: Fields) -> str:
    """Say in one line how the partition was found. The JSON fields have the other statistics."""
    if fields["strategy"] == "complete":
        orbits = _counted(fields["items"], "orbit")
        options = _counted(fields["merged_options"], "option")
        return f"solved an exact cover of {orbits} by {options}"
    return (
        f"a {fields['strategy']} search chose {fields['blocks_chosen_by_backend']} base blocks "
        f"by {fields['backend']} and {fields['blocks_chosen_otherwise']} by local search"
    )


def found(fields: Fields) -> str:
    """Return the message for one certified code."""
    headline = f"an additive 1-perfect code {in_graph(fields)}, certified, {under_group(fields)}"
    return "\n".join([headline, setting(fields), _method(fields)])


def listed(fields: Fields, stopped: str) -> str:
    """Return the message for a list of partitions. `stopped` says what cut it short, or is ""."""
    extent = "all" if fields["exhausted"] else "there may be more"
    if stopped and not fields["exhausted"]:
        extent = f"{stopped}, so {extent}"
    partitions = _counted(fields["listed"], "distinct partition")
    return f"{partitions} ({extent}), certified, for {all_codes(fields)}\n{_method(fields)}"


def impossible(fields: Fields) -> str:
    """Return the message for a no whose proof has been checked."""
    return "\n".join([no_code(fields), fields["reason"], f"proof: {fields['proof']}"])


def unknown(fields: Fields, stopped: str) -> str:
    """Return the message for a search that gave up for the reason `stopped`."""
    headline = (
        f"{stopped}; this leaves open whether an additive 1-perfect code {in_graph(fields)} is "
        f"{under_group(fields)}"
    )
    return "\n".join([headline, setting(fields)])
