"""The list of groups by linear algebra, against the lists that GAP made and against brute force."""

import functools
import itertools
import json
import math
import tarfile

import numpy as np
import pytest
from helpers import ROOT

import doobcodes
from doobcodes.subgroups.extensions import perfect, roots, spaces
from doobcodes.subgroups.extensions.embeddings import embeddings, fits_into, isomorphism
from doobcodes.subgroups.extensions.group import Group
from doobcodes.subgroups.extensions.lifts import Triples
from doobcodes.subgroups.extensions.listing import Listing
from doobcodes.subgroups.extensions.spaces import Space
from doobcodes.subgroups.prime_order.classes import classes
from doobcore.runtime.errors import GaveUpError, InputError

ARCHIVES = {4: "d-35-0-15", 5: "d-155-0-31", 6: "d-651-0-63", 7: "d-2667-0-127"}


@functools.cache
def published(name):
    with tarfile.open(ROOT / "results" / "groups" / f"{name}.tar.xz") as archive:
        return json.load(archive.extractfile(f"{name}/groups.json"))


def matrices_of(entry):
    return [generator["matrix"] for generator in entry["generators"]]


def generated(matrices):
    matrices = np.array(matrices, np.uint8)
    return Group.of_signs(matrices.shape[-1]).joined(matrices, 10**6)


def closure(matrices):
    """The elements by their bytes, with none of the code under test."""
    matrices = np.array(matrices, np.uint8)
    elements = {matrix.tobytes(): matrix for matrix in matrices}
    queue = list(matrices)
    for element in queue:
        for product in matrices @ element % 4:
            if product.tobytes() not in elements:
                elements[product.tobytes()] = product
                queue.append(product)
    return elements


def is_odd(determinant):
    return np.round(determinant) % 2 == 1


def match(entry, candidates):
    """The one published class that is conjugate to ours. The conjugating matrix is checked."""
    ((name, theirs, embedding),) = [
        (name, theirs, embedding)
        for name, (theirs, group) in candidates.items()
        if group.order == entry.order
        for embedding in itertools.islice(embeddings(entry.group, group), 1)
    ]
    x = embedding.matrix % 4
    assert is_odd(np.linalg.det(x))
    ours = closure([*entry.group.generators, entry.generators[-1]]).values()
    assert len(ours) == theirs["order"]
    assert {(x @ g % 4).tobytes() for g in ours} == {
        (h @ x % 4).tobytes() for h in closure(matrices_of(theirs)).values()
    }
    return name


def by_name(entries):
    return {entry["name"]: (entry, generated(matrices_of(entry))) for entry in entries}


def breaks_a_lemma(matrices):
    """Whether the stabiliser of some residue fixes none of its lifts up to sign."""
    elements = np.array(list(closure(matrices).values()))
    bits = np.array(list(itertools.product((0, 1), repeat=elements.shape[-1])), np.uint8)
    for residue in bits[1:]:
        stabiliser = elements[(elements @ residue % 2 == residue).all(axis=1)]
        lifts = (residue + 2 * bits).T
        images = stabiliser @ lifts % 4
        is_fixed = (images == lifts).all(axis=1) | (images == 3 * lifts % 4).all(axis=1)
        if not is_fixed.all(axis=0).any():
            return True
    return False


@functools.cache
def searched(generators):
    group = json.loads(generators)
    return doobcodes.search(len(group[0]), group=group, triples="any").status


def search(entries):
    return [searched(json.dumps(entry.generators)) for entry in entries]


def listing_of(delta, settle=search, **options):
    listing = Listing([entry.generators[0] for entry, _ in classes(delta)], settle, **options)
    listing.run()
    return listing


def orders(listing, status="found"):
    return [entry.order for entry in listing.with_status(status)]


def assert_agrees(listing, archive):
    found, theirs = listing.with_status("found"), by_name(archive["classes"])
    names = {entry: match(entry, theirs) for entry in found}
    assert listing.is_complete
    assert sorted(names.values()) == sorted(theirs)
    for entry, name in names.items():
        assert {names[below] for below in entry.below} == set(theirs[name][0]["contains"])
        assert entry.served_by.was_searched
    for server in {entry.served_by for entry in found}:
        elements = closure(server.generators).keys()
        for entry in found:
            if entry.served_by is server:
                subgroup = closure(entry.generators).keys()
                assert len(subgroup) == entry.order
                assert subgroup <= elements

    theirs = by_name(archive["refuted"])
    refuted = {match(entry, theirs): entry for entry in listing.with_status("impossible")}
    assert len(refuted) == len(listing.with_status("impossible"))
    for name, (entry, _) in theirs.items():
        assert (name not in refuted) == breaks_a_lemma(matrices_of(entry))
        if name in refuted:
            assert {names[below] for below in refuted[name].below} == set(entry["contains"])


@pytest.mark.parametrize(
    "delta", [4, 5, *(pytest.param(d, marks=pytest.mark.slow) for d in (6, 7))]
)
def test_the_list_agrees_with_the_published_one_class_by_class(delta):
    assert_agrees(listing_of(delta), published(ARCHIVES[delta]))


@pytest.mark.slow
def test_the_odd_part_of_delta_8_agrees_with_the_published_one():
    # The archive has a code for each of these groups, so only the groups are in question.
    listing = listing_of(
        8, lambda entries: ["found"] * len(entries), is_wanted=lambda order: order % 4 == 2
    )
    assert_agrees(listing, published("odd-d-10795-0-255"))


def test_splitting_small_spaces_loses_no_class(monkeypatch):
    monkeypatch.setattr(roots, "_MAX_LISTED_STEPS", 1)
    assert_agrees(listing_of(4), published(ARCHIVES[4]))


def test_no_class_depends_on_luck_with_random_matrices(monkeypatch):
    monkeypatch.setattr(spaces, "_COINS", spaces._COINS[:0])
    monkeypatch.setattr(roots, "_MAX_LISTED_STEPS", 6)
    assert_agrees(listing_of(4), published(ARCHIVES[4]))


def test_a_second_run_asks_the_same_questions():
    def questions():
        asked = []

        def settle(entries):
            asked.append([entry.generators for entry in entries])
            return search(entries)

        listing_of(4, settle)
        return asked

    assert questions() == questions()


def giving_up_at(order):
    def settle(entries):
        answers = zip(entries, search(entries), strict=True)
        return ["unknown" if entry.order == order else answer for entry, answer in answers]

    return settle


def test_a_search_that_gave_up_leaves_the_list_incomplete():
    listing = listing_of(4, giving_up_at(120))
    assert not listing.is_complete
    assert orders(listing, "unknown") == [120, 120]
    assert orders(listing) == orders(listing_of(4))[:-2]


def test_a_larger_code_settles_a_search_that_gave_up():
    listing = listing_of(4, giving_up_at(6))
    assert listing.is_complete
    assert orders(listing) == orders(listing_of(4))


def test_an_error_leaves_what_was_settled():
    def show(activity):
        if activity.startswith("order 6:"):
            raise GaveUpError("the time is up")

    listing = Listing([entry.generators[0] for entry, _ in classes(4)], search, show)
    with pytest.raises(GaveUpError, match="time is up"):
        listing.run()
    assert not listing.is_complete
    assert orders(listing) == [2, 4, 8, 8]
    assert orders(listing, "impossible") == [4]


def test_a_2_group_past_the_bound_stops_the_list(monkeypatch):
    monkeypatch.setattr(perfect, "MAX_SYLOW_ORDER", 4)
    with pytest.raises(GaveUpError, match="order 8 is not refuted"):
        listing_of(4)


def test_a_module_past_the_bound_is_refused():
    with pytest.raises(InputError, match="limit delta = 9"):
        listing_of(10)


ALL_2_BY_2 = np.array(list(itertools.product(range(4), repeat=4)), np.uint8).reshape(-1, 2, 2)


def test_solutions_and_isomorphisms_agree_with_brute_force():
    random = np.random.default_rng(0)
    units = ALL_2_BY_2[is_odd(np.linalg.det(ALL_2_BY_2))]
    outcomes = set()
    for a, b in random.choice(units, (300, 2)):
        forward = Space.of_all_matrices(2).intertwining(a, b)
        backward = Space.of_all_matrices(2).intertwining(b, a)
        solutions = ALL_2_BY_2[((ALL_2_BY_2 @ a - b @ ALL_2_BY_2) % 4 == 0).all(axis=(1, 2))]
        assert sorted((forward.members() % 4).tolist()) == solutions.tolist()
        x = isomorphism(forward.residues().steps, backward.residues().steps)
        assert (x is not None) == is_odd(np.linalg.det(solutions)).any()
        assert x is None or is_odd(np.linalg.det(x % 4)) and not ((x @ a - b @ x) % 4).any()
        outcomes.add(x is None)
    assert outcomes == {True, False}


PERMUTATIONS = {
    60: "04132 03412 31402",
    168: "3402651 2014536 0432156",
    360: "530412 304215 035142",
    504: "065743812 071368542 415802763",
    2448: "b480ced692h317f5ag 0ghbec379f8d162a54 01abcdefgh23456789",
    2520: "2364150 1062435 0164352",
    4080: "402316e8bdc7gf59a 7965f320b1c8age4d 04321b8e6a95fg7cd",
}
"""For each simple group by its order: generators x and y of the subgroup, and the involution."""


def permutation_matrices(order):
    words = PERMUTATIONS[order].split()
    return np.eye(len(words[0]), dtype=np.uint8)[[[int(c, 18) for c in word] for word in words]]


def element_orders(matrices):
    elements = np.array(list(closure(matrices).values())).argmax(axis=2)
    points = np.arange(elements.shape[1])
    found, power = np.zeros(len(elements), int), elements
    for exponent in range(1, 20):
        found[(found == 0) & (power == points).all(axis=1)] = exponent
        power = np.take_along_axis(power, elements, axis=1)
    return len(elements), set(found.tolist())


@pytest.mark.parametrize("simple", perfect.SIMPLE_GROUPS, ids=lambda simple: simple.name)
def test_each_simple_group_is_generated_as_its_row_says(simple):
    x, y, t = permutation_matrices(simple.order)
    assert element_orders([x, y, t]) == (simple.order, simple.element_orders)
    assert element_orders([x, y]) == (simple.subgroup_order, simple.subgroup_element_orders)
    assert element_orders([x, t]) == (2 * simple.prime, {1, 2, simple.prime})
    assert simple.subgroup_order % simple.prime**2


def test_the_table_has_each_l2_that_fits_the_bounds():
    delta = perfect.MAX_DELTA
    whole = math.prod(2**delta - 2**i for i in range(delta))
    fitting = {}
    for prime, exponent in itertools.product((2, 3, 5, 7, 17, 31, 73, 127), range(1, 6)):
        q = prime**exponent
        order = q * (q * q - 1) // math.gcd(2, q - 1)
        if q > 3 and whole % order == 0 and order % perfect.MAX_SYLOW_ORDER:
            fitting[q] = order
    # L2(49) has an element of order 25, and 2 has the order 20 modulo 25.
    assert all(pow(2, degree, 25) != 1 for degree in range(1, delta + 1))
    del fitting[49]
    assert {*fitting.values(), 2520} == {simple.order for simple in perfect.SIMPLE_GROUPS}
    assert all(whole % factor for factor in (11, 13, 5**3, 3**9))


@pytest.mark.parametrize(
    ("order", "with_kernel"), [(60, False), (60, True), (168, False), (360, False)]
)
def test_a_group_with_a_simple_quotient_is_reached(order, with_kernel):
    """Of these only A5 occurs in the published lists. The kernel is a C3 beside the points."""
    (simple,) = (simple for simple in perfect.SIMPLE_GROUPS if simple.order == order)
    matrices = permutation_matrices(order)
    kernel = Group.of_signs(matrices.shape[-1])
    if with_kernel:
        padded = np.tile(np.eye(7, dtype=np.uint8), (4, 1, 1))
        padded[1:, :5, :5] = matrices
        padded[0, 5:, 5:] = [[0, 3], [1, 3]]
        matrices, kernel = padded, generated(padded[:1])
    whole, subgroup = generated(matrices), generated(matrices[:-1])
    found = perfect.extensions(Triples(subgroup), simple, [kernel])
    assert any(fits_into(whole, subgroup.joined(t[None], whole.order)) for t in found)
