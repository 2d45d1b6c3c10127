"""Look for a counting argument against a model. Resolution cannot do those in reasonable time."""

from typing import Any

import numpy as np

from doobcore.partition import Ints, Mask
from doobcore.runtime.limits import Deadline
from solver.cover import Cover

PRIMES = (2, 3, 5, 7)
_MAX_ITEMS = 1500


def _weigh(basis: Ints, cover: Cover, rows: Ints, prime: int) -> Ints:
    """A weighting has a weight for each item, then one for a triple, then 0 for the padding."""
    sums: Ints = basis[:, cover.options[rows]].sum(axis=2) + basis[:, -2:-1] * cover.weights[rows]
    return sums % prime


def _null_weightings(cover: Cover, among: Mask, prime: int, deadline: Deadline) -> Ints:
    """A basis of the weightings mod `prime` under which all these options weigh 0."""
    count = len(cover.required)
    basis = np.eye(count + 1, count + 2, dtype=np.int64)
    rows = np.random.default_rng(0).permutation(np.flatnonzero(among))
    while len(rows) and len(basis):
        batch, rows = np.split(rows, [max(64, 4096 // len(basis))])
        sums = _weigh(basis, cover, batch, prime)
        while sums.any():
            deadline.check("looking for a counting argument")
            column = int(sums.any(axis=0).argmax())
            pivot, *others = np.flatnonzero(sums[:, column])
            factors = sums[others, column, None] * pow(int(sums[pivot, column]), -1, prime)
            for array in (basis, sums):
                array[others] = (array[others] - factors * array[pivot]) % prime
                array[pivot] = 0
        basis = basis[basis.any(axis=1)]
    return basis[np.argsort((basis != 0).sum(axis=1), kind="stable")]


def find_obstructions(
    cover: Cover, n_double_prime: int, deadline: Deadline
) -> list[dict[str, Any]]:
    """Obstructions that together rule out every exact cover, or none (docs/certificates.md)."""
    if len(cover.required) > _MAX_ITEMS:
        return []
    cases = (cover.weights > 0) & (n_double_prime == 1)
    open_cases, found = np.flatnonzero(cases), []
    for prime in PRIMES:
        for weighting in _null_weightings(cover, ~cases, prime, deadline):
            *weights, each, _ = weighting.tolist()
            whole = (sum(weights) + each * n_double_prime) % prime
            survivors = open_cases[_weigh(weighting[None], cover, open_cases, prime)[0] == whole]
            if len(survivors) < len(open_cases) if cases.any() else whole:
                found.append({"modulus": prime, "weights": weights, "triple_weight": each})
                open_cases = survivors
                if not len(open_cases):
                    return found
    return []
