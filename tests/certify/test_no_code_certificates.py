"""A certificate that there is no code must never pass where a code exists."""

import pytest
from helpers import write_json

from certify.certificate import document
from certify.refutations.no_code import refutation
from doobcore.graph import is_admissible

REASONS = ["no subgroup", "too many doubles", "too few doubles", "one triple"]


def envelope(kind, claims, evidence):
    header = {"format": "doob-certificate", "version": 1, "kind": kind}
    return header | {"claims": claims, "evidence": evidence}


def no_code(m, n, **changes):
    ball = 6 * m + 3 * n + 1
    claims = {"m": m, "n": n, "perfect_code_exists": False}
    claims["rests_on"] = "the sphere-packing condition"
    evidence = {"m": m, "n": n, "ball": ball, "odd_part": ball // (ball & -ball)}
    return envelope("no-code", claims, evidence | changes)


def no_additive_code(m, n1, n2, reason, **changes):
    split = {"m": m, "n_prime": n1, "n_double_prime": n2}
    claims = split | {"n": n1 + n2, "additive_code_exists": False}
    claims["rests_on"] = "counting the syndromes of order 2"
    counts = {"ball": 6 * m + 3 * (n1 + n2) + 1, "two_torsion": 3 * n1 + n2 + 1, "reason": reason}
    return envelope("no-additive-code", claims, split | counts | changes)


@pytest.fixture
def verdicts(doob, standalone):
    def both(certificate):
        write_json("c.json", certificate)
        return doob("verify", "c.json").code, standalone("c.json")

    return both


def splits(k):
    diameter = (4**k - 1) // 3
    for m in range(diameter // 2 + 1):
        for n1 in range(diameter - 2 * m + 1):
            yield m, n1, diameter - 2 * m - n1


def test_the_refuted_splits_are_just_the_inadmissible_ones(standalone):
    for m, n1, n2 in (split for k in range(6) for split in splits(k) if k < 5 or split[0] > 140):
        assert (refutation(m, n1 + n2, n1) is None) == is_admissible((m, n1, n2))
    for m, n1, n2 in splits(3):
        if certificate := refutation(m, n1 + n2, n1):
            assert standalone(write_json("c.json", document(certificate))) == 0


@pytest.mark.parametrize(
    "certificate",
    [
        no_code(3, 4),
        no_code(10**40, 1),
        no_additive_code(3, 1, 14, "no subgroup"),
        no_additive_code(10, 1, 0, "too many doubles"),
        no_additive_code(3, 0, 15, "too few doubles"),
        no_additive_code(9, 2, 1, "one triple"),
        no_additive_code(1, 2, 1, "one triple"),
    ],
)
def test_true_ones_pass(certificate, verdicts):
    assert verdicts(certificate) == (0, 0)


@pytest.mark.parametrize(("m", "n"), [(0, 0), (0, 1), (2, 1), (3, 15), (0, (4**40 - 1) // 3)])
@pytest.mark.parametrize("changes", [{}, {"odd_part": 3}, {"ball": 31, "odd_part": 31}])
def test_no_code_where_there_is_one(m, n, changes, verdicts):
    assert verdicts(no_code(m, n, **changes)) == (1, 1)


@pytest.mark.parametrize(
    "split", [(0, 0, 1), (0, 1, 0), (0, 0, 0), (1, 0, 3), (8, 1, 4), (7, 4, 3)]
)
@pytest.mark.parametrize("reason", REASONS)
def test_no_additive_code_where_there_is_one(split, reason, verdicts):
    """K4 as Z4 has n'' = 1, and a code."""
    assert verdicts(no_additive_code(*split, reason)) == (1, 1)


def test_true_evidence_under_a_false_claim(verdicts):
    for certificate, claim in [
        (no_code(3, 4), {"n": 15}),
        (no_code(3, 4), {"perfect_code_exists": True}),
        (
            no_additive_code(9, 2, 1, "one triple"),
            {"m": 8, "n": 5, "n_prime": 1, "n_double_prime": 4},
        ),
        (no_additive_code(9, 2, 1, "one triple"), {"perfect_code_exists": False}),
    ]:
        certificate["claims"] |= claim
        assert verdicts(certificate) == (1, 1)


def test_false_numbers_and_reasons(verdicts):
    assert verdicts(no_code(3, 4, odd_part=3)) == (1, 1)
    assert verdicts(no_additive_code(9, 2, 1, "no subgroup")) == (1, 1)
    assert verdicts(no_additive_code(8, 1, 4, "no subgroup", two_torsion=9)) == (1, 1)
    assert verdicts(no_additive_code(3, 0, 4, "no subgroup")) == (1, 1)  # Needs the other kind.


def test_counts_are_whole_and_not_negative(verdicts):
    assert verdicts(no_code(-1, 4)) == (2, 2)
    assert verdicts(no_code(True, 4)) == (2, 2)
    assert verdicts(no_additive_code(8, 6, -1, "no subgroup")) == (2, 2)
