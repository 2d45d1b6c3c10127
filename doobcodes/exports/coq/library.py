"""The Coq files in `proofs/`, joined into one text that needs only Coq's standard library."""

import re
from collections.abc import Sequence
from pathlib import Path

from doobcore.runtime.errors import InternalError

_HERE = Path(__file__).parent
_FOLDERS = (_HERE / "proofs", _HERE.parents[2] / "proofs")
"""Where the files lie in an installed wheel, and in a checkout."""

_REQUIRE = re.compile(r"^(?:From (\w+) )?Require Import ([\w ]+)\.\n", re.MULTILINE)
_TO_READ = ("Statements", "Claims")
"""These define the terms of every theorem, so they come first."""


def _source(name: str) -> str:
    for folder in _FOLDERS:
        for path in (folder / f"{name}.v", folder / "certificates" / f"{name}.v"):
            if path.is_file():
                return path.read_text(encoding="utf-8")
    raise InternalError(f"the Coq file {name}.v is missing from this installation")


def heading(title: str) -> str:
    return f"(* {f' {title} ':=^94} *)\n"


def library_text(checkers: Sequence[str]) -> str:
    """These files and all that they import, each after its imports.

    The imports from Coq's library move to the top, so that they hide none of our names.
    """
    standard: list[str] = []
    bodies: dict[str, str] = {}

    def include(name: str) -> None:
        if name in bodies:
            return
        source = _source(name)
        for origin, names in _REQUIRE.findall(source):
            for imported in names.split():
                if origin == "Doob":
                    include(imported)
                elif imported not in standard:
                    standard.append(imported)
        bodies[name] = heading(f"{name}.v") + _REQUIRE.sub("", source)

    for name in (*_TO_READ, *checkers):
        include(name)
    return "\n".join([f"From Coq Require Import {' '.join(standard)}.\n", *bodies.values()])
