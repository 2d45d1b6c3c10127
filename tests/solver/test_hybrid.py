import json
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import DATA, run

import doobcodes
from doobcodes.inputs.questions import make_question
from doobcodes.surveys.store import certified_status
from doobcore.runtime import limits
from doobcore.runtime.limits import Deadline
from solver.backends import NAMES
from solver.hybrid import compiler, moves
from solver.hybrid.local_search import LocalSearch

XF = "xi,frobenius"


@pytest.fixture(autouse=True)
def _no_compiling_for_small_cases(monkeypatch):
    """With an empty cache, that would take longer than all these tests."""
    monkeypatch.setattr(compiler, "_UNCOMPILED_SECONDS", float("inf"))


def cycles(delta, *lengths):
    """A matrix that permutes the basis in cycles of these lengths."""
    images, start = np.arange(delta), 0
    for length in lengths:
        images[start : start + length] = np.roll(images[start : start + length], 1)
        start += length
    return np.eye(delta, dtype=int)[images]


def hybrid(delta, **options):
    return doobcodes.search(delta, strategy="hybrid", **options)


@pytest.mark.parametrize(
    ("delta", "options"),
    [
        (2, {"symmetry": "none", "params": "2,1,0"}),
        (6, {"symmetry": "none"}),
        (6, {"symmetry": "none", "params": "671,20,3"}),
        (2, {"symmetry": "none", "gamma": 6, "params": "127,84,3"}),
        (11, {"triples": "any", "permutation": True}),
        (10, {"params": "174592,341,0"}),
        (12, {"symmetry": XF}),
        (15, {"symmetry": XF}),
        (7, {"symmetry": "frobenius"}),
        (6, {"symmetry": "xi^3", "triples": "any"}),
        (8, {"group": [cycles(8, 2, 2)], "triples": "any"}),  # Four parities must come out right.
        (8, {"group": [cycles(8, 5)], "params": "10877,82,9"}),  # All triples must be fixed.
        (6, {"group": [cycles(6, 5)], "triples": "any", "permutation": True}),
    ],
)
def test_it_finds_certified_partitions(delta, options):
    result = hybrid(delta, **options)
    assert (result.status, result["strategy"]) == ("found", "hybrid")
    assert doobcodes.verify(result.certificate).status == "verified"
    assert min(result["blocks_chosen_by_backend"], result["blocks_chosen_otherwise"]) >= 0
    assert f"{result['blocks_chosen_otherwise']} by local search" in result.message


@pytest.mark.parametrize("seed", range(8))
def test_with_no_group_the_rounds_get_only_a_core(seed, monkeypatch):
    """Of the seeds, some need a block to be taken out again."""
    sizes, search = [], LocalSearch.run

    def watched(self, *arguments):
        sizes.append(self.left())
        return search(self, *arguments)

    monkeypatch.setattr(LocalSearch, "run", watched)
    triples = ["any", "teichmuller"][seed % 2]
    result = hybrid(8, symmetry="none", triples=triples, seed=seed)
    assert (result.status, result["blocks_prescribed"]) == ("found", 255 * (seed % 2))
    assert 1000 < max(sizes) < 4**6 / 2
    doobcodes.save(result.certificate, "found.json")
    question, _ = make_question(8, {"symmetry": "none", "triples": triples})
    assert certified_status(Path("found.json"), question) == "found"


def test_a_count_mod_3_that_only_one_option_mends():
    result = hybrid(6, group=DATA / "groups" / "one-threefold-option.json", triples="any")
    assert result.status == "found"


@pytest.mark.parametrize("backend", NAMES)
def test_the_back_end_covers_the_hard_layers(backend):
    result = doobcodes.search(6, symmetry="none", triples="any", backend=backend)
    assert (result["strategy"], result["blocks_prescribed"]) == ("hybrid", 0)
    assert 55 <= result["blocks_chosen_by_backend"] <= 63  # A kick may replace a triple.
    assert result["blocks_chosen_by_backend"] + result["blocks_chosen_otherwise"] == 63 + 651


def test_a_stuck_search_starts_a_new_round(monkeypatch):
    search, is_stuck = LocalSearch.run, iter([True, False])
    monkeypatch.setattr(LocalSearch, "run", lambda *given: not next(is_stuck) and search(*given))
    result = hybrid(5, symmetry="none", triples="any")
    assert (result.status, result["stages"]) == ("found", 2)


def test_giving_up_is_not_impossible_and_auto_falls_back_on_the_model(monkeypatch):
    monkeypatch.setattr(LocalSearch, "run", lambda *arguments: False)
    monkeypatch.setattr("solver.search._ROUNDS", 2)
    asked = {"group": [cycles(5, 5)], "triples": "any"}
    result = hybrid(5, **asked)
    assert (result.status, result.certificate) == ("unknown", None)
    assert "proves nothing" in result.message
    assert doobcodes.search(5, **asked)["strategy"] == "complete"


@pytest.mark.slow
def test_compiled_or_not_a_seed_gives_the_same_partition(monkeypatch):
    questions = [(6, {"group": [cycles(6, 2, 2, 2)], "params": "660,9,36"}), (11, {})]
    found = []
    for items in (2**30, 0):
        monkeypatch.setattr(compiler, "_process", compiler._Process())
        monkeypatch.setattr(compiler, "_UNCOMPILED_ITEMS", items)
        monkeypatch.setattr(compiler, "_UNCOMPILED_SECONDS", items)
        found.append([hybrid(delta, seed=5, **options) for delta, options in questions])
        assert compiler._process.is_compiled == (items == 0)
    for plain, compiled in zip(*found, strict=True):
        assert np.array_equal(plain.partitions[0].sixtuples, compiled.partitions[0].sixtuples)


def test_a_small_job_loads_no_compiler():
    script = (
        "import sys, doobcodes; print(doobcodes.search(13)['strategy'], 'numba' in sys.modules)"
    )
    assert run([sys.executable, "-c", script]).stdout.split() == ["hybrid", "False"]


def test_with_numba_switched_off_the_search_stays_in_python(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    script = (
        "import doobcodes; from solver.hybrid import compiler; compiler._UNCOMPILED_ITEMS = 0;"
        "print(doobcodes.search(11).status)"
    )
    assert run([sys.executable, "-c", script]).stdout == "found\n"


def test_a_short_time_limit_neither_prevents_nor_covers_the_first_compilation(monkeypatch):
    numba, clock = pytest.importorskip("numba"), [0]

    def take_steps(packing, pairs, steps):
        return moves.take_steps(compiler.viewed(packing), compiler.viewed(pairs), steps)

    def compile_for_a_minute(types):
        with numba.core.event.trigger_event("numba:compile"):
            clock[0] += 60

    take_steps.compile = compile_for_a_minute
    monkeypatch.setattr(compiler, "_dispatcher", lambda: take_steps)
    monkeypatch.setattr(compiler, "_process", compiler._Process())
    monkeypatch.setattr(compiler, "_UNCOMPILED_ITEMS", 0)
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    monkeypatch.setattr("numba.core.event.timer", lambda: clock[0])
    assert hybrid(11, time_limit=2).status == "found"
    assert clock == [60]


def test_size_and_memory_are_checked_first(monkeypatch):
    with pytest.raises(doobcodes.InputError, match="leaves 33,558,527 items"):
        doobcodes.search(13, symmetry="none")
    monkeypatch.setattr(limits, "available_memory", lambda: 10**8)
    for delta, options in [(12, {"symmetry": "none"}), (25, {})]:
        with pytest.raises(doobcodes.InputError, match="memory"):
            doobcodes.search(delta, **options)


def test_what_was_listed_in_time_is_delivered(monkeypatch):
    received = []
    monkeypatch.setattr(Deadline, "remaining", lambda self: 1000 if len(received) < 7 else 0)
    result = doobcodes.search(5, limit=100_000, time_limit=1000, on_found=received.append)
    assert (result.status, result["listed"], result["exhausted"]) == ("found", 7, False)
    assert list(result.partitions) == received
    assert "time limit" in result.message


def test_the_statistics_leave_out_the_prescribed_triples_and_the_certificate_does_not():
    result = doobcodes.search(4, permutation=True, strategy="complete")
    doobcodes.save(result.certificate, "no.json")
    with open("no.json") as stream:
        evidence = json.load(stream)["evidence"]
    assert (len(evidence["items"]), len(evidence["options"])) == (9, 31)
    assert result["items"] == 9 - 2  # Those of the prescribed triples' units and doubles.
