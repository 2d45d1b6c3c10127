"""Perfect codes in Doob graphs: construct, search and certify. See docs/api.md.

The names in `__all__` are the public API. They load on first use, which keeps `doob --help` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from doobcodes._shadowing import check_not_shadowed

check_not_shadowed()

if TYPE_CHECKING:
    from certify.certificate import Certificate
    from doobcodes.analysis.commands import analyze, equivalent
    from doobcodes.certifying import certify, cyclic, verifier_source, verify
    from doobcodes.codes.code import Code
    from doobcodes.constructing import construct
    from doobcodes.counting import count
    from doobcodes.crosschecking import crosscheck
    from doobcodes.exports.commands import export
    from doobcodes.reports.commands import report
    from doobcodes.result import Result
    from doobcodes.searching import search
    from doobcodes.storage import load, save
    from doobcodes.surveys.commands import survey
    from doobcore.partition import CheckMatrix, Partition
    from doobcore.runtime.errors import DoobError, InputError, InvalidError

_HOMES = {
    "certify.certificate": ("Certificate",),
    "doobcodes.analysis.commands": ("analyze", "equivalent"),
    "doobcodes.certifying": ("certify", "cyclic", "verifier_source", "verify"),
    "doobcodes.codes.code": ("Code",),
    "doobcodes.constructing": ("construct",),
    "doobcodes.counting": ("count",),
    "doobcodes.crosschecking": ("crosscheck",),
    "doobcodes.exports.commands": ("export",),
    "doobcodes.reports.commands": ("report",),
    "doobcodes.result": ("Result",),
    "doobcodes.searching": ("search",),
    "doobcodes.storage": ("load", "save"),
    "doobcodes.surveys.commands": ("survey",),
    "doobcore.runtime.errors": ("DoobError", "InputError", "InvalidError"),
    "doobcore.partition": ("CheckMatrix", "Partition"),
}

__version__ = "0.1.0"
__all__ = [
    "Certificate",
    "CheckMatrix",
    "Code",
    "DoobError",
    "InputError",
    "InvalidError",
    "Partition",
    "Result",
    "analyze",
    "certify",
    "construct",
    "count",
    "crosscheck",
    "cyclic",
    "equivalent",
    "export",
    "load",
    "report",
    "save",
    "search",
    "survey",
    "verifier_source",
    "verify",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home), name)
        raise AttributeError(f"module 'doobcodes' has no attribute {name!r}")
