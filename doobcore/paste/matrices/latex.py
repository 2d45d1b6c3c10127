"""A matrix in LaTeX: one environment such as `pmatrix` or `array`, in any amount of prose."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from doobcore.paste.matrices.entries import (
    NO_MATRIX,
    RawMatrix,
    read_row,
    says_generator,
)
from doobcore.paste.matrices.tables import read_table, table_of
from doobcore.paste.messages import refuse
from doobcore.paste.titles import holds_data
from doobcore.paste.tokens import Line, Token, outline, spelled, split, walk
from doobcore.runtime.errors import InputError

_BARS = re.compile(r"\\(?:vline|mid|vert|vrule)\b")
_GROUPING = str.maketrans("{}~", "   ")
_OPERATORS = ("^", "'", "+", "-", "*", "\\cdot", "\\times", "\\otimes", "\\mid", "\\xi")


def is_environment(token: Token) -> bool:
    return token.text.startswith("\\") and token.text.endswith(("{", "}"))


def _layout_items(tokens: Sequence[Token]) -> Iterator[str | Token]:
    """Each character of a layout, and each group in braces as a whole. Macros are passed over."""
    for token in tokens:
        if token.kind == "bracket":
            yield token
        elif not token.text.startswith("\\"):
            yield from token.text


def _plain_layout(tokens: Sequence[Token], longest: int) -> str:
    """`c@{}c|*{2}{p{1em}}` as `cc|cc`, cut off at the `longest` that could be of use."""
    plain, items = "", _layout_items(tokens)
    for item in items:
        if item == "*":
            count, body = next(items, ""), next(items, "")
            count = count if isinstance(count, str) else outline(count.inside)
            body = "c" if isinstance(body, str) else _plain_layout(body.inside, longest)
            repeats = int(count) if re.fullmatch("[0-9]{1,9}", count) else 0
            plain += body * min(repeats, longest // max(1, len(body)) + 1)
        elif isinstance(item, str) and (item.isalpha() or item == "|"):
            plain += "c" if item.isalpha() else "|"
        plain = plain[:longest]
    return plain


def _bars(layout: Sequence[Token], row: str) -> tuple[int, ...]:
    """After how many entries each inner `|` of the layout stands. A cell may hold a pair."""
    cells = row.split("&")
    parts = _plain_layout(layout, 2 * len(cells) + 1).replace("|", " ").split()
    if sum(map(len, parts)) != len(cells) or len(parts) > 3:
        return ()
    ends = accumulate(map(len, parts[:-1]))
    return tuple(len(read_row("&".join(cells[:end]), "")[0]) for end in ends)


def _take_layout(environment: Token) -> tuple[Sequence[Token], list[Token]]:
    """The layout of the columns, where the environment has one, and the tokens after it."""
    tokens = [token for token in environment.inside if token.kind != "newline"]
    if outline(tokens[:1]).startswith("["):  # The alignment, as in [r].
        tokens.pop(0)
    if "matrix" not in environment.text.lower() and outline(tokens[:1]).startswith("{"):
        return tokens[0].inside, tokens[1:]
    return (), tokens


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
    if not found.bars and not found.notes:
        found = replace(found, bars=_bars(layout, rows[0].text))
    return replace(found, lines=range(environment.line, environment.last_line + 1))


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


def read_latex(tokens: Sequence[Token]) -> tuple[RawMatrix, list[Line]]:
    """The matrix, with the prose above it as its remarks, and all the prose."""
    environment, *others = filter(is_environment, walk(tokens))
    if environment.kind != "bracket":
        raise InputError(f"line {environment.line}: {environment.text} is never closed")
    if others:
        raise InputError(f"line {others[0].line}: a second matrix begins; give just one")
    _check_neighbours(tokens)
    found = _read_environment(environment)
    # What follows the matrix on its last line becomes a line of its own.
    environment.kind, environment.text, environment.inside = "newline", "\n", ()
    prose = [Line(line[0].line, outline(line)) for line in split(tokens, "\n") if line]
    for number, text in prose:
        if "&" in text and holds_data(text):
            refuse(f"line {number}", text, "looks like a row, but is outside the matrix")
    above = "\n".join(text for number, text in prose if number <= environment.line)
    return replace(found, remarks=above, generates=says_generator(above)), prose
