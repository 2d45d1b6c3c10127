"""Write a certificate as one file that Coq checks (docs/proofs.md).

The file is the definitions and the checker from `proofs/`, then the data, then the theorem. Only
the theorem's statement has to be right. All else that this package computes is evidence, and if
it is wrong then Coq rejects the file.
"""

import re
from pathlib import Path

from doobcore.runtime.errors import InputError, brief
from doobcore.runtime.files import StrPath

_MODULE_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_']*")


def require_coq_name(path: StrPath) -> None:
    """Raise `InputError` unless `coqc` takes a file of this name, which becomes a module's."""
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
