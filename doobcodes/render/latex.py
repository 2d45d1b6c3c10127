r"""Write a report as LaTeX for `\input`. It needs no package, but uses `color` if loaded."""

import re

from doobcodes.render.content import Content, Picture, Table
from doobcodes.render.formulas import tex

_ROWS_TOGETHER = 36
"""A tabular cannot break across pages, so a long table is several."""


def _typed(text: str) -> str:
    """Return any text as typewriter characters that TeX cannot read as commands."""

    def one(character: str) -> str:
        if character.isascii() and (character.isalnum() or character in ".,/()+"):
            return character
        if " " <= character <= "~":
            return r"\ " if character == " " else rf"{{\char{ord(character)}}}"
        return f"(U+{ord(character):04X})"

    return r"\texttt{" + "".join(map(one, text)) + "}"


def _text(sentence: str) -> str:
    """Return one of our sentences as LaTeX. A very long number may break across lines."""
    parts = sentence.split("$")
    parts[1::2] = map(tex, parts[1::2])
    return re.sub(
        r"(?<![0-9{])[0-9]{25,}",
        lambda number: r"\allowbreak{}".join(re.findall(".{1,5}", number[0])),
        "$".join(parts),
    )


def _picture(picture: Picture) -> list[str]:
    margin, height = 3, len(picture.row_names)
    unit = min(18, 330 / (picture.columns + margin))
    lines = [
        rf"\begin{{center}}\setlength{{\unitlength}}{{{unit:.2f}pt}}",
        (
            r"\ifdefined\color\def\doobcell#1{{\color[rgb]{#1}\rule{0.94\unitlength}{0.94\unitlength}}}\else\def\doobcell#1{}\fi"
        ),
        rf"\font\doobfont=cmr5 at {unit * 0.42:.2f}pt\doobfont",
        rf"\begin{{picture}}({picture.columns + margin},{height})(-{margin},0)",
    ]
    for row, name in enumerate(picture.row_names):
        lines.append(rf"\put(-{margin},{height - 1 - row}){{\makebox({margin},1){{{name}}}}}")
    for cell in picture.cells:
        put = rf"\put({cell.column},{height - 1 - cell.row})"
        rgb = ",".join(f"{channel / 255:.2f}" for channel in bytes.fromhex(cell.colour))
        box = "framebox" if cell.coordinate == 0 else "makebox"
        lines.append(rf"{put}{{\doobcell{{{rgb}}}}}{put}{{\{box}(0.94,0.94){{{cell.coordinate}}}}}")
    return [*lines, r"\end{picture}\end{center}\nopagebreak", _text(picture.caption)]


def _table(table: Table) -> list[str]:
    header, rows = table.header, table.rows
    lines = [rf"\subsection*{{{table.title}}}", _text(table.note)]
    for start in range(0, len(rows), _ROWS_TOGETHER):
        lines.append(rf"\begin{{center}}\scriptsize\begin{{tabular}}{{{'l' * len(header)}}}")
        lines.append(" & ".join(map(_text, header)) + r" \\ \hline")
        for row in rows[start : start + _ROWS_TOGETHER]:
            lines.append(" & ".join(map(_text, row)) + r" \\")
        lines.append(r"\end{tabular}\end{center}")
    return lines


def render_fragment(content: Content) -> str:
    """Return the whole report as LaTeX."""

    def itemised(kind: str, sentences: list[str]) -> list[str]:
        return [
            rf"\begin{{{kind}}}",
            *(rf"\item {_text(s)}" for s in sentences),
            rf"\end{{{kind}}}",
        ]

    lines = [
        r"% Written by doob report, for \input. Load the color package to get a coloured picture.",
        rf"\begingroup\sloppy\section*{{{_text(content.title)}}}",
        "doobcodes verified the certificate before it wrote this report.",
        r"\subsection*{Claims}",
        *itemised("itemize", content.claims),
        r"\subsection*{Argument}",
        *itemised("enumerate", content.steps),
    ]
    if content.picture:
        lines += [r"\subsection*{The partition}", *_picture(content.picture)]
    for table in content.tables:
        lines += _table(table)
    lines += [
        r"\subsection*{How to verify it}",
        "The certificate has the SHA-256 digest",
        rf"\begin{{center}}\footnotesize{_typed(content.digest)}\end{{center}}",
        (
            "The first command checks it with doobcodes. The other two use a single file of "
            "plain Python."
        ),
        r"\begin{quote}\small",
        " \\\\\n".join(map(_typed, content.commands)),
        r"\end{quote}",
        _text(content.trusted),
        "% To cite the paper and the tool:",
        *(f"% {line}" for line in content.bibtex.splitlines()),
        r"\par\endgroup",
    ]
    return "\n".join(lines) + "\n"
