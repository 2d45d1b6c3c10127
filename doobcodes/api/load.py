"""`load`: files and other objects to codes."""

import os
from typing import TYPE_CHECKING, Any, TypedDict, Union, Unpack

from numpy.typing import ArrayLike

from certify.certificate import Certificate, certified_code
from doobcodes.result import Result
from doobcore.formats.code_file import from_document, read_code
from doobcore.formats.matrices.arrays import from_array
from doobcore.formats.matrices.entries import RawMatrix
from doobcore.formats.matrices.split import to_check_matrix
from doobcore.partition import CheckMatrix, Partition
from doobcore.product import ProductCode
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import StrPath, located

if TYPE_CHECKING:
    from doobcodes.codes.code import Code

Loaded = Partition | CheckMatrix | ProductCode
Source = Union[StrPath, Loaded, Result, Certificate, "Code", dict[str, Any], ArrayLike]


class MatrixOptions(TypedDict, total=False):
    """How to read a matrix: m, where the file leaves it open, and whether rows are codewords."""

    shrikhande: int | None
    generator: bool


def _from_result(result: Result) -> Loaded:
    if len(result.partitions) > 1:
        count = len(result.partitions)
        raise InputError(f"this result has {count} partitions; pass one of `result.partitions`")
    if result.partitions:
        return result.partitions[0]
    if result.certificate is None:
        raise InputError(f"this result has the status {result.status}, and holds no code")
    return certified_code(result.certificate)


def _from_object(source: Any) -> Loaded | RawMatrix:
    if isinstance(source, Result):
        return _from_result(source)
    if isinstance(source, Certificate):
        return certified_code(source)
    content = getattr(source, "_source", source)  # That of a Code, whose module imports this one.
    if isinstance(content, Loaded):
        return content
    return from_document(source) if isinstance(source, dict) else from_array(source)


def _with_options(found: Loaded | RawMatrix, shrikhande: int | None, generator: bool) -> Loaded:
    if isinstance(found, RawMatrix):
        return to_check_matrix(found, shrikhande, generator)
    if isinstance(found, CheckMatrix) and (generator or shrikhande not in (None, found.m)):
        raise InputError("a CheckMatrix is read already; pass its `rows` to read it another way")
    return found


def load(source: Source, **options: Unpack[MatrixOptions]) -> Loaded:
    """Read a partition, a matrix or a product code, without checking that it is perfect.

    Every function that takes a code takes what this one does.

    Args:
        source: A file name, or `-` for standard input; parsed JSON; a matrix as lists, or from
            NumPy, pandas, sympy or Sage; or a `Result`, `Certificate` or `Code` that holds a code.
        **options: `shrikhande` is m, for a matrix that leaves it open. `generator=True` makes its
            rows codewords. Other codes need no options, and ignore them.

    Returns:
        A `Partition`, a `CheckMatrix` or a `ProductCode`.

    Example:
        >>> from doobcodes import load
        >>> matrix = load([[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]])
        >>> matrix.m, matrix.n_prime, matrix.n_double_prime
        (1, 0, 3)
    """
    if unknown := options.keys() - MatrixOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    shrikhande, generator = options.get("shrikhande"), options.get("generator", False)
    if isinstance(source, str | os.PathLike):
        with located(source):
            return _with_options(read_code(source, generator), shrikhande, generator)
    return _with_options(_from_object(source), shrikhande, generator)
