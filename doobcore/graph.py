"""Read the names of Doob graphs, and find the modules on which their additive codes would live.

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
    """This names a Doob graph D(m,n), with or without a split of its K4 coordinates."""

    m: int
    n: int
    n_prime: int | None = None
    """The number n' of the split is None if the name gave no split."""

    def __str__(self) -> str:
        if self.n_prime is None:
            return f"D({self.m},{self.n})"
        return f"D({self.m},{self.n_prime}+{self.n - self.n_prime})"

    @property
    def ball(self) -> int:
        """Return the number of vertices within distance 1 of any one."""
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


def module_of(params: Params) -> tuple[int, int]:
    """Return the only (delta, gamma) for which these counts can solve the counting equations."""
    m, n_prime, n_double_prime = params
    size_bits = (6 * m + 3 * n_prime + 3 * n_double_prime).bit_length()  # 2 delta + gamma
    rank = (3 * n_prime + n_double_prime).bit_length()  # delta + gamma
    return size_bits - rank, 2 * rank - size_bits


def _fits_module(params: Params) -> bool:
    delta, gamma = module_of(params)
    return gamma >= 0 and params_for(delta, gamma, params[2]) == params


def is_admissible(params: Params) -> bool:
    """Say whether a split meets the published conditions for an additive 1-perfect code.

    The counts must fit a module, and n'' must not be 1 unless the graph is K4 itself.
    """
    return _fits_module(params) and (params[2] != 1 or params == (0, 0, 1))


def counted_splits(graph: Graph) -> list[Params]:
    """Return the splits that the name allows and that fit some module, by increasing n'."""
    splits = []
    for rank in range(graph.ball.bit_length()):
        n_prime, odd = divmod(2**rank - 1 - graph.n, 2)  # From 3n' + n'' = 2^rank - 1.
        params = graph.m, n_prime, graph.n - n_prime
        allowed = 0 <= n_prime <= graph.n and graph.n_prime in (None, n_prime)
        if allowed and not odd and _fits_module(params):
            splits.append(params)
    return splits


def admissible_splits(graph: Graph) -> list[Params]:
    """Return the splits that the name allows and that have an additive code, by increasing n'."""
    return [params for params in counted_splits(graph) if is_admissible(params)]
