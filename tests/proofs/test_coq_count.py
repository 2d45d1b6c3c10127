"""Coq accepts a count of blocks just when the Python verifier does.

One file is checked whole. The others load it, compiled, in place of their copy of the checker.
"""

import re
from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA, run, tool, write_json
from local_oracle import certificate, question_of

import doobcodes
from certify.arithmetic.group import GroupWord
from certify.refutations.local_count import BlockCount
from certify.stated import Verified
from certify.verification import verify_certificate
from doobcodes.exports.coq.script import heading
from doobcodes.kinds.table import coq_source
from doobcore.question import params_for
from doobcore.runtime.errors import InvalidError

STORED = DATA / "certificates" / "local-count.certificate.json"
NO_ASSUMPTIONS = "Closed under the global context"
CHECK_GAVE_FALSE = re.compile(r'has type "true = true"\s+while it is expected to have type')

ORDER_3 = [[0, 3], [1, 3]]
ORDER_7 = [[0, 0, 1], [1, 0, 3], [0, 1, 2]]
ORDER_5 = [[0, 0, 0, 3], [1, 0, 0, 3], [0, 1, 0, 3], [0, 0, 1, 3]]


def coqc(source, path):
    path.write_text(source, encoding="utf-8")
    return run([tool("coqc"), path.name], cwd=path.parent)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("coq")
    return folder, coqc(coq_source(verify_certificate(STORED)), folder / "Whole.v")


@pytest.fixture
def check(whole):
    """Run Coq on several files without their checkers, each in a module of its own."""

    def run_coq(parts):
        text = "From Coq Require Import List NArith. Require Import Whole. Import ListNotations.\n"
        text += "".join(f"Module M{i}.\n{part}\nEnd M{i}.\n" for i, part in enumerate(parts))
        return coqc(text, whole[0] / "Parts.v")

    return run_coq


def data_and_theorem(verified):
    return coq_source(verified).split(heading("The data"))[1]


def only_the_check(verified):
    data = data_and_theorem(verified).split(heading("The theorem"))[0]
    return data + "Eval vm_compute in check_count the_question the_count."


def answers(done):
    assert done.returncode == 0, done.stderr
    return [word == "true" for word in re.findall(r"= (true|false)\s+: bool", done.stdout)]


def unchecked(count):
    """The count as it stands, with the Python verifier bypassed."""
    return Verified("impossible-count", count.question.to_json(), {}, model=count)


def test_plain_coqc_prints_the_theorem_and_no_assumption(whole):
    _, done = whole
    assert (done.returncode, done.stderr) == (0, "")
    assert " ".join(done.stdout.split()).replace("%N", "") == (
        "no_invariant_partition : ~ (exists H : matrix, invariant_partition {| delta := 6; "
        "gamma := 0; polynomial := digits 130200%uint; generators := [Xi 1]; "
        "params := (651, 0, 63); pure_permutation := true; teichmuller_triples := true |} H) "
        + NO_ASSUMPTIONS
    )


def test_what_search_counts_is_accepted(check, tmp_path):
    parts = []
    for delta, options in [
        (10, {"permutation": True}),
        (9, {"symmetry": "none", "params": params_for(9, 0, 1)}),
    ]:
        path = tmp_path / f"{delta}.json"
        doobcodes.save(doobcodes.search(delta, **options).certificate, path)
        verified = verify_certificate(path)
        assert verified.kind == "impossible-count"
        parts.append(data_and_theorem(verified))
    done = check(parts)
    assert (done.returncode, done.stdout.count(NO_ASSUMPTIONS)) == (0, len(parts)), done.stderr


def slanted(delta, gamma, blocks):
    """These blocks at these places on the diagonal, in a basis that mixes all coordinates."""
    one = np.eye(delta + gamma, dtype=int)
    matrix = one.copy()
    for start, block in blocks.items():
        matrix[start : start + len(block), start : start + len(block)] = block
    for row in range(delta + gamma):
        column = (row + 1) % (delta + gamma)
        shear = np.outer(one[row], one[column]) * (2 if row < delta <= column else 1)
        matrix = (one + shear) @ matrix @ (one - shear) % 4
    matrix[delta:] %= 2
    return matrix.tolist()


def counts():
    """Each n'', with and without turned blocks, for maps that fix submodules of each sort."""
    for delta, gamma, order, blocks, fixed in [
        (2, 0, 1, {}, (2, 0)),
        (2, 2, 1, {}, (2, 2)),
        (2, 0, 3, {0: ORDER_3}, (0, 0)),
        (3, 0, 3, {0: ORDER_3}, (1, 0)),
        (4, 0, 3, {0: ORDER_3}, (2, 0)),
        (2, 2, 3, {0: ORDER_3}, (0, 2)),
        (2, 2, 3, {2: ORDER_3}, (2, 0)),
        (3, 2, 3, {3: ORDER_3}, (3, 0)),
        (3, 2, 3, {0: ORDER_3, 3: ORDER_3}, (1, 0)),
        (4, 2, 5, {0: ORDER_5}, (0, 2)),
        (4, 0, 7, {0: ORDER_7}, (1, 0)),
        (3, 4, 7, {3: ORDER_7}, (3, 1)),
    ]:
        for triples in range(2**delta - 1, -1, -3):
            for pure in {False, order == 3}:
                question = question_of(
                    delta,
                    gamma=gamma,
                    group=[slanted(delta, gamma, blocks)],
                    params=params_for(delta, gamma, triples),
                    permutation=pure,
                    triples="any",
                )
                yield BlockCount(question, GroupWord((0,), 1), order, order, *fixed)


def python_accepts(count, path):
    subgroup = [{"word": list(count.word.letters), "power": count.word.power}]
    evidence = {"subgroup": subgroup, "order": count.order, "fixed": [count.delta, count.gamma]}
    write_json(path, certificate(count.question, "impossible-count", **evidence))
    try:
        verify_certificate(path)
    except InvalidError as error:
        if "the counts allow" not in str(error):
            raise
        return False
    return True


def test_coq_and_python_agree_on_every_number_of_triples(check, tmp_path):
    cases = list(counts())
    expected = [python_accepts(count, tmp_path / "count.json") for count in cases]
    assert min(expected.count(True), expected.count(False)) >= 15
    assert answers(check(only_the_check(unchecked(count)) for count in cases)) == expected


def test_the_largest_module_and_the_largest_prime(check, tmp_path):
    prime = 2**31 - 1
    question = question_of(31, params=params_for(31, 0, 4))
    count = BlockCount(question, GroupWord((0,), 1), prime, prime, 0, 0)
    assert python_accepts(count, tmp_path / "count.json")
    done = check([data_and_theorem(unchecked(count))])
    assert (done.returncode, done.stdout.count(NO_ASSUMPTIONS)) == (0, 1), done.stderr


def test_a_word_is_read_in_the_order_of_the_verifier(check, tmp_path):
    turn, shear = slanted(4, 0, {0: ORDER_7}), np.eye(4, dtype=int) + np.eye(4, k=3, dtype=int)
    group = [shear.tolist(), (np.linalg.matrix_power(shear, 3) @ turn % 4).tolist()]
    question = question_of(4, group=group, params=params_for(4, 0, 3), triples="any")
    count = BlockCount(question, GroupWord((0, 1), 2), 7, 7, 1, 0)
    assert python_accepts(count, tmp_path / "count.json")
    assert answers(check([only_the_check(unchecked(count))])) == [True]


def test_the_theorem_of_a_false_count_is_rejected(check):
    """Without pure permutations the paper's partition exists for delta = 6."""
    count = verify_certificate(STORED).model
    forged = replace(count, question=replace(count.question, permutation=False))
    done = check([data_and_theorem(unchecked(forged))])
    assert CHECK_GAVE_FALSE.search(done.stderr), done.stderr


def test_false_evidence_is_rejected(check):
    question = question_of(4, group=[slanted(4, 0, {0: ORDER_7})], params=params_for(4, 0, 3))
    honest = only_the_check(unchecked(BlockCount(question, GroupWord((0,), 1), 7, 7, 1, 0)))

    def changed(**fields):
        forged = honest
        for name, term in fields.items():
            field = rf"\b{name} := (\(.*?\)|\d+)(?=;\n| \|)"
            forged, made = re.subn(field, f"{name} := {term}", forged)
            assert made == 1
        return forged

    forgeries = [
        changed(order_prime=5),  # No period of the element.
        changed(order_prime=35),  # A period, but no prime.
        changed(prime_exponent=1),  # Then h fixes everything.
        changed(fixed_z4=0, embedding="[]", restriction="[]"),  # Less than what h fixes.
        changed(fixed_z4=2),
        changed(correction="[]"),
    ]
    assert answers(check([honest, *forgeries])) == [True] + [False] * len(forgeries)
