import itertools
from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA, random_small_element
from hypothesis import example, given, settings
from hypothesis import strategies as st

import doobcodes
from certify.arithmetic.space import Space, symmetry_matrix
from certify.certificate import certified_code
from certify.codes import expansion
from certify.codes.claims import check
from certify.codes.matrix import ColumnSpan
from doobcodes.codes.layout import layout_of
from doobcore.partition import CheckMatrix
from doobcore.runtime.errors import GaveUpError


def with_matrices(partition, *words):
    matrices = [symmetry_matrix(word, partition.polynomial).tolist() for word in words]
    return replace(partition, symmetry=tuple(matrices))


def moves_within_a_block(space, pairs, generators):
    """From the definition: does the orbit of some element meet its block again?"""
    for block in map(set, space.members(*pairs.T).tolist()):
        for x in block:
            orbit = [x]
            for y in orbit:
                orbit += {int(g[y]) for g in generators} - set(orbit)
            if len(block.intersection(orbit)) > 1:
                return True
    return False


def blocks_of(space, pairs):
    return set(map(frozenset, space.members(*pairs.T).tolist()))


def partitions_with_symmetries():
    """Small partitions, each with some of its automorphisms."""
    random = np.random.default_rng(0)
    for delta, gamma, params in [(2, 0, "1,0,3"), (2, 2, "8,5,0"), (3, 0, "7,0,7")]:
        model = {"gamma": gamma, "params": params, "symmetry": "none" if delta == 2 else "xi"}
        partition = doobcodes.search(delta, **model).partitions[0]
        space, facts = Space(delta, gamma), check(partition)
        names = blocks_of(space, facts.pairs)
        keeping = [3 * np.eye(delta + gamma, dtype=int)]
        if delta == 3:
            words = ["xi", "frobenius", "frobenius^2"]
            keeping += [symmetry_matrix(word, partition.polynomial).astype(int) for word in words]
        else:
            keeping += [random_small_element(random, delta, gamma) for _ in range(60)]
        tables = [space.generator(matrix.tolist(), None, 0) for matrix in keeping]
        keeping = [
            matrix
            for matrix, table in zip(keeping, tables, strict=True)
            if blocks_of(space, table[facts.pairs]) == names
        ]
        products = [a @ b % 4 for a, b in itertools.product(keeping[:6], repeat=2)]
        # All blocks are listed, so most orbits are listed several times.
        sixtuples, order2, triples = np.split(facts.pairs, [facts.m, facts.m + facts.n_prime])
        listed = replace(partition, sixtuples=sixtuples, order2_triples=order2)
        yield replace(listed, triples=triples[:, 0]), [g.tolist() for g in keeping + products]


@st.composite
def symmetric_partitions(draw, stock):
    partition, symmetries = draw(st.sampled_from(stock))
    chosen = draw(st.lists(st.sampled_from(symmetries), min_size=1, max_size=2))
    return replace(partition, symmetry=tuple(chosen))


def test_purity_is_what_the_definition_says(exit_codes):
    seen = set()

    @settings(max_examples=50)
    @given(symmetric_partitions(list(partitions_with_symmetries())))
    @example(doobcodes.load(DATA / "pure-generators.json"))
    def agrees(partition):
        space, facts = Space(partition.delta, partition.gamma), check(partition)
        tables = [space.generator(entry, None, 0) for entry in partition.symmetry]
        assert facts.pure == tuple(
            not moves_within_a_block(space, facts.pairs, [g]) for g in tables
        )
        assert facts.group_pure == (not moves_within_a_block(space, facts.pairs, tables))
        seen.add((all(facts.pure), facts.group_pure))
        doobcodes.save(doobcodes.certify(partition).certificate, "c.json")
        assert exit_codes("c.json") == (0, 0)

    agrees()
    assert seen == {(True, True), (True, False), (False, False)}


def test_the_order_of_coordinates_does_not_depend_on_the_batches(monkeypatch):
    partition = with_matrices(doobcodes.construct(5), "frobenius", "xi")
    partition = replace(partition, sixtuples=np.tile(partition.sixtuples, (2, 1)))
    whole = check(partition)
    monkeypatch.setattr(expansion, "BATCH", 2)
    assert check(partition) == whole
    assert np.array_equal(check(partition).pairs, whole.pairs)


def test_a_layout_expands_or_reduces_once(monkeypatch):
    calls = []
    for original in (expansion._Queue, ColumnSpan):

        def counted(self, *arguments, init=original.__init__):
            calls.append(type(self).__name__)
            init(self, *arguments)

        monkeypatch.setattr(original, "__init__", counted)
    matrix = layout_of(with_matrices(doobcodes.construct(3), "xi")).check_matrix()
    layout_of(CheckMatrix(matrix, 7)).check_matrix()
    assert calls == ["_Queue", "ColumnSpan"]


@pytest.mark.parametrize("form", ["matrices", "words", "matrix"])
def test_every_check_can_be_stopped_through_its_progress(form):
    def out_of_time(done, total):
        raise GaveUpError("time")

    code = doobcodes.construct(11 if form == "words" else 5)
    if form == "matrices":
        code = with_matrices(code, "xi", "frobenius")
    if form == "matrix":
        code = CheckMatrix(layout_of(code).check_matrix(), 155)
    with pytest.raises(GaveUpError):
        layout_of(code, out_of_time)


def test_a_matrix_that_spans_too_much_is_invalid():
    result = doobcodes.certify(CheckMatrix(np.eye(40, dtype=int), 0))
    assert (result.status, result["witness"]["reason"]) == ("invalid", "too many syndromes")


def test_a_certificate_knows_its_code():
    partition = doobcodes.construct(3)
    assert certified_code(doobcodes.certify(partition).certificate) is partition
    refutation = doobcodes.search(4, permutation=True).certificate
    assert repr(refutation) == f"<Certificate ({refutation.kind}): about D(35,0+15)>"
    assert repr(doobcodes.cyclic(7).certificate) == "<Certificate (no-cyclic): about D(2667,127)>"
    with pytest.raises(doobcodes.InputError, match="holds no code"):
        doobcodes.load(refutation)
