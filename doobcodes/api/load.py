"""`load`: files to objects."""

import io
import os
import re
from typing import Any, TypedDict, Unpack

from numpy.typing import ArrayLike

from certify.certificate import FORMAT
from doobcodes.api.save import is_npz
from doobcore.formats import npy, partition_npz
from doobcore.formats.matrices.arrays import from_array, parse_matrix_market, parse_npy
from doobcore.formats.matrices.entries import RawMatrix
from doobcore.formats.matrices.split import to_check_matrix
from doobcore.formats.matrices.text import parse_text
from doobcore.formats.partition_json import from_json
from doobcore.formats.text import decode_text, parse_json
from doobcore.partition import CheckMatrix, Partition
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import StrPath, located, read_bytes

Source = StrPath | Partition | CheckMatrix | dict[str, Any] | ArrayLike


class MatrixOptions(TypedDict, total=False):
    """How to read a matrix: m, where the file leaves it open, and whether rows are codewords."""

    shrikhande: int | None
    generator: bool


def _read(path: StrPath) -> Partition | RawMatrix:
    if path != "-" and os.path.isfile(path):
        with open(path, "rb") as stream:
            if stream.read(4) == partition_npz.MAGIC or is_npz(path):
                return partition_npz.read_npz(stream)
    data = read_bytes(path)
    if data.startswith(partition_npz.MAGIC):
        return partition_npz.read_npz(io.BytesIO(data))
    if data.startswith(npy.MAGIC):
        return parse_npy(data)
    text = decode_text(data)
    if re.match(r"\s*%%MatrixMarket", text, re.I):
        return parse_matrix_market(text)
    if not re.match(r'\s*\{\s*("|\}|\Z)', text) and not os.fspath(path).lower().endswith(".json"):
        return parse_text(text)
    document = parse_json(text)
    if isinstance(document, list) and document and all(isinstance(row, list) for row in document):
        return parse_text(text)
    if isinstance(document, dict) and document.get("format") == FORMAT:
        raise InputError("this is a certificate, for `doob verify` or `doob report`")
    return from_json(document)


def _convert(
    found: Partition | CheckMatrix | RawMatrix, options: MatrixOptions
) -> Partition | CheckMatrix:
    if unknown := options.keys() - {"shrikhande", "generator"}:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    shrikhande, generator = options.get("shrikhande"), options.get("generator", False)
    if isinstance(found, RawMatrix):
        return to_check_matrix(found, shrikhande, generator)
    if isinstance(found, CheckMatrix) and (generator or shrikhande not in (None, found.m)):
        raise InputError("a CheckMatrix is read already; pass its `rows` to read it another way")
    return found


def load(source: Source, **options: Unpack[MatrixOptions]) -> Partition | CheckMatrix:
    """Read a partition or a matrix, without checking that it is a perfect code.

    `source` is a file name (`-` for standard input), a partition as a parsed JSON object, or a
    matrix as an array. Every function that takes a code takes these too. A partition needs no
    options, and ignores them.
    """
    if isinstance(source, str | os.PathLike):
        with located(source):
            return _convert(_read(source), options)
    if isinstance(source, Partition | CheckMatrix):
        return _convert(source, options)
    return _convert(from_json(source) if isinstance(source, dict) else from_array(source), options)
