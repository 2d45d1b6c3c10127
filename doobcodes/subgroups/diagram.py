"""The inclusions between classes of groups, as an SVG picture.

A group stands one row above its highest maximal subgroup, with a line to each of them. Within a
row, boxes are ordered by the mean place of their neighbours, which untangles most lines.
"""

from dataclasses import dataclass, field
from typing import Any

from doobcodes.render.html import fill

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


@dataclass(eq=False)
class _Box:
    entry: dict[str, Any]
    below: list["_Box"]
    row: int
    above: list["_Box"] = field(default_factory=list)
    lines: tuple[str, str] = ("", "")
    x: float = 0
    y: int = 0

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


def diagram(entries: list[dict[str, Any]], title: str) -> str:
    """`entries` are groups that admit a code or are undecided, as `lattice_fields` gives them."""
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
    sizes = {"width": width, "height": height, "box_height": _BOX_HEIGHT, "gap": _GAP}
    return fill("groups.svg", title=title, legend=_LEGEND, boxes=boxes, **sizes)
