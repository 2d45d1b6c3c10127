"""The build of proofs/ fails on every kind of gap. These run it on a project of tiny files."""

import os
import shutil

import pytest
from helpers import ROOT, run, tool

STATEMENTS = "Definition small_statement : Prop := forall p : Prop, ~ ~ (p \\/ ~ p).\n"
HEADER = "From Doob Require Import Statements.\n"
THEOREM = "Theorem small : small_statement.\n"
HONEST = THEOREM + "Proof. intros p. tauto. Qed.\n"
COROLLARY = "Corollary wrong : 0 = 1.\nProof. destruct absurd. Qed.\n"
LOOP = "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\n"
CLASSIC = "Proof. exact Classical_Prop.classic. Qed."
SEALED = (
    "Module Type Anything. Hypothesis wrong : 0 = 1. End Anything.\n"
    f"Module Sealed : Anything. Hypothesis absurd : False. {COROLLARY} End Sealed."
)


@pytest.fixture
def project(tmp_path):
    for name in ("Makefile", "audit.sh"):
        shutil.copy(ROOT / "proofs" / name, tmp_path)
    (tmp_path / "Statements.v").write_text(STATEMENTS)
    return tmp_path


def build(project, theorems):
    tool("coqc")
    (project / "Theorems.v").write_text(HEADER + theorems)
    return run([tool("make")], cwd=project)


def test_an_honest_proof_passes_and_its_assumptions_are_printed(project):
    result = build(project, HONEST)
    assert result.returncode == 0, result.stderr
    assert "small: Closed under the global context" in result.stdout


@pytest.mark.parametrize(
    ("theorems", "reason"),
    [
        pytest.param(
            HONEST + "Lemma unused : False. Admitted.\n",
            "leave something unproved",
            id="a gap that no theorem uses",
        ),
        pytest.param(
            "Require Import Classical_Prop.\n"
            + THEOREM
            + "Proof. intros p no. exact (no (classic p)). Qed.\n",
            "rest on assumptions: small",
            id="an axiom of the library",
        ),
        pytest.param(
            LOOP + THEOREM + "Proof. destruct (loop 0). Qed.\n",
            "change what Coq checks",
            id="a check switched off",
        ),
        pytest.param(
            HONEST + "Hypothesis absurd : False.\n" + COROLLARY,
            "assume this: Axioms: Theorems.absurd",
            id="a corollary of a hypothesis",
        ),
        pytest.param(
            HONEST + "Section S.\nVariable absurd : False.\n" + COROLLARY + "End S.\n",
            "can hide a hypothesis",
            id="a corollary in a section",
        ),
        pytest.param(
            "Theorem small : False -> small_statement.\nProof. tauto. Qed.\n",
            "does not prove small_statement",
            id="a weaker theorem",
        ),
        pytest.param(
            "Definition small_statement := True.\n" + THEOREM + "Proof. exact I. Qed.\n",
            "Statements.small_statement",
            id="a statement hidden by a namesake",
        ),
    ],
)
def test_a_gap_fails_the_build(project, theorems, reason):
    result = build(project, theorems)
    assert result.returncode != 0
    assert reason in result.stderr.replace("\n", " ")


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("Unset Guard\n  Checking.", "change what Coq checks"),
        ("#[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n.", "change what"),
        ("Variable absurd : False.\n" + COROLLARY, "Unused.absurd"),
        ("Context (absurd : False).", "Unused.absurd"),
        ("Class Wrong := wrong : False.\nDeclare Instance absurd : Wrong.", "Unused.absurd"),
        ("Require Classical_Prop.\nFact middle : forall p, p \\/ ~ p.\n" + CLASSIC, "classic"),
        (SEALED, "absurd"),
    ],
    ids=["flag", "attribute", "variable", "context", "instance", "library", "sealed"],
)
def test_a_gap_in_a_file_that_no_theorem_uses(project, source, reason):
    (project / "folder").mkdir()
    (project / "folder" / "Unused.v").write_text(source + "\n")
    result = build(project, HONEST)
    assert result.returncode != 0
    assert reason in result.stderr.partition("FAILED")[2]


@pytest.mark.parametrize(
    ("hidden", "reason"),
    [
        (LOOP, "unsafe (co)fixpoints"),
        ("Unset Positivity Checking.\nInductive bad := Bad (f : bad -> False).", "positivity"),
        ("Unset Universe Checking.\nDefinition small : Set := Type.", "type-in-type"),
        ("Remark absurd : False. Admitted.", "Unused.absurd"),
    ],
    ids=["guard", "positivity", "universes", "admitted"],
)
def test_a_gap_whose_words_are_in_no_source(project, hidden, reason):
    (project / ".hidden.v").write_text(hidden + "\n")
    (project / "Unused.v").write_text('Load "./.hidden.v".\n')
    result = build(project, HONEST)
    assert result.returncode != 0
    assert reason in result.stderr.partition("FAILED")[2]


def test_without_coq_the_build_says_what_to_install(project):
    result = run([tool("make")], cwd=project, env={**os.environ, "PATH": str(project)})
    assert result.returncode != 0
    assert "coqc was not found" in result.stderr
    assert "apt-get install coq libcoq-stdlib" in result.stderr


@pytest.mark.parametrize(
    ("version", "answer", "passes", "words"),
    [
        ("8.9.1", "", False, "this is version 8.9.1"),
        ("8.15.2", "", False, "this is version 8.15.2"),
        ("8.20.1", "", True, ""),
        ("9.2", "Error: Cannot find a physical path", False, "that library was not found"),
        ("9.20.0", "", True, "run up to Rocq 9.2, and this is 9.20.0"),
    ],
)
def test_the_build_says_whether_this_coq_will_do(project, version, answer, passes, words):
    outputs = {"coqc": f"{version} 5.3.0", "coqtop": answer, "coqdep": "", "coqchk": ""}
    for name, output in outputs.items():
        (project / name).write_text(f"#!/bin/sh\necho '{output}'\n")
        (project / name).chmod(0o755)
    path = f"{project}{os.pathsep}{os.environ['PATH']}"
    result = run([tool("make"), "tools"], cwd=project, env={**os.environ, "PATH": path})
    assert (result.returncode == 0) == passes
    assert words in result.stderr
