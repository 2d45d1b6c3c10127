"""A partition that xi keeps, checked on one element of each orbit of xi.

Let n = 2^delta - 1. The powers of xi have all n nonzero residues mod 2. So each nonzero element is
xi^k r for exactly one k mod n and one representative r: a unit with residue 1, or the element 2.
We call (r, k) its position. Multiplying by xi adds 1 to k.

The set of all images of the listed blocks is invariant under xi. So it is a partition as soon as
each representative lies in exactly one of them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from math import gcd

from certify.standalone.core import provides, require, require_size
from certify.standalone.module import Block, Map
from certify.standalone.partition import word_step
from certify.standalone.partition_file import Partition, listed_blocks
from certify.standalone.symmetry import Ring, automorphism

MAX_ORBIT_DELTA = 21  # The tables have 2^delta entries, and take under 1 GB.

Position = tuple[int, int]
Placed = tuple[Position, ...]  # A block, as the sorted positions of its elements.


class Positions:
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
        """All pairs of a representative r and a multiple of the block by xi^i that holds r."""
        positions = [self.of(x) for x in block]
        found = set()
        for representative, shift in positions:
            multiple = sorted((r, (k - shift) % self.n) for r, k in positions)
            found.add((representative, tuple(multiple)))
        return found


@provides("partition/orbits")
def check_on_orbits(
    partition: Partition, moves: list[Map]
) -> tuple[Counter[str], Callable[[Sequence[int]], bool]]:
    """Returns the number of blocks of each type, and a test for pure permutations."""
    require_size(partition.module.delta <= MAX_ORBIT_DELTA, "the ring")
    positions = Positions(Ring(partition.polynomial))
    met: set[tuple[int, Placed]] = set()  # The least such pair names an orbit of blocks under xi.
    covered: set[int] = set()
    counts: Counter[str] = Counter()

    for kind, listed in listed_blocks(partition):
        pending = [listed]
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

    twists = find_twists(partition, positions)

    def is_pure(generators: Sequence[int]) -> bool:
        """Whether the group <xi^a, frobenius^b> of these generators is a pure permutation.

        For a twist (j, e) of a block B, the map xi^i frobenius^j moves an element within the block
        xi^t B just when i = e - (2^j - 1) t mod n. Some multiple i of a and some t solve that
        just when gcd(a, 2^j - 1) divides e.
        """
        words = [partition.symmetry[i] for i in generators]
        a = word_step(words, "xi", positions.n)
        b = word_step(words, "frobenius", partition.module.delta)
        return not any(j % b == 0 and e % gcd(a, 2**j - 1) == 0 for j, e in twists)

    return counts, is_pure


def find_twists(partition: Partition, positions: Positions) -> set[tuple[int, int]]:
    """The (j, e) for which xi^e frobenius^j, in the group, moves an element within a listed block.

    The Frobenius images of those blocks need no look. Conjugating by the Frobenius map keeps every
    group <xi^a, frobenius^b>, so they are moved within themselves by the same groups.
    """
    delta = partition.module.delta
    step = word_step(partition.symmetry, "frobenius", delta)
    turn = automorphism(partition.module, partition.polynomial, f"frobenius^{step}")
    twists = set()
    for _, block in listed_blocks(partition):
        placed = {positions.of(x) for x in block}
        for r, k in placed:
            others = placed - {(r, k)}
            image = r  # frobenius^j sends the position (r, k) to (image, 2^j k).
            for j in range(0, delta, step):
                for other_r, other_k in others:
                    if other_r == image:
                        twists.add((j, (other_k - 2**j * k) % positions.n))
                image = turn(image)
    return twists
