"""Present the certificates that a graph has no perfect code, or no additive one with a split."""

from typing import Any

from certify.stated import Verified
from doobcodes.render.content import Content
from doobcore.graph import Graph, admissible_splits, graph_name

Fields = dict[str, Any]


def _graph(claims: Fields) -> Graph:
    return Graph(claims["m"], claims["n"], claims.get("n_prime"))


def verdict(found: Verified) -> str:
    is_split = "n_prime" in found.claims
    what = "additive 1-perfect code" if is_split else "1-perfect code, additive or not"
    return (
        f"{_graph(found.claims)} has no {what}\n"
        f"the arithmetic is checked; the conclusion rests on {found.claims['rests_on']}"
    )


def _packing_argument(evidence: Fields) -> list[str]:
    return [
        "The balls of radius 1 around the codewords would partition the vertices, whose number "
        "is a power of 2.",
        f"But a ball has $6m + 3n + 1 = {evidence['ball']}$ vertices, and that has the odd factor "
        f"{evidence['odd_part']}.",
    ]


def _counting_argument(evidence: Fields) -> list[str]:
    ball, two_torsion = evidence["ball"], evidence["two_torsion"]
    doubles = (
        f"Doubling has them as its kernel, so there are ${ball}/{two_torsion} = "
        f"{ball // two_torsion}$ doubles"
    )
    contradictions = {
        "no subgroup": "They form a vector space over GF(2), so their number must be a power of 2.",
        "too many doubles": f"{doubles}. That is too many: every double $x$ has $2x = 0$.",
        "too few doubles": (
            f"{doubles}, 0 included. That is too few: each of the "
            f"$n'' = {evidence['n_double_prime']}$ coordinates has a nonzero $2c$ of its own."
        ),
        "one triple": (
            "They form a vector space over GF(2) with more than 2 elements, so they add up to 0. "
            "The three of each $n'$ coordinate add up to 0 too. With $n'' = 1$ that leaves a "
            "single $2c$, which would be 0."
        ),
    }
    return [
        f"An additive code would have $6m + 3n + 1 = {ball}$ syndromes: 0, and one for each error "
        "of weight 1.",
        f"Of these, $3n' + n'' + 1 = {two_torsion}$ have $2x = 0$: zero, all three of each $n'$ "
        "coordinate, and the $2c$ among the $c$, $2c$ and $-c$ of each $n''$ coordinate.",
        contradictions[evidence["reason"]],
    ]


def report(found: Verified) -> Content:
    graph = f"${_graph(found.claims)}$"
    claim = f"The Doob graph {graph} has no 1-perfect code, additive or not."
    return Content(f"No 1-perfect code in {graph}", [claim], _packing_argument(found.evidence))


def additive_report(found: Verified) -> Content:
    graph = f"${_graph(found.claims)}$"
    claim = (
        f"No 1-perfect code in {graph} is additive. Here $n' = {found.claims['n_prime']}$ of the "
        "$K4$ coordinates are added as in $Z2^2$, and "
        f"$n'' = {found.claims['n_double_prime']}$ as in $Z4$."
    )
    steps = _counting_argument(found.evidence)
    return Content(f"No additive 1-perfect code in {graph}", [claim], steps)


def code_that_exists(m: int, n: int) -> str:
    """Say which perfect code a graph has, when it has none with the split that was asked for."""
    graph = Graph(m, n)
    names = [graph_name(*params) for params in admissible_splits(graph)]
    if names:
        fact = f"there is an additive code in {' and in '.join(names)}"
    else:
        fact = f"{graph} has a 1-perfect code that is not additive"
    return f'{fact}: `doob construct "{graph}"`'
