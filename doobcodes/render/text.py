"""Put groups and questions into plain words, and tables into Markdown."""

import re
from collections.abc import Sequence
from typing import Any

from doobcore.arithmetic.group_order import signed_order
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


def in_graph(question: dict[str, Any]) -> str:
    """Say where the codes of a question lie: in which split, and with which prescribed triples."""
    triples = " with the Teichmueller triples" if question["triples"] == "teichmuller" else ""
    return f"in {graph_name(*question['params'])}{triples}"


def under_group(question: dict[str, Any]) -> str:
    """Say under which group the codes of a question are invariant. It needs a `group_order`."""
    if not question["symmetry"]:
        return "invariant under {1, -1}, the group of order 2 that preserves every additive code"
    order = f" of order {question['group_order']}" if question["group_order"] else ""
    pure = ", with its symmetries as pure coordinate permutations"
    return f"invariant under this group{order}{pure if question['permutation'] else ''}"


def setting(question: dict[str, Any]) -> str:
    """Return the line below a headline, which gives the generators, the module and its ring."""
    generators = f"-1, {group_name(question['symmetry'])}" if question["symmetry"] else "-1"
    module = module_name(question["delta"], question["gamma"])
    polynomial = format_polynomial(question["polynomial"])
    return f"generators: {generators}; module: {module}; polynomial: {polynomial}"


def all_codes(question: dict[str, Any]) -> str:
    """Name all the codes that answer a question, to follow a number. The `setting` comes too."""
    codes = f"additive 1-perfect codes {in_graph(question)}"
    return f"{codes} that are {under_group(question)}\n{setting(question)}"


def no_code(question: dict[str, Any]) -> str:
    """Say that no code answers a question. The `setting` comes too."""
    headline = f"no additive 1-perfect code {in_graph(question)} is {under_group(question)}"
    return f"{headline}\n{setting(question)}"


def invariance(code: object) -> str:
    """Return a clause, to follow the name of a code, on the group that its symmetries generate.

    The clause is empty if the code lists no symmetry. The order counts -1.
    """
    if not isinstance(code, Partition) or not code.symmetry:
        return ""
    order = signed_order(code)
    group = f"a group of order {order}" if order else "the listed symmetries"
    return f", invariant under {group}"
