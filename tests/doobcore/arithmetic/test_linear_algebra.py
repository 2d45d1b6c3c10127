"""Linear equations and matrix groups, against brute force."""

from functools import reduce

import numpy as np
from helpers import all_automorphisms
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from doobcore.arithmetic import gf2, z4
from doobcore.arithmetic.groups import closure, cyclic_group, power
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.submodules import fixed_sequence, some_elements, whole_sequence

WORDS = np.array(list(np.ndindex(4, 4, 4, 4)))


@st.composite
def automorphisms(draw, modules):
    """A module and a matrix: a product of row operations, which reach every automorphism."""
    module = Module(*draw(st.sampled_from(modules)))
    matrix, rows = np.eye(module.rank, dtype=np.uint8), st.integers(0, module.rank - 1)
    for to, source in draw(st.lists(st.tuples(rows, rows), min_size=1, max_size=30)):
        factor = 2 if to == source or to < module.delta <= source else 1
        matrix[to] += factor * matrix[source]
    return module, matrix % module.moduli[:, None]


@settings(max_examples=100)
@given(
    arrays(np.uint8, (3, 4), elements=st.integers(0, 3), fill=st.nothing()),
    arrays(np.uint8, (3, 1), elements=st.integers(1, 2)),
)
def test_kernels_over_z4(rows, factors):
    matrix = rows * factors % 4
    basis = z4.kernel(matrix)
    spanned = {tuple(row) for row in WORDS[:, : len(basis)] @ basis % 4}
    assert spanned == {tuple(word) for word in WORDS[~(WORDS @ matrix.T % 4).any(axis=1)]}


@settings(max_examples=60)
@given(arrays(np.uint8, (4, 4), elements=st.integers(0, 3), fill=st.nothing()))
def test_ranks_dependencies_and_coordinates_over_gf2(rows):
    sums = gf2.permutation(rows.T)  # Entry i is the sum of the rows whose bits are set in i.
    chosen = gf2.independent_rows(rows)
    assert 2 ** len(chosen) == 2 ** gf2.ranks(rows[None])[0] == len(set(sums))
    relations = gf2.dependencies(rows)
    spanned = gf2.packed(WORDS[:, : len(relations)] @ relations)
    assert set(spanned) == set(np.flatnonzero(sums == 0))
    found = gf2.coordinates(gf2.packed(rows[chosen]).tolist(), sums.tolist())
    assert (gf2.packed(gf2.unpacked(np.array(found), len(chosen)) @ rows[chosen]) == sums).all()


@settings(max_examples=40)
@given(automorphisms([(3, 0), (2, 2), (4, 2)]))
def test_elimination_finds_each_fixed_element_once_and_the_inverse(automorphism):
    module, matrix = automorphism
    move = LinearMap.from_matrix(module, matrix)
    everything, sequence = np.arange(module.size), whole_sequence(module)
    fixed = fixed_sequence(module, sequence, move(np.array(sequence)).tolist())
    expected = everything[move(everything) == everything]
    assert sorted(some_elements(module, fixed, module.size)) == expected.tolist()
    inverse = LinearMap.from_matrix(module, z4.inverse(matrix))
    assert (inverse(move(everything)) == everything).all()


@settings(max_examples=40)
@given(automorphisms([(3, 0), (2, 2)]))
def test_the_powers_of_a_matrix(automorphism):
    module, matrix = automorphism
    powers = cyclic_group(module, matrix, 1000)
    order = len(powers)
    assert np.array_equal(powers, [power(module, matrix, k + 1) for k in range(order)])
    assert np.array_equal(np.roll(powers, 1, axis=0), closure(module, [matrix]).matrices)
    assert len(cyclic_group(module, matrix, order)) == order
    assert len(cyclic_group(module, matrix, order - 1)) == 0


def test_a_closure_has_each_element_once_with_a_word_for_it():
    module = Module(2)
    generators = np.array([[[0, 1], [1, 0]], [[1, 1], [0, 1]], [[3, 0], [0, 1]]])
    group = closure(module, generators)
    assert sorted(group.matrices.tolist()) == sorted(all_automorphisms(2).tolist())
    words = [group.word(number) for number in range(len(group.matrices))]
    assert words == sorted(words, key=len)
    for word, matrix in zip(words, group.matrices, strict=True):
        assert (reduce(np.matmul, generators[list(word)], np.eye(2)) % 4 == matrix).all()
    assert np.array_equal(closure(module, generators, 10).matrices, group.matrices[:10])
    assert closure(module, []).matrices.tolist() == [[[1, 0], [0, 1]]]
