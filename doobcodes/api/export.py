"""`export`: a check matrix or a generator matrix, for another system."""

import logging
from typing import Unpack

from doobcodes.api.certify import reading_notes
from doobcodes.api.load import MatrixOptions, Source, load
from doobcodes.exports.writing import write_matrix
from doobcore.product import require_additive
from doobcore.runtime.files import StrPath, guarded


def export(
    source: Source,
    path: StrPath,
    *,
    format: str = "matrix",
    matrix: str = "check",
    **options: Unpack[MatrixOptions],
) -> None:
    """Write a matrix of an additive code, with its conventions in a header. `load` reads it back.

    Args:
        source: The code, as for `load`. An invalid one raises `InvalidError`. How a matrix was
            read is logged at the level INFO.
        path: The file, or `-` for standard output.
        format: matrix, gap, magma, sage, latex, mtx or npy. A LaTeX matrix that is too large for
            a page is written, and a warning is logged.
        matrix: `check` or `generator`.
        **options: `shrikhande` and `generator`, as for `load`.

    Example:
        >>> from doobcodes import construct, export, load
        >>> export(construct(3), "H.sage", format="sage")
        >>> load("H.sage").rows.shape
        (3, 21)
    """
    with guarded(path):
        code = require_additive(load(source, **options))
    log = logging.getLogger("doobcodes")
    for note in reading_notes(code):
        log.info(note)
    for warning in write_matrix(code, path, format, matrix):
        log.warning(warning)
