"""Perfect codes in Doob graphs: construct, search and certify. See docs/reference.md.

The names in `__all__` are the public API. They load on first use, which keeps `doob --help` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from doobcodes._shadowing import check_not_shadowed

check_not_shadowed()

from doobcore import views as _views  # noqa: E402 (only once it is known to be ours)

_views.provide(lambda: import_module("doobcodes.api.views"))

__version__ = "0.1.0"

if TYPE_CHECKING:
    from certify.certificate import Certificate as Certificate
    from doobcodes.api.certificates import report as report
    from doobcodes.api.certificates import verifier_source as verifier_source
    from doobcodes.api.certificates import verify as verify
    from doobcodes.api.certify import certify as certify
    from doobcodes.api.classify import classify as classify
    from doobcodes.api.code import Code as Code
    from doobcodes.api.construct import NoCodeError as NoCodeError
    from doobcodes.api.construct import construct as construct
    from doobcodes.api.construct import cyclic as cyclic
    from doobcodes.api.count import count as count
    from doobcodes.api.crosscheck import crosscheck as crosscheck
    from doobcodes.api.groups import groups as groups
    from doobcodes.api.presentation import export as export
    from doobcodes.api.presentation import show as show
    from doobcodes.api.save import save as save
    from doobcodes.api.search import search as search
    from doobcodes.api.survey import survey as survey
    from doobcodes.api.symmetries import analyze as analyze
    from doobcodes.api.symmetries import equivalent as equivalent
    from doobcodes.inputs.codes import load as load
    from doobcodes.result import Result as Result
    from doobcore.partition import CheckMatrix as CheckMatrix
    from doobcore.partition import Partition as Partition
    from doobcore.product import ProductCode as ProductCode
    from doobcore.runtime.errors import DoobError as DoobError
    from doobcore.runtime.errors import InputError as InputError
    from doobcore.runtime.errors import InvalidError as InvalidError
else:
    _NAMES = {
        "certify.certificate": ["Certificate"],
        "doobcodes.api.certificates": ["report", "verifier_source", "verify"],
        "doobcodes.api.certify": ["certify"],
        "doobcodes.api.code": ["Code"],
        "doobcodes.api.construct": ["NoCodeError", "construct", "cyclic"],
        "doobcodes.api.classify": ["classify"],
        "doobcodes.api.count": ["count"],
        "doobcodes.api.crosscheck": ["crosscheck"],
        "doobcodes.api.groups": ["groups"],
        "doobcodes.api.presentation": ["export", "show"],
        "doobcodes.api.save": ["save"],
        "doobcodes.api.search": ["search"],
        "doobcodes.api.survey": ["survey"],
        "doobcodes.api.symmetries": ["analyze", "equivalent"],
        "doobcodes.inputs.codes": ["load"],
        "doobcodes.result": ["Result"],
        "doobcore.partition": ["CheckMatrix", "Partition"],
        "doobcore.product": ["ProductCode"],
        "doobcore.runtime.errors": ["DoobError", "InputError", "InvalidError"],
    }
    _HOMES = {name: module for module, names in _NAMES.items() for name in names}
    __all__ = sorted(_HOMES)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'doobcodes' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)
