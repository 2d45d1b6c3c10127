"""`report`: verify a certificate, then set it out for readers."""

import contextlib
import hashlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from certify.certificate import Certificate, write_certificate
from certify.verification import verify_certificate
from doobcodes.inputs.certificates import CertificateSource, as_certificate
from doobcodes.kinds.table import report_content
from doobcodes.render.html import OUR_PAGE, fill
from doobcodes.render.latex import OUR_FRAGMENT, render_fragment
from doobcodes.render.progress import progress_bar
from doobcodes.result import Result
from doobcore.runtime.errors import InputError, InvalidError
from doobcore.runtime.files import (
    StrPath,
    check_replaceable,
    check_writable,
    guarded,
    is_stream,
    located,
    read_bytes,
    readable,
    write_bytes,
)

_UNNAMED = "certificate.json"
"""What the report calls a certificate that came from memory or from a pipe."""


@contextlib.contextmanager
def _as_file(source: StrPath | Certificate) -> Iterator[tuple[StrPath, Path]]:
    """A file that can be read twice, for the check and for the digest, and its name for readers."""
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


def _places(name: Path, html: StrPath | None, latex: StrPath | None) -> tuple[StrPath, StrPath]:
    """Where the page and the fragment go. A name that we choose must not be the user's file."""
    if html is None:
        html = name.with_suffix(".html")
        check_replaceable(html, OUR_PAGE, "name the page with -o")
    if latex is None:
        check_writable(html)  # A folder, say, has no ending to change.
        latex = Path(name if is_stream(html) else html).with_suffix(".tex")
        check_replaceable(latex, OUR_FRAGMENT, "name the LaTeX fragment with --latex")
    return html, latex


def report(
    certificate: CertificateSource, *, html: StrPath | None = None, latex: StrPath | None = None
) -> Result:
    """Verify a certificate, and write it up as an HTML page and a LaTeX fragment.

    Args:
        certificate: A certificate, its file, or a result that has one.
        html: The file for the page. By default it is named after the certificate's file, or else
            `certificate.html`.
        latex: The file for the fragment. By default it is named after the page.

    Returns:
        The status `done`, or `rejected` with no file written.

    Example:
        >>> from doobcodes import cyclic, report
        >>> print(report(cyclic(7), html="no-cyclic.html"))
        done: verified the certificate and wrote no-cyclic.html and no-cyclic.tex
    """
    with _as_file(as_certificate(certificate)) as (path, name):
        html, latex = _places(name, html, latex)
        try:
            with guarded(html, latex), progress_bar("verifying") as progress:
                found = verify_certificate(path, progress)
        except InvalidError as error:
            return Result("rejected", str(error), {"witness": error.witness})
        digest = hashlib.sha256(read_bytes(path)).hexdigest()
    content = report_content(found, readable(name.name), digest)
    write_bytes(html, fill("report.html", content=content).encode(errors="replace"))
    write_bytes(latex, render_fragment(content).encode(errors="replace"))
    files = {"html": os.fspath(html), "latex": os.fspath(latex)}
    message = f"verified the certificate and wrote {files['html']} and {files['latex']}"
    return Result("done", message, files)
