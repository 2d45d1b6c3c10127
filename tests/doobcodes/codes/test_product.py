"""Product codes, tested against the graph's definition and against docs/formats.md."""

import functools
import itertools
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import doobcodes
from doobcodes import Code, InputError, ProductCode, construct

SHRIKHANDE = [(0, 1), (1, 0), (1, 1), (0, 3), (3, 0), (3, 3)]
GF4_PRODUCTS = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


@functools.cache
def product_code(m, k):
    return construct(f"D({m},{(4**k - 1) // 3 - 2 * m})", method="product")


def ball(word, m):
    """The word and its neighbours."""
    steps = [np.zeros_like(word)]
    moves = [(2 * i, step) for i in range(m) for step in SHRIKHANDE]
    moves += [(i, (step,)) for i in range(2 * m, len(word)) for step in (1, 2, 3)]
    for start, step in moves:
        steps.append(np.zeros_like(word))
        steps[-1][start : start + len(step)] = step
    return (word + np.array(steps)) % 4


def syndrome_by_the_manual(source, k, word):
    vectors = [digits[::-1] for digits in itertools.product(range(4), repeat=k - 1)]
    points = [v for v in vectors if any(v) and [x for x in v if x][-1] == 1]
    points.sort(key=lambda v: sum(v) == 1)
    first, second = [0] * (k - 1), word[-1]
    for i, point in enumerate(points):
        name = ["D(0,4)", "D(1,2)", "D(2,0)"][min(max(source.m - 2 * i, 0), 2)]
        vertex = int("".join(map(str, word[4 * i : 4 * i + 4])), 4)
        s, t = (int(labels[vertex]) for labels in source.factors[name])
        first = [x ^ GF4_PRODUCTS[s][y] for x, y in zip(first, point, strict=True)]
        second ^= t
    return [*first, second]


@pytest.mark.parametrize("m", [0, 1, 2])
def test_the_balls_partition_all_vertices_at_diameter_5(m):
    code = Code(product_code(m, 2))
    vertices = np.array(list(itertools.product(range(4), repeat=5)))
    codewords = vertices[code.contains(vertices)]
    covered = np.concatenate([ball(word, m) for word in codewords])
    assert sorted(covered.tolist()) == vertices.tolist()
    assert np.array_equal(code.decode(covered), codewords.repeat(16, axis=0))
    messages = list(itertools.product(range(4), repeat=3))
    assert sorted(code.encode(messages).tolist()) == codewords.tolist()


@pytest.mark.parametrize(
    ("k", "ms"), [(3, range(11)), (4, range(0, 43, 3)), (5, [1, 100, 169, 170])]
)
@settings(max_examples=3)
@given(data=st.data())
def test_each_ball_holds_one_codeword(k, ms, data):
    length = (4**k - 1) // 3
    word = data.draw(arrays(int, length, elements=st.integers(0, 3), fill=st.nothing()))
    for m in ms:
        source = product_code(m, k)
        code, near = Code(source), ball(word, m)
        assert near[code.contains(near)].tolist() == [code.decode(word).tolist()]
        assert code.syndrome(word).tolist() == syndrome_by_the_manual(source, k, word.tolist())
        assert code.distance(near, word).tolist() == [0] + [1] * (4**k - 1)


@pytest.mark.parametrize(("m", "k"), [(3, 3), (9, 3), (10, 3), (37, 4), (42, 4)])
def test_messages_come_back(m, k):
    code = Code(product_code(m, k))
    messages = np.random.default_rng(m).integers(4, size=(200, code.message_length))
    words, checks = code.encode(messages), code.check_positions()
    assert (code.message_length, len(checks)) == (code.length - k, k)
    assert code.contains(words).all()
    assert np.array_equal(code.message(ball(words[0], m)), np.tile(messages[0], (4**k, 1)))
    assert np.array_equal(code.message(words), messages)
    systematic = np.array_equal(np.delete(words, checks, axis=1), messages)
    assert systematic == (checks >= 2 * m).all() == (code.n >= 4 * k - 5)


def test_any_valid_labels_work():
    """Renaming the values of s, and those of t for each s, keeps labels valid."""
    factors = {}
    for name, (s, t) in product_code(9, 3).factors.items():
        renamed = "".join(
            ["0123", "2103", "3012", "1320"][int(a)][int(b)] for a, b in zip(s, t, strict=True)
        )
        factors[name] = s.translate(str.maketrans("123", "213")), renamed
    code = Code(ProductCode(9, 3, factors))
    message = np.random.default_rng(0).integers(4, size=code.message_length)
    word = code.encode(message)
    assert (code.decode(ball(word, 9)) == word).all()
    assert np.array_equal(code.message(word), message)


def test_dense_words_past_a_diameter_of_a_million():
    code, random = Code(construct("D(400001,598099)")), np.random.default_rng(0)
    word = code.encode(random.integers(4, size=code.message_length))
    near = np.tile(word, (4, 1))
    near[1, 800_000:800_002] += np.uint8(1)
    near[2, 1_000_000] += 2
    near[3, -1] += 3
    assert code.contains(near % 4).tolist() == [True, False, False, False]
    assert (code.decode(near % 4) == word).all()


@pytest.mark.parametrize("k", [3, 12, 31])
@settings(max_examples=3)
@given(data=st.data())
def test_sparse_words(k, data):
    code = Code(product_code(4 ** (k - 2) + 1, k))
    places, positions = st.integers(0, code.message_length - 1), st.integers(0, code.length - 1)
    message = data.draw(st.dictionaries(places, st.integers(1, 3), min_size=1, max_size=5))
    word = code.encode(message)
    assert code.contains(word)
    for position in [*data.draw(st.lists(positions, min_size=7)), *code.check_positions()]:
        received = word | {int(position): (word.get(position, 0) + 1) % 4}
        assert not code.contains(received)
        assert (code.decode(received), code.message(received)) == (word, message)
    assert code.encode({}) == code.decode({}) == {}


def test_the_smallest_graphs():
    assert Code(product_code(0, 1)).decode([[0], [1], [2], [3]]).tolist() == [[0]] * 4
    point = Code(construct("D(0,0)"))
    assert (point.length, point.contains({}), point.encode({})) == (0, True, {})


def test_the_word_commands(doob):
    assert doob("construct", "D(3,15)", "-o", "c.json").code == 0
    message = "012301230123012301"
    word = doob("encode", "c.json", message).out.strip()
    received = str((int(word[0]) + 1) % 4) + word[1:]
    decoded = doob("decode", "c.json", received, "--json").json
    assert (decoded["codewords"], decoded["messages"]) == ([word], [message])
    assert decoded["errors"] == [{"0": 1}]
    assert doob("syndrome", "c.json", word).out == "000\n"
    assert doob("syndrome", "c.json", received).code == 1
    assert doob("distance", "c.json", word, received).out == "1\n"


@pytest.mark.parametrize("command", ["analyze", "export", "permute", "show", "equivalent"])
def test_the_other_commands_need_an_additive_code(command, doob):
    files = [DATA / "product-code.json"] * (2 if command == "equivalent" else 1)
    answer = doob(command, *files)
    assert answer.code == 2
    assert "needs an additive code" in answer.err


def test_the_stored_sample_is_what_we_still_write():
    doobcodes.save(construct("D(3,15)"), "c.json")
    assert json.loads(Path("c.json").read_text()) == json.loads(
        (DATA / "product-code.json").read_text()
    )
    assert doobcodes.certify(DATA / "product-code.json")["claims"]["size_log4"] == 18


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"points": []}, "unknown field 'points'"),
        ({"m": 3.0}, "m must be an integer"),
        ({"factors": {"D(3,0)": {"s": "", "t": ""}}}, "a factor is one of"),
        ({"factors": {"D(2,0)": {"s": "0" * 255, "t": "0" * 256}}}, "256 digits"),
        ({"factors": {"D(2,0)": {"s": "0" * 256}}}, 'lacks the field "t"'),
        ({"factors": {"D(2,0)": {"s": "0" * 256, "t": "1" * 256}}}, "must start with 0"),
    ],
)
def test_malformed_files(change, message):
    with pytest.raises(InputError, match=message):
        doobcodes.load(json.loads((DATA / "product-code.json").read_text()) | change)
