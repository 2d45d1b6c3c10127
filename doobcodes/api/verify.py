"""`verify`: check a certificate again."""

from certify.certificate import Certificate
from certify.refutation import dimacs
from certify.verification import verify_certificate
from doobcodes.certificates import CertificateSource, as_certificate
from doobcodes.progress import progress_bar
from doobcodes.reasons import reason
from doobcodes.result import Result
from doobcodes.wording import describe_claims
from doobcore.runtime.errors import InputError, InvalidError
from doobcore.runtime.files import StrPath, check_outputs, write_bytes


def verify(
    certificate: CertificateSource, *, cnf: StrPath | None = None, drat: StrPath | None = None
) -> Result:
    """Derive every claim of a certificate again, from its evidence alone.

    Args:
        certificate: A certificate, its file, or a result that has one.
        cnf: If it rests on a SAT solver's proof, a file for the formula, for another checker.
        drat: Likewise a file for the proof.

    Returns:
        The status `verified`, with the `kind` and the `claims`, or `rejected`, with a `witness`.

    Example:
        >>> from doobcodes import search, verify
        >>> result = verify(search("D(9,2+1)"))
        >>> result.status, result["claims"]["partition_exists"]
        ('verified', False)
    """
    certificate = as_certificate(certificate)
    inputs = [] if isinstance(certificate, Certificate) else [certificate]
    check_outputs([path for path in (cnf, drat) if path is not None], inputs)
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
    message = describe_claims(found.kind, found.claims)
    details = {"kind": found.kind, "claims": found.claims}
    if why := reason(found):
        message += f"\nreason: {why}"
        details["reason"] = why
    return Result("verified", message, details)
