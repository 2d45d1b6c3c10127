"""Why a graph has no code, in plain words. Formulas stand between `$` signs, for the reports."""

from typing import Any

from doobcore.graph import Graph, counted_splits, graph_name, is_admissible

Fields = dict[str, Any]


def claimed_graph(claims: Fields) -> Graph:
    return Graph(claims["m"], claims["n"], claims.get("n_prime"))


def describe_no_code(kind: str, claims: Fields) -> str:
    what = "1-perfect code, additive or not" if kind == "no-code" else "additive 1-perfect code"
    return (
        f"{claimed_graph(claims)} has no {what}\n"
        f"the arithmetic is checked; the conclusion rests on {claims['rests_on']}"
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


def no_code_argument(kind: str, evidence: Fields) -> list[str]:
    """The proof, with this case's numbers."""
    return _packing_argument(evidence) if kind == "no-code" else _counting_argument(evidence)


def code_that_exists(m: int, n: int) -> str:
    """For a graph that has a perfect code, though not with the split that was asked for."""
    graph = Graph(m, n)
    names = [graph_name(*params) for params in counted_splits(graph) if is_admissible(params)]
    if names:
        fact = f"there is an additive code in {' and in '.join(names)}"
    else:
        fact = f"{graph} has a 1-perfect code that is not additive"
    return f'{fact}: `doob construct "{graph}"`'
