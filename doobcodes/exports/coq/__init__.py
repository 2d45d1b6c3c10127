"""A certificate as one file that Coq checks (docs/proofs.md).

The file is the definitions and the checker from `proofs/`, then the data, then the theorem. Only
the theorem's statement has to be right. All else that this package computes is evidence, and if
it is wrong then Coq rejects the file.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from certify.stated import Verified
from doobcodes.exports.coq.codes import matrix_script, no_cyclic_script, partition_script
from doobcodes.exports.coq.refutations import refutation_script
from doobcodes.exports.coq.script import Script
from doobcore.partition import module_name
from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath

MAX_CODE_BITS = 18
"""The checker lists the module. For delta = 10 it would take minutes and gigabytes."""
MAX_REFUTATION_BITS = 12
"""The checker goes through the module once for each item."""


class _Kind(NamedTuple):
    script: Callable[[Verified], Script]
    max_bits: int | None


_KINDS = {
    "partition": _Kind(partition_script, MAX_CODE_BITS),
    "check-matrix": _Kind(matrix_script, MAX_CODE_BITS),
    "cyclic": _Kind(matrix_script, MAX_CODE_BITS),
    "no-cyclic": _Kind(no_cyclic_script, None),
    "impossible": _Kind(refutation_script, MAX_REFUTATION_BITS),
    "impossible-local": _Kind(refutation_script, MAX_REFUTATION_BITS),
}

_MODULE_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_']*")


def coq_source(verified: Verified) -> str:
    """The text of the file. A kind or a size past the limits raises `InputError`."""
    require_coq_limits(verified.kind, verified.claims)
    return _KINDS[verified.kind].script(verified).text()


def require_coq_limits(kind: str, claims: dict[str, Any]) -> None:
    """Refuse a kind or a module that is past the limits. The claims may still be unchecked."""
    if kind not in _KINDS:
        raise InputError(
            f"a certificate of the kind {brief(kind)} cannot be written for Coq; the limit is "
            f"these kinds: {', '.join(_KINDS)}"
        )
    delta, gamma, limit = claims.get("delta"), claims.get("gamma"), _KINDS[kind].max_bits
    if limit is None or not isinstance(delta, int) or not isinstance(gamma, int):
        return
    if 2 * delta + gamma > limit:
        raise InputError(
            f"{module_name(delta, gamma)} has 2^{2 * delta + gamma} elements, and the limit in Coq "
            f"for the kind {kind} is 2^{limit}, as for delta = {limit // 2}"
        )


def require_coq_name(path: StrPath) -> None:
    """Raises `InputError` unless `coqc` takes a file of this name, which becomes a module's."""
    name = Path(path).name
    stem = name.removesuffix(".v")
    if stem != name and _MODULE_NAME.fullmatch(stem):
        return
    mended = re.sub(r"[^A-Za-z0-9_]", "_", Path(name).stem)
    if not mended[:1].isalpha():
        mended = "proof" + mended
    raise InputError(
        f"coqc cannot take a file named {brief(name)}: the name must be letters, digits and "
        f"underscores, not start with a digit, and end in .v, such as {mended}.v"
    )
