"""Check a certificate again. No field is believed: all are derived from the evidence."""

import hashlib
import io
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from certify.certificate import (
    FORMAT,
    Certificate,
    document,
    impossible_claims,
    model_evidence,
    write_certificate,
)
from certify.claims import check, code_claims
from certify.cyclic import cyclic_claims, no_cyclic_claims
from certify.options import rebuild
from certify.refutation import check_drat, check_obstructions, clauses
from doobcore.formats.partition_json import from_json, to_json
from doobcore.formats.partition_npz import read_npz
from doobcore.formats.text import read_json, require_header
from doobcore.partition import CheckMatrix, Partition, Progress, no_progress
from doobcore.question import Question
from doobcore.runtime.errors import InputError, InvalidError, brief, require_fields, require_list
from doobcore.runtime.files import StrPath, located, read_bytes


@dataclass(frozen=True)
class Verified:
    kind: str
    claims: dict[str, Any]
    evidence: dict[str, Any]
    code: Partition | CheckMatrix | None = None
    drat: tuple[list[list[int]], str] | None = None
    """The CNF and the proof, if the certificate rests on one."""


def require_same(stated: Any, derived: Any, place: str) -> None:
    """Equality that tells 1 from true and from 1.0, and names the first difference."""
    if type(stated) is not type(derived):
        raise InputError(f"{place} is {brief(stated)}, which has the wrong type")
    fault = None
    if isinstance(derived, dict):
        for name in stated.keys() - derived.keys():
            fault = f"has the field {brief(name)}, which this verifier does not know"
        for name in [] if fault else require_fields(stated, place, *derived):
            require_same(stated[name], derived[name], f"{place}.{name}")
    elif isinstance(derived, list):
        for index, (one, other) in enumerate(zip(stated, derived, strict=False)):
            require_same(one, other, f"{place}[{index}]")
        if len(stated) != len(derived):
            fault = f"has {len(stated)} entries, but the verifier finds {len(derived)}"
    elif stated != derived:
        fault = f"is {brief(stated)}, but the verifier finds {brief(derived)}"
    if fault:
        raise InvalidError(f"{place} {fault}", reason="false field", field=place)


def _beside(reference: Any, folder: Path) -> Path:
    """The file that a reference names. It must lie in the certificate's own folder."""
    name = require_fields(reference, "a file reference", "file", "sha256")["file"]
    if not isinstance(name, str) or not re.fullmatch(r"\w[\w.-]{0,200}", name):
        raise InputError(f"evidence must be a plain file name, not {brief(name)}")
    if not (folder / name).is_file():
        raise InputError(f"the evidence file {name} does not lie beside the certificate")
    return folder / name


def _require_digest(reference: Any, stream: io.BufferedIOBase) -> None:
    digest = hashlib.file_digest(stream, "sha256").hexdigest()
    derived = {"file": reference["file"], "sha256": digest}
    require_same(reference, derived, f"the reference to {reference['file']}")
    stream.seek(0)


def _lines(value: Any, place: str, folder: Path) -> list[str]:
    if isinstance(value, dict):
        data = read_bytes(_beside(value, folder))
        _require_digest(value, io.BytesIO(data))
        return data.decode("latin-1").splitlines()
    if not all(isinstance(line, str) for line in require_list(value, place)):
        raise InputError(f"{place} must be a list of strings")
    return list(value)


def _partition(evidence: dict[str, Any], folder: Path, progress: Progress) -> Verified:
    stored = require_fields(evidence, "evidence", "partition")["partition"]
    if isinstance(stored, dict) and "file" in stored:
        with open(_beside(stored, folder), "rb") as stream:
            _require_digest(stored, stream)
            partition = read_npz(stream)
    else:
        partition = from_json(stored)
        stored = to_json(partition)
    claims = code_claims(partition, check(partition, "auto", progress))
    return Verified("partition", claims, {"partition": stored}, partition)


def _matrix(kind: str, evidence: dict[str, Any], folder: Path) -> Verified:
    require_fields(evidence, "evidence", "m", "n_prime", "rows")
    rows = _lines(evidence["rows"], "evidence.rows", folder)
    if not rows or not all(re.fullmatch("[0-3]+", r) and len(r) == len(rows[0]) for r in rows):
        raise InputError("evidence.rows must be strings of digits 0 to 3, all of one length")
    digits = np.frombuffer("".join(rows).encode(), np.uint8).reshape(len(rows), -1) - 48
    matrix = CheckMatrix(digits, evidence["m"], evidence["n_prime"])
    claims = cyclic_claims(matrix) if kind == "cyclic" else code_claims(matrix, check(matrix))
    return Verified(
        kind, claims, {name: evidence[name] for name in ("m", "n_prime", "rows")}, matrix
    )


def _impossible(evidence: dict[str, Any], folder: Path, progress: Progress) -> Verified:
    kind = "drat" if "drat" in evidence else "obstructions"
    require_fields(evidence, "evidence", "question", "items", "options", kind)
    question = Question.from_json(evidence["question"])
    model, drat = rebuild(question, progress), None
    derived = model_evidence(question, model) | {kind: evidence[kind]}
    require_same(evidence, derived, "evidence")
    if kind == "drat":
        lines = _lines(evidence[kind], "evidence.drat", folder)
        drat = clauses(model, question), "".join(line + "\n" for line in lines)
        check_drat(*drat, progress)
    else:
        check_obstructions(model, question, evidence[kind])
    return Verified("impossible", impossible_claims(question), derived, drat=drat)


def verify_certificate(
    certificate: StrPath | Certificate, progress: Progress = no_progress
) -> Verified:
    """Raises `InvalidError` if the certificate is false, `InputError` if it is unreadable."""
    if not isinstance(certificate, Certificate):
        return _verify_file(certificate, progress)
    with tempfile.TemporaryDirectory() as folder:  # What is checked is what would be saved.
        write_certificate(certificate, path := Path(folder, "certificate.json"))
        return _verify_file(path, progress)


def _verify_file(path: StrPath, progress: Progress) -> Verified:
    with located(path):
        stated = require_header(read_json(path), FORMAT)
        require_fields(stated, "the certificate", "kind", "claims", "evidence")
        kind, folder = stated["kind"], Path(path).parent
        claims = require_fields(stated["claims"], "claims")
        evidence = require_fields(stated["evidence"], "evidence")
        if not isinstance(kind, str):
            raise InputError(f'"kind" must be a string, not {brief(kind)}')
        if kind == "partition":
            found = _partition(evidence, folder, progress)
        elif kind in ("check-matrix", "cyclic"):
            found = _matrix(kind, evidence, folder)
        elif kind == "no-cyclic":
            found = Verified(kind, *no_cyclic_claims(claims.get("delta")))
        elif kind == "impossible":
            found = _impossible(evidence, folder, progress)
        else:
            raise InvalidError(f"unknown kind of certificate {brief(kind)}", reason="unknown kind")
        derived = Certificate(kind, found.claims, found.evidence)
        require_same(stated, document(derived), "certificate")
        return found
