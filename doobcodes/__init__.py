"""Perfect codes in Doob graphs: construct, search and certify. See docs/api.md.

The names in `__all__` are the public API. They load on first use, which keeps `doob --help` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from doobcodes._shadowing import check_not_shadowed

check_not_shadowed()

from doobcore import views as _views  # noqa: E402 (only once it is known to be ours)

_views.provide(lambda: import_module("doobcodes.api.views"))

if TYPE_CHECKING:
    from certify.certificate import Certificate
    from doobcodes.api.analyze import analyze
    from doobcodes.api.certify import certify
    from doobcodes.api.classify import classify
    from doobcodes.api.code import Code
    from doobcodes.api.construct import NoCodeError, construct
    from doobcodes.api.count import count
    from doobcodes.api.crosscheck import crosscheck
    from doobcodes.api.cyclic import cyclic
    from doobcodes.api.equivalent import equivalent
    from doobcodes.api.export import export
    from doobcodes.api.groups import groups
    from doobcodes.api.load import load
    from doobcodes.api.report import report
    from doobcodes.api.save import save
    from doobcodes.api.search import search
    from doobcodes.api.show import show
    from doobcodes.api.survey import survey
    from doobcodes.api.verifier_source import verifier_source
    from doobcodes.api.verify import verify
    from doobcodes.result import Result
    from doobcore.partition import CheckMatrix, Partition
    from doobcore.product import ProductCode
    from doobcore.runtime.errors import DoobError, InputError, InvalidError

_CLASS_HOMES = {
    "Certificate": "certify.certificate",
    "CheckMatrix": "doobcore.partition",
    "Code": "doobcodes.api.code",
    "DoobError": "doobcore.runtime.errors",
    "InputError": "doobcore.runtime.errors",
    "InvalidError": "doobcore.runtime.errors",
    "NoCodeError": "doobcodes.api.construct",
    "Partition": "doobcore.partition",
    "ProductCode": "doobcore.product",
    "Result": "doobcodes.result",
}

__version__ = "0.1.0"
__all__ = [
    "Certificate",
    "CheckMatrix",
    "Code",
    "DoobError",
    "InputError",
    "InvalidError",
    "NoCodeError",
    "Partition",
    "ProductCode",
    "Result",
    "analyze",
    "certify",
    "classify",
    "construct",
    "count",
    "crosscheck",
    "cyclic",
    "equivalent",
    "export",
    "groups",
    "load",
    "report",
    "save",
    "search",
    "show",
    "survey",
    "verifier_source",
    "verify",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'doobcodes' has no attribute {name!r}")
        home = _CLASS_HOMES.get(name, f"doobcodes.api.{name}")
        return getattr(import_module(home), name)
