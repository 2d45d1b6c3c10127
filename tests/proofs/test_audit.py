"""The build of proofs/ fails on every kind of gap. These run it on a project of two tiny files."""

import os
import shutil

import pytest
from helpers import ROOT, run, tool

STATEMENTS = "Definition small_statement : Prop := forall p : Prop, ~ ~ (p \\/ ~ p).\n"
HEADER = "From Doob Require Import Statements.\n"
THEOREM = "Theorem small : small_statement.\n"
HONEST = THEOREM + "Proof. intros p. tauto. Qed.\n"


@pytest.fixture
def project(tmp_path):
    for name in ("Makefile", "audit.sh"):
        shutil.copy(ROOT / "proofs" / name, tmp_path)
    (tmp_path / "Statements.v").write_text(STATEMENTS)
    return tmp_path


def build(project, theorems):
    tool("coqc")
    (project / "Theorems.v").write_text(HEADER + theorems)
    # The tiny project needs no MathComp, so `-o tools` leaves out the search for it.
    return run([tool("make"), "-o", "tools"], cwd=project)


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
            "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\n"
            + THEOREM
            + "Proof. destruct (loop 0). Qed.\n",
            "rest on assumptions: small",
            id="a check switched off",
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


def test_without_coq_the_build_says_what_to_install(project):
    result = run([tool("make")], cwd=project, env={**os.environ, "PATH": str(project)})
    assert result.returncode != 0
    assert "coqc was not found" in result.stderr
    assert "apt-get install coq libcoq-mathcomp-field" in result.stderr


def test_without_mathcomp_the_build_says_what_to_install(project):
    for name in ("coqc", "coqtop"):  # a Coq that finds no library
        (project / name).write_text("#!/bin/sh\necho 'Error: Cannot find a physical path'\n")
        (project / name).chmod(0o755)
    path = f"{project}{os.pathsep}{os.environ['PATH']}"
    result = run([tool("make")], cwd=project, env={**os.environ, "PATH": path})
    assert result.returncode != 0
    assert "need MathComp 1.15, and Coq did not find it" in result.stderr
