"""`verify` checks a certificate, `report` writes it up, and `verifier_source` gives a checker."""

import contextlib
import hashlib
import os
import shlex
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from certify.certificate import Certificate, document, write_certificate
from certify.refutations.drat import dimacs
from certify.stated import Stated, Verified, read_stated
from certify.verification import KINDS, verify_certificate
from certify.verifier_text import verifier_text
from doobcodes import __version__
from doobcodes.exports.coq import require_coq_name
from doobcodes.inputs.certificates import CertificateSource, as_certificate, verified_certificate
from doobcodes.kinds.reasons import reason
from doobcodes.kinds.table import coq_exporter, coq_source, report_content, verdict
from doobcodes.render.html import fill
from doobcodes.render.latex import render_fragment
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcore.runtime.errors import InputError, InvalidError, brief
from doobcore.runtime.files import (
    StrPath,
    check_writable,
    guarded,
    is_stream,
    located,
    read_bytes,
    readable,
    take_notes,
    write_bytes,
)

_UNNAMED = "certificate.json"
"""The report uses this name for a certificate that came from memory or from a pipe."""


def _check_suits_coq(certificate: StrPath | Certificate, path: StrPath) -> None:
    """Refuse a name or a certificate that Coq cannot take, before a long verification."""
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
    """Write all the files that were asked for, or none if one of them cannot be made."""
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
        notes = take_notes()
    message = verdict(found)
    details: dict[str, Any] = {"kind": found.kind, "claims": found.claims}
    if notes:
        details["notes"] = notes
    if why := reason(found):
        message += f"\nreason: {why}"
        details["reason"] = why
    if coq is not None and not is_stream(coq):
        details["coq"] = os.fspath(coq)
        message += f"\nwrote a proof for Coq; check it with: coqc {shlex.quote(os.fspath(coq))}"
        if found.kind == "partition":
            message += "\nthat proof leaves out the order of the group, and its purity"
    return Result(
        "verified", message, details, certificate=verified_certificate(certificate, found)
    )


@contextlib.contextmanager
def _as_file(source: StrPath | Certificate) -> Iterator[tuple[StrPath, Path]]:
    """Yield a file that can be read twice, for the check and the digest, and the name to show."""
    if not isinstance(source, Certificate) and not is_stream(source):
        with located(source):  # Before any file is named after it.
            open(source, "rb").close()
        yield source, Path(source)
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, _UNNAMED)
        if isinstance(source, Certificate):
            write_certificate(source, copy)
        else:
            with located(source):
                write_bytes(copy, read_bytes(source))
        try:
            yield copy, Path(_UNNAMED)
        except InputError as error:
            raise InputError(str(error).replace(str(copy), "the certificate")) from None


def _refuse_to_replace(path: StrPath, fragment: bytes) -> None:
    """Protect a `.tex` file whose name we chose, since it may well be the user's paper."""
    with located(path):
        if os.path.lexists(path) and not (
            os.path.isfile(path) and Path(path).read_bytes() == fragment
        ):
            raise InputError(
                "the report would replace this file; name the LaTeX fragment with --latex"
            )


def report(
    certificate: CertificateSource, *, html: StrPath | None = None, latex: StrPath | None = None
) -> Result:
    """Verify a certificate, and write it up as an HTML page and a LaTeX fragment.

    Args:
        certificate: A certificate, its file, or a result that has one.
        html: The file for the page. By default it is named after the certificate's file, or else
            `certificate.html`.
        latex: The file for the fragment. By default it is named after the page, and then another
            file of that name is refused.

    Returns:
        The status `done`, or `rejected` with no file written.

    Example:
        >>> from doobcodes import cyclic, report
        >>> print(report(cyclic(7), html="no-cyclic.html"))
        done: verified the certificate and wrote no-cyclic.html and no-cyclic.tex
    """
    with _as_file(as_certificate(certificate)) as (path, name):
        page_path = name.with_suffix(".html") if html is None else html
        check_writable(page_path)  # A folder, say, has no ending to change.
        beside_page = Path(name if is_stream(page_path) else page_path).with_suffix(".tex")
        fragment_path = beside_page if latex is None else latex
        with guarded(page_path, fragment_path):
            try:
                with progress_bar("verifying") as progress:
                    found = verify_certificate(path, progress)
            except InvalidError as error:
                return Result("rejected", str(error), {"witness": error.witness})
            digest = hashlib.sha256(read_bytes(path)).hexdigest()
            content = report_content(found, readable(name.name), digest, __version__)
            fragment = render_fragment(content).encode(errors="replace")
            if latex is None:
                _refuse_to_replace(fragment_path, fragment)
            write_bytes(page_path, fill("report.html", content=content).encode(errors="replace"))
            write_bytes(fragment_path, fragment)
            notes = take_notes()
    files = {"html": os.fspath(page_path), "latex": os.fspath(fragment_path)}
    message = f"verified the certificate and wrote {files['html']} and {files['latex']}"
    return Result("done", message, files | {"notes": notes})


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
    """Return the stand-alone verifier: one file for Python 3.9 or later, which needs no library.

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
