"""A survey's folder: for each case a certificate, then the result that names it."""

import hashlib
import json
import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from certify.certificate import FORMAT as CERTIFICATE_FORMAT
from certify.certificate import Certificate, Pieces, write_certificate
from doobcodes.render.text import group_name, markdown_table, markdown_text
from doobcodes.surveys.cases import Case
from doobcodes.surveys.job import CERTIFICATE
from doobcore.files.text import json_bytes, read_json, require_header
from doobcore.graph import graph_name
from doobcore.partition import module_name
from doobcore.runtime.errors import InputError, brief, require_fields
from doobcore.runtime.files import (
    check_replaceable,
    check_writable,
    file_name,
    json_of_format,
    located,
    readable,
    write_bytes,
)
from doobcore.runtime.folders import move_aside

FORMAT = "doob-survey-result"
SUMMARY = "summary.md"
_FIELDS = ("name", "question", "run", "time_limit", "status", "message", "files")
_OUR_SUMMARY = rb"# Survey\n\n\| case +\| module[^\n]*\n(\|[^\n]*\|\n)*+"
_LINK = re.compile(r"\[certificate\]\(([^)]+)\)")
_EVIDENCE = re.compile(r"\w+-[0-9a-f]{12}\.(npz|drat)")


def _path(folder: Path, name: str) -> Path:
    """A name in a result or a summary never leads out of the folder."""
    return folder / file_name(Path(name).name)


def _result_path(folder: Path, case: Case) -> Path:
    return _path(folder, f"{case.name}.result.json")


def certificate_name(case: Case) -> str:
    return f"{case.name}.certificate.json"


def _digest(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def finished(folder: Path, case: Case, time_limit: float) -> dict[str, Any] | None:
    """The kept result, unless the case deserves another run."""
    path = _result_path(folder, case)
    if not path.exists():
        return None
    with located(path):
        record = require_header(read_json(path), FORMAT)
        require_fields(record, "the result", *_FIELDS)
        files = require_fields(record["files"], '"files"')
        if record["status"] not in ("found", "impossible", "unknown"):
            return None
        if record["question"] != case.question:
            raise InputError(
                "this answers another question; rename the case, or use another folder"
            )
    if record["status"] == "unknown":
        tried = isinstance(record["time_limit"], int | float) and record["time_limit"] >= time_limit
        return record if tried and record["run"] == case.run else None
    intact = all(_digest(_path(folder, name)) == digest for name, digest in files.items())
    return record if intact and certificate_name(case) in files else None


def _pieces(text: str) -> Pieces:
    return lambda: [text.encode("latin-1")]


def _write_files(folder: Path, name: str, files: dict[str, str]) -> list[str]:
    """Write the certificate under this name, as `save` would. Returns the names of its files."""
    beside = {other: _pieces(text) for other, text in files.items() if other != CERTIFICATE}
    for other in beside:
        if not _EVIDENCE.fullmatch(other):
            raise InputError(f"a worker sent the unexpected file {brief(other)}")
    sent = json.loads(files[CERTIFICATE])
    certificate = Certificate(sent["kind"], sent["claims"], sent["evidence"], beside)
    write_certificate(certificate, _path(folder, name))
    return sorted([name, *beside])


def keep(folder: Path, case: Case, time_limit: float, answer: dict[str, Any]) -> dict[str, Any]:
    """The result goes last, so one that exists always has its certificate."""
    sent = answer.get("files")
    names = _write_files(folder, certificate_name(case), sent) if sent else []
    record = {
        "format": FORMAT,
        "version": 1,
        "name": case.name,
        "question": case.question,
        "run": case.run,
        "time_limit": time_limit,
        "status": answer["status"],
        "message": answer["message"],
        "files": {name: _digest(_path(folder, name)) for name in names},
    }
    write_bytes(_result_path(folder, case), json_bytes(record))
    return record


def check_folder(folder: Path, cases: list[Case]) -> None:
    """Before any work: no file of the user's stands where one of ours will go."""
    advice = "move it, or choose another folder with --out"
    check_replaceable(folder / SUMMARY, _OUR_SUMMARY, advice)
    for case in cases:
        certificate = _path(folder, certificate_name(case))
        if _result_path(folder, case).exists():  # `finished` has read it, so the case is ours.
            check_writable(_result_path(folder, case))
            check_writable(certificate)
        elif os.path.lexists(certificate):
            check_replaceable(certificate, json_of_format(CERTIFICATE_FORMAT), advice)


def _group_label(case: Case, generators: list[Any]) -> str:
    """Names as they are. Matrices by their file, or else by a digest that tells them apart."""
    if all(isinstance(entry, str) for entry in generators):
        return group_name(generators)
    if case.group_file:
        return markdown_text(readable(case.group_file))
    digest = hashlib.sha256(json_bytes(generators)).hexdigest()
    return f"{group_name(generators)} ({digest[:6]})"


def _summary_row(case: Case, status: str) -> list[str]:
    about = ["", "", "", ""]
    if question := case.question:
        group = _group_label(case, question["symmetry"])
        about = [
            module_name(question["delta"], question["gamma"]),
            graph_name(*question["params"]),
            f"{group} (pure)" if question["permutation"] else group,
            question["triples"],
        ]
    settled = status in ("found", "impossible")
    link = f"[certificate]({quote(certificate_name(case), safe='+')})" if settled else ""
    return [markdown_text(case.name), *about, status, link]


def _set_other_summary_aside(folder: Path, table: str) -> list[str]:
    """Keep a summary that has an answer which the new table lacks, with its certificates.

    The results stay too, so that their survey can still resume.
    """
    summary = folder / SUMMARY
    links = _LINK.findall(summary.read_text("utf-8", "replace")) if summary.exists() else []
    if set(links) <= set(_LINK.findall(table)):
        return []
    aside = move_aside(folder, [summary], [_path(folder, unquote(link)) for link in links])
    return [f"moved the summary of an earlier survey to {aside}"]


def write_summary(
    folder: Path, cases: list[Case], records: dict[str, dict[str, Any]], keep_other: bool
) -> tuple[str, list[str]]:
    """Write the table of all cases. Returns it, and notes."""
    rows = [
        _summary_row(case, records[case.name]["status"] if case.name in records else "not run yet")
        for case in cases
    ]
    header = ["case", "module", "graph", "group", "triples", "answer", "evidence"]
    table = markdown_table(header, rows)
    notes = _set_other_summary_aside(folder, table) if keep_other else []
    write_bytes(folder / SUMMARY, f"# Survey\n\n{table}\n".encode())
    return table, notes
