"""Reading large evidence, which lies in a second file that is bound by its SHA-256 digest."""

from __future__ import annotations

import hashlib
import re
from pathlib import Path
from typing import Any

from certify.standalone.core import require_form
from certify.standalone.reading import fields, list_of, require_same

PLAIN_FILE_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,200}")


def read_beside(reference: Any, folder: Path) -> bytes:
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
