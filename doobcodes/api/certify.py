"""`certify`: decide whether a partition or a matrix gives a 1-perfect code."""

from typing import Unpack

from certify.codes.claims import choose_method
from certify.stated import AnyCode
from doobcodes.answers.checking import certificate_of
from doobcodes.codes.split import DualMatrix
from doobcodes.inputs.codes import MatrixOptions, Source, given_code, reading_notes
from doobcodes.inputs.recognition import for_checking
from doobcodes.kinds.table import verdict
from doobcodes.result import Result
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.partition import Partition
from doobcore.product import LabelledCode
from doobcore.runtime.errors import InputError, InvalidError


def _method_for(code: AnyCode, method: str) -> str:
    if not isinstance(code, LabelledCode):
        return choose_method(code, method)
    if method != "auto":
        raise InputError("this code has one check, that of its labels; leave the method out")
    return "labels"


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
    code, notes = for_checking(given_code(source, options, certificate_files=False), method)
    details = {"method": _method_for(code, method), "notes": reading_notes(code) + notes}
    try:
        certificate = certificate_of(code, method)
    except InvalidError as error:
        return Result("invalid", str(error), {"witness": error.witness, **details})
    message = verdict(certificate)
    if isinstance(code, DualMatrix):
        message = f"the span of the rows is perfect; {code.span}\n{message}"
    if isinstance(code, Partition) and code.polynomial:
        message += f"\npolynomial: {format_polynomial(code.polynomial)}, basic primitive"
    return Result("valid", message, {"claims": certificate.claims, **details}, (), certificate)
