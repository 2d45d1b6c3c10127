"""Groups under which most elements have a stabiliser, and refutations fitted to their items."""

import json

import numpy as np
import pytest
from helpers import ROOT

import doobcodes
from doobcodes.inputs.questions import make_question
from doobcore.runtime.limits import Deadline
from solver import search as searching
from solver.backends import cadical
from solver.cover.model import Model
from solver.cover.problem import Cover
from solver.hybrid.options import OptionSampler
from solver.local.blame import blames
from solver.orbits.blocks import Blocks

CASES = json.loads((ROOT / "benchmarks" / "large-groups.json").read_text())["cases"]
GROUPS = {case["name"]: (case["delta"], case["group"]) for case in CASES}


class InProcess:
    solve = staticmethod(cadical.solve)


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("w20-delta9-order1860", "impossible"),  # It takes a subgroup past 256 elements.
        ("w12-delta10-order10800", "impossible"),
        ("w01-delta8-order3600", "found"),
        pytest.param("w07-delta9-order5580", "impossible", marks=pytest.mark.slow),
        pytest.param("w21-delta10-order116640", "found", marks=pytest.mark.slow),
        pytest.param("hard-delta11-order96100", "impossible", marks=pytest.mark.slow),
    ],
)
def test_a_large_group_is_settled_without_trying_its_subgroups(name, status, monkeypatch):
    monkeypatch.setattr(searching, "refute", lambda *_, **__: pytest.fail("tried subgroups"))
    delta, group = GROUPS[name]
    assert doobcodes.search(delta, group=group, triples="any").status == status


def test_with_few_items_the_sample_has_every_option():
    delta, group = GROUPS["w01-delta8-order3600"]
    question, _ = make_question(delta, {"group": group, "triples": "any"})
    blocks = Blocks(question, Deadline(), table=True)
    everything = np.ones(blocks.count, bool)
    sampler = OptionSampler(blocks, 1, np.random.default_rng(0), Deadline())
    sample = sampler.options(list(blocks.orbits.layers(everything)), [])
    assert sorted(sample.items.tolist()) == sorted(Model(blocks, Deadline()).cover.options.tolist())


@pytest.mark.parametrize(
    ("options", "items", "others"),
    [
        ([[0, 1, -1], [3, -1, -1]], [2], []),
        ([[0, 1, -1], [1, 2, -1], [0, 2, -1], [3, -1, -1]], [0, 1, 2], []),
        ([[0, -1, -1], [1, 4, -1], [2, 4, -1], [3, -1, -1]], [1, 2], [4]),
        ([[0, 1, -1], [2, 3, 4]], None, None),
    ],
)
def test_blame_falls_on_an_empty_item_a_congruence_or_a_core(options, items, others):
    sample = Cover(np.array(options), np.arange(5) < 4, np.zeros(len(options), int))
    first = next(blames(sample, np.ones(5, int), InProcess, Deadline()), None)
    assert (first and [part.tolist() for part in first]) == (items and [items, others])
