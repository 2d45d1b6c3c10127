"""What `groups` delivers: its headline and tables, a list of codes, a page and a diagram."""

from pathlib import Path
from typing import Any

from certify.stated import read_stated
from doobcodes.render.terminal import terminal_table
from doobcodes.render.text import markdown_table
from doobcodes.subgroups.diagram import diagram
from doobcodes.subgroups.lattice import Entry
from doobcodes.symmetry.facts import matrix_text
from doobcore.files.code_json import classes_bytes
from doobcore.graph import graph_name
from doobcore.runtime.files import write_bytes

LIST, PAGE, DIAGRAM = "groups.json", "groups.md", "groups.svg"
EVERY, LARGEST = "all", "largest"
"""These are the values of the field `mode` that have headlines of their own."""
_ANSWERS = {True: "yes", False: "no", None: "not known"}

Fields = dict[str, Any]
"""The answer, with the fields that `--json` prints."""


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


def _table(entries: list[Entry], *columns: str) -> tuple[list[str], list[list[object]]]:
    """Return the header and the rows for each group's name, order, structure and these fields."""
    header = ["name", "order", "structure", *columns]
    return header, [[_cell(entry, name) for name in header] for entry in entries]


def _classes(count: int) -> str:
    return "1 conjugacy class" if count == 1 else f"{count} conjugacy classes"


def headlines(fields: Fields, subject: str) -> list[str]:
    """Return the answer in a few sentences. `subject` says which groups were looked at."""
    groups, refuted, largest = fields["groups"], fields["refuted"], fields["largest_order"]
    code = f"additive 1-perfect code in {graph_name(*fields['params'])}"
    if fields["mode"] == EVERY and fields["complete"] and not groups:
        return [f"there is no {code} at all, so no group admits one"]
    if not groups:
        lines = [f"none of the {subject} has been found to admit an {code}"]
    elif fields["mode"] == LARGEST:
        lines = [f"of the {subject} that admit an {code}, the largest found has order {largest}"]
    else:
        known = subject if fields["complete"] else f"{subject} found so far"
        lines = [
            f"the {known} that admit an {code} form {_classes(len(groups))}",
            f"the largest order among them is {largest}",
        ]
    if refuted:
        lines.append(f"the minimal groups proved to admit none form {_classes(len(refuted))}")
    return lines


def message(fields: Fields, opening: list[str], remarks: list[str], folder: Path) -> str:
    """Return the answer for a terminal, which leaves the generators to the files."""
    lines = list(opening)
    if fields["groups"]:
        lines += ["", terminal_table(*_table(fields["groups"], "maximal")), ""]
    if fields["undecided"]:
        lines += ["these groups are undecided:", ""]
        lines += [terminal_table(*_table(fields["undecided"], "reason")), ""]
    lines += remarks
    lines.append(f"{folder / PAGE} has the generators, and links to the certificates")
    lines.append(f"{folder / DIAGRAM} is a diagram of the groups")
    if last := len(fields["groups"]):
        lines.append(f"to use the code of G{last} in another command, write {folder / LIST}#{last}")
    return "\n".join(lines)


def page(fields: Fields, opening: list[str]) -> str:
    """Return the whole answer in Markdown, with the `opening` paragraphs above the tables."""
    parts = [f"# Groups of {graph_name(*fields['params'])}", *opening]
    parts.append(
        "Orders count -1. `contains` names the maximal subgroups that have -1. A generator is "
        "written row by row, and acts on columns."
    )
    if groups := fields["groups"]:
        parts += ["## Groups that admit a code", f"![The largest of these groups]({DIAGRAM})"]
        columns = ("maximal", "contains", "certificate", "generators")
        parts.append(markdown_table(*_table(groups, *columns)))
    if refuted := fields["refuted"]:
        parts.append("## Minimal groups that admit none")
        parts.append(markdown_table(*_table(refuted, "contains", "certificate", "generators")))
    if undecided := fields["undecided"]:
        parts.append("## Undecided")
        parts.append(markdown_table(*_table(undecided, "contains", "reason", "generators")))
    return "\n\n".join(parts) + "\n"


def picture(fields: Fields) -> str:
    """Return the diagram of the answer, under a title that names the graph with its split."""
    return diagram(fields, f"Groups that admit an additive code in {graph_name(*fields['params'])}")


def _listed_code(folder: Path, certificate: str) -> Any:
    """Return a certificate's code as a list holds it: whole, or as a path from the folder."""
    code = read_stated(folder / certificate).evidence["partition"]
    if "file" in code:
        return code | {"file": Path(certificate).with_name(code["file"]).as_posix()}
    return code


def write_files(folder: Path, fields: Fields, opening: list[str]) -> None:
    """Write the list of codes, the page and the diagram."""
    classes = [
        {"number": number, **entry, "partition": _listed_code(folder, entry["certificate"])}
        for number, entry in enumerate(fields["groups"], 1)
    ]
    header = {name: value for name, value in fields.items() if name != "groups"}
    write_bytes(folder / LIST, classes_bytes(header, classes))
    write_bytes(folder / PAGE, page(fields, opening).encode())
    write_bytes(folder / DIAGRAM, picture(fields).encode())
