"""The inclusions between classes of groups, as an SVG picture.

A group stands one row above its highest maximal subgroup, with a line to each of them. Within a
row, boxes are ordered by the mean place of their neighbours, which untangles most lines.
"""

import html
from dataclasses import dataclass, field
from typing import Any

HEADER = '<svg xmlns="http://www.w3.org/2000/svg" class="doob-groups"'

_LETTER = 6.7
"""The width of a character of the monospaced font."""
_BOX_HEIGHT = 36
_ROW_STEP = 110
_GAP = 16
_TOP = 62
"""Room for the title and the legend."""
_LONGEST_LABEL = 28
_CROWDED = 24
"""With more boxes in a row than this, they leave the structure to their tooltips."""
_SWEEPS = 8
_LEGEND = "A line joins a group to a maximal subgroup. Gold: maximal. Dashed: undecided."
_STYLE = (
    "text{font:11px monospace;fill:#111;text-anchor:middle}"
    ".note{text-anchor:start}.title{font-size:15px;font-weight:bold;text-anchor:start}"
    "path{stroke:#7d8ba0;fill:none}rect{fill:#eef3fa;stroke:#34495e}"
    ".paper{fill:#fff;stroke:none}.maximal{fill:#ffe08a;stroke-width:2}"
    ".undecided{fill:#fff;stroke-dasharray:4 3}"
)


@dataclass(eq=False)
class _Box:
    entry: dict[str, Any]
    below: list["_Box"]
    row: int
    above: list["_Box"] = field(default_factory=list)
    lines: tuple[str, str] = ("", "")
    x: float = 0
    y: float = 0

    @property
    def width(self) -> float:
        return _LETTER * max(map(len, self.lines)) + 12


def _rows(entries: list[dict[str, Any]]) -> list[list[_Box]]:
    boxes: dict[str, _Box] = {}
    for entry in sorted(entries, key=lambda entry: entry["order"]):
        below = [boxes[name] for name in entry["contains"]]
        box = _Box(entry, below, 1 + max((lower.row for lower in below), default=-1))
        boxes[entry["name"]] = box
        for lower in below:
            lower.above.append(box)
    count = 1 + max((box.row for box in boxes.values()), default=-1)
    return [[box for box in boxes.values() if box.row == row] for row in range(count)]


def _labels(entry: dict[str, Any], crowded: bool) -> tuple[str, str]:
    if crowded:
        return entry["name"], str(entry["order"])
    structure = entry["structure"]
    if len(structure) > _LONGEST_LABEL:
        structure = structure[: _LONGEST_LABEL - 3] + "..."
    return f"{entry['name']}: {entry['order']}", structure


def _spread(row: list[_Box], width: float) -> None:
    """Place the boxes in their order, with equal gaps across the width."""
    gap = (width - sum(box.width for box in row)) / (len(row) + 1)
    left = gap
    for box in row:
        box.x = left + box.width / 2
        left += box.width + gap


def _mean_neighbour(box: _Box) -> float:
    neighbours = box.below + box.above or [box]
    return sum(other.x for other in neighbours) / len(neighbours)


def _line(upper: _Box, lower: _Box) -> str:
    """It leaves and meets the boxes upright, so one that passes behind a box does not end there."""
    start, end = upper.y + _BOX_HEIGHT, lower.y
    middle = (start + end) / 2
    return (
        f'<path d="M{upper.x:.0f} {start:.0f}C{upper.x:.0f} {middle:.0f} '
        f'{lower.x:.0f} {middle:.0f} {lower.x:.0f} {end:.0f}"/>'
    )


def _drawn(box: _Box) -> str:
    entry = box.entry
    kind = "undecided" if "reason" in entry else "maximal" if entry["maximal"] else "kept"
    tooltip = f"{entry['name']}: {entry['structure']}, of order {entry['order']}"
    texts = [
        f'<text x="{box.x:.0f}" y="{box.y + 15 + 13 * index:.0f}">{html.escape(line)}</text>'
        for index, line in enumerate(box.lines)
    ]
    return (
        f'<g><title>{html.escape(tooltip)}</title><rect class="{kind}" rx="5" '
        f'x="{box.x - box.width / 2:.0f}" y="{box.y:.0f}" width="{box.width:.0f}" '
        f'height="{_BOX_HEIGHT}"/>{"".join(texts)}</g>'
    )


def diagram(entries: list[dict[str, Any]], title: str) -> str:
    """`entries` are groups that keep a code or are undecided, as `listing` gives them."""
    rows = _rows(entries)
    boxes = [box for row in rows for box in row]
    crowded = any(len(row) > _CROWDED for row in rows)
    for box in boxes:
        box.lines = _labels(box.entry, crowded)
        box.y = _TOP + _ROW_STEP * (len(rows) - 1 - box.row)
    widths = [sum(box.width + _GAP for box in row) + _GAP for row in rows]
    width = max([_LETTER * len(_LEGEND) + 2 * _GAP, *widths])
    height = _TOP + _ROW_STEP * max(len(rows) - 1, 0) + _BOX_HEIGHT + _GAP
    for row in rows:
        _spread(row, width)
    for row in rows * _SWEEPS:
        row.sort(key=_mean_neighbour)
        _spread(row, width)
    parts = [
        f'{HEADER} width="{width:.0f}" height="{height}" viewBox="0 0 {width:.0f} {height}">',
        f"<style>{_STYLE}</style>",
        '<rect class="paper" width="100%" height="100%"/>',
        f'<text class="title" x="{_GAP}" y="24">{html.escape(title)}</text>',
        f'<text class="note" x="{_GAP}" y="42">{_LEGEND}</text>',
        *(_line(box, lower) for box in boxes for lower in box.below),
        *map(_drawn, boxes),
        "</svg>",
    ]
    return "\n".join(parts) + "\n"
