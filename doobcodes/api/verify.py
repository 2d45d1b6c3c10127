"""`verify`: check a certificate again."""

import contextlib
import os
import shlex
from typing import Any

from certify.certificate import Certificate
from certify.refutations.cover import dimacs
from certify.stated import Verified, read_stated
from certify.verification import KINDS, verify_certificate
from doobcodes.exports.coq import require_coq_name
from doobcodes.inputs.certificates import CertificateSource, as_certificate, verified_certificate
from doobcodes.kinds.table import coq_exporter, coq_source, verdict
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcodes.wording.reasons import reason
from doobcore.runtime.errors import InputError, InvalidError
from doobcore.runtime.files import StrPath, guarded, is_stream, located, write_bytes


def _check_suits_coq(certificate: StrPath | Certificate, path: StrPath) -> None:
    """Refuse now, and not after a long verification."""
    if not is_stream(path):
        require_coq_name(path)
    if isinstance(certificate, Certificate):
        coq_exporter(certificate.kind, certificate.claims)
    elif not is_stream(certificate):
        with contextlib.suppress(InvalidError), located(certificate):  # `verify` will reject it.
            stated = read_stated(certificate)
            if stated.kind in KINDS:
                coq_exporter(stated.kind, stated.claims)


def _write_for_other_checkers(
    found: Verified, cnf: StrPath | None, drat: StrPath | None, coq: StrPath | None
) -> None:
    """All the files, or none if one cannot be had."""
    texts = []
    if cnf is not None or drat is not None:
        if found.drat is None:
            raise InputError(
                "the certificate holds, but has no DRAT proof; `search --proof drat` makes one"
            )
        clauses, proof = found.drat
        texts += [(cnf, dimacs(clauses)), (drat, proof)]
    if coq is not None:
        texts.append((coq, coq_source(found)))
    for path, text in texts:
        if path is not None:
            write_bytes(path, text.encode())


def verify(
    certificate: CertificateSource,
    *,
    cnf: StrPath | None = None,
    drat: StrPath | None = None,
    coq: StrPath | None = None,
) -> Result:
    """Derive every claim of a certificate again, from its evidence alone.

    Args:
        certificate: A certificate, its file, or a result that has one.
        cnf: If it rests on a SAT solver's proof, a file for the formula, for another checker.
        drat: Likewise a file for the proof.
        coq: A file to write, such as `Proof.v`, with which Coq checks the certificate.

    Returns:
        The status `verified`, with the `kind`, the `claims` and the certificate, or `rejected`,
        with a `witness`.

    Example:
        >>> from doobcodes import search, verify
        >>> result = verify(search("D(9,2+1)"))
        >>> result.status, result["claims"]["partition_exists"]
        ('verified', False)
    """
    with guarded(cnf, drat, coq):
        certificate = as_certificate(certificate)
        if coq is not None:
            _check_suits_coq(certificate, coq)
        try:
            with progress_bar("verifying") as progress:
                found = verify_certificate(certificate, progress)
        except InvalidError as error:
            return Result("rejected", str(error), {"witness": error.witness})
    _write_for_other_checkers(found, cnf, drat, coq)
    message = verdict(found)
    details: dict[str, Any] = {"kind": found.kind, "claims": found.claims}
    if why := reason(found):
        message += f"\nreason: {why}"
        details["reason"] = why
    if coq is not None and not is_stream(coq):
        details["coq"] = os.fspath(coq)
        message += f"\nwrote a proof for Coq; check it with: coqc {shlex.quote(os.fspath(coq))}"
    return Result(
        "verified", message, details, certificate=verified_certificate(certificate, found)
    )
