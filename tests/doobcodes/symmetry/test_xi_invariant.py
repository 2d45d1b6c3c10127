"""The stabiliser theorem against the backtracking, which does not use it."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from helpers import block_set

from doobcodes import Code, InputError, Partition, analyze, construct, equivalent, search
from doobcodes.codes.layout import xi_representatives
from doobcodes.symmetry.ring_maps import composed, frobenius_power, multiplication, ring_isomorphism
from doobcore.arithmetic.field import BinaryField
from doobcore.arithmetic.polynomial import hensel_lift
from doobcore.arithmetic.powers import PowerTable
from doobcore.arithmetic.ring import GaloisRing

OWN_FIELDS = ("method", "rests_on", "generators", "notes", "basis")


def rings(delta):
    moduli = (h for h in range(2**delta + 1, 2 ** (delta + 1), 2) if BinaryField(h).is_primitive())
    return (GaloisRing(hensel_lift(h)) for h in moduli)


def disguised(partition, power=1, unit=0b1001):
    """The same code over another polynomial, moved by frobenius^power and a unit."""
    source = GaloisRing(partition.polynomial)
    target = next(ring for ring in rings(partition.delta) if ring.polynomial != source.polynomial)
    move = composed(
        ring_isomorphism(source, target),
        frobenius_power(target, power),
        multiplication(target, unit),
    )
    pairs = xi_representatives(partition)
    pairs = np.random.default_rng(0).permutation(pairs[pairs[:, 0] != pairs[:, 1]])
    triples = move(partition.triples)
    return Partition(partition.delta, target.polynomial, ("xi",), move(pairs[:, ::-1]), triples)


def as_matrix(partition):
    return Code(partition).check_matrix()


@pytest.mark.parametrize(
    ("delta", "symmetry"),
    [(4, "xi"), (4, "xi,frobenius"), (5, "xi"), (5, "xi,frobenius"), (6, "xi,frobenius^2"),
     (6, "xi,frobenius^3"), (6, "xi,frobenius"), pytest.param(7, "xi", marks=pytest.mark.slow)],
)  # fmt: skip
def test_every_fact_agrees_with_the_backtracking(delta, symmetry):
    partition = search(delta, symmetry=symmetry).partitions[0]
    searched = analyze(as_matrix(partition))
    assert searched["method"] == "backtracking"
    for code in (partition, disguised(partition)):
        result = analyze(code)
        assert result["method"] == "theorem"
        assert "rests on the stabiliser theorem" in result.message
        for name in searched.details.keys() - OWN_FIELDS:
            assert result[name] == searched[name], name
        generators = tuple(entry["matrix"] for entry in result["generators"])
        assert block_set(Code(replace(code, symmetry=generators))) == block_set(Code(code))


@pytest.mark.parametrize(("delta", "symmetry"), [(4, "xi"), (5, "xi"), (5, "xi,frobenius")])
def test_equivalence_agrees_with_the_backtracking(delta, symmetry):
    found = search(delta, symmetry=symmetry, limit=4).partitions
    codes = [*found, disguised(found[0]), disguised(found[-1], power=3)]
    statuses = set()
    for one, other in itertools.combinations(codes, 2):
        result = equivalent(one, other)
        assert result["method"] == "theorem"
        assert result.status == equivalent(as_matrix(one), as_matrix(other)).status
        statuses.add(result.status)
    assert statuses == {"equivalent", "inequivalent"}


def test_one_changed_orbit_among_many_is_noticed():
    """Each set of three classes carries several orbits, so this code differs in its last row."""
    partition = disguised(construct(9, method="symmetric"), unit=1)
    ring, pairs = GaloisRing(partition.polynomial), partition.sixtuples.copy()
    table, (a, b) = PowerTable(ring), pairs[-1].tolist()
    orbits = table.locate(np.array([b, ring.negate(b)]))[0]
    mates = table.element(orbits[:, None], np.arange(table.n)).ravel()
    sums = ring.add(mates, np.array([a]))
    third = np.array([ring.add(a, b), ring.negate(ring.add(a, b))])
    fitting = np.isin(table.locate(sums)[0], table.locate(third)[0])
    pairs[-1] = a, mates[fitting & (mates != b)][0]
    changed = replace(partition, sixtuples=pairs)
    assert equivalent(partition, changed).status == "inequivalent"
    assert analyze(partition)["automorphism_order"] == 2 * 9 * 511
    assert analyze(changed)["automorphism_order"] < 2 * 9 * 511


def test_past_the_reach_of_the_backtracking():
    symmetric, paper = construct(15, method="symmetric"), construct(15)
    result = equivalent(symmetric, disguised(symmetric, power=4))
    assert (result.status, result["coordinates"]) == ("equivalent", None)
    assert equivalent(symmetric, paper).status == "inequivalent"
    facts = analyze(disguised(symmetric))
    assert (
        facts["automorphism_order"] == 2 * 15 * (2**15 - 1) == sum(facts["element_orders"].values())
    )
    assert sum(facts["shrikhande_orbits"]) == facts["m"]
    with pytest.raises(InputError, match="limit for groups"):
        analyze(replace(symmetric, symmetry=("frobenius",)))


def test_the_theorem_is_not_used_for_3():
    assert analyze(construct(3))["method"] == "backtracking"
