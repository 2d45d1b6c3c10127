"""`verifier_source`: the stand-alone verifier as text."""

from pathlib import Path

from certify.certificate import Certificate, document
from certify.stated import Stated, read_stated
from certify.verification import KINDS
from certify.verifier_text import verifier_text
from doobcodes.inputs.certificates import CertificateSource, as_certificate
from doobcore.runtime.errors import InputError, InvalidError, brief
from doobcore.runtime.files import StrPath, located


def _stated(certificate: StrPath | Certificate) -> Stated:
    if isinstance(certificate, Certificate):
        evidence = document(certificate)["evidence"]
        return Stated(certificate.kind, certificate.claims, evidence, Path())
    with located(certificate):
        try:
            stated = read_stated(certificate)
        except InvalidError as error:  # No verdict was asked for.
            raise InputError(str(error)) from None
        if stated.kind not in KINDS:
            raise InputError(f"unknown kind of certificate {brief(stated.kind)}")
        return stated


def verifier_source(certificate: CertificateSource | None = None) -> str:
    """The stand-alone verifier: one file for Python 3.9 or later, with no library to install.

    Args:
        certificate: A certificate, its file, or a result that has one. The verifier then holds only
            what that kind of certificate and its method of proof need, and exits 2 on any other.
            The certificate itself is not checked here. By default the verifier checks all kinds.

    >>> import doobcodes
    >>> certificate = doobcodes.certify(doobcodes.construct(3)).certificate
    >>> short = doobcodes.verifier_source(certificate)
    >>> "DRAT" in short, "DRAT" in doobcodes.verifier_source()
    (False, True)
    """
    return verifier_text(None if certificate is None else _stated(as_certificate(certificate)))
