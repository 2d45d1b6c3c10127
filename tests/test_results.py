"""The committed surveys ask what their pages say. test_certificates verifies the answers."""

import json

import numpy as np
from helpers import ROOT, run, tool

import doobcodes


def claims(folder):
    paths = sorted((ROOT / "results" / folder).glob("*.certificate.json"))
    return {path.name.split(".")[0]: json.loads(path.read_text())["claims"] for path in paths}


def test_the_existence_table_is_complete_and_matches_the_published_conditions():
    published = {
        (((2 ** (gamma + 2 * delta) - 1) // 3 - n1 - n2) // 2, n1, n2): n2 != 1
        for delta in range(2, 6)
        for gamma in range(0, 11 - 2 * delta, 2)
        for n1 in range(2 ** (gamma + delta))
        if 0 <= (n2 := 2 ** (gamma + delta) - 1 - 3 * n1) < 2**delta
    }
    computed = {}
    for c in claims("existence").values():
        if "partition_exists" in c:
            assert (c["symmetry"], c["triples"]) == ([], "any")
        computed[tuple(c.get("params") or (c["m"], c["n_prime"], c["n_double_prime"]))] = (
            "perfect" in c
        )
    assert computed == published


def test_the_linear_code_is_closed_under_omega():
    evidence = json.loads((ROOT / "results/existence/linear.json").read_text())["evidence"]
    code = doobcodes.Code(evidence["partition"])
    words = code.encode(np.eye(code.message_length, dtype=int))
    turned = (words.reshape(len(words), -1, 2) @ [[0, 1], [3, 3]]).reshape(words.shape)
    assert (code.m, code.n_prime) == (8, 5)
    assert code.contains(turned % ([4] * 16 + [2] * 10)).all()


def test_gap_agrees_that_the_survey_has_each_class_of_prime_order_once():
    answers, matrices = claims("prime-order"), []
    for path in sorted((ROOT / "results/prime-order").glob("class??.json")):
        (generator,) = json.loads(path.read_text())["generators"]
        matrices.append(generator["matrix"])
        for m in (7, 8):
            c = answers[f"{path.stem}-m{m}"]
            if "perfect" in c:
                assert (c["m"], c["symmetries"][0]["generator"]) == (m, generator)
            else:
                assert (c["params"][0], c["symmetry"], c["triples"], c["permutation"]) == (
                    m,
                    [generator],
                    "any",
                    False,
                )
    script = f"""
        vectors := Tuples([0 .. 3], 3);;
        act := m -> PermList(List(vectors, v -> Position(vectors, m * v mod 4)));;
        whole := Group(List(GeneratorsOfGroup(GL(3, Integers mod 4)),
                            m -> act(List([1 .. 3], i -> List([1 .. 3], j -> Int(m[i, j]))))));;
        classes := Filtered(RationalClasses(whole), c -> IsPrime(Order(Representative(c))));;
        found := List({matrices}, m -> PositionProperty(classes, c -> act(m) in c));;
        Print(Size(whole), " ", SortedList(found) = [1 .. Length(classes)]);
    """
    assert run([tool("gap"), "-q", "-b"], input=script).stdout.split() == ["86016", "true"]
