"""Write a code's matrix in each export format, a row at a time, with a header of conventions."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib import resources

import numpy as np

from doobcodes.codes.additive import AdditiveCoder
from doobcodes.codes.layout import Layout
from doobcodes.render.text import generator_name
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import CheckMatrix, Digits, Partition
from doobcore.runtime.batches import BATCH, batches, no_progress
from doobcore.runtime.errors import InputError

Pieces = Iterator[bytes]

_PAGE_COLUMNS, _PAGE_ROWS = 23, 45
"""A matrix of this size fits on a page of LaTeX's article class."""
_TEX_COLUMNS = 1000
"""An array with more columns than about this many is wider than any box that TeX has."""


@dataclass(frozen=True)
class Sheet:
    """A matrix to export, with its name (H or G), its header lines and the code it belongs to."""

    matrix: CheckMatrix
    name: str
    header: list[str]
    layout: Layout

    def comment(self, mark: str) -> bytes:
        return "".join(f"{mark} {line}\n" for line in self.header).encode()


def _joined(digits: Digits, separator: bytes, group: int = 1) -> bytes:
    text = np.empty((len(digits) // group, group + 1), np.uint8)
    text[:, :group], text[:, group] = digits.reshape(-1, group) + ord("0"), ord(separator)
    return text.tobytes()[:-1]


def plain_rows(matrix: CheckMatrix) -> Pieces:
    """Yield the rows in the plain form, with a bar after the Shrikhande pairs."""
    for row in matrix.rows:
        pairs, binary, single = np.split(row, [2 * matrix.m, 2 * (matrix.m + matrix.n_prime)])
        parts = _joined(pairs, b" ", 2), _joined(binary, b" ", 2), _joined(single, b" ")
        yield (b" | " if matrix.m else b" ").join(filter(None, parts)) + b"\n"


def _nested_list(rows: Digits) -> Pieces:
    for index, row in enumerate(rows):
        yield (b",\n[" if index else b"[\n[") + _joined(row, b",") + b"]"
    yield b"\n]"


def _plain(sheet: Sheet) -> Pieces:
    yield sheet.comment("#")
    yield from plain_rows(sheet.matrix)


def _assignment(mark: str, opening: str, closing: bytes, sheet: Sheet) -> Pieces:
    """Assign the matrix to its name, in a language whose comments start with `mark`."""
    yield sheet.comment(mark) + f"{sheet.name} {opening}".encode()
    yield from _nested_list(sheet.matrix.rows)
    yield closing


def _latex(sheet: Sheet) -> Pieces:
    matrix = sheet.matrix
    widths = 2 * matrix.m, 2 * matrix.n_prime, matrix.n_double_prime
    columns = ("|" if matrix.m else "").join(f"*{{{width}}}{{c}}" for width in widths if width)
    yield sheet.comment("%") + f"\\[ {sheet.name} = \\left(\\begin{{array}}{{{columns}}}".encode()
    for index, row in enumerate(matrix.rows):
        yield (b" \\\\\n" if index else b"\n") + _joined(row, b"&")
    yield b"\n\\end{array}\\right) \\]\n"


def _matrix_market(sheet: Sheet) -> Pieces:
    rows = sheet.matrix.rows
    yield b"%%MatrixMarket matrix array integer general\n" + sheet.comment("%")
    yield b"%d %d\n" % rows.shape
    for batch in batches(rows.shape[1], no_progress, 1 + BATCH // len(rows)):
        yield _joined(rows[:, batch].T.ravel(), b"\n") + b"\n"


def _npy(sheet: Sheet) -> Pieces:
    """Write NumPy's format, with our header after the data, where `numpy.load` does not look."""
    rows, header = sheet.matrix.rows, io.BytesIO()
    fields = {"descr": "|u1", "fortran_order": False, "shape": rows.shape}
    np.lib.format.write_array_header_1_0(header, fields)
    yield header.getvalue()
    yield from (row.tobytes() for row in rows)
    yield b"\n" + sheet.comment("#")


def _header(layout: Layout, matrix: str, rows: int) -> list[str]:
    counts, source = layout.params, layout.source
    lines = [
        f"doobcodes {matrix} matrix over Z4 of a 1-perfect code in {graph_name(*counts)}",
        "m = {}, n' = {}, n'' = {}, rows = {}".format(*counts, rows),
        (
            "columns: the m Shrikhande pairs, then the n' pairs over Z2, then the n'' single K4 "
            "columns"
        ),
        "Shrikhande neighbours differ by (0,1), (1,0), (1,1) or their negatives",
    ]
    if isinstance(source, Partition) and source.polynomial:
        basis = "; a check column lists the coefficients of 1, x, x^2 and so on, from the top"
        return [*lines, f"polynomial: {format_polynomial(source.polynomial)}{basis}"]
    return [*lines, "polynomial: none, the code was given without a ring"]


def _gap(sheet: Sheet) -> Pieces:
    """Write the data and then `check.g`. A generator matrix comes with its check matrix."""
    layout = sheet.layout
    yield from _assignment("#", ":= ", b"", sheet)
    if sheet.name == "G":
        yield b";;\nH := "
        yield from _nested_list(layout.check_matrix())
    module, source = layout.module, layout.source
    listed = source.symmetry if isinstance(source, Partition) else ()
    names = (generator_name(entry, index) for index, entry in enumerate(listed))
    matrices = (move.matrix() for move in layout.symmetries)
    entries = ",\n  ".join(
        f'["{name}", {rows}]' for name, rows in zip(names, matrices, strict=True)
    )
    yield (
        f";;\nshrikhande := {layout.m};;\nbinaryPairs := {layout.facts.n_prime};;\n"
        f"hasGenerator := {str(sheet.name == 'G').lower()};;\n"
        f"scales := {(4 // module.moduli).tolist()};;\nsymmetries := [{entries}];;\n"
    ).encode()
    yield resources.files("doobcodes.exports").joinpath("check.g").read_bytes()


WRITERS: dict[str, Callable[[Sheet], Pieces]] = {
    "gap": _gap,
    "matrix": _plain,
    "magma": partial(_assignment, "//", ":= Matrix(Integers(4), ", b");\n"),
    "sage": partial(_assignment, "#", "= matrix(Zmod(4), ", b")\n"),
    "latex": _latex,
    "mtx": _matrix_market,
    "npy": _npy,
}
FORMATS = tuple(WRITERS)
MATRICES = ("check", "generator")


def latex_warnings(sheet: Sheet) -> list[str]:
    """Return a warning if the matrix is too large for a page."""
    rows, columns = sheet.matrix.rows.shape
    if columns <= _PAGE_COLUMNS and rows <= _PAGE_ROWS:
        return []
    trouble = "past TeX's capacity" if columns > _TEX_COLUMNS else "too large for a page"
    return [
        f"a matrix of {rows:,} x {columns:,} entries is {trouble}; "
        "`doob report` writes the base blocks as LaTeX instead"
    ]


def sheet_of(layout: Layout, matrix: str) -> Sheet:
    """Return a code's `check` or `generator` matrix, ready for any of the `WRITERS`."""
    if matrix == "check":
        name, rows = "H", layout.check_matrix()
    elif layout.length == layout.module.rank:
        raise InputError("this code has only the zero word, so its generator matrix has no row")
    else:
        name, rows = "G", AdditiveCoder(layout).generator_matrix()
    split = CheckMatrix(rows, layout.m, layout.facts.n_prime)
    return Sheet(split, name, _header(layout, matrix, len(rows)), layout)
