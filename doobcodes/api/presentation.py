"""`show` writes out an additive code for a reader, and `export` for another system."""

import os
from typing import Any, Unpack

from doobcodes.codes.layout import Layout, layout_of
from doobcodes.codes.notation import HEADER, base_block_rows, column_rows, table_lines
from doobcodes.exports.matrices import FORMATS, MATRICES, WRITERS, latex_warnings, sheet_of
from doobcodes.inputs.codes import MatrixOptions, Source, load_additive
from doobcodes.render.text import group_name, invariance, markdown_table
from doobcodes.result import Result
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.graph import graph_name
from doobcore.partition import Partition, module_name, symmetry_json
from doobcore.runtime.errors import require_choice, require_integer
from doobcore.runtime.files import StrPath, guarded, take_notes, write_pieces

_MAX_SHOWN = 100_000
_DIGIT_COLUMNS = 3
"""The first so many columns of the table need no ring."""


def _describe(layout: Layout) -> str:
    module = module_name(layout.module.delta, layout.module.gamma)
    graph = graph_name(*layout.params)
    return f"a 1-perfect code in {graph} on {module}{invariance(layout.source)}"


def show(source: Source, *, limit: int = 24, **options: Unpack[MatrixOptions]) -> Result:
    """List the base blocks as ξ^i(1 + 2ξ^j) beside their digits, with their cyclotomic cosets.

    Args:
        source: A code, as for `load`. An invalid one raises `InvalidError`. A matrix, or a
            partition without a polynomial, has no ξ and is shown as digits.
        limit: The most blocks to show.
        **options: `shrikhande` and `generator`, as for `load`.

    Returns:
        The status `done`, with the table as its message, and as data in `result["blocks"]`.

    Example:
        >>> from doobcodes import construct, show
        >>> triple, sixtuple = show(construct(3))["blocks"]
        >>> [member["element"] for member in triple["members"]]
        ['ξ^0', '2ξ^0', 'ξ^0(1 + 2ξ^0)']
    """
    limit = require_integer(limit, "the limit", 1, _MAX_SHOWN)
    code, notes = load_additive(source, **options)
    layout = layout_of(code)
    lines = [_describe(layout)]
    if isinstance(code, Partition):
        rows, listed = base_block_rows(code, limit), code.listed
        generators = [symmetry_json(entry) for entry in code.symmetry]
        if generators:
            lines.append(f"the other blocks are images of these under {group_name(generators)}")
    else:
        rows, listed = column_rows(code, limit), layout.coordinates
    if isinstance(code, Partition) and code.polynomial:
        columns = len(HEADER)
        lines.append(
            f"ξ is a root of {format_polynomial(code.polynomial)}, and "
            f"C_j = {{j, 2j, 4j, ...}} mod {2**code.delta - 1}"
        )
    else:
        columns = _DIGIT_COLUMNS
        lines.append("the code was given without a polynomial, so there is no ξ to write it with")
    cells = [line[:columns] for line in table_lines(rows)]
    lines += ["", markdown_table(HEADER[:columns], cells)]
    if len(rows) < listed:
        lines += ["", f"shown: {len(rows):,} of {listed:,} base blocks; --limit N shows more"]
    details: dict[str, Any] = {"blocks": rows, "listed": listed, "notes": notes}
    return Result("done", "\n".join(lines), details)


def export(
    source: Source,
    path: StrPath,
    *,
    format: str = "matrix",
    matrix: str = "check",
    **options: Unpack[MatrixOptions],
) -> Result:
    """Write a matrix of an additive code, with its conventions in a header. `load` reads it back.

    Args:
        source: The code, as for `load`. An invalid one raises `InvalidError`.
        path: The file, or `-` for standard output.
        format: matrix, gap, magma, sage, latex, mtx or npy.
        matrix: `check` or `generator`.
        **options: `shrikhande` and `generator`, as for `load`.

    Returns:
        The status `done`. Its `notes` say how a matrix was read, and warn of a LaTeX matrix that
        is too large for a page.

    Example:
        >>> from doobcodes import construct, export, load
        >>> export(construct(3), "H.sage", format="sage").status
        'done'
        >>> load("H.sage").rows.shape
        (3, 21)
    """
    require_choice(format, "format", FORMATS)
    require_choice(matrix, "matrix", MATRICES)
    with guarded(path):
        code, notes = load_additive(source, **options)
        layout = layout_of(code)
        sheet = sheet_of(layout, matrix)
        write_pieces(path, WRITERS[format](sheet))
        notes += take_notes()
    if format == "latex":
        notes += latex_warnings(sheet)
    output = os.fspath(path)
    message = "" if path == "-" else f"wrote to {output} the {matrix} matrix of {_describe(layout)}"
    return Result("done", message, {"output": output, "notes": notes})
