"""The three files that `groups` writes beside its searches: a list of codes, a page, a diagram.

A list that stands in the folder is replaced only by one that carries it on. Any other moves aside
first, with its certificates.
"""

import contextlib
import json
import re
from pathlib import Path
from typing import Any

from doobcodes.render.text import markdown_table
from doobcodes.subgroups.diagram import diagram
from doobcodes.subgroups.lattice import Entry
from doobcodes.symmetry.facts import matrix_text
from doobcore.files.code_json import CLASSES_FORMAT, classes_bytes, from_json
from doobcore.files.partition_npz import read_npz
from doobcore.files.text import read_json
from doobcore.graph import graph_name
from doobcore.partition import Partition
from doobcore.runtime.files import check_replaceable, json_of_format, located, write_bytes
from doobcore.runtime.folders import move_aside

LIST, PAGE, DIAGRAM, SEARCHES = "groups.json", "groups.md", "groups.svg", "searches"
EVERY, LARGEST = "all", "largest"
"""Values of the field `mode`. A list without that field is of the first."""
_OURS = {
    LIST: json_of_format(CLASSES_FORMAT) + rb'\n "complete": .*',
    PAGE: rb"# Groups of D\([0-9,+]+\)\n\n(conjugacy classes of groups|no group |largest order).*",
    DIAGRAM: rb'<svg xmlns="http://www\.w3\.org/2000/svg" class="doob-groups".*',
}
_ANSWERS = {True: "yes", False: "no", None: "not known"}
_CERTIFICATE = re.compile(rb'"certificate":\s*"(searches/[\w-]+/[\w-]+\.certificate\.json)"')


def _cell(entry: Entry, column: str) -> object:
    value = entry[column]
    match column:
        case "maximal":
            return _ANSWERS[value]
        case "contains":
            return " ".join(value)
        case "generators":
            return ", ".join(matrix_text(generator["matrix"]) for generator in value)
        case "certificate":
            return f"[certificate]({value})"
    return value


def table(entries: list[Entry], *columns: str) -> str:
    """The name, order and structure of each, and then these fields."""
    header = ["name", "order", "structure", *columns]
    return markdown_table(header, [[_cell(entry, name) for name in header] for entry in entries])


def summary(fields: dict[str, Any], subject: str) -> str:
    groups, refuted, graph = fields["groups"], fields["refuted"], graph_name(*fields["params"])
    if fields["mode"] == LARGEST:
        return f"largest order found in {graph}: {fields['largest_order'] or 'none'}"
    if fields["mode"] == EVERY and fields["complete"] and not groups:
        return f"no group admits a code in {graph}, since it has no additive perfect code at all"
    text = f"conjugacy classes of {subject} that admit a code in {graph}: {len(groups)}"
    if not fields["complete"]:
        text += " so far"
    if groups:
        text += f"; largest order: {fields['largest_order']}"
    return f"{text}\nminimal classes that admit none, each with its refutation: {len(refuted)}"


def _page(fields: dict[str, Any], graph: str, remarks: list[str]) -> str:
    """All of it in Markdown."""
    parts = [f"# Groups of {graph}", *remarks]
    parts.append(
        "Orders count -1. `contains` names the maximal subgroups that have -1. A generator is "
        "written row by row, and acts on columns."
    )
    if fields["groups"]:
        columns = ("maximal", "contains", "certificate", "generators")
        parts += ["## Groups that admit a code", f"![The largest of these groups]({DIAGRAM})"]
        parts.append(table(fields["groups"], *columns))
    if fields["refuted"]:
        parts.append("## Minimal groups that admit none")
        parts.append(table(fields["refuted"], "contains", "certificate", "generators"))
    if fields["undecided"]:
        parts.append("## Undecided")
        parts.append(table(fields["undecided"], "contains", "reason", "generators"))
    return "\n\n".join(parts) + "\n"


def _stored_code(folder: Path, certificate: str) -> Any:
    """A partition object; or, if the code is large, its file from the folder, and its digest."""
    with located(folder / certificate):
        code = read_json(folder / certificate)["evidence"]["partition"]
    if "file" in code:
        return code | {"file": Path(certificate).with_name(code["file"]).as_posix()}
    return code


def code_in(folder: Path, certificate: str) -> Partition:
    code = _stored_code(folder, certificate)
    if "file" not in code:
        return from_json(code)
    with located(folder / code["file"]), open(folder / code["file"], "rb") as stream:
        return read_npz(stream)


def _certificates(listed: bytes) -> set[Path]:
    """Those that a list names, even a damaged one."""
    return {Path(name.decode()) for name in _CERTIFICATE.findall(listed)}


def _carries_on(new: bytes, old: bytes) -> bool:
    """Whether the old list is an unfinished one of the same question, and the new has all of it."""
    with contextlib.suppress(ValueError, KeyError):
        before, after = json.loads(old), json.loads(new)
        asked = before["params"], before.get("mode", EVERY)
        if before["complete"] is False and asked == (after["params"], after["mode"]):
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
        """The page starts with the `remarks`."""
        graph = graph_name(*fields["params"])
        classes = [
            {"number": number, **entry, "partition": _stored_code(self.path, entry["certificate"])}
            for number, entry in enumerate(fields["groups"], 1)
        ]
        header = {name: value for name, value in fields.items() if name != "groups"}
        listed = classes_bytes(header, classes)
        title = f"Groups that admit a code in {graph}"
        picture = diagram(fields, title)
        if self._old not in (b"", listed) and not _carries_on(listed, self._old):
            self._move_old_list()
        write_bytes(self.path / LIST, listed)
        self._old, self._old_certificates = listed, _certificates(listed)
        write_bytes(self.path / PAGE, _page(fields, graph, remarks).encode())
        write_bytes(self.path / DIAGRAM, picture.encode())
