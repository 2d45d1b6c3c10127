"""The verdicts, and the table of checks.

Every mathematical check is a call of `require`, which says what is wrong if it fails.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar


class Certificate(NamedTuple):
    claims: dict[str, Any]
    evidence: dict[str, Any]
    folder: Path  # Large evidence lies here, in a second file.


class FalseClaimError(Exception):
    """The certificate states something false: exit 1."""


class UnreadableError(Exception):
    """The file is malformed, or beyond this program: exit 2."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise FalseClaimError(otherwise)


def require_form(condition: object, otherwise: str) -> None:
    if not condition:
        raise UnreadableError(otherwise)


def require_size(condition: object, what: str) -> None:
    require_form(condition, f"{what} is too large for this program")


# A verifier that was printed for one certificate holds only some of the checks. So the checks are
# entered in this table under the name of a kind, or of a kind and a method, and are called from it.
CHECKS: dict[str, Callable[..., Any]] = {}
Check = TypeVar("Check", bound=Callable[..., Any])

# All kinds of certificate, whether this copy checks them or not. `doob verifier` fills them in.
KINDS: list[str] = []


def provides(*names: str) -> Callable[[Check], Check]:
    def enter(check: Check) -> Check:
        CHECKS.update(dict.fromkeys(names, check))
        return check

    return enter


def provided(name: str) -> Callable[..., Any]:
    require_form(name in CHECKS, f"this verifier lacks the check {name}; `doob verifier` has all")
    return CHECKS[name]
