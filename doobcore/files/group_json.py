"""Our own format for a group: `{"generators": ["xi", {"matrix": rows}]}`.

Its matrices act on columns. What `analyze --json` prints is such a group, and so is each entry of
the list that `groups` writes. In any other object, a further field may only describe the group.
"""

import re
from typing import Any

from doobcore.runtime.errors import InputError, brief, require_list

SEVERAL_GROUPS = "these are several groups; give one at a time, or each in a file to `doob survey`"

_START = re.compile(r'\s*(?:\{\s*(?:"|\}|\Z)|\[\s*(?:"|\{\s*"))')
_OPTIONS = re.compile(
    r"symmetr(?:y|ies)|group|permutations?|poly(?:nomial)?|gamma|params|triples|acts_?on|generator"
)
"""The options of a question. A field with such a name asks for something, and is not skipped."""
_OUR_MARKS = ({"status", "automorphism_order"}, {"contains", "certificate"})
"""An answer of `analyze` has the first of these fields, and an entry of a list the second."""
_SIDES = re.compile("rows?|left|right", re.I)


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


def _is_description(name: str, value: Any) -> bool:
    """Return whether a field is a text or a number, and neither an option, a switch nor data."""
    if (name, value) == ("acts_on", "columns"):
        return True
    is_option = _OPTIONS.fullmatch(name.strip("- ").lower().replace("-", "_"))
    is_side = isinstance(value, str) and _SIDES.fullmatch(value)
    return not (is_option or is_side or isinstance(value, bool | list | dict))


def is_ours(document: Any) -> bool:
    """Return whether this is an answer of ours, or an entry in one of our lists of groups."""
    if not isinstance(document, dict):
        return False
    return any(marks <= document.keys() for marks in _OUR_MARKS)


def skipped_fields(document: Any) -> list[str]:
    """Return a note on the fields beside "generators", unless one could change the question."""
    if isinstance(document, list) or is_ours(document):
        return []
    others = [name for name in document if name != "generators"]
    for name in others:
        if not _is_description(str(name), document[name]):
            raise InputError(
                f"the field {brief(name)} is not read, and could change the group or the question\n"
                'Give options as flags, and list all "generators" with matrices that act on columns'
            )
    return [f"left aside: the fields {brief(others)}"] if others else []
