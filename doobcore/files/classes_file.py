"""Lists of codes, one for each equivalence class. The format is in docs/symmetries.md."""

import json
from typing import Any

from doobcore.files.partition_json import from_json
from doobcore.files.text import require_header
from doobcore.partition import Partition
from doobcore.runtime.errors import InputError, require_fields, require_integer, require_list
from doobcore.runtime.files import located

FORMAT = "doob-classes"


def classes_bytes(fields: dict[str, Any], classes: list[dict[str, Any]]) -> bytes:
    """JSON with one class a line, so that a text search for a canonical form finds its code."""
    header = {"format": FORMAT, "version": 1} | fields
    lines = [f" {json.dumps(name)}: {json.dumps(value)}," for name, value in header.items()]
    entries = ",\n".join(f"  {json.dumps(entry)}" for entry in classes)
    return "\n".join(["{", *lines, ' "classes": [', entries, " ]", "}", ""]).encode()


def class_in(document: Any, number: int | None) -> Partition:
    """The code with this number in a parsed list. Numbers start at 1."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"#{number} chooses from a list of codes, and this file is no such list")
    require_fields(require_header(document, FORMAT), "the list", "classes")
    classes = require_list(document["classes"], '"classes"')
    if not classes:
        raise InputError("this list of codes is empty")
    if number is None:
        raise InputError(
            f"this is a list of codes; add #1 to #{len(classes)} to the file's name to choose one"
        )
    require_integer(number, "the number after #", 1, len(classes))
    with located(f"class {number}"):
        entry = require_fields(classes[number - 1], "the entry", "number", "partition")
        if entry["number"] != number:
            raise InputError("the entries are not numbered 1, 2, 3 and so on")
        return from_json(entry["partition"])
