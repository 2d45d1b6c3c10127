"""Doob graphs by name, and the modules on which their additive codes would live.

In D(m, n' + n''), n' of the K4 coordinates count as Z2^2 and n'' as Z4. That *split* decides the
module: counting all its elements, and those of order 2, gives delta and gamma.
"""

import re
from dataclasses import dataclass

from doobcore.question import Params, params_for
from doobcore.runtime.errors import InputError, brief

_NAME = re.compile(r"[Dd]\(([0-9]+),([0-9]+)(?:\+([0-9]+))?\)")
_MAX_DIGITS = 600
"""Python can be set to read and print no integer of more than 640 digits."""


@dataclass(frozen=True)
class Graph:
    m: int
    n: int
    n_prime: int | None = None
    """None if the name gave no split."""

    def __str__(self) -> str:
        if self.n_prime is None:
            return f"D({self.m},{self.n})"
        return f"D({self.m},{self.n_prime}+{self.n - self.n_prime})"

    @property
    def ball(self) -> int:
        """The number of vertices within distance 1 of any one."""
        return 6 * self.m + 3 * self.n + 1


def parse_graph(text: str) -> Graph:
    """Read `D(8,5)` or `D(8,1+4)`."""
    match = _NAME.fullmatch(re.sub(r"\s*([(),+])\s*", r"\1", text.strip()))
    if match is None:
        raise InputError(
            f"delta must be an integer, or a graph such as D(7,7) or D(8,1+4), not {brief(text)}"
        )
    if any(len(number) > _MAX_DIGITS for number in match.groups("")):
        raise InputError(f"a number in the graph's name is past the limit of {_MAX_DIGITS} digits")
    m, first = int(match[1]), int(match[2])
    if match[3] is None:
        return Graph(m, first)
    return Graph(m, first + int(match[3]), n_prime=first)


def graph_name(m: int, n_prime: int, n_double_prime: int) -> str:
    """Return the name of a graph with its split, such as `D(7,0+7)`."""
    return str(Graph(m, n_prime + n_double_prime, n_prime))


def module_of(params: Params) -> tuple[int, int] | None:
    """The (delta, gamma) for which these counts solve the counting equations, if any."""
    m, n_prime, n_double_prime = params
    size_bits = (6 * m + 3 * n_prime + 3 * n_double_prime).bit_length()  # 2 delta + gamma
    rank = (3 * n_prime + n_double_prime).bit_length()  # delta + gamma
    delta, gamma = size_bits - rank, 2 * rank - size_bits
    if gamma < 0 or params_for(delta, gamma, n_double_prime) != params:
        return None
    return delta, gamma


def is_admissible(params: Params) -> bool:
    """The published conditions for an additive 1-perfect code: the counts fit, and n'' is not 1.

    K4 by itself is the one exception to the second.
    """
    return module_of(params) is not None and (params[2] != 1 or params == (0, 0, 1))


def counted_splits(graph: Graph) -> list[Params]:
    """The splits that the name allows and that solve the counting equations, by increasing n'."""
    splits = []
    for rank in range(graph.ball.bit_length()):
        n_prime, odd = divmod(2**rank - 1 - graph.n, 2)  # From 3n' + n'' = 2^rank - 1.
        params = graph.m, n_prime, graph.n - n_prime
        allowed = 0 <= n_prime <= graph.n and graph.n_prime in (None, n_prime)
        if allowed and not odd and module_of(params):
            splits.append(params)
    return splits


def meant_splits(graph: Graph) -> list[Params]:
    """What a name stands for: D(m,0+n) if that is admissible, or else each split that is."""
    admissible = [params for params in counted_splits(graph) if is_admissible(params)]
    if admissible and admissible[0][1] == 0:
        return admissible[:1]
    return admissible


def resolve_graph(text: str) -> tuple[int, int, Params]:
    """The delta, gamma and split that a question about additive codes in this graph is about.

    A split with n'' = 1 is a fair question, to which the search gives its own answer.
    """
    graph = parse_graph(text)
    splits = meant_splits(graph) or counted_splits(graph)
    if not splits:
        raise InputError(
            f"{graph} fails the counting equations of an additive code on every module; "
            f'`doob construct "{graph}"` gives another code, or the proof that there is none'
        )
    if len(splits) > 1:
        names = ", ".join(graph_name(*params) for params in splits)
        raise InputError(f"{graph} has several splits of its K4 coordinates; choose from {names}")
    module = module_of(splits[0])
    assert module is not None
    return *module, splits[0]
