"""Coq on the kinds `no-code`, `no-additive-code` and `product`, and on the cyclic code of D(2,1).

The checkers are compiled once, from the text that the exported files have. Each false certificate
bypasses the Python verifier, and must fail in Coq's own computation.
"""

import re
from dataclasses import replace

import numpy as np
import pytest
from coq_checkers import NO_ASSUMPTIONS, compiled_verdict, coqc
from helpers import DATA

import doobcodes
from certify.refutations.no_code import no_additive_code, no_code
from certify.verification import verify_certificate
from doobcodes.kinds.table import coq_source

CHECKERS = ["CheckNoCode", "CheckNoAdditive", "CheckProduct", "CheckCyclic"]
HUGE = 4**100
"""The size of a ball, with 61 digits."""
REASONS = ["no subgroup", "too many doubles", "too few doubles", "one triple"]


def sample(name):
    return verify_certificate(DATA / "certificates" / f"{name}.certificate.json")


def product(graph):
    code = doobcodes.construct(graph, method="product")
    return verify_certificate(doobcodes.certify(code).certificate)


@pytest.fixture(scope="module")
def verdict(tmp_path_factory):
    return compiled_verdict(CHECKERS, tmp_path_factory.mktemp("coq"))


def test_plain_coqc_prints_the_theorem_and_no_assumption(tmp_path):
    done = coqc(coq_source(sample("no-code")), tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert " ".join(done.stdout.split()).endswith(
        f"~ (exists C : word -> Prop, perfect (N.to_nat 3) (N.to_nat 4) C) {NO_ASSUMPTIONS}"
    )


def test_no_code_in_a_huge_graph(verdict):
    assert verdict(coq_source(verify_certificate(no_code(10**600, 10**599))))


@pytest.mark.parametrize("odd_part", [1, 3, 4])
def test_no_code_is_rejected_where_there_is_one(verdict, odd_part):
    forgery = replace(sample("no-code"), claims={"m": 7, "n": 7}, evidence={"odd_part": odd_part})
    assert not verdict(coq_source(forgery))


def huge_split(two_torsion, n_double_prime):
    """The m, n' and n'' with a ball of the size HUGE."""
    n_prime = (two_torsion - n_double_prime - 1) // 3
    return (HUGE - 1 - 3 * (n_prime + n_double_prime)) // 6, n_prime, n_double_prime


@pytest.mark.parametrize(
    ("reason", "split"),
    [
        ("no subgroup", huge_split(HUGE // 4 + 6, 0)),
        ("too many doubles", huge_split(16, 0)),
        ("too few doubles", huge_split(HUGE // 4, 6)),
        ("one triple", huge_split(HUGE // 2, 1)),
    ],
)
def test_each_reason_against_an_additive_code(verdict, reason, split):
    found = verify_certificate(no_additive_code(*split))
    assert found.evidence["reason"] == reason
    source = coq_source(found)
    assert re.search(rf"additive_code\s+\(N.to_nat\s+{split[1]}\)", source)
    assert verdict(source)


@pytest.mark.parametrize(
    ("m", "n", "n_prime", "reason"),
    [*((7, 7, 0, reason) for reason in REASONS), (0, 1, 0, "one triple")],
)
def test_no_reason_refutes_an_additive_code_that_exists(verdict, m, n, n_prime, reason):
    """D(7,0+7) meets both inequalities with equality, and D(0,0+1) has one triple."""
    forgery = replace(
        sample("no-additive-code"),
        claims={"m": m, "n": n, "n_prime": n_prime},
        evidence={"reason": reason, "two_torsion": 3},
    )
    assert not verdict(coq_source(forgery))


@pytest.mark.parametrize(
    "graph",
    ["D(0,0)", "D(0,1)", "D(1,3)", "D(2,1)", f"D({10**17 + 1},{4**31 // 3 - 2 * 10**17 - 2})"],
)
def test_a_product_code_is_accepted(verdict, graph):
    assert verdict(coq_source(product(graph)))


@pytest.mark.parametrize(("factor", "label"), [("D(2,0)", 0), ("D(1,2)", 1), ("D(0,4)", 1)])
def test_a_changed_label_is_rejected(verdict, factor, label):
    found = sample("product")
    labels = list(found.code.factors[factor])
    labels[label] = labels[label][:-1] + str(int(labels[label][-1]) ^ 1)
    code = replace(found.code, factors={**found.code.factors, factor: labels})
    assert not verdict(coq_source(replace(found, code=code)))


def test_true_labels_are_rejected_in_a_graph_without_a_code(verdict):
    found = sample("product")
    forgery = replace(found, code=replace(found.code, n=19), claims={"size_log4": 22})
    assert not verdict(coq_source(forgery))


def test_the_product_code_in_coq_is_the_one_that_we_encode(verdict):
    """The theorem's code must be the certificate's, with its coordinates in the same order."""
    found = product("D(21,43)")
    code = doobcodes.Code(found.code)
    words = np.random.default_rng(0).integers(4, size=(30, 85))
    syndromes = np.roll([code.syndrome(word) for word in words], 1, axis=1)
    given, wanted = (
        "; ".join("".join(map(str, row)) for row in rows) for rows in (words, syndromes)
    )
    source = coq_source(found)
    assert "product_code the_labels 3 (N.to_nat 21)" in source
    assert verdict(
        f"""{source}Goal map (product_syndrome the_labels 3 21 (projective_points 3))
        (vectors [{given}]%uint) = vectors [{wanted}]%uint. now vm_compute. Qed."""
    )


def test_the_cyclic_code_with_a_coordinate_of_order_2(verdict):
    found = sample("cyclic-order2")
    assert verdict(coq_source(found))

    swapped = replace(found.code, rows=found.code.rows[:, [1, 0, 2, 3, 4, 5]])
    assert verdict(coq_source(replace(found, kind="check-matrix", code=swapped)))
    assert not verdict(coq_source(replace(found, code=swapped)))
