"""The three files that `groups` writes beside its searches: a list of codes, a page, a diagram."""

import re
from pathlib import Path
from typing import Any

from doobcodes.symmetry.subgroups.diagram import HEADER, diagram
from doobcodes.symmetry.subgroups.listing import page
from doobcore.formats import classes_file
from doobcore.formats.text import read_json
from doobcore.graph import graph_name
from doobcore.runtime.files import (
    StrPath,
    check_replaceable,
    json_of_format,
    located,
    make_folder,
    write_bytes,
)

LIST, PAGE, DIAGRAM = "groups.json", "groups.md", "groups.svg"
_OURS = {
    LIST: json_of_format(classes_file.FORMAT) + rb'\n "complete": .*',
    PAGE: rb"# Groups of D\([0-9,+]+\)\n\n(conjugacy classes of groups|no group keeps).*",
    DIAGRAM: re.escape(HEADER).encode() + rb".*",
}


def prepare_folder(out: StrPath) -> Path:
    folder = make_folder(out)
    for name, ours in _OURS.items():
        check_replaceable(folder / name, ours, "move it, or choose another folder with --out")
    return folder


def code_in(certificate: Path) -> Any:
    """A certificate holds its partition itself for all modules that `groups` takes."""
    with located(certificate):
        return read_json(certificate)["evidence"]["partition"]


def write_folder(folder: Path, fields: dict[str, Any], remarks: list[str]) -> None:
    graph = graph_name(*fields["params"])
    classes = [
        {"number": number, **entry, "partition": code_in(folder / entry["certificate"])}
        for number, entry in enumerate(fields["groups"], 1)
    ]
    header = {name: value for name, value in fields.items() if name != "groups"}
    write_bytes(folder / LIST, classes_file.classes_bytes(header, classes))
    write_bytes(folder / PAGE, page(fields, graph, remarks, DIAGRAM).encode())
    title = f"Groups that keep a code in {graph}"
    write_bytes(folder / DIAGRAM, diagram(fields["groups"] + fields["undecided"], title).encode())
