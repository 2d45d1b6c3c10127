"""`certify`: decide whether a partition or a matrix gives a 1-perfect code."""

from typing import Unpack

from certify.certificate import (
    Certificate,
    certify_code,
)
from certify.claims import choose_method
from doobcodes.api.load import MatrixOptions, Source, load
from doobcodes.progress import progress_bar
from doobcodes.result import Result
from doobcodes.wording import describe_code
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.partition import CheckMatrix, Partition
from doobcore.runtime.errors import InternalError, InvalidError


def reading_notes(code: Partition | CheckMatrix) -> list[str]:
    return list(code.notes) if isinstance(code, CheckMatrix) else []


def certify(source: Source, *, method: str = "auto", **options: Unpack[MatrixOptions]) -> Result:
    """Decide whether a partition, a matrix or a product code is a 1-perfect code.

    Args:
        source: The code, as for `load`.
        method: `expansion` lists every block, `orbits` checks one element of each orbit of xi,
            and `auto` chooses. All give the same certificate.
        **options: `shrikhande` and `generator`, as for `load`.

    Returns:
        The status `valid`, with the `claims` and a certificate, or `invalid`, with a `witness`.

    Example:
        >>> from doobcodes import certify
        >>> result = certify([[2, 3, 1, 0, 1], [1, 2, 0, 1, 1]])
        >>> result.status, result["claims"]["m"], result["claims"]["n"]
        ('valid', 1, 3)
    """
    code = load(source, **options)
    details = {"method": choose_method(code, method), "notes": reading_notes(code)}
    try:
        with progress_bar("certifying") as progress:
            certificate = certify_code(code, method, progress)
    except InvalidError as error:
        return Result("invalid", str(error), {"witness": error.witness, **details})
    message = describe_code(certificate.claims)
    if isinstance(code, Partition) and code.polynomial:
        message += f"\npolynomial: {format_polynomial(code.polynomial)}, basic primitive"
    return Result("valid", message, {"claims": certificate.claims, **details}, (), certificate)


def certify_own(partition: Partition) -> Certificate:
    """Certify what we have built or found. If that fails, the fault is ours."""
    result = certify(partition)
    if result.certificate is None:
        raise InternalError(f"our own partition is invalid: {result.message}")
    return result.certificate
