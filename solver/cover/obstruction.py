"""Counting arguments mod p against an exact cover. Resolution cannot do those in reasonable time.

Give each item a weight, and each triple {c, 2c, -c} one more. The options of a cover together
weigh as much as all items and all triples. So if each option weighs 0 mod p and that whole does
not, there is no cover. Such weightings are the solutions of linear equations, one for each option.

Here a weighting is a row: the weights of the items, then the weight of a triple, then a 0 that
the padding -1 of the options picks up.
"""

from typing import Any

import numpy as np

from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.cover.problem import Cover

PRIMES = (2, 3, 5, 7)
_MAX_UNKNOWNS = 1500
"""At most so many items get a weight, since elimination takes the cube of that many steps."""
_BATCH = 64
"""At least so many options are weighed at once. Most of the later ones bring no new equation."""
_BATCH_ENTRIES = 4096
"""When few weightings are left, a batch grows until it has this many sums."""
_TRIPLE = -2
"""The place of the triple's weight in a weighting."""


def _weigh(weightings: Ints, cover: Cover, options: Ints, prime: int) -> Ints:
    """Return the weight of each of these options (columns) under each weighting (rows)."""
    of_items = weightings[:, cover.options[options]].sum(axis=2)
    of_triples = weightings[:, [_TRIPLE]] * cover.weights[options]
    sums: Ints = (of_items + of_triples) % prime
    return sums


def _unknown_items(cover: Cover, among: Mask) -> Mask:
    """Mark the items that may have a weight. One that is alone in an option must weigh 0."""
    unknown = np.append(cover.required, False)  # The last entry is for the padding.
    options = cover.options[among & (cover.weights == 0)]
    while True:
        open_places = unknown[options]
        alone = open_places.sum(axis=1) == 1
        if not alone.any():
            return unknown[:-1]
        unknown[options[alone]] = False


def _eliminate(basis: Ints, sums: Ints, prime: int, deadline: Deadline) -> Ints:
    """Return a basis over GF(prime) of the combinations of rows of `basis` whose `sums` are 0."""
    while sums.any():
        deadline.check("looking for a counting argument")
        option = int(sums.any(axis=0).argmax())
        pivot, *others = np.flatnonzero(sums[:, option])
        inverse = pow(int(sums[pivot, option]), -1, prime)
        factors = sums[others, option, None] * inverse
        for rows in (basis, sums):
            rows[others] = (rows[others] - factors * rows[pivot]) % prime
            rows[pivot] = 0
    remaining: Ints = basis[basis.any(axis=1)]
    return remaining


def null_weightings(
    cover: Cover, among: Mask, prime: int, deadline: Deadline, most: int = _MAX_UNKNOWNS
) -> Ints:
    """Return a basis of the weightings under which these options weigh 0, the sparsest first.

    Only required items get a weight. If over `most` of them could, the answer is empty.
    """
    count = len(cover.required)
    unknown = np.flatnonzero(_unknown_items(cover, among))
    if len(unknown) > most:
        return np.zeros((0, count + 2), np.int64)
    # Solve for the unknown items alone. The others weigh 0, like the padding.
    place = np.full(count + 1, -1)
    place[unknown] = np.arange(len(unknown))
    small = Cover(place[cover.options], cover.required[unknown], cover.weights)
    basis = np.eye(len(unknown) + 1, len(unknown) + 2, dtype=np.int64)
    # Neighbouring options give nearly the same equations, so a shuffled order ends sooner.
    waiting = np.random.default_rng(0).permutation(np.flatnonzero(among))
    while len(waiting) and len(basis):
        deadline.check("looking for a counting argument")
        batch, waiting = np.split(waiting, [max(_BATCH, _BATCH_ENTRIES // len(basis))])
        basis = _eliminate(basis, _weigh(basis, small, batch, prime), prime, deadline)
    weightings = np.zeros((len(basis), count + 2), np.int64)
    weightings[:, [*unknown, _TRIPLE]] = basis[:, :-1]
    return weightings[np.argsort(np.count_nonzero(basis, axis=1), kind="stable")]


def whole_weight(weighting: Ints, triples: int, prime: int) -> int:
    """Return the weight of all items together with this many triples."""
    return (int(weighting[:_TRIPLE].sum()) + int(weighting[_TRIPLE]) * triples) % prime


def _obstruction(weighting: Ints, prime: int) -> dict[str, Any]:
    weights, triple_weight = weighting[:_TRIPLE].tolist(), int(weighting[_TRIPLE])
    return {"modulus": prime, "weights": weights, "triple_weight": triple_weight}


def _one_obstruction(cover: Cover, triples: int, deadline: Deadline) -> list[dict[str, Any]]:
    every = np.ones(len(cover.options), bool)
    for prime in PRIMES:
        for weighting in null_weightings(cover, every, prime, deadline):
            if whole_weight(weighting, triples, prime):
                return [_obstruction(weighting, prime)]
    return []


def _obstructions_by_cases(cover: Cover, deadline: Deadline) -> list[dict[str, Any]]:
    """Return obstructions for n'' = 1, where each option with a triple is a case of its own.

    A cover has just one such option. If all other options weigh 0, that one weighs as much as the
    whole. So a weighting closes the cases that weigh anything else.
    """
    has_triple = cover.weights > 0
    open_cases = np.flatnonzero(has_triple)
    found = []
    for prime in PRIMES:
        for weighting in null_weightings(cover, ~has_triple, prime, deadline):
            (sums,) = _weigh(weighting[None], cover, open_cases, prime)
            survivors = open_cases[sums == whole_weight(weighting, 1, prime)]
            if len(survivors) < len(open_cases):
                found.append(_obstruction(weighting, prime))
                open_cases = survivors
            if not len(open_cases):
                return found
    return []


def find_obstructions(
    cover: Cover, n_double_prime: int, deadline: Deadline
) -> list[dict[str, Any]]:
    """Return obstructions that rule out every exact cover, or none (docs/certificates.md)."""
    if n_double_prime == 1 and cover.weights.any():
        return _obstructions_by_cases(cover, deadline)
    return _one_obstruction(cover, n_double_prime, deadline)
