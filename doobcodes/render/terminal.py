"""Tables that fit the width of a terminal."""

import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from doobcodes.render.text import markdown_table

COLUMNS = 120
_BORDER = 5
"""A column takes at most this many characters besides its text."""


def terminal_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Return a table of at most `COLUMNS` characters a line. The longest cells are wrapped."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(header, *cells, strict=True)]
    room = COLUMNS - _BORDER * len(header)
    limit = max(most for most in range(room) if sum(min(most, width) for width in widths) < room)
    wrapped = ([textwrap.wrap(cell, limit) for cell in row] for row in cells)
    lines = [line for row in wrapped for line in zip_longest(*row, fillvalue="")]
    return markdown_table(header, lines)
