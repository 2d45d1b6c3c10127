"""A code's matrix with its conventions in a header, written in one of the formats."""

from importlib import resources

from doobcodes.codes.additive import AdditiveCoder
from doobcodes.codes.layout import Layout, layout_of
from doobcodes.exports.formats import WRITERS, Pieces, Sheet, nested_list
from doobcodes.render.text import generator_name
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import CheckMatrix, Partition
from doobcore.runtime.errors import InputError, brief, require_choice
from doobcore.runtime.files import StrPath, write_pieces

_PAGE_COLUMNS, _PAGE_ROWS = 23, 45
"""What fits on a page of LaTeX's article class."""
_TEX_COLUMNS = 1000
"""About here an array passes the widest box that TeX has."""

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


def _latex_notes(rows: int, columns: int) -> list[str]:
    if columns <= _PAGE_COLUMNS and rows <= _PAGE_ROWS:
        return []
    trouble = "past TeX's capacity" if columns > _TEX_COLUMNS else "too large for a page"
    return [
        f"a matrix of {rows:,} x {columns:,} entries is {trouble}; "
        "`doob report` writes the base blocks as LaTeX instead"
    ]


def write_matrix(
    code: Partition | CheckMatrix, path: StrPath, format: str, matrix: str
) -> list[str]:
    """Check the code and write its matrix. Returns warnings about the file."""
    require_choice(format, "format", FORMATS)
    if matrix not in MATRICES:
        raise InputError(f"the matrix must be check or generator, not {brief(matrix)}")
    layout = layout_of(code)
    if matrix == "check":
        name, rows = "H", layout.check_matrix()
    elif layout.length == layout.module.rank:
        raise InputError("this code has only the zero word, so its generator matrix has no row")
    else:
        name, rows = "G", AdditiveCoder(layout).generator_matrix()
    split = CheckMatrix(rows, layout.m, layout.facts.n_prime)
    sheet = Sheet(split, name, _header(layout, matrix, len(rows)))
    write_pieces(path, _gap(sheet, layout) if format == "gap" else WRITERS[format](sheet))
    return _latex_notes(*rows.shape) if format == "latex" else []
