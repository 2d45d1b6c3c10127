"""The three files that `groups` writes beside its searches: a list of codes, a page, a diagram.

A list that stands in the folder is replaced only by one that carries it on. Any other moves aside
first, with its certificates.
"""

import contextlib
import json
import re
from pathlib import Path
from typing import Any

from doobcodes.subgroups.diagram import HEADER, diagram
from doobcodes.subgroups.listing import page
from doobcore.files import classes_file
from doobcore.files.text import read_json
from doobcore.graph import graph_name
from doobcore.runtime.files import check_replaceable, json_of_format, located, write_bytes
from doobcore.runtime.folders import move_aside

LIST, PAGE, DIAGRAM, SEARCHES = "groups.json", "groups.md", "groups.svg", "searches"
_OURS = {
    LIST: json_of_format(classes_file.FORMAT) + rb'\n "complete": .*',
    PAGE: rb"# Groups of D\([0-9,+]+\)\n\n(conjugacy classes of groups|no group keeps).*",
    DIAGRAM: re.escape(HEADER).encode() + rb".*",
}
_CERTIFICATE = re.compile(rb'"certificate":\s*"(searches/[\w-]+/[\w-]+\.certificate\.json)"')


def code_in(certificate: Path) -> Any:
    """A certificate holds its partition itself for all modules that `groups` takes."""
    with located(certificate):
        return read_json(certificate)["evidence"]["partition"]


def _certificates(listed: bytes) -> set[Path]:
    """Those that a list names, even a damaged one."""
    return {Path(name.decode()) for name in _CERTIFICATE.findall(listed)}


def _carries_on(new: bytes, old: bytes) -> bool:
    """Whether the old list is an unfinished one of the same question, and the new has all of it."""
    with contextlib.suppress(ValueError, KeyError):
        before = json.loads(old)
        if before["complete"] is False and before["params"] == json.loads(new)["params"]:
            return _certificates(old) <= _certificates(new)
    return False


class Folder:
    """A folder that this run has to itself."""

    def __init__(self, path: Path) -> None:
        for name, ours in _OURS.items():
            check_replaceable(path / name, ours, "move it, or choose another folder with --out")
        self.path = path
        self._old = (path / LIST).read_bytes() if (path / LIST).exists() else b""
        self._old_certificates = _certificates(self._old)
        self.notes: list[str] = []

    def make_way_for(self, certificate: Path) -> None:
        """Before a search runs again, whose certificate the old list may name."""
        if certificate in self._old_certificates and (self.path / certificate).exists():
            self._move_old_list()

    def _move_old_list(self) -> None:
        """Its certificates are copied, so that their searches need not run again."""
        certificates = [self.path / name for name in self._old_certificates]
        if aside := move_aside(self.path, [self.path / name for name in _OURS], certificates):
            self.notes.append(f"moved the earlier list, with its certificates, to {aside}")
        self._old, self._old_certificates = b"", set()

    def has_all_of(self, fields: dict[str, Any]) -> bool:
        """Whether there is an old list, and these fields settle nothing more."""
        settled = {Path(entry["certificate"]) for entry in fields["groups"] + fields["refuted"]}
        return bool(self._old) and settled <= self._old_certificates

    def write(self, fields: dict[str, Any], remarks: list[str]) -> None:
        graph = graph_name(*fields["params"])
        classes = [
            {"number": number, **entry, "partition": code_in(self.path / entry["certificate"])}
            for number, entry in enumerate(fields["groups"], 1)
        ]
        header = {name: value for name, value in fields.items() if name != "groups"}
        listed = classes_file.classes_bytes(header, classes)
        title = f"Groups that keep a code in {graph}"
        picture = diagram(fields["groups"] + fields["undecided"], title)
        if self._old not in (b"", listed) and not _carries_on(listed, self._old):
            self._move_old_list()
        write_bytes(self.path / LIST, listed)
        write_bytes(self.path / PAGE, page(fields, graph, remarks, DIAGRAM).encode())
        write_bytes(self.path / DIAGRAM, picture.encode())
