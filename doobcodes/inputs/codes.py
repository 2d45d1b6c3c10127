"""The ways in which a user may give a code. `load` is public."""

import contextlib
import os
from pathlib import Path
from typing import Any, Protocol, TypedDict, Unpack, runtime_checkable

from numpy.typing import ArrayLike

from certify.certificate import Certificate, certified_code
from certify.stated import FORMAT
from doobcodes.codes.mistakes import to_check_matrix
from doobcodes.codes.partition import public_partition
from doobcodes.inputs.arrays import from_array
from doobcodes.inputs.code_file import Found, from_document, read_code
from doobcodes.result import Result
from doobcore.files.text import require_header
from doobcore.partition import CheckMatrix, Partition
from doobcore.paste.rows import RawMatrix
from doobcore.product import LabelledCode, require_additive
from doobcore.runtime.errors import InputError, require_fields
from doobcore.runtime.files import StrPath, located

Loaded = Partition | CheckMatrix | LabelledCode


@runtime_checkable
class HoldsCode(Protocol):
    """This type stands for `Code`, which a higher layer defines."""

    _source: Loaded


Source = StrPath | Loaded | Result | Certificate | HoldsCode | dict[str, Any] | ArrayLike


class MatrixOptions(TypedDict, total=False):
    """The options of a matrix give m, which overrules the text, and say if rows are codewords."""

    shrikhande: int | None
    generator: bool


def _code_in(answer: Result | Certificate) -> Loaded:
    """Return the one code of a result or of a certificate in memory."""
    if isinstance(answer, Result) and len(answer.partitions) > 1:
        count = len(answer.partitions)
        raise InputError(f"this result has {count} partitions; pass one of `result.partitions`")
    if isinstance(answer, Result) and answer.partitions:
        return answer.partitions[0]
    certificate = answer.certificate if isinstance(answer, Result) else answer
    if certificate is None or (code := certified_code(certificate)) is None:
        said = answer.status if isinstance(answer, Result) else answer.kind
        raise InputError(f'this is the answer "{said}", which holds no code')
    return code


def _from_certificate(document: dict[str, Any], folder: Path) -> Loaded:
    """Return the code in a certificate's file. Its claims are not looked at."""
    from certify.verification import stated_code

    require_fields(require_header(document, FORMAT), "the certificate", "kind", "evidence")
    return stated_code(document["kind"], require_fields(document["evidence"], "evidence"), folder)


def _from_object(source: Any) -> Loaded | Found:
    if isinstance(source, Result | Certificate):
        return _code_in(source)
    if isinstance(source, HoldsCode):
        return source._source
    if isinstance(source, Loaded):
        return source
    return from_document(source) if isinstance(source, dict) else from_array(source)


def given_code(source: Source, options: MatrixOptions, certificate_files: bool) -> Loaded:
    """Read a code. `certify` takes no `certificate_files`, lest "valid" pass for their verdict."""
    if unknown := options.keys() - MatrixOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    shrikhande, generator = options.get("shrikhande"), options.get("generator", False)
    path = source if isinstance(source, str | os.PathLike) else None
    with contextlib.nullcontext() if path is None else located(path):
        found = _from_object(source) if path is None else read_code(path)
        if isinstance(found, dict):
            if not certificate_files:
                raise InputError("this is a certificate, for `doob verify` or `doob report`")
            found = _from_certificate(found, Path(path or "").parent)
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
            A certificate's file gives its code too.
        **options: `shrikhande` is m, whatever the text of a matrix says. `generator=True` makes
            its rows codewords. Other codes need no options, and ignore them.

    Returns:
        A `Partition`, a `CheckMatrix`, a `ProductCode` or a `ConcatenatedCode`. The `notes` of a
        matrix say what was read and what was left aside.

    Example:
        >>> from doobcodes import load
        >>> matrix = load([[2, 3, 1, 0, 1], [1, 1, 0, 1, 1]])
        >>> matrix.m, matrix.n_prime, matrix.n_double_prime
        (1, 0, 3)
    """
    code = given_code(source, options, certificate_files=True)
    return public_partition(code) if isinstance(code, Partition) else code


def reading_notes(code: Loaded) -> list[str]:
    return list(code.notes) if isinstance(code, CheckMatrix) else []


def load_additive(
    source: Source, **options: Unpack[MatrixOptions]
) -> tuple[Partition | CheckMatrix, list[str]]:
    """Load a code that must be additive, and return it with the notes on its reading."""
    code = require_additive(load(source, **options))
    return code, reading_notes(code)
