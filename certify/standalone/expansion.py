"""A partition, checked by listing every block."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Sequence

from certify.standalone.core import provides, require, require_size
from certify.standalone.module import Map
from certify.standalone.orbits import all_orbits
from certify.standalone.partition_file import Partition, listed_blocks

MAX_EXPANDED = 2**24  # The table below then takes 64 MB.
NO_BLOCK = 0


@provides("partition/expansion")
def check_by_expansion(
    partition: Partition, moves: list[Map]
) -> tuple[Counter[str], Callable[[Sequence[int]], bool]]:
    """Returns the number of blocks of each type, and a test for pure permutations."""
    module = partition.module
    require_size(module.size <= MAX_EXPANDED, "the module")
    owner = array("i", [NO_BLOCK]) * module.size  # The number of the block of each element.
    counts: Counter[str] = Counter()
    number = NO_BLOCK

    for kind, listed in listed_blocks(partition):
        pending = [listed]
        while pending:
            block = pending.pop()
            # Claim: two blocks are equal or disjoint. No block lies within a larger one, since
            # every triple has an element of order 2 and a sixtuple has none.
            owners = {owner[x] for x in block}
            require(len(owners) == 1, "two different blocks share an element")
            if owners == {NO_BLOCK}:
                number += 1
                counts[kind] += 1
                for x in block:
                    owner[x] = number
                pending += [frozenset(map(move, block)) for move in moves]

    # Claim: 0 is the only element in no block.
    require(owner.count(NO_BLOCK) == 1, "some element is in no block")

    def is_pure(generators: Sequence[int]) -> bool:
        """Whether each orbit of these generators has its elements in different blocks."""
        if not generators:
            return True
        orbits = all_orbits(module, [moves[i] for i in generators])
        return all(len({owner[x] for x in orbit}) == len(orbit) for orbit in orbits)

    return counts, is_pure
