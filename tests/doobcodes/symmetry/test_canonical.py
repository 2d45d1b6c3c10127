import itertools

import numpy as np
import pytest
from helpers import DATA, random_automorphism

import doobcodes
from doobcodes.codes.layout import layout_of
from doobcodes.symmetry.canonical import canonical_form
from doobcodes.symmetry.structure import coloured_structure, partition_structure
from doobcore.arithmetic.module import LinearMap
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline


def form_of(source):
    return canonical_form(partition_structure(layout_of(doobcodes.load(source))), Deadline())


def hamming_code():
    return doobcodes.load(DATA / "guava-hamming.txt")


def found(graph, **options):
    return doobcodes.search(graph, **options).partitions[0]


@pytest.mark.parametrize(
    "make",
    [
        hamming_code,
        lambda: doobcodes.construct(3),
        lambda: doobcodes.construct(7),
        lambda: found(4, symmetry="xi,frobenius"),
        lambda: found("D(8,1+4)"),
        lambda: found("D(7,4+3)"),
        lambda: found("D(32,21+0)"),
    ],
)
def test_the_form_does_not_depend_on_how_the_code_is_written(make):
    code, random = make(), np.random.default_rng(1)
    layout, form = layout_of(code), form_of(code)
    module = layout.module
    for _ in range(3):
        move = LinearMap.from_matrix(
            module, random_automorphism(random, module.delta, module.gamma)
        )
        pairs = move(random.permutation(layout.all_pairs()))[:, ::-1]
        assert canonical_form(coloured_structure(module, pairs), Deadline()) == form
    assert doobcodes.equivalent(code, form.partition()).status == "equivalent"
    assert form_of(form.partition()) == form


def test_forms_are_equal_just_when_the_codes_are_equivalent():
    codes = doobcodes.search(3, symmetry="xi", triples="any", limit=6).partitions
    verdicts = set()
    for one, other in itertools.combinations(codes, 2):
        equivalent = doobcodes.equivalent(one, other).status == "equivalent"
        assert (form_of(one) == form_of(other)) == equivalent
        verdicts.add(equivalent)
    assert verdicts == {True, False}


def test_the_hamming_code_has_the_group_of_its_projective_plane():
    assert doobcodes.analyze(hamming_code())["automorphism_order"] == 362_880


def test_forms_never_change():
    """Users' lists hold these names."""
    assert form_of(DATA / "d7-7.txt").name == "955de8f4f8fdacb038b7"
    assert form_of(DATA / "delta5.json").name == "7a3f0aec1619a3ae30d7"
    assert form_of(hamming_code()).name == "999bc7510603f27f72d4"


def test_the_search_keeps_to_its_time_limit():
    structure = partition_structure(layout_of(doobcodes.construct(3)))
    with pytest.raises(GaveUpError, match="canonical form"):
        canonical_form(structure, Deadline(1e-9))
