"""What a certificate states, read by the rule in docs/formats.md.

The readers of users' files forgive much. These forgive nothing, so that a certificate has one
meaning, and both verifiers give it the same verdict. A malformed value raises `InputError`.
An unknown field or a wrong digest raises `InvalidError`.
"""

import hashlib
import io
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from doobcore.files.text import parse_json, require_header
from doobcore.partition import CheckMatrix, Partition
from doobcore.product import LabelledCode
from doobcore.runtime.batches import Progress, no_progress
from doobcore.runtime.errors import InputError, InvalidError, brief, require_fields, require_list
from doobcore.runtime.files import StrPath, protect, read_bytes

FORMAT = "doob-certificate"

AnyCode = Partition | CheckMatrix | LabelledCode

_PLAIN_FILE_NAME = re.compile(r"\w[\w.-]{0,200}", re.ASCII)
_DIGEST_PIECE = 1 << 24  # Bytes between two reports of progress.


@dataclass(frozen=True)
class Stated:
    """A certificate whose envelope is well formed. Nothing in it has been checked."""

    kind: str
    claims: dict[str, Any]
    evidence: dict[str, Any]
    folder: Path
    """Large evidence lies here, in a second file."""


@dataclass(frozen=True)
class Verified:
    """The claims that were derived from a certificate's evidence."""

    kind: str
    claims: dict[str, Any]
    evidence: dict[str, Any]
    code: AnyCode | None = None
    """The code that the certificate is about, if any, as `load` would return it."""
    drat: tuple[list[list[int]], str] | None = None
    """The CNF and the proof, if the certificate rests on one."""
    model: Any = None
    """For a refutation, the model that the checker derived, of a type that depends on the kind."""


def _decode(data: bytes) -> str:
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding, "surrogatepass")
    except UnicodeDecodeError as error:
        raise InputError(
            f"this is no certificate: it is not {encoding.upper()} text at byte {error.start}"
        ) from None
    if not text.strip():
        raise InputError("the file is empty")
    return text


def read_stated(path: StrPath) -> Stated:
    document = require_header(parse_json(_decode(read_bytes(path))), FORMAT)
    names = "format", "version", "kind", "claims", "evidence"
    _, _, kind, claims, evidence = fields(document, "the certificate", *names)
    if not isinstance(kind, str):
        raise InputError(f'"kind" must be a string, not {brief(kind)}')
    require_fields(claims, "claims")
    require_fields(evidence, "evidence")
    return Stated(kind, claims, evidence, Path(path).parent)


def _false_field(place: str, fault: str) -> InvalidError:
    return InvalidError(f"{place} {fault}", reason="false field", field=place)


def _unknown_field(place: str, name: str) -> InvalidError:
    return _false_field(place, f"has the field {brief(name)}, which this verifier does not know")


def fields(value: Any, place: str, *names: str, optional: tuple[str, ...] = ()) -> list[Any]:
    """Return the values of the named fields of an object, which has no others."""
    require_fields(value, place, *names)
    for name in value:
        if name not in names and name not in optional:
            raise _unknown_field(place, name)
    return [value[name] for name in names]


def _differences(stated: Any, derived: Any, place: str) -> Iterator[InputError | InvalidError]:
    if type(stated) is not type(derived):
        yield InputError(f"{place} is {brief(stated)}, which has the wrong type")
    elif isinstance(derived, dict):
        for name in stated:
            if name not in derived:
                yield _unknown_field(place, name)
        for name in derived:
            if name in stated:
                yield from _differences(stated[name], derived[name], f"{place}.{name}")
            else:
                yield InputError(f'{place} lacks the field "{name}"')
    elif isinstance(derived, list):
        for index, (one, other) in enumerate(zip(stated, derived, strict=False)):
            yield from _differences(one, other, f"{place}[{index}]")
        if len(stated) != len(derived):
            fault = f"has {len(stated)} entries, but the verifier finds {len(derived)}"
            yield _false_field(place, fault)
    elif stated != derived:
        yield _false_field(place, f"is {brief(stated)}, but the verifier finds {brief(derived)}")


def require_same(stated: Any, derived: Any, place: str) -> None:
    """Raise an error that names a difference, unless the values and their types are equal.

    A missing field or a wrong type, wherever it is, comes before any false value.
    """
    if json.dumps(stated, sort_keys=True) == json.dumps(derived, sort_keys=True):
        return
    first_false = None
    for difference in _differences(stated, derived, place):
        if isinstance(difference, InputError):
            raise difference
        first_false = first_false or difference
    raise first_false or _false_field(place, "is not what the verifier finds")


def file_beside(reference: Any, folder: Path) -> Path:
    """Return the file that a reference names, which must lie in the certificate's own folder."""
    name, _ = fields(reference, "a file reference", "file", "sha256")
    if not isinstance(name, str) or not _PLAIN_FILE_NAME.fullmatch(name):
        raise InputError(f"evidence must be a plain file name, not {brief(name)}")
    if not (folder / name).is_file():
        raise InputError(f"the evidence file {name} does not lie beside the certificate")
    protect(folder / name)
    return folder / name


def require_digest(reference: Any, stream: IO[bytes], progress: Progress = no_progress) -> None:
    """Check the digest of an open file, and go back to its start."""
    size = stream.seek(0, io.SEEK_END)
    stream.seek(0)
    digest = hashlib.sha256()
    while piece := stream.read(_DIGEST_PIECE):
        digest.update(piece)
        progress(stream.tell(), size)
    stream.seek(0)
    derived = {"file": reference["file"], "sha256": digest.hexdigest()}
    require_same(reference, derived, f"the reference to {reference['file']}")


def read_lines(value: Any, place: str, folder: Path) -> list[str]:
    """Return a list of strings, or the lines of the second file that stands in its place."""
    if isinstance(value, dict):
        data = read_bytes(file_beside(value, folder))
        require_digest(value, io.BytesIO(data))
        return [line.decode("latin-1") for line in data.splitlines()]
    lines = require_list(value, place)
    if not all(isinstance(line, str) for line in lines):
        raise InputError(f"{place} must be a list of strings")
    return lines
