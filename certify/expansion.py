"""The check by full expansion: list every block, then every syndrome."""

from dataclasses import dataclass

import numpy as np

from certify.findings import Facts, block_label, small_pairs
from certify.space import Space, in_distinct_orbits, least_in_orbit
from certify.syndromes import check_syndromes
from doobcore.partition import Ints, Partition
from doobcore.runtime.limits import require_memory


@dataclass(frozen=True)
class Expansion:
    """All blocks in the order of the code's coordinates, and the listed block behind each."""

    pairs: Ints
    origins: Ints
    generators: list[Ints]


def expand(partition: Partition) -> Expansion:
    """Close the listed blocks under the generators, breadth first.

    It stops early once two blocks overlap; both are then in the result.
    """
    space = Space(partition.delta, partition.gamma)
    tables = len(partition.symmetry) + 10
    require_memory(8 * tables * space.size, f"expanding 2^{space.bits} elements")
    generators = [
        space.generator(entry, partition.polynomial, index)
        for index, entry in enumerate(partition.symmetry)
    ]
    owner = np.zeros(space.size, np.int64)
    pairs = np.concatenate([partition.sixtuples, small_pairs(partition)])
    origins = np.arange(len(pairs))
    rounds = [(pairs[:0], origins[:0])]
    while len(pairs):
        names = space.name(*pairs.T)
        fresh = np.sort(np.unique(names, return_index=True)[1])
        fresh = fresh[owner[pairs[fresh, 0]] != names[fresh]]
        pairs, origins, names = pairs[fresh], origins[fresh], names[fresh, None]
        rounds.append((pairs, origins))
        members = space.members(*pairs.T)
        taken = owner[members].any()
        owner[members] = names
        if taken or (owner[members] != names).any() or not generators:
            break
        pairs = np.stack([g[pairs] for g in generators], axis=1).reshape(-1, 2)
        origins = np.repeat(origins, len(generators))
    pairs, origins = (np.concatenate(parts) for parts in zip(*rounds, strict=True))
    order = np.argsort(origins, kind="stable")
    return Expansion(pairs[order], origins[order], generators)


def _only_permutes(members: Ints, size: int, generators: list[Ints]) -> bool:
    if not generators:
        return True
    return bool(in_distinct_orbits(members, least_in_orbit(size, generators)).all())


def check_by_expansion(partition: Partition) -> Facts:
    """The caller has checked the polynomial and the types of the listed blocks."""
    space, full = Space(partition.delta, partition.gamma), expand(partition)
    ends = np.cumsum([len(partition.sixtuples), len(partition.order2_triples)])
    m, pair_count = np.searchsorted(full.origins, ends).tolist()
    check_syndromes(
        space, full.pairs, m, lambda row: block_label(partition, int(full.origins[row])), space.text
    )
    members = space.members(*full.pairs.T)
    pure = tuple(_only_permutes(members, space.size, [g]) for g in full.generators)
    together = all(pure) and (len(pure) < 2 or _only_permutes(members, space.size, full.generators))
    counts = m, pair_count - m, len(full.pairs) - pair_count
    return Facts(partition.delta, partition.gamma, *counts, pure, together)
