"""Product codes as JSON. The format is in docs/constructions.md."""

from typing import Any

from doobcore.files.text import require_header
from doobcore.product import ProductCode
from doobcore.runtime.errors import InputError, brief, require_fields

PRODUCT_FORMAT = "doob-product-code"


def _exactly(document: Any, place: str, *names: str) -> dict[str, Any]:
    """An unknown field might change the code, so it is refused."""
    found = require_fields(document, place, *names)
    for name in found:
        if name not in names:
            raise InputError(f"{place} has the unknown field {brief(name)}")
    return found


def product_from_json(document: Any) -> ProductCode:
    require_header(document, PRODUCT_FORMAT)
    _exactly(document, "the product code", "format", "version", "m", "n", "factors")
    factors = {}
    for name, labels in require_fields(document["factors"], '"factors"').items():
        _exactly(labels, f"the factor {brief(name)}", "s", "t")
        factors[name] = labels["s"], labels["t"]
    return ProductCode(document["m"], document["n"], factors)


def product_fields(code: ProductCode) -> dict[str, Any]:
    """All fields but the format and its version."""
    factors = {name: {"s": s, "t": t} for name, (s, t) in code.factors.items()}
    return {"m": code.m, "n": code.n, "factors": factors}


def product_to_json(code: ProductCode) -> dict[str, Any]:
    return {"format": PRODUCT_FORMAT, "version": 1} | product_fields(code)
