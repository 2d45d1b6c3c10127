"""The search by orbits, in modules that are too large for a table of their elements."""

import numpy as np
import pytest

import doobcodes
from doobcodes.inputs.questions import make_question
from doobcore.arithmetic import group_order, z4
from doobcore.arithmetic.module import Module
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.arithmetic.ring import symmetry_map
from doobcore.runtime.limits import Deadline
from solver.cover.problem import as_covers
from solver.orbits import general
from solver.orbits.blocks import Blocks


def on_ring(delta, *names):
    maps = (symmetry_map(Module(delta), default_polynomial(delta), name) for name in names)
    return [np.array(one.matrix()) for one in maps]


def widened(matrix, before, after):
    whole = np.eye(before + len(matrix) + after, dtype=int)
    whole[before : before + len(matrix), before : before + len(matrix)] = matrix
    return whole


def wreath(base, count, *, symmetric=False):
    """The wreath product with the cyclic or the symmetric group."""
    size, one = len(base[0]), np.eye(count, dtype=int)
    top = [np.roll(one, 1, axis=0), *[one[[1, 0, *range(2, count)]]] * symmetric]
    moves = [np.kron(move, np.eye(size, dtype=int)) for move in top]
    return moves + [widened(matrix, 0, size * (count - 1)) for matrix in base]


def monomial(count):
    conjugation = np.kron(np.eye(count, dtype=int), *on_ring(2, "frobenius"))
    return [*wreath(on_ring(2, "xi"), count, symmetric=True), conjugation]


def in_another_basis(group):
    size = len(group[0])
    lower, upper = np.random.default_rng(0).integers(4, size=(2, size, size))
    change = (np.tril(lower, -1) + np.eye(size)) @ (np.triu(upper, 1) + np.eye(size))
    change = (change % 4).astype(np.uint8)
    return [change @ matrix @ z4.inverse(change) % 4 for matrix in group]


def blocks_of(delta, **options):
    return Blocks(make_question(delta, options | {"triples": "any"})[0], Deadline(), table=False)


F21 = on_ring(3, "xi", "frobenius")
slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("delta", "options", "order"),
    [
        (14, {"symmetry": "xi^3"}, 2 * 5461),
        (13, {"gamma": 2, "symmetry": "xi"}, 2 * 8191),
        pytest.param(14, {"group": in_another_basis(monomial(7))}, 4 * 3**7 * 5040, marks=slow),
        pytest.param(15, {"group": wreath(F21, 5)}, 2 * 21**5 * 5, marks=slow),
        pytest.param(16, {"group": monomial(8)}, 4 * 3**8 * 40320, marks=slow),
        pytest.param(16, {"symmetry": "xi^5,f"}, 2 * 13107 * 16, marks=slow),
    ],
)
def test_a_code_is_found_and_certified(delta, options, order):
    result = doobcodes.search(delta, **options)
    assert (result.status, result["claims"]["group_order"]) == ("found", order)


def test_a_no_has_a_certificate():
    result = doobcodes.search(14, group=wreath(on_ring(2, "xi", "frobenius"), 7, symmetric=True))
    assert result.status == "impossible"
    assert doobcodes.verify(result.certificate).status == "verified"


@pytest.mark.parametrize(
    ("delta", "options", "message"),
    [
        (16, {"symmetry": "none"}, f"leaves {(4**16 + 2**16) // 2 - 1:,} items"),
        (13, {"symmetry": "f"}, f"leaves {(4**13 + 2**13 + 12 * (4 + 2)) // 26 - 1:,} items"),
        (16, {"symmetry": "xi^85"}, "leaves about 2,800,000 items"),
        (17, {"symmetry": "f"}, r"the limit .* is 2\^32"),
        (3, {"symmetry": "xi", "gamma": 20}, r"gamma is over 20, is 2\^24"),
    ],
)
def test_too_many_items_are_refused_with_their_number(delta, options, message):
    with pytest.raises(doobcodes.InputError, match=message):
        blocks_of(delta, **options)


def test_too_many_orbits_mod_2_are_refused():
    shears = [np.eye(13, dtype=int) + 2 * on_ring(13, f"xi^{k}")[0] % 4 for k in range(1, 14)]
    with pytest.raises(doobcodes.InputError, match="8,192 orbits modulo 2"):
        blocks_of(13, group=shears)


def test_a_sampled_layer_agrees_with_the_whole_one(monkeypatch):
    """The same items, stabilisers and blocks within one item, with no table and fewer points."""
    group, random = wreath(on_ring(2, "xi"), 4), np.random.default_rng(0)
    whole = blocks_of(8, group=group)
    monkeypatch.setattr(general, "MAX_MODEL_BITS", 0)
    monkeypatch.setattr(general, "_FIRST_DRAW", 512)
    sampled = blocks_of(8, group=group)
    renumbered = whole.orbits.item(sampled.orbits.representatives)
    elements = np.arange(1, whole.module.size)
    assert (renumbered[sampled.orbits.item(elements)] == whole.orbits.item(elements)).all()

    def described(blocks):
        layers, alone = list(blocks.orbits.layers(np.ones(blocks.count, bool))), set()
        for layer in layers:
            assert (blocks.orbits.item(layer.points) == layer.items[:, None]).all()
            points = blocks.module.digits(layer.points)[..., None, None, :]
            assert (points @ blocks.module.digits(layer.stabiliser) % 4 == points).all()
            three = blocks.three(*blocks.orbits.within_one_item(layer, 10**6, random))
            options = as_covers(whole.orbits.item(blocks.admissible(three)[0]))
            alone.update(options[options[:, 1] < 0, 0].tolist())
        items = sorted(sorted(whole.orbits.item(layer.points[:, 0])) for layer in layers)
        return items, alone, any(layer.is_sample for layer in layers)

    items, alone, is_sample = described(sampled)
    monkeypatch.undo()
    assert is_sample
    assert alone
    assert (items, alone, False) == described(whole)


def test_an_order_that_is_too_much_work_is_left_open():
    module, group = Module(8), in_another_basis(monomial(4))
    assert group_order.order_within_reach(module, group) == 2 * 3**4 * 24
    assert group_order.order_within_reach(module, group, most_work=8**4) is None
