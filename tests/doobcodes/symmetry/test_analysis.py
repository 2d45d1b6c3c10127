import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import (
    DATA,
    all_automorphisms,
    block_set,
    random_automorphism,
    sample,
    word_moduli,
    write_json,
)

import doobcodes
from doobcodes import Code, analyze, construct, equivalent
from doobcodes.inputs import code_file
from doobcore.arithmetic.module import Module
from doobcore.runtime import limits


def brute_force_maps(first, second, delta, gamma):
    """How many automorphisms of the module take one set of blocks to the other."""
    module, scale = Module(delta, gamma), np.array([1] * delta + [2] * gamma)
    label = np.zeros(module.size, int)
    for index, block in enumerate(block_set(second), 1):
        label[module.pack(np.array(list(block)) // scale)] = index
    maps = all_automorphisms(delta, gamma).astype(np.uint8)
    for block in sorted(block_set(first), key=len, reverse=True):  # A sixtuple rules out most.
        vectors = (np.array(list(block)) // scale).astype(np.uint8)
        labels = label[module.pack(vectors @ maps.transpose(0, 2, 1) & 3)]
        maps = maps[(labels == labels[:, :1]).all(axis=1)]
    return len(maps)


@pytest.mark.parametrize(
    ("delta", "gamma", "params", "symmetry"),
    [
        (2, 0, "1,0,3", "none"),
        (2, 0, "2,1,0", "none"),
        (3, 0, "7,0,7", "none"),
        (3, 0, "8,1,4", "frobenius"),
        pytest.param(2, 2, "8,5,0", "none", marks=pytest.mark.slow),
        pytest.param(2, 2, "7,4,3", "none", marks=pytest.mark.slow),
    ],
)
def test_groups_and_equivalence_against_brute_force(delta, gamma, params, symmetry):
    asked = {"gamma": gamma, "params": params, "symmetry": symmetry, "triples": "any"}
    found = [doobcodes.search(delta, seed=seed, **asked).partitions[0] for seed in range(3)]
    for first, second in itertools.combinations_with_replacement(found, 2):
        maps = brute_force_maps(Code(first), Code(second), delta, gamma)
        assert equivalent(first, second).status == ("equivalent" if maps else "inequivalent")
        if first is second:
            assert analyze(first)["automorphism_order"] == maps


def test_the_two_codes_for_3():
    both = doobcodes.search(3, limit=5).partitions
    assert equivalent(*both).status == "inequivalent"
    assert sorted(equivalent(DATA / "d7-7.txt", p).status for p in both) == [
        "equivalent",
        "inequivalent",
    ]
    for result in map(analyze, both):
        assert (result["automorphism_order"], result["triple_stabiliser_order"]) == (42, 336)
        assert result["cyclic"] is True


def test_the_papers_example_is_transitive_but_not_cyclic():
    result = analyze(construct(5))
    assert result["element_orders"] == {"1": 1, "2": 1, "5": 124, "10": 124, "31": 30, "62": 30}
    assert (result["shrikhande_orbits"], result["k4_orbits"]) == ([155], [31])
    assert (result["quasi_cyclic_order"], result["transitive"], result["cyclic"]) == (
        31,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("delta", "method", "attained"),
    [(7, "paper", True), (9, "paper", False), (9, "symmetric", True)],
)
def test_the_bound_from_the_triples(delta, method, attained):
    result, n = analyze(construct(delta, method=method)), 2**delta - 1
    assert result["triple_stabiliser_order"] == 2 * delta * n
    assert result["bound_attained"] is attained
    assert result["weight_3_words"] == {"order_2": n * (n - 1) // 6, "order_4": 0}
    assert result["dual_weight"] == 4 ** (delta - 1)


def test_the_generators_generate_symmetries_of_the_partition():
    partition = construct(5)
    generators = tuple(tuple(map(tuple, g["matrix"])) for g in analyze(partition)["generators"])
    regrown = doobcodes.Partition(5, None, generators, partition.sixtuples, partition.triples)
    assert block_set(Code(regrown)) == block_set(Code(partition))


@pytest.mark.parametrize(("delta", "gamma"), [(5, 0), (4, 2), (3, 4), (2, 6)])
def test_a_scrambled_code_of_1024_elements_is_recognised(delta, gamma):
    first, second = (
        doobcodes.search(delta, gamma=gamma, symmetry="none", triples="any", seed=s).partitions[0]
        for s in (0, 1)
    )
    code, scale = Code(first), np.array([1] * delta + [2] * gamma)[:, None]
    moved = (
        random_automorphism(np.random.default_rng(1), delta, gamma)
        @ (code.check_matrix() // scale)
        * scale
        % 4
    )
    moved[:, : 2 * code.m] = np.roll(moved[:, : 2 * code.m], 6, axis=1)
    assert equivalent(first, moved).status == "equivalent"
    assert equivalent(second, moved).status == "inequivalent"
    assert analyze(first)["automorphism_order"] == analyze(moved)["automorphism_order"]


def linear_code(delta, gamma):
    """Blocks are the orbits of a cube root of 1: a linear code over GR(4^2) and GF(4)."""
    omega = np.kron(np.eye((delta + gamma) // 2, dtype=int), [[0, 3], [1, 3]])
    module = Module(delta, gamma)
    x = np.arange(1, module.size)
    pairs = np.column_stack([x, module.pack(module.digits(x) @ omega.T % 4)])
    small = x & module.low == 0
    return doobcodes.Partition(delta, None, (), pairs[~small], x[:0], pairs[small], gamma)


@pytest.mark.parametrize(("delta", "gamma"), [(2, 2), (4, 0), (2, 6), (4, 2)])
def test_linear_codes_have_all_their_semilinear_maps(delta, gamma):
    def gl(k):
        return int(np.prod([4**k - 4**i for i in range(k)]))

    d, g = delta // 2, gamma // 2
    result = analyze(code := linear_code(delta, gamma))
    assert result["automorphism_order"] % (2 * gl(d) * gl(g) * 4 ** (d * d + 2 * d * g)) == 0
    assert result["shrikhande_orbits"] == [result["m"]]
    assert result["quasi_cyclic"] is ((delta, gamma) == (4, 0))
    assert equivalent(code, Code(code).check_matrix()[::-1]).status == "equivalent"


def test_equivalence_across_polynomials_gives_a_map_that_works():
    first = construct(5)
    others = doobcodes.search(
        5, symmetry="xi,frobenius", poly="x^5+2x^4+x^3+3", limit=86
    ).partitions
    (answer,) = [(r, p) for p in others if (r := equivalent(first, p)).status == "equivalent"]
    matrix = np.array(answer[0]["matrix"])
    assert block_set(Code(matrix @ Code(first).check_matrix() % 4)) == block_set(Code(answer[1]))
    assert sorted(answer[0]["coordinates"]) == list(range(186))


@pytest.mark.parametrize(
    ("delta", "gamma", "params"), [(2, 0, "1,0,3"), (3, 0, "7,0,7"), (2, 2, "7,4,3")]
)
def test_weights_from_their_definitions(delta, gamma, params):
    partition = doobcodes.search(
        delta, gamma=gamma, params=params, symmetry="none", triples="any"
    ).partitions[0]
    code, result = Code(partition), analyze(partition)
    matrix, cut, moduli = (
        code.check_matrix().astype(int),
        2 * (code.m + code.n_prime),
        word_moduli(code),
    )
    dual = np.array(list(np.ndindex(*[4] * delta, *[2] * gamma)))[1:] @ matrix % 4
    x, y = dual[:, 0 : 2 * code.m : 2], dual[:, 1 : 2 * code.m : 2]
    weights = ((3 - sum(np.cos(np.pi * v / 2) for v in (x, y, x + y))) / 2).sum(axis=1)
    weights += dual[:, 2 * code.m : cut].reshape(len(dual), -1, 2).any(axis=2).sum(axis=1) + (
        dual[:, cut:] != 0
    ).sum(axis=1)
    assert set(np.rint(weights)) == {result["dual_weight"]}
    tails = np.array(list(np.ndindex(*moduli[2 * code.m :])))
    words = np.hstack([np.zeros((len(tails), 2 * code.m), int), tails])
    words = words[code.contains(words) & (code.distance(words, {}) == 3)]
    order_4 = int((2 * words % moduli).any(axis=1).sum())
    assert result["weight_3_words"] == {"order_2": len(words) - order_4, "order_4": order_4}


def test_the_dual_is_the_one_that_the_text_describes():
    partition = doobcodes.construct(3)
    code, result = Code(partition), analyze(partition)
    rows = code.check_matrix().astype(int)
    negated = rows.copy()
    negated[:, 1 : 2 * code.m : 2] *= -1

    def weights(matrix):
        words = np.array(list(np.ndindex(4, 4, 4)))[1:] @ matrix % 4
        return set(code.distance(words, {}).tolist())

    assert weights(rows) == {14, 16, 18}
    assert weights(negated) == {result["dual_weight"]}
    assert "x1*y1 - x2*y2 on each Shrikhande pair" in result.message
    assert "the second column of each Shrikhande pair is negated" in result.message


@pytest.mark.parametrize("delta", [3, 12])
def test_the_text_fits_a_terminal_and_says_how_the_generators_act(delta):
    partition = doobcodes.construct(delta)
    result = analyze(partition)
    assert max(map(len, str(result).splitlines())) <= 120
    assert "generators act on columns" in result.message


def test_equivalent_takes_the_options_of_a_matrix():
    generator = Code(doobcodes.construct(3)).encode(np.eye(18, dtype=int))
    result = doobcodes.equivalent(generator, doobcodes.construct(3), generator=True, shrikhande=7)
    assert result.status == "equivalent"
    assert "D(7,0+7)" in result.message.splitlines()[0]


def test_exit_codes(doob):
    doob("construct", 5, "-o", "p.json")
    assert doob("analyze", "p.json", "--json").json["automorphism_order"] == 310
    assert doob("analyze", DATA / "delta5-invalid.json").code == 1
    assert doob("analyze", "p.json", "--time-limit", 1e-9).code == 3
    assert doob("equivalent", "p.json", "p.json").code == 0
    assert doob("equivalent", "p.json", DATA / "delta5.json").code == 1
    assert doob("equivalent", "p.json", DATA / "d7-7.txt").code == 1
    write_json(
        "p.json",
        sample()
        | {"delta": 13, "polynomial": None, "symmetry": [], "triples": [], "sixtuples": []},
    )
    assert doob("analyze", "p.json").code == 2


@pytest.mark.parametrize("command", ["analyze -", "equivalent - p.json"])
def test_reading_counts_towards_the_time_limit(command, doob, monkeypatch):
    clock, read = SimpleNamespace(now=0), code_file.read_bytes

    def slow_read(path):
        clock.now += 100
        return read(path)

    doob("construct", 3, "-o", "p.json")
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(code_file, "read_bytes", slow_read)
    matrix = (DATA / "d7-7.txt").read_bytes()
    assert doob(*command.split(), "--time-limit", 1000, stdin=matrix).code in (0, 1)
    assert doob(*command.split(), "--time-limit", 50, stdin=matrix).code == 3
