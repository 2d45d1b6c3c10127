"""False certificates of the cyclic codes in D(n,n). Each is built to pass all checks but one."""

import json

import pytest
from helpers import DATA

import doobcodes
from algebraic.concatenated import build
from doobcore.arithmetic.field import BinaryField
from doobcore.partition import CheckMatrix


@pytest.fixture
def honest():
    return json.loads((DATA / "certificates/cyclic-concatenated.certificate.json").read_text())


def relabelled(evidence, modulus, theta):
    """Carry the labels a + b theta over to another ring and theta, power of zeta for power."""
    planes = []
    for ring, spanning in [(evidence["modulus"], evidence["theta"]), (modulus, theta)]:
        field = BinaryField(ring)
        units = [field.power(2, (2**field.delta - 1) // 7 * step) for step in range(7)]
        points = [1, *(spanning ^ c for c in (0, *units))]
        planes.append([0] + [field.multiply(unit, point) for point in points for unit in units])
    new = dict(zip(*planes, strict=True))
    labelling = [new[label] for label in evidence["labelling"]]
    return {"modulus": modulus, "theta": theta, "labelling": labelling}


def test_the_sample_is_true(honest, verdict):
    assert verdict(honest)[0] == 0
    assert (honest["claims"]["m"], honest["claims"]["size_log4"]) == (455, 3 * 455 - 6)


def test_theta_is_accepted_just_when_its_planes_partition_the_field(honest, verdict):
    """The labelling fits each theta, so nothing but the check of theta can object."""
    evidence = dict(honest["evidence"])
    field = BinaryField(evidence["modulus"])
    betas = [field.power(2, 9 * k) for k in range(65)]
    codes = []
    for theta in [*range(12), evidence["theta"] ^ 1, field.power(2, 585)]:
        honest["evidence"] |= relabelled(evidence, evidence["modulus"], theta)
        labels = honest["evidence"]["labelling"]
        covered = {field.multiply(beta, label) for beta in betas for label in labels}
        codes.append(0 if len(covered) == 4096 else 1)
        assert verdict(honest, "theta" * codes[-1])[0] == codes[-1]
    assert set(codes) == {0, 1}


def test_a_labelling_that_commutes_with_the_shift_but_is_no_bijection(honest, verdict):
    honest["evidence"]["labelling"] = [0] * 64
    assert verdict(honest, "no bijection")[0] == 1


def test_a_labelling_onto_another_plane(honest, verdict):
    evidence = honest["evidence"]
    evidence["labelling"] = relabelled(evidence, evidence["modulus"], 2)["labelling"]
    assert verdict(honest, "no bijection")[0] == 1


@pytest.mark.parametrize("syndrome", range(1, 64))
def test_a_bijection_that_does_not_commute_with_the_shift(syndrome, honest, verdict):
    labels = honest["evidence"]["labelling"]
    labels[syndrome - 1], labels[syndrome] = labels[syndrome], labels[syndrome - 1]
    assert verdict(honest, "the shift")[0] == 1


@pytest.mark.parametrize("modulus", [0x1009, 0x1001, 0x1000, 0x1055])
def test_a_polynomial_that_is_not_primitive(modulus, honest, verdict):
    """x^12 + x^3 + 1 is irreducible, with roots of order 45. The others have factors."""
    honest["evidence"] |= relabelled(honest["evidence"], modulus, honest["evidence"]["theta"])
    assert verdict(honest, "polynomial")[0] == 1


def test_an_inner_code_that_is_not_perfect(honest, verdict):
    """The zero matrix has only the syndrome 0, on which the labelling commutes with the shift."""
    honest["evidence"]["inner"] = ["0" * 21] * 3
    assert verdict(honest)[0] == 1


def test_an_inner_code_that_is_perfect_but_not_cyclic(honest, verdict):
    """Its labelling commutes with the shift on the words of weight 1, but not on all words."""
    rows = doobcodes.Code(doobcodes.construct(3)).check_matrix()
    rows[:, [14, 15]] = rows[:, [15, 14]]
    code = build(2, CheckMatrix(rows, m=7))
    honest["evidence"] |= {"inner": code.inner, "labelling": code.labelling}
    assert verdict(honest, "not invariant")[0] == 1


@pytest.mark.parametrize(
    "change",
    [
        {"inner": ["0" * 21] * 2},
        {"inner": ["0" * 24] * 3},
        {"inner": [0] * 3},
        {"modulus": 0x201B},
        {"modulus": 2**138 + 1},
        {"modulus": "0x1053"},
        {"theta": 4096},
        {"labelling": [0] * 63},
        {"labelling": [4096] * 64},
    ],
    ids=str,
)
def test_malformed_evidence_gets_no_verdict(change, honest, verdict):
    honest["evidence"] |= change
    assert verdict(honest)[0] == 2
