"""All three replays decide exactly the written rule."""

import random

import pytest
from pysat.examples.genhard import PHP

from certify.refutations import drat
from certify.standalone import core as standalone_core
from certify.standalone import drat as standalone_drat
from doobcodes import InputError, InvalidError
from solver.backends.cadical import refute

CHECKERS = [drat.replay, drat.ask_dratify, standalone_drat.check_lemmas]


def accepts(checker, cnf, steps):
    try:
        checker(cnf, steps)
    except (InvalidError, standalone_core.FalseClaimError):
        return False
    return True


def closure(clauses, assumed):
    """Unit propagation, from its definition. None is a conflict."""
    true = set(assumed)
    while not any(-literal in true for literal in true):
        rests = [{x for x in clause if -x not in true} for clause in clauses]
        if set() in rests:
            return None
        forced = {x for rest in rests if len(rest) == 1 for x in rest} - true
        if not forced:
            return true
        true |= forced
    return None


def random_case(choose):
    """A formula, a proof that is mostly right, and whether it is wholly so by the rule."""

    def clause(variables, lengths):  # With repeated and opposite literals too.
        length = choose.choice(lengths)
        return [choose.choice([1, -1]) * choose.randint(1, variables) for _ in range(length)]

    cnf = [clause(6, [2, 3, 3, 3, 3, 4]) for _ in range(choose.randint(15, 40))]
    at_hand = [set(literals) for literals in cnf]
    known = closure(at_hand, [])
    steps, valid = [], True
    for lemma in [clause(8, [1, 1, 2, 3]) for _ in range(15)] + [[]]:
        if lemma and choose.random() < 0.4:  # Delete, or repeat, a clause that may be at hand.
            lemma = choose.choice(cnf + [step.clause for step in steps])[::-1]
            if choose.random() < 0.6:
                steps.append(drat.Step(True, lemma))
                if set(lemma) in at_hand:
                    at_hand.remove(set(lemma))
                continue
        holds = known is None or closure(at_hand, known | {-x for x in lemma}) is None
        if holds or not lemma or choose.random() < 0.03:
            steps.append(drat.Step(False, lemma))
            at_hand.append(set(lemma))
            known = None if known is None else closure(at_hand, known)
            valid &= holds
    return cnf, steps, valid


def test_each_replay_accepts_just_what_the_definition_does():
    choose = random.Random(0)
    cases = [random_case(choose) for _ in range(600)]
    for cnf, steps, valid in cases:
        assert [accepts(checker, cnf, steps) for checker in CHECKERS] == [valid] * 3, (cnf, steps)
    assert 100 < sum(valid for _, _, valid in cases) < 500


def test_a_long_proof_by_cadical_needs_no_rat():
    cnf = PHP(6).clauses
    steps = drat.read_proof(refute(cnf))
    assert len(steps) > 500
    for checker in CHECKERS:
        assert accepts(checker, cnf, steps)
        assert not accepts(checker, cnf[1:], steps)
        assert not accepts(checker, cnf, steps[:-1])


@pytest.mark.parametrize(
    ("line", "steps"),
    [
        ("1 -2 0", [(False, [1, -2])]),
        ("  999999999   0 ", [(False, [999999999])]),
        ("0", [(False, [])]),
        ("d 1 0", [(True, [1])]),
        *((line, []) for line in ("", " ", "c", "c 1 0", " c words ")),
        *((line, None) for line in ("1", "1 0 2 0", "0 0", "d1 0", "d", "1 d 0", "cnf", "-0")),
        *((line, None) for line in ("01 0", "+1 0", "1_0 0", "\u0661 0", "1\t0", "1000000000 0")),
        *((line, None) for line in ("0\n", "1 0\n0", "c\n0", "c x\r0", "c \u2028 0", "1.0 0")),
    ],
)
def test_both_readers_take_the_same_lines(line, steps):
    for reader in (drat.read_proof, standalone_drat.read_proof):
        if steps is None:
            with pytest.raises((InputError, standalone_core.UnreadableError), match="line 1"):
                reader([line])
        else:
            assert reader([line]) == steps
