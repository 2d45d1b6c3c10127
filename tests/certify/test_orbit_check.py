"""The checks by orbits find an overlap just when full expansion does.

All checks look for an overlap before a gap. So even a few blocks, which leave nearly everything
uncovered, show whether one was overlooked: the reason would change to "missed".
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, write_json
from witnesses import require_true_witness

import doobcodes
from certify.arithmetic.field import Field
from certify.arithmetic.space import Space, least_in_orbit
from certify.codes import orbit_check, overlaps
from certify.codes.claims import check
from certify.standalone import partition as standalone_partition
from certify.standalone import reading
from certify.standalone.core import Certificate
from certify.standalone.module import Module
from certify.standalone.symmetry import automorphism
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.files.code_json import to_json
from doobcore.partition import Partition
from doobcore.runtime.batches import no_progress

STANDALONE_WORDS = {"covered twice": "share an element", "missed": "in no block"}


def outcome(partition, method):
    try:
        return check(partition, method)
    except doobcodes.InvalidError as error:
        return error.witness["reason"]


@pytest.fixture
def both_find(standalone_says):
    """Require both checks by orbits to reject a partition for this reason."""

    def require(partition, reason):
        with pytest.raises(doobcodes.InvalidError) as refusal:
            check(partition, "orbits")
        assert refusal.value.witness["reason"] == reason
        if partition.delta <= 5:  # Past this, listing the images would take too long.
            require_true_witness(refusal.value.witness, partition)
        forged = {"format": "doob-certificate", "version": 1, "kind": "partition", "claims": {}}
        forged["evidence"] = {"partition": to_json(partition)}
        code, words = standalone_says(write_json("c.json", forged))
        assert (code, STANDALONE_WORDS[reason] in words) == (1, True), words

    return require


def use_batches_of(size, monkeypatch):
    monkeypatch.setattr(orbit_check, "_CHUNK", size)
    monkeypatch.setattr(orbit_check, "_SIEVE_SIZE", 4)
    monkeypatch.setattr(overlaps, "_BATCH", size)


def few_blocks(delta, step, count):
    """Yield lists of up to three sixtuples and two triples, which may or may not overlap."""
    random, space = np.random.default_rng([delta, step]), Space(delta)
    symmetry = ("xi", f"frobenius^{step}")
    elements = np.arange(1, space.size)
    units, doubles = elements[elements & space.ones != 0], elements[elements & space.ones == 0]
    for _ in range(count):
        pairs = random.choice(units, (random.choice([0, 1, 1, 1, 2, 3]), 2))
        pairs = pairs[(pairs[:, 0] ^ pairs[:, 1]) & space.ones != 0]
        triples = random.choice(units, random.choice([0, 0, 1, 2]))
        if delta % 2 == 0 and random.random() < 0.5:  # Add blocks that a cube root of 1 turns.
            power = f"xi^{random.choice([1, 2]) * (2**delta - 1) // 3}"
            times_w = space.automorphism(power, default_polynomial(delta), 0)
            u = random.choice(units, 2)
            pairs = np.vstack([pairs[:1], np.column_stack([u, times_w(u)])])
        small = random.choice(doubles, (random.choice([0, 0, 0, 1]), 2), replace=False)
        polynomial = default_polynomial(delta)
        yield Partition(
            delta, polynomial, symmetry, sixtuples=pairs, triples=triples, order2_triples=small
        )


@pytest.mark.parametrize(
    ("delta", "step"),
    [(2, 1), (3, 1), (3, 3), (4, 1), (4, 2), (5, 1), (5, 5), (6, 1), (6, 2), (6, 3)],
)
def test_a_few_blocks_overlap_just_when_expansion_says_so(delta, step, both_find, monkeypatch):
    reasons = set()
    for number, partition in enumerate(few_blocks(delta, step, 40)):
        use_batches_of([1, 2, 3, 100][number % 4], monkeypatch)
        expected = outcome(partition, "expansion")
        if expected in STANDALONE_WORDS:
            both_find(partition, expected)
            reasons.add(expected)
        else:
            assert outcome(partition, "orbits") == expected
    assert reasons == set(STANDALONE_WORDS)


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5])
def test_a_repeated_key_on_the_border_between_two_batches(size, both_find, monkeypatch):
    """The extra block meets three orbits that others cover, so nothing is missed."""
    use_batches_of(size, monkeypatch)
    valid = doobcodes.construct(5)
    assert outcome(valid, "orbits") == outcome(valid, "expansion")
    for extra in few_blocks(5, 5, 12):
        if len(extra.sixtuples):
            rows = np.vstack([valid.sixtuples, extra.sixtuples[:1]])
            assert outcome(replace(valid, sixtuples=rows), "expansion") == "covered twice"
            both_find(replace(valid, sixtuples=rows), "covered twice")


def test_a_map_that_negates_a_triple_is_seen_whichever_member_is_listed():
    polynomial, space = default_polynomial(2), Space(2)
    field, seen = Field(polynomial), set()
    for c in (c for c in range(space.size) if c & space.ones):
        partition = Partition(
            2, polynomial, ("xi", "frobenius"), sixtuples=np.zeros((0, 2), int), triples=[c]
        )
        moves = [space.generator(entry, polynomial, 0) for entry in partition.symmetry]
        orbits = least_in_orbit(space.size, moves)
        test = overlaps.OverlapTest(field, 1, partition)
        keys = orbit_check._all_keys(field, 1, partition, no_progress)
        test._moved_blocks(np.arange(3), keys.astype(np.int64))
        is_negated = orbits[c] == orbits[space.minus(c)]
        assert bool(test.maps_within_blocks) == is_negated
        seen.add(is_negated)
    assert seen == {True, False}


def test_the_standalone_verifier_solves_for_a_block_that_a_generator_moves(monkeypatch):
    """If xi^e f^2 moves an element within B, then f^2 does so in xi^t B just when e = 3t."""
    found = doobcodes.search(4, symmetry="xi,frobenius^2").partitions[0]
    partition = reading.read_partition(Certificate({}, {"partition": to_json(found)}, Path()))
    moves = [automorphism(partition.module, partition.polynomial, g) for g in partition.symmetry]
    for e in range(1, 7):
        monkeypatch.setattr(standalone_partition, "maps_within_blocks", lambda *_, e=e: {(2, e)})
        pure = standalone_partition.check_on_orbits(partition, moves).pure
        assert pure[partition.symmetry.index("frobenius^2")] == (e % 3 != 0)


@pytest.mark.parametrize("delta", [2, 4, 6])
@pytest.mark.parametrize("symmetry", [("xi",), ("xi^3", "xi^7", "xi", "frobenius", "frobenius^2")])
def test_turned_blocks_need_no_test_for_overlaps(delta, symmetry, monkeypatch):
    """Under xi alone no orbit of units is short, so only the entries of the triple are left."""
    pairs = check(doobcodes.construct(delta), "expansion").pairs
    space = Space(delta)
    least = least_in_orbit(
        space.size,
        [space.generator("xi", default_polynomial(delta), 0), space.minus(np.arange(space.size))],
    )
    sixtuples = pairs[pairs[:, 0] != pairs[:, 1]]
    sixtuples = sixtuples[np.unique(least[sixtuples[:, 0]], return_index=True)[1]]
    sixtuples[::2] = sixtuples[::2, ::-1]
    partition = replace(doobcodes.construct(delta), symmetry=symmetry, sixtuples=sixtuples)
    tested, original = [], overlaps.OverlapTest.check

    def counted(self, entries, *others):
        tested.append(len(entries))
        original(self, entries, *others)

    monkeypatch.setattr(overlaps.OverlapTest, "check", counted)
    assert check(partition, "orbits") == check(partition, "expansion")
    assert tested == [3] or len(symmetry) > 1


def test_no_blocks_at_all(both_find):
    both_find(
        replace(doobcodes.construct(3), sixtuples=np.zeros((0, 2), int), triples=[]), "missed"
    )


@pytest.mark.parametrize(
    ("gamma", "symmetry", "expected"),
    [
        (0, ["xi"], True),
        (0, ["xi^2", "frobenius"], True),
        (0, ["xi^7"], True),
        (0, ["xi^3", "xi^5"], True),
        (0, ["xi^3"], False),
        (0, ["frobenius"], False),
        (1, ["xi"], False),
    ],
)
def test_the_standalone_verifier_takes_orbits_just_if_the_group_has_xi(gamma, symmetry, expected):
    partition = reading.Partition(Module(4, gamma), default_polynomial(4), symmetry, {})
    assert standalone_partition.holds_xi(partition) == expected


def test_an_overlap_on_a_short_orbit_of_length_above_1(both_find, doob):
    file = DATA / "overlap-on-a-short-orbit.npz"
    assert doob("certify", file, "--method", "orbits").code == 1
    assert outcome(doobcodes.load(file), "expansion") == "covered twice"
    both_find(doobcodes.load(file), "covered twice")


@pytest.mark.parametrize(
    ("delta", "options"),
    [
        (2, {"symmetry": "xi,frobenius", "triples": "any"}),
        (4, {"symmetry": "xi,frobenius", "params": "40,5,0"}),
        (3, {"symmetry": "xi,frobenius"}),
        (4, {"symmetry": "xi^3,xi^5,xi"}),
        (4, {"symmetry": "xi,frobenius^2"}),
        (5, {"symmetry": "xi,frobenius"}),
        (5, {"symmetry": "xi"}),
    ],
)
@pytest.mark.parametrize("size", [2, 100])
def test_a_partition_needs_each_block_once(
    delta, options, size, both_find, standalone, monkeypatch
):
    use_batches_of(size, monkeypatch)
    valid = doobcodes.search(delta, **options).partitions[0]
    move = Space(delta).automorphism(valid.symmetry[-1], valid.polynomial, 0)
    twice = replace(valid, sixtuples=np.vstack([valid.sixtuples, move(valid.sixtuples)[:, ::-1]]))
    for partition in (valid, twice):
        assert outcome(partition, "orbits") == outcome(valid, "expansion")
        doobcodes.save(doobcodes.certify(partition).certificate, "valid.json")
        assert standalone("valid.json") == 0
    for name in ("sixtuples", "order2_triples", "triples"):
        for row in range(len(getattr(valid, name))):
            fewer = np.delete(getattr(valid, name), row, axis=0)
            both_find(replace(valid, **{name: fewer}), "missed")
