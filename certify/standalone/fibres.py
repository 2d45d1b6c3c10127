"""A partition under any group, checked on a few fibres.

The residue of an element is its Z4 digits mod 2, and a fibre is all elements with one residue. The
set of all images of the listed blocks is invariant. So it is a partition if it covers one fibre
exactly once for each orbit of residues. Every group element that takes a given element into that
fibre is the path back from its residue, followed by one of the stabiliser of the fibre.

A block through x is given by a mate y, as block(x, y). Each block through x has just two mates.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import partial

from certify.standalone.chain import Level, Matrices, signed_order, trivial_group
from certify.standalone.core import provides, require, require_size
from certify.standalone.module import Map, Module, solve_within, whole_module
from certify.standalone.partition import Findings
from certify.standalone.reading import Partition, listed_pairs

MAX_ELEMENTS = 2**32
MAX_FIBRE = 2**24
MAX_VISITED = 2**26  # The elements of all the fibres that are looked at.


def residue_orbits(module: Module, moves: list[Map]) -> dict[int, int]:
    """Return, for each residue, the least one in its orbit."""
    residues = [0]
    for e in module.basis[: module.delta]:
        residues += [e + v for v in residues]
    least: dict[int, int] = {}
    for first in residues:
        pending = [first]
        for v in pending:  # The list grows until it is closed under the moves.
            if v not in least:
                least[v] = first
                pending += [move(v) & module.low_bits for move in moves]
    return least


class Fibre:
    """The blocks through the elements with one residue."""

    def __init__(self, matrices: Matrices, residue: int, generators: list[int]) -> None:
        self.matrices = matrices
        self.module = matrices.module
        self.level = Level(matrices, residue, self.module.low_bits, trivial_group(matrices))
        if residue != 0:  # The whole group fixes the residue 0.
            for g in generators:
                self.level.add(g)
            generators = self.level.below.generators
        self.stabiliser = [matrices.as_map(g) for g in generators]
        self.mate: dict[int, int] = {}
        self.orbit: dict[
            int, int
        ] = {}  # For each element, the first one that was met in its orbit.

    def enter(self, member: int, mate: int) -> int:
        """Enter the images of a block that take this member into the fibre. Returns its orbit."""
        back = self.level.path_back[member & self.module.low_bits]
        first = self.matrices.image(back, member)
        pending = [(first, self.matrices.image(back, mate))]
        while pending:
            x, y = pending.pop()
            if x in self.mate:
                # Claim: all blocks through x are the same.
                is_same = y == self.mate[x] or y == self.module.other_mate(x, self.mate[x])
                require(is_same, "two different blocks share an element")
            else:
                self.matrices.spend(len(self.stabiliser))
                self.mate[x] = y
                self.orbit[x] = first
                pending += [(move(x), move(y)) for move in self.stabiliser]
        return self.orbit[first]

    def sends_to_a_mate(self, h: int) -> bool:
        """Return whether h sends an element to a mate, at a residue v with v + hv + h^2 v = 0.

        For each such v in the orbit, h is conjugated by the path to v, so that it can be tried in
        this fibre. It is tried on the elements that have a mate with the right residue.
        """
        matrices, level, low_bits = self.matrices, self.level, self.module.low_bits
        by_residue: dict[int, list[tuple[int, int]]] = {}
        for x, mate in self.mate.items():
            for y in (mate, self.module.other_mate(x, mate)):
                by_residue.setdefault(y & low_bits, []).append((x, y))
        matrices.spend(len(self.mate) + len(level.path))
        move = matrices.as_map(h)
        for v, path in level.path.items():
            if (v ^ move(v) ^ move(move(v))) & low_bits == 0:
                conjugate = matrices.times(level.path_back[v], matrices.times(h, path))
                tried = by_residue.get(matrices.image(conjugate, level.point) & low_bits, [])
                matrices.spend(len(tried))
                if any(matrices.image(conjugate, x) == y for x, y in tried):
                    return True
        return False

    def turns_a_block(self, g: int) -> bool:
        """Return whether a power of g is seen to move a block within itself.

        A block has at most 12 symmetries. So if a power does, then so does a power h whose order is
        a power of 2 or 3. If h acts on a sixtuple or on {c, 2c, -c} with order 2, it negates a
        member or the difference of two, and that has order 4. Otherwise h permutes three members
        cyclically, or the block is an order-2 triple, and one of the fibres sees that.
        """
        return any(
            negates_an_element(self.module, self.matrices.as_map(h)) or self.sends_to_a_mate(h)
            for prime in (2, 3)
            for h in self.matrices.prime_power_parts(g, prime)
        )


def negates_an_element(module: Module, h: Map) -> bool:
    """Return whether hx = -x for some x of order 4."""
    (solutions,) = solve_within(module, whole_module(module), lambda x: module.add(h(x), x), 0)
    return any(map(module.has_order4, solutions.steps))


def members_with_mates(module: Module, a: int, b: int) -> Iterator[tuple[int, int]]:
    c = module.neg(module.add(a, b))
    for x, y in ((a, b), (b, c), (c, a)):
        yield x, y
        yield module.neg(x), module.neg(y)


@provides("partition/fibres")
def check_on_fibres(partition: Partition, moves: list[Map]) -> Findings:
    """Claim: the blocks are a partition. This method takes one fibre for each orbit of residues."""
    module = partition.module
    fibre_size = 2 ** (module.delta + module.gamma)
    require_size(module.size <= MAX_ELEMENTS and fibre_size <= MAX_FIBRE, "the module")
    least = residue_orbits(module, moves)
    meeting = {first: array("q") for first in least.values()}  # Listed blocks, as a, b, a, b, ...
    require_size(len(meeting) * fibre_size <= MAX_VISITED, "the number of orbits mod 2")
    for _, a, b in listed_pairs(partition):
        for first in {least[x & module.low_bits] for x in (a, b, a ^ b)}:
            meeting[first].extend((a, b))

    matrices = Matrices(module)
    generators = [matrices.of(move) for move in moves]
    pure = [True] * len(generators)
    group_pure = complete = True
    for first, listed in meeting.items():
        fibre = Fibre(matrices, first, generators)
        apart = True  # The members of each block lie in different orbits.
        for a, b in zip(listed[::2], listed[1::2]):
            members = dict(members_with_mates(module, a, b))
            here = [x for x in members if least[x & module.low_bits] == first]
            orbits = {fibre.enter(x, members[x]) for x in here}
            apart &= len(orbits) == len(here)
        if first == 0:  # A triple {c, 2c, -c} has one element here, with mates of order 4.
            triples = sum(map(module.has_order4, fibre.mate.values()))
        complete &= len(fibre.mate) == (fibre_size - 1 if first == 0 else fibre_size)
        if not apart:
            group_pure = False
            pure = [so_far and not fibre.turns_a_block(g) for so_far, g in zip(pure, generators)]

    # Claim: 0 is the only element in no block.
    require(complete, "some element is in no block")

    order2_triples = (fibre_size - 1 - triples) // 3
    sixtuples = (module.size - 1 - 3 * triples - 3 * order2_triples) // 6
    blocks = {"sixtuples": sixtuples, "order2_triples": order2_triples, "triples": triples}
    return Findings(blocks, pure, group_pure, partial(signed_order, module, moves))
