"""A folder of results, from which `survey` and `groups` resume.

A case has the files NAME.certificate.json and NAME.result.json. Only the certificate is believed:
the case is settled if that verifies and answers the case's own question, whatever the result says.
The result decides just one thing, which is whether a search that gave up is worth repeating.

A checkpoint holds other work that would be slow to repeat, such as GAP's answers. It has a digest,
so that a damaged one is ignored.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from certify.certificate import Certificate, Pieces, write_certificate
from certify.stated import Verified
from certify.verification import verify_certificate
from doobcodes.surveys.cases import Case
from doobcodes.surveys.job import CERTIFICATE, Answer
from doobcore.arithmetic.ring import GaloisRing
from doobcore.files.text import json_bytes, read_json
from doobcore.graph import graph_name
from doobcore.partition import Partition
from doobcore.question import Question
from doobcore.runtime.errors import InputError, InvalidError, brief
from doobcore.runtime.files import check_writable, evidence_in, file_name, located, write_bytes

SETTLED = ("found", "impossible")
_RESULT_HEADER = {"format": "doob-survey-result", "version": 1}
_EVIDENCE_NAME = re.compile(r"\w+-[0-9a-f]{12}\.(npz|drat)")
_SHOWN = {
    "found": "the certificate holds such a code in {}",
    "impossible": "the certificate proves that there is no such code in {}",
}

Record = dict[str, Any]
"""The result of a case, as its file has it."""


def certificate_name(case: Case) -> str:
    """Return the name of the file that holds the certificate of a case."""
    return f"{case.name}.certificate.json"


def json_digest(value: Any) -> str:
    """Return the SHA-256 digest of a value's JSON text."""
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def _read_object(path: Path, header: dict[str, Any]) -> dict[str, Any]:
    """Return the JSON object in a file, or an empty one unless it is readable with this header."""
    try:
        with located(path):
            document = read_json(path)
    except InputError:
        return {}
    return document if isinstance(document, dict) and header.items() <= document.items() else {}


def _has_teichmuller_triples(code: Partition, question: Question) -> bool:
    """Return whether each listed triple is that of a power of xi.

    Then all triples are, since such a question is asked only of a group that preserves them.
    """
    ring = GaloisRing(question.polynomial)
    units = code.triples.tolist()
    return all(ring.teichmuller(ring.residue(c)) in (c, ring.negate(c)) for c in units)


def _is_code_for(verified: Verified, question: Question) -> bool:
    """Return whether a certificate holds a code of the kind that a question asks for."""
    code, claims = verified.code, verified.claims
    if not isinstance(code, Partition):
        return False
    return (
        (claims["m"], claims["n_prime"], claims["n_double_prime"]) == question.params
        and (code.polynomial, code.symmetry) == (question.polynomial, question.symmetry)
        and (claims["group_pure_permutation"] or not question.permutation)
        and (question.triples == "any" or _has_teichmuller_triples(code, question))
    )


def certified_status(certificate: Path, question: Question) -> str | None:
    """Return `found` or `impossible` if a file verifies and answers this very question."""
    try:
        verified = verify_certificate(certificate)
    except (InputError, InvalidError):
        return None
    if (question.to_json() | {"partition_exists": False}).items() <= verified.claims.items():
        return "impossible"
    return "found" if _is_code_for(verified, question) else None


def _pieces(text: str) -> Pieces:
    return lambda: [text.encode("latin-1")]


def _as_certificate(files: dict[str, str]) -> Certificate:
    """Return the certificate whose files a worker has sent."""
    beside = {name: _pieces(text) for name, text in files.items() if name != CERTIFICATE}
    for name in beside:
        if not _EVIDENCE_NAME.fullmatch(name):
            raise InputError(f"a worker sent the unexpected file {brief(name)}")
    sent = json.loads(files[CERTIFICATE])
    return Certificate(sent["kind"], sent["claims"], sent["evidence"], beside)


@dataclass(frozen=True)
class Store:
    """The results of the cases in one folder, which the caller holds with `exclusive_folder`."""

    folder: Path

    def _certificate(self, case: Case) -> Path:
        return self.folder / file_name(certificate_name(case))

    def _result(self, case: Case) -> Path:
        return self.folder / file_name(f"{case.name}.result.json")

    def _digests(self, case: Case) -> dict[str, str]:
        """Return the digest of each file of a case's certificate, by its name."""
        certificate = self._certificate(case)
        files = {path.name: path for path in evidence_in(certificate.read_bytes(), certificate)}
        files[certificate_name(case)] = certificate
        return {
            name: hashlib.sha256(files[name].read_bytes()).hexdigest() for name in sorted(files)
        }

    def check_writable(self, case: Case) -> None:
        """Fail now, and not after the search, if the files of a case cannot be written."""
        check_writable(self._result(case))
        check_writable(self._certificate(case))

    def kept(self, case: Case, time_limit: float) -> Record | None:
        """Return the result that an earlier run left for a case, or None if it needs a search.

        A result that is missing, or does not match its certificate, is written again.
        """
        if case.question is None:
            return None
        record = _read_object(self._result(case), _RESULT_HEADER)
        is_about_case = (record.get("name"), record.get("question")) == (case.name, case.question)
        if not (is_about_case and isinstance(record.get("message"), str)):
            record = {}
        question = Question.from_json(case.question)
        if status := certified_status(self._certificate(case), question):
            if (record.get("status"), record.get("files")) == (status, self._digests(case)):
                return record
            message = _SHOWN[status].format(graph_name(*question.params))
            return self.keep(case, time_limit, {"status": status, "message": message})
        gave_up = (record.get("status"), record.get("run")) == ("unknown", case.run)
        seconds = record.get("time_limit")
        had_time = isinstance(seconds, int | float) and seconds >= time_limit
        return record if gave_up and had_time else None

    def keep(self, case: Case, time_limit: float, answer: Answer) -> Record:
        """Write an answer's certificate, if it has one, and then write and return its result."""
        if answer.get("files"):
            write_certificate(_as_certificate(answer["files"]), self._certificate(case))
        record = _RESULT_HEADER | {
            "name": case.name,
            "question": case.question,
            "run": case.run,
            "time_limit": time_limit,
            "status": answer["status"],
            "message": answer["message"],
            "files": self._digests(case) if answer["status"] in SETTLED else {},
        }
        write_bytes(self._result(case), json_bytes(record))
        return record


@dataclass(frozen=True)
class Checkpoint:
    """A file that holds one JSON value, from which a later run can continue."""

    path: Path
    header: dict[str, Any]
    """The file's `format` and `version`."""
    field: str
    """The name of the field that holds the value."""
    programs: list[str] | None = None
    """The text of any scripts that computed the value. The digest covers them too."""

    def _digest(self, value: Any) -> str:
        return json_digest(value if self.programs is None else [self.programs, value])

    def read(self) -> Any:
        """Return the value, or None if the file is missing, damaged or made by other scripts."""
        document = _read_object(self.path, self.header)
        value = document.get(self.field)
        return value if document.get("sha256") == self._digest(value) else None

    def write(self, value: Any) -> None:
        """Write the value with its digest."""
        document = self.header | {"sha256": self._digest(value), self.field: value}
        write_bytes(self.path, json.dumps(document).encode())
