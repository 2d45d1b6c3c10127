"""Put groups and questions into plain words, and tables into Markdown."""

import re
from collections.abc import Sequence
from typing import Any

from doobcore.arithmetic.group_order import symmetry_orders
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import Partition, module_name

_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")
"""Markdown acts on these characters, but not on an underscore within a word."""


def markdown_text(text: str) -> str:
    """Escape a user's text, so that a table cell shows it unchanged and on one line."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.splitlines()))


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Return a Markdown table whose cells are padded, so that it also reads well on a terminal."""
    from tabulate import tabulate

    cells = [[str(cell) for cell in row] for row in rows]
    return tabulate(cells, header, tablefmt="github", disable_numparse=True)


def generator_name(entry: Any, index: int) -> str:
    """Return a generator's name, such as `xi`. A matrix is called by its place in the list."""
    return entry if isinstance(entry, str) else f"matrix {index + 1}"


def group_name(symmetry: list[Any]) -> str:
    """Return the names of a group's generators, or `none`."""
    return ", ".join(generator_name(entry, i) for i, entry in enumerate(symmetry)) or "none"


def describe_question(question: dict[str, Any]) -> str:
    """Return one line with every restriction in a question's JSON fields, and its `group_order`."""
    group = group_name(question["symmetry"])
    if question["symmetry"] and question.get("group_order"):
        group += f" (with -1, a group of order {question['group_order']})"
    if question["permutation"]:
        group += " (pure coordinate permutations only)"
    return (
        f"{graph_name(*question['params'])} on "
        f"{module_name(question['delta'], question['gamma'])}; symmetry: {group}; "
        f"triples: {question['triples']}; polynomial: {format_polynomial(question['polynomial'])}"
    )


def invariance(code: object) -> str:
    """Return a clause, to follow the name of a code, on the group that its symmetries generate.

    The clause is empty if the code lists no symmetry. The order counts -1.
    """
    if not isinstance(code, Partition) or not code.symmetry:
        return ""
    orders = symmetry_orders(code)
    group = f"a group of order {orders[1]}" if orders else "the listed symmetries"
    return f", invariant under {group}"
