"""Reading files. From here on there is no mathematics.

Nothing is skipped and nothing is guessed: each value has one type and one spelling.
"""

from __future__ import annotations

import hashlib
import json
import re
from pathlib import Path
from typing import Any

from certify.standalone.core import require, require_form
from certify.standalone.module import Module

MAX_NESTING = 16  # Far more than any certificate has.
MAX_DELTA = 31  # The format keeps an element within 62 bits.
MAX_GENERATORS = 64
EXPRESSION = re.compile(r"(xi|frobenius)(\^-?[0-9]{1,18})?")
PLAIN_FILE_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,200}")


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


def read_module(delta: Any, gamma: Any) -> Module:
    integer(delta, "delta", 0, MAX_DELTA)
    integer(gamma, "gamma", 0, 2 * (MAX_DELTA - delta))
    require_form(delta + gamma > 0, "the module has no nonzero element")
    return Module(delta, gamma)


def read_element(value: Any, place: str, module: Module) -> int:
    """An element is written as its digits, the constant term first."""
    pattern = f"[0-3]{{{module.delta}}}[01]{{{module.gamma}}}"
    well_formed = type(value) is str and re.fullmatch(pattern, value)
    require_form(well_formed, f"{place} holds {value!r:.40}, which is no element")
    return module.pack(map(int, value))


def read_polynomial(value: Any, module: Module) -> list[int]:
    """Its coefficients, the constant term first."""
    require_form(module.delta >= 2, "a polynomial needs a delta of 2 or more")
    coefficients = list_of(value, "the polynomial", module.delta + 1)
    return [integer(c, "a coefficient", 0, 3) for c in coefficients]


def read_symmetry(value: Any, module: Module) -> list[Any]:
    """Expressions, and matrices whose column j is the image of basis vector j."""
    entries = list_of(value, "symmetry")
    require_form(len(entries) <= MAX_GENERATORS, "there are too many symmetries")
    rank = len(module.basis)
    for entry in entries:
        if type(entry) is str:
            require_form(EXPRESSION.fullmatch(entry), f"unknown symmetry {entry!r:.40}")
            continue
        require_form(type(entry) is dict and list(entry) == ["matrix"], "unknown symmetry")
        for row, modulus in zip(list_of(entry["matrix"], "a matrix", rank), module.moduli):
            for digit in list_of(row, "a row of a matrix", rank):
                integer(digit, "an entry of a matrix", 0, modulus - 1)
    return entries


def read_beside(reference: Any, folder: Path) -> bytes:
    """Large evidence lies in a second file, which is bound by its SHA-256 digest."""
    name, digest = fields(reference, "a file reference", "file", "sha256")
    plain = type(name) is str and PLAIN_FILE_NAME.fullmatch(name)
    require_form(plain, "evidence must have a plain file name")
    require_form((folder / name).is_file(), f"{name} does not lie beside the certificate")
    data: bytes = (folder / name).read_bytes()
    require_same(digest, hashlib.sha256(data).hexdigest(), f"the digest of {name}")
    return data


def read_lines(value: Any, place: str, folder: Path) -> list[str]:
    if type(value) is dict:
        return [line.decode("latin-1") for line in read_beside(value, folder).splitlines()]
    lines = list_of(value, place)
    require_form(all(type(line) is str for line in lines), f"{place} must be a list of strings")
    return lines
