"""`report`: verify a certificate, then set it out for readers."""

import hashlib
import os
from pathlib import Path

from certify.verification import verify_certificate
from doobcodes.codes.layout import layout_of
from doobcodes.reports.content import content_of
from doobcodes.reports.fragment import render_fragment
from doobcodes.reports.page import render_page
from doobcodes.reports.picture import MAX_ELEMENTS, picture_of
from doobcodes.result import Result
from doobcore.runtime.errors import InputError, InvalidError
from doobcore.runtime.files import StrPath, check_writable, read_bytes, write_bytes


def report(
    certificate: StrPath, *, html: StrPath | None = None, latex: StrPath | None = None
) -> Result:
    """Write an HTML page and a LaTeX fragment. The status is `done`, or `rejected` with no file.

    By default the page is named after the certificate, and the fragment after the page.
    """
    if not os.path.isfile(certificate):
        raise InputError(f"{os.fspath(certificate)}: no such file")
    html = Path(certificate).with_suffix(".html") if html is None else html
    check_writable(html)
    latex = (
        Path(certificate if html == "-" else html).with_suffix(".tex") if latex is None else latex
    )
    check_writable(latex)
    if len({os.path.realpath(path) for path in (certificate, html, latex)}) < 3:
        raise InputError("the certificate, the page and the fragment need three different names")
    try:
        found = verify_certificate(certificate)
    except InvalidError as error:
        return Result("rejected", str(error), {"witness": error.witness})
    small = (
        found.code is not None
        and 4 ** found.claims["delta"] * 2 ** found.claims["gamma"] <= MAX_ELEMENTS
    )
    picture = picture_of(layout_of(found.code)) if found.code is not None and small else None
    content = content_of(found, Path(certificate).name)
    digest = hashlib.sha256(read_bytes(certificate)).hexdigest()
    for path, render in ((html, render_page), (latex, render_fragment)):
        write_bytes(path, render(content, picture, digest).encode(errors="replace"))
    files = {"html": os.fspath(html), "latex": os.fspath(latex)}
    return Result(
        "done", "verified the certificate and wrote {html} and {latex}".format(**files), files
    )
