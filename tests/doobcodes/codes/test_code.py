from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, single_errors, word_moduli

import doobcodes
from doobcodes import Code, InputError, construct

SOURCES = {
    "3": lambda: construct(3, method="symmetric"),
    "5": lambda: construct(5),
    "matrix": lambda: DATA / "d7-7.txt",
    "dependent rows": lambda: (
        np.array([[1, 1, 0], [0, 1, 2], [1, 0, 0], [3, 2, 1]])
        @ doobcodes.load(DATA / "d7-7.txt").rows
        % 4
    ),
    "short orbits": lambda: doobcodes.search(4, symmetry="xi,frobenius").partitions[0],
    "spread": lambda: doobcodes.search(4, params="40,5,0").partitions[0],
    "mixed": lambda: doobcodes.search(3, symmetry="frobenius", params="8,1,4").partitions[0],
    "gamma": lambda: doobcodes.search(2, gamma=2, symmetry="none").partitions[0],
}


@pytest.fixture(params=SOURCES, scope="module")
def source(request):
    return SOURCES[request.param]()


def random_codewords(code, count):
    moduli = np.delete(word_moduli(code), code.check_positions())
    messages = np.random.default_rng(0).integers(moduli, size=(count, code.message_length))
    return messages, code.encode(messages)


def test_encoding_is_systematic(source):
    code = Code(source)
    messages, words = random_codewords(code, 20)
    assert np.array_equal(np.delete(words, code.check_positions(), axis=1), messages)
    assert not (words.astype(int) @ code.check_matrix().T % 4).any()
    assert code.contains(words).all()


def test_every_single_error_is_corrected(source):
    code = Code(source)
    errors = single_errors(code)
    sent = random_codewords(code, len(errors))[1]
    received = (sent + errors) % word_moduli(code)
    assert np.array_equal(code.decode(received), sent)
    assert np.array_equal(code.decode(sent), sent)
    assert np.array_equal(code.syndrome(received), errors.astype(int) @ code.check_matrix().T % 4)
    assert not code.contains(received).any()
    assert set(code.distance(received, sent)) == {1}


def test_symmetries_preserve_the_code_and_the_metric(source):
    if not getattr(source, "symmetry", None):
        with pytest.raises(InputError, match="without symmetries"):
            Code(source).permutation()
        return
    code, claims = Code(source), doobcodes.certify(source)["claims"]
    words, errors = random_codewords(code, 10)[1], single_errors(code)
    for index, symmetry in enumerate(claims["symmetries"]):
        moved = code.transform(words, symmetry["generator"])
        assert code.contains(moved).all()
        assert sorted(map(tuple, code.transform(errors, index))) == sorted(map(tuple, errors))
        paired, targets = code.m + code.n_prime, code.permutation(index)
        places = np.concatenate(
            [(2 * targets[:paired, None] + [0, 1]).ravel(), paired + targets[paired:]]
        )
        assert np.array_equal(moved[:, places], words) == symmetry["pure_permutation"]


def test_distance_is_the_distance_in_the_graph():
    code = Code(doobcodes.search(2).partitions[0])
    steps, distance = single_errors(code), {(0,) * 5: 0}
    for word in (queue := list(distance)):
        for neighbour in map(tuple, (word + steps) % 4):
            if neighbour not in distance:
                distance[neighbour] = distance[word] + 1
                queue.append(neighbour)
    assert code.distance(np.array(list(distance)), np.zeros(5, int)).tolist() == list(
        distance.values()
    )


def test_sparse_words_match_dense_ones(source):
    code = Code(source)

    def sparse(word):
        return {i: int(digit) for i, digit in enumerate(word) if digit}

    (message,), (word,) = random_codewords(code, 1)
    received = (word + single_errors(code)[-2]) % word_moduli(code)
    assert code.encode(sparse(message)) == code.decode(sparse(received)) == sparse(word)
    assert code.distance(sparse(word), {}) == code.distance(word, 0 * word)
    assert code.encode({}) == code.decode({}) == {}
    assert code.decode(np.zeros((0, code.length), int)).shape == (0, code.length)


@pytest.mark.slow
def test_sparse_words_at_delta_21():
    code = Code(construct(21, method="symmetric"))
    word = code.encode({5: 1, 10**12: 3, code.message_length - 1: 2})
    assert code.contains(word)
    assert code.contains(code.transform(word, "frobenius"))
    for error in ({987_654_321_098: 3, 987_654_321_099: 3}, {77: 1}, {code.length - 1000: 2}):
        assert code.distance(word | error, word) == 1
        assert code.decode(word | error) == word
    with pytest.raises(InputError, match="TB"):
        code.check_matrix()


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ([0] * 20, "has 21 digits, not 20"),
        ([0.5] * 21, "entry 1"),
        ([7] * 21, "no integer"),
        ({21: 1}, "position"),
        ("0" * 21, "integers"),
    ],
)
def test_bad_words(word, message):
    with pytest.raises(InputError, match=message):
        Code(DATA / "d7-7.txt").decode(word)


def test_binary_positions_take_only_bits_and_invalid_codes_are_refused():
    code = Code(SOURCES["gamma"]())
    with pytest.raises(InputError, match="binary"):
        code.decode({2 * code.m: 2})
    with pytest.raises(doobcodes.InvalidError) as caught:
        Code(DATA / "delta5-invalid.json")
    assert caught.value.witness["reason"] == "covered twice"


def test_the_word_commands(doob):
    doob("construct", 3, "-o", "p.json")
    word = doob("encode", "p.json", "012301230123012301").out.strip()
    received = word[:-1] + str((int(word[-1]) + 2) % 4)
    Path("words.txt").write_text(f"# two words\n{word}\n\n{' '.join(received)}\n")
    decoded = doob("decode", "p.json", "--input", "words.txt", "--json").json
    assert (decoded["codewords"], decoded["errors"]) == ([word, word], [{}, {"20": 2}])
    assert (
        doob("decode", "p.json", "--message", stdin=received.encode()).out == "012301230123012301\n"
    )
    assert doob("decode", "p.json", "3:1").out == "0:0\n"
    assert (doob("syndrome", "p.json", word).code, doob("syndrome", "p.json", received).code) == (
        0,
        1,
    )
    assert doob("distance", "p.json", word, received, word).out == "1\n0\n"
    assert doob("permute", "p.json").out == "1 2 3 4 5 6 0 8 9 10 11 12 13 7\n"
    assert (
        doob("syndrome", "p.json", doob("permute", "p.json", "--symmetry", "xi", word).out).code
        == 0
    )
    short = doob("decode", "p.json", stdin=f"{word}\n0123\n".encode())
    assert (short.code, short.out) == (2, "")
    assert "line 2" in short.err


def apply_printed_map(code, permutation, turns, words):
    paired = code.m + code.n_prime

    def positions(coordinate):
        return (
            [2 * coordinate, 2 * coordinate + 1] if coordinate < paired else [paired + coordinate]
        )

    moved = np.zeros_like(words)
    for coordinate, target in enumerate(permutation):
        digits = words[:, positions(coordinate)]
        if coordinate in turns:
            digits = digits @ np.transpose(turns[coordinate])
        moved[:, positions(target)] = digits
    return moved % word_moduli(code)


def test_permutation_and_turns_are_the_whole_map(source):
    code = Code(source)
    words = np.random.default_rng(0).integers(word_moduli(code), size=(20, code.length))
    for index in range(len(getattr(source, "symmetry", ()))):
        moved = apply_printed_map(code, code.permutation(index), code.turns(index), words)
        assert np.array_equal(moved, code.transform(words, index))


def test_permute_prints_a_map_that_preserves_the_code_whatever_the_columns(doob):
    """xi is pure here, but the listed matrix comes first and chooses the columns."""
    path = DATA / "pure-layout.json"
    code, answer = Code(path), doob("permute", path, "--symmetry", "xi", "--json").json
    rows = code.encode(np.eye(code.message_length, dtype=int))
    turns = {int(coordinate): matrix for coordinate, matrix in answer["turns"].items()}
    assert code.contains(apply_printed_map(code, answer["permutation"], turns, rows)).all()
    assert not code.contains(apply_printed_map(code, answer["permutation"], {}, rows)).all()
    lines = doob("permute", path, "--symmetry", "xi").out.splitlines()
    assert (lines[0].split(), len(lines)) == (list(map(str, answer["permutation"])), 1 + len(turns))


def test_a_turn_is_printed_as_a_formula(doob):
    doob("construct", 2, "-o", "p.json")
    assert doob("permute", "p.json").out == "0 2 3 1\ncoordinate 0 to 0: (x, y) -> (3y, x+3y)\n"


def test_message_undoes_encode(source):
    code = Code(source)
    messages, words = random_codewords(code, 5)
    received = (words + single_errors(code)[:5]) % word_moduli(code)
    assert np.array_equal(code.message(received), messages)


def test_symmetries_and_words_as_people_write_them(doob):
    doob("construct", 2, "-o", "p.json")
    for typed, listed in (("ξ", "xi"), ("f", "frobenius")):
        answers = [doob("permute", "p.json", "--symmetry", word) for word in (typed, listed)]
        assert (answers[0].code, answers[0].out) == (0, answers[1].out)
    assert doob("decode", "p.json", "(0, 0, 0, 0, 1)").out == "00000\n"  # As Sage prints a vector.


def test_a_code_has_a_notebook_display_and_stands_for_its_source():
    code = Code(construct("D(8,1+4)"))
    assert "D(8,1+4)" in code._repr_html_()
    assert "4^18" in code._repr_html_()
    assert doobcodes.certify(code)["claims"]["n_prime"] == 1


def test_a_file_of_words_is_decoded_in_one_call_and_in_its_order(doob, monkeypatch):
    doob("construct", "D(8,1+4)", "-o", "p.json")
    code = Code("p.json")
    words = np.random.default_rng(1).integers(word_moduli(code), size=(300, code.length))
    lines = [", ".join(map(str, word)) for word in words]
    lines[100:100] = ["", "16:1", "# a comment"]
    Path("words.txt").write_text("\r\n".join(lines))
    codewords, calls, decode = code.decode(words), [], Code.decode
    monkeypatch.setattr(Code, "decode", lambda *given: calls.append(1) or decode(*given))

    answer = doob("decode", "p.json", "--input", "words.txt", "--json").json
    assert len(calls) == 3
    assert (answer["codewords"].pop(100), answer["errors"].pop(100)) == ("0:0", {"16": 1})
    assert answer["codewords"] == ["".join(map(str, word)) for word in codewords]
    for error, difference in zip(
        answer["errors"], (words - codewords) % word_moduli(code), strict=True
    ):
        assert error == {str(place): difference[place] for place in np.flatnonzero(difference)}


def test_a_bad_word_among_many_is_named_by_its_line(doob):
    doob("construct", "D(8,1+4)", "-o", "p.json")
    lines = ["0" * 22] * 50 + ["", "0" * 16 + "2" + "0" * 5] + ["0" * 22] * 50
    answer = doob("decode", "p.json", stdin="\n".join(lines).encode())
    assert (answer.code, answer.out) == (2, "")
    assert "line 52: position 16" in answer.err
