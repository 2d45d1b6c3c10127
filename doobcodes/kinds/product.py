"""Present the certificate of a product code: the kind `product`."""

import numpy as np

from certify.stated import Verified
from doobcodes.render.content import Content, Table
from doobcore.graph import Graph, admissible_splits
from doobcore.product import FACTOR_VERTICES, ProductCode, factor_counts

_LABELS_IN_A_ROW = 32
"""This many labels fit on a line of a page."""


def describe_factors(m: int, n: int) -> str:
    """Say how a word is cut into factors, such as `1 x D(2,0), 3 x D(0,4), 1 x K4`."""
    if m == n == 0:
        return "none; the graph is a single vertex"
    factors = [f"{count:,} x {name}" for name, count in factor_counts(m, n).items()]
    return ", ".join([*factors, "1 x K4"])


def no_additive_remark(m: int, n: int) -> str:
    """Return a remark to follow the graph's name, if the graph has no additive perfect code."""
    return "" if admissible_splits(Graph(m, n)) else " (which has no additive one)"


def verdict(found: Verified) -> str:
    m, n, size_log4 = (found.claims[name] for name in ("m", "n", "size_log4"))
    return (
        f"a 1-perfect product code in D({m},{n}){no_additive_remark(m, n)} with "
        f"4^{size_log4} words\nfactors: {describe_factors(m, n)}"
    )


def _argument(m: int, n: int, k: int) -> list[str]:
    if k < 2:
        return ["Every vertex is within distance 1 of the zero word, which is the one codeword."]
    counts = factor_counts(m, n)
    kinds = ", ".join(f"{count:,} of the kind ${name}$" for name, count in counts.items())
    return [
        f"A ball has $6m + 3n + 1 = 4^{k}$ vertices. Cut a word into factors of four digits "
        f"({kinds}) and one last digit $x$. That gives one factor for each point $v$ of "
        f"PG({k - 2}, 4).",
        "The table gives each vertex of a factor two labels $s$ and $t$ in GF(4). The code is the "
        "set of words for which the sum of all $sv$ is 0, and $x$ is the sum of all $t$.",
        f"For each of the {FACTOR_VERTICES} vertices of each kind of factor, the verifier has "
        "checked that the 12 neighbours take each pair $(s, t)$ with another $s$ once.",
        "So the errors in one factor change the first sum by each nonzero multiple of its $v$, "
        "together with each change of the second. The errors in $x$ change the second alone. "
        "Each word is then a codeword, or becomes one by exactly one error of weight 1.",
    ]


def _label_rows(code: ProductCode) -> list[list[str]]:
    rows = []
    for name, labels in code.factors.items():
        for letter, digits in zip("st", labels, strict=True):
            for start in range(0, FACTOR_VERTICES, _LABELS_IN_A_ROW):
                vertex = np.base_repr(start, 4).zfill(4)
                values = digits[start : start + _LABELS_IN_A_ROW]
                rows.append([f"${name}$", f"${letter}$", vertex, values])
    return rows


def report(found: Verified) -> Content:
    code, size_log4 = found.code, found.claims["size_log4"]
    assert isinstance(code, ProductCode)
    graph = f"$D({code.m},{code.n})$"
    claim = (
        f"The product code with these labels is 1-perfect in {graph} and has $4^{size_log4}$ "
        "words. It is not claimed to be additive."
    )
    steps = _argument(code.m, code.n, k=2 * code.m + code.n - size_log4)
    content = Content(f"A 1-perfect code in {graph}", [claim], steps)
    if code.factors:
        note = (
            "The digits 0, 1, 2 and 3 stand for $0$, $1$, $w$ and $w + 1$ in GF(4). A row has the "
            f"labels of {_LABELS_IN_A_ROW} vertices, in increasing order."
        )
        header = ["factor", "label", "from", "values"]
        content.tables.append(Table("Labels", note, header, _label_rows(code)))
    return content
