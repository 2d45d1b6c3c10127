"""Each test that `crosscheck` makes rejects something false."""

import pytest

from doobcodes import construct
from doobcodes.crosschecks import comparisons, paper_claims
from doobcodes.crosschecks.comparisons import check_proposition, confirm_in_model
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.runtime.errors import InternalError


@pytest.mark.parametrize(("name", "delta"), [("theorem_1", 5), ("theorem_2", 3)])
def test_the_test_of_the_papers_claims_can_fail(monkeypatch, name, delta):
    claims = paper_claims.PaperClaims(default_polynomial(delta))
    assert claims.run()[name] > 0
    honest = getattr(paper_claims, name)
    monkeypatch.setattr(paper_claims, name, lambda *arguments: honest(*arguments)[::-1])
    with pytest.raises(InternalError, match=name):
        claims.run()


def test_yamada_and_the_matching_can_fail():
    claims = paper_claims.PaperClaims(default_polynomial(5))
    claims.negative[1], claims.negative[3] = claims.negative[3], claims.negative[1]
    assert not all(claims.matching())
    claims.table.powers[3] ^= 2
    assert not all(claims.yamada())


@pytest.mark.parametrize(("delta", "orbits"), [(4, 8), (5, 6)])
def test_the_model_confirms_the_construction_and_nothing_false(delta, orbits):
    partition = construct(delta)
    assert confirm_in_model(partition) == orbits
    partition.sixtuples[0, 1] = 4  # xi, which lies in a triple.
    with pytest.raises(InternalError):
        confirm_in_model(partition)


def test_each_part_of_the_proposition_can_fail(monkeypatch):
    papers, ours = construct(5), construct(5, method="recursive")
    with pytest.raises(InternalError, match="quasi-cyclic code has no word"):
        check_proposition(ours, ours, "inequivalent")
    with pytest.raises(InternalError, match="recursive code has words"):
        check_proposition(papers, papers, "inequivalent")
    with pytest.raises(InternalError, match="finds the codes inequivalent"):
        check_proposition(papers, ours, "equivalent")
    monkeypatch.setattr(comparisons, "weight_3_words", lambda *_: {"order_2": 154, "order_4": 0})
    with pytest.raises(InternalError, match="order 2"):
        check_proposition(papers, ours, "inequivalent")
