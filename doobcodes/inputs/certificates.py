"""The ways in which a user may give a certificate."""

import os
import shlex
from collections.abc import Callable
from pathlib import Path

from certify.certificate import Beside, Certificate
from certify.stated import Verified
from doobcodes.result import Result
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath, numbered_entry

CertificateSource = StrPath | Certificate | Result


def as_certificate(source: CertificateSource) -> StrPath | Certificate:
    """Return a file's name or a certificate as it is, and the certificate of a result."""
    if isinstance(source, Result):
        if source.certificate is None:
            raise InputError(f"this result is {source.status!r}, and has no certificate")
        return source.certificate
    if not isinstance(source, str | os.PathLike | Certificate):
        raise InputError(
            f"expected a certificate, its file, or a result that has one, not {brief(source)}; "
            "`certify` makes one for a code"
        )
    if not isinstance(source, Certificate) and numbered_entry(source):
        name = os.fspath(source)  # A verdict on this code would pass for one on the list.
        raise InputError(
            f"{name}: a number after # chooses a code from a list, not a certificate; "
            f"`doob certify {shlex.quote(name)} -o NEW` makes one"
        )
    return source


def verified_certificate(source: StrPath | Certificate, found: Verified) -> Certificate:
    """Return the certificate that was checked. Large evidence is read when it is saved."""
    if isinstance(source, Certificate):
        return source

    def reader(path: Path) -> Callable[[], list[bytes]]:
        return lambda: [path.read_bytes()]

    folder = Path(source).absolute().parent
    beside: Beside = {
        value["file"]: reader(folder / value["file"])
        for value in found.evidence.values()
        if isinstance(value, dict) and "file" in value
    }
    return Certificate(found.kind, found.claims, found.evidence, beside, found.code)
