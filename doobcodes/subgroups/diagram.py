"""The classes of groups as an SVG picture: the maximal ones in a table, and all of them beside it.

No line is drawn, since hundreds of inclusions make a tangle. Each class is a link to its own
caption, and a style rule for that target colours the classes below it. So no script is needed.
"""

import textwrap
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.linalg import matrix_power

from doobcodes.render.html import fill
from doobcodes.subgroups.lattice import Entry
from doobcodes.subgroups.matrix_groups import MatrixGroup, identity, powers

_LETTER = 7.3
"""The width of a character of the monospaced font."""
_LINE = 22
_TOP = 112
"""The title, the legend and the headings take this much height."""
_MARGIN = 16
_TABLE_WIDTH = 480
_PANEL_WIDTH = 480
_GAP = 4
_STRUCTURE_LETTERS = 30
_CROWDED = 50
"""With more classes than this, the panel leaves their structures to tooltips and captions."""
_SAMPLES = 1000
"""In the paper's group, for delta up to 12, more than one element in 30 generates ⟨ξ⟩ mod 2."""


class _Row(NamedTuple):
    group: Entry
    lines: list[str]
    y: int


class _Box(NamedTuple):
    group: Entry | None
    """A box without a group shows the order of the classes that follow it."""
    text: str
    x: int
    y: int
    width: int


def is_papers_group(group: Entry, delta: int) -> bool:
    """Return whether a subgroup of GL(delta, Z4) is found to be conjugate to ±<ξ, f>.

    Let s have order 2^delta - 1, also mod 2. Then Z4[s] is the Galois ring, the module is free of
    rank 1 over it, and s generates the powers of ξ. If ts = s²t, then t is f times a unit. If also
    t^delta = 1, that unit has norm 1, and by Hilbert's Theorem 90 a unit conjugates t to f.
    """
    period = 2**delta - 1
    if group["order"] != 2 * delta * period:
        return False
    generators = np.array([generator["matrix"] for generator in group["generators"]], np.uint8)
    matrices = MatrixGroup(generators, np.random.default_rng(0))
    squares = (g @ g for g in matrices.sample(_SAMPLES))  # Squaring removes the sign.
    s = next((square for square in squares if len(powers(square)) == period), None)
    if s is None or (matrix_power(s, period) % 4 != identity(delta)).any():
        return False
    elements = matrices.elements()
    squaring = elements[((elements @ s - s @ s @ elements) % 4 == 0).all(axis=(1, 2))]
    results = matrix_power(np.concatenate([squaring, 3 * squaring]), delta) % 4
    return bool((results == identity(delta)).all(axis=(1, 2)).any())


def _below(groups: list[Entry]) -> dict[str, set[str]]:
    """Return for each class the names of the classes that lie properly inside it."""
    below: dict[str, set[str]] = {}
    for group in sorted(groups, key=lambda group: group["order"]):
        just_below = group["contains"]
        below[group["name"]] = set(just_below).union(*(below[name] for name in just_below))
    return below


def _structure(group: Entry) -> str:
    structure: str = group["structure"]
    return structure.replace(" x ", "×").replace(" : ", ":")


def _rows(groups: list[Entry], papers: set[str]) -> Iterator[_Row]:
    y = _TOP
    for group in groups:
        lines = textwrap.wrap(_structure(group), _STRUCTURE_LETTERS) or [""]
        if group["name"] in papers:
            lines.append("the paper's group ±⟨ξ, f⟩")
        yield _Row(group, lines, y)
        y += _LINE * len(lines)


def _boxes(groups: list[Entry]) -> Iterator[_Box]:
    """Lay out a box for each class, in lines like words. An order precedes its first class."""

    def text(group: Entry) -> str:
        structure = _structure(group)
        fits = len(groups) <= _CROWDED and len(structure) <= _STRUCTURE_LETTERS
        return f"{group['name']} {structure}" if fits else str(group["name"])

    def width(words: str) -> int:
        return round(_LETTER * len(words)) + 2 * _GAP

    x, y = 0, _TOP
    for order, classes in groupby(groups, key=lambda group: group["order"]):
        heading: list[tuple[Entry | None, str]] = [(None, f"{order:,}:")]
        for group in classes:
            together = [*heading, (group, text(group))]
            if x + sum(width(words) + _GAP for _, words in together) > _PANEL_WIDTH:
                x, y = 0, y + _LINE
            for owner, words in together:
                yield _Box(owner, words, _TABLE_WIDTH + 2 * _MARGIN + x, y, width(words))
                x += width(words) + _GAP
            heading = []


def diagram(fields: dict[str, Any], title: str) -> str:
    """Return the picture for the fields of `lattice_fields`, with `delta` and `gamma` added."""
    found = fields["groups"]
    groups = sorted(found + fields["undecided"], key=lambda group: -group["order"])
    tops = [group for group in groups if group.get("maximal", False) is not False]
    on_the_ring = [] if fields["gamma"] else found
    papers = {group["name"] for group in on_the_ring if is_papers_group(group, fields["delta"])}
    rows = list(_rows(tops, papers))
    boxes = list(_boxes(groups)) if len(tops) < len(groups) else []
    bottoms = [row.y + _LINE * len(row.lines) for row in rows] + [box.y + _LINE for box in boxes]
    marks = {
        "gold: maximal": any(group["maximal"] for group in tops),
        "red: the paper's": papers,
        "dashed: undecided": fields["undecided"],
    }
    return fill(
        "groups.svg",
        title=title,
        legend=[mark for mark, is_used in marks.items() if is_used],
        groups=groups,
        below=_below(groups),
        papers=papers,
        rows=rows,
        boxes=boxes,
        all_maximal=all(group["maximal"] for group in tops),
        width=_TABLE_WIDTH + 2 * _MARGIN + (_PANEL_WIDTH + _MARGIN if boxes else 0),
        height=max(bottoms, default=_TOP) + _MARGIN,
        line=_LINE,
        table_width=_TABLE_WIDTH,
    )
