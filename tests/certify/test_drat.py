"""All three replays decide exactly the written rule."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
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


def clauses(variables, lengths):
    """With repeated and opposite literals too."""
    literals = [sign * variable for variable in range(1, variables + 1) for sign in (1, -1)]
    tuples = {n: list(itertools.product(literals, repeat=n)) for n in set(lengths)}
    return st.one_of([st.sampled_from(tuples[n]) for n in lengths]).map(list)


FORMULAS = st.lists(clauses(6, [2, 3, 3, 3, 3, 4]), min_size=18, max_size=40)
LEMMAS = st.lists(clauses(8, [1, 1, 2, 3]), min_size=8, max_size=15)
ACTIONS = st.sampled_from(["add if true"] * 18 + ["delete"] * 7 + ["repeat"] * 5 + ["add anyway"])


@st.composite
def cases(draw):
    """A formula, a proof that is mostly right, and whether it is wholly so by the rule."""
    cnf = draw(FORMULAS)
    at_hand = [set(literals) for literals in cnf]
    known = closure(at_hand, [])
    steps, valid = [], True
    for lemma in [*draw(LEMMAS), []]:
        action = draw(ACTIONS) if lemma else "add anyway"
        if action in ("delete", "repeat"):
            earlier = cnf + [step.clause for step in steps]
            lemma = earlier[draw(st.integers(0, len(earlier) - 1))][::-1]
            if action == "delete":
                steps.append(drat.Step(True, lemma))
                if set(lemma) in at_hand:
                    at_hand.remove(set(lemma))
                continue
        holds = known is None or closure(at_hand, known | {-x for x in lemma}) is None
        if holds or action == "add anyway":
            steps.append(drat.Step(False, lemma))
            at_hand.append(set(lemma))
            known = None if known is None else closure(at_hand, known)
            valid &= holds
    return cnf, steps, valid


def test_each_replay_accepts_just_what_the_definition_does():
    verdicts = []

    @settings(max_examples=200)
    @given(cases())
    def agree(case):
        cnf, steps, valid = case
        assert [accepts(checker, cnf, steps) for checker in CHECKERS] == [valid] * 3
        verdicts.append(valid)

    agree()
    assert 1 / 6 < sum(verdicts) / len(verdicts) < 5 / 6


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
