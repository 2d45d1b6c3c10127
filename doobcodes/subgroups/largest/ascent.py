"""A best-first ascent through groups that may admit a code, by tests that take milliseconds.

Each attempt takes a known group and tries some random steps up from it. The largest group alone
would be a poor choice: a Singer cycle is large at once and leads nowhere, while a large p-group has
small beginnings and a rich normaliser. So an attempt draws a prime p. It then either takes the
largest p-group, or ranks all groups with extra weight on the power of p in their order. The rank of
a group falls with each attempt on it, so the starting group comes up again and begins new chains.

The first steps from {±1} are the hardest in a large module. So short ascents are made in smaller
modules, and their best groups start chains too, acting on direct summands.

Each attempt has its own seed. So the fields of an `Ascent` say all that happens next.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from doobcodes.subgroups.largest.fibres import is_in_family, may_admit_code
from doobcodes.subgroups.largest.normalisers import (
    Normaliser,
    has_transvection,
    kernel_step,
    lift,
    prime_powers,
)
from doobcodes.subgroups.lattice import Rows
from doobcodes.subgroups.matrix_groups import MatrixGroup, identity, powers
from doobcore.arithmetic.integers import prime_factors
from doobcore.partition import Digits
from doobcore.runtime.limits import Deadline

SEED = 0
_AUTOMORPHISMS, _ELEMENTS = 2, 2
"""An attempt takes so many automorphisms of each subgroup, and so many matrices for each."""
_BIAS, _DECAY = 3, 3
"""A group's rank is order * (p-part)^_BIAS / (1 + attempts on it)^_DECAY."""
_P_GROUP_SHARE = 0.4
"""This share of the attempts goes to p-groups."""
_KERNEL_STEPS = 4
"""Outside the paper's family, an attempt also tries so often to enlarge the kernel."""
_LIFTS = 3
"""Groups with one invariant are tested so often, since they may be different lifts."""
_SHORT_ATTEMPTS, _MOST_SHORT_ATTEMPTS = 3, 108
"""An ascent on a summand of rank d makes so many times d^2 attempts, up to that bound."""
_MAX_REPEATED = 3
"""A group on a summand of up to this rank is repeated on further summands."""
_TAKEN = 4
"""So many groups are taken from the summand that holds the triples."""
_LEAST_WITHOUT_TRANSVECTIONS = 4
"""From this delta on, no automorphism of a code in the family is a transvection mod 2."""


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

    def group(self, gamma: int, random: np.random.Generator) -> MatrixGroup:
        return MatrixGroup(np.array(self.generators, np.uint8), random, gamma)


def _exponent(number: int, prime: int) -> int:
    return next(k for k in itertools.count() if number % prime ** (k + 1))


def _subgroups(group: MatrixGroup, earlier: list[Node]) -> Iterator[MatrixGroup]:
    """Yield the subgroups whose normalisers are tried.

    They are the group, one from which it was reached, a normal one, and one between.
    """
    yield group
    if earlier:
        yield earlier[group.random.integers(len(earlier))].group(group.gamma, group.random)
    cycle, order = powers(group.sample(1)[0]), group.order_mod_2()
    if len(cycle) > 1:
        prime = group.random.choice(prime_factors(len(cycle)))
        normal = group.normal_closure(cycle[len(cycle) // prime - 1])
        if normal.order_mod_2() < order:
            yield normal
        above = normal.extended(group.sample(1)[0])
        if normal.order_mod_2() < above.order_mod_2() < order:
            yield above


def _steps(group: MatrixGroup, earlier: list[Node], in_family: bool) -> Iterator[Digits | None]:
    """Yield matrices by which to extend the group, and None for each that has no lift."""
    bars_transvections = in_family and group.delta >= _LEAST_WITHOUT_TRANSVECTIONS
    for subgroup in _subgroups(group, earlier):
        normaliser = Normaliser(subgroup)
        elements = [x for _ in range(_AUTOMORPHISMS) for x in normaliser.sample()[:_ELEMENTS]]
        for step in (power for x in elements for power in prime_powers(x, group)):
            if not (bars_transvections and has_transvection(group, step)):
                yield lift(group, subgroup, step, in_family=in_family)
    for _ in range(0 if in_family else _KERNEL_STEPS):
        yield kernel_step(group)


@dataclass
class Ascent:
    """The groups that have been reached, as a tree whose root is the starting group."""

    nodes: list[Node] = field(default_factory=list)
    """Each node comes after its parent."""
    lifts_left: dict[str, int] = field(default_factory=dict)
    """Each group that has been met, known by its invariant, may be tested so often again."""
    attempts: int = 0
    last_success: int = 0
    """The number of the last attempt that found a new group."""

    def add(self, group: MatrixGroup, parent: int | None) -> None:
        """Add a group that was reached from the node `parent`, or None for the root."""
        self.lifts_left[group.invariant()] = 0
        self.nodes.append(Node(group.few_generators().tolist(), group.order, parent))
        self.last_success = self.attempts

    def path(self, number: int | None) -> list[Node]:
        """Return the groups that lead from the root to this one, without the root."""
        return [*self.path(self.nodes[number].parent), self.nodes[number]] if number else []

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

    def try_to_extend(self, gamma: int, triples: int, examine: Callable[[int], object]) -> None:
        """Make one attempt, and add each larger group that it finds.

        `examine` gets the number of a group before its first attempt, and may mark a dead end.
        """
        random = np.random.default_rng([SEED, self.attempts])
        prime = self._draw_prime(random)
        number = self._best(prime, only_p_groups=random.random() < _P_GROUP_SHARE)
        if not self.nodes[number].attempts:
            examine(number)
        self.attempts += 1
        self.nodes[number].attempts += 1
        if self.nodes[number].is_dead_end:
            return
        group = self.nodes[number].group(gamma, random)
        for step in _steps(group, self.path(number)[:-1], is_in_family(group, triples)):
            if step is None:
                continue
            above = group.extended(step)
            invariant = above.invariant()
            if self.lifts_left.setdefault(invariant, _LIFTS):
                self.lifts_left[invariant] -= 1
                if may_admit_code(above, triples):
                    self.add(above, number)

    def add_from_summands(self, gamma: int, triples: int, deadline: Deadline) -> None:
        """Add groups that act on summands as good groups of the paper's family do there.

        Those of odd order act on each of many summands. Outside the family, any may act on one
        that has as many triples {c, 2c, -c} as the whole module.
        """
        root = self.nodes[0].group(gamma, np.random.default_rng(SEED))
        for rank in range(2, min(root.delta // 2, _MAX_REPEATED) + 1):
            small, numbers = _short_ascent(rank, deadline)
            parent = 0
            for node in small.path(next(n for n in numbers if small.nodes[n].order % 4)):
                squares = np.linalg.matrix_power(np.array(node.generators, np.uint8), 2)
                self.add(_on_summands(root, squares, copies=root.delta // rank), parent)
                parent = len(self.nodes) - 1
        if triples and (triples + 1).bit_count() == 1 and not is_in_family(root, triples):
            small, numbers = _short_ascent(triples.bit_length(), deadline)
            for number in numbers[:_TAKEN]:
                generators = np.array(small.nodes[number].generators, np.uint8)
                self.add(_on_summands(root, generators, copies=1), 0)


def _short_ascent(delta: int, deadline: Deadline) -> tuple[Ascent, list[int]]:
    """Return an ascent on Z4^delta with no search, and its numbers from the largest group down."""
    ascent, triples = Ascent(), 2**delta - 1
    ascent.add(MatrixGroup(identity(delta)[None], np.random.default_rng(SEED)), None)
    ascent.add_from_summands(0, triples, deadline)
    for _ in range(min(_SHORT_ATTEMPTS * delta**2, _MOST_SHORT_ATTEMPTS)):
        deadline.check("looking for groups on smaller modules")
        ascent.try_to_extend(0, triples, examine=lambda _: None)
    return ascent, sorted(range(len(ascent.nodes)), key=lambda n: -ascent.nodes[n].order)


def _on_summands(root: MatrixGroup, generators: Digits, copies: int) -> MatrixGroup:
    """Return a direct power of a group on the root's module. It fixes the other basis vectors."""
    count, size, _ = generators.shape
    matrices = np.tile(identity(root.rank), (copies, count, 1, 1))
    for copy in range(copies):
        block = slice(copy * size, (copy + 1) * size)
        matrices[copy, :, block, block] = generators
    return root.generated(*matrices)
