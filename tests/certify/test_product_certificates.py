"""False certificates of product codes. Each is built to pass all checks but one."""

import itertools
import json

import pytest
from helpers import DATA, write_json

import doobcodes

FACTORS = ["D(2,0)", "D(1,2)", "D(0,4)"]
VERTICES = list(itertools.product(range(4), repeat=4))


@pytest.fixture
def honest():
    return json.loads((DATA / "certificates/product.certificate.json").read_text())


@pytest.fixture
def verdicts(doob, standalone):
    def both(document):
        write_json("c.json", document)
        return doob("verify", "c.json").code, standalone("c.json")

    return both


def in_graph(document, m, n, size_log4):
    document["evidence"] |= {"m": m, "n": n}
    document["claims"] |= {"m": m, "n": n, "size_log4": size_log4}
    return document


def test_true_ones_pass(honest, verdicts):
    assert verdicts(honest) == (0, 0)
    assert verdicts(in_graph(honest, 5, 75, 81)) == (0, 0)


@pytest.mark.parametrize(("m", "n", "size"), [(3, 19, 22), (3, 19, 21), (3, 16, 19), (3, 11, 14)])
def test_a_ball_of_the_wrong_size(m, n, size, honest, verdicts):
    assert verdicts(in_graph(honest, m, n, size)) == (1, 1)


@pytest.mark.parametrize("name", FACTORS)
def test_a_kind_of_factor_without_labels(name, honest, verdicts):
    del honest["evidence"]["factors"][name]
    assert verdicts(honest) == (1, 1)


def test_labels_that_nothing_uses(honest, verdicts):
    assert verdicts(in_graph(honest, 4, 13, 18)) == (1, 1)


@pytest.mark.parametrize(("name", "other"), list(itertools.permutations(FACTORS, 2)))
def test_labels_that_are_right_for_another_graph(name, other, honest, verdicts):
    factors = honest["evidence"]["factors"]
    factors[name] = factors[other]
    assert verdicts(honest) == (1, 1)


def test_neighbours_with_different_labels_but_the_same_s(honest, verdicts):
    """With s and t swapped, the 12 neighbours still have 12 different labels."""
    labels = honest["evidence"]["factors"]["D(0,4)"]
    labels["s"], labels["t"] = labels["t"], labels["s"]
    assert verdicts(honest) == (1, 1)


def test_neighbours_with_another_s_but_equal_labels(honest, verdicts):
    honest["evidence"]["factors"]["D(1,2)"]["t"] = "0" * 256
    assert verdicts(honest) == (1, 1)


@pytest.mark.parametrize("letter", "st")
def test_labels_that_are_wrong_only_far_from_zero(letter, honest, verdicts):
    labels, far = honest["evidence"]["factors"]["D(2,0)"], VERTICES.index((2, 2, 2, 2))
    text = labels[letter]
    labels[letter] = text[:far] + str(int(text[far]) ^ 1) + text[far + 1 :]
    assert verdicts(honest) == (1, 1)

    code = {"format": "doob-product-code", "version": 1, **honest["evidence"]}
    result = doobcodes.certify(code)
    assert (result.status, result["witness"]["factor"]) == ("invalid", "D(2,0)")
    assert "2222" in result["witness"]["vertices"]
    with pytest.raises(doobcodes.InvalidError):
        doobcodes.Code(code)


@pytest.mark.parametrize("claim", [{"m": 5, "n": 11}, {"size_log4": 19}, {"additive": True}])
def test_claims_that_the_evidence_does_not_give(claim, honest, verdicts):
    honest["claims"] |= claim
    assert verdicts(honest) == (1, 1)


@pytest.mark.parametrize(
    "text", ["0" * 255, "0" * 256 + "\n", "0" * 255 + "4", "1" * 256, [0] * 256]
)
def test_malformed_labels(text, honest, verdicts):
    honest["evidence"]["factors"]["D(0,4)"]["s"] = text
    assert verdicts(honest) == (2, 2)


def test_a_negative_count_cannot_make_up_the_ball(honest, verdicts):
    assert verdicts(in_graph(honest, 11, -1, 18)) == (2, 2)
