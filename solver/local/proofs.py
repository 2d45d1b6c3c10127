"""The ways to refute a subproblem. Each cuts it down to the items that its proof needs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from doobcore.arithmetic.integers import prime_factors
from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.backends.process import Backend
from solver.cover.obstruction import null_weightings, whole_weight
from solver.local.layers import SubgroupLayer
from solver.local.pigeonhole import pigeonhole_weights, surplus
from solver.local.subproblem import Subproblem, subproblem_of

_PRIMES = (2, 3)
"""These moduli are always tried, since an option has at most three items. Other primes count
triples, and then divide |K|."""
_MAX_UNKNOWNS = 512
"""A congruence has at most so many weights, since elimination takes the cube of that many steps."""
_MAX_CALLS = 80
"""At most so many calls to the back end are spent on making a core smaller."""


@dataclass(frozen=True, eq=False)
class LocalRefutation:
    """Items that cannot all be covered. The checker has yet to confirm it."""

    problem: Subproblem
    others: Ints
    proof: dict[str, Any]
    """The proof's field in a certificate. It is empty if CaDiCaL is to give the proof."""

    def evidence(self) -> dict[str, Any]:
        """Return the fields of a certificate (docs/formats.md), except the question and proof."""
        problem = self.problem

        def texts(elements: Ints) -> list[str]:
            characters = problem.subgroup.module.digits(elements) + ord("0")
            return [row.tobytes().decode() for row in characters]

        mates = problem.mates[np.lexsort([problem.mates, problem.owners])]
        by_item = np.split(mates, np.cumsum(problem.block_counts)[:-1])
        return {
            "subgroup": [element.to_json() for element in problem.subgroup.generators],
            "items": texts(problem.items),
            "others": texts(self.others),
            "blocks": [texts(part) for part in by_item],
        }


def by_empty_item(problem: Subproblem) -> LocalRefutation | None:
    """Refute the subproblem by an item that lies in no admissible block, if it has one."""
    empty = np.flatnonzero(problem.block_counts == 0)
    if not len(empty):
        return None
    alone = problem.only(np.arange(len(problem.items)) == empty[0])
    return LocalRefutation(alone, alone.others, {"no_option": 0})


def _counting_triples(problem: Subproblem, triple_weight: int) -> Mask:
    """Mark the items that must stay so that the bounds on the number of triples still hold."""
    counting: Mask = (problem.order_2_sizes > 0) & (triple_weight != 0)
    return counting


def by_congruence(problem: Subproblem, deadline: Deadline) -> LocalRefutation | None:
    """Refute the subproblem by weights mod p under which each option is 0 and the whole is not."""
    low, high = problem.triple_bounds
    cover = problem.cover_of_items(count_triples=low == high)
    every = np.ones(len(cover.options), bool)
    for prime in sorted({*_PRIMES, *prime_factors(problem.subgroup.order)}):
        for weighting in null_weightings(cover, every, prime, deadline, _MAX_UNKNOWNS):
            weights, triple_weight = weighting[:-2], int(weighting[-2])
            if whole_weight(weighting, low, prime) and (low == high or not triple_weight):
                kept = (weights != 0) | _counting_triples(problem, triple_weight)
                proof = {
                    "modulus": prime,
                    "weights": weights[kept].tolist(),
                    "triple_weight": triple_weight,
                }
                return LocalRefutation(problem.only(kept), problem.items[:0], {"congruence": proof})
    return None


def by_thirds(layer: SubgroupLayer, work: int) -> LocalRefutation | None:
    """Refute a layer whose items can only be covered three at a time, if 3 does not divide them.

    This is the commonest congruence. It shows without listing the blocks, so its subproblem may be
    far larger than the others. The blocks stay within the layer and meet three of its items, unless
    the stabiliser can exchange the mates, or a mate can lie in the item of x itself.
    """
    subgroup = layer.subgroup
    if layer.order_2 or subgroup.order % 3 or not layer.may_fit(work):
        return None
    items = layer.items(layer.size)
    if len(items) % 3 == 0 or len(items) * layer.size * subgroup.order > work:
        return None
    if (layer.possible_mate_counts(items) > layer.size).any():
        return None
    if any(len(subgroup.admissible(items, images)[0]) for images in subgroup.apply(items)):
        return None
    proof = {"modulus": 3, "weights": [1] * len(items), "triple_weight": 0}
    return LocalRefutation(subproblem_of(layer, items), items[:0], {"congruence": proof})


def by_inequality(
    problem: Subproblem, backend: Backend, deadline: Deadline
) -> LocalRefutation | None:
    """Refute the subproblem by the pigeonhole principle, with only the items that it needs."""
    found = pigeonhole_weights(problem, backend, deadline)
    if found is None:
        return None
    weights, triple_weight = found
    elements = np.concatenate([problem.items, problem.others])
    labels = problem.subgroup.least(elements)
    counting = _counting_triples(problem, triple_weight)
    kept = (weights[: len(problem.items)] > 0) | counting
    while True:
        listed = np.append(kept, np.zeros(len(problem.others), bool))
        holes = ~listed & (weights < 0) & np.isin(labels, problem.met[kept[problem.owners]])
        spare = surplus(problem, weights[listed | holes], triple_weight) - 1
        pigeons = np.flatnonzero(kept & ~counting)[::-1]
        needless = pigeons[np.cumsum(weights[pigeons]) <= spare]
        if not len(needless):
            break
        kept[needless] = False
    proof = {
        "weights": weights[listed].tolist() + weights[holes].tolist(),
        "triple_weight": triple_weight,
    }
    return LocalRefutation(problem.only(kept), elements[holes], {"inequality": proof})


def by_any_proof(
    problem: Subproblem, backend: Backend, searched: int, deadline: Deadline
) -> LocalRefutation | None:
    """Refute the subproblem by the simplest proof that works.

    The back end gets it only if it has at most `searched` options, and then as many conflicts.
    """
    refutation = (
        by_empty_item(problem)
        or by_inequality(problem, backend, deadline)
        or by_congruence(problem, deadline)
    )
    if refutation is None and len(problem.cover.options) <= searched:
        return by_search(problem, backend, searched)
    return refutation


def by_search(problem: Subproblem, backend: Backend, conflicts: int) -> LocalRefutation | None:
    """Refute the subproblem by a core in which the back end finds no cover in so many conflicts."""

    def refuted(part: Subproblem) -> bool:
        found, exhausted = backend.solve(part.cover, 1, conflicts)
        return exhausted and not found

    if not refuted(problem):
        return None
    core = problem.only(shrunk(problem.block_counts, lambda kept: refuted(problem.only(kept))))
    return LocalRefutation(core, core.others, {})


def shrunk(block_counts: Ints, is_refuted: Callable[[Mask], bool]) -> Mask:
    """Mark a subset of these items that still has no cover.

    Try to do without runs of items, of half the length in each pass. Those with many blocks are the
    least likely to matter, so they go first.
    """
    waiting = np.argsort(-block_counts, kind="stable")
    kept, calls = np.ones(len(waiting), bool), 0
    run = len(waiting)
    while run > 1:
        run = (run + 1) // 2
        waiting = waiting[kept[waiting]]
        for start in range(0, len(waiting), run):
            fewer = kept.copy()
            fewer[waiting[start : start + run]] = False
            calls += 1
            if calls <= _MAX_CALLS and fewer.any() and is_refuted(fewer):
                kept = fewer
    return kept
