"""The cyclic codes in D(n,n), from the definitions: balls around words, and shifts of codewords."""

import functools
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import single_errors

import doobcodes
from doobcodes import Code, InputError
from doobcore.arithmetic.field import BinaryField

STEPS = [(0, 1), (1, 0), (1, 1), (0, 3), (3, 0), (3, 3)]


def graph(degree):
    n = (64**degree - 1) // 9
    return f"D({n},{n})"


@functools.cache
def code_of(degree):
    return Code(doobcodes.cyclic(graph(degree)))


def shifted(code, words):
    shrikhande, k4 = np.split(words, [2 * code.m], axis=-1)
    return np.concatenate([np.roll(shrikhande, 2, axis=-1), np.roll(k4, 1, axis=-1)], axis=-1)


def random_codewords(code, count):
    return code.encode(np.random.default_rng(0).integers(4, size=(count, code.message_length)))


def sum_by_the_manual(evidence, word):
    """S, as docs/formats.md defines it from a certificate."""
    field, n = BinaryField(evidence["modulus"]), len(word) // 3
    rows = np.array([list(map(int, row)) for row in evidence["inner"]])
    pairs, singles, total = word[: 2 * n].reshape(n, 2), word[2 * n :], 0
    for k in range(n // 7):
        inner = np.append(pairs[k :: n // 7], singles[k :: n // 7])
        label = evidence["labelling"][rows @ inner % 4 @ [1, 4, 16]]
        total ^= field.multiply(field.power(2, 9 * k), label)
    return total


def test_the_syndrome_is_the_sum_that_the_manual_defines(doob):
    doob("cyclic", graph(2), "-o", "c.json")
    evidence, code = json.loads(Path("c.json").read_text())["evidence"], Code("c.json")
    for word in np.random.default_rng(1).integers(4, size=(5, code.length)):
        assert code.syndrome(word) @ 4 ** np.arange(6) == sum_by_the_manual(evidence, word)


@pytest.mark.parametrize("seed", range(3))
def test_a_whole_ball_holds_one_codeword_and_decoding_finds_it(seed):
    code = code_of(2)
    word = np.random.default_rng(seed).integers(4, size=code.length, dtype=np.uint8)
    ball = np.vstack([word, (word + single_errors(code)) % 4])
    assert len(np.unique(code.syndrome(ball), axis=0)) == len(ball) == 4096
    (codeword,) = ball[code.contains(ball)]
    assert np.array_equal(code.decode(word), codeword)
    assert (code.decode((codeword + single_errors(code)) % 4) == codeword).all()


def test_a_whole_ball_in_the_next_graph():
    """An error changes one inner word. So its syndrome follows from that inner word alone."""
    code, count = code_of(3), 29127 // 7
    evidence = doobcodes.load(code)
    field = BinaryField(evidence.modulus)
    rows = evidence.inner_matrix.rows.astype(int)
    word = np.random.default_rng(0).integers(4, size=code.length)
    pairs, singles = word[: 2 * code.m].reshape(7, count, 2), word[2 * code.m :].reshape(7, count)
    inner = np.hstack([pairs.transpose(1, 0, 2).reshape(count, 14), singles.T])
    errors = np.vstack([np.zeros(21, int), single_errors(Code(evidence.inner_matrix))])
    labels = np.array(evidence.labelling)[(inner[:, None] + errors) @ rows.T % 4 @ [1, 4, 16]]
    changes, beta = {0}, 1
    for own, *others in labels.tolist():
        changes.update(field.multiply(beta, own ^ other) for other in others)
        beta = field.multiply(beta, 2**9)
    assert len(changes) == 64**3 == 6 * code.m + 3 * code.n + 1


@pytest.mark.parametrize("degree", [2, 3])
def test_dense_codewords_shift_and_decode(degree):
    code = code_of(degree)
    words = random_codewords(code, 8)
    assert code.contains(words).all()
    assert code.contains(shifted(code, words)).all()
    assert not code.contains(np.roll(words, 2, axis=1)).any()
    assert not code.contains((words + words[::-1]) % 4).all()
    received = np.random.default_rng(1).integers(4, size=words.shape)
    assert code.contains(code.decode(received)).all()
    assert code.distance(code.decode(received), received).max() == 1
    assert np.array_equal(code.encode(code.message(words)), words)
    assert np.array_equal(np.delete(words, code.check_positions(), axis=1), code.message(words))


@pytest.mark.parametrize("degree", [2, 3, 6, 10])
def test_sparse_codewords_shift_and_decode(degree):
    code, random = code_of(degree), np.random.default_rng(degree)
    message = dict.fromkeys(random.integers(code.message_length, size=5).tolist(), 3)
    word, end = code.encode(message), 2 * code.m
    moved = {(p + 2) % end if p < end else end + (p + 1) % code.n: x for p, x in word.items()}
    assert code.contains(word)
    assert code.contains(moved)
    for a, b in STEPS:
        p = 2 * int(random.integers(code.m))
        received = word | {p: (word.get(p, 0) + a) % 4, p + 1: (word.get(p + 1, 0) + b) % 4}
        assert (code.decode(received), code.message(received)) == (word, message)
    assert code.decode({}) == code.encode({}) == {}


@pytest.mark.parametrize("degree", [2, 3, 4, 6, pytest.param(9, marks=pytest.mark.slow), 11, 22])
def test_the_answer_is_a_certificate_that_both_verifiers_accept(degree, doob, standalone):
    answer = doob("cyclic", graph(degree), "-o", "c.json", "--json")
    assert (answer.code, answer.json["additive_exists"]) == (0, False)
    assert answer.json["claims"]["cyclic"] is True
    assert (doob("verify", "c.json").code, standalone("c.json")) == (0, 0)
    assert Path("c.json").stat().st_size < 5000


def test_past_the_limits_a_code_exists_but_is_not_given(doob):
    answer = doob("cyclic", graph(23), "-o", "c.json")
    assert (answer.code, Path("c.json").exists()) == (3, False)
    assert "by a written proof" in answer.out
    assert "i = 22" in answer.out
    with pytest.raises(InputError, match="words stop at"):
        code_of(11)


def test_the_commands_on_a_cyclic_code(doob):
    doob("cyclic", graph(2), "-o", "c.json")
    word = doob("encode", "c.json", "0:1,700:2").out.strip()
    assert doob("decode", "c.json", word + ",99:3").out.strip() == word
    assert (doob("syndrome", "c.json", word).code, doob("syndrome", "c.json", "5:1").code) == (0, 1)
    assert doob("distance", "c.json", word, word + ",99:3").out == "1\n"
    assert doob("report", "c.json").code == 0
    assert "--coq" in Path("c.html").read_text(encoding="utf-8")
    for command in ("analyze", "export", "show", "permute"):
        answer = doob(command, "c.json")
        assert (answer.code, "needs an additive code" in answer.err) == (2, True)


def test_the_code_is_certified_and_saved_like_any_other():
    code = doobcodes.load(doobcodes.cyclic(graph(2)))
    assert doobcodes.certify(code).status == "valid"
    doobcodes.save(code, "c.json")
    assert doobcodes.verify("c.json")["claims"]["cyclic"] is True
