"""The classes of groups as JSON fields and as tables.

Those that keep a code are named G1, G2 and so on. The refuted ones have R, and the undecided U.
"""

from pathlib import Path
from typing import Any

from doobcodes.render.text import markdown_table
from doobcodes.subgroups.lattice import Candidate, Lattice
from doobcodes.symmetry.description import matrix_text

Entry = dict[str, Any]

_KINDS = (("groups", "found", "G"), ("refuted", "impossible", "R"), ("undecided", "unknown", "U"))
"""The JSON field, the search's answer, and the letter of the names."""
_ANSWERS = {True: "yes", False: "no", None: "not known"}


def lattice_fields(lattice: Lattice) -> dict[str, Any]:
    """Each `certificate` is a path from the folder of the results."""
    names = {
        candidate: f"{letter}{number}"
        for _, status, letter in _KINDS
        for number, candidate in enumerate(lattice.with_status(status), 1)
    }
    places = {candidate: place for place, candidate in enumerate(names)}
    maximal = lattice.maximality()

    def entry(candidate: Candidate) -> Entry:
        fields: Entry = {
            "name": names[candidate],
            "order": candidate.order,
            "structure": candidate.structure,
            "generators": [{"matrix": matrix} for matrix in candidate.generators],
            "contains": [names[sub] for sub in sorted(candidate.below, key=places.__getitem__)],
        }
        if candidate.status == "found":
            fields["maximal"] = maximal[candidate]
        if candidate.status != "unknown":
            return fields | {"certificate": candidate.certificate}
        return fields | {"reason": candidate.reason}

    lists = {name: list(map(entry, lattice.with_status(status))) for name, status, _ in _KINDS}
    return lists | {
        "largest_order": max((group["order"] for group in lists["groups"]), default=None),
        "complete": lattice.finished and not lists["undecided"],
    }


def in_folder(fields: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The same fields, with paths that open from the current folder."""
    moved = {
        name: [
            entry | {"certificate": str(folder / entry["certificate"])} for entry in fields[name]
        ]
        for name in ("groups", "refuted")
    }
    return fields | moved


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


def summary(fields: dict[str, Any], graph: str) -> str:
    groups, refuted = fields["groups"], fields["refuted"]
    if fields["complete"] and not groups:
        return f"no group keeps a code in {graph}, since it has no additive perfect code at all"
    text = f"conjugacy classes of groups that keep a code in {graph}: {len(groups)}"
    if not fields["complete"]:
        text += " so far"
    if groups:
        text += f"; largest order: {fields['largest_order']}"
    return f"{text}\nminimal classes that keep none, each with its refutation: {len(refuted)}"


def page(fields: dict[str, Any], graph: str, remarks: list[str], diagram: str) -> str:
    """All of it in Markdown. `diagram` is the name of the picture's file."""
    parts = [f"# Groups of {graph}", *summary(fields, graph).splitlines(), *remarks]
    parts.append(
        "Orders count -1. `contains` names the maximal subgroups that have -1. A generator is "
        "written row by row, and acts on columns."
    )
    if fields["groups"]:
        columns = ("maximal", "contains", "certificate", "generators")
        parts += ["## Groups that keep a code", f"![Inclusions]({diagram})"]
        parts.append(table(fields["groups"], *columns))
    if fields["refuted"]:
        parts.append("## Minimal groups that keep none")
        parts.append(table(fields["refuted"], "contains", "certificate", "generators"))
    if fields["undecided"]:
        parts.append("## Undecided")
        parts.append(table(fields["undecided"], "contains", "reason", "generators"))
    return "\n\n".join(parts) + "\n"
