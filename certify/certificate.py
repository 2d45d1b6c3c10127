"""Certificates: making them, and their files. The format is in docs/formats.md."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from certify.claims import check, code_claims
from certify.cyclic import cyclic_claims, no_cyclic_claims
from certify.options import Model
from doobcore.formats.partition_json import to_json
from doobcore.formats.partition_npz import npz_pieces
from doobcore.formats.text import json_bytes
from doobcore.partition import CheckMatrix, Partition, Progress, no_progress
from doobcore.question import Question
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import StrPath, write_bytes, write_pieces

FORMAT = "doob-certificate"
MAX_EMBEDDED_BLOCKS = 6000
MAX_EMBEDDED_BYTES = 500_000

Pieces = Callable[[], Iterable[bytes | memoryview]]


@dataclass(frozen=True, eq=False)
class Certificate:
    """Claims with their evidence. Write it with `save`, and check it again with `verify`."""

    kind: str
    claims: dict[str, Any]
    _evidence: dict[str, Any] = field(repr=False)
    _beside: dict[str, Pieces] = field(repr=False, default_factory=dict)


def document(certificate: Certificate) -> dict[str, Any]:
    header = {"format": FORMAT, "version": 1, "kind": certificate.kind}
    return header | {"claims": certificate.claims, "evidence": certificate._evidence}


def write_certificate(certificate: Certificate, path: StrPath) -> None:
    """The evidence goes first, so that no certificate ever lacks it."""
    for name, pieces in certificate._beside.items():
        if path == "-" or (Path(path).exists() and not Path(path).is_file()):
            raise InputError("this certificate has evidence in a second file; give a file name")
        write_pieces(Path(path).with_name(name), pieces())
    write_bytes(path, json_bytes(document(certificate)))


def _set_beside(pattern: str, pieces: Pieces) -> tuple[dict[str, str], dict[str, Pieces]]:
    """Name large evidence after its digest, so that the name depends on nothing else."""
    digest = hashlib.sha256()
    for piece in pieces():
        digest.update(piece)
    name = pattern.format(digest.hexdigest()[:12])
    return {"file": name, "sha256": digest.hexdigest()}, {name: pieces}


def _lines(pattern: str, lines: list[str]) -> tuple[Any, dict[str, Pieces]]:
    data = "".join(line + "\n" for line in lines).encode()
    return (lines, {}) if len(data) <= MAX_EMBEDDED_BYTES else _set_beside(pattern, lambda: [data])


def _matrix_certificate(kind: str, claims: dict[str, Any], matrix: CheckMatrix) -> Certificate:
    texts = [(row + 48).tobytes().decode() for row in matrix.rows]
    rows, beside = _lines("matrix-{}.txt", texts)
    return Certificate(
        kind, claims, {"m": matrix.m, "n_prime": matrix.n_prime, "rows": rows}, beside
    )


def certify_code(
    code: Partition | CheckMatrix, method: str = "auto", progress: Progress = no_progress
) -> Certificate:
    claims = code_claims(code, check(code, method, progress))
    if isinstance(code, CheckMatrix):
        return _matrix_certificate("check-matrix", claims, code)
    if code.listed <= MAX_EMBEDDED_BLOCKS:
        return Certificate("partition", claims, {"partition": to_json(code)})
    reference, beside = _set_beside(f"delta{code.delta}-{{}}.npz", lambda: npz_pieces(code))
    return Certificate("partition", claims, {"partition": reference}, beside)


def certify_cyclic(matrix: CheckMatrix) -> Certificate:
    return _matrix_certificate("cyclic", cyclic_claims(matrix), matrix)


def certify_no_cyclic(delta: int) -> Certificate:
    return Certificate("no-cyclic", *no_cyclic_claims(delta))


def impossible_claims(question: Question) -> dict[str, Any]:
    return question.to_json() | {"partition_exists": False}


def model_evidence(question: Question, model: Model) -> dict[str, Any]:
    """The question stands again here, so that a changed claim never passes by luck."""
    return {"question": question.to_json(), "items": model.items, "options": model.options}


def impossibility(
    question: Question, model: Model, proof: list[dict[str, Any]] | list[str], kind: str
) -> Certificate:
    """Wrap a proof that the caller has checked: `kind` is `obstructions` or `drat`."""
    stored, beside = (
        _lines("proof-{}.drat", list(map(str, proof))) if kind == "drat" else (proof, {})
    )
    evidence = model_evidence(question, model) | {kind: stored}
    return Certificate("impossible", impossible_claims(question), evidence, beside)
