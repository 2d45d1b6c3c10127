"""Plain text: groups and questions in words, and tables in Markdown."""

import re
from collections.abc import Sequence
from typing import Any

from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import module_name

_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")
"""Characters that Markdown acts on. An underscore within a word is not one."""


def markdown_text(text: str) -> str:
    """A user's text as a cell that shows it unchanged, on one line."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.splitlines()))


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Return a Markdown table whose cells are padded, so that it also reads well on a terminal."""
    from tabulate import tabulate

    cells = [[str(cell) for cell in row] for row in rows]
    return tabulate(cells, header, tablefmt="github", disable_numparse=True)


def generator_name(entry: Any, index: int) -> str:
    return entry if isinstance(entry, str) else f"matrix {index + 1}"


def group_name(symmetry: list[Any]) -> str:
    return ", ".join(generator_name(entry, i) for i, entry in enumerate(symmetry)) or "none"


def describe_question(question: dict[str, Any]) -> str:
    group = group_name(question["symmetry"])
    return (
        f"{graph_name(*question['params'])} on "
        f"{module_name(question['delta'], question['gamma'])}; "
        f"symmetry: {group}{' (pure coordinate permutations only)' * question['permutation']}; "
        f"triples: {question['triples']}; polynomial: {format_polynomial(question['polynomial'])}"
    )
