"""The tokenizer for matrices, groups and polynomials as people paste or type them.

It undoes what a screen or a typesetter did to the text, and then cuts it into words, numbers and
marks. A pair of brackets becomes one token that holds what lies between them. Only white space,
LaTeX's layout and comments leave the stream, and the comments are handed back.

To keep a matrix of 2^26 entries cheap, a whole run of numbers such as `2, 3, 1` is one token.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from doobcore.formats.text import MAX_NESTING
from doobcore.runtime.errors import InputError

MAX_TOKENS = 1_000_000
"""A matrix needs a few for each row. A million take about 100 MB."""
_OUTLINED = 80
"""So much of a run of numbers is enough to tell what a line is."""

_LOOKALIKES = {
    "-": "\u2212\u2013\u2010\u2011─",
    " ": "\u00a0\u2009\u202f\u3000\u200b\ufeff",
    "'": "\u2032\u2019",
    '"': "\u2033\u201c\u201d",
    "[": "⎡⎢⎣⎛⎜⎝",
    "]": "⎤⎥⎦⎞⎟⎠",
    "|": "│",
    "+": "┼",
    "*": "·⋅∘",
    "...": "…⋮⋯⋱",
}
_SPELLINGS = [
    # A word that must occur, what is written, and what it stands for. Line ends are kept.
    ("ZmodnZObj", r"ZmodnZObj\((\s*)([0-3])\s?,(\s*)4(\s*)\)", r"\1\2\3\4"),  # GAP
    ("Mod(", r"Mod\((-?[0-3]), ?4\)", r"\1"),  # PARI
    ("np.", r"np\.(?:u?int|float)[0-9]+\((-?[0-9.]+)\)", r"\1"),
    ("Integer(", r"\bInteger\((-?[0-9]+)\)", r"\1"),  # Sage, sympy
    ("\\bar", r"\\bar ?(?:\{([0-9])\}|([0-9]))", r"\1\2"),
    ("\\overline", r"\\overline ?(?:\{([0-9])\}|([0-9]))", r"\1\2"),
    ("\\[", r"\\(?=\[\s*-?[0-9]+\s*,)", ""),  # Magma's \[1, 2] for a list of integers
    ("$.1", r"\$\.1", "x"),  # Magma's unnamed variable
    ("[,", r"\[,([0-9]+)\]", r"V\1"),  # R's labels of columns
    (",]", r"(?m)^ *\[([0-9]+),\]", r"r\1"),  # and of rows
    (">>>", r"(?m)^\.\.\.(?= )", ""),  # Python's second prompt
]
_CONTINUED = re.compile(r"(?m)^(?:.*+(?<=\\)(?<!\\\\)\n)++.*")
_ENVIRONMENT = r"(?:[pbBvV]?(?:small)?matrix\*?|array|tabular)"
_KINDS = {
    "prompt": r"""^(?: (?:gap|julia|octave(?::[0-9]+)?)> | sage: | [ ]*\.{3,4}:
        | >{1,3} | \?(?=[ ]) | (?:\([0-9:]+\)[ ])?gp[ ]> | In[ ]?\[[0-9]+\]:=? | i[0-9]+[ ]: )""",
    "output": r"^(?: Out\[[0-9]+\](?://MatrixForm)?[:=] | [%o][0-9]+[ ]= )",
    "comment": r"""/\*(?s:.*?)\*/ | \(\*(?s:.*?)\*\) | \#(?![A-Z/0]+[!?]|N/A).*
        | //(?![ ]*Transpose).* | \\\\[ ]+[A-Za-z]{2}[^&\n]*$
        | (?! (?:(?<=\]\]|\]\))|(?<=\]\][ ]|\]\)[ ])) %[ ]*[0-9]+[ ]*(?:$|[;)]) ) %.*
        | ^[ ]+[0-9]+[ ]+[0-9]+\no[0-9]+[ ]:[ ]Matrix.*  # Macaulay2's type, under its powers""",
    "space": r"[ \t\f\v]+",
    "layout": r"""[$`] | \\[][(){},;:! ] | \\[hv]?phantom\{[^{}]*\} | \\cline\{[0-9-]+\}
        | \\(?:left|right|[bB]igg?[lr]?)[ ]?(?:[][().|]|\\[{}|])
        | \\(?:hline|hdashline|(?:top|mid|bottom)rule|q?quad|(?:math|text)(?:bf|tt|rm|sf)|bf
            |operatorname)(?![A-Za-z])""",
    "break": r"\\\\\*?(?:\[[^]]{0,20}\])? | \\cr\b",
    "open": rf"\\begin\{{{_ENVIRONMENT}\}} | \\[pb]?matrix\{{ | [\[({{] | <(?=\w) | (?<=\w)<(?!-)",
    "close": rf"\\end\{{{_ENVIRONMENT}\}} | [])}}>]",
    "word": r"\\?[^\W\d_]\w*",
    "newline": r"\n",
    "mark": r":= | <- | \*\* | \.\.\. | .",
}
_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}


def _pattern(number: str) -> re.Pattern[str]:
    kinds = "|".join(f"(?P<{kind}>{rule}\n)" for kind, rule in _KINDS.items())
    return re.compile(rf"(?P<number>{number})|{kinds}", re.X | re.M)


_ONE_NUMBER = _pattern(r"[0-9]+(?:\.0+)?")
_RUN_IN_A_LINE = _pattern(r"""[0-9](?:[-+0-9.eE,;&|"' \t]*[0-9])?""")
_RUN_OVER_LINES = _pattern(r"""[0-9](?:[-+0-9.eE,;&|"' \t\n]*[0-9])?""")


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
        for plain, others in _LOOKALIKES.items():
            for other in others:
                text = text.replace(other, plain)
    if " ↪\n" in text or " >\n" in text:
        text = _unwrapped(text)
    if "\\\n" in text:
        text = text.replace("  \\\n", "\n")  # pandas: more columns follow, below the rows.
        text = _CONTINUED.sub(_rejoined, text)
    for sign, written, meant in _SPELLINGS:
        if sign in text:
            text = re.sub(written, meant, text)
    return text


def without_comments(text: str) -> str:
    """For text that needs no grammar: its plain spelling, line for line."""
    comment = re.compile(_KINDS["comment"], re.X | re.M)
    return comment.sub(lambda match: "\n" * match[0].count("\n"), plain_spelling(text))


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
        assert match and match.lastgroup, "any character is a mark at least"
        kind, piece = match.lastgroup, match[0]
        if kind == "comment":
            comments.append(Line(line, piece))
        if kind in ("space", "layout", "comment") or (kind == "prompt" and in_list):
            spaced = True
        else:
            _add(Token(kind, piece, line, spaced), levels)
            spaced = False
        count += kind != "space"
        if count > MAX_TOKENS:
            raise InputError(
                f"line {line}: over {MAX_TOKENS:,} words, marks and lines, which is the limit; "
                "write a large matrix as rows of plain digits"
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
