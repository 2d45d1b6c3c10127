"""What the export to Coq does without Coq. tests/proofs has Coq check the files."""

import itertools
import re

import pytest
from helpers import DATA, ROOT
from hypothesis import given, settings
from hypothesis import strategies as st

import doobcodes
from certify.refutations.drat import Step
from certify.verification import verify_certificate
from doobcodes.exports.coq import cover, plans, refutations, require_coq_name
from doobcodes.exports.coq.hints import with_hints
from doobcodes.kinds.table import coq_exporter, coq_source
from doobcore.runtime.errors import InputError


def source_of(name):
    return coq_source(verify_certificate(DATA / f"{name}.certificate.json"))


@pytest.mark.parametrize(
    ("name", "checkers"),
    [
        ("xi", {"CheckCode", "CheckSymmetry"}),
        ("check-matrix", {"CheckCode", "CheckMatrix"}),
        ("cyclic", {"CheckCode", "CheckMatrix", "CheckCyclic"}),
        ("no-cyclic", {"CheckNoCyclic"}),
        ("drat", {"CheckRefutation"}),
    ],
)
def test_a_file_has_the_definitions_and_only_its_own_checkers(name, checkers):
    source = source_of(f"version1/{name}")
    assert set(re.findall(r"= (Check\w+)\.v =", source)) == checkers
    assert re.findall(r"(?:From \w+ )?\bRequire\b", source) == ["From Coq Require"]
    statements = (ROOT / "proofs" / "Statements.v").read_text(encoding="utf-8")
    assert statements[statements.index("Inductive Z4") :] in source


def test_large_modules_are_refused():
    coq_exporter("partition", {"delta": 9, "gamma": 0})
    with pytest.raises(InputError, match=r"Z4\^9 x Z2\^2 has 2\^20 elements.* is 2\^18"):
        coq_exporter("check-matrix", {"delta": 9, "gamma": 2})


def test_a_local_refutation_needs_little_data_in_a_large_module():
    source = source_of("certificates/local-delta15")
    assert "params := ((N.to_nat 178940587), 0, (N.to_nat 32767))" in source
    assert len(source.partition("= The data =")[2]) < 5000


@pytest.mark.parametrize(
    ("module", "limit"),
    [(cover, "MAX_ELEMENTS"), (plans, "MAX_MATES"), (refutations, "MAX_PROOF_NUMBERS")],
)
def test_large_refutations_are_refused(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 100)
    with pytest.raises(InputError, match="the limit for Coq is 100"):
        source_of("version1/drat")


def test_a_matrix_of_very_many_rows_is_refused():
    certificate = doobcodes.certify(doobcodes.CheckMatrix([[1]] * 2000, m=0)).certificate
    with pytest.raises(InputError, match="the limit for Coq is 1,024 rows"):
        coq_source(verify_certificate(certificate))


@pytest.mark.parametrize(
    ("name", "advice"),
    [("my-proof.v", "my_proof.v"), ("9.v", "proof9.v"), ("a.b.v", "a_b.v"), ("out", "out.v")],
)
def test_a_name_that_coqc_cannot_take_is_refused(name, advice):
    with pytest.raises(InputError, match=f"such as {advice}"):
        require_coq_name(f"some-folder/{name}")
    require_coq_name(f"some-folder/{advice}")


def follows(lemma, hints, clauses):
    false = set(lemma)
    for hint in hints:
        unsettled = [literal for literal in clauses[hint - 1] if literal not in false]
        if len(unsettled) != 1:
            return not unsettled
        false.add(-unsettled[0])
    return False


VARIABLES = 6
CLAUSES = [
    [sign * variable for sign, variable in zip(signs, variables, strict=True)]
    for variables in itertools.permutations(range(1, VARIABLES + 1), 3)
    for signs in itertools.product([1, -1], repeat=3)
]


@settings(max_examples=20)
@given(st.lists(st.sampled_from(CLAUSES), min_size=28, max_size=40, unique_by=frozenset))
def test_hints_replay_just_when_the_formula_is_unsatisfiable(cnf):
    """The lemmas deny every start of an assignment, the longest first."""
    lemmas = [
        [sign * variable for variable, sign in enumerate(signs, 1)]
        for length in range(VARIABLES, -1, -1)
        for signs in itertools.product([-1, 1], repeat=length)
    ]
    assignments = lemmas[: 2**VARIABLES]
    satisfiable = any(all(set(clause) & set(true) for clause in cnf) for true in assignments)

    proof = with_hints(cnf, [Step(False, lemma) for lemma in lemmas], max_hints=10**6)
    clauses = [cnf[place] for place in proof.used]
    for lemma, hints in proof.lemmas:
        assert follows(lemma, hints, clauses)
        clauses.append(lemma)
    assert ([] in clauses) != satisfiable


def test_the_command_writes_the_file_only_for_a_true_certificate(doob, tmp_path):
    forgery = DATA / "forgeries" / "false-impossible.json"
    assert doob("verify", forgery, "--coq", "out.v").code == 1
    assert doob("verify", DATA / "version1/drat.certificate.json", "--coq", "my-proof.v").code == 2
    assert not list(tmp_path.iterdir())
    assert doob("verify", DATA / "version1/drat.certificate.json", "--coq", "out.v").code == 0
    assert (tmp_path / "out.v").read_text(encoding="utf-8") == source_of("version1/drat")
