import json
import sys
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from helpers import block_set, random_automorphism, random_small_element, run, tool, write_json
from hypothesis import given, settings
from hypothesis import strategies as st

import doobcodes
from certify.refutations.complete import rebuild
from doobcodes.answers import refuting
from doobcodes.inputs.questions import make_question
from doobcore.runtime.limits import Deadline
from solver.backends import NAMES, cadical
from solver.backends.process import Backend
from solver.cover.model import Model
from solver.cover.problem import Cover, as_covers
from solver.orbits.blocks import Blocks
from solver.search import backend_strategy

XF = "xi,frobenius"
backends = pytest.mark.parametrize("backend", NAMES)
slow = partial(pytest.param, marks=pytest.mark.slow)


def model_of(delta, **options):
    return Model(Blocks(make_question(delta, options)[0], Deadline(), table=True), Deadline())


@pytest.mark.parametrize(
    ("delta", "symmetry", "items", "options", "count", "classes"),
    [
        (3, "xi", 3, 2, 2, 2),
        (3, XF, 1, 2, 2, 2),
        (5, "xi", 15, 1690, 982_256_896, 196_451_448),
        (5, XF, 3, 86, 86, 86),
        (7, XF, 9, 16_232, 2_018_872_768, 2_018_872_768),
    ],
)
def test_reference_counts(delta, symmetry, items, options, count, classes):
    result = doobcodes.count(delta, symmetry=symmetry)
    assert [result[k] for k in ("items", "options", "count", "equivalence_classes")] == [
        items,
        options,
        count,
        classes,
    ]


def test_the_count_for_7_by_a_plain_recursion():
    model = model_of(7, symmetry=XF)
    ways = {
        frozenset(row) - {-1}: int(k)
        for row, k in zip(model.cover.options.tolist(), model.multiplicities, strict=True)
    }

    def covers(free):
        return (
            sum(k * covers(free - o) for o, k in ways.items() if min(free) in o and o <= free)
            if free
            else 1
        )

    assert covers(frozenset(range(11))) == 2_018_872_768


@pytest.mark.parametrize(
    ("delta", "gamma", "params", "count"),
    [(2, 0, "1,0,3", 8), (2, 0, "2,1,0", 4), (3, 0, "9,2,1", 0), (2, 2, "8,5,0", 4_702_208)],
)
def test_counts_with_no_group(delta, gamma, params, count):
    assert (
        doobcodes.count(delta, gamma=gamma, params=params, symmetry="none", triples="any")["count"]
        == count
    )


def test_a_count_out_of_reach_is_unknown_or_refused(doob):
    answer = doob("count", 7, "--time-limit", 2, "--json")
    assert (answer.code, answer.json["status"], answer.json["count"]) == (3, "unknown", None)
    assert doob("count", 13).code == 2


@backends
@pytest.mark.parametrize(
    ("delta", "options"),
    [
        (2, {"symmetry": "none", "triples": "any"}),
        (3, {"triples": "any"}),
        (3, {"symmetry": "frobenius", "params": "8,1,4"}),
        (4, {"symmetry": XF, "params": "40,5,0"}),
        (5, {"symmetry": XF}),
    ],
)
def test_enumeration_matches_the_count(backend, delta, options):
    listed = doobcodes.search(delta, backend=backend, limit=5000, **options)
    distinct = {frozenset(block_set(doobcodes.Code(p))) for p in listed.partitions}
    assert listed["exhausted"]
    assert len(distinct) == len(listed.partitions) == doobcodes.count(delta, **options)["count"]


@backends
def test_a_limit_cuts_the_list_short(backend, doob):
    answer = doob("search", 5, "--all", "--limit", 12, "--backend", backend, "-o", "many", "--json")
    assert (answer.json["listed"], answer.json["exhausted"]) == (12, False)
    assert len({path.read_text() for path in Path("many").iterdir()}) == 12


@st.composite
def groups(draw, delta, gamma):
    """One or two elements of prime order, or one of any order."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    small, any_order = random_small_element, random_automorphism
    kinds = draw(st.sampled_from([[small], [small], [small, small], [any_order]]))
    return [element(random, delta, gamma) for element in kinds]


@pytest.mark.parametrize(
    ("delta", "gamma", "params"),
    [(2, 0, "2,1,0"), (3, 0, "7,0,7"), (3, 0, "8,1,4"), (2, 2, "7,4,3"), (2, 2, "8,5,0")],
)
@settings(max_examples=8)
@given(data=st.data(), permutation=st.booleans())
def test_random_groups_get_the_same_answer_every_way(
    delta, gamma, params, standalone, data, permutation
):
    """The stand-alone verifier tries whole orbits, so it is a brute-force check of the model."""
    options = {"gamma": gamma, "params": params, "triples": "any", "permutation": permutation}
    options["group"] = data.draw(groups(delta, gamma))
    model = model_of(delta, **options)
    rebuilt = rebuild(model.blocks.question)
    assert rebuilt.options == [[i for i in row if i >= 0] for row in model.cover.options.tolist()]
    assert rebuilt.triples == model.cover.weights.tolist()
    count = doobcodes.count(delta, **options)["count"]
    for strategy, proof in [("auto", "auto"), ("complete", "auto"), ("complete", "drat")]:
        result = doobcodes.search(delta, strategy=strategy, proof=proof, **options)
        assert result.status == ("found" if count else "impossible")
        doobcodes.save(result.certificate, "c.json")
        assert doobcodes.verify("c.json").status == "verified"
        assert standalone("c.json") == 0


@pytest.mark.parametrize(
    ("delta", "symmetry"),
    [(2, XF), (3, XF), (4, "xi"), (4, XF), (6, XF), (6, "xi,frobenius^2"), (6, "xi,frobenius^3")],
)
@pytest.mark.parametrize("permutation", [False, True])
def test_ring_and_table_admit_the_same_blocks(delta, symmetry, permutation):
    question, _ = make_question(
        delta, {"symmetry": symmetry, "triples": "any", "permutation": permutation}
    )
    ring, table = (Blocks(question, Deadline(), table=flag) for flag in (False, True))
    assert sorted(ring.orbits.sizes) == sorted(table.orbits.sizes)
    for x in table.orbits.representatives:
        three = table.three(x, np.arange(1, 4**delta))
        assert np.array_equal(ring.admissible(three)[0], table.admissible(three)[0])


@backends
def test_auto_solves_a_small_model_whole(backend):
    result = doobcodes.search(7, backend=backend)
    assert (result.status, result["strategy"]) == ("found", "complete")
    assert (result["items"], result["options"], result["merged_options"]) == (63, 156_282, 39_711)
    assert doobcodes.verify(result.certificate).status == "verified"


@backends
@pytest.mark.parametrize(
    ("delta", "options"),
    [
        (9, {}),
        (12, {"symmetry": XF}),
        slow(15, {"symmetry": XF}),
        (5, {"symmetry": "none", "params": "160,5,16"}),
        (2, {"symmetry": "none", "gamma": 6, "params": "127,84,3"}),
    ],
)
def test_stages_find_certified_partitions(backend, delta, options):
    result = doobcodes.search(delta, backend=backend, strategy="staged", **options)
    assert (result.status, result["strategy"]) == ("found", "staged")
    assert doobcodes.verify(result.certificate).status == "verified"
    choosers = ("chosen_by_backend", "chosen_otherwise", "prescribed")
    assert sum(result[f"blocks_{who}"] for who in choosers) == result.partitions[0].listed
    assert "a staged search chose" in result.message


@pytest.mark.parametrize(("delta", "strategy"), [(7, "complete"), (9, "staged"), (21, "staged")])
def test_the_strategy_that_uses_a_back_end_alone(delta, strategy):
    assert backend_strategy(make_question(delta, {})[0]) == strategy


@backends
@pytest.mark.parametrize("strategy", ["complete", "staged", "hybrid"])
def test_seeds(backend, strategy):
    first, again, other = (
        doobcodes.search(5, backend=backend, strategy=strategy, seed=seed).partitions[0]
        for seed in (1, 1, 2)
    )
    assert np.array_equal(first.sixtuples, again.sixtuples)
    assert block_set(doobcodes.Code(first)) != block_set(doobcodes.Code(other))


@backends
@pytest.mark.parametrize(("delta", "symmetry"), [(3, XF), slow(4, "xi"), slow(6, "xi")])
def test_impossible_comes_with_a_certificate_and_staged_never_says_it(
    backend, delta, symmetry, doob
):
    asked = ["search", delta, "--symmetry", symmetry, "--permutation", "--backend", backend]
    assert doob(*asked, "--strategy", "staged", "-o", "c.json").code == 3
    assert not Path("c.json").exists()
    assert doob(*asked, "-o", "c.json").code == 1
    assert doob("verify", "c.json").code == 0


def test_a_back_ends_word_alone_is_never_impossible(monkeypatch, doob):
    monkeypatch.setattr(Backend, "solve", lambda *arguments, **options: ([], True))
    answer = doob("search", 5, "--backend", "cpsat", "--json")
    assert (answer.code, answer.json["status"]) == (70, "internal-error")


def test_a_wrong_partition_or_model_is_our_fault(monkeypatch, doob):
    honest = Blocks.partition
    monkeypatch.setattr(Blocks, "partition", lambda self, x, y: honest(self, x[1:], y[1:]))
    assert doob("search", 5).code == 70
    monkeypatch.setattr(
        refuting, "rebuild", lambda question, progress: rebuild(make_question(3, {})[0])
    )
    assert doob("search", 4, "--permutation", "--strategy", "complete").code == 70


@pytest.mark.parametrize("asked", [[10, "--strategy", "complete", "--symmetry", XF], [25]])
def test_the_time_limit_gives_unknown(asked, doob):
    answer = doob("search", *asked, "--time-limit", 0.3, "--json")
    assert (answer.code, answer.json["status"]) == (3, "unknown")
    assert "time limit" in answer.json["message"]


@backends
def test_back_ends_tell_no_solution_from_giving_up(backend):
    pigeons = np.array([[p, 9 + h, -1] for p in range(9) for h in range(8)])
    cover = Cover(pigeons, np.arange(17) < 9, np.zeros(len(pigeons), np.int64))
    lonely = Cover(np.array([[0, -1, -1]]), np.ones(2, bool), np.zeros(1, np.int64))
    with Backend(backend, Deadline()) as engine:
        assert engine.solve(cover, conflicts=5) == ([], False)
        assert engine.solve(lonely) == ([], True)


@backends
@pytest.mark.parametrize("seed", range(10))
def test_back_ends_list_every_cover_with_optional_items(backend, seed):
    """One cover may then hold another."""
    random = np.random.default_rng(seed)
    options = as_covers(random.integers(6, size=(6, 3)))
    options[:2] = [[4, -1, -1], [5, -1, -1]]
    cover = Cover(options, np.arange(6) < seed % 3, np.zeros(6, np.int64))
    subsets = (np.flatnonzero(bits) for bits in np.ndindex(*[2] * 6))
    expected = sorted(subset.tolist() for subset in subsets if cover.is_solution(subset))
    with Backend(backend, Deadline()) as engine:
        found, exhausted = engine.solve(cover, limit=100)
    assert (sorted(chosen.tolist() for chosen in found), exhausted) == (expected, True)


@settings(max_examples=200)
@given(st.lists(st.lists(st.sampled_from([-3, -2, -1, 1, 2, 3]), min_size=1, max_size=2)))
def test_a_whole_proof_is_never_taken_for_a_cut_one(cnf):
    models = [{a, 2 * b, 3 * c} for a, b, c in product([-1, 1], repeat=3)]
    is_satisfiable = any(all(model & set(clause) for clause in cnf) for model in models)
    proof = cadical.refute(cnf)
    assert proof is None if is_satisfiable else proof[-1] == "0"


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on the size of files")
@pytest.mark.parametrize("size", [0, 64, 512])
def test_a_proof_that_is_cut_short_is_no_fault_of_ours(size):
    script = (
        f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}));"
        "import doobcodes; result = doobcodes.search('D(9,2+1)', proof='drat');"
        "print(result.status, result.message)"
    )
    printed = run([sys.executable, "-B", "-c", script]).stdout
    assert printed.startswith("unknown")
    assert "could not write its proof to a temporary file" in printed


def test_an_empty_input_clause_still_gives_a_proof():
    with Backend("cadical", Deadline()) as engine:
        assert engine.refute([[1, 2], []]) == ["0"]
        assert engine.refute([[1, 2], [-1]]) is None


def test_dimacs_maps_an_outside_solvers_answer_to_a_partition(doob):
    assert doob("search", 5, "--dimacs", "m.cnf").code == 0
    lines = Path("m.cnf").read_text().splitlines()
    blocks = {
        int(line.split()[2]): line.split()[3].split(",")
        for line in lines
        if line.startswith("c block ")
    }
    printed = run([tool("cadical"), "m.cnf"]).stdout.splitlines()
    chosen = [
        blocks[v]
        for line in printed
        if line.startswith("v")
        for v in map(int, line.split()[1:])
        if v in blocks
    ]
    partition = json.loads(lines[0].removeprefix("c doobcodes model ")) | {
        "format": "doob-partition",
        "version": 1,
    }
    partition |= {
        "triples": [a for a, b in chosen if a == b],
        "sixtuples": [[a, b] for a, b in chosen if a != b],
    }
    assert doobcodes.certify(partition).status == "valid"


def test_a_huge_group_is_never_listed():
    random = np.random.default_rng(0)
    result = doobcodes.search(
        4, gamma=2, group=[random_automorphism(random, 4, 2) for _ in range(4)]
    )
    assert result.status == "impossible"


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        (["--params", "7,1,7"], "7,0,7  8,1,4  9,2,1"),
        (["--params", "7,0"], "three numbers"),
        (["--gamma", 1], "even"),
        (["--symmetry", "xi,frob"], "unknown symmetry"),
        (["--params", "8,1,4", "--triples", "teichmuller"], "n' = 0"),
        (["--group", "singular.json"], "singular"),
        (["--group", "shear.json", "--triples", "teichmuller"], "not invariant under the group"),
        (["--group", "shear.json", "--symmetry", "xi"], "not both"),
        (["--time-limit", "nan"], "positive"),
        (["--seed", -1], "seed"),
    ],
)
def test_bad_questions(asked, message, doob):
    write_json("singular.json", {"generators": [{"matrix": [[1, 1, 0], [1, 3, 0], [0, 0, 1]]}]})
    write_json("shear.json", {"generators": [{"matrix": [[1, 1, 0], [0, 1, 0], [0, 0, 1]]}]})
    answer = doob("search", 3, *asked)
    assert answer.code == 2
    assert message in answer.err


def test_a_map_that_raises_an_order_is_refused():
    matrix = np.eye(4, dtype=int)
    matrix[0, 3] = 1
    with pytest.raises(doobcodes.InputError, match="order 2, to an element of order 4"):
        doobcodes.search(2, gamma=2, group=[matrix])


@pytest.mark.parametrize(
    "text",
    [
        "Group([ [ [ 0, 1, 0 ], [ 0, 0, 1 ], [ 1, 3, 2 ] ] ])",
        "gap> a := [[0,1,0],[0,0,1],[1,-1,2]] * One(Integers mod 4);;  # xi\ngap> G := Group(a);",
        (
            "[ [ [ ZmodnZObj( 0, 4 ), ZmodnZObj( 1, 4 ), ZmodnZObj( 0, 4 ) ], \n [ 0, 0, "
            "ZmodnZObj( 1,\n 4 ) ], [ 1, 3, 2 ] ] ]"
        ),
    ],
)
def test_groups_pasted_from_gap_act_on_rows(text, doob):
    Path("g.g").write_text(text)
    answer = doob("count", 3, "--group", "g.g", "--json")
    assert answer.json["symmetry"] == ["xi"]  # Its matrix on columns is the transpose.
    assert (answer.json["triples"], answer.json["count"]) == ("teichmuller", 2)


@pytest.mark.parametrize(
    "text",
    [
        "a := [[0,1],[1,0]]; Group(a^2)",
        "TransposedMat([[0,1],[1,1]])",
        "[[Z(2),0],[0,Z(2)]]",
        "Group([[[0,1],[1,0]], [[1,",
        "[[0,1],[1,0]] * [[1,1],[0,1]]",
    ],
)
def test_gap_expressions_are_refused_and_not_guessed_at(text, doob):
    Path("g.g").write_text(text)
    assert doob("count", 2, "--group", "g.g").code == 2


def test_what_real_gap_prints_is_read():
    printed = run(
        [tool("gap"), "-q", "-b"], input="Print(GeneratorsOfGroup(GL(3, Integers mod 4)));"
    ).stdout
    Path("g.g").write_text(printed)
    result = doobcodes.count(3, group="g.g")
    assert (result["items"], result["count"]) == (2, 0)


@pytest.mark.parametrize("seed", range(12))
def test_stages_get_out_of_a_bad_choice_of_triples(seed):
    asked = {"gamma": 2, "params": "158,19,6", "symmetry": "none", "strategy": "staged"}
    assert doobcodes.search(4, seed=seed, **asked).status == "found"
