"""The ways to refute a patch. Each cuts the patch down to the items that its proof needs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from doobcore.arithmetic.integers import prime_factors
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover import as_covers
from solver.local.admissible import Admissible
from solver.local.patch import Patch, patch_of
from solver.local.pigeonhole import pigeonhole_weights, surplus
from solver.local.strata import Stratum
from solver.obstruction import null_weightings, whole_weight
from solver.stabilisers import distinct_rows

_PRIMES = (2, 3)
"""An option has at most three items. Other primes count triples, and then divide |K|."""
_MAX_UNKNOWNS = 512
"""Weights in a congruence. Elimination takes the cube of this many steps."""
_MAX_TRIALS = 80
"""Calls to the back end that may be spent on making a core smaller."""


@dataclass(frozen=True, eq=False)
class LocalRefutation:
    """Items that cannot all be covered. The checker has yet to confirm it."""

    patch: Patch
    others: Ints
    proof: dict[str, Any]
    """The proof's field in a certificate. It is empty if CaDiCaL is to give the proof."""

    def evidence(self) -> dict[str, Any]:
        """The fields of a certificate (docs/refutations.md), but for the question and the proof."""
        patch = self.patch

        def texts(elements: Ints) -> list[str]:
            characters = patch.subgroup.module.digits(elements) + ord("0")
            return [row.tobytes().decode() for row in characters]

        mates = patch.mates[np.lexsort([patch.mates, patch.owners])]
        return {
            "subgroup": [element.to_json() for element in patch.subgroup.generators],
            "items": texts(patch.items),
            "others": texts(self.others),
            "blocks": [texts(part) for part in np.split(mates, np.cumsum(patch.block_counts)[:-1])],
        }

    def statistics(self) -> dict[str, Any]:
        """The items, the blocks through them, and the distinct sets of items that those meet."""
        return {
            "strategy": "local",
            "items": len(self.patch.items),
            "options": len(self.patch.mates),
            "merged_options": len(distinct_rows(as_covers(self.patch.met))),
        }


def by_empty_item(patch: Patch) -> LocalRefutation | None:
    """An item that lies in no admissible block."""
    empty = np.flatnonzero(patch.block_counts == 0)
    if not len(empty):
        return None
    alone = patch.only(np.arange(len(patch.items)) == empty[0])
    return LocalRefutation(alone, alone.others, {"no_option": 0})


def _counting_triples(patch: Patch, triple_weight: int) -> Mask:
    """The items that must stay so that the bounds on the triples do."""
    counting: Mask = (patch.order_2_sizes > 0) & (triple_weight != 0)
    return counting


def by_congruence(patch: Patch, deadline: Deadline) -> LocalRefutation | None:
    """Weights mod p under which each option is 0, and the whole is not."""
    low, high = patch.triple_bounds
    cover = patch.cover_of_items(count_triples=low == high)
    every = np.ones(len(cover.options), bool)
    for prime in sorted({*_PRIMES, *prime_factors(patch.subgroup.order)}):
        for weighting in null_weightings(cover, every, prime, deadline, _MAX_UNKNOWNS):
            weights, triple_weight = weighting[:-2], int(weighting[-2])
            if whole_weight(weighting, low, prime) and (low == high or not triple_weight):
                kept = (weights != 0) | _counting_triples(patch, triple_weight)
                proof = {
                    "modulus": prime,
                    "weights": weights[kept].tolist(),
                    "triple_weight": triple_weight,
                }
                return LocalRefutation(patch.only(kept), patch.items[:0], {"congruence": proof})
    return None


def by_thirds(stratum: Stratum, admissible: Admissible, work: int) -> LocalRefutation | None:
    """The commonest congruence: a stratum whose items can only be covered three at a time.

    That shows without listing the blocks, so the patch may be far larger than the others. The
    blocks stay within the stratum and meet three of its items, unless the stabiliser can swap the
    mates, or a mate can lie in the item of x itself.
    """
    subgroup = stratum.subgroup
    if stratum.order_2 or subgroup.order % 3 or not stratum.may_fit(work):
        return None
    items = stratum.items(stratum.size)
    if len(items) % 3 == 0 or len(items) * stratum.size * subgroup.order > work:
        return None
    if (stratum.candidate_counts(items) > stratum.size).any():
        return None
    if any(admissible(subgroup, items, images).any() for images in subgroup.apply(items)):
        return None
    proof = {"modulus": 3, "weights": [1] * len(items), "triple_weight": 0}
    return LocalRefutation(patch_of(stratum, items, admissible), items[:0], {"congruence": proof})


def by_inequality(patch: Patch, deadline: Deadline) -> LocalRefutation | None:
    """More pigeons than holes. Pigeons that are not needed go, and so do holes that none meets."""
    found = pigeonhole_weights(patch, deadline)
    if found is None:
        return None
    weights, triple_weight = found
    elements = np.concatenate([patch.items, patch.others])
    labels = patch.subgroup.least(elements)
    counting = _counting_triples(patch, triple_weight)
    kept = (weights[: len(patch.items)] > 0) | counting
    while True:
        listed = np.append(kept, np.zeros(len(patch.others), bool))
        holes = ~listed & (weights < 0) & np.isin(labels, patch.met[kept[patch.owners]])
        spare = surplus(patch, weights[listed | holes], triple_weight) - 1
        pigeons = np.flatnonzero(kept & ~counting)[::-1]
        needless = pigeons[np.cumsum(weights[pigeons]) <= spare]
        if not len(needless):
            break
        kept[needless] = False
    proof = {
        "weights": weights[listed].tolist() + weights[holes].tolist(),
        "triple_weight": triple_weight,
    }
    return LocalRefutation(patch.only(kept), elements[holes], {"inequality": proof})


def by_search(patch: Patch, backend: Backend, conflicts: int) -> LocalRefutation | None:
    """A core: items for which the back end finds no cover within so many conflicts."""

    def refuted(part: Patch) -> bool:
        found, exhausted = backend.solve(part.cover, 1, conflicts)
        return exhausted and not found

    if not refuted(patch):
        return None
    # Try to do without runs of items, of half the length in each pass. Those with many blocks
    # are the least likely to matter, so they go first.
    waiting = np.argsort(-patch.block_counts, kind="stable")
    kept, trials = np.ones(len(waiting), bool), 0
    run = len(waiting)
    while run > 1:
        run = (run + 1) // 2
        waiting = waiting[kept[waiting]]
        for start in range(0, len(waiting), run):
            fewer = kept.copy()
            fewer[waiting[start : start + run]] = False
            trials += 1
            if trials <= _MAX_TRIALS and fewer.any() and refuted(patch.only(fewer)):
                kept = fewer
    core = patch.only(kept)
    return LocalRefutation(core, core.others, {})
