"""A certificate that no code is cyclic must pass only where the lemmas say so."""

import math

import pytest
from helpers import sample

import doobcodes
from certify.refutations.no_cyclic import no_cyclic_in_graph
from doobcodes import InvalidError

REASONS = ["fixed Shrikhande", "fixed K4", "prime weight"]
LEMMA = "the fixed-coordinates lemma: a written proof"
BOTH = "the fixed-coordinates lemma and the prime-weight lemma: written proofs"


def denial(m, n, reason, factor):
    rests_on = f"{BOTH if reason == 'prime weight' else LEMMA}, which the verifier does not check"
    return {
        "format": "doob-certificate",
        "version": 1,
        "kind": "no-cyclic-in-graph",
        "claims": {"m": m, "n": n, "cyclic_code_exists": False, "rests_on": rests_on},
        "evidence": {"m": m, "n": n, "reason": reason, "factor": factor},
    }


def equal_counts(i):
    return ((64**i - 1) // 9,) * 2


def over_hamming(j, s):
    """The graph with q = 4^j and a ball of q^s words."""
    return (4 ** (j * s) - 4**j) // 6, (4**j - 1) // 3


@pytest.mark.parametrize(
    "case",
    [
        (1, 3, "fixed Shrikhande", 7),
        (8, 5, "fixed Shrikhande", 49),
        (9, 3, "fixed K4", 5),
        (10, 1, "prime weight", 5),
        (42, 1, "prime weight", 7),  # The exception to Zsigmondy's theorem.
        (*over_hamming(1, 10), "prime weight", 7 * 19 * 73),  # 3 divides m twice.
        (*over_hamming(300, 3), "prime weight", 4**300 + 1),
    ],
    ids=lambda case: str(case)[:20],
)
def test_true_ones_pass(case, verdict):
    assert verdict(denial(*case))[0] == 0


@pytest.mark.parametrize(
    "graph",
    [*map(equal_counts, (1, 2, 3, 60)), *(over_hamming(j, 2) for j in (1, 2, 3, 90))],
    ids=lambda graph: str(graph)[:20],
)
def test_none_passes_in_the_two_families(graph, verdict):
    m, n = graph
    q = 3 * n + 1
    for reason in REASONS:
        for factor in {1, 6 * m + 1, q // (q & -q), m // n}:
            assert verdict(denial(m, n, reason, factor), "neither lemma")[0] == 1


def test_the_two_families_are_all_that_is_left():
    """Where n does not divide m, the first lemma applies."""
    left = set()
    for k in range(2, 16):
        total = (4**k - 1) // 3  # This is 2m + n, which such an n divides.
        small = [d for d in range(1, math.isqrt(total) + 1) if total % d == 0]
        for n in {*small, *(total // d for d in small)} - {total}:
            try:
                no_cyclic_in_graph((total - n) // 2, n)
            except InvalidError:
                left.add(((total - n) // 2, n))
    assert left == {*map(equal_counts, range(1, 6)), *(over_hamming(j, 2) for j in range(1, 8))}


@pytest.mark.parametrize("reason", REASONS)
@pytest.mark.parametrize("n", [0, 1, 5, 21])
def test_none_passes_in_a_hamming_graph(n, reason, verdict):
    assert verdict(denial(0, n, reason, 1), "m must be")[0] == 2


@pytest.mark.parametrize(("m", "n"), [(3, 4), (3, 0)])
def test_a_graph_without_any_code_needs_the_other_kind(m, n, verdict):
    assert verdict(denial(m, n, "fixed Shrikhande", 19), '"no-code"')[0] == 1


@pytest.mark.parametrize(
    ("m", "n"),
    [(3, -1), (True, 3), (10, True), (10.0, 1), (10**602, 1), (1, 10**602)],
    ids=lambda _: "",
)
def test_counts_are_whole_and_within_the_limit(m, n, verdict):
    assert verdict(denial(m, n, "fixed K4", 5), "must be")[0] == 2


def test_false_evidence(verdict):
    assert verdict(denial(10, 1, "prime weight", 10))[0] == 1
    assert verdict(denial(9, 3, "fixed Shrikhande", 55))[0] == 1


@pytest.mark.parametrize(
    "claim", [{"m": 40, "n": 5}, {"m": 2}, {"cyclic_code_exists": True}, {"rests_on": "Coq"}]
)
def test_true_evidence_under_a_false_claim(claim, verdict):
    document = denial(10, 1, "prime weight", 5)
    document["claims"] |= claim
    assert verdict(document)[0] == 1


def cyclic(rows, delta, gamma, m, n_prime, n_double_prime):
    document = sample("certificates/cyclic-order2.certificate.json")
    document["evidence"] = {"m": m, "n_prime": n_prime, "rows": rows}
    n = n_prime + n_double_prime
    document["claims"] |= {"delta": delta, "gamma": gamma, "m": m, "n": n, "n_prime": n_prime}
    document["claims"]["n_double_prime"] = n_double_prime
    document["claims"]["size_log4"] = 2 * m + n - delta - gamma // 2
    return document


def test_the_shift_moves_whole_coordinates_of_order_2(verdict):
    """The cyclic Hamming code in H(5,4) has the columns a^3i and a^(3i + 5), for a primitive a in
    GF(16)."""
    powers = [1]
    for _ in range(14):
        powers.append(powers[-1] << 1 ^ (0b10011 if powers[-1] & 8 else 0))
    columns = [powers[(3 * i + step) % 15] for i in range(5) for step in (0, 5)]

    def rows():
        return ["".join(str(2 * (x >> bit & 1)) for x in columns) for bit in range(4)]

    assert verdict(cyclic(rows(), 0, 4, 0, 5, 0))[0] == 0
    columns[:2] = columns[1], columns[0]
    assert verdict(cyclic(rows(), 0, 4, 0, 5, 0), "not invariant")[0] == 1


def test_a_perfect_code_in_d_2_1_need_not_be_cyclic(verdict):
    assert verdict(cyclic(["101220", "012302"], 2, 0, 2, 1, 0))[0] == 0
    assert verdict(cyclic(["102120", "013202"], 2, 0, 2, 1, 0), "not invariant")[0] == 1


def test_the_shift_does_not_mix_the_types_of_k4(verdict):
    matrix = doobcodes.Code(doobcodes.construct("D(7,4+3)")).check_matrix()
    rows = ["".join(map(str, row)) for row in matrix]
    assert verdict(cyclic(rows, 2, 2, 7, 4, 3), "not all of one type")[0] == 1
