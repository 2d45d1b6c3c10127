"""`cyclic GRAPH`, and the steps of its proof, against the definitions."""

import itertools
import json
import math
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, single_errors

import doobcodes
from doobcodes import InputError

CLASSES = sorted((ROOT / "results" / "classes").glob("*.json"))
SHRIKHANDE_STEPS = [(0, 1), (1, 0), (1, 1), (0, 3), (3, 0), (3, 3)]
SHRIKHANDE = list(itertools.product(range(4), repeat=2))
HUGE = (4**170 - 1) // 3  # A diameter of 102 digits.


def ball(word):
    ys, xs = word
    yield word
    for (i, (a, b)), (c, d) in itertools.product(enumerate(ys), SHRIKHANDE_STEPS):
        yield (*ys[:i], ((a + c) % 4, (b + d) % 4), *ys[i + 1 :]), xs
    for i, step in itertools.product(range(len(xs)), (1, 2, 3)):
        yield ys, (*xs[:i], xs[i] ^ step, *xs[i + 1 :])


def cyclic_codes(m, n):
    """Every cover of the vertices by disjoint balls around whole orbits of the shift."""
    parts = itertools.product(SHRIKHANDE, repeat=m), itertools.product(range(4), repeat=n)
    words = list(itertools.product(*parts))
    covered_by = {}
    for ys, xs in words:
        shifts = [(i % max(m, 1), i % n) for i in range(max(m, 1) * n)]
        orbit = frozenset((ys[i:] + ys[:i], xs[j:] + xs[:j]) for i, j in shifts)
        covered = [near for word in orbit for near in ball(word)]
        if len(set(covered)) == len(covered):
            covered_by[orbit] = set(covered)

    def covers(left, orbits):
        if not left:
            yield frozenset()
            return
        choices = {word: [] for word in left}
        for orbit in orbits:
            for word in covered_by[orbit]:
                choices[word].append(orbit)
        for orbit in min(choices.values(), key=len):
            rest = [other for other in orbits if covered_by[other].isdisjoint(covered_by[orbit])]
            yield from (code | orbit for code in covers(left - covered_by[orbit], rest))

    return covers(set(words), list(covered_by))


def test_d_1_3_by_brute_force():
    assert list(cyclic_codes(1, 3)) == []
    assert doobcodes.cyclic("D(1,3)").status == "impossible"


@pytest.mark.slow
def test_d_2_1_by_brute_force():
    codes = set(cyclic_codes(2, 1))
    through_zero = [code for code in codes if (((0, 0), (0, 0)), (0,)) in code]
    assert (len(codes), len(through_zero)) == (48, 12)

    def add(one, other):
        ys = (((a + c) % 4, (b + d) % 4) for (a, b), (c, d) in zip(one[0], other[0], strict=True))
        return tuple(ys), (one[1][0] ^ other[1][0],)

    assert all(add(v, w) in code for code in through_zero for v in code for w in code)
    matrix = np.array(doobcodes.cyclic("D(2,1)")["check_matrix"])
    ours = {
        ((y, z), (x,))
        for y, z, x in itertools.product(SHRIKHANDE, SHRIKHANDE, range(4))
        if not (matrix @ [*y, *z, *divmod(x, 2)] % 4).any()
    }
    assert ours in through_zero


@pytest.mark.slow
def test_d_0_5_by_brute_force():
    """So a no would be wrong for m = 0."""
    assert len(next(cyclic_codes(0, 5))) == 4**3


@pytest.mark.parametrize("path", CLASSES, ids=lambda path: path.stem)
def test_against_analyze_on_all_classified_codes(path):
    """A pure shift has the order lcm(m, n), which then divides that of the group."""
    listed = json.loads(path.read_text())
    m, n_prime, n_double_prime = listed["params"]
    order = math.lcm(m, n_prime + n_double_prime)
    possible = [entry for entry in listed["classes"] if entry["automorphism_order"] % order == 0]
    exists = any(doobcodes.analyze(entry["partition"])["cyclic"] for entry in possible)
    answer = doobcodes.cyclic(f"D({m},{n_prime + n_double_prime})")
    assert exists == (answer["additive_exists"] and answer["claims"]["n_prime"] == n_prime)


def counts_by_weight(code, top):
    """For each syndrome, how many Shrikhande parts of the weights 0 to `top` have it."""
    columns = code.check_matrix().T.astype(int)
    axes = tuple(range(columns.shape[1]))
    counts = np.zeros((4,) * len(axes) + (top + 1,), np.int64)
    counts[(0,) * counts.ndim] = 1
    for pair in columns[: 2 * code.m].reshape(code.m, 2, -1):
        before = counts.copy()
        for entry in SHRIKHANDE[1:]:
            weight = 1 if entry in SHRIKHANDE_STEPS else 2
            counts[..., weight:] += np.roll(before, entry @ pair, axes)[..., :-weight]
    return counts


@pytest.mark.parametrize(
    "source", ["D(2,1+0)", "D(40,5+0)", *(f"d-8-5-0.json#{k}" for k in (1, 2, 50, 187))]
)
def test_the_identity_of_the_prime_weight_lemma(source):
    """A(x0) - A(x) is a coefficient of P^(m/2). With n'' = 0, C_0 is perfect."""
    found = ROOT / "results/classes" / source if "#" in source else doobcodes.construct(source)
    code, top = doobcodes.Code(found), 7
    power = [1]
    for _ in range(code.m // 2):
        for factor in ([1, 3], [1, -1], [1, -1], [1, -1]):
            power = np.convolve(power, factor)[: top + 1]
    expected = np.pad(power, (0, top + 1 - len(power)))
    counts = counts_by_weight(code, top)
    syndromes = single_errors(code)[6 * code.m :] @ code.check_matrix().T.astype(int)
    assert len(syndromes) == 3 * code.n_prime > 0
    for syndrome in syndromes:
        difference = counts[(0,) * len(syndrome)] - counts[tuple(-syndrome % 4)]
        assert difference.tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("graph", "code", "kind"),
    [
        ("D(2,1)", 0, "cyclic"),
        ("D(2,1+0)", 0, "cyclic"),
        ("D(7,7)", 0, "cyclic"),
        ("D(7,0+7)", 0, "cyclic"),
        ("D(155,31)", 1, "no-cyclic"),
        ("D(10,1)", 1, "no-cyclic-in-graph"),
        ("D(9,3)", 1, "no-cyclic-in-graph"),
        ("D(8,1+4)", 1, "no-cyclic-in-graph"),
        (f"D({HUGE // 2},1)", 1, "no-cyclic-in-graph"),
        (f"D(1,{HUGE - 2})", 1, "no-cyclic-in-graph"),
        ("D(3,0)", 1, "no-code"),
        (f"D({'9' * 600},{'9' * 600}+{'9' * 600})", 1, "no-code"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_answer_has_its_certificate(graph, code, kind, doob, standalone):
    answer = doob("cyclic", graph, "-o", "c.json", "--json")
    assert (answer.code, answer.json["additive_exists"]) == (code, code == 0)
    assert json.loads(Path("c.json").read_text())["kind"] == kind
    assert (doob("verify", "c.json").code, standalone("c.json")) == (0, 0)


def test_a_graph_without_any_code_gets_the_answer_of_construct(doob):
    ours, theirs = (doob(name, f"D({HUGE},2)", "-o", "c.json") for name in ("cyclic", "construct"))
    assert (ours.code, ours.out) == (1, theirs.out)


@pytest.mark.parametrize(
    "graph",
    ["D(40,5)", "D(40,5+0)", "D(40,0+5)", f"D({2**339 * HUGE},{HUGE})"],
    ids=lambda graph: graph[:12],
)
def test_an_open_question_is_no_no(graph, doob):
    answer = doob("cyclic", graph, "-o", "c.json", "--json")
    assert (answer.code, answer.json["additive_exists"]) == (3, False)
    assert "no additive code" in answer.json["message"]
    assert "claims" not in answer.json
    assert not Path("c.json").exists()
    with pytest.raises(InputError):
        doobcodes.save(doobcodes.cyclic(graph), "c.json")


@pytest.mark.parametrize(
    ("graph", "because"),
    [
        *((f"D(0,{n})", "Hamming graph") for n in (0, 2, 5, "5+0")),
        ("D(7,4+3)", r"no additive code with the split D\(7,4\+3\) is cyclic"),
        ("D(2,0+1)", r"though a code in D\(2,1\+0\) is"),
        ("D(455,28+427)", r"though a code in D\(455,455\) is"),
        (f"D(1,{'1' * 601})", "limit of 600 digits"),
        ("seven", "or a graph such as"),
    ],
    ids=lambda value: value[:12],
)
def test_what_it_does_not_treat(graph, because):
    with pytest.raises(InputError, match=because):
        doobcodes.cyclic(delta=graph)


def test_coq_is_given_the_code_with_coordinates_of_order_2(doob):
    doob("cyclic", "D(2,1)", "-o", "c.json")
    answer = doob("verify", "c.json", "--coq", "c.v")
    assert answer.code == 0
    assert "cyclic (code 2 H)" in Path("c.v").read_text(encoding="utf-8")
