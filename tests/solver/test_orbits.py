"""Items, layers and mates, against whole groups listed by brute force."""

import numpy as np
import pytest
from helpers import random_small_element

from doobcodes.inputs.questions import make_question
from doobcore.arithmetic.powers import residues
from doobcore.arithmetic.ring import symmetry_map
from doobcore.runtime.limits import Deadline
from solver.hybrid.parity import item_parities
from solver.orbits.admissible import same_block
from solver.orbits.blocks import Blocks
from solver.orbits.fibres import SAMPLE
from solver.orbits.mates import mate_cosets

CYCLE, SWAP = np.eye(4, dtype=int)[[1, 2, 0, 3]], np.eye(4, dtype=int)[[1, 0, 2, 3]]
OMEGA, CONJUGATION = np.array([[0, 3], [1, 3]]), np.array([[1, 3], [0, 3]])
MONOMIAL = [
    np.kron([[1, 0], [0, 0]], OMEGA) + np.diag([0, 0, 1, 1]),
    np.kron([[0, 1], [3, 0]], np.eye(2, dtype=int)),
    np.kron(np.eye(2, dtype=int), CONJUGATION),
]
"""A monomial group over GR(4^2), of which the solver takes only a sample."""
SHEARING = [
    [[0, 3, 0, 0], [1, 3, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
    [[1, 0, 2, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]],
]
"""On Z4^2 x Z2^2, and past the size of the sample too."""
QUESTIONS = [
    (4, {"group": MONOMIAL}),
    (2, {"gamma": 2, "group": SHEARING}),
    (4, {"group": [CYCLE, SWAP], "params": "37,2,9"}),
    (4, {"group": [np.eye(4, dtype=int)[[1, 2, 3, 0]] * [3, 1, 1, 1]]}),
    (3, {"gamma": 2, "group": [random_small_element(np.random.default_rng(3), 3, 2)]}),
    (4, {"symmetry": "xi,frobenius"}),
    (6, {"symmetry": "xi,frobenius"}),
]


def blocks_of(delta, options):
    return Blocks(make_question(delta, options | {"triples": "any"})[0], Deadline(), table=False)


def whole_group(blocks):
    """With -1, as a row of images for each element."""
    module, question = blocks.module, blocks.question
    everything = np.arange(module.size)
    moves = [symmetry_map(module, question.polynomial, g)(everything) for g in question.symmetry]
    group, seen = [everything], {module.basis.tobytes()}
    for element in group:
        for move in [*moves, module.negate(everything)]:
            if (key := move[element[module.basis]].tobytes()) not in seen:
                seen.add(key)
                group.append(move[element])
    return np.array(group)


@pytest.mark.parametrize(("delta", "options"), QUESTIONS)
def test_items_and_layers(delta, options):
    blocks = blocks_of(delta, options)
    orbits, group = blocks.orbits, whole_group(blocks)
    for item, representative in enumerate(orbits.representatives):
        members = np.unique(group[:, representative])
        assert len(members) == orbits.sizes[item]
        assert (orbits.item(members) == item).all()
        assert (orbits.to_representative(members, members) == representative).all()
        fixing_up_to_sign = np.isin(
            group[:, representative], [representative, blocks.module.negate(representative)]
        )
        assert orbits.short[item] == (fixing_up_to_sign.sum() > 2)
    layers = list(orbits.layers(np.ones(blocks.count, bool)))
    assert sorted(np.concatenate([layer.items for layer in layers])) == list(range(blocks.count))
    for layer in layers:
        rows = np.arange(len(layer.items))
        seconds = layer.second(np.arange(len(rows) * layer.mates_per_item))
        assert (orbits.item(seconds).reshape(len(rows), -1) == layer.items[:, None]).all()
        elements = np.concatenate([layer.first(rows), seconds])
        fixes = group[:, elements] == elements
        assert (fixes == fixes[:, :1]).all()


@pytest.mark.parametrize(("delta", "options"), QUESTIONS[:6])
def test_the_cosets_hold_every_admissible_mate(delta, options):
    blocks, random = blocks_of(delta, options), np.random.default_rng(0)
    module = blocks.module
    for layer in blocks.orbits.layers(np.ones(blocks.count, bool)):
        x = layer.first(np.array([0]))
        found = list(mate_cosets(module, x, layer.stabiliser, Deadline()))
        drawn = {y for coset in found for y in coset.sample(module, 4000, random)[1].tolist()}
        three, _ = blocks.admissible(blocks.three(x, np.arange(module.size)))
        assert set(three[:, 1].tolist()) <= drawn
        moves_x_only = blocks.order_2[layer.items[0]]
        if len(layer.stabiliser) and not moves_x_only:
            assert len(drawn) < module.size


@pytest.mark.parametrize(("delta", "options"), QUESTIONS[:2])
def test_the_sampled_stabilisers_rule_out_what_the_whole_group_does(delta, options):
    blocks = blocks_of(delta, options)
    module, group = blocks.module, whole_group(blocks)
    assert len(group) > SAMPLE
    for item, representative in enumerate(blocks.orbits.representatives):
        mates = np.arange(module.size)
        if blocks.order_2[item]:  # The solver leaves -1 to the test of the block's type.
            mates = mates[same_block(module, representative, mates, module.negate(mates))]
        moved = group[group[:, representative] == representative][:, mates]
        invariant = same_block(module, representative, mates, moved).all(axis=0)
        assert (blocks.orbits.stabilised(np.full(len(mates), item), mates) == invariant).all()


def test_the_parities_of_generic_blocks():
    """With no group they are the residues. Under xi there are none."""
    random, nothing = np.random.default_rng(0), np.zeros(0, int)
    blocks = blocks_of(4, {"symmetry": "none"})
    (layer,) = blocks.orbits.layers(~blocks.order_2)
    rows = np.arange(len(layer.items))
    found, total = item_parities(blocks, layer, rows, nothing, random)
    assert (found == residues(layer.first(rows))).all()
    assert total == 0
    assert len(set(item_parities(blocks, layer, rows, rows[:1], random)[0])) == 8
    blocks = blocks_of(9, {})
    (layer,) = blocks.orbits.layers(~blocks.order_2)
    assert not item_parities(blocks, layer, rows, nothing, random)[0].any()
