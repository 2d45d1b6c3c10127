"""A survey's folder: for each case a certificate, then the result that names it."""

import hashlib
import re
from pathlib import Path
from typing import Any

from doobcodes.surveys.cases import Case
from doobcodes.tables import markdown_table
from doobcodes.wording import group_name
from doobcore.formats.text import json_bytes, read_json, require_header
from doobcore.graph import graph_name
from doobcore.partition import module_name
from doobcore.runtime.errors import InputError, brief, require_fields
from doobcore.runtime.files import located, write_bytes

FORMAT = "doob-survey-result"


def certificate_name(case: Case) -> str:
    return f"{case.name}.certificate.json"


def _digest(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def finished(folder: Path, case: Case, time_limit: float) -> dict[str, Any] | None:
    """The kept result, unless the case deserves another run."""
    path = folder / f"{case.name}.result.json"
    if not path.exists():
        return None
    with located(path):
        record = require_header(read_json(path), FORMAT)
        require_fields(
            record,
            "the result",
            "name",
            "question",
            "run",
            "time_limit",
            "status",
            "message",
            "files",
        )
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
    intact = all(_digest(folder / Path(name).name) == digest for name, digest in files.items())
    return record if intact and certificate_name(case) in files else None


def keep(folder: Path, case: Case, time_limit: float, answer: dict[str, Any]) -> dict[str, Any]:
    """The result goes last, so one that exists always has its certificate."""
    files = {}
    for name, text in sorted(answer.get("files", {}).items()):
        if name != certificate_name(case) and not re.fullmatch(
            r"\w+-[0-9a-f]{12}\.(npz|drat)", name
        ):
            raise InputError(f"a worker sent the unexpected file {brief(name)}")
        write_bytes(folder / name, text.encode("latin-1"))
        files[name] = _digest(folder / name)
    record = {
        "format": FORMAT,
        "version": 1,
        "name": case.name,
        "question": case.question,
        "run": case.run,
        "time_limit": time_limit,
        "status": answer["status"],
        "message": answer["message"],
        "files": files,
    }
    write_bytes(folder / f"{case.name}.result.json", json_bytes(record))
    return record


def summary_table(cases: list[Case], records: dict[str, dict[str, Any]]) -> str:
    rows = []
    for case in cases:
        status = records[case.name]["status"] if case.name in records else "not run yet"
        about = ["", "", "", ""]
        if question := case.question:
            about = [
                module_name(question["delta"], question["gamma"]),
                graph_name(*question["params"]),
                group_name(question["symmetry"]) + " (pure)" * question["permutation"],
                question["triples"],
            ]
        link = (
            f"[certificate]({certificate_name(case)})" if status in ("found", "impossible") else ""
        )
        rows.append([case.name, *about, status, link])
    return markdown_table(
        ["case", "module", "graph", "group", "triples", "answer", "evidence"], rows
    )
