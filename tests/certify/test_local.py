"""Local refutations and counts: both verifiers accept the true ones, and reject each forgery."""

import copy
import json
from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA, write_json
from hypothesis import example, given, settings
from hypothesis import strategies as st
from local_oracle import (
    SWAP_3,
    Oracle,
    certificate,
    digits,
    question_of,
    questions,
    satisfiable,
    text,
    whole_group,
)
from pysat.solvers import Cadical195

from certify.refutations.cover import clauses
from certify.refutations.local import derive_model, read_local
from certify.standalone import local as alone
from certify.standalone.cover import cover_clauses as alone_clauses
from certify.standalone.question import read_question
from doobcore.question import params_for
from doobcore.runtime.batches import no_progress
from solver.backends.cadical import refute

SAMPLES = ["no-option", "congruence", "inequality", "drat", "delta15", "count"]


def stored(name):
    return json.loads((DATA / "certificates" / f"local-{name}.certificate.json").read_text())


@pytest.fixture
def rejected(verdict):
    def check(document, because, code=1):
        found, message = verdict(document)
        assert (found, because in message) == (code, True), message

    return check


def model_of(question, listing):
    return derive_model(question, read_local(listing, question), no_progress)


def options_of(model):
    return list(zip(map(tuple, model.options), model.triples, strict=True))


@st.composite
def listings(draw, oracle):
    """Items and other elements, from different orbits."""
    orbits = [sorted(oracle.orbit(x)) for x in draw(st.permutations(oracle.representatives()))]
    elements = [draw(st.sampled_from(orbit)) for orbit in orbits]
    cut, end = sorted(draw(st.integers(1, len(elements))) for _ in range(2))
    if draw(st.booleans()):  # Bounds on the triples matter when most doubles are items.
        elements.sort(key=oracle.has_order_4)
    return elements[:cut], elements[cut:end]


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_holds(name, verdict):
    assert verdict(stored(name))[0] == 0


def test_the_equations_give_just_the_blocks_that_a_scan_gives():
    """No model is derived unless the verifier's blocks are the listed ones, here the oracle's."""
    blocks = []

    @settings(max_examples=12)
    @given(questions([(3, 0), (2, 2), (4, 0), (3, 2)]))
    @example(question_of(3, symmetry="xi,frobenius", permutation=True))
    @example(question_of(4, symmetry="xi,frobenius", permutation=False))
    def agree(question):
        oracle = Oracle(question)
        by_size = sorted(oracle.representatives(), key=lambda x: len(oracle.orbit(x)))
        listing = oracle.listing(by_size[:5] + by_size[5:][-1:])
        model = model_of(question, listing)
        theirs = read_question(question.to_json())
        assert alone.local_cover(theirs, alone.read_local(listing, theirs)).options == options_of(
            model
        )
        blocks.extend(map(len, listing["blocks"]))

    agree()
    assert sum(blocks) > 500


def solved_questions():
    return st.sampled_from(satisfiable())


def test_a_partition_gives_a_cover_that_satisfies_the_clauses_of_both():
    counted = set()

    @settings(max_examples=48)
    @given(solved_questions(), st.data())
    def satisfies(solved, data):
        oracle, blocks = solved
        items, others = data.draw(listings(oracle))
        listing = oracle.listing(items, others)
        model = model_of(oracle.question, listing)
        orbits = [oracle.orbit(x) for x in items + others]
        chosen = set()
        for block in blocks:
            numbers = tuple(i for i, orbit in enumerate(orbits) if orbit & block)
            doubles = [i for i in numbers if i < len(items) and not oracle.has_order_4(items[i])]
            triples = sum(len(orbits[i]) for i in doubles) if oracle.kind(block) == 2 else 0
            if numbers and numbers[0] < len(items):
                chosen.add(options_of(model).index((numbers, triples)))
        low, high = model.triple_bounds
        assert low <= sum(model.triples[i] for i in chosen) <= high
        counted.add(0 < low < model.order_2_elements)

        cnf = clauses(model)
        theirs = read_question(oracle.question.to_json())
        assert alone_clauses(alone.local_cover(theirs, alone.read_local(listing, theirs))) == cnf
        choice = [i + 1 if i in chosen else -i - 1 for i in range(len(model.options))]
        with Cadical195(bootstrap_with=cnf) as solver:
            assert solver.solve(choice)

    satisfies()
    assert True in counted, "no case counted the triples"


def tempting_proofs(model, draw):
    """Well-formed proofs. Most of the weights make each option right, so the whole must fail."""
    items, listed = len(model.listed.items), len(model.listed.items + model.listed.others)
    yield {"no_option": draw(st.integers(0, items - 1))}
    for modulus in (2, 3):
        weights = [draw(st.integers(0, modulus - 1))] * items
        each = draw(st.integers(0, modulus - 1))
        yield {"congruence": {"modulus": modulus, "weights": weights, "triple_weight": each}}
    for each in (-1, 0, 1):
        weights = np.array(draw(st.lists(st.integers(-1, 3), min_size=listed, max_size=listed)))
        for numbers, triples in options_of(model):
            weights[numbers[-1]] -= max(0, weights[list(numbers)].sum() + each * triples)
        weights[items:] = np.minimum(weights[items:], 0)
        yield {"inequality": {"weights": weights.tolist(), "triple_weight": each}}
    # A true proof for the same clauses with one option ruled out, or with all of them.
    cnf, options = clauses(model), range(1, len(model.options) + 1)
    one, every = [[-draw(st.sampled_from(options))]], [[-option] for option in options]
    yield {"drat": refute(cnf + one) or refute(cnf + every)}


def test_no_well_formed_certificate_refutes_a_question_that_has_a_partition(verdict):
    messages = set()

    @settings(max_examples=24)
    @given(solved_questions(), st.data())
    def rejects(solved, data):
        oracle, _ = solved
        listing = oracle.listing(*data.draw(listings(oracle)))
        for proof in tempting_proofs(model_of(oracle.question, listing), data.draw):
            code, message = verdict(certificate(oracle.question, **listing, **proof))
            assert code == 1, message
            messages.add(message)

    rejects()
    for last_check in ("whole has no positive weight", "all items together weigh 0", "not follow"):
        assert any(last_check in message for message in messages)


def test_no_count_refutes_a_question_that_has_a_partition(verdict):
    reached = 0
    for oracle, _ in satisfiable():
        question = oracle.question
        for order in (1, 2, 3, 7, 9, 21):
            h = np.linalg.matrix_power(oracle.generators[0], {1: 0, 9: 3}.get(order, 1))
            kept = [x for x in oracle.elements if (h @ x % oracle.moduli == x).all()]
            bits = len(kept).bit_length()
            low_bits = sum(not oracle.has_order_4(x) for x in kept).bit_length()
            evidence = {"order": order, "fixed": [bits - low_bits, 2 * low_bits - bits]}
            subgroup = whole_group(question)[: order > 1]
            code, message = verdict(
                certificate(question, "impossible-count", subgroup=subgroup, **evidence)
            )
            assert code == 1, message
            reached += order > 1 and "the counts allow" in message
    assert reached >= 10


class TestForgeries:
    """Under the swap on Z4^3 a partition exists. There 132 lies only in its triple with 220, while
    130 lies in that triple's rival, and also in sixtuples."""

    question = question_of(3, group=SWAP_3, triples="any")
    oracle = Oracle(question)
    lone, rival, double = digits("132"), digits("130"), digits("220")

    def forged(self, items, others, weights, **changes):
        inequality = {"weights": weights, "triple_weight": 0}
        evidence = self.oracle.listing(items, others) | {"inequality": inequality} | changes
        return certificate(self.question, **evidence)

    def test_the_setting(self):
        assert self.oracle.partition()
        assert [text(y) for y in self.oracle.mates(self.lone)] == ["220"]
        assert len(self.oracle.mates(self.rival)) > 1

    def test_left_out_blocks_that_would_make_a_pigeonhole(self, rejected):
        items = [self.lone, self.rival]
        only_triples = [["220"], ["220"]]
        rejected(self.forged(items, [self.double], [1, 1, -1], blocks=only_triples), "leaves out")
        rejected(self.forged(items, [self.double], [1, 1, -1]), "has a positive weight")

    def test_a_left_out_block_that_would_leave_no_option(self, rejected):
        listing = self.oracle.listing([self.lone])
        rejected(certificate(self.question, **listing, no_option=0), "lies in an admissible block")
        listing["blocks"] = [[]]
        rejected(certificate(self.question, **listing, no_option=0), "leaves out")

    def test_a_false_stabiliser_element(self, rejected):
        """With -1 among the pure permutations, 100 would have no block. It is not in the group."""
        question = question_of(3, symmetry="xi", permutation=True)
        assert Oracle(question).partition()
        evidence = {"items": ["100"], "others": [], "blocks": [[]], "no_option": 0}
        negation = {"matrix": [[3, 0, 0], [0, 3, 0], [0, 0, 3]]}
        for element, fault, code in [
            (negation, 'lacks the field "word"', 2),
            ({"word": [0], "power": 7} | negation, "does not know", 1),
            ({"word": [1], "power": 1}, "must be from 0 to 0", 2),
            ({"word": [-1], "power": 1}, "must be from 0 to 0", 2),
            ({"word": [0], "power": 1}, "leaves out", 1),
        ]:
            rejected(certificate(question, subgroup=[element], **evidence), fault, code)

    def test_a_stabiliser_element_that_does_not_fix_the_item(self, rejected):
        """The list has the blocks that the swap keeps, but the swap moves 100."""
        x = digits("100")
        blocks = [self.oracle.block(x, y) for y in self.oracle.mates(x)]
        kept = [b for b in blocks if all(set(image) == b for image in self.oracle.images(list(b)))]
        assert 0 < len(kept) < len(blocks)
        mates = [text(y) for y in self.oracle.mates(x) if self.oracle.block(x, y) in kept]
        rejected(self.forged([x], [], [1], blocks=[mates]), "leaves out")

    def test_two_items_from_one_orbit(self, rejected):
        for twin in ("132", "312"):
            items = [self.lone, digits(twin)]
            rejected(self.forged(items, [self.double], [1, 1, -1]), "share an orbit")
        rejected(self.forged([self.lone], [digits("312")], [1, -1]), "share an orbit")

    def test_zero_as_an_item(self, rejected):
        listing = self.oracle.listing([]) | {"items": ["000"], "blocks": [[]]}
        rejected(certificate(self.question, **listing, no_option=0), "0 is listed")

    def test_a_positive_weight_on_an_other(self, rejected):
        """No listed block meets 100, so each option would weigh 0 and the whole 1."""
        rejected(self.forged([self.lone], [digits("100")], [0, 1]), "need not be covered")

    def test_a_whole_that_is_not_positive(self, rejected):
        rejected(self.forged([self.lone], [self.double], [1, -1]), "whole has no positive weight")
        rejected(self.forged([self.lone], [], [-1]), "whole has no positive weight")

    def test_an_other_that_is_treated_as_required(self, rejected):
        listing = self.oracle.listing([self.lone], [digits("100")])
        rejected(certificate(self.question, **listing, drat=["0"]), "does not follow")
        congruence = {"modulus": 2, "weights": [0, 1], "triple_weight": 0}
        rejected(certificate(self.question, **listing, congruence=congruence), "1 entries", 2)

    def test_weights_on_an_unknown_number_of_triples(self, rejected):
        """2c is covered by a triple or by an order-2 triple, and no count says by which."""
        question = question_of(3, symmetry="none", params=(8, 1, 4))
        listing = Oracle(question).listing([digits("200")])
        congruence = {"modulus": 2, "weights": [0], "triple_weight": 1}
        rejected(certificate(question, **listing, congruence=congruence), "number is not known")
        inequality = {"weights": [0], "triple_weight": -1}
        rejected(certificate(question, **listing, inequality=inequality), "no positive weight")

    def test_a_generator_that_is_no_automorphism(self, rejected):
        for matrix in ([[1, 1, 0], [1, 1, 0], [0, 0, 1]], [[2, 0, 0], [0, 1, 0], [0, 0, 1]]):
            forged = stored("no-option")
            for place in (forged["claims"], forged["evidence"]["question"]):
                place["symmetry"].append({"matrix": matrix})
            rejected(forged, "no automorphism")


@pytest.mark.parametrize("name", ["congruence", "inequality", "drat"])
def test_each_change_to_a_list_of_blocks_is_rejected(name, rejected):
    honest = stored(name)
    mates = honest["evidence"]["blocks"][-1]
    for changed, fault in [
        (mates[1:], "leaves out"),
        (mates[:-1], "leaves out"),
        ([*mates, "0000"], "not the least mate"),
        ([*mates, mates[0]], "without repeats"),
    ]:
        forged = copy.deepcopy(honest)
        forged["evidence"]["blocks"][-1] = changed
        rejected(forged, fault)


@pytest.mark.parametrize("name", ["no-option", "congruence", "delta15", "count"])
def test_a_refutation_of_pure_permutations_does_not_pass_for_all_automorphisms(name, verdict):
    forged = stored(name)
    forged["claims"]["permutation"] = forged["evidence"]["question"]["permutation"] = False
    assert verdict(forged)[0] == 1


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"order": 3}, "is not 1"),
        ({"order": 18}, "odd prime"),
        ({"order": 63}, "odd prime"),
        ({"order": 27}, "evidence.fixed"),
        ({"order": 27, "fixed": [6, 0]}, "the counts allow"),
        ({"fixed": [2, 0]}, "evidence.fixed"),
        ({"subgroup": [{"word": [0], "power": 21}], "order": 3}, "the counts allow"),
        ({"subgroup": []}, "evidence.fixed"),
    ],
)
def test_a_false_count_is_rejected(changes, fault, rejected):
    forged = stored("count")
    forged["evidence"] |= changes
    rejected(forged, fault)


@pytest.mark.parametrize(("moved", "fixed", "order"), [(3, 4, 7), (2, 4, 3)])
def test_a_count_is_rejected_just_when_some_number_of_triples_fits(moved, fixed, order, verdict):
    """xi acts on some coordinates, and fixes the others. Here every number is tried."""
    delta = moved + fixed
    g = np.eye(delta, dtype=int)
    g[:moved, :moved] = Oracle(question_of(moved)).xi
    pure = question_of(delta, group=[{"matrix": g.tolist()}], triples="any", permutation=True)
    of_order_2 = 2**delta - 2**fixed
    of_order_4 = 4**delta - 4**fixed - of_order_2
    places = set()
    for wanted in range(2**delta - 1, -1, -3):
        numbers = [t for t in range(0, of_order_2 + 1, order) if 0 <= wanted - t < 2**fixed]
        fit = [
            (of_order_4 - 2 * t) % (6 * order) == (of_order_2 - t) % (3 * order) == 0
            and wanted - t != 1
            for t in numbers
        ]
        question = replace(pure, params=params_for(delta, 0, wanted))
        evidence = {"subgroup": whole_group(question), "order": order, "fixed": [fixed, 0]}
        assert verdict(certificate(question, "impossible-count", **evidence))[0] == any(fit)
        places.add(fit.index(True) if any(fit) else None)
    assert places == ({None, 0, 1, 2} if order == 7 else {None})


def test_both_verifiers_stop_at_the_same_limits(rejected):
    evidence = {"others": [], "blocks": [[]], "no_option": 0}
    question = question_of(13, triples="any")
    items = ["1" + "0" * 12]
    too_large = certificate(question, subgroup=whole_group(question), items=items, **evidence)
    rejected(too_large, "over 4096 elements", 2)
    rejected(certificate(question, subgroup=[], items=items, **evidence), "possible mates", 2)


def test_a_drat_proof_can_go_to_another_checker(doob):
    done = doob(
        "verify", write_json("c.json", stored("drat")), "--cnf", "f.cnf", "--drat", "f.drat"
    )
    assert done.code == 0
    with open("f.cnf") as stream:
        cnf = [list(map(int, line.split()[:-1])) for line in stream if line[0] not in "cp"]
    assert refute(cnf)
