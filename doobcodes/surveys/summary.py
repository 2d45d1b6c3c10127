"""The table of a survey's answers, as its page summary.md and for a terminal."""

import hashlib
from typing import Any
from urllib.parse import quote

from doobcodes.render.terminal import terminal_table
from doobcodes.render.text import group_name, markdown_table, markdown_text
from doobcodes.surveys.cases import Case
from doobcodes.surveys.store import SETTLED, Record, certificate_name
from doobcore.files.text import json_bytes
from doobcore.graph import graph_name
from doobcore.partition import module_name
from doobcore.runtime.files import readable

SUMMARY = "summary.md"
_HEADER = ["case", "module", "graph", "group", "triples", "answer"]


def _group(case: Case, generators: list[Any]) -> str:
    """Name a group by its generators. Matrices get the name of their file, or a short digest."""
    if all(isinstance(entry, str) for entry in generators):
        return group_name(generators)
    if case.group_file:
        return readable(case.group_file)
    digest = hashlib.sha256(json_bytes(generators)).hexdigest()
    return f"{group_name(generators)} ({digest[:6]})"


def _row(case: Case, records: dict[str, Record]) -> list[str]:
    status = records[case.name]["status"] if case.name in records else "not run yet"
    question = case.question
    if question is None:
        return [case.name, "", "", "", "", status]
    module = module_name(question["delta"], question["gamma"])
    group = _group(case, question["symmetry"]) + (" (pure)" if question["permutation"] else "")
    return [case.name, module, graph_name(*question["params"]), group, question["triples"], status]


def summary_table(cases: list[Case], records: dict[str, Record]) -> str:
    """Return the table for a terminal. `records` has the results so far, by the names of cases."""
    return terminal_table(_HEADER, [_row(case, records) for case in cases])


def summary_page(cases: list[Case], records: dict[str, Record]) -> str:
    """Return the same table as a page of Markdown, with links to the certificates."""
    rows = []
    for case in cases:
        row = _row(case, records)
        link = f"[certificate]({quote(certificate_name(case), safe='+')})"
        rows.append([*map(markdown_text, row), link if row[-1] in SETTLED else ""])
    return f"# Survey\n\n{markdown_table([*_HEADER, 'evidence'], rows)}\n"
