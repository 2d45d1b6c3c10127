"""The ways in which a user may give a certificate."""

import os

from certify.certificate import Certificate
from doobcodes.result import Result
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath

CertificateSource = StrPath | Certificate | Result


def as_certificate(source: CertificateSource) -> StrPath | Certificate:
    """A file's name or a certificate as it is, and of a result its certificate."""
    if isinstance(source, Result):
        if source.certificate is None:
            raise InputError(f"this result is {source.status!r}, and has no certificate")
        return source.certificate
    if not isinstance(source, str | os.PathLike | Certificate):
        raise InputError(
            f"expected a certificate, its file, or a result that has one, not {brief(source)}; "
            "`certify` makes one for a code"
        )
    return source
