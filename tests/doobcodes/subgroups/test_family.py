"""The list of groups by linear algebra, against the lists that GAP made and against brute force."""

import functools
import itertools
import json
import math
import os
import shutil
import tarfile
import tempfile
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, ROOT, tool

import doobcodes
from doobcodes.inputs.questions import make_question
from doobcodes.subgroups import gap
from doobcodes.subgroups.climb import Searches, climb
from doobcodes.subgroups.family import candidates, perfect, roots, spaces
from doobcodes.subgroups.family.embeddings import embeddings, fits_into, isomorphism
from doobcodes.subgroups.family.group import Group
from doobcodes.subgroups.family.lifts import Triples
from doobcodes.subgroups.family.method import Family
from doobcodes.subgroups.family.spaces import Space
from doobcodes.subgroups.lattice import Lattice, lattice_fields
from doobcore.runtime.errors import GaveUpError
from doobcore.runtime.limits import Deadline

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


def match(entry, known):
    """The one published class that is conjugate to ours. The conjugating matrix is checked."""
    ours = generated(matrices_of(entry))
    ((name, theirs, embedding),) = [
        (name, theirs, embedding)
        for name, (theirs, group) in known.items()
        if group.order == entry["order"]
        for embedding in itertools.islice(embeddings(ours, group), 1)
    ]
    x = embedding.matrix % 4
    assert is_odd(np.linalg.det(x))
    assert {(x @ g % 4).tobytes() for g in closure(matrices_of(entry)).values()} == {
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


def search(group):
    return searched(json.dumps(group.generators))


def listing_of(delta, answer=search):
    """The method's fields, without GAP or certificates. A code must pass to a true subgroup."""

    class InProcess(Searches):
        def decide(self, round_):
            for group in round_.groups:
                group.status = answer(group)

        def take_code(self, group, larger):
            assert closure(group.generators).keys() < closure(larger.generators).keys()
            group.status = "found"

    method, lattice = Family(make_question(delta, {})[0]), Lattice()
    method._has_gap = False
    with tempfile.TemporaryDirectory() as folder:
        searches = InProcess(method.question, Path(folder), 1, None, Deadline(), len, id)
        climb(method, lattice, searches)
    return lattice_fields(lattice)


def orders(listed, kind="groups"):
    return [entry["order"] for entry in listed[kind]]


def assert_same_classes(entries, archived):
    """Return the published name of each of our classes."""
    theirs = by_name(archived)
    names = {entry["name"]: match(entry, theirs) for entry in entries}
    assert sorted(names.values()) == sorted(theirs)
    for entry in entries:
        other, _ = theirs[names[entry["name"]]]
        assert {names[below] for below in entry["contains"]} == set(other["contains"])
        assert other["maximal"] in (entry["maximal"], None)
    return names


def assert_agrees(listed, archive):
    assert listed["complete"]
    names = assert_same_classes(listed["groups"], archive["classes"])
    theirs = by_name(archive["refuted"])
    refuted = {match(entry, theirs): entry for entry in listed["refuted"]}
    assert len(refuted) == len(listed["refuted"])
    for name, (entry, _) in theirs.items():
        assert (name not in refuted) == breaks_a_lemma(matrices_of(entry))
        if name in refuted:
            assert {names[below] for below in refuted[name]["contains"]} == set(entry["contains"])


@pytest.mark.slow
@pytest.mark.parametrize("delta", [5, 6, 7] if os.environ.get("DOOB_ALL_RESULTS") else [5, 6])
def test_the_list_agrees_with_the_published_one_class_by_class(delta):
    assert_agrees(listing_of(delta), published(ARCHIVES[delta]))


@pytest.mark.slow
def test_the_odd_part_of_the_published_list_for_delta_8_is_the_one_that_gap_made():
    odd = [entry for entry in published("d-10795-0-255")["classes"] if entry["order"] % 4]
    assert_same_classes(odd, published("odd-d-10795-0-255")["classes"])


@pytest.mark.slow
def test_splitting_small_spaces_loses_no_class(monkeypatch):
    monkeypatch.setattr(roots, "_MAX_LISTED_STEPS", 1)
    assert_agrees(listing_of(4), published(ARCHIVES[4]))


@pytest.mark.slow
def test_no_class_depends_on_luck_with_random_matrices(monkeypatch):
    monkeypatch.setattr(spaces, "_COINS", spaces._COINS[:0])
    monkeypatch.setattr(roots, "_MAX_LISTED_STEPS", 6)
    assert_agrees(listing_of(4), published(ARCHIVES[4]))


def giving_up_at(order):
    return lambda group: "unknown" if group.order == order else search(group)


def test_a_search_that_gave_up_leaves_the_list_incomplete():
    listed = listing_of(4, giving_up_at(120))
    assert (listed["complete"], orders(listed, "undecided")) == (False, [120, 120])
    assert orders(listed) == orders(published(ARCHIVES[4]), "classes")[:-2]


def test_a_larger_code_settles_a_search_that_gave_up():
    assert_agrees(listing_of(4, giving_up_at(6)), published(ARCHIVES[4]))


def test_a_2_group_past_the_bound_stops_the_list(monkeypatch):
    monkeypatch.setattr(perfect, "MAX_SYLOW_ORDER", 4)
    with pytest.raises(GaveUpError, match="order 8 is not refuted"):
        listing_of(4)


def test_the_time_limit_ends_the_extension_of_one_group():
    swap = generated(np.eye(8, dtype=np.uint8)[None, [1, 0, 3, 2, 4, 5, 6, 7]])
    with pytest.raises(GaveUpError, match="extending groups"):
        next(candidates.prime_index.extensions(Triples(swap), [2], 2, Deadline(0.01)))


@pytest.fixture
def without_gap(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(gap, "_LIBRARY", "a-package-that-is-not-installed")


@pytest.fixture(scope="module")
def four(tmp_path_factory):
    tool("gap")
    return doobcodes.groups(4, out=tmp_path_factory.mktemp("four"), jobs=1)


def test_the_command_lists_names_and_certifies_each_class(four):
    archive = published(ARCHIVES[4])
    assert_agrees(four, archive)
    assert [g["structure"] for g in four["groups"]] == [g["structure"] for g in archive["classes"]]
    for entry in four["groups"]:
        symmetries = doobcodes.verify(entry["certificate"])["claims"]["symmetries"]
        assert [symmetry["generator"] for symmetry in symmetries] == entry["generators"]
    for words in ("classification of the simple groups", "not among the refuted ones"):
        assert words in four.message
        assert words in Path(four["out"], "groups.md").read_text("utf-8")


def test_a_finished_list_resumes_without_time_or_gap(four, without_gap):
    shutil.copytree(four["out"], "groups")
    again = doobcodes.groups(4, time_limit=1e-9)
    assert (again.status, again["gap_version"]) == ("done", four["gap_version"])
    assert not Path("groups/earlier-1").exists()


def test_an_interrupted_list_says_what_is_complete_and_resumes(four, without_gap, monkeypatch):
    shutil.copytree(
        four["out"], "groups", ignore=shutil.ignore_patterns("extensions-*", "groups.*")
    )
    sample = DATA / "classes/extensions-4.json"  # Other source made it, so it is not believed.
    shutil.copy(sample, "groups/searches")
    take = candidates.Candidates.take

    def stopping(self, order):
        if order == 18:
            raise GaveUpError("the time is up")
        return take(self, order)

    with monkeypatch.context() as patch:
        patch.setattr(candidates.Candidates, "take", stopping)
        part = doobcodes.groups(4, jobs=1)
    assert (part.status, orders(part, "undecided")) == ("unknown", [14])
    assert orders(part) == [order for order in orders(four) if order < 14]
    assert "complete for the orders below 14, and for all 2-groups" in part.message
    assert True not in [entry["maximal"] for entry in part["groups"]]
    assert Path("groups/searches/earlier-1", sample.name).read_bytes() == sample.read_bytes()
    whole = doobcodes.groups(4, jobs=1)
    assert (whole.status, whole["gap_version"]) == ("done", None)
    assert {entry["structure"] for entry in whole["groups"]} == {"unnamed"}
    assert any("without the names" in note for note in whole["notes"])
    assert sorted(map(matrices_of, whole["groups"])) == sorted(map(matrices_of, four["groups"]))


@pytest.mark.slow
def test_a_folder_of_an_earlier_release_resumes_and_loses_nothing(without_gap):
    name = ARCHIVES[4]
    with tarfile.open(ROOT / "results" / "groups" / f"{name}.tar.xz") as archive:
        files = {Path(member.name): archive.extractfile(member).read() for member in archive}
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    assert doobcodes.groups(4, out=name, jobs=1).status == "done"
    for path, content in files.items():
        place = path if "searches" in path.parts else Path(name, "earlier-1", path.name)
        assert place.read_bytes() == content
    assert doobcodes.certify(f"{name}/earlier-1/groups.json#26").status == "valid"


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
    found = perfect.extensions(Triples(subgroup), simple, [kernel], Deadline())
    assert any(fits_into(whole, subgroup.joined(t[None], whole.order)) for t in found)
