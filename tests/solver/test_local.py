"""The finder of local refutations, against the checker and against the definitions."""

import numpy as np
import pytest
from helpers import random_automorphism
from local_oracle import SWAP_4, Oracle, question_of, random_question, satisfiable

from doobcodes.refuting.local import prove_locally
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.submodules import fixed_chain, some_elements, whole_chain
from doobcore.question import params_for
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline
from solver.backends import cadical
from solver.local import refute
from solver.local.admissible import Admissible
from solver.local.census import by_census
from solver.local.finder import _lots
from solver.local.patch import joined, patch_of
from solver.local.pigeonhole import cheapest
from solver.local.proofs import by_search
from solver.local.strata import strata
from solver.local.subgroups import short_products, small_subgroups

NEVER = Deadline()


class InProcess:
    """CaDiCaL without the child process."""

    solve = staticmethod(cadical.solve)


def proved(question, effort=0, drat=False):
    refutation = refute(question, InProcess, NEVER, effort, drat=drat)
    assert refutation is not None
    return prove_locally(question, refutation, drat, NEVER)


def permutation(*images):
    return {"matrix": np.eye(len(images), dtype=int)[:, images].tolist()}


def largest_subgroup(question):
    return list(small_subgroups(question, short_products(question, 6, NEVER), 9, 1, NEVER))[-1]


def whole_patch(question):
    admissible = Admissible(question, NEVER)
    lots = _lots(strata(largest_subgroup(question), NEVER), 2**30)
    return joined([patch_of(lot.stratum, lot.items, admissible) for lot in lots])


def test_elimination_finds_each_fixed_element_once():
    random = np.random.default_rng(0)
    for delta, gamma in [(3, 0), (2, 2), (4, 2)] * 5:
        module = Module(delta, gamma)
        move = LinearMap.from_matrix(module, random_automorphism(random, delta, gamma)).squared()
        everything, chain = np.arange(module.size), whole_chain(module)
        fixed = fixed_chain(module, chain, move(np.array(chain)).tolist())
        assert sorted(some_elements(module, fixed, module.size)) == list(
            everything[move(everything) == everything]
        )


def test_the_strata_hold_each_item_once_and_with_all_its_blocks():
    random = np.random.default_rng(1)
    questions = [random_question(random) for _ in range(8)]
    questions.append(question_of(3, group=[permutation(1, 0, 2), permutation(1, 2, 0)]))
    questions.append(question_of(3, symmetry="xi,frobenius", permutation=True))
    for question in questions:
        oracle, patch = Oracle(question), whole_patch(question)
        items = [oracle.elements[x - 1] for x in patch.items]
        assert sorted(y for x in items for y in oracle.orbit(x)) == sorted(oracle.elements)
        for number, x in enumerate(items):
            mates = sorted(patch.mates[patch.owners == number])
            assert [oracle.elements[y - 1] for y in mates] == oracle.mates(x)


def test_the_simplex_method_agrees_with_scipy():
    optimize = pytest.importorskip("scipy.optimize")
    random = np.random.default_rng(2)
    outcomes = set()
    for _ in range(40):
        costs = random.integers(1, 9, size=5).astype(float)
        rows, bounds = random.integers(-3, 4, size=(6, 5)), random.integers(-2, 3, size=6)
        ours = cheapest(costs, rows.astype(float), bounds.astype(float), NEVER)
        theirs = optimize.linprog(costs, rows, bounds)
        assert (ours is not None) == theirs.success
        assert ours is None or costs @ ours == pytest.approx(theirs.fun)
        outcomes.add(theirs.success)
    assert outcomes == {True, False}


def test_a_question_with_a_partition_is_never_refuted():
    for oracle, _ in satisfiable():
        question = oracle.question
        assert refute(question, InProcess, NEVER, 1) is None
        assert by_census(question, short_products(question, 6, NEVER), NEVER) is None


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


def test_a_stratum_that_is_covered_in_threes_is_found_at_the_first_effort():
    question = question_of(9, group=[permutation(1, 0, 3, 2, 5, 4, 7, 8, 6)], triples="any")
    evidence = proved(question)[0]._evidence
    assert evidence["congruence"] == {"modulus": 3, "weights": [1] * 56, "triple_weight": 0}
    # With two swaps in place of three, 3 divides the number of those items.
    question = question_of(7, group=[permutation(1, 0, 3, 2, 5, 6, 4)], triples="any")
    assert refute(question, InProcess, NEVER, 0) is None


def test_a_core_is_cut_down_until_each_item_is_needed():
    question = question_of(4, group=SWAP_4, triples="any")
    patch = whole_patch(question)
    patch = patch.only(patch.block_counts <= 32)
    core = by_search(patch, InProcess, 10_000)
    assert len(core.patch.items) == 2 < len(patch.items)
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
