"""The text of each export format, a row at a time."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from doobcore.partition import CheckMatrix, Digits

Pieces = Iterator[bytes]


@dataclass(frozen=True)
class Sheet:
    """A matrix with its split into kinds of column, its name (H or G) and its header lines."""

    matrix: CheckMatrix
    name: str
    header: list[str]

    def comment(self, mark: str) -> bytes:
        return "".join(f"{mark} {line}\n" for line in self.header).encode()


def _joined(digits: Digits, separator: bytes, group: int = 1) -> bytes:
    text = np.empty((len(digits) // group, group + 1), np.uint8)
    text[:, :group], text[:, group] = digits.reshape(-1, group) + 48, ord(separator)
    return text.tobytes()[:-1]


def plain_rows(matrix: CheckMatrix) -> Pieces:
    for row in matrix.rows:
        pairs, binary, single = np.split(row, [2 * matrix.m, 2 * (matrix.m + matrix.n_prime)])
        parts = _joined(pairs, b" ", 2), _joined(binary, b" ", 2), _joined(single, b" ")
        yield (b" | " if matrix.m else b" ").join(filter(None, parts)) + b"\n"


def nested_list(rows: Digits) -> Pieces:
    for index, row in enumerate(rows):
        yield (b",\n[" if index else b"[\n[") + _joined(row, b",") + b"]"
    yield b"\n]"


def _plain(sheet: Sheet) -> Pieces:
    yield sheet.comment("#")
    yield from plain_rows(sheet.matrix)


def _magma(sheet: Sheet) -> Pieces:
    yield sheet.comment("//") + f"{sheet.name} := Matrix(Integers(4), ".encode()
    yield from nested_list(sheet.matrix.rows)
    yield b");\n"


def _sage(sheet: Sheet) -> Pieces:
    yield sheet.comment("#") + f"{sheet.name} = matrix(Zmod(4), ".encode()
    yield from nested_list(sheet.matrix.rows)
    yield b")\n"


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
    step = (1 << 20) // len(rows)
    for start in range(0, rows.shape[1], step):
        yield _joined(rows[:, start : start + step].T.ravel(), b"\n") + b"\n"


def _npy(sheet: Sheet) -> Pieces:
    """The header comment follows the data, where `numpy.load` does not look."""
    rows, header = sheet.matrix.rows, io.BytesIO()
    fields = {"descr": "|u1", "fortran_order": False, "shape": rows.shape}
    np.lib.format.write_array_header_1_0(header, fields)
    yield header.getvalue()
    yield from (row.tobytes() for row in rows)
    yield b"\n" + sheet.comment("#")


WRITERS: dict[str, Callable[[Sheet], Pieces]] = {
    "matrix": _plain,
    "magma": _magma,
    "sage": _sage,
    "latex": _latex,
    "mtx": _matrix_market,
    "npy": _npy,
}
