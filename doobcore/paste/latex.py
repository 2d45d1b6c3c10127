r"""LaTeX: environments such as `pmatrix` become rows, and the text around them loses its markup."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from doobcore.paste.messages import Line, refusal

_BEGIN = re.compile(
    r"\\(?:begin\{(?P<name>\w*[mM]atrix\*?|\w*[aA]rray(?<!eqnarray)|tabular|longtable)\}"
    r"(?:\[\w\])?|[pb]?matrix\{)"
)
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\})*+\}"
_COLUMN_TYPES = re.compile(rf"\s*{_BRACED}")
_ROW_END = re.compile(r"\\(?:\\\*?(?:\[[^]]{0,20}\])?|cr\b|tabularnewline)")
_STYLE = (
    r"\\(?:(?:math|text)(?:bf|tt|rm|sf|it|bb|cal)?|bf|bm|boldsymbol|operatorname|q?quad)"
    r"(?![A-Za-z])|\\[,;:! ]|[{}~]"
)
_CELL_LAYOUT = re.compile(
    r"\\(?:[hv]?phantom|cline|(?:text|cell)?color)\{[^{}]*\}"
    rf"|\\(?:hline|hdashline|[a-z]+rule|bar|overline|underline|boxed)(?![A-Za-z])|\$|{_STYLE}"
)
_FORMULA_BORDER = re.compile(
    rf"\$|\\[][()]|\\(?:begin|end|label|tag|usepackage|documentclass|(?:re|arrayco)?s[a-z]+box)"
    rf"\*?(?:\[[^][]*\]|{_BRACED}(?<!\$\}}))++|\\(?:centering|noindent)"
)
_LAYOUT = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?) ?(?:[][().|]|\\[{}|]|(?=\\[lr]angle))|\\[pb]mod ?\{?4\}?"
    r"|\\(?:displaystyle|nonumber|notag|small|footnotesize|scriptsize|tiny)\b"
    rf"|\\setlength ?(?:\\\w+|{_BRACED}){_BRACED}|\\setcounter{_BRACED}{_BRACED}|\\\\|&|{_STYLE}"
)
_CAPTION = re.compile(rf"\\caption({_BRACED})")
_BORDER = "\f"
"""Marks where a formula starts or ends, while the markup is taken out."""


class Environment(NamedTuple):
    rows: list[Line]
    bars: tuple[int, ...]
    """After how many cells each `|` of the column types stands, and last the number of cells."""


def _bars(column_types: str) -> tuple[int, ...]:
    """Find the bars in types such as `*{14}{c}|cc`. A repeated part with a bar has too many."""
    types = re.sub(rf"[@!<>]{_BRACED}|(?<=[pmb]){_BRACED}", "", column_types)
    widths = [0]
    for count, repeated, single in re.findall(r"\*\{?(\d{1,9})\}?\{([a-z|]*)\}|([a-z|])", types):
        if "|" in repeated:
            return ()
        if single == "|":
            widths.append(widths[-1])
        else:
            widths[-1] += int(count or 1) * len(repeated or single)
    bars = sorted(set(widths) - {0})
    return tuple(bars) if len(bars) <= 3 else ()


def _rows(body: Line) -> list[Line]:
    rows, number = [], body.number
    for text in _ROW_END.split(body.text):
        cells = _CELL_LAYOUT.sub("", text) if any(mark in text for mark in "\\{$~") else text
        if cells := cells.lstrip():
            blank_start = text[: len(text) - len(text.lstrip())]
            rows.append(Line(number + blank_start.count("\n"), cells))
        number += text.count("\n")
    return rows


def _without_markup(text: str) -> str:
    text = _FORMULA_BORDER.sub(lambda match: _BORDER + "\n" * match[0].count("\n"), text)
    return _LAYOUT.sub("", text).replace("\\langle", "<").replace("\\rangle", ">")


def _check_stands_alone(before: Line, follows_another: bool) -> None:
    """Refuse an environment that is a factor or a term in a formula."""
    lead = before.text.rstrip(" \t\n")
    last_line = lead.rpartition("\n")[2]
    starts_line = "\n" in before.text[len(lead) :] and "=" not in last_line
    if not (starts_line or lead.endswith((*"=,:", _BORDER)) or not (lead or follows_another)):
        place = Line(before.number + lead.count("\n"), f"{last_line} \\begin")
        raise refusal(place, "makes the matrix part of a formula, which is not evaluated")


def pieces(text: str) -> tuple[list[Line | Environment], list[Line]]:
    """Cut a text into its environments and the plain text around them, and find its captions."""
    if not _BEGIN.search(text):
        return [Line(1, text)], []
    captions: list[Line] = []
    while len(captions) < 2 and (caption := _CAPTION.search(text)):
        captions.append(Line(text.count("\n", 0, caption.start()) + 1, caption[1][1:-1]))
        text = text.replace(caption[0], "\n" * caption[0].count("\n"), 1)
    if text.count("\\langle") == 1 and re.search(r"\\langle\s*\\(?:begin|left)", text):
        text = re.sub(r"(?:\\left|\\right)?\\[lr]angle", "$", text)
    return list(_cut(text)), captions


def _cut(text: str) -> Iterator[Line | Environment]:
    position, number = 0, 1
    while begin := _BEGIN.search(text, position):
        before = Line(number, _without_markup(text[position : begin.start()]))
        _check_stands_alone(before, follows_another=position > 0)
        yield Line(number, before.text.replace(_BORDER, " "))
        has_types = re.search("rray|tab", begin["name"] or "")
        types = _COLUMN_TYPES.match(text, begin.end()) if has_types else None
        start = types.end() if types else begin.end()
        number += text.count("\n", position, start)
        closing = f"\\end{{{begin['name']}}}" if begin["name"] else "}"
        end = text.find(closing, start)
        if end < 0 or not (rows := _rows(Line(number, text[start:end]))):
            raise refusal(Line(number, begin[0]), "is empty or never closed")
        yield Environment(rows, _bars(types[0]) if types else ())
        number += text.count("\n", start, end)
        position = end + len(closing)
    yield Line(number, _without_markup(text[position:]).replace(_BORDER, " "))
