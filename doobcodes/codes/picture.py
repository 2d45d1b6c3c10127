"""A small partition as a grid with one cell for each element."""

import colorsys

import numpy as np

from doobcodes.codes.layout import Layout, OrbitLayout
from doobcodes.render.content import Cell, Picture
from doobcore.arithmetic.module import orbit_labels
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import Partition, element_text

MAX_PICTURED = 1024
"""More cells would be too small to read on a page."""


def _colour(index: int) -> str:
    """Light colours whose hues advance by the golden angle, so that neighbours differ."""
    lightness = (0.80, 0.70, 0.88)[index % 3]
    channels = colorsys.hls_to_rgb((0.58 + index * 0.381966) % 1, lightness, 0.7)
    return "".join(f"{round(255 * channel):02X}" for channel in channels)


def picture_of(layout: Layout) -> Picture:
    module, source = layout.module, layout.source
    elements = np.arange(1, module.size)
    coordinates = layout.coordinate_of(elements)
    if isinstance(layout, OrbitLayout) and isinstance(source, Partition):
        table = PowerTable(GaloisRing(source.polynomial or ()))
        xi_orbit, columns = table.locate(elements)
        orbit = layout.coordinate_of(table.element(xi_orbit[:, None], np.arange(table.n)).ravel())
        families = orbit.reshape(len(elements), -1).min(axis=1)
        rows = np.unique(families * module.size + xi_orbit, return_inverse=True)[1]
        what = (
            r"A row is an orbit of $\xi$, starting at the element on its left. A colour is an "
            r"orbit of blocks under $\xi$."
        )
    else:
        moves = [layout.permutation(move) for move in layout.symmetries]
        families = orbit_labels(layout.coordinates, moves)[coordinates]
        side = 1 << module.size.bit_length() // 2
        rows, columns = np.divmod(elements, side)
        what = (
            "Elements run in rows, the first coefficient changing fastest. A colour is an orbit "
            "of blocks."
        )
    shades = np.unique(families, return_inverse=True)[1].tolist()
    texts = [element_text(x, module.delta, module.gamma) for x in elements.tolist()]
    places = zip(rows.tolist(), columns.tolist(), shades, coordinates.tolist(), texts, strict=True)
    cells = [
        Cell(row, column, _colour(shade), owner, text) for row, column, shade, owner, text in places
    ]
    cells.sort(key=lambda cell: cell.coordinate == 0)  # Outlines are drawn last.
    names = {0: "0" * module.rank} | {cell.row: cell.element for cell in cells if cell.column == 0}
    caption = (
        "Each cell is a nonzero element, and its number is the coordinate whose block holds it. "
        f"{what} The block of coordinate 0 is outlined."
    )
    return Picture(cells, [names[row] for row in sorted(names)], int(columns.max()) + 1, caption)
