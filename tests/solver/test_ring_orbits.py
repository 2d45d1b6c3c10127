"""The items under <xi, frobenius^k>, against the table of all elements and against the ring."""

import numpy as np
import pytest

from doobcodes.inputs.questions import make_question
from doobcore.arithmetic.module import LinearMap
from doobcore.arithmetic.ring import XI, GaloisRing
from doobcore.runtime.batches import batches
from doobcore.runtime.limits import Deadline
from solver.hybrid.compiler import viewed
from solver.hybrid.packing import empty_packing
from solver.hybrid.pairs import draw, pairs_in
from solver.orbits.fibres import Fibres
from solver.orbits.general import FibreOrbits
from solver.orbits.necklaces import least_string, list_necklaces, rank
from solver.orbits.points import Points
from solver.orbits.ring import RingOrbits


def ring_of(delta):
    return GaloisRing(make_question(delta, {})[0].polynomial)


def same_classes(labels, others):
    pairs = set(zip(labels.tolist(), others.tolist(), strict=True))
    return len(pairs) == len(set(labels.tolist())) == len(set(others.tolist()))


@pytest.mark.parametrize(("length", "step"), [(2, 1), (7, 1), (12, 1), (12, 3), (12, 6), (7, 7)])
def test_necklaces_are_numbered_in_the_order_of_their_least_strings(length, step, monkeypatch):
    deadline, sign = Deadline(), 1 if step == length else 2**length - 1
    monkeypatch.setattr(deadline, "batches", lambda count, _: batches(count, lambda *_: None, 21))
    necklaces, listed = list_necklaces(length, step, sign, deadline)
    least = []
    for string in range(2**length):
        texts = f"{string:0{length}b}", f"{string ^ sign:0{length}b}"
        least.append(min(int(t[i:] + t[:i], 2) for t in texts for i in range(0, length, step)))
    assert listed.tolist() == sorted(set(least))
    assert listed[rank(necklaces, least_string(necklaces, np.arange(2**length)))].tolist() == least


@pytest.mark.parametrize(("delta", "step"), [(2, 1), (3, 3), (5, 1), (6, 1), (6, 2), (6, 3)])
def test_the_items_are_those_of_the_table(delta, step):
    ring, random = ring_of(delta), np.random.default_rng(0)
    maps = [LinearMap(ring, ring.symmetry_images(g)).matrix() for g in ("xi", f"frobenius^{step}")]
    ours, table = (
        RingOrbits(ring, step, Deadline()),
        FibreOrbits(Fibres(ring, maps, Deadline()), Deadline()),
    )
    elements = np.arange(1, ring.size)
    items = ours.item(elements)
    assert same_classes(items, table.item(elements))
    assert same_classes(ours.unsigned(elements), table.unsigned(elements))
    assert (ours.short[items] == table.short[table.item(elements)]).all()
    assert (np.bincount(items) == ours.sizes).all()

    others = random.permutation(elements)
    moved, representatives = ours.to_representative(elements, others), ours.representatives[items]
    assert (ours.to_representative(elements, elements) == representatives).all()
    free = ~ours.short[items] & (elements & ring.low != 0)  # Just one symmetry takes these there.
    assert (
        table.to_representative(representatives, moved) == table.to_representative(elements, others)
    )[free].all()


@pytest.mark.parametrize(("delta", "step"), [(9, 9), (11, 1), (12, 2), (14, 1)])
def test_a_pair_names_the_item_of_its_sum(delta, step):
    orbits = RingOrbits(ring_of(delta), step, Deadline())
    layers = [each for each in orbits.layers(orbits.representatives != 2) if len(each.items) > 4]
    bounds = np.cumsum([0, 0, *(len(layer.items) for layer in layers)], dtype=np.int32)
    pairs = viewed(pairs_in(layers, orbits.point_items(), orbits.module.low))
    packing = viewed(empty_packing(0, bounds, 0, 1))
    for priority, layer in list(enumerate(layers, 1)) * 5:
        count = draw(packing, pairs, priority)
        batch = pairs.x, pairs.y, pairs.mate_number, pairs.total
        x, y, mate_number, total = (np.array(values[:count]) for values in batch)
        first = layer.first(x - bounds[priority])
        second = layer.second((y - bounds[priority]) * layer.mates_per_item + mate_number)
        assert count > 0
        assert (orbits.item(orbits.module.add(first, second)) == total).all()


@pytest.mark.parametrize("delta", [9, 24, 31])
def test_the_points_of_a_ring_of_any_size(delta):
    ring, random = ring_of(delta), np.random.default_rng(0)
    points = Points(ring, Deadline(), rotating=True)
    strings, exponents = random.integers(2**delta - 1, size=(2, 5))
    units = points.unit(strings)
    powers = np.array([ring.power(XI, exponent) for exponent in exponents.tolist()])
    scaled = ring.products(units, powers)
    assert scaled.tolist() == list(map(ring.multiply, units.tolist(), powers.tolist()))
    assert (points.divided(scaled, ring.double(powers)) == units).all()
    assert (points.of(ring.negate(scaled)) == strings ^ (2**delta - 1)).all()
    conjugates = np.array(list(map(ring.frobenius, scaled.tolist())))
    assert (points.of(conjugates) == 2 * strings % (2**delta - 1)).all()
