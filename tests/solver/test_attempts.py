"""Each attempt of `auto` settles a question that all the cheaper ones leave open."""

import json

import numpy as np
import pytest
from helpers import ROOT

import doobcodes
from solver import search
from solver.hybrid import compiler

LARGE = json.loads((ROOT / "benchmarks" / "large-groups.json").read_text())["cases"]
GROUPS = {case["name"][:3]: case["group"] for case in LARGE}


def monomial(images, params, negated=(), seed=0):
    """A question under one signed permutation of the basis."""
    matrix = np.eye(len(images), dtype=int)[images]
    matrix[list(negated)] *= 3
    return len(images), {"group": [matrix], "triples": "any", "params": params, "seed": seed}


NEEDED_BY = {
    "cosets": ("found", 7, {"symmetry": "none"}),
    "one element": ("impossible", 10, {"group": GROUPS["w11"], "triples": "any"}),
    # No subgroup that the later refutations try is large enough.
    "rounds with blame": ("impossible", 9, {"group": GROUPS["w20"], "triples": "any"}),
    # The next attempts would refuse a ring of this size, for lack of a table.
    "quick refutation": ("impossible", 15, {"symmetry": "frobenius", "permutation": True}),
    "small model": ("impossible", 3, {"symmetry": "none", "params": "9,2,1"}),
    "one round": ("found", 9, {}),
    "longer refutation": ("impossible", *monomial([3, 1, 2, 0], "37,2,9", negated=[2])),
    "quick rounds": ("found", *monomial([1, 2, 4, 3, 0, 5], "666,15,18", negated=[5])),
    "larger model": ("impossible", 3, {"gamma": 2, "symmetry": "none", "params": "37,10,1"}),
    "longest refutation": (
        "impossible",
        *monomial([0, 5, 3, 1, 2, 4, 6, 7], "10871,76,27", negated=[1, 3, 4, 5, 6, 7]),
    ),
    # One round of a large module uses up the work of the quick rounds, and may fail by bad luck.
    "slow rounds": (
        "found",
        *monomial([4, 6, 3, 5, 0, 2, 1, 7, 8, 9, 10], "698693,666,49", seed=1),
    ),
}
SLOW = {"larger model", "longest refutation", "slow rounds"}


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(attempt.name, marks=[pytest.mark.slow] * (attempt.name in SLOW))
        for attempt in search.ATTEMPTS
    ],
)
def test_each_attempt_is_needed(name, monkeypatch):
    tried = []

    def watched(attempt):
        def run(job):
            tried.append(attempt.name)
            return attempt.run(job)

        return attempt._replace(run=run)

    monkeypatch.setattr(search, "ATTEMPTS", [watched(attempt) for attempt in search.ATTEMPTS])
    monkeypatch.setattr(compiler, "_UNCOMPILED_SECONDS", float("inf"))  # Spare the compilation.
    status, delta, options = NEEDED_BY[name]
    assert (doobcodes.search(delta, **options).status, tried[-1]) == (status, name)
