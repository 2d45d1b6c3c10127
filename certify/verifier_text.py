"""Join the parts in `certify/standalone` into the one file that `doob verifier` prints.

The parts are ordinary modules, so that they are linted and typed like the rest. Joining drops their
imports of one another, gathers those of the standard library at the top, and turns each docstring
into the heading of a section. A check announces itself with `@provides(name)`. A verifier for one
certificate holds the parts that provide the names it needs, and whatever those import.
"""

import ast
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any

from certify.stated import Stated
from doobcore.partition import frobenius_step
from doobcore.runtime.errors import InternalError

_PACKAGE = "certify.standalone"
_FIRST = "core"
_LAST = ("reading", "notation", "beside", "partition_file", "npz", "main")
"""The parts without mathematics. A reader should meet them after it."""

_WIDTH = 100
_INTRODUCTION = '''#!/usr/bin/env python3
"""Check a doobcodes certificate with nothing but Python, 3.9 or later:

    python3 -I THIS_FILE CERTIFICATE

Exit 0: verified. Exit 1: false. Exit 2: unreadable, or beyond this program.

Read from the top. Each section begins with the mathematics that it uses, and each check stands next
to the claim that it proves. The sections from "Reading JSON" on only read files.

{scope}
"""
'''


@dataclass(frozen=True)
class _Part:
    heading: str
    body: str
    provides: dict[str, str]
    """The text of each of its checks, by name."""
    uses: list[str]
    """The other parts that it imports."""
    imports: list[tuple[str, str]]
    """From the standard library: (module, name), or (module, "") for the module itself."""
    defines: list[str]


def _defined_names(tree: ast.Module) -> list[str]:
    names = []
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            stored = (each for each in ast.walk(node) if isinstance(each, ast.Name))
            names += {each.id for each in stored if isinstance(each.ctx, ast.Store)}
    return names


def _provided_checks(tree: ast.Module, text: str) -> dict[str, str]:
    checks = {}
    for node in tree.body:
        match node:
            case ast.FunctionDef(decorator_list=[ast.Call(ast.Name("provides"), [name]) as mark]):
                lines = text.splitlines()[mark.lineno - 1 : node.end_lineno]
                checks[ast.literal_eval(name)] = "\n".join(lines)
    return checks


def _read_part(text: str) -> _Part:
    tree = ast.parse(text)
    uses, imports = [], []
    last_import = tree.body[0]
    for node in tree.body:
        if isinstance(node, ast.Import):
            imports += [(alias.name, "") for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            if node.module.startswith(_PACKAGE):
                uses.append(node.module.removeprefix(f"{_PACKAGE}."))
            else:
                imports += [(node.module, alias.name) for alias in node.names]
        else:
            continue
        last_import = node
    body = "\n".join(text.splitlines()[last_import.end_lineno :]).strip("\n")
    heading = ast.get_docstring(tree) or ""
    return _Part(heading, body, _provided_checks(tree, text), uses, imports, _defined_names(tree))


@cache
def _all_parts() -> dict[str, _Part]:
    files = sorted(resources.files(_PACKAGE).iterdir(), key=lambda file: file.name)
    return {
        file.name.removesuffix(".py"): _read_part(file.read_text(encoding="utf-8"))
        for file in files
        if file.name.endswith(".py") and file.name != "__init__.py"
    }


def _in_reading_order(parts: dict[str, _Part], wanted: Iterable[str]) -> list[_Part]:
    """The wanted parts, each after those that it imports, but with `_LAST` at the end."""
    order: list[str] = []

    def visit(name: str) -> None:
        if name not in order:
            for used in parts[name].uses:
                visit(used)
            order.append(name)

    for name in [_FIRST, *wanted, "main"]:
        visit(name)
    mathematics = [name for name in order if name not in _LAST]
    plumbing = [name for name in _LAST if name in order]
    return [parts[name] for name in mathematics + plumbing]


def _import_lines(parts: list[_Part]) -> str:
    imports = sorted({pair for part in parts for pair in part.imports})
    lines = [f"import {module}" for module, name in imports if not name]
    names: dict[str, list[str]] = {}
    for module, name in imports:
        if name and module != "__future__":
            names.setdefault(module, []).append(name)
    lines += [f"from {module} import {', '.join(listed)}" for module, listed in names.items()]
    return "from __future__ import annotations\n\n" + "\n".join(lines)


def _section(part: _Part, checks: list[str]) -> str:
    """The part under its heading, without those of its checks that were not asked for."""
    body = part.body
    for name, text in part.provides.items():
        if name not in checks:
            body = body.replace(f"\n\n\n{text}", "")
    rule = "# " + "-" * (_WIDTH - 2)
    comment = [f"# {line}".rstrip() for line in part.heading.splitlines()]
    return "\n".join([rule, *comment, rule, "", body])


def _require_distinct_names(parts: list[_Part]) -> None:
    """In one file, a second definition would silently replace the first."""
    imported = {pair for part in parts for pair in part.imports}
    names = [name or module for module, name in imported]
    names += [name for part in parts for name in part.defines]
    repeated = sorted({name for name in names if names.count(name) > 1})
    if repeated:
        raise InternalError(f"the parts of the verifier define {', '.join(repeated)} twice")


def _partition_methods(claims: dict[str, Any]) -> list[str]:
    """The claims name the group, so a large partition need not be opened to choose the method."""
    try:
        generators = [entry["generator"] for entry in claims["symmetries"]]
        holds_xi = claims["delta"] in range(64) and frobenius_step(
            claims["delta"], claims["gamma"], generators
        )
    except (KeyError, TypeError, ValueError):  # The verifier will say what is wrong.
        return ["orbits", "expansion"]
    return ["orbits" if holds_xi else "expansion"]


def checks_needed(stated: Stated) -> list[str]:
    """The kind, and "kind/method" for each method. A field of the evidence may name one."""
    methods = list(stated.evidence)
    if stated.kind == "partition":
        methods = _partition_methods(stated.claims)
        stored = stated.evidence.get("partition")
        if isinstance(stored, dict) and "file" in stored:
            methods.append("file")
    return [stated.kind, *(f"{stated.kind}/{method}" for method in methods)]


def verifier_text(stated: Stated | None = None) -> str:
    """The verifier for certificates like this one, or for all."""
    parts = _all_parts()
    provider = {check: name for name, part in parts.items() for check in part.provides}
    if stated is None:
        # The certificates of codes come first, as in the manual.
        checks = sorted(provider, key=lambda check: (not check.startswith("partition"), check))
    else:
        checks = [check for check in checks_needed(stated) if check in provider]
    chosen = _in_reading_order(parts, [provider[check] for check in checks])
    _require_distinct_names(chosen)

    scope = textwrap.fill(f"This copy holds the checks {', '.join(checks)}.", _WIDTH)
    top = _INTRODUCTION.format(scope=scope) + "\n" + _import_lines(chosen)
    sections = [_section(part, checks) for part in chosen]
    return "\n\n\n".join([top, *sections]) + "\n"
