"""`certify`, `verify` and `cyclic`: answers that come with, or from, a certificate."""

from importlib import resources
from typing import Unpack

from certify.certificate import (
    Certificate,
    certify_code,
    certify_cyclic,
    certify_no_cyclic,
    document,
)
from certify.claims import choose_method
from certify.cyclic import MAX_DELTA
from certify.refutation import dimacs
from certify.verification import verify_certificate
from doobcodes.progress import progress_bar
from doobcodes.result import Result
from doobcodes.storage import MatrixOptions, Source, load
from doobcodes.wording import describe_claims, describe_code, no_cyclic_argument
from doobcore.arithmetic.polynomial import format_polynomial
from doobcore.partition import CheckMatrix, Partition
from doobcore.runtime.errors import InputError, InternalError, InvalidError, require_integer
from doobcore.runtime.files import StrPath, write_bytes


def reading_notes(code: Partition | CheckMatrix) -> list[str]:
    return list(code.notes) if isinstance(code, CheckMatrix) else []


def certify(source: Source, *, method: str = "auto", **options: Unpack[MatrixOptions]) -> Result:
    """Decide whether a partition or matrix gives a 1-perfect code.

    The status is `valid`, with a certificate, or `invalid`, with a `witness`. `method` is
    `auto`, `expansion` or `orbits`; all give the same certificate.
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


def verify(
    certificate: StrPath | Certificate, *, cnf: StrPath | None = None, drat: StrPath | None = None
) -> Result:
    """Derive every claim of a certificate again. The status is `verified` or `rejected`.

    If it rests on a DRAT proof, `cnf` and `drat` name files to write for another checker.
    """
    try:
        with progress_bar("verifying") as progress:
            found = verify_certificate(certificate, progress)
    except InvalidError as error:
        return Result("rejected", str(error), {"witness": error.witness})
    if cnf is not None or drat is not None:
        if found.drat is None:
            raise InputError(
                "the certificate holds, but has no DRAT proof; `search --proof drat` makes one"
            )
        for path, text in ((cnf, dimacs(found.drat[0])), (drat, found.drat[1])):
            if path is not None:
                write_bytes(path, text.encode())
    details = {"kind": found.kind, "claims": found.claims}
    return Result("verified", describe_claims(found.kind, found.claims), details)


def verifier_source() -> str:
    """The stand-alone verifier: one Python file that needs only the standard library."""
    return resources.files("certify").joinpath("standalone.py").read_text(encoding="utf-8")


def cyclic(delta: int) -> Result:
    """Is there a cyclic 1-perfect code in the Doob graph of this delta? `found` or `impossible`."""
    delta = require_integer(delta, "delta", 2, MAX_DELTA)
    try:
        certificate = certify_no_cyclic(delta)
    except InvalidError:  # The lemma leaves this case open, so try the paper's code.
        return _cyclic_code(delta)
    claims = certificate.claims
    verdict, trust = describe_claims(certificate.kind, claims).split("\n")
    steps = no_cyclic_argument(claims, document(certificate)["evidence"])
    return Result(
        "impossible", "\n".join([verdict, *steps, trust]), {"claims": claims}, (), certificate
    )


def _cyclic_code(delta: int) -> Result:
    from doobcodes.codes.layout import layout_of
    from doobcodes.constructing import construct
    from doobcodes.exports.formats import plain_rows

    partition = construct(delta)
    layout = layout_of(partition)
    matrix = CheckMatrix(layout.check_matrix(), layout.m)
    try:
        certificate = certify_cyclic(matrix)
    except InvalidError as error:
        raise InternalError(f"expected a cyclic code at delta = {delta}: {error}") from None
    rows = [row.decode().rstrip() for row in plain_rows(matrix)]
    lines = [describe_code(certificate.claims), "check matrix:", *rows]
    lines.append("the shift moves each column pair, and each single column, one place to the right")
    details = {"claims": certificate.claims, "check_matrix": matrix.rows.tolist()}
    return Result("found", "\n".join(lines), details, (partition,), certificate)
