"""`analyze` writes a code's whole group, as a certificate and for GAP."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, block_set, random_automorphism

import doobcodes
from doobcodes import Code, analyze, construct
from doobcodes.answers import checking
from doobcodes.api import symmetries
from doobcodes.codes.layout import layout_of
from doobcodes.inputs.group import given_generators
from doobcodes.symmetry import backtrack, whole_group
from doobcodes.symmetry.ring_maps import multiplication
from doobcore.arithmetic.module import LinearMap, Module
from doobcore.arithmetic.polynomial import default_polynomial
from doobcore.arithmetic.ring import GaloisRing
from doobcore.runtime.errors import InternalError

RESULTS = Path(__file__).parents[3] / "results"


def scrambled(code):
    """The same code in a random basis, with all its blocks listed and no symmetry."""
    layout = layout_of(doobcodes.load(code))
    module = layout.module
    matrix = random_automorphism(np.random.default_rng(1), module.delta, module.gamma)
    move = LinearMap.from_matrix(module, matrix)
    listed = whole_group.base_blocks(layout, np.arange(layout.coordinates), ())
    blocks = (move(listed.sixtuples), move(listed.triples), move(listed.order2_triples))
    return doobcodes.Partition(module.delta, None, (), *blocks, module.gamma)


def times_a_unit():
    code = construct(5)
    move = multiplication(GaloisRing(code.polynomial), 0b1001)
    pairs = layout_of(code).all_pairs()[:155]
    return replace(code, symmetry=("xi",), sixtuples=move(pairs), triples=move(code.triples))


CODES = {
    "named": (lambda: construct(9, method="symmetric"), 9198),
    "only xi is listed": (lambda: construct(5), 310),
    "times a unit": (times_a_unit, 310),
    "record": (lambda: scrambled(RESULTS / "largest/delta6.certificate.json"), 2592),
    "with Z2": (lambda: scrambled(f"{RESULTS}/classes/d-7-4-3.json#1"), 144),
    "tiny group": (lambda: construct(7, method="recursive"), 2),
}


@pytest.fixture(params=CODES)
def code_and_order(request):
    make, order = CODES[request.param]
    return make(), order


def test_the_certificate_has_the_same_blocks_and_the_whole_group(code_and_order):
    code, order = code_and_order
    result = analyze(code, certificate="c.json")
    claims = doobcodes.verify("c.json")["claims"]
    assert claims["group_order"] == result["automorphism_order"] == order
    assert result.certificate.claims == claims
    if code.delta < 9:
        assert block_set(Code("c.json")) == block_set(Code(code))
    else:
        assert doobcodes.load("c.json").symmetry == ("xi", "frobenius")


def test_the_file_for_gap_is_read_back(code_and_order):
    code, _ = code_and_order
    result = analyze(code, gap="g.g")
    module, polynomial = Module(code.delta, code.gamma), default_polynomial(code.delta)
    read, _ = given_generators(None, "g.g", module, polynomial, False, keep_matrices=True)
    assert np.array_equal(read, [entry["matrix"] for entry in result["generators"]])


@pytest.mark.skipif(not shutil.which("gap"), reason="needs GAP")
def test_gap_finds_the_same_orders():
    codes = [make() for name, (make, _) in CODES.items() if name != "named"]
    codes.append(DATA / "guava-hamming.txt")
    orders = [analyze(code, gap=f"{i}.g")["automorphism_order"] for i, code in enumerate(codes)]
    script = "".join(f'Read("{i}.g"); Print(Size(G), " ");\n' for i in range(len(codes)))
    done = subprocess.run(["gap", "-q", "-A"], input=script, capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (list(map(str, orders)), "")


def test_a_file_that_this_release_wrote_still_opens():
    assert doobcodes.count("D(7,4+3)", group=DATA / "groups/analyze.g")["group_order"] == 144


def test_a_changed_program_is_not_skipped(doob):
    doob("analyze", f"{RESULTS}/classes/d-7-4-3.json#1", "--gap", "g.g")
    assert doob("count", "D(7,4+3)", "--group", "g.g", "--json").json["group_order"] == 144
    Path("more.g").write_text(Path("g.g").read_text() + "G := DerivedSubgroup(G);;\n")
    assert doob("count", "D(7,4+3)", "--group", "more.g").code == 2


def test_the_command_writes_both_files_or_refuses_at_once(doob):
    shutil.copy(DATA / "d7-7.txt", "h.txt")
    done = doob("analyze", "h.txt", "--certificate", "c.json", "--gap", "g.g", "--json")
    assert (done.json["certificate"], done.json["gap"]) == ("c.json", "g.g")
    assert doob("verify", "c.json", "--json").json["claims"]["group_order"] == 42
    assert doob("analyze", "h.txt", "--gap", "-").out == Path("g.g").read_text()
    assert doob("analyze", "h.txt", "--gap", "h.txt").code == 2
    assert doob("analyze", "h.txt", "--gap", "x", "--certificate", "x").code == 2
    assert doob("analyze", "h.txt", "--gap", "x", "--time-limit", 1e-9).code == 3
    assert not Path("x").exists()


def test_an_order_that_the_checker_does_not_confirm_is_a_failure(monkeypatch):
    def under_less(partition):
        return checking.certify_own(scrambled(partition))

    monkeypatch.setattr(symmetries, "certify_own", under_less)
    with pytest.raises(InternalError, match="another order"):
        analyze(construct(3), certificate="c.json")
    assert not Path("c.json").exists()


def test_nearly_linear_codes_take_few_steps(monkeypatch):
    monkeypatch.setattr(backtrack, "_MAX_WORK", 10**7)
    assert analyze(construct(8, method="recursive")).status == "done"
    assert analyze(construct("D(43563,128+127)"))["automorphism_order"] == 16384


def test_a_search_that_stalls_gives_up_unless_it_has_a_time_limit(monkeypatch):
    monkeypatch.setattr(backtrack, "_MAX_WORK", 1000)
    result = analyze(DATA / "d7-7.txt")
    assert (result.status, result["automorphism_order"]) == ("unknown", None)
    assert analyze(DATA / "d7-7.txt", time_limit=1000)["automorphism_order"] == 42


@pytest.mark.slow
def test_the_record_for_12_in_another_basis():
    path = RESULTS / "largest/delta12.certificate.json"
    result = analyze(scrambled(path), certificate="c.json")
    assert result["automorphism_order"] == doobcodes.verify("c.json")["claims"]["group_order"]
    assert result["automorphism_order"] % 4_667_544 == 0


def test_a_code_whose_only_automorphism_is_the_identity():
    a = [1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 24, 28, 31]
    b = [8, 32, 61, 42, 58, 50, 26, 39, 36, 23, 49, 16, 22, 40, 33, 38, 44, 37, 35, 43, 41]
    spread = doobcodes.Partition(0, None, (), [], [], np.column_stack([a, b]), 6)
    result = analyze(spread, certificate="c.json")
    assert result["automorphism_order"] == result.certificate.claims["group_order"] == 1
    assert result["generators"] == [{"matrix": np.eye(6, dtype=int).tolist()}]
