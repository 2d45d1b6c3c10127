import itertools

import pytest
from helpers import DATA, automorphisms
from hypothesis import given, settings
from hypothesis import strategies as st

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
    code = make()
    layout, form = layout_of(code), form_of(code)
    module = layout.module
    pairs = layout.all_pairs()

    @settings(max_examples=4)  # The first automorphism is the identity.
    @given(automorphisms(module.delta, module.gamma), st.randoms(use_true_random=True))
    def has_the_form(matrix, random):
        order = random.sample(range(len(pairs)), len(pairs))
        moved = LinearMap.from_matrix(module, matrix)(pairs[order])[:, ::-1]
        assert canonical_form(coloured_structure(module, moved), Deadline()) == form

    has_the_form()
    assert doobcodes.equivalent(code, form.partition()).status == "equivalent"
    assert form_of(form.partition()) == form
    assert form.automorphism_order == doobcodes.analyze(code)["automorphism_order"]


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
