"""A certificate of any kind, and the writing of its files. The format is in docs/formats.md."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from certify.stated import FORMAT as FORMAT
from certify.stated import AnyCode
from doobcore.files.text import json_bytes
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import (
    StrPath,
    check_writable,
    guarded,
    is_stream,
    located,
    write_bytes,
    write_pieces,
)
from doobcore.views import views

# Larger evidence goes to a second file, so that a certificate can be read in an editor.
MAX_EMBEDDED_BYTES = 500_000
_DIGITS_IN_NAME = 12  # Of the digest: enough that two files in one folder never share a name.

Pieces = Callable[[], Iterable[bytes | memoryview]]
"""Gives the bytes of a file on demand, so that a large one is never held a second time."""
Beside = dict[str, Pieces]
"""The files that lie beside a certificate, by name."""


@dataclass(frozen=True, eq=False, repr=False)
class Certificate:
    """Claims, with the evidence from which a verifier derives them again.

    `certify`, `search` and `cyclic` return one in their result. Write it with `save`, check it
    with `verify`, and set it out with `report`. One about a code works wherever that code would.

    Attributes:
        kind: What it is about, such as `partition`, `check-matrix` or `impossible`.
        claims: What it proves, as in its file. docs/formats.md lists the claims of each kind.

    >>> import doobcodes
    >>> certificate = doobcodes.certify(doobcodes.construct(3)).certificate
    >>> certificate
    <Certificate (partition): a 1-perfect code in D(7,7)>
    >>> certificate.claims["size_log4"]
    18
    >>> doobcodes.verify(certificate).status
    'verified'
    """

    kind: str
    claims: dict[str, Any]
    _evidence: dict[str, Any]
    _beside: Beside = field(default_factory=dict)
    _code: AnyCode | None = None

    def __repr__(self) -> str:
        return views().certificate_text(self)


def certified_code(certificate: Certificate) -> AnyCode | None:
    """The code that a certificate is about, if any, as `load` would return it."""
    return certificate._code


def document(certificate: Certificate) -> dict[str, Any]:
    """The certificate as its JSON file has it."""
    return {
        "format": FORMAT,
        "version": 1,
        "kind": certificate.kind,
        "claims": certificate.claims,
        "evidence": certificate._evidence,
    }


def _holds(path: Path, pieces: Pieces) -> bool:
    """Return whether a file with exactly these bytes is at `path`."""
    if not path.is_file():
        return False
    with located(path), open(path, "rb") as stream:
        same_start = all(stream.read(len(piece)) == bytes(piece) for piece in pieces())
        return same_start and not stream.read(1)


def write_certificate(certificate: Certificate, path: StrPath) -> None:
    """Write a certificate. Its second file goes first, so that no certificate ever lacks it."""
    if certificate._beside and is_stream(path):
        raise InputError("this certificate has evidence in a second file; give a file name")
    with guarded():
        check_writable(path)
        for name, pieces in certificate._beside.items():
            second_file = Path(path).with_name(name)
            if not _holds(second_file, pieces):  # One that is right may be an input, or read-only.
                write_pieces(second_file, pieces())
        write_bytes(path, json_bytes(document(certificate)))


def set_beside(
    pattern: str, pieces: Pieces, progress: Progress = no_progress
) -> tuple[dict[str, str], Beside]:
    """Name large evidence after its digest, so that the name depends on nothing else."""
    digest = hashlib.sha256()
    for piece in pieces():
        progress(1, 1)
        digest.update(piece)
    name = pattern.format(digest.hexdigest()[:_DIGITS_IN_NAME])
    return {"file": name, "sha256": digest.hexdigest()}, {name: pieces}


def store_lines(pattern: str, lines: list[str]) -> tuple[Any, Beside]:
    """The lines themselves, or a reference to a file named by `pattern` and that file."""
    data = "".join(line + "\n" for line in lines).encode()
    if len(data) <= MAX_EMBEDDED_BYTES:
        return lines, {}
    return set_beside(pattern, lambda: [data])
