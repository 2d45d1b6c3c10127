"""`verify`: check a certificate again."""

from certify.certificate import (
    Certificate,
)
from certify.refutation import dimacs
from certify.verification import verify_certificate
from doobcodes.progress import progress_bar
from doobcodes.result import Result
from doobcodes.wording import describe_claims
from doobcore.runtime.errors import InputError, InvalidError
from doobcore.runtime.files import StrPath, write_bytes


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
