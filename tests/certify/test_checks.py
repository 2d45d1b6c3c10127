import itertools
import sys
from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA, block_set, run, sample, write_json
from hypothesis import example, given, settings
from hypothesis import strategies as st

import doobcodes
from certify.arithmetic.field import Field
from certify.arithmetic.kernel import compiled_keys
from certify.arithmetic.space import Space, symmetry_matrix
from certify.certificate import document
from certify.codes import orbit_check, overlaps
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.files.code_json import to_json

GROUPS = [
    (2, {}),
    (2, {"params": "2,1,0"}),
    (2, {"symmetry": "xi,frobenius", "triples": "any"}),
    (3, {"symmetry": "frobenius,xi^3"}),
    (4, {"symmetry": "xi,xi^3,xi^5"}),
    (4, {"symmetry": "xi,frobenius^2"}),
    (4, {"symmetry": "xi,frobenius", "params": "40,5,0"}),
    (5, {"triples": "any"}),
    (5, {"symmetry": "xi,frobenius"}),
    pytest.param(
        6, {"symmetry": "xi,frobenius,frobenius^2,frobenius^3,xi^9,xi^7"}, marks=pytest.mark.slow
    ),
    pytest.param(6, {"symmetry": "xi,frobenius^2", "params": "672,21,0"}, marks=pytest.mark.slow),
]


def closure(partition):
    """The set of blocks that a file stands for, by the definition."""
    space = Space(partition.delta)
    matrices = [
        symmetry_matrix(word, partition.polynomial).astype(int) for word in partition.symmetry
    ]
    pairs = [*partition.sixtuples, *partition.order2_triples, *((c, c) for c in partition.triples)]
    queue = [tuple(space.unpack(np.array(pair)).astype(int)) for pair in pairs]
    blocks = set()
    for a, b in queue:
        block = frozenset("".join(map(str, s * x % 4)) for x in (a, b, a + b) for s in (1, -1))
        if block not in blocks:
            blocks.add(block)
            queue += [(g @ a % 4, g @ b % 4) for g in matrices]
    return blocks


@st.composite
def mutants(draw, partition):
    rows, elements = partition.sixtuples.copy(), st.integers(0, 4**partition.delta - 1)
    row = draw(st.integers(0, len(rows) - 1))
    match draw(st.sampled_from(["digit", "digit", "drop", "add", "repeat", "triples", "group"])):
        case "digit":
            place = draw(st.integers(0, partition.delta - 1))
            rows[row, draw(st.integers(0, 1))] ^= draw(st.integers(1, 3)) << 2 * place
        case "drop":
            rows = np.delete(rows, row, axis=0)
        case "add":
            rows = np.vstack([rows, [draw(elements), draw(elements)]])
        case "repeat":
            rows = np.vstack([rows, rows[row, ::-1]])
        case "triples":
            return replace(partition, triples=np.array(draw(st.lists(elements, max_size=2)), int))
        case "group":
            return replace(partition, symmetry=("xi", f"frobenius^{draw(st.integers(0, 6))}"))
    return replace(partition, sixtuples=rows)


@pytest.mark.parametrize(("delta", "options"), GROUPS)
def test_both_methods_and_the_definition_agree_on_mutants(delta, options, standalone):
    verdicts = set()
    found = doobcodes.search(delta, seed=delta, **options)
    original = found.partitions[0]

    @settings(max_examples=12 if delta > 5 else 32)
    @given(mutants(original))
    @example(original)
    def agree(partition):
        results = [doobcodes.certify(partition, method=m) for m in ("expansion", "orbits")]
        assert results[0].status == results[1].status
        verdicts.add(results[0].status)
        if results[0].status == "valid":
            assert document(results[0].certificate) == document(results[1].certificate)
            doobcodes.save(results[0].certificate, "c.json")
            assert standalone("c.json") == 0
            blocks = closure(partition)
            assert sum(map(len, blocks)) == len(set().union(*blocks)) == 4**delta - 1
            return
        # With no claims, a partition that passed would get exit 2.
        forged = document(found.certificate) | {"claims": {}}
        forged["evidence"] = {"partition": to_json(partition)}
        assert standalone(write_json("c.json", forged)) == 1
        blocks = closure(partition)
        for witness in (result["witness"] for result in results):
            if witness["reason"] == "missed":
                assert not any(witness["element"] in block for block in blocks)
            elif witness["reason"] == "covered twice":
                first, second = (frozenset(block["elements"]) for block in witness["blocks"])
                assert first != second
                assert {first, second} <= blocks
                assert witness["element"] in first & second

    agree()
    assert verdicts == {"valid", "invalid"}


def test_both_methods_at_delta_11():
    partition = doobcodes.construct(11)
    one, other = (doobcodes.certify(partition, method=m) for m in ("expansion", "orbits"))
    assert one["claims"] == other["claims"]
    assert one["claims"]["m"] == 698_027


def test_a_clash_across_two_batches_is_seen(monkeypatch):
    monkeypatch.setattr(overlaps, "_BATCH", 1)
    monkeypatch.setattr(orbit_check, "_CHUNK", 1)
    assert doobcodes.certify(DATA / "delta5.json", method="orbits").status == "valid"
    result = doobcodes.certify(DATA / "delta5-invalid.json", method="orbits")
    assert result["witness"]["reason"] == "covered twice"


@pytest.mark.parametrize(
    ("delta", "step"), [(2, 1), (9, 3), (12, 1), (22, 22), (27, 1), (31, 1), (31, 31)]
)
def test_the_compiled_keys_equal_the_plain_ones(delta, step):
    field, ones = Field(default_polynomial(delta)), Space(delta).ones
    pairs = np.random.default_rng(delta).integers(4**delta, size=(2500, 2))
    pairs[0] = 4**delta - 1, 4**delta - 2  # The most carries.
    a, b = (pairs & ones).T
    pairs = pairs[(a != 0) & (b != 0) & (a != b)]
    plain, compiled = np.zeros((2, 3 * len(pairs)), np.uint32)
    orbit_check.sixtuple_keys(field, step, pairs, plain)
    compiled_keys(field, step)(pairs, compiled)
    assert np.array_equal(plain, compiled)


def test_the_kernels_are_right_with_numba_switched_off(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    program = (
        "import doobcodes\nfrom certify.codes import orbit_check\n"
        "orbit_check._COMPILE_FROM_UNITS = 0\n"
        "print(doobcodes.certify(doobcodes.construct(7), method='orbits').status)"
    )
    answer = run([sys.executable, "-W", "error::RuntimeWarning", "-c", program])
    assert answer.stdout.strip() == "valid", answer.stderr


def test_the_code_is_perfect_in_the_graph_itself():
    matrix = doobcodes.Code(doobcodes.search(2).partitions[0]).check_matrix()
    shrikhande = {(0, 1), (1, 0), (1, 1), (0, 3), (3, 0), (3, 3)}

    def within_one(u, v):
        gap = [(x - y) % 4 for x, y in zip(u, v, strict=True)]
        changed = sum(map(bool, gap[2:]))
        return changed <= 1 if gap[:2] == [0, 0] else tuple(gap[:2]) in shrikhande and not changed

    def perfect(rows):
        vertices = list(itertools.product(range(4), repeat=5))
        code = [v for v in vertices if not (rows @ v % 4).any()]
        return all(sum(within_one(v, c) for c in code) == 1 for v in vertices)

    assert perfect(matrix)
    verdicts = set()
    for row, column in np.ndindex(2, 5):
        changed = matrix.copy()
        changed[row, column] ^= 2
        verdicts.add(status := doobcodes.certify(changed, shrikhande=1).status)
        assert (status == "valid") == perfect(changed)
    assert verdicts == {"valid", "invalid"}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"polynomial": [1, 0, 1, 0, 0, 1]}, "not basic primitive"),
        ({"polynomial": [3, 2, 3, 0, 0, 3]}, "not basic primitive"),
        ({"polynomial": [3, 0, 0, 0, 0, 1]}, "not basic primitive"),
        ({"triples": ["20000"]}, "wrong type"),
        ({"triples": []}, "missed"),
        ({"sixtuples": [["10000", "12000"]]}, "wrong type"),
        ({"order2_triples": [["20000", "01000"]]}, "wrong type"),
        ({"order2_triples": [["20000", "02000"]]}, "covered twice"),
        ({"symmetry": ["xi", "frobenius"]}, "covered twice"),
        ({"symmetry": ["xi", {"matrix": [[2] * 5] * 5}]}, "not an automorphism"),
        ({"symmetry": []}, "missed"),
    ],
)
def test_each_check_rejects_something(change, reason):
    assert doobcodes.certify(sample() | change)["witness"]["reason"] == reason


def test_symmetries_as_matrices_and_minus_one():
    xi = symmetry_matrix("xi", sample()["polynomial"]).tolist()
    changed = sample() | {
        "symmetry": [{"matrix": xi}, {"matrix": (-np.eye(5, dtype=int)).tolist()}]
    }
    del changed["polynomial"]
    claims = doobcodes.certify(changed)["claims"]
    assert [s["pure_permutation"] for s in claims["symmetries"]] == [True, False]
    assert block_set(doobcodes.Code(changed)) == block_set(doobcodes.Code(sample()))


def test_listing_an_orbit_twice_changes_nothing_but_a_repeated_column_is_invalid():
    twice = sample() | {"sixtuples": sample()["sixtuples"] * 2}
    assert doobcodes.certify(twice)["claims"] == doobcodes.certify(sample())["claims"]
    matrix = doobcodes.Code(twice).check_matrix()
    result = doobcodes.certify(np.hstack([matrix, matrix[:, -1:]]), shrikhande=155)
    assert result["witness"]["reason"] == "covered twice"


def test_a_missed_syndrome_is_given_in_the_rows_of_the_matrix():
    rows = doobcodes.load(DATA / "d7-7.txt").rows
    rows = np.vstack([rows[::-1], rows.sum(axis=0) % 4]).astype(int)
    witness = doobcodes.certify(rows[:, :-1], shrikhande=7)["witness"]
    assert witness["element"] in {"".join(map(str, k * rows[:, -1] % 4)) for k in (1, 2, 3)}


@pytest.mark.parametrize(("delta", "gamma"), [(3, 0), (2, 2)])
def test_lesser_mates_tell_the_blocks_through_an_element_apart(delta, gamma):
    space = Space(delta, gamma)
    a, b = np.indices((space.size, space.size)).reshape(2, -1)
    members = space.members(a, b)
    sizes = np.array([len(set(row)) for row in members.tolist()])
    is_block = (members != 0).all(axis=1) & ((sizes == 3) | (members & space.ones).all(axis=1))
    a, b = a[is_block], b[is_block]
    blocks = list(zip(a, map(frozenset, space.members(a, b).tolist()), strict=True))
    names = list(zip(a, space.lesser_mate(a, b), strict=True))
    assert len(set(names)) == len(set(blocks)) == len(set(zip(names, blocks, strict=True)))


def test_a_block_with_one_sign_changed_is_another_block():
    partition = doobcodes.search(3, symmetry="none").partitions[0]
    for a, b in partition.sixtuples:
        rows = np.vstack([partition.sixtuples, [a, Space(3).minus(b)]])
        assert doobcodes.certify(replace(partition, sixtuples=rows)).status == "invalid"


@pytest.mark.parametrize(
    "change",
    [{"polynomial": (3, 1, 2, 1)}, {"symmetry": "xi"}, {"symmetry": [[[1]]]}, {"delta": 4}],
)
def test_a_partition_made_in_python_is_checked_like_a_file(change):
    with pytest.raises(doobcodes.InputError):
        replace(doobcodes.load(sample()), **change)
