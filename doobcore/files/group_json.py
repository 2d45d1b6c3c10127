"""Our own format for a group: `{"generators": ["xi", {"matrix": rows}]}`.

Its matrices act on columns. What `analyze --json` prints is such a group, and so is each entry of
the list that `groups` writes. So other fields are allowed, and they are not read.
"""

import re
from typing import Any

from doobcore.files.text import parse_json
from doobcore.runtime.errors import InputError, brief, require_list

SEVERAL_GROUPS = "these are several groups; give one at a time, or each in a file to `doob survey`"

_START = re.compile(r'\s*(?:\{\s*(?:"|\}|\Z)|\[\s*(?:"|\{\s*"))')
_OTHER_SIDE = re.compile(r"(?<![a-z])(?:rows?|right)(?![a-z])|transpos", re.I)
_MORE_GENERATORS = re.compile(r"generator|symmetr|matri|^(?:use|only|xi|frobenius)$", re.I)


def is_json(text: str) -> bool:
    return bool(_START.match(text))


def generators_in(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    if "generators" in document:
        return require_list(document["generators"], '"generators"')
    if "groups" in document:
        raise InputError(SEVERAL_GROUPS)
    if "status" in document:
        raise InputError(f"this answer has the status {brief(document['status'])}, and no group")
    raise InputError('the group lacks the field "generators"')


def _check_other_field(name: str, value: Any) -> None:
    said = f"{name} {value}"
    denies_rows = value is False or "column" in str(value)
    names_other_side = _OTHER_SIDE.search(said) and not denies_rows
    if names_other_side or (_MORE_GENERATORS.search(name) and value):
        raise InputError(
            f"the field {brief(name)} is not read, and could change the group; take it out, and "
            'list all of the "generators", with matrices that act on columns'
        )


def parse_json_group(text: str) -> tuple[list[Any], list[str]]:
    """The generators, and a note on the fields that were left aside."""
    document = parse_json(text)
    generators = generators_in(document)
    if isinstance(document, list) or "status" in document:  # An answer of ours.
        return generators, []
    others = [name for name in document if name != "generators"]
    for name in others:
        _check_other_field(name, document[name])
    return generators, [f"left aside: the fields {brief(others)}"] if others else []
