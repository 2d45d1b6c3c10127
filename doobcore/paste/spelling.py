"""Take the comments out of a text, and spell the rest in one way. Every line keeps its number.

A respelling has a sign, a pattern and a replacement. The pattern is only tried if the text has the
sign, once its digits and separators are left out. That spares a large matrix nearly all of them.
"""

import re
from collections.abc import Callable

from doobcore.paste.messages import Line, refusal

Respelling = tuple[str, str, str | Callable[[re.Match[str]], str]]

_WITHOUT_ENTRIES = str.maketrans("", "", "0123456789 \t\n,;&|-+.")
_LOOKALIKES = {
    "-": "\u2212\u2013\u2010\u2011─",
    " ": "\u00a0\u2009\u202f\u3000\u200b\ufeff",
    "'": "\u2032\u2019",
    '"': "\u2033\u201c\u201d",
    "[": "⎡⎢⎣⎛⎜⎝",
    "]": "⎤⎥⎦⎞⎟⎠",
    "<": "⟨",
    ">": "⟩",
    "|": "│",
    "+": "┼",
    ",": "\uff0c",
    ":": "\uff1a",
    "*": "·⋅∘",
    "...": "…⋮⋯⋱",
    "F": "\U0001d53d",
    "Z": "\u2124",
    **{f"_{digit}": subscript for digit, subscript in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{str(digit): chr(0xFF10 + digit) for digit in range(10)},  # Digits of full width
}
_COMMENT = re.compile(
    r"""
      \# (?! [A-Z/0]+[!?] | N/A ) .*                  # but not a spreadsheet's error
    | %  (?<!\\%) (?! = | OPERAND ) .*
    | // (?! OPERAND | (?<=[})][ ]//|.[})]//) [ ]* (?!MatrixForm) [A-Z]\w* [ ;]* $ ) .*
    | /\* (?s:.*?) (?: \*/ | \Z )
    | \(\* [ ] (?s:.*?) (?: \*\) | \Z )               # Mathematica
    | \\\\ [ ]+ [A-Za-z]{2} [^&\n]* $                 # PARI
    | \\ (?: (?:re)?newcommand | def ) \b (?: (?! \\left | \\begin | \\pmatrix ) [^$\n] )*
    | " "" (?s:.*?) " "" | ' '' (?s:.*?) ' ''
    | " (?<![^\n]") (?= [^"\n]*? (?: [^\W\d]{2} | \[ ) ) [^"\n]*+ " [ ;]* $
    | ' (?<![^\n]') (?= [^'\n]*? (?: [^\W\d]{2} | \[ ) ) [^'\n]*+ ' [ ;]* $
    """.replace(
        # In Python, `H % 2` and `H // 2` are arithmetic.
        "OPERAND",
        r"(?: (?<=[])A-Z][%/]) | (?<=[])A-Z][ /][%/]) | (?<=[])A-Z][ ]//) )"
        r" [ ]* (?: \d+ | [a-z] ) [-+*/\d ]*+ (?: $ | [;)\#] )",
    ),
    re.M | re.X,
)
_PAIR = r"\([0-3], ?[0-3]\)"
PROMPT = (
    r"(?:(?:gap|julia|octave(?::\d+)?|(?:\([\d:]+\) )?gp )>|>{1,3}(?= *[^\s;,>)\]])"
    r"|sage:| *\.{3,4}:|\?(?= |$)|(?:In ?|Out)\[\d+\](?://MatrixForm)?(?::=?|=)|%\d+ =|i\d+ :)"
)


def _lines_only(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _rejoined(match: re.Match[str]) -> str:
    return match[0].replace("\\\n", "") + _lines_only(match)


def _without_cuts(match: re.Match[str]) -> str:
    """Join the strips into which sympy cuts a wide matrix, with arrows beside each cut."""
    strips = [strip.split("\n") for strip in match[0].split("\n\n")]
    if len(set(map(len, strips))) > 1:
        return match[0]
    rows = (re.sub("[↪>]{2}", "", "".join(parts)) for parts in zip(*strips, strict=True))
    return "\n".join(rows) + _lines_only(match)[len(strips[0]) - 1 :]


def _in_one_list(match: re.Match[str]) -> str:
    """Write the matrices that Sage prints side by side as one list."""
    matrices = []
    for band in match["bands"].strip().split("\n\n"):
        lines = [re.findall(r"\[[^][]*\]", line) for line in band.split("\n")]
        if len(set(map(len, lines))) > 1:
            return match[0]
        matrices += [f"[{' '.join(rows)}]" for rows in zip(*lines, strict=True)]
    return f"{'Group' if match['name'] else ''}([{', '.join(matrices)}]){_lines_only(match)}"


_SCREEN: list[Respelling] = [
    ("\x1b", r"\x1b\[[0-9;]*m", ""),  # Colours
    ("```", r"(?m)^```\w*[ \t]*$", ""),  # Markdown
    *((f"{a}{a}", rf"(?m)^\[.* {a}(?:\n+[\[{a}].*)+", _without_cuts) for a in "↪>"),
    (">>>", r"(?m)^\.\.\.(?= )", ""),  # Python's second prompt
    *((sign, f"(?m)^{PROMPT}", "") for sign in (">", "sage:", "?", "In[", "Out[", "%=", "i:")),
    ("o:Matrix", r"(?m)^ +\d+ +\d+\no\d+ : Matrix.*", "\n"),  # Macaulay2's type
    ("rowsx", r"(?m)^\[(\d+) rows x \d+ columns\]", r"# rows = \1"),  # pandas
    ("×", r"(?m)^ *(\d+)×\d+ (?:Matrix\{\w+\}:|u?int\d+ matrix)$", r"# rows = \1"),  # Julia, MATLAB
]
"""What a screen adds to a text. These come before the comments, whose marks some of them have."""

_NOTATION: list[Respelling] = [
    ("\\", r"  \\\n", "\n"),  # pandas: more columns follow, below the rows.
    (
        "\\",
        r"(?m)^(?:[^&\n]*+(?<=\\)(?<!\\\\)\n)++.*",
        _rejoined,
    ),  # GAP breaks long lines anywhere.
    # Entries and rings
    ("ZmodnZObj", r"ZmodnZObj\((\s*)(-?\d+)\s*,(\s*)4(\s*)\)", r"\1\2\3\4"),  # GAP
    ("Mod(", r"Mod\((-?\d+), ?4\)", r"\1"),  # PARI
    ("mod", r" mod 4(?=&| ?\\cr)", ""),  # PARI's printtex
    *((name, rf"\b{name}\.(?=[A-Za-z])", "") for name in ("np", "numpy", "sp", "sympy")),
    ("()", r"\b(?:u?int\d+|float\d+|Integer)\((-?[\d.]+)\)", r"\1"),
    ("Integersmod", r"(?m)^(?:matrix over Integers mod 4:|\(Integers mod 4\)) *$", ""),  # GAP
    ("Integersmod", r"\bIntegers mod 4\b", "Z4"),
    ("Monoid", r"Monoid\( \.\.\. \)", "Z4"),  # GAP prints the ring of a matrix object so.
    ("ZZ/", r"\bZZ ?/ ?4\b", "Z4"),  # Macaulay2
    ("_=", r"(?m)^(\w+), *_ *=", r"\1 ="),  # Oscar returns a ring with a map.
    (
        "()",  # A row of pairs, such as `(2,3) (1,0) | 1 0 1`
        rf"(?m)^ *{_PAIR}(?=[^\n0-3]*[0-3])(?:{_PAIR}|[-0-3 \t,|&])++$",
        lambda row: row[0].translate(str.maketrans("", "", "(,)")),
    ),
    # Matrices and groups
    ("<", r"<(?:\d+x\d+-matrix over \(Z4\)|matrix mod 4):([^<>]*)>", r"\1"),  # GAP's objects
    ("<matrixgroup", r"(?m)^<matrix group (?:of size \d+ )?with \d+ generators?> *$", ""),
    ("MatrixGroup(", r"(?m)^MatrixGroup\(\d+, IntegerRing\(4\)\)[\w *^]*$", "MatrixGroup"),  # Magma
    (
        "([",
        r"(?m)^(?P<name>Matrix group over Ring of integers modulo 4 with \d+ generators? )?"
        r"\(\n(?P<bands>(?:\[[-\d ]+\][ ,\n]*+)++)\)",
        _in_one_list,
    ),
    ("List(", r"List\(([^()]*), *(\w+) *-> *\2 *\* *(One\(\w+\))\)", r"\1 * \3"),  # GAP
    ("\\[", r"\\(?=\[\s*-?\d+\s*,)", ""),  # Magma's \[1, 2]
    ("Int[", r"\bU?Int\d*(?=\[)", ""),  # Julia
    ("matrix{", r"\bmatrix ?(?=\{\{)", ""),  # Macaulay2
    ("dtype", r""",\s*dtype=['"]?(?:u?int|float|object)\d*['"]?(?=\s*\))""", ""),
    ("astype", r"\.astype\(u?int\d*\)", ""),
    ("Print(", r', *"\\n"\)', ")"),  # GAP
    ("storage", r", storage = rectangular(?=\))", ""),  # Maple
    ("][]=", r"(?m)^(?:\w+ ){1,4}(\w+)\[(\d+)\]\[(\d+)\] *=([^;]*);", r"\1 = array(\2, \3, (\4));"),
    ("[][]", r"\[,(\d+)\]", r"V\1"),  # R's labels of columns
    ("V", r"(?m)^ *\[(\d+),\]", r"r\1"),  # R's labels of rows
]
"""The ways in which systems write what the grammar has one way to write."""


def marks_in(text: str) -> str:
    """Return the text without its numbers and separators."""
    return text.translate(_WITHOUT_ENTRIES)


def _respelled(text: str, respellings: list[Respelling]) -> str:
    marks = marks_in(text)
    for sign, written, meant in respellings:
        if sign in marks:
            text, count = re.subn(written, meant, text)
            marks = marks_in(text) if count else marks
    return text


def without_comments(text: str) -> tuple[str, list[Line]]:
    """Return the text in plain punctuation and without prompts and comments, and the comments."""
    if not text.isascii():
        for plain, others in _LOOKALIKES.items():
            for other in others:
                text = text.replace(other, plain)
    text = _respelled(text, _SCREEN)
    comments: list[Line] = []
    number, position = 1, 0

    def taken_out(comment: re.Match[str]) -> str:
        nonlocal number, position
        number += text.count("\n", position, comment.start())
        position = comment.start()
        comments.append(Line(number, comment[0]))
        if comment[0].startswith(("/*", "(*")) and not comment[0].endswith(("*/", "*)")):
            raise refusal(comments[-1], "is a comment that is never closed")
        return _lines_only(comment) or " "

    return _COMMENT.sub(taken_out, text), comments


def in_plain_notation(code: str) -> str:
    """Respell a text without comments, so that the grammar needs no rule for each system."""
    return _respelled(code, _NOTATION)
