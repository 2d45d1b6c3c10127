"""Both checks on fibres find what full expansion finds, and both chains give the true order."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers import DATA, write_json
from witnesses import require_true_witness

import doobcodes
from certify.arithmetic import chain
from certify.arithmetic.space import LinearMap, Space, least_in_orbit
from certify.certificate import document
from certify.codes import fibres
from certify.codes.claims import certify_code, check, choose_method
from certify.standalone import chain as alone_chain
from certify.standalone import fibres as alone_fibres
from certify.standalone import reading
from certify.standalone.core import Certificate, UnreadableError
from certify.standalone.module import Module
from certify.standalone.symmetry import automorphism
from doobcore.arithmetic.group_order import signed_order
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.files.code_json import to_json
from doobcore.partition import BLOCK_FIELDS, Partition
from doobcore.runtime.batches import no_progress

OMEGA = np.array([[0, 3], [1, 3]])
CONJUGATION = np.array([[1, 3], [0, 3]])
STANDALONE_WORDS = {"covered twice": "share an element", "missed": "in no block"}


def reduced(space, matrix):
    return matrix % (space.masks[:, None].astype(int) + 1)


def moved(space, matrix, elements):
    return LinearMap.of_matrix(space, matrix.astype(np.uint8))(elements)


def random_automorphism(random, space, linear=False):
    """Return any automorphism, or a `linear` one, which commutes with omega."""
    rank = len(space.places)
    while True:
        matrix = random.integers(4, size=(rank, rank))
        matrix[: space.delta, space.delta :] *= 2
        if linear:
            w = np.kron(np.eye(rank // 2, dtype=int), OMEGA)
            matrix = matrix + w @ matrix @ w @ w + w @ w @ matrix @ w
        if round(np.linalg.det(matrix % 2)) % 2:
            return reduced(space, matrix)


def linear_code(delta, gamma):
    """Return the blocks ±{x, omega x, omega^2 x}, and some of their many automorphisms."""
    space, one = Space(delta, gamma), np.eye((delta + gamma) // 2, dtype=int)
    random, elements = np.random.default_rng(0), np.arange(1, space.size)
    w = np.kron(one, OMEGA)
    pairs = np.column_stack([elements, moved(space, w, elements)])
    others = [random_automorphism(random, space, linear=True) for _ in range(3)]
    return space, pairs, [w, np.kron(one, CONJUGATION), *others]


def monomial_code(k):
    """Return the code of docs/mathematics.md in GR(4^2)^k, and generators of its group."""
    space, pairs, (_, conjugation, *_) = linear_code(2 * k, 0)
    scaling = np.eye(2 * k, dtype=int)
    scaling[:2, :2] = OMEGA
    entries = (pairs[:, :1] >> 4 * np.arange(k)) % 16
    c = pairs[np.isin(entries, [0, 1, 4, 15]).all(axis=1), 0]
    free = (pairs[:, 0] & space.ones != 0) & ~np.isin(pairs[:, 0], [c, space.minus(c)])
    shift = np.roll(np.eye(2 * k, dtype=int), 2, axis=0)
    return space, np.vstack([pairs[free], np.column_stack([c, c])]), [scaling, conjugation, shift]


def searched(delta, **options):
    found = doobcodes.search(delta, **options).partitions[0]
    space = Space(found.delta, found.gamma)
    generators = space.automorphisms(found.symmetry, found.polynomial).astype(int)
    return space, check(found, "expansion").pairs, list(generators)


STOCK = {
    "linear 2": lambda: linear_code(2, 0),
    "linear 4": lambda: linear_code(4, 0),
    "linear 2+2": lambda: linear_code(2, 2),
    "Hamming": lambda: linear_code(0, 6),
    "monomial": lambda: monomial_code(2),
    "paper": lambda: searched(3, symmetry="xi,frobenius"),
    "xi": lambda: searched(4, symmetry="xi"),
    "omega": lambda: searched(4, symmetry="xi^5", params="40,5,0"),
    "omega and f": lambda: searched(4, symmetry="xi^5,frobenius^2"),
    "mixed": lambda: searched(3, symmetry="frobenius", params="8,1,4"),
}
stock = cache(lambda name: STOCK[name]())


def as_partition(space, pairs, generators):
    """Return a partition with one of these blocks from each orbit."""
    everything = np.arange(space.size)
    least = least_in_orbit(space.size, [moved(space, g, everything) for g in generators])
    _, first = np.unique(least[space.members(*pairs.T)].min(axis=1), return_index=True)
    pairs = pairs[first]
    is_triple, has_order4 = pairs[:, 0] == pairs[:, 1], pairs[:, 0] & space.ones != 0
    return Partition(
        space.delta,
        None,
        tuple(reduced(space, g).tolist() for g in generators),
        gamma=space.gamma,
        sixtuples=pairs[has_order4 & ~is_triple],
        order2_triples=pairs[~has_order4],
        triples=pairs[is_triple, 0],
    )


def random_partition(random, name):
    """Return a code of the stock in a random basis, under a random group of its automorphisms."""
    space, pairs, known = stock(name)
    known = [*known, np.diag(space.masks).astype(int)]
    basis = random_automorphism(random, space).astype(np.uint8)
    inverse = np.linalg.matrix_power(basis, chain.Matrices(space, no_progress).exponent - 1)
    generators = []
    for _ in range(random.integers(1, 4)):
        factors = [known[i] for i in random.integers(len(known), size=random.integers(1, 4))]
        word = np.linalg.multi_dot([basis, *factors, inverse]) % 4
        generators.append(np.linalg.matrix_power(word, random.choice([1, 1, 2, 3, 4, 5])) % 4)
    return as_partition(space, moved(space, basis, random.permutation(pairs)), generators)


def damaged(random, partition):
    space = Space(partition.delta, partition.gamma)
    name = random.choice([name for name in BLOCK_FIELDS if len(getattr(partition, name))])
    rows = getattr(partition, name)
    row = random.integers(len(rows))
    other = rows[row : row + 1].copy()  # A block of the same type, unless it is too small.
    other.flat[-1] ^= random.integers(1, space.size) & ~space.ones
    match random.choice(["drop", "add", "change", "alone", "group", "kernel"]):
        case "drop":
            rows = np.delete(rows, row, axis=0)
        case "add":
            rows = np.concatenate([rows, other])
        case "change":
            rows = np.concatenate([other, np.delete(rows, row, axis=0)])
        case "alone":  # An overlap is then within one orbit, and is reported before any gap.
            partition = replace(partition, sixtuples=[], order2_triples=[], triples=[])
            rows = other
        case how:
            extra = random_automorphism(random, space)
            if how == "kernel":
                extra = reduced(space, np.eye(len(extra), dtype=int) + 2 * extra)
            return replace(partition, symmetry=(*partition.symmetry, extra.tolist()))
    return replace(partition, **{name: rows})


def outcome(partition, method):
    try:
        return certify_code(partition, method).claims
    except doobcodes.InvalidError as error:
        return error.witness


def certificate_file(partition, claims):
    envelope = {"format": "doob-certificate", "version": 1, "kind": "partition", "claims": claims}
    return write_json("c.json", envelope | {"evidence": {"partition": to_json(partition)}})


def require_agreement(partition, standalone_says):
    """Require the three checks to agree, and return the reason if the partition is invalid."""
    expected, found = outcome(partition, "expansion"), outcome(partition, "orbits")
    reason = expected.get("reason")
    if reason is None:
        assert found == expected
        assert found["group_order"] == signed_order(partition)
        assert standalone_says(certificate_file(partition, expected))[0] == 0
    elif reason in STANDALONE_WORDS:
        assert found.get("reason") == reason
        require_true_witness(found, partition)
        code, words = standalone_says(certificate_file(partition, {}))
        assert (code, STANDALONE_WORDS[reason] in words) == (1, True), words
    return reason


@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 16), marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", STOCK)
def test_random_groups_and_damaged_partitions(name, seeds, standalone_says, monkeypatch):
    reasons = set()
    for seed in seeds:
        monkeypatch.setattr(chain, "BATCH", [3, 1000][seed % 2])
        monkeypatch.setattr(chain, "_TRIED_FIRST", 1)
        random = np.random.default_rng([seed, len(name)])
        partition = random_partition(random, name)
        assert require_agreement(partition, standalone_says) is None
        reasons |= {require_agreement(damaged(random, partition), standalone_says) for _ in "123"}
    assert reasons & set(STANDALONE_WORDS)


@pytest.mark.parametrize("name", STOCK)
def test_each_generator_of_an_impure_group_is_judged_alone(name, standalone_says):
    space, pairs, known = stock(name)
    partition = as_partition(space, pairs, [*known, np.diag(space.masks).astype(int)])
    assert require_agreement(partition, standalone_says) is None


@pytest.mark.parametrize(("delta", "gamma"), [(1, 0), (0, 1), (0, 3), (2, 0), (3, 0), (2, 2)])
def test_the_order_of_all_automorphisms(delta, gamma):
    def general_linear(n):
        return int(np.prod([2**n - 2**i for i in range(n)]))

    expected = general_linear(delta) * general_linear(gamma) * 2 ** (delta * (delta + 2 * gamma))
    space, module, random = Space(delta, gamma), Module(delta, gamma), np.random.default_rng(0)
    matrices = [random_automorphism(random, space) for _ in range(8)]
    assert chain.signed_order(space, np.array(matrices, np.uint8), no_progress) == expected
    moves = [automorphism(module, None, {"matrix": matrix.tolist()}) for matrix in matrices]
    assert alone_chain.signed_order(module, moves) == expected


@pytest.mark.parametrize(
    ("delta", "symmetry", "order"),
    [(2, "none", 2), (3, "xi", 14), (4, "xi,frobenius^2", 60), (4, "xi^5,frobenius^2", 12)],
)
def test_a_wrong_order_is_rejected_and_none_is_needed(delta, symmetry, order, verdict):
    stated = document(doobcodes.search(delta, symmetry=symmetry).certificate)
    assert stated["claims"]["group_order"] == order
    assert verdict(stated)[0] == 0
    for wrong, code in [(order // 2, 1), (2 * order, 1), (str(order), 2), (None, 2)]:
        assert verdict(stated | {"claims": stated["claims"] | {"group_order": wrong}})[0] == code
    del stated["claims"]["group_order"]
    assert verdict(stated)[0] == 0


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("monomial-12", 2_099_520),
        pytest.param("monomial-16", 1_058_158_080, marks=pytest.mark.slow),
    ],
)
def test_the_monomial_code(name, order):
    path = DATA / f"certificates/{name}.json"
    assert doobcodes.verify(path)["claims"]["group_order"] == order
    assert choose_method(doobcodes.load(path)) == "orbits"


def test_a_far_too_large_group_is_rejected_at_once(verdict):
    forged = json.loads((DATA / "certificates/monomial-12.json").read_text())
    extra = random_automorphism(np.random.default_rng(0), Space(12), linear=True)
    forged["evidence"]["partition"]["symmetry"].append({"matrix": extra.tolist()})
    assert verdict(forged, "covered twice|share an element")[0] == 1


@pytest.mark.parametrize(
    ("modules", "limit", "because"),
    [
        ((chain, alone_chain), ("MAX_PRODUCTS", "MAX_STEPS"), "group is too large"),
        ((fibres, alone_fibres), ("MAX_VISITED", "MAX_VISITED"), "orbits mod 2"),
    ],
)
def test_both_checks_stop_at_their_limits(modules, limit, because, monkeypatch):
    for module, name in zip(modules, limit, strict=True):
        monkeypatch.setattr(module, name, 2)
    partition = as_partition(*stock("monomial"))
    with pytest.raises(doobcodes.InputError, match=because):
        check(partition, "orbits")
    read = reading.read_partition(Certificate({}, {"partition": to_json(partition)}, DATA))
    moves = [automorphism(read.module, None, entry) for entry in read.symmetry]
    with pytest.raises(UnreadableError, match=because):
        alone_fibres.check_on_fibres(read, moves)


def test_an_order_past_the_limit_is_not_claimed_and_not_believed(monkeypatch):
    partition = as_partition(*stock("monomial"))
    claims = certify_code(partition).claims
    monkeypatch.setattr(chain, "MAX_ORBIT", 2)
    assert claims.keys() - certify_code(partition).claims.keys() == {"group_order"}
    with pytest.raises(doobcodes.InputError, match="too large"):
        doobcodes.verify(certificate_file(partition, claims))


@pytest.mark.parametrize(("delta", "gamma"), [(16, 2), (2, 26)])
def test_a_module_past_the_limit_is_refused(delta, gamma, verdict):
    empty = Partition(delta, None, (), gamma=gamma, sixtuples=[], triples=[])
    with open(certificate_file(empty, {})) as stream:
        assert verdict(json.load(stream), "stops at|module is too large")[0] == 2


@pytest.mark.parametrize(
    ("delta", "gamma", "symmetry", "method"),
    [(16, 0, (), "orbits"), (17, 0, ("xi",), "orbits"), (0, 22, (), "expansion")],
)
def test_a_limit_holds_only_for_its_own_method(delta, gamma, symmetry, method):
    polynomial = default_polynomial(delta) if symmetry else None
    empty = Partition(delta, polynomial, symmetry, gamma=gamma, sixtuples=[], triples=[])
    assert choose_method(empty) == method


def test_a_generator_must_be_invertible(verdict):
    forged = document(certify_code(as_partition(*stock("monomial"))))
    forged["evidence"]["partition"]["symmetry"].append({"matrix": np.diag([1, 1, 1, 2]).tolist()})
    assert verdict(forged, "no automorphism|not invertible")[0] == 1
