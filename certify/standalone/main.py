"""The program. No claim is believed: all are derived from the evidence, and then compared."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

from certify.standalone.core import (
    KINDS,
    Certificate,
    FalseClaimError,
    UnreadableError,
    provided,
    require,
    require_form,
)
from certify.standalone.reading import fields, parse_json, require_header, require_same


def verify(path: Path) -> dict[str, Any]:
    document = parse_json(path.read_bytes())
    require_header(document, "doob-certificate")
    names = "format", "version", "kind", "claims", "evidence"
    _, _, kind, claims, evidence = fields(document, "the certificate", *names)
    require_form(type(kind) is str, "the kind must be a string")
    require_form(type(claims) is dict, "the claims must be an object")
    require_form(type(evidence) is dict, "the evidence must be an object")
    require(kind in KINDS, "unknown kind of certificate")

    derived: dict[str, Any] = provided(kind)(Certificate(claims, evidence, path.parent))
    require_same(claims, derived, "the claims")
    return derived


def main(arguments: list[str]) -> int:
    try:
        require_form(len(arguments) == 1, "give one argument, the certificate")
        code, verdict = 0, f"VERIFIED {json.dumps(verify(Path(arguments[0])))}"
    except FalseClaimError as error:
        code, verdict = 1, f"REJECTED: {error}"
    except UnreadableError as error:
        code, verdict = 2, f"UNREADABLE: {error}"
    except Exception as error:  # Whatever else goes wrong, nothing has been verified.
        code, verdict = 2, f"UNREADABLE: {type(error).__name__}: {error}"
    print(verdict.encode("ascii", "backslashreplace").decode())
    return code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
