"""The finder of local refutations, against the checker and against the definitions."""

import sys

import numpy as np
import pytest
from helpers import run
from hypothesis import example, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from local_oracle import SWAP_4, Oracle, question_of, random_question, satisfiable

from doobcodes.answers.refuting import prove_locally
from doobcore.question import params_for
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.backends import NAMES, cadical, glop
from solver.backends.process import Backend, close_idle
from solver.local import refute
from solver.local.divisibility import by_divisibility
from solver.local.finder import affordable_parts
from solver.local.layers import layers
from solver.local.proofs import by_search
from solver.local.subgroups import short_products, small_subgroups
from solver.local.subproblem import joined

NEVER = Deadline()


class InProcess:
    """The back ends without the child process."""

    solve = staticmethod(cadical.solve)
    minimise = staticmethod(glop.minimise)


def proved(question, effort=0, drat=False):
    refutation = refute(question, InProcess, NEVER, effort, drat=drat)
    assert refutation is not None
    return prove_locally(question, refutation, drat, NEVER)


def permutation(*images):
    return {"matrix": np.eye(len(images), dtype=int)[:, images].tolist()}


def largest_subgroup(question):
    return list(small_subgroups(question, short_products(question, 6, NEVER), 9, 1, NEVER))[-1]


def whole_problem(question):
    parts = affordable_parts(layers(largest_subgroup(question)), 2**30)
    return joined([part.subproblem for part in parts])


@settings(max_examples=8)
@given(st.integers(0, 2**32).map(lambda seed: random_question(np.random.default_rng(seed))))
@example(question_of(3, group=[permutation(1, 0, 2), permutation(1, 2, 0)]))
@example(question_of(3, symmetry="xi,frobenius", permutation=True))
def test_the_layers_hold_each_item_once_and_with_all_its_blocks(question):
    oracle, problem = Oracle(question), whole_problem(question)
    items = [oracle.elements[x - 1] for x in problem.items]
    assert sorted(y for x in items for y in oracle.orbit(x)) == sorted(oracle.elements)
    for number, x in enumerate(items):
        mates = sorted(problem.mates[problem.owners == number])
        assert [oracle.elements[y - 1] for y in mates] == oracle.mates(x)


@settings(max_examples=40)
@given(
    arrays(int, 5, elements=st.integers(1, 8)),
    arrays(int, (6, 5), elements=st.integers(-3, 3), fill=st.nothing()),
    arrays(int, 6, elements=st.integers(-2, 2)),
)
@example(np.array([1]), np.array([[1]]), np.array([-1]))  # It has no solution,
@example(np.array([1]), np.array([[-2]]), np.array([-1]))  # and this has one.
def test_the_linear_program_agrees_with_scipy(costs, rows, bounds):
    theirs = pytest.importorskip("scipy.optimize").linprog(costs, rows, bounds)
    ours = glop.minimise(costs, rows, bounds)
    assert bool(ours) == theirs.success
    assert not ours or costs @ ours == pytest.approx(theirs.fun)


def test_a_linear_program_out_of_time_is_not_one_without_a_solution():
    """A new child cannot answer before the limit is noticed."""
    close_idle()
    with Backend("cadical", Deadline(1e-9)) as backend, pytest.raises(GaveUpError):
        backend.minimise(np.array([1]), np.array([[-1]]), np.array([-1]))


@pytest.mark.parametrize("backend", NAMES)
def test_a_search_needs_no_ortools_in_the_users_process(backend):
    """OR-tools cannot be imported there once highspy has been, as cvxpy does."""
    program = (
        "import sys; sys.modules['ortools'] = None; import doobcodes;"
        f"no = doobcodes.search(4, group={SWAP_4}, triples='any', backend='{backend}');"
        "print(no.status, 'inequality' in no.certificate._evidence)"
    )
    assert run([sys.executable, "-c", program]).stdout == "impossible True\n"


def test_a_question_with_a_partition_is_never_refuted():
    for oracle, _ in satisfiable():
        question = oracle.question
        assert refute(question, InProcess, NEVER, 1) is None
        assert by_divisibility(question, short_products(question, 6, NEVER), NEVER) is None


def test_small_questions_without_a_partition_are_all_refuted():
    random = np.random.default_rng(3)
    proofs = set()
    for question in (random_question(random) for _ in range(60)):
        if refutation := refute(question, InProcess, NEVER, 1):
            proofs.add(prove_locally(question, refutation, False, NEVER)[1])
        else:
            assert Oracle(question).partition()
    assert len(proofs) >= 3


@pytest.mark.parametrize("delta", [15, 21, 27])
def test_xi_and_frobenius_are_no_pure_permutations_if_3_divides_delta(delta):
    certificate, _, reason = proved(question_of(delta, symmetry="xi,frobenius", permutation=True))
    assert certificate.claims["delta"] == delta
    assert "lies in no admissible block, because h^3 fixes x" in reason


@pytest.mark.parametrize("delta", [4, 7, 10])
def test_a_swap_takes_two_pigeons_and_one_hole(delta):
    question = question_of(delta, group=[permutation(1, 0, *range(2, delta))], triples="any")
    evidence = proved(question)[0]._evidence
    assert (len(evidence["items"]), len(evidence["others"])) == (2, 1)
    assert evidence["inequality"]["weights"] == [1, 1, -1]


def test_a_group_too_large_to_list_falls_to_a_small_subgroup():
    symmetric = [permutation(*range(1, 9), 0), permutation(1, 0, *range(2, 9))]
    certificate, _, _ = proved(question_of(9, group=symmetric, triples="any"))
    assert len(certificate._evidence["items"]) <= 2


def test_a_layer_that_is_covered_in_threes_is_found_at_the_first_effort():
    question = question_of(9, group=[permutation(1, 0, 3, 2, 5, 4, 7, 8, 6)], triples="any")
    evidence = proved(question)[0]._evidence
    assert evidence["congruence"] == {"modulus": 3, "weights": [1] * 56, "triple_weight": 0}
    # With two swaps in place of three, 3 divides the number of those items.
    question = question_of(7, group=[permutation(1, 0, 3, 2, 5, 6, 4)], triples="any")
    assert refute(question, InProcess, NEVER, 0) is None


def test_a_core_is_cut_down_until_each_item_is_needed():
    question = question_of(4, group=SWAP_4, triples="any")
    problem = whole_problem(question)
    problem = problem.only(problem.block_counts <= 32)
    core = by_search(problem, InProcess, 10_000)
    assert len(core.problem.items) == 2 < len(problem.items)
    assert "drat" in prove_locally(question, core, False, NEVER)[0]._evidence


@pytest.mark.parametrize(
    ("delta", "options"),
    [
        (10, {"permutation": True}),
        (9, {"symmetry": "none", "params": params_for(9, 0, 1)}),
        (25, {"params": params_for(25, 0, 4)}),
    ],
)
def test_what_no_few_items_show_is_counted(delta, options):
    question = question_of(delta, **options)
    assert proved(question)[0].kind == "impossible-count"
    assert refute(question, InProcess, NEVER, 0, drat=True) is None


def test_the_answer_repeats_and_the_time_limit_holds():
    question = question_of(6, group=[permutation(1, 0, 3, 2, 4, 5), permutation(2, 1, 0, 3, 4, 5)])
    first, second = (refute(question, InProcess, NEVER, 0).evidence() for _ in range(2))
    assert first == second
    with pytest.raises(GaveUpError):
        refute(question, InProcess, Deadline(1e-9), 0)
