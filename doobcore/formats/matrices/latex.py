"""A matrix in LaTeX: one environment such as `pmatrix` or `array`, in any amount of prose."""

import re
from collections.abc import Sequence
from dataclasses import replace

from doobcore.formats.matrices.entries import NO_MATRIX, RawMatrix, read_row
from doobcore.formats.matrices.header import says_generator
from doobcore.formats.matrices.tables import read_table, table_of
from doobcore.formats.titles import holds_data, refuse
from doobcore.formats.tokens import Line, Token, outline, spelled, split, walk
from doobcore.runtime.errors import InputError

_BARS = re.compile(r"\\(?:vline|mid|vert|vrule)\b")
_GROUPING = str.maketrans("{}~", "   ")
_COLUMN = re.compile(r"[@!<>]\{[^{}]*\}|\*\{([0-9]{1,9})\}\{([^{}]*)\}|(.)")
_OPERATORS = ("^", "'", "+", "-", "*", "\\cdot", "\\times", "\\otimes", "\\mid", "\\xi")


def is_environment(token: Token) -> bool:
    return token.text.startswith("\\") and token.text.endswith(("{", "}"))


def _ruled_cells(layout: str) -> list[int]:
    """After how many cells each inner `|` of a layout such as `cc|*{3}{c}` stands."""
    rules, cells = set(), 0
    for repeats, repeated, single in _COLUMN.findall(layout):
        cells += int(repeats or 1) * len(re.findall("[lcr]", repeated or single))
        if single == "|":
            rules.add(cells)
    return sorted(rules - {0, cells})


def _take_layout(environment: Token) -> tuple[str, list[Token]]:
    """The layout of the columns, where the environment has one, and the tokens after it."""
    tokens = [token for token in environment.inside if token.kind != "newline"]
    if outline(tokens[:1]).startswith("["):  # The alignment, as in [r].
        tokens.pop(0)
    if "matrix" not in environment.text.lower() and outline(tokens[:1]).startswith("{"):
        return spelled(tokens[0].inside), tokens[1:]
    return "", tokens


def _read_environment(environment: Token) -> RawMatrix:
    layout, tokens = _take_layout(environment)
    breaks = {token.text for token in tokens if token.kind == "break"}
    rows = []
    for row in split(tokens, *breaks):
        text = _BARS.sub("|", spelled(row)).translate(_GROUPING)
        if text.strip():
            rows.append(Line(row[0].line, text))
    if not rows:
        raise InputError(NO_MATRIX)
    found = read_table(table_of(rows))
    rules = _ruled_cells(layout)
    if found.bars or found.notes or len(rules) > 2:
        return found
    # A cell may hold a pair of entries, so count the entries before each rule.
    bars = []
    for rule in rules:
        cells = rows[0].text.split("&", rule)
        bars.append(len(read_row("&".join(cells[:rule]), "")[0]) if len(cells) > rule else rule)
    return replace(found, bars=tuple(bars))


def _check_neighbours(tokens: Sequence[Token]) -> None:
    """Refuse a multiple, a sum or the transpose of the matrix."""
    tokens = [token for token in tokens if token.kind != "newline"]
    for index, token in enumerate(tokens):
        if not any(map(is_environment, walk([token]))):
            continue
        for side in (tokens[:index][:-3:-1], tokens[index + 1 : index + 3]):
            is_rule_of_dashes = len(side) == 2 and side[0].text[0] == side[1].text[0]
            if not side or is_rule_of_dashes:
                continue
            other = side[0]
            is_factor = other.kind == "number" and other.line == token.line
            if other.text in _OPERATORS or is_factor:
                fault = "would change the matrix, and nothing is evaluated"
                refuse(f"line {other.line}", other.text, fault)
        if not is_environment(token):
            _check_neighbours(token.inside)


def read_latex(tokens: Sequence[Token]) -> tuple[RawMatrix, list[Line], int]:
    """The matrix, the prose around it, and the line on which it begins."""
    environment, *others = filter(is_environment, walk(tokens))
    if environment.kind != "bracket":
        raise InputError(f"line {environment.line}: {environment.text} is never closed")
    if others:
        raise InputError(f"line {others[0].line}: a second matrix begins; give just one")
    _check_neighbours(tokens)
    found = _read_environment(environment)
    environment.inside = ()
    prose = [Line(line[0].line, outline(line)) for line in split(tokens, "\n") if line]
    for number, text in prose:
        if "&" in text and holds_data(text):
            raise InputError(f"line {number}: this looks like a row, but is outside the matrix")
    above = [text for number, text in prose if number <= environment.line]
    return replace(found, generates=any(map(says_generator, above))), prose, environment.line
