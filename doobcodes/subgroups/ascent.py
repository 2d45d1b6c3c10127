"""A best-first ascent through groups that may admit a code, by tests that take milliseconds.

Each *visit* takes a known group and tries some random steps up from it. The largest group alone
would be a poor choice: a Singer cycle is large at once and leads nowhere, while a large p-group has
small beginnings and a rich normaliser. So a visit draws a prime p. It then either takes the largest
p-group, or ranks all groups with extra weight on the power of p in their order. The rank of a group
falls with each visit to it, down to the foot of the ascent, from which new chains start.

Each visit has its own seed. So the fields of an `Ascent` say all that happens next.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from doobcodes.subgroups.fibres import may_admit_code
from doobcodes.subgroups.lattice import Rows
from doobcodes.subgroups.matrix_groups import MatrixGroup, powers
from doobcodes.subgroups.normalisers import Normaliser, has_transvection, lift, prime_powers
from doobcore.arithmetic.integers import prime_factors
from doobcore.partition import Digits

SEED = 0
_AUTOMORPHISMS, _ELEMENTS = 2, 2
"""A visit takes so many automorphisms of each subgroup, and so many matrices that induce each."""
_BIAS, _FATIGUE = 3, 3
"""The rank of a group is its order, times this power of its p-part, over that of its visits."""
_PURE = 0.4
"""The share of visits that go to p-groups."""
_LIFTS = 3
"""How often a group mod 2 is lifted before it is given up. Each time may give another lift."""
_LEAST_WITHOUT_TRANSVECTIONS = 4
"""From this delta on, no automorphism of a code is a transvection mod 2."""


@dataclass
class Node:
    """A group that has passed the quick tests."""

    generators: list[Rows]
    order: int
    parent: int | None
    """The number of the subgroup from which it was reached."""
    visits: int = 0
    is_dead: bool = False
    """Whether it is known to admit no code."""

    def group(self, random: np.random.Generator) -> MatrixGroup:
        matrices = np.array(self.generators, np.uint8)
        return MatrixGroup(matrices, random)


def _exponent(number: int, prime: int) -> int:
    return next(k for k in itertools.count() if number % prime ** (k + 1))


def _subgroups(group: MatrixGroup, random: np.random.Generator) -> Iterator[MatrixGroup]:
    """Those whose normalisers a visit tries: the group, a normal subgroup, and any subgroup."""
    yield group
    cycle = powers(group.sample(1)[0])
    if len(cycle) > 1:
        prime = random.choice(prime_factors(len(cycle)))
        normal = group.normal_closure(cycle[len(cycle) // prime - 1])
        if normal.order < group.order:
            yield normal
        above = MatrixGroup(np.concatenate([normal.generators, group.sample(1)]), random)
        if normal.order < above.order < group.order:
            yield above


def _steps(group: MatrixGroup, random: np.random.Generator) -> Iterator[tuple[MatrixGroup, Digits]]:
    """Matrices mod 2 outside the group, each with the subgroup that it normalises."""
    for subgroup in _subgroups(group, random):
        normaliser = Normaliser(subgroup, random)
        for _ in range(_AUTOMORPHISMS):
            for element in normaliser.sample()[:_ELEMENTS]:
                yield from ((subgroup, step) for step in prime_powers(element, group))


@dataclass
class Ascent:
    nodes: list[Node] = field(default_factory=list)
    """Each comes after its parent."""
    lifts_left: dict[str, int] = field(default_factory=dict)
    """By the invariant of each group mod 2 that has been met."""
    visits: int = 0
    last_news: int = 0
    """The last visit that found a new group."""

    def add(self, group: MatrixGroup, parent: int | None) -> None:
        self.lifts_left[group.invariant()] = 0
        self.nodes.append(Node(group.few_generators().tolist(), group.order, parent))
        self.last_news = self.visits

    def bury(self, number: int) -> None:
        """This group admits no code, and so none of those that were reached from it does."""
        self.nodes[number].is_dead = True
        for node in self.nodes[number:]:
            node.is_dead |= node.parent is not None and self.nodes[node.parent].is_dead

    def _draw_prime(self, random: np.random.Generator) -> int:
        """Each as often as it divides the order of some living group."""
        multiple = math.lcm(2, *(node.order for node in self.nodes if not node.is_dead))
        shares = [p for p in prime_factors(multiple) for _ in range(_exponent(multiple, p))]
        return int(random.choice(shares))

    def _best(self, prime: int, is_pure: bool) -> int:
        def rank(number: int) -> float:
            node = self.nodes[number]
            index = node.order // self.nodes[0].order
            part = prime ** _exponent(index, prime)
            if node.is_dead or (is_pure and part < index):
                return 0
            bias = part**_BIAS if prime > 2 else 1
            return float(index * bias / (1 + node.visits) ** _FATIGUE)

        return max(range(len(self.nodes)), key=rank)

    def visit(self) -> None:
        random = np.random.default_rng([SEED, self.visits])
        prime = self._draw_prime(random)
        number = self._best(prime, is_pure=random.random() < _PURE)
        self.visits += 1
        self.nodes[number].visits += 1
        group = self.nodes[number].group(random)
        for normalised, step in _steps(group, random):
            if group.delta >= _LEAST_WITHOUT_TRANSVECTIONS and has_transvection(group, step):
                continue
            invariant = group.extended(step).invariant()
            if not self.lifts_left.setdefault(invariant, _LIFTS):
                continue
            self.lifts_left[invariant] -= 1
            lifted = lift(group, normalised, step, random)
            if lifted is not None and may_admit_code(above := group.extended(lifted)):
                self.add(above, number)
