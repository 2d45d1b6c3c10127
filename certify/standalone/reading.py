"""Reading JSON. From here on there is no mathematics.

Nothing is skipped and nothing is guessed: each value has one type and one spelling.
"""

from __future__ import annotations

import json
from typing import Any

from certify.standalone.core import require, require_form

MAX_NESTING = 16  # Far more than any certificate has.


def parse_json(text: str | bytes) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require_form(len(dict(pairs)) == len(pairs), "a field is given twice")
        return dict(pairs)

    value = json.loads(text, object_pairs_hook=without_repeats)
    require_form(nesting(value) <= MAX_NESTING, "the brackets nest too deep")
    return value


def nesting(value: Any) -> int:
    if isinstance(value, dict):
        value = list(value.values())
    if not isinstance(value, list):
        return 0
    return 1 + max(map(nesting, value), default=0)


def require_header(value: Any, name: str) -> None:
    require_form(type(value) is dict and value.get("format") == name, f"the format is not {name}")
    integer(value.get("version"), "the version", 1, 1)


def fields(value: Any, place: str, *names: str, optional: tuple[str, ...] = ()) -> list[Any]:
    """The values of the named fields of an object, which has no others."""
    require_form(type(value) is dict, f"{place} must be an object")
    for name in names:
        require_form(name in value, f"{place} lacks the field {name}")
    for name in value:
        require(name in names + optional, f"{place} has the unknown field {name!r:.40}")
    return [value[name] for name in names]


def integer(value: Any, place: str, low: int, high: int) -> int:
    fits = type(value) is int and low <= value <= high
    require_form(fits, f"{place} must be an integer from {low} to {high}")
    return int(value)


def list_of(value: Any, place: str, length: int | None = None) -> list[Any]:
    require_form(type(value) is list, f"{place} must be a list")
    require_form(length in (None, len(value)), f"{place} must have {length} entries")
    return list(value)


def require_same(stated: Any, derived: Any, place: str) -> None:
    """What the certificate states must be exactly what this program has derived."""
    require_form(same_form(stated, derived), f"{place}: a field is missing or has the wrong type")
    require(stated == derived, f"{place} should be {json.dumps(derived):.600}")


def same_form(stated: Any, derived: Any) -> bool:
    """This tells apart 1, 1.0 and true, which Python takes to be equal."""
    if type(stated) is not type(derived):
        return False
    if isinstance(derived, dict):
        return all(name in stated and same_form(stated[name], derived[name]) for name in derived)
    if isinstance(derived, list):
        return all(same_form(one, other) for one, other in zip(stated, derived))
    return True
