"""The tokenizer for matrices, groups and polynomials as people paste or type them.

It undoes what a screen or a typesetter did to the text, and then cuts it into names, numbers and
marks. A pair of brackets becomes one token that holds what lies between them. Only white space,
LaTeX's layout and comments leave the stream, and the comments are handed back.

To keep a matrix of 2^26 entries cheap, a whole run of numbers such as `2, 3, 1` is one token.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from doobcore.files.text import MAX_NESTING
from doobcore.paste.vocabulary import (
    COMMENT,
    ENVIRONMENT,
    LAYOUT,
    LOOKALIKES,
    OUTPUT,
    PROMPT,
    SPELLINGS,
    either,
)
from doobcore.runtime.errors import InputError

MAX_TOKENS = 1_000_000
"""A matrix needs a few for each row. A million take about 100 MB."""
_OUTLINED = 80
"""So much of a run of numbers is enough to tell what a line is."""

_CONTINUED = re.compile(r"(?m)^(?:.*+(?<=\\)(?<!\\\\)\n)++.*")
"""Lines that end in one backslash, and the line after them."""
_KINDS = {
    "prompt": f"^{PROMPT}",
    "output": f"^{OUTPUT}",
    "comment": COMMENT,
    "space": r"[ \t\f\v]+",
    "layout": LAYOUT,
    "break": either(r"\\\\\*?(?:\[[^]]{0,20}\])?", r"\\cr\b"),
    "open": either(
        r"[\[({]", r"<(?=\w)|(?<=\w)<(?!-)", rf"\\begin\{{{ENVIRONMENT}\}}", r"\\[pb]?matrix\{"
    ),
    "close": either(r"[])}>]", rf"\\end\{{{ENVIRONMENT}\}}"),
    "name": r"\\?[^\W\d_]\w*",
    "newline": r"\n",
    "mark": either(":=", "<-", r"\*\*", r"\.\.\.", "."),
}
"""The kinds of token besides numbers. The first that matches wins."""
_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}


def _pattern(number: str) -> re.Pattern[str]:
    kinds = {"number": number} | _KINDS
    return re.compile("|".join(f"(?P<{kind}>{rule})" for kind, rule in kinds.items()), re.M)


_PAIRS = r"(?:\([0-3], ?[0-3]\)[ ,]*+(?=\([0-3], ?[0-3]\))){2,}+\([0-3], ?[0-3]\)"
_ONE_NUMBER = _pattern(r"[0-9]+(?:\.0+)?")
_RUN_IN_A_LINE = _pattern(either(_PAIRS, r"""[0-9](?:[-+0-9.eE,;&|"' \t]*[0-9])?"""))
_RUN_OVER_LINES = _pattern(either(_PAIRS, r"""[0-9](?:[-+0-9.eE,;&|"' \t\n]*[0-9])?"""))


@dataclass(slots=True)
class Token:
    kind: str
    """`number`, `bracket` or a key of `_KINDS`. A bracket that has no partner is a `mark`."""
    text: str
    line: int
    spaced: bool
    """Whether white space comes before it."""
    inside: Sequence["Token"] = ()
    """For a bracket: the tokens up to its partner. Its `text` is the opening one."""

    @property
    def closer(self) -> str:
        if self.text.startswith("\\begin"):
            return self.text.replace("begin", "end")
        return _CLOSERS[self.text[-1]]

    @property
    def last_line(self) -> int:
        return self.line + sum(token.text.count("\n") for token in walk([self]))


class Line(NamedTuple):
    """Some text, and the number of the line on which it starts."""

    number: int
    text: str


def _rejoined(match: re.Match[str]) -> str:
    return match[0].replace("\\\n", "") + "\n" * match[0].count("\n")


def _unwrapped(text: str) -> str:
    """sympy cuts a wide matrix into strips, and marks both sides of each cut with an arrow."""
    lines = text.split("\n")
    waiting: list[int] = []
    for index, line in enumerate(lines):
        home = index
        if waiting and line.startswith(("↪ ", "> ")):
            home = waiting.pop(0)
            lines[home] = lines[home][:-1] + line[1:]
            lines[index] = ""
        if lines[home].startswith("[") and line.endswith((" ↪", " >")):
            waiting.append(home)
    return "\n".join(lines)


def plain_spelling(text: str) -> str:
    """The text with plain punctuation, whole lines, and a digit for each residue mod 4."""
    if not text.isascii():
        for plain, others in LOOKALIKES.items():
            for other in others:
                text = text.replace(other, plain)
    if " ↪\n" in text or " >\n" in text:
        text = _unwrapped(text)
    if "\\\n" in text:
        text = text.replace("  \\\n", "\n")  # pandas: more columns follow, below the rows.
        text = _CONTINUED.sub(_rejoined, text)
    for sign, written, meant in SPELLINGS:
        if sign in text:
            text = re.sub(written, meant, text)
    return text


def without_comments(text: str) -> str:
    """For text that needs no grammar: its plain spelling, line for line."""
    comment = re.compile(COMMENT, re.M)
    return comment.sub(lambda match: "\n" * match[0].count("\n"), plain_spelling(text))


def _closed(comment: str, line: int) -> str:
    if comment.startswith(("/*", "(*")) and not comment.endswith(("*/", "*)")):
        raise InputError(f"line {line}: this comment is never closed")
    return comment


def _give_up_bracket(levels: list[list[Token]]) -> None:
    """The innermost open bracket has no partner, so its content joins the level around it."""
    content = levels.pop()
    levels[-1][-1].kind = "mark"
    levels[-1] += content


def _add(token: Token, levels: list[list[Token]]) -> None:
    """`levels` has the tokens so far: outside all brackets, then within each open one."""
    if token.kind == "close":
        while len(levels) > 1 and levels[-2][-1].text == "<" and token.text != ">":
            _give_up_bracket(levels)
        if len(levels) > 1 and levels[-2][-1].closer == token.text:
            levels[-2][-1].inside = levels[-1]
            levels.pop()
            return
        token.kind = "mark"
    levels[-1].append(token)
    if token.kind == "open":
        token.kind = "bracket"
        levels.append([])
        if len(levels) > MAX_NESTING + 1:
            limit = f"the limit of {MAX_NESTING}"
            raise InputError(f"line {token.line}: brackets nest deeper than {limit}")


def tokenize(text: str, runs: bool = True) -> tuple[list[Token], list[Line]]:
    """The tokens and the comments. Without `runs`, each number is a token of its own."""
    text = plain_spelling(text)
    levels: list[list[Token]] = [[]]
    comments: list[Line] = []
    position, line, spaced, count = 0, 1, False, 0
    while position < len(text):
        in_list = len(levels) > 1 and levels[-2][-1].text not in ("(", "<")
        pattern = _RUN_OVER_LINES if in_list else _RUN_IN_A_LINE
        match = (pattern if runs else _ONE_NUMBER).match(text, position)
        assert match is not None, "any character is a mark at least"
        kind, piece = str(match.lastgroup), match[0]
        if kind == "comment":
            comments.append(Line(line, _closed(piece, line)))
        if kind in ("space", "layout", "comment") or (kind == "prompt" and len(levels) > 1):
            spaced = True
        else:
            _add(Token(kind, piece, line, spaced), levels)
            spaced = False
        count += kind != "space"
        if count > MAX_TOKENS:
            raise InputError(
                f"line {line}: over {MAX_TOKENS:,} names, marks and lines, which is the limit; "
                "a large matrix needs rows of plain digits, with a column for each coordinate"
            )
        position = match.end()
        line += piece.count("\n")
    while len(levels) > 1:
        _give_up_bracket(levels)
    return levels[0], comments


def walk(tokens: Sequence[Token]) -> Iterator[Token]:
    """All tokens, those within brackets too, in the order of the text."""
    for token in tokens:
        yield token
        yield from walk(token.inside)


def spelled(tokens: Sequence[Token], longest: int | None = None) -> str:
    """The text of some tokens, with each one cut to `longest` characters."""
    pieces = []
    for token in tokens:
        pieces += [" " * token.spaced, token.text[:longest]]
        if token.kind == "bracket":
            pieces += [spelled(token.inside, longest), token.closer]
    return "".join(pieces)


def outline(tokens: Sequence[Token]) -> str:
    """The text on one line, with long runs of numbers cut short."""
    return " ".join(spelled(tokens, _OUTLINED).split())


def split(tokens: Sequence[Token], *separators: str) -> list[list[Token]]:
    """The stretches between some marks, empty ones too."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.text in separators:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts
