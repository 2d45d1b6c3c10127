"""Lay out the tables of `crosscheck`, from one row of results for each delta."""

from typing import Any

from doobcodes.render.text import markdown_table
from doobcore.graph import graph_name
from solver.backends import NAMES

Row = dict[str, Any]

TITLE = "# Theorem and search"
_STAGED = (
    "A staged search solves restricted models, so there is no complete one to look the theorem "
    "up in."
)
_HYBRID = (
    "In a hybrid search the back end covers only the few hard items, if there are any, and a local "
    "search covers the rest. The two searches have different seeds."
)
_EVEN = "For even delta, the theorem is this project's own construction, from a cube root of 1."
_CLAIMS = "Cases tested of the paper's intermediate claims, all true:"
_PROPOSITION = (
    "The paper's last proposition, against this project's recursive codes. The numbers count the "
    "codewords of weight 3 in the K4 coordinates:"
)


def _agreement(rows: list[Row]) -> str:
    searches = ["searched under", *NAMES]
    header = [
        "delta",
        "graph",
        "polynomial",
        "theorem",
        *searches,
        "theorem in model",
        "certificates",
    ]
    cells = [
        [
            row["delta"],
            graph_name(row["m"], 0, row["n"]),
            row["polynomial"],
            "valid",
            ", ".join(row["symmetry"]),
            *(f"valid, {row['strategies'][name]}" for name in NAMES),
            f"all {row['orbits_in_model']} orbits" if row["orbits_in_model"] else "not built",
            f"`delta{row['delta']}-*.json`",
        ]
        for row in rows
    ]
    return markdown_table(header, cells)


def _claims(rows: list[Row]) -> str:
    names = ["Yamada's formula", "matching of cosets", "3 divides s N_s", "Theorem 1", "Theorem 2"]
    cells = [[row["delta"], *row["claim_cases"].values()] for row in rows]
    return markdown_table(["delta", *names], cells)


def _proposition(rows: list[Row]) -> str:
    header = ["delta", "order 2, both", "order 4, quasi-cyclic", "order 4, recursive", "equivalent"]
    cells = []
    for row in rows:
        found = row["proposition"]
        papers, ours = found["quasi_cyclic"], found["recursive"]
        counts = papers["order_2"], papers["order_4"], ours["order_4"]
        cells.append([row["delta"], *counts, found["equivalent"]])
    return markdown_table(header, cells)


def tables(rows: list[Row]) -> str:
    """Return the tables in Markdown, with a sentence on each method that was used."""
    parts = [_agreement(rows)]
    strategies = {strategy for row in rows for strategy in row["strategies"].values()}
    if "staged" in strategies:
        parts.append(_STAGED)
    if "hybrid" in strategies:
        parts.append(_HYBRID)
    if any(row["delta"] % 2 == 0 for row in rows):
        parts.append(_EVEN)
    if tested := [row for row in rows if row["claim_cases"]]:
        parts += [_CLAIMS, _claims(tested), _PROPOSITION, _proposition(tested)]
    return "\n\n".join(parts) + "\n"
