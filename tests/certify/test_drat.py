"""All three replays decide exactly the written rule."""

import random

import pytest
from pysat.examples.genhard import PHP

from certify import drat
from certify.standalone import core as standalone_core
from certify.standalone import drat as standalone_drat
from doobcodes import InputError, InvalidError
from solver.backends.cadical import refute

CHECKERS = [drat.replay, drat.check_lemmas, standalone_drat.check_lemmas]


def accepts(checker, cnf, lemmas):
    try:
        checker(cnf, lemmas)
    except (InvalidError, standalone_core.FalseClaimError):
        return False
    return True


def follows(clauses, lemma):
    """Unit propagation, from its definition."""
    true = {-literal for literal in lemma}
    while not any(-literal in true for literal in true):
        rests = [{x for x in clause if -x not in true} for clause in clauses]
        if set() in rests:
            return True
        forced = {x for rest in rests if len(rest) == 1 for x in rest} - true
        if not forced:
            return False
        true |= forced
    return True


def test_each_replay_accepts_just_what_the_definition_does():
    choose, verdicts = random.Random(0), []

    def clause(variables, lengths):  # With repeated and opposite literals too.
        length = choose.choice(lengths)
        return [choose.choice([1, -1]) * choose.randint(1, variables) for _ in range(length)]

    for _ in range(600):
        cnf = [clause(6, [2, 3, 3, 3, 3, 4]) for _ in range(choose.randint(10, 35))]
        lemmas, valid = [], True
        for lemma in [clause(8, [1, 1, 2, 3]) for _ in range(15)] + [[]]:
            holds = follows(cnf + lemmas, lemma)
            if holds or not lemma or choose.random() < 0.03:
                lemmas.append(lemma)
                valid &= holds
        assert [accepts(checker, cnf, lemmas) for checker in CHECKERS] == [valid] * 3, (cnf, lemmas)
        verdicts.append(valid)
    assert 100 < sum(verdicts) < 500


def test_a_long_proof_by_cadical_needs_no_rat():
    cnf = PHP(6).clauses
    lemmas = drat.read_proof(refute(cnf))
    assert len(lemmas) > 500
    for checker in CHECKERS:
        assert accepts(checker, cnf, lemmas)
        assert not accepts(checker, cnf[1:], lemmas)
        assert not accepts(checker, cnf, lemmas[:-1])


@pytest.mark.parametrize(
    ("line", "lemmas"),
    [
        ("1 -2 0", [[1, -2]]),
        ("  999999999   0 ", [[999999999]]),
        ("0", [[]]),
        *((line, []) for line in ("d 1 0", "d 0", "", " ", "c", "c 1 0", " c words ")),
        *((line, None) for line in ("1", "1 0 2 0", "0 0", "d1 0", "d", "1 d 0", "cnf", "-0")),
        *((line, None) for line in ("01 0", "+1 0", "1_0 0", "\u0661 0", "1\t0", "1000000000 0")),
        *((line, None) for line in ("0\n", "1 0\n0", "c\n0", "c x\r0", "c \u2028 0", "1.0 0")),
    ],
)
def test_both_readers_take_the_same_lines(line, lemmas):
    for reader in (drat.read_proof, standalone_drat.read_proof):
        if lemmas is None:
            with pytest.raises((InputError, standalone_core.UnreadableError), match="line 1"):
                reader([line])
        else:
            assert reader([line]) == lemmas
