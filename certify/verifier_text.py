"""Join the parts in `certify/standalone` into the one file that `doob verifier` prints.

The parts are ordinary modules, so that they are linted and typed like the rest. Joining drops their
imports of one another, gathers those of the standard library at the top, and turns each docstring
into the heading of a section. A check announces itself with `@provides(name)`. A verifier for one
certificate holds the checks that it needs, the definitions that those mention, and so on.
"""

import ast
import itertools
import textwrap
from collections import Counter
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any

from certify.stated import Stated
from doobcore.partition import frobenius_step
from doobcore.runtime.errors import InternalError

_PACKAGE = "certify.standalone"
_LAST = "reading"  # The part without mathematics. A reader should meet it after the others.
_NO_KINDS = "KINDS: list[str] = []"
_WIDTH = 100
_INTRODUCTION = '''#!/usr/bin/env python3
"""Check a doobcodes certificate with nothing but Python, 3.9 or later:

    python3 -I THIS_FILE CERTIFICATE

Exit 0: verified. Exit 1: false. Exit 2: unreadable, or beyond this program.

Read from the top. Each section begins with the mathematics that it uses, and each check stands next
to the claim that it proves. The last section only reads files and runs the checks.

{scope}
"""
'''


@dataclass(frozen=True)
class _Statement:
    text: str
    """The source of the statement, with the blank lines and comments above it."""
    defines: list[str]
    mentions: set[str]
    checks: list[str]


@dataclass(frozen=True)
class _Part:
    heading: str
    statements: list[_Statement]
    imports: list[tuple[str, str]]
    """Each import is (module, name), or ("", module) for a whole module."""


def _read_statement(node: ast.stmt, text: str) -> _Statement:
    defines, checks = [], []
    match node:
        case ast.FunctionDef(name, decorator_list=[ast.Call(ast.Name("provides"), arguments)]):
            defines, checks = [name], [ast.literal_eval(argument) for argument in arguments]
        case ast.FunctionDef(name) | ast.ClassDef(name):
            defines = [name]
        case ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)):
            defines = [name]
    mentions = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
    return _Statement(text, defines, mentions, checks)


def _read_part(text: str) -> _Part:
    tree, lines = ast.parse(text), text.splitlines(keepends=True)
    statements, imports = [], []
    for previous, node in itertools.pairwise(tree.body):  # The first is the docstring.
        if isinstance(node, ast.Import):
            imports += [("", alias.name) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            imports += [(node.module or "", alias.name) for alias in node.names]
        else:
            own_lines = lines[previous.end_lineno : node.end_lineno]
            statements.append(_read_statement(node, "".join(own_lines)))
    return _Part(ast.get_docstring(tree) or "", statements, imports)


@cache
def _all_parts() -> dict[str, _Part]:
    files = sorted(resources.files(_PACKAGE).iterdir(), key=lambda file: file.name)
    return {
        file.name.removesuffix(".py"): _read_part(file.read_text(encoding="utf-8"))
        for file in files
        if file.name.endswith(".py") and file.name != "__init__.py"
    }


def _in_reading_order(parts: dict[str, _Part], first: list[str]) -> list[_Part]:
    """Return all parts, each after those that it imports, but with `_LAST` at the end."""
    order: list[str] = []

    def visit(name: str) -> None:
        if name not in order:
            for module, _ in parts[name].imports:
                if module.startswith(_PACKAGE):
                    visit(module.removeprefix(f"{_PACKAGE}."))
            order.append(name)

    for name in ["core", *first, *parts]:
        visit(name)
    return [parts[name] for name in order if name != _LAST] + [parts[_LAST]]


def _reached(statements: list[_Statement], checks: list[str]) -> list[_Statement]:
    """Return the statements that these checks need. One that defines no name is always needed."""
    definition = {name: each for each in statements for name in each.defines}
    reached = [each for each in statements if not each.defines or set(each.checks) & set(checks)]
    for statement in reached:  # The list grows as definitions are mentioned.
        reached += [definition.pop(name) for name in statement.mentions if name in definition]
    return reached


def _library_imports(parts: list[_Part]) -> set[tuple[str, str]]:
    return {pair for part in parts for pair in part.imports if not pair[0].startswith(_PACKAGE)}


def _import_lines(parts: list[_Part], reached: list[_Statement]) -> str:
    mentioned = {name for statement in reached for name in statement.mentions}
    imports = sorted(pair for pair in _library_imports(parts) if pair[1] in mentioned)
    lines = ["from __future__ import annotations", ""]
    for module, pairs in itertools.groupby(imports, key=lambda pair: pair[0]):
        names = [name for _, name in pairs]
        if module:
            lines.append(f"from {module} import {', '.join(names)}")
        else:
            lines += [f"import {name}" for name in names]
    return "\n".join(lines)


def _section(part: _Part, reached: list[_Statement]) -> str:
    body = "".join(statement.text for statement in part.statements if statement in reached)
    rule = "# " + "-" * (_WIDTH - 2)
    comment = [f"# {line}".rstrip() for line in part.heading.splitlines()]
    return "\n".join([rule, *comment, rule, "", body.strip("\n")])


def _require_distinct_names(parts: list[_Part]) -> None:
    """Refuse a name that is defined twice: in one file the second would replace the first."""
    names = Counter(name for _, name in _library_imports(parts))
    for statement in (each for part in parts for each in part.statements):
        names.update(statement.defines + [f"the check {check}" for check in statement.checks])
    repeated = sorted(name for name, count in names.items() if count > 1)
    if repeated:
        raise InternalError(f"the parts of the verifier define {', '.join(repeated)} twice")


def _partition_methods(claims: dict[str, Any]) -> list[str]:
    """Return the method that checks a partition with these claims.

    The claims name the group, so a large partition need not be opened.
    """
    try:
        generators = [entry["generator"] for entry in claims["symmetries"]]
        holds_xi = claims["delta"] in range(64) and frobenius_step(
            claims["delta"], claims["gamma"], generators
        )
    except (KeyError, TypeError, ValueError):  # The verifier will say what is wrong.
        return ["orbits", "fibres"]
    return ["orbits" if holds_xi else "fibres"]


def checks_needed(stated: Stated) -> list[str]:
    """Return the checks that a certificate needs: its kind, and "kind/method" for each method.

    A field of the evidence may name a method.
    """
    methods = list(stated.evidence)
    if stated.kind == "partition":
        methods = _partition_methods(stated.claims)
        stored = stated.evidence.get("partition")
        if isinstance(stored, dict) and "file" in stored:
            methods.append("file")
    return [stated.kind, *(f"{stated.kind}/{method}" for method in methods)]


def verifier_text(stated: Stated | None = None) -> str:
    """Return the source of the verifier for certificates like this one, or for all."""
    parts = _all_parts()
    _require_distinct_names(list(parts.values()))
    provider = {
        check: name for name in parts for each in parts[name].statements for check in each.checks
    }
    # The certificates of codes come first, as in the manual.
    checks = sorted(provider, key=lambda check: (not check.startswith("partition"), check))
    kinds = " ".join(check for check in checks if "/" not in check)
    if stated is not None:
        checks = [check for check in checks_needed(stated) if check in provider]
    ordered = _in_reading_order(parts, [provider[check] for check in checks])
    reached = _reached([each for part in ordered for each in part.statements], checks)
    chosen = [part for part in ordered if any(each in reached for each in part.statements)]

    scope = textwrap.fill(f"This copy holds the checks {', '.join(checks)}.", _WIDTH)
    top = _INTRODUCTION.format(scope=scope) + "\n" + _import_lines(chosen, reached)
    text = "\n\n\n".join([top, *(_section(part, reached) for part in chosen)]) + "\n"
    listed = textwrap.fill(kinds, _WIDTH, break_on_hyphens=False)
    return text.replace(_NO_KINDS, f'KINDS = """\n{listed}\n""".split()')
