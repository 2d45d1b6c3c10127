"""`certify`: decide whether a partition or a matrix gives a 1-perfect code."""

from typing import Unpack

from certify.certificate import Certificate, certify_code
from certify.codes.claims import choose_method
from certify.codes.product import certify_product
from certify.stated import AnyCode
from doobcodes.api.load import MatrixOptions, Source, load_to_certify
from doobcodes.codes.mistakes import explained
from doobcodes.inputs.recognition import for_checking
from doobcodes.kinds.table import verdict
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.partition import CheckMatrix, Partition
from doobcore.paste.matrices.split import DualMatrix
from doobcore.product import ProductCode
from doobcore.runtime.errors import InputError, InternalError, InvalidError


def reading_notes(code: AnyCode) -> list[str]:
    return list(code.notes) if isinstance(code, CheckMatrix) else []


def _method_for(code: AnyCode, method: str) -> str:
    if not isinstance(code, ProductCode):
        return choose_method(code, method)
    if method != "auto":
        raise InputError("a product code has one check, that of its labels; leave the method out")
    return "labels"


def _certified(code: AnyCode, method: str) -> tuple[Certificate, str]:
    """The certificate, and its claims in words."""
    if isinstance(code, ProductCode):
        certificate = certify_product(code)
    else:
        with progress_bar("certifying") as progress:
            certificate = certify_code(code, method, progress)
    message = verdict(certificate)
    if isinstance(code, DualMatrix):
        message = f"the span of the rows is perfect; {code.span}\n{message}"
    if isinstance(code, Partition) and code.polynomial:
        message += f"\npolynomial: {format_polynomial(code.polynomial)}, basic primitive"
    return certificate, message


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
    code, notes = for_checking(load_to_certify(source, **options), method)
    details = {"method": _method_for(code, method), "notes": reading_notes(code) + notes}
    try:
        with explained(code):
            certificate, message = _certified(code, method)
    except InvalidError as error:
        return Result("invalid", str(error), {"witness": error.witness, **details})
    return Result("valid", message, {"claims": certificate.claims, **details}, (), certificate)


def certify_own(code: Partition | ProductCode) -> Certificate:
    """Certify what we have built or found. If that fails, the fault is ours."""
    result = certify(code)
    if result.certificate is None:
        raise InternalError(f"our own code is invalid: {result.message}")
    return result.certificate
