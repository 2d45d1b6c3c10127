"""A product code in plain words."""

from typing import Any

from doobcore.graph import Graph, meant_splits
from doobcore.product import factor_counts


def describe_factors(m: int, n: int) -> str:
    """How a word is cut, such as `1 x D(2,0), 3 x D(0,4), 1 x K4`."""
    if m == n == 0:
        return "none; the graph is a single vertex"
    factors = [f"{count:,} x {name}" for name, count in factor_counts(m, n).items()]
    return ", ".join([*factors, "1 x K4"])


def no_additive_remark(m: int, n: int) -> str:
    """To follow the graph's name."""
    return "" if meant_splits(Graph(m, n)) else " (which has no additive one)"


def describe_product(claims: dict[str, Any]) -> str:
    m, n = claims["m"], claims["n"]
    return (
        f"a 1-perfect product code in D({m},{n}){no_additive_remark(m, n)} with "
        f"4^{claims['size_log4']} words\nfactors: {describe_factors(m, n)}"
    )
