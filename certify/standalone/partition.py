"""Certificates of the kind "partition".

The evidence lists some blocks and the generators of a group. The claim is that the images of those
blocks under the group partition the nonzero elements. That partition is then invariant.

A group is called a pure permutation if it never sends an element to another one of the same block.
The columns can then be chosen so that it only permutes the coordinates of the code.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from math import gcd
from typing import Any, NamedTuple

from certify.standalone.codes import code_claims
from certify.standalone.core import Certificate, provided, provides, require, require_size
from certify.standalone.module import Block, Map
from certify.standalone.reading import Partition, listed_pairs, read_partition
from certify.standalone.symmetry import (
    Ring,
    automorphism,
    check_polynomial,
    split_expression,
)

MAX_ORBIT_DELTA = 21  # The tables have 2^delta entries, and take under 1 GB.


class Findings(NamedTuple):
    """What each of the two methods returns."""

    blocks: dict[str, int]  # Their number, for each type.
    pure: list[bool]  # For each generator.
    group_pure: bool
    group_order: Callable[[], int]  # That of the group which -1 and the generators generate.


def power_step(expressions: list[str], name: str, order: int) -> int:
    """Return the divisor k of the order such that the expressions so named generate <name^k>."""
    exponents = [k for each, k in map(split_expression, expressions) if each == name]
    return gcd(order, *exponents)


def holds_xi(partition: Partition) -> bool:
    """Return whether the module is the ring, and the group is <xi, frobenius^k> with no matrix."""
    if partition.polynomial is None or partition.module.gamma > 0:
        return False
    if not all(isinstance(entry, str) for entry in partition.symmetry):
        return False
    return power_step(partition.symmetry, "xi", 2**partition.module.delta - 1) == 1


@provides("partition")
def check_partition(certificate: Certificate) -> dict[str, Any]:
    partition = read_partition(certificate)
    module, h, symmetry = partition.module, partition.polynomial, partition.symmetry
    if h is not None:
        check_polynomial(module, h)
    moves = [automorphism(module, h, entry) for entry in symmetry]

    # Claim: each listed block is of the type under which it is listed. Then so are its images.
    for kind, a, b in listed_pairs(partition):
        require(module.kind(module.block(a, b)) == kind, f"one of the {kind} is not of that type")

    # Claim: the images of the listed blocks hold each nonzero element exactly once.
    method = "partition/orbits" if holds_xi(partition) else "partition/fibres"
    found: Findings = provided(method)(partition, moves)

    claims = code_claims(module.delta, module.gamma, found.blocks)
    if h is not None:
        claims["basic_primitive"] = True
    claims["symmetries"] = [
        {"generator": entry, "pure_permutation": pure} for entry, pure in zip(symmetry, found.pure)
    ]
    claims["group_pure_permutation"] = found.group_pure
    if "group_order" in certificate.claims:  # This claim is optional.
        claims["group_order"] = found.group_order()
    return claims


Position = tuple[int, int]
Placed = tuple[Position, ...]  # A block, as the sorted positions of its elements.


class Positions:
    """The nonzero elements, arranged in the orbits of xi.

    Let n = 2^delta - 1. The powers of xi have all n nonzero residues mod 2. So each nonzero element
    is xi^k r for exactly one k mod n and one representative r: a unit with residue 1, or the
    element 2. We call (r, k) its position. Multiplying by xi adds 1 to k.
    """

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.n: int = 2**ring.delta - 1
        self.powers = [1]
        while len(self.powers) < self.n:
            self.powers.append(ring.times_xi(self.powers[-1]))
        self.log = {x & ring.low_bits: k for k, x in enumerate(self.powers)}  # By residue.

    def of(self, x: int) -> Position:
        ring = self.ring
        if not ring.has_order4(x):
            return 2, self.log[x // 2]  # x = 2 xi^k
        k = self.log[x & ring.low_bits]
        rest = ring.add(x, ring.neg(self.powers[k]))
        if rest == 0:
            return 1, k
        j = self.log[rest // 2]  # x = xi^k + 2 xi^j = xi^k (1 + 2 xi^(j - k))
        t = self.powers[(j - k) % self.n]
        return ring.add(1, ring.add(t, t)), k

    def through_representatives(self, block: Block) -> set[tuple[int, Placed]]:
        """Return all pairs of a representative r and a multiple xi^i B of the block through r."""
        positions = [self.of(x) for x in block]
        found = set()
        for representative, shift in positions:
            multiple = sorted((r, (k - shift) % self.n) for r, k in positions)
            found.add((representative, tuple(multiple)))
        return found


@provides("partition/orbits")
def check_on_orbits(partition: Partition, moves: list[Map]) -> Findings:
    """Claim: the blocks are a partition. This method looks at one element of each orbit of xi.

    The set of all images of the listed blocks is invariant under xi. So it is a partition as soon
    as each representative lies in exactly one of them.
    """
    require_size(partition.module.delta <= MAX_ORBIT_DELTA, "the ring")
    positions = Positions(Ring(partition.polynomial))
    met: set[tuple[int, Placed]] = set()  # The least such pair names an orbit of blocks under xi.
    covered: set[int] = set()
    counts: Counter[str] = Counter()

    for kind, a, b in listed_pairs(partition):
        pending = [partition.module.block(a, b)]
        while pending:
            block = pending.pop()
            pairs = positions.through_representatives(block)
            if min(pairs) in met:
                continue
            met.add(min(pairs))
            # Claim: no representative lies in two blocks.
            for representative, _ in pairs:
                require(representative not in covered, "two different blocks share an element")
                covered.add(representative)
            # Each of these representatives stands for n elements.
            counts[kind] += len(pairs) * positions.n // len(block)
            pending += [frozenset(map(move, block)) for move in moves]

    # Claim: each representative lies in a block.
    require(len(covered) * positions.n == partition.module.size - 1, "some element is in no block")

    within = maps_within_blocks(partition, positions)

    def is_pure(expressions: list[str]) -> bool:
        """Return whether the group <xi^a, frobenius^b> of these generators is a pure permutation.

        Let xi^e frobenius^j move an element within a block B. Then xi^i frobenius^j does so within
        the block xi^t B just when i = e - (2^j - 1) t mod n. Some multiple i of a and some t solve
        that just when gcd(a, 2^j - 1) divides e.
        """
        a = power_step(expressions, "xi", positions.n)
        b = power_step(expressions, "frobenius", partition.module.delta)
        return not any(j % b == 0 and e % gcd(a, 2**j - 1) == 0 for j, e in within)

    # <xi> is normal in the group, and no power of xi is -1.
    delta, symmetry = partition.module.delta, partition.symmetry
    order = 2 * positions.n * delta // power_step(symmetry, "frobenius", delta)
    pure = [is_pure([expression]) for expression in symmetry]
    return Findings(counts, pure, is_pure(symmetry), lambda: order)


def maps_within_blocks(partition: Partition, positions: Positions) -> set[tuple[int, int]]:
    """Return the (j, e) for which xi^e frobenius^j moves an element within a listed block.

    Only maps in the group count. The Frobenius images of the listed blocks need no look.
    Conjugating by the Frobenius map fixes every group <xi^a, frobenius^b>, so they are moved within
    themselves by the same groups.
    """
    delta = partition.module.delta
    step = power_step(partition.symmetry, "frobenius", delta)
    frobenius = automorphism(partition.module, partition.polynomial, f"frobenius^{step}")
    within = set()
    for _, a, b in listed_pairs(partition):
        placed = {positions.of(x) for x in partition.module.block(a, b)}
        for r, k in placed:
            others = placed - {(r, k)}
            image = r  # frobenius^j sends the position (r, k) to (image, 2^j k).
            for j in range(0, delta, step):
                for other_r, other_k in others:
                    if other_r == image:
                        within.add((j, (other_k - 2**j * k) % positions.n))
                image = frobenius(image)
    return within
