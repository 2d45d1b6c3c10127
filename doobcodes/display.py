"""How our objects look in a notebook. Every text is escaped."""

from collections.abc import Mapping, Sequence
from html import escape

_CELL = 'style="text-align: left"'


def html_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        texts = (f"<{tag} {_CELL}>{escape(str(cell))}</{tag}>" for cell in cells)
        return f"<tr>{''.join(texts)}</tr>"

    lines = [line("th", header)] if header else []
    lines += [line("td", row) for row in rows]
    return f"<table>{''.join(lines)}</table>"


def html_summary(title: str, facts: Mapping[str, object]) -> str:
    """A title over a table of names and values."""
    return f"<p><b>{escape(title)}</b></p>{html_table([], list(facts.items()))}"


def html_text(title: str, text: str) -> str:
    """A title over lines that keep their spacing."""
    return f'<p><b>{escape(title)}</b></p><pre style="white-space: pre-wrap">{escape(text)}</pre>'
