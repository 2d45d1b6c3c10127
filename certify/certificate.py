"""A certificate of any kind, and the writing of its files. The format is in docs/formats.md."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from certify.stated import FORMAT as FORMAT
from certify.stated import AnyCode
from doobcore.files.partition_npz import write_npz
from doobcore.files.text import json_bytes
from doobcore.graph import Graph, graph_name
from doobcore.partition import Partition
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import (
    StrPath,
    atomic_write,
    check_writable,
    guarded,
    is_stream,
    located,
    write_bytes,
)

# Larger evidence goes to a second file, so that a certificate can be read in an editor.
MAX_EMBEDDED_BYTES = 500_000
_DIGITS_IN_NAME = 12  # Of the digest: enough that two files in one folder never share a name.

Pieces = Callable[[], Iterable[bytes]]
"""A function that returns the bytes of a file, so that they need not be held until then."""
Content = Pieces | Partition
"""What a second file holds. A partition stands for its .npz archive."""
Beside = Mapping[str, Content]
"""The second files of a certificate, by name."""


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
    <Certificate (partition): a 1-perfect code in D(7,0+7)>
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
        claims = self.claims
        if "params" in claims:
            graph = graph_name(*claims["params"])
        else:
            graph = str(Graph(claims["m"], claims["n"], claims.get("n_prime")))
        subject = "a 1-perfect code in" if claims.get("perfect") else "about"
        return f"<Certificate ({self.kind}): {subject} {graph}>"


def certified_code(certificate: Certificate) -> AnyCode | None:
    """Return the code that a certificate is about, if any, as `load` would return it."""
    return certificate._code


def document(certificate: Certificate) -> dict[str, Any]:
    """Return the certificate as its JSON file has it."""
    return {
        "format": FORMAT,
        "version": 1,
        "kind": certificate.kind,
        "claims": certificate.claims,
        "evidence": certificate._evidence,
    }


def _pass_bytes(content: Content, receive: Callable[[bytes], object]) -> None:
    """Hand the bytes of a second file to a function, piece by piece."""
    if isinstance(content, Partition):
        write_npz(content, receive)
    else:
        for piece in content():
            receive(piece)


def _digest(content: Content, progress: Progress = no_progress) -> str:
    """Return the SHA-256 digest of a second file, without writing it."""
    digest = hashlib.sha256()

    def add(piece: bytes) -> None:
        progress(1, 1)
        digest.update(piece)

    _pass_bytes(content, add)
    return digest.hexdigest()


def _holds(path: Path, content: Content) -> bool:
    """Return whether a file with exactly this content is at `path`."""
    if not path.is_file():
        return False
    with located(path), open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest() == _digest(content)


def write_certificate(certificate: Certificate, path: StrPath) -> None:
    """Write a certificate. Its second file goes first, so that no certificate ever lacks it."""
    if certificate._beside and is_stream(path):
        raise InputError("this certificate has evidence in a second file; give a file name")
    with guarded():
        check_writable(path)
        for name, content in certificate._beside.items():
            second_file = Path(path).with_name(name)
            if not _holds(second_file, content):  # One that is right may be an input, or read-only.
                with atomic_write(second_file) as stream:
                    _pass_bytes(content, stream.write)
        write_bytes(path, json_bytes(document(certificate)))


def set_beside(
    pattern: str, content: Content, progress: Progress = no_progress
) -> tuple[dict[str, str], Beside]:
    """Return a reference to a second file with this content, and that file.

    Its name is `pattern` with the start of its digest, and so depends on nothing else.
    """
    digest = _digest(content, progress)
    name = pattern.format(digest[:_DIGITS_IN_NAME])
    return {"file": name, "sha256": digest}, {name: content}


def store_lines(pattern: str, lines: list[str]) -> tuple[Any, Beside]:
    """Return the lines themselves, or if they are long a second file and a reference to it."""
    data = "".join(line + "\n" for line in lines).encode()
    if len(data) <= MAX_EMBEDDED_BYTES:
        return lines, {}
    return set_beside(pattern, lambda: [data])
