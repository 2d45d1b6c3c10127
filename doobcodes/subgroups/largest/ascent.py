"""A best-first ascent through groups that may admit a code, by tests that take milliseconds.

Each attempt takes a known group and tries some random steps up from it. The largest group alone
would be a poor choice: a Singer cycle is large at once and leads nowhere, while a large p-group has
small beginnings and a rich normaliser. So an attempt draws a prime p. It then either takes the
largest p-group, or ranks all groups with extra weight on the power of p in their order. The rank of
a group falls with each attempt on it, so the starting group comes up again and begins new chains.

Each attempt has its own seed. So the fields of an `Ascent` say all that happens next.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from doobcodes.subgroups.largest.fibres import may_admit_code
from doobcodes.subgroups.largest.normalisers import Normaliser, has_transvection, lift, prime_powers
from doobcodes.subgroups.lattice import Rows
from doobcodes.subgroups.matrix_groups import MatrixGroup, powers
from doobcore.arithmetic.integers import prime_factors
from doobcore.partition import Digits

SEED = 0
_AUTOMORPHISMS, _ELEMENTS = 2, 2
"""An attempt takes so many automorphisms of each subgroup, and so many matrices for each."""
_BIAS, _DECAY = 3, 3
"""A group's rank is order * (p-part)^_BIAS / (1 + attempts on it)^_DECAY."""
_P_GROUP_SHARE = 0.4
"""This share of the attempts goes to p-groups."""
_LIFTS = 3
"""A group mod 2 is lifted so often before it is given up. Each time may give another lift."""
_LEAST_WITHOUT_TRANSVECTIONS = 4
"""From this delta on, no automorphism of a code is a transvection mod 2."""


@dataclass
class Node:
    """A group that has passed the quick tests."""

    generators: list[Rows]
    order: int
    parent: int | None
    """The number of the subgroup from which this group was reached."""
    attempts: int = 0
    is_dead_end: bool = False
    """A dead end is a group that is known to admit no code."""

    def group(self, random: np.random.Generator) -> MatrixGroup:
        matrices = np.array(self.generators, np.uint8)
        return MatrixGroup(matrices, random)


def _exponent(number: int, prime: int) -> int:
    return next(k for k in itertools.count() if number % prime ** (k + 1))


def _subgroups(group: MatrixGroup, random: np.random.Generator) -> Iterator[MatrixGroup]:
    """Yield the subgroups whose normalisers are tried: the group, a normal one, and one between."""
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
    """Yield matrices mod 2 outside the group, each with the subgroup that it normalises."""
    for subgroup in _subgroups(group, random):
        normaliser = Normaliser(subgroup, random)
        for _ in range(_AUTOMORPHISMS):
            for element in normaliser.sample()[:_ELEMENTS]:
                yield from ((subgroup, step) for step in prime_powers(element, group))


@dataclass
class Ascent:
    """The groups that have been reached, as a tree whose root is the starting group."""

    nodes: list[Node] = field(default_factory=list)
    """Each node comes after its parent."""
    lifts_left: dict[str, int] = field(default_factory=dict)
    """Each group mod 2 that has been met, known by its invariant, may be lifted so often again."""
    attempts: int = 0
    last_success: int = 0
    """The number of the last attempt that found a new group."""

    def add(self, group: MatrixGroup, parent: int | None) -> None:
        """Add a group that was reached from the node `parent`, or None for the root."""
        self.lifts_left[group.invariant()] = 0
        self.nodes.append(Node(group.few_generators().tolist(), group.order, parent))
        self.last_success = self.attempts

    def mark_dead_end(self, number: int) -> None:
        """Mark a group that admits no code, and all the groups that were reached from it."""
        self.nodes[number].is_dead_end = True
        for node in self.nodes[number:]:
            node.is_dead_end |= node.parent is not None and self.nodes[node.parent].is_dead_end

    def _draw_prime(self, random: np.random.Generator) -> int:
        """Draw a prime, weighted by its highest exponent in the order of any unrefuted group."""
        multiple = math.lcm(2, *(node.order for node in self.nodes if not node.is_dead_end))
        shares = [p for p in prime_factors(multiple) for _ in range(_exponent(multiple, p))]
        return int(random.choice(shares))

    def _best(self, prime: int, only_p_groups: bool) -> int:
        def rank(number: int) -> float:
            node = self.nodes[number]
            index = node.order // self.nodes[0].order
            part = prime ** _exponent(index, prime)
            if node.is_dead_end or (only_p_groups and part < index):
                return 0
            bias = part**_BIAS if prime > 2 else 1
            return float(index * bias / (1 + node.attempts) ** _DECAY)

        return max(range(len(self.nodes)), key=rank)

    def try_to_extend(self) -> None:
        """Make one attempt, and add each larger group that it finds."""
        random = np.random.default_rng([SEED, self.attempts])
        prime = self._draw_prime(random)
        number = self._best(prime, only_p_groups=random.random() < _P_GROUP_SHARE)
        self.attempts += 1
        self.nodes[number].attempts += 1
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
