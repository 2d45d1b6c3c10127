"""Coq on concatenated cyclic codes, and on the kind `no-cyclic-in-graph`.

The labels are built here from the definitions. False data must fail in Coq's own computation.
"""

from dataclasses import replace

import numpy as np
import pytest
from coq_checkers import NO_ASSUMPTIONS, compiled_verdict, coqc
from helpers import DATA

from certify.refutations.no_cyclic import no_cyclic_in_graph
from certify.stated import Verified
from certify.verification import verify_certificate
from doobcodes.exports.coq.graphs import concatenated_script, no_cyclic_in_graph_script
from doobcodes.exports.coq.script import heading
from doobcore.concatenated import ConcatenatedCode
from doobcore.runtime.errors import InvalidError

FIELDS = {
    1: (0x43, 0x2),
    2: (0x1053, 0x18C),
    3: (0x40027, 0x170),
    6: (0x1000000077, 0x1528),
    9: (0x4000000000007D, 0xCDC),
}
"""The polynomial and theta for D(n,n) with n = (64^i - 1)/9, by i."""
XI = np.array([[0, 0, 1], [1, 0, 3], [0, 1, 2]])
"""This moves each column of the inner code forward by one coordinate."""
PLACES = np.array([1, 4, 16])


@pytest.fixture(scope="module")
def verdict(tmp_path_factory):
    checkers = ["CheckConcatenated", "CheckNoCyclicInGraph"]
    return compiled_verdict(checkers, tmp_path_factory.mktemp("coq"))


@pytest.fixture(scope="module")
def inner():
    return verify_certificate(DATA / "version1" / "cyclic.certificate.json").code


def product(a, b, polynomial):
    result = 0
    for bit in f"{b:b}":
        result = min(2 * result, 2 * result ^ polynomial) ^ a * int(bit)
    return result


def power_of_x(exponent, polynomial):
    result = 1
    for bit in f"{exponent:b}":
        result = product(product(result, result, polynomial), 1 + int(bit), polynomial)
    return result


def labelling(n, polynomial, theta):
    """Match the nine orbits of xi with the nine points of the plane that 1 and theta span."""
    zetas = [power_of_x(9 * (n // 7) * j, polynomial) for j in range(7)]
    points = iter([1, theta, *(theta ^ zeta for zeta in zetas)])
    labels = [0] * 64
    for start in range(1, 64):
        if labels[start] == 0:
            point = next(points)
            syndrome = start // PLACES % 4
            for zeta in zetas:
                labels[syndrome @ PLACES] = product(point, zeta, polynomial)
                syndrome = XI @ syndrome % 4
    return labels


def script(inner, polynomial, labels):
    """The file for these data, which no verifier has seen. It does not mention theta."""
    code = ConcatenatedCode(["".join(map(str, row)) for row in inner.rows], polynomial, 0, labels)
    return concatenated_script(Verified("cyclic-concatenated", {}, {}, code)).text()


def concatenated(inner, i):
    n = (64**i - 1) // 9
    polynomial, theta = FIELDS[i]
    return script(inner, polynomial, labelling(n, polynomial, theta))


@pytest.mark.parametrize("i", FIELDS)
def test_a_concatenated_code_is_accepted(verdict, inner, i):
    assert verdict(concatenated(inner, i))


def test_plain_coqc_prints_the_theorem_and_no_assumption(tmp_path, inner):
    done = coqc(concatenated(inner, 2), tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    code = "(concatenated_code 4179 H the_labels (N.to_nat 455))"
    assert " ".join(done.stdout.split()).endswith(
        f"perfect (N.to_nat 455) (N.to_nat 455) {code} /\\ cyclic {code} {NO_ASSUMPTIONS}"
    )


@pytest.mark.parametrize("fault", ["theta", "no bijection", "not commuting", "inner code"])
def test_false_data_are_rejected(verdict, inner, fault):
    polynomial, theta = FIELDS[3]
    labels = labelling(29127, polynomial, 2 if fault == "theta" else theta)
    if fault == "no bijection":
        subfield = [power_of_x(9 * 4161 * j, polynomial) for j in range(7)]
        labels = [0 if label in subfield else label for label in labels]
    if fault == "not commuting":
        labels[1], labels[2] = labels[2], labels[1]
    if fault == "inner code":
        inner = replace(inner, rows=inner.rows[:, [1, 0, *range(2, 21)]])
    assert not verdict(script(inner, polynomial, labels))


def test_the_code_in_coq_has_the_documented_syndrome(verdict, inner):
    polynomial, theta = FIELDS[2]
    labels = labelling(455, polynomial, theta)
    word = np.random.default_rng(0).integers(4, size=3 * 455)
    pairs, singles = word[:910].reshape(455, 2), word[910:]
    wanted = 0
    for k in range(65):
        syndrome = inner.rows @ np.append(pairs[k::65], singles[k::65]) % 4
        wanted ^= product(labels[syndrome @ PLACES], power_of_x(9 * k, polynomial), polynomial)
    left, right = (f"(digits {''.join(map(str, part.flat))}%uint)" for part in (pairs, singles))
    assert verdict(
        f"""{concatenated(inner, 2)}Goal concatenated_syndrome {polynomial} H the_labels 65
        (pairs {left}, {right}) = {wanted}%N. now vm_compute. Qed."""
    )


def refutations(graphs):
    for m, n in graphs:
        try:
            yield verify_certificate(no_cyclic_in_graph(m, n))
        except InvalidError:
            continue


def with_ball(size, n):
    return (size - 1 - 3 * n) // 6, n


@pytest.mark.parametrize(
    ("reason", "graph"),
    [
        ("fixed Shrikhande", with_ball(4**990, 10**300 + 1)),
        ("fixed K4", with_ball(4**991, 2**991 - 1)),
        ("prime weight", with_ball(4**990, (4**330 - 1) // 3)),
    ],
    ids=["fixed Shrikhande", "fixed K4", "prime weight"],
)
def test_each_reason_in_a_huge_graph(verdict, reason, graph):
    (found,) = refutations([graph])
    assert found.evidence["reason"] == reason
    assert verdict(no_cyclic_in_graph_script(found).text())


def test_coq_accepts_every_small_refutation(verdict):
    graphs = [with_ball(4**k, n) for k in range(2, 6) for n in range(1, 4**k // 3 - 1, 2)]
    texts = [no_cyclic_in_graph_script(found).text() for found in refutations(graphs)]
    assert len(texts) == len(graphs) - 3  # D(2,1), D(7,7) and D(40,5) are left.
    # The assumptions take long to print, so only the first file asks for them.
    data = heading("The data")
    proofs = (text.split(data)[1].split("\nCheck ")[0] for text in texts)
    modules = [f"Module C{i}.\n{proof}End C{i}.\n" for i, proof in enumerate(proofs)]
    assert verdict(texts[0] + "".join(modules))


@pytest.mark.parametrize(
    ("m", "n", "reason", "factor"),
    [(7, 7, "fixed Shrikhande", 43), (7, 7, "fixed K4", 11), (2, 1, "prime weight", 2)],
)
def test_no_reason_refutes_a_cyclic_code_that_exists(verdict, m, n, reason, factor):
    (found,) = refutations([(10, 1)])
    forgery = replace(found, claims={"m": m, "n": n}, evidence={"reason": reason, "factor": factor})
    assert not verdict(no_cyclic_in_graph_script(forgery).text())
