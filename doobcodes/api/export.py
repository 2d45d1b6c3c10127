"""`export`: a check matrix or a generator matrix, with its conventions in a header."""

from importlib import resources
from typing import Unpack

import numpy as np

from doobcodes.api.load import MatrixOptions, Source, load
from doobcodes.codes.layout import Layout, layout_of
from doobcodes.codes.systematic import generator_matrix
from doobcodes.exports.formats import WRITERS, Pieces, Sheet, nested_list
from doobcodes.wording import generator_name
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import CheckMatrix, Partition
from doobcore.runtime.errors import InputError, brief, require_choice
from doobcore.runtime.files import StrPath, write_pieces

FORMATS = ("gap", *WRITERS)
MATRICES = ("check", "generator")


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


def _gap(sheet: Sheet, layout: Layout) -> Pieces:
    """The data, then `check.g`. A generator matrix comes with its check matrix."""
    yield sheet.comment("#") + f"{sheet.name} := ".encode()
    yield from nested_list(sheet.matrix.rows)
    if sheet.name == "G":
        yield b";;\nH := "
        yield from nested_list(layout.check_matrix())
    module, source = layout.module, layout.source
    listed = source.symmetry if isinstance(source, Partition) else ()
    names = (generator_name(entry, index) for index, entry in enumerate(listed))
    matrices = (module.digits(np.array(move.images)).T.tolist() for move in layout.symmetries)
    entries = ",\n  ".join(
        f'["{name}", {rows}]' for name, rows in zip(names, matrices, strict=True)
    )
    yield (
        f";;\nshrikhande := {layout.m};;\nbinaryPairs := {layout.facts.n_prime};;\n"
        f"hasGenerator := {str(sheet.name == 'G').lower()};;\n"
        f"scales := {(4 // module.moduli).tolist()};;\nsymmetries := [{entries}];;\n"
    ).encode()
    yield resources.files("doobcodes.exports").joinpath("check.g").read_bytes()


def export(
    source: Source,
    path: StrPath,
    *,
    format: str = "matrix",
    matrix: str = "check",
    **options: Unpack[MatrixOptions],
) -> None:
    """Write the `check` or `generator` matrix of a valid code. The path `-` is standard output.

    The formats are matrix, gap, magma, sage, latex, mtx and npy. `load` reads each one back.
    """
    require_choice(format, "format", FORMATS)
    if matrix not in MATRICES:
        raise InputError(f"the matrix must be check or generator, not {brief(matrix)}")
    layout = layout_of(load(source, **options))
    name, rows = (
        ("H", layout.check_matrix()) if matrix == "check" else ("G", generator_matrix(layout))
    )
    sheet = Sheet(
        CheckMatrix(rows, layout.m, layout.facts.n_prime), name, _header(layout, matrix, len(rows))
    )
    write_pieces(path, _gap(sheet, layout) if format == "gap" else WRITERS[format](sheet))
