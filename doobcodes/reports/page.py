"""The report as one HTML page that loads nothing."""

import re
from html import escape

from doobcodes.reports.content import Content
from doobcodes.reports.picture import Picture

OUR_PAGE = (
    rb"<!DOCTYPE html>\n.*<body>\n<h1>[^\n]*\n"
    rb'<p class="verdict">doobcodes verified the certificate.*</p>\n</body>\n</html>\n'
)
"""The shape of a page from `render_page`, for `check_replaceable`."""

_SYMBOLS = {r"\xi": "ξ", r"\alpha": "α", r"\pm": "±", r"\times": "×", r"\cdot": "·", "-": "−"}
_STYLE = """
body { font: 17px/1.5 Georgia, serif; color: #1b1b1b; background: #fff; max-width: 50em;
       margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.6em; line-height: 1.25 }
h2 { font-size: 1.15em; margin-top: 1.8em }
li { margin: .4em 0 }
.verdict { border-left: 4px solid #2a7a45; padding: .4em .8em; background: #eef7f0 }
.wide, pre { overflow-x: auto } pre { background: #f4f4f4; padding: .8em; font-size: .85em }
table { border-collapse: collapse; font: 14px/1.4 monospace; white-space: nowrap }
th, td { padding: .15em 1.2em .15em 0; text-align: left } th { border-bottom: 1px solid }
figure { margin: 0 } figcaption { font-size: .9em; color: #444 }
svg { max-width: 100%; height: auto }
"""


def _formula(source: str) -> str:
    source = re.sub(r"\\pm ", "±", source)
    for command, symbol in _SYMBOLS.items():
        source = source.replace(command, symbol)
    source = re.sub("[a-zA-Zξα]", r"<i>\g<0></i>", source)
    source = re.sub(r"_\{([^{}]*)\}", r"<sub>\1</sub>", source)
    source = re.sub(r"\^\{([^{}]*)\}", r"<sup>\1</sup>", source)
    return source.replace("\\", "")


def _text(sentence: str) -> str:
    parts = escape(sentence, quote=False).split("$")
    return "".join(_formula(part) if i % 2 else part for i, part in enumerate(parts))


def _cell(tag: str, text: str) -> str:
    return f"<{tag}>{_text(text) if text.startswith('$') else escape(text)}</{tag}>"


def svg(picture: Picture) -> str:
    side, margin = 26, 8 * len(picture.row_names[0]) + 10
    width, height = margin + side * picture.columns + 2, side * len(picture.row_names) + 4
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="The partition" '
        f'width="{width}" height="{height}" viewBox="0 -2 {width} {height}" '
        'font-family="monospace" font-size="11" text-anchor="middle">',
        f'<rect y="-2" width="{width}" height="{height}" fill="#fff"/>',
    ]
    for row, name in enumerate(picture.row_names):
        parts.append(f'<text x="{margin // 2}" y="{side * row + 17}">{name}</text>')
    for cell in picture.cells:
        x, y = margin + side * cell.column, side * cell.row
        edge = 'stroke="#000" stroke-width="2"' if cell.coordinate == 0 else 'stroke="#fff"'
        parts.append(
            f'<g><title>{cell.element}</title><rect x="{x}" y="{y}" width="{side}" height="{side}" '
            f'fill="#{cell.colour}" {edge}/><text x="{x + side // 2}" '
            f'y="{y + 17}">{cell.coordinate}</text></g>'
        )
    return "\n".join([*parts, "</svg>"])


def render_page(content: Content, picture: Picture | None, digest: str) -> str:
    def items(sentences: list[str]) -> str:
        return "\n".join(f"<li>{_text(sentence)}</li>" for sentence in sentences)

    body = [
        f"<h1>{_text(content.title)}</h1>",
        '<p class="verdict">doobcodes verified the certificate before it wrote this report.</p>',
        f"<h2>Claims</h2>\n<ul>{items(content.claims)}</ul>",
        f"<h2>Argument</h2>\n<ol>{items(content.steps)}</ol>",
    ]
    if picture:
        caption = f"<figcaption>{_text(picture.caption)}</figcaption>"
        body.append(f"<h2>The partition</h2>\n<figure>{svg(picture)}{caption}</figure>")
    if content.table:
        rows = "\n".join(
            "<tr>" + "".join(_cell(tag, cell) for cell in row) + "</tr>"
            for tag, row in zip(["th"] + ["td"] * len(content.table), content.table, strict=False)
        )
        body.append(f"<h2>{content.table_title}</h2>\n<p>{_text(content.table_note)}</p>")
        body.append(f'<div class="wide"><table>{rows}</table></div>')
    commands = escape("\n".join(content.commands))
    body += [
        (
            "<h2>How to verify it</h2>\n<p>The certificate has the SHA-256 digest "
            f"<code>{digest}</code>."
        ),
        (
            "The first command checks it with doobcodes. The other two use a single file of "
            "plain Python.</p>"
        ),
        f"<pre>{commands}</pre>\n<p>{_text(content.trusted)}</p>",
    ]
    head = (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(content.title.replace('$', ''))}</title>\n"
        f"<style>{_STYLE}</style>\n</head>\n<body>"
    )
    return "\n".join([head, *body, "</body>\n</html>\n"])
