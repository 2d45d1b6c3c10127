"""A code for people to read: its first blocks in the paper's notation, and a picture of it."""

import colorsys
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from certify.arithmetic.space import check_polynomial
from doobcodes.codes.layout import Layout, OrbitLayout
from doobcodes.render.content import Cell, Picture
from doobcore.arithmetic.module import Module, orbit_labels
from doobcore.arithmetic.powers import PowerTable, exponents
from doobcore.arithmetic.ring import GaloisRing
from doobcore.partition import CheckMatrix, Ints, Partition, element_text

HEADER = ("block", "member", "digits", "element", "coset of j", "coset for the negative")

MAX_PICTURED = 1024
"""The most elements in a picture. More cells would be too small to read on a page."""

Row = dict[str, Any]
"""A block's `kind` and `index`, and its `members`. Each of those has a `name` and `digits`. In a
ring it also has `element`, `i`, `j`, `coset` and `negative_coset`, each None if there is none."""

_KINDS = {"triples": "triple", "order2_triples": "order-2 triple", "sixtuples": "sixtuple"}


def _shares(counts: list[int], limit: int) -> list[int]:
    """Share the limit equally among the kinds. What one does not need goes to the others."""
    shares = [0] * len(counts)
    for served, kind in enumerate(np.argsort(counts).tolist()):
        kinds_left = len(counts) - served
        shares[kind] = min(counts[kind], (limit - sum(shares)) // kinds_left)
    return shares


def _three_members(module: Module, blocks: Ints) -> Ints:
    a, b = (blocks, module.double(blocks)) if blocks.ndim == 1 else blocks.T
    return np.column_stack([a, b, module.add(a, b)])


def _cyclotomic_coset(j: int | None, delta: int) -> list[int] | None:
    """Return j, 2j, 4j, ... mod 2^delta - 1, in increasing order."""
    return None if j is None else sorted({j * 2**k % (2**delta - 1) for k in range(delta)})


def _formula(i: int | None, j: int | None) -> str:
    if i is None:
        return "0" if j is None else f"2ξ^{j}"
    return f"ξ^{i}" if j is None else f"ξ^{i}(1 + 2ξ^{j})"


def _in_notation(partition: Partition, elements: Ints) -> Iterator[dict[str, Any]]:
    """Write each element's ring part as the paper does. Any Z2 coordinates follow as digits."""
    assert partition.polynomial is not None
    check_polynomial(partition.polynomial)
    ring, delta = GaloisRing(partition.polynomial), partition.delta
    parts = elements % ring.size
    found = exponents(ring, np.append(parts, ring.negate(parts)))
    own, of_negatives = found[: len(parts)], found[len(parts) :]
    for element, (i, j), (_, negative_j) in zip(elements.tolist(), own, of_negatives, strict=True):
        formula = _formula(i, j)
        if partition.gamma:
            formula = f"({formula}, {element_text(element, delta, partition.gamma)[delta:]})"
        if i is None:
            j = negative_j = None  # Only a unit has cosets.
        coset, negative = _cyclotomic_coset(j, delta), _cyclotomic_coset(negative_j, delta)
        yield {"element": formula, "i": i, "j": j, "coset": coset, "negative_coset": negative}


def _row(kind: str, index: int, digits: Iterable[str]) -> Row:
    names = ("c", "2c", "-c") if kind == "triple" else ("a", "b", "a+b")
    members = [{"name": name, "digits": text} for name, text in zip(names, digits, strict=True)]
    return {"kind": kind, "index": index, "members": members}


def base_block_rows(partition: Partition, limit: int) -> list[Row]:
    """Describe up to `limit` listed blocks, the triples first."""
    delta, gamma = partition.delta, partition.gamma
    shares = _shares([len(getattr(partition, name)) for name in _KINDS], limit)
    rows: list[Row] = []
    elements: list[int] = []
    for (field, kind), share in zip(_KINDS.items(), shares, strict=True):
        blocks = _three_members(Module(delta, gamma), getattr(partition, field)[:share])
        for index, three in enumerate(blocks.tolist()):
            rows.append(_row(kind, index, (element_text(x, delta, gamma) for x in three)))
            elements += three
    if partition.polynomial is not None:
        members = [member for row in rows for member in row["members"]]
        described = _in_notation(partition, np.array(elements, np.int64))
        for member, notation in zip(members, described, strict=True):
            member.update(notation)
    return rows


def column_rows(matrix: CheckMatrix, limit: int) -> list[Row]:
    """Describe up to `limit` coordinates of a matrix, with each column as a string of digits."""
    shares = _shares([matrix.m, matrix.n_prime, matrix.n_double_prime], limit)
    parts = np.split(matrix.rows.T, [2 * matrix.m, 2 * (matrix.m + matrix.n_prime)])
    rows: list[Row] = []
    for kind, columns, share in zip(reversed(_KINDS.values()), parts, shares, strict=True):
        for index in range(share):
            if kind == "triple":
                a, b = columns[index], 2 * columns[index]
            else:
                a, b = columns[2 * index], columns[2 * index + 1]
            rows.append(_row(kind, index, ("".join(map(str, x % 4)) for x in (a, b, a + b))))
    return rows


def _coset_name(coset: list[int] | None) -> str:
    return "" if coset is None else f"C_{coset[0]} (size {len(coset)})"


def table_lines(rows: list[Row]) -> list[list[str]]:
    """Return a line of the table for each member, with the columns of `HEADER`."""
    lines = []
    for row in rows:
        label = f"{row['kind']} {row['index']}"
        for member in row["members"]:
            cosets = [_coset_name(member.get(name)) for name in ("coset", "negative_coset")]
            lines.append(
                [label, member["name"], member["digits"], member.get("element", ""), *cosets]
            )
            label = ""
    return lines


def _colour(index: int) -> str:
    """Return a light colour. The hues advance by the golden angle, so that neighbours differ."""
    lightness = (0.80, 0.70, 0.88)[index % 3]
    channels = colorsys.hls_to_rgb((0.58 + index * 0.381966) % 1, lightness, 0.7)
    return "".join(f"{round(255 * channel):02X}" for channel in channels)


def picture_of(layout: Layout) -> Picture:
    """Draw a small partition as a grid with one cell for each element."""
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
