"""The property that matters: if a question has a partition, no proof of the contrary passes."""

import hashlib
import json
from dataclasses import replace

import dratify
import numpy as np
import pytest
from helpers import DATA, sample, write_json
from hypothesis import given, settings
from hypothesis import strategies as st

import doobcodes
from certify.refutations.complete import rebuild
from certify.refutations.cover import clauses, impossible_claims
from certify.refutations.drat import check_lemmas, dimacs, read_proof
from doobcore.question import Question
from doobcore.runtime.errors import InternalError

SWAP = ((0, 0, 1), (1, 0, 0), (0, 1, 0))
SATISFIABLE = {
    "paper": Question(3, 0, (3, 1, 2, 1), ("xi",), False, (7, 0, 7), "teichmuller"),
    "no group": Question(2, 0, (1, 1, 1), (), False, (1, 0, 3), "any"),
    "linear": Question(2, 0, (1, 1, 1), (), False, (2, 1, 0), "any"),
    "two kinds of triple": Question(3, 0, (3, 1, 2, 1), (SWAP,), False, (8, 1, 4), "any"),
}
MOSTLY = st.sampled_from([True] * 5 + [False])
STEPS = st.lists(st.sampled_from(["define"] * 3 + ["delete"] * 2 + ["use"]), min_size=1, max_size=7)


def forged(question, model, **proof):
    return {
        "format": "doob-certificate",
        "version": 1,
        "kind": "impossible",
        "claims": impossible_claims(question),
        "evidence": model.evidence() | proof,
    }


def passes(check, *arguments):
    try:
        check(*arguments)
    except doobcodes.InvalidError:
        return False
    return True


@pytest.mark.parametrize("name", SATISFIABLE)
def test_these_questions_have_a_partition(name):
    question = SATISFIABLE[name]
    group = [np.array(g).tolist() for g in question.symmetry]
    model = {"group": group} if group else {"symmetry": "none"}
    answer = doobcodes.search(
        question.delta, params=question.params, triples=question.triples, **model
    )
    assert answer.status == "found"


@pytest.mark.parametrize(
    ("polynomial", "gamma", "params", "symmetry", "digest"),
    [
        ((1, 1, 1), 2, (8, 5, 0), "xi", "5311e32a6744386a"),
        ((1, 1, 1), 2, (7, 4, 3), "xi", "5237cba567ebecb3"),
        ((3, 1, 2, 1), 0, (9, 2, 1), "frobenius", "a2a364e842284654"),
        ((3, 1, 2, 1), 0, (8, 1, 4), "frobenius", "6911aeab83dae8b8"),
        ((3, 1, 2, 1), 0, (7, 0, 7), "frobenius", "775cfada04f029db"),
    ],
)
def test_the_clauses_are_those_that_released_proofs_refute(
    polynomial, gamma, params, symmetry, digest
):
    """The digests come from release 7cae411."""
    question = Question(len(polynomial) - 1, gamma, polynomial, (symmetry,), False, params, "any")
    text = json.dumps(clauses(rebuild(question)))
    assert hashlib.sha256(text.encode()).hexdigest().startswith(digest)


@st.composite
def proofs(draw, cnf, variables):
    """Lemmas that define fresh variables, deletions, and lemmas that use the rest up."""
    defined, lemmas, lines = [], [], []

    def pick(choices):
        return choices[draw(st.integers(0, len(choices) - 1))]

    def any_literal():
        if defined and draw(MOSTLY):
            return -pick(defined)
        return pick([1, -1]) * draw(st.integers(1, variables))

    for step in draw(STEPS):
        if step == "delete":
            clause = pick(lemmas if lemmas and draw(MOSTLY) else cnf)
            lines.append(" ".join(map(str, ["d", *clause, 0])))
            continue
        if step == "define":
            pivot = pick([1, -1]) * (variables + len(defined) + 1)
            lemmas.append([pivot] + [any_literal() for _ in range(pick([0, 1]))])
            defined.append(pivot)
        else:
            lemmas.append([any_literal() for _ in range(pick([1, 1, 1, 2]))])
        lines.append(" ".join(map(str, [*lemmas[-1], 0])))
    return [*lines, "0"]


@pytest.mark.parametrize(
    ("name", "count"),
    [("paper", 500), ("no group", 100), ("linear", 100), ("two kinds of triple", 40)],
)
def test_no_drat_proof_refutes_a_question_with_a_partition(name, count, standalone):
    question = SATISFIABLE[name]
    model = rebuild(question)
    cnf, tried = clauses(model), []

    @settings(max_examples=count)
    @given(proofs(cnf, max(abs(literal) for clause in cnf for literal in clause)))
    def fails(proof):
        assert not passes(check_lemmas, cnf, read_proof(proof))
        tried.append(proof)

    fails()
    for proof in tried[::10]:
        path = write_json("c.json", forged(question, model, drat=proof))
        assert (doobcodes.verify(path).status, standalone(path)) == ("rejected", 1), proof
    if name == "paper":  # So this test can fail, unless dratify has mended its RAT rule.
        known = sample("forgeries/false-impossible.json")["evidence"]["drat"]
        formula = dratify.parse_dimacs(dimacs(cnf))
        fooling = sum(fools_dratify(formula, proof) for proof in tried)
        assert fooling >= 3 or not fools_dratify(formula, known)


def fools_dratify(formula, lines):
    return dratify.DRATChecker(formula).check(dratify.parse_proof("\n".join(lines))).ok


@st.composite
def weightings(draw, model, modulus):
    """Weights for the items and the triples, under which every option weighs 0."""
    basis = np.eye(len(model.items) + 1, dtype=int)
    for option, triples in zip(model.options, model.triples, strict=True):
        weights = (basis[:, option].sum(axis=1) + triples * basis[:, -1]) % modulus
        if weights.any():
            pivot = int(weights.argmax())
            factors = weights * pow(int(weights[pivot]), -1, modulus)
            basis = (basis - np.outer(factors, basis[pivot])) % modulus
    mix = list(draw(st.binary(min_size=len(basis), max_size=len(basis))))
    *weights, each = (mix @ basis % modulus).tolist()
    return {"modulus": modulus, "weights": weights, "triple_weight": each}


@st.composite
def obstructions(draw, question):
    """The best obstructions to the true model, or to one that is narrowed in some way."""
    trick = draw(st.sampled_from(["none", "leave out", "forget triples", "contradict"]))
    if trick == "contradict" and question.params[1] > 0:  # Teichmueller triples leave n' = 0.
        question = replace(question, triples="teichmuller", symmetry=())
    model = shown = rebuild(question)
    if trick == "leave out":
        marks = draw(st.binary(min_size=len(model.options), max_size=len(model.options)))
        kept = [i for i, mark in enumerate(marks) if mark % 5 < 2]
        options, triples = ([column[i] for i in kept] for column in (model.options, model.triples))
        model = replace(model, options=options, triples=triples)
        shown = model if draw(st.booleans()) else shown
    if trick == "forget triples":
        model = replace(model, triples=[0] * len(model.options))
    count = draw(st.sampled_from([1, 1, 3]))
    moduli = [draw(st.sampled_from([2, 3, 5, 7])) for _ in range(count)]
    return forged(question, shown, obstructions=[draw(weightings(model, p)) for p in moduli])


@pytest.mark.parametrize("name", SATISFIABLE)
@settings(max_examples=30)
@given(data=st.data())
def test_no_obstruction_refutes_a_question_with_a_partition(name, exit_codes, data):
    document = data.draw(obstructions(SATISFIABLE[name]))
    assert exit_codes(write_json("c.json", document)) in [(1, 1), (2, 2)]


def test_those_obstructions_do_refute_a_question_without_one(exit_codes):
    """So the test above can fail."""
    question = Question.from_json(sample("version1/obstruction.certificate.json")["claims"])
    seen = set()

    @settings(max_examples=40)
    @given(obstructions(question))
    def collect(document):
        seen.add(exit_codes(write_json("c.json", document)))

    collect()
    assert seen == {(0, 0), (1, 1)}


@pytest.mark.parametrize("credulous", ["replay", "ask_dratify"])
def test_either_checker_alone_rejects_a_forgery(credulous, monkeypatch):
    monkeypatch.setattr(f"certify.refutations.drat.{credulous}", lambda *arguments: None)
    assert doobcodes.verify(DATA / "forgeries/false-impossible.json").status == "rejected"
    assert doobcodes.verify(DATA / "version1/drat.certificate.json").status == "verified"


@pytest.mark.parametrize("doubting", ["replay", "ask_dratify"])
def test_search_reports_no_proof_that_one_checker_rejects(doubting, monkeypatch):
    def reject(*arguments):
        raise doobcodes.InvalidError("no")

    monkeypatch.setattr(f"certify.refutations.drat.{doubting}", reject)
    with pytest.raises(InternalError):
        doobcodes.search(4, permutation=True, proof="drat")
