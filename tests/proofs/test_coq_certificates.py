"""Coq accepts the files of true certificates, and rejects false ones by its own computation.

Checking the checkers' proofs takes most of the time of a small file. So one file of each shape is
checked whole, and the others share one compiled copy of the checkers.
"""

import json
import re
from dataclasses import replace
from pathlib import Path

import coq_refutations
import numpy as np
import pytest
from coq_checkers import NO_ASSUMPTIONS, compiled_verdict, coqc
from helpers import DATA, ROOT, tool

import doobcodes
from certify.reading import read_question
from certify.refutations.cover import Cover
from certify.stated import Verified
from certify.verification import verify_certificate
from doobcodes.exports.coq.cover import Items
from doobcodes.exports.coq.script import heading, listed
from doobcodes.kinds.table import coq_source
from doobcore.files.code_json import parse_elements

CHECKERS = ["CheckSymmetry", "CheckCyclic", "CheckNoCyclic", "CheckRefutation"]


def path_of(name):
    folder = "certificates" if name.startswith("local") else "version1"
    return DATA / folder / f"{name}.certificate.json"


def source_of(name):
    return coq_source(verify_certificate(path_of(name)))


def stated_cover(question, evidence):
    """The cover problem that a refutation lists, whether or not those are all the options."""
    items = Items(question, evidence)
    if "options" in evidence:
        doubles = [[items.involutions[item] for item in met] for met in evidence["options"]]
        triples = [0 if all(sizes) else sum(sizes) for sizes in doubles]
        options = evidence["options"]
    else:
        found = set()
        for item, mates in enumerate(evidence["blocks"]):
            elements = parse_elements(mates, "triples", question.delta, question.gamma)
            found.update(items.options_through(item, elements))
        options, triples = [list(met) for met, _ in sorted(found)], [t for _, t in sorted(found)]
    counts = len(items.representatives), items.required, sum(items.involutions)
    return Cover(question, *counts, options, triples)


def unchecked(document):
    """A refutation as it stands, with the Python verifier bypassed."""
    evidence = document["evidence"]
    drat = ([], "\n".join(evidence["drat"])) if "drat" in evidence else None
    cover = stated_cover(read_question(evidence["question"]), evidence)
    return Verified(document["kind"], document["claims"], evidence, drat=drat, model=cover)


def replace_once(source, old, new):
    """Change the data or the theorem, and leave the checkers alone."""
    checkers, title, rest = source.partition(heading("The data"))
    assert old in rest
    return checkers + title + rest.replace(old, new, 1)


@pytest.fixture(scope="module")
def verdict(tmp_path_factory):
    return compiled_verdict(CHECKERS, tmp_path_factory.mktemp("coq"))


@pytest.mark.parametrize(
    ("name", "theorem"),
    [
        ("xi", "perfect 155 31 (code 5 H) /\\ partitions 5 0 H /\\ shape H 155 0 31"),
        ("cyclic", "(perfect 7 7 (code 3 H) /\\ shape H 7 0 7) /\\ cyclic (code 3 H)"),
        ("no-cyclic", "~ has_cyclic_code (N.to_nat 2667) (N.to_nat 127)"),
        (
            "drat",
            "~ (exists H : matrix, invariant_partition {| delta := 4; gamma := 0; "
            "polynomial := digits 1320%uint; generators := [Xi 1]; params := (35, 0, 15); "
            "pure_permutation := true; teichmuller_triples := true |} H)",
        ),
    ],
    ids=["xi", "cyclic", "no-cyclic", "drat"],
)
def test_plain_coqc_prints_the_theorem_and_no_assumption(tmp_path, name, theorem):
    done = coqc(source_of(name), tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    printed = " ".join(done.stdout.split())
    assert theorem in printed
    assert printed.endswith(NO_ASSUMPTIONS)


@pytest.mark.parametrize(
    "name",
    [
        "partition",
        "check-matrix",
        "obstruction",
        "split",
        "local-no-option",
        "local-congruence",
        "local-inequality",
        "local-drat",
        "local-delta15",
    ],
)
def test_each_other_proof_is_accepted(verdict, name):
    assert verdict(source_of(name))


def test_a_drat_proof_that_counts_triples_is_accepted(verdict):
    path = ROOT / "results" / "prime-order" / "class02-m8.certificate.json"
    source = coq_source(verify_certificate(path))
    assert re.search(r"Count \d+ \d+", source)
    assert verdict(source)


def test_a_matrix_with_dependent_rows_is_taken_as_it_is(verdict):
    matrix = verify_certificate(path_of("check-matrix")).code
    random = np.random.default_rng(0)
    rows = np.vstack([random.integers(4, size=(3, 4)) @ matrix.rows, 3 * matrix.rows]) % 4
    certificate = doobcodes.certify(replace(matrix, rows=rows)).certificate
    source = coq_source(verify_certificate(certificate))
    assert "perfect 7 7 (code 7 H)" in source
    assert verdict(source)


@pytest.mark.parametrize("graph", ["D(0,1)", "D(0,5)"])
def test_a_partition_without_a_ring_is_accepted(verdict, graph):
    certificate = doobcodes.certify(doobcodes.construct(graph)).certificate
    assert verdict(coq_source(verify_certificate(certificate)))


@pytest.mark.parametrize(
    ("name", "definition"),
    [
        ("xi", "sixtuple_columns"),
        ("partition", "order2_columns"),
        ("check-matrix", "triple_columns"),
        ("cyclic", "back_columns"),
        ("no-cyclic", "odd_part"),
        ("obstruction", "the_options"),
        ("split", "weights_1_of_items"),
        ("drat", "the_lemmas"),
        ("local-inequality", "the_items"),
        ("local-drat", "the_links"),
    ],
)
def test_a_changed_digit_is_rejected(verdict, name, definition):
    source = source_of(name)
    start, digit = re.search(rf"(Definition {definition} [^=]*=\D*)(\d)", source).groups()
    assert not verdict(replace_once(source, start + digit, start + str((int(digit) + 1) % 4)))


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (
            "xi",
            "[Xi 1; Frobenius 1]",
            "[Images (vectors [01000; 10000; 00100; 00010; 00001]%uint)]",
        ),
        ("xi", "basic_primitive 5 (digits 32300", "basic_primitive 5 (digits 10100"),
    ],
)
def test_the_evidence_does_not_prove_a_false_theorem(verdict, name, old, new):
    assert not verdict(replace_once(source_of(name), old, new))


def document_of(name):
    return json.loads(path_of(name).read_text())


def asking(document, **changes):
    """The same evidence for another question."""
    document["evidence"]["question"] |= changes
    return coq_source(unchecked(document))


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("local-no-option", {"permutation": False}),
        ("local-delta15", {"permutation": False}),
        ("local-congruence", {"permutation": False}),
        ("drat", {"permutation": False}),
        ("obstruction", {"symmetry": []}),
        ("split", {"params": [8, 1, 4]}),
    ],
)
def test_a_refutation_fails_for_a_question_that_has_a_partition(verdict, name, change):
    assert not verdict(asking(document_of(name), **change))


def test_the_theorem_must_state_the_question_that_was_checked(verdict):
    source = replace_once(source_of("obstruction"), " generators := [Xi 1]", " generators := []")
    with pytest.raises(AssertionError, match="check_refutation_sound the_question"):
        verdict(source)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("is_teichmuller := true", "is_teichmuller := false"),
        ("is_pure := true", "is_pure := false"),
        ("Prescribed 0", "Prescribed 1"),
        ("orbit_elements := ", "orbit_elements := 1 + 0 * "),
        (":= [Plan", ":= tl [Plan"),
    ],
)
def test_what_the_exporter_supplies_is_not_trusted(verdict, old, new):
    source = replace_once(source_of("local-delta15"), old, new)
    stated = {"is_teichmuller": "teichmuller_triples", "is_pure": "pure_permutation"}
    if field := stated.get(old.split()[0]):
        source = replace_once(source, f"{field} := true", f"{field} := false")
    assert not verdict(source)


def test_words_that_differ_on_the_item_are_no_tie(verdict):
    """As a tie, 1 and -1 would leave no mates of this item of order 4."""
    forgery = document_of("local-inequality")
    forgery["evidence"] |= {"blocks": [[], []]}
    source, count = re.subn(r"(Plan \d) \[.*?\)\]", r"\1 [([], [1])]", asking(forgery))
    assert count == 2
    assert not verdict(source)


def test_large_exponents_are_cheap_in_a_large_module(verdict):
    document = json.loads((ROOT / "results" / "findings" / "delta27-pure.json").read_text())
    order = 2**27 - 1
    # The new generator is the inverse of xi, and the new power gives the old subgroup.
    document["evidence"]["subgroup"][0]["power"] += order << 34
    source = asking(document, symmetry=[f"xi^{order - 1}", "frobenius"])
    assert f"generators := [Xi (N.to_nat {order - 1}); Frobenius 1]" in source
    assert verdict(source)


@pytest.mark.parametrize("strategy", ["auto", "complete"])
def test_a_matrix_may_mix_z4_and_z2(verdict, strategy):
    matrix = [[1, 0, 2, 0], [0, 1, 0, 0], [0, 1, 1, 0], [0, 0, 0, 1]]
    found = doobcodes.search(2, gamma=2, params=(7, 4, 3), group=[matrix], strategy=strategy)
    assert found.certificate.kind.startswith("impossible")
    assert verdict(coq_source(verify_certificate(found.certificate)))


def test_the_check_of_many_refutations_names_a_false_one(tmp_path, monkeypatch):
    true, false = path_of("local-inequality"), DATA / "forgeries" / "false-impossible.json"
    monkeypatch.setattr(
        coq_refutations, "verify_certificate", lambda path: unchecked(json.loads(path.read_text()))
    )
    tool("coqc")
    assert coq_refutations.check([true, false], tmp_path) == [false]


def test_the_forgery_that_leaves_out_an_option_is_rejected(verdict):
    forgery = json.loads((DATA / "forgeries" / "false-impossible.json").read_text())
    assert not verdict(coq_source(unchecked(forgery)))


def test_a_true_proof_for_too_few_options_is_rejected(verdict):
    """A code exists. Without its options an item has none, so only the model is at fault."""
    forgery = json.loads((DATA / "forgeries" / "false-impossible.json").read_text())
    forgery["evidence"] |= {"options": [[0, 1]], "drat": ["0"]}
    source = coq_source(unchecked(forgery))
    assert "Step []" in source
    assert not verdict(source)


@pytest.mark.parametrize(
    "change",
    [
        {"blocks": [[], ["2200"]]},
        {"inequality": {"weights": [-1, -1, 1], "triple_weight": 0}},
        {"inequality": {"weights": [0, 0, 1], "triple_weight": 0}},
    ],
    ids=["a block is left out", "the whole is light", "an option is heavy"],
)
def test_a_forged_local_refutation_is_rejected(verdict, change):
    forgery = document_of("local-inequality")
    forgery["evidence"] |= change
    assert not verdict(coq_source(unchecked(forgery)))


@pytest.mark.parametrize("name", ["local-congruence", "local-drat"])
def test_a_local_refutation_without_the_blocks_of_an_item_is_rejected(verdict, name):
    forgery = document_of(name)
    blocks = forgery["evidence"]["blocks"]
    forgery["evidence"]["blocks"] = [[] for _ in blocks]
    assert not verdict(asking(forgery))


def test_the_header_says_to_make_a_received_file_again(doob):
    header = source_of("no-cyclic").partition("*)")[0]
    command = re.search(r"doob (verify CERTIFICATE.json .*)", header)[1].split()
    command[1] = path_of("no-cyclic")
    assert doob(*command).code == 0
    assert Path(command[-1]).read_text(encoding="utf-8") == source_of("no-cyclic")


def test_a_list_of_any_length_can_be_read(tmp_path):
    """Written in one pair of brackets, this list would overflow the stack of Coq's parser."""
    source = f"""From Coq Require Import List. Import ListNotations.
    Goal Nat.eqb (length {listed(["tt"] * 40_000)}) (200 * 200) = true. now vm_compute. Qed."""
    assert coqc(source, tmp_path).returncode == 0
