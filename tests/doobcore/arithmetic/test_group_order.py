from types import SimpleNamespace

import numpy as np
import pytest
from helpers import automorphisms
from hypothesis import given, settings
from hypothesis import strategies as st

import doobcodes
from doobcore.arithmetic.group_order import group_order, signed_order
from doobcore.arithmetic.groups import closure
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.ring import symmetry_map
from doobcore.arithmetic.stabiliser_chain import StabiliserChain, is_one_mod_2


@pytest.mark.parametrize(("delta", "gamma"), [(2, 0), (2, 1), (1, 2)])
@settings(max_examples=15)
@given(data=st.data())
def test_the_order_is_the_number_of_elements(delta, gamma, data):
    module = Module(delta, gamma)
    generators = data.draw(st.lists(automorphisms(delta, gamma), max_size=3))
    assert group_order(module, generators) == len(closure(module, generators).matrices)


def test_the_general_linear_group():
    cycle, shear = np.roll(np.eye(3), 1, axis=0), [[1, 1, 0], [0, 1, 0], [0, 0, 1]]
    assert group_order(Module(3), [cycle, shear, np.diag([3, 1, 1])]) == 86016


@pytest.mark.parametrize("names", [("xi^3", "frobenius^2"), ("frobenius^4",), ("xi^9", "xi^21")])
def test_names_and_their_matrices_give_one_order(names):
    code = doobcodes.construct(6)
    matrices = [symmetry_map(Module(6), code.polynomial, name).matrix() for name in names]
    named, listed = (
        doobcodes.Partition(6, code.polynomial, symmetry, code.sixtuples, code.triples)
        for symmetry in (names, tuple(tuple(map(tuple, matrix)) for matrix in matrices))
    )
    assert signed_order(named) == signed_order(listed)


@settings(max_examples=10)
@given(generators=st.lists(automorphisms(2, 1), min_size=1, max_size=2))
def test_a_chain_lists_the_group_mod_2(generators):
    group, chain = closure(Module(2, 1), generators).matrices, StabiliserChain(3)
    assert all(is_one_mod_2(rests).all() for rests in chain.extend(np.uint8(generators)))
    listed = sorted(matrix.tobytes() for matrix in chain.elements() & 1)
    assert listed == sorted({matrix.tobytes() for matrix in group & 1})


def test_the_kernel_of_the_reduction_mod_2_is_closed_under_conjugation():
    cycle = np.roll(np.eye(5), 1, axis=0)
    assert group_order(Module(5), [cycle, np.diag([3, 1, 1, 1, 1])]) == 5 * 2**5


def test_a_small_group_has_an_order_in_a_module_of_any_rank():
    cycle, shear = np.roll(np.eye(20, dtype=int), 1, axis=0), np.eye(20, dtype=int)
    shear[0, 1] = 1

    def order(*matrices):
        symmetry = tuple(matrix.tolist() for matrix in matrices)
        return signed_order(SimpleNamespace(delta=20, gamma=0, polynomial=(), symmetry=symmetry))

    assert order(cycle) == 40
    assert order(cycle, shear) is None
