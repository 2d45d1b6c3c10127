import numpy as np
import pytest

import doobcodes
from algebraic.paper import fast, theorems
from algebraic.paper.construction import readable_sixtuples
from algebraic.paper.cosets import coset_count, pair_strings, pairs_by_size
from doobcore.arithmetic.field import BinaryField, combine
from doobcore.arithmetic.polynomial import default_polynomial, hensel_lift
from doobcore.arithmetic.ring import GaloisRing
from doobcore.runtime.batches import no_progress


def last_polynomial(delta):
    binary = next(g for g in range(2 ** (delta + 1) - 1, 0, -2) if BinaryField(g).is_primitive())
    return hensel_lift(binary)


@pytest.mark.parametrize("method", ["paper", "symmetric"])
@pytest.mark.parametrize(
    "delta",
    [*range(3, 19, 2), 21, *(pytest.param(d, marks=pytest.mark.slow) for d in (19, 23, 25))],
)
def test_constructions_are_valid_and_claim_what_they_have(delta, method):
    for poly in (None, last_polynomial(delta)):
        claims = doobcodes.certify(doobcodes.construct(delta, method=method, poly=poly))["claims"]
        n = 2**delta - 1
        assert (claims["m"], claims["n"]) == (n * (n - 1) // 6, n)
        expected = {"xi": True}
        if method == "symmetric" or delta % 3:
            expected["frobenius"] = delta % 3 != 0
        assert {s["generator"]: s["pure_permutation"] for s in claims["symmetries"]} == expected


@pytest.mark.parametrize("method", ["paper", "symmetric"])
@pytest.mark.parametrize("delta", [3, 5, 9, 13, 15, 17])
def test_the_fast_form_gives_the_readable_rows(delta, method):
    ring, plan = GaloisRing(last_polynomial(delta)), pairs_by_size(delta, method == "symmetric")
    rows = [list(pair) for pairs in plan for pair in readable_sixtuples(ring, pairs)]
    assert fast.sixtuples(ring, plan, no_progress).tolist() == rows


@pytest.mark.slow
def test_delta_31_and_one_changed_digit():
    partition = doobcodes.construct(31, poly=last_polynomial(31))
    ring, words = GaloisRing(partition.polynomial), pair_strings(31, 31)
    for row in partition.sixtuples[:20].tolist():
        three = (combine(ring.field.normal_basis, next(words)) for _ in range(3))
        assert tuple(row) == theorems.theorem_1(ring, *three)
    assert len(partition.sixtuples) == 11_545_611
    assert doobcodes.certify(partition).status == "valid"
    partition.sixtuples[7_654_321, 1] ^= 1 << 40
    result = doobcodes.certify(partition)
    assert result.status == "invalid"
    assert result["witness"]["blocks"][0]["source"] == "sixtuples[7654321]"


def test_the_paper_partition_for_9_is_not_frobenius_invariant():
    paper = doobcodes.construct(9)
    claimed = doobcodes.Partition(
        9, paper.polynomial, ("xi", "frobenius"), paper.sixtuples, paper.triples
    )
    assert doobcodes.certify(claimed).status == "invalid"


def test_good_pairs_are_exactly_those_that_frobenius_keeps():
    ring = GaloisRing(default_polynomial(9))
    ys = [combine(ring.field.normal_basis, word) for word in pair_strings(9, 9)]
    good = [theorems.is_good(ring.field, y, 9) for y in ys]
    assert (len(ys), sum(good)) == (coset_count(9) // 2, 16) == (28, 16)
    for y, is_good in zip(ys, good, strict=True):
        pair = np.array([theorems.theorem_2(ring, y, 9)])
        alone = doobcodes.Partition(9, ring.polynomial, ("xi", "frobenius"), pair, np.array([1]))
        assert doobcodes.certify(alone)["witness"]["reason"] == (
            "missed" if is_good else "covered twice"
        )


@pytest.mark.parametrize(("size", "ones"), [(3, 6), (9, 288), (15, 16_896)])
def test_how_often_the_form_is_1(size, ones):
    field = GaloisRing(default_polynomial(size)).field
    assert sum(theorems.is_good(field, y, size) for y in range(2**size)) == ones
