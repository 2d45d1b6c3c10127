import copy
import json
import os
import random
import sys
from pathlib import Path

import pytest
from helpers import DATA, ROOT, block_set, run, sample, tool, write_json

import doobcodes
from certify import certificate as certificates
from certify.codes.claims import certify_code
from certify.refutations.complete import rebuild
from certify.refutations.cover import clauses, impossible_claims
from certify.verification import stated_code
from doobcore.question import Question

SAMPLES = sorted((DATA / "version1").glob("*.certificate.json"))


def places(value, path=()):
    yield path
    children = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, child in children:
        yield from places(child, (*path, key))


def mutants(document, seed):
    """Every field, and a seeded choice among the entries of long lists."""
    choose = random.Random(seed)
    paths = list(places(document))[1:]
    deep = [path for path in paths if any(isinstance(key, int) and key > 2 for key in path)]
    for path in [p for p in paths if p not in deep] + choose.sample(deep, min(len(deep), 15)):
        for how in ("change", "retype", "drop", "extend"):
            mutant = copy.deepcopy(document)
            parent = mutant
            for key in path[:-1]:
                parent = parent[key]
            value = parent[path[-1]]
            if how == "drop":
                del parent[path[-1]]
            elif how == "retype":
                parent[path[-1]] = (
                    int(value)
                    if isinstance(value, bool)
                    else float(value)
                    if isinstance(value, int)
                    else None
                )
            elif how == "extend" and isinstance(value, dict):
                value["extra"] = True
            elif how == "change" and isinstance(value, int):
                parent[path[-1]] = not value if isinstance(value, bool) else value + 1
            elif how == "change" and isinstance(value, str):
                parent[path[-1]] = value[:-1] + ("1" if value[-1] == "0" else "0")
            else:
                continue
            yield path, mutant


def case_of(source):
    """Each mutant of a refutation has its model rebuilt, by both verifiers."""
    is_long = json.loads(source.read_text())["kind"] == "impossible"
    return pytest.param(source, id=source.name, marks=[pytest.mark.slow] if is_long else [])


@pytest.mark.parametrize("source", [case_of(source) for source in SAMPLES])
def test_no_mutant_passes_with_a_false_claim(source, doob, standalone, exit_codes):
    for evidence in (DATA / "version1").glob("*-????????????.*"):
        Path(evidence.name).write_bytes(evidence.read_bytes())
    original = json.loads(source.read_text())
    assert doob("verify", write_json("c.json", original)).code == standalone("c.json") == 0
    for path, mutant in mutants(original, 1):
        codes = exit_codes(write_json("c.json", mutant))
        assert codes[0] == codes[1], path
        if path[:2] == ("evidence", "partition") and codes == (0, 0):
            # Another block of the same orbit, say. Then the code must be the very same.
            assert len(path) > 3, path
            codes = (doobcodes.Code(d["evidence"]["partition"]) for d in (mutant, original))
            assert len({frozenset(block_set(code)) for code in codes}) == 1, path
        # A proof has slack too: other lemmas or weights can prove the same true claims.
        elif path[:2] not in (("evidence", "drat"), ("evidence", "obstructions")):
            assert codes[0] != 0, path


def refutation_for(document, **change):
    """A certificate's proof, attached to the true model of another question."""
    question = Question.from_json(document["evidence"]["question"] | change)
    evidence = document["evidence"] | rebuild(question).evidence()
    return document | {"claims": impossible_claims(question), "evidence": evidence}


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("obstruction", {"permutation": False}),
        ("drat", {"permutation": False}),
        ("split", {"params": [8, 1, 4]}),
    ],
)
def test_a_proof_does_not_refute_a_question_that_has_a_partition(name, change, doob, standalone):
    true = sample(f"version1/{name}.certificate.json")
    forged = refutation_for(true, **change)
    assert doob("verify", write_json("c.json", forged)).code == standalone("c.json") == 1
    if name != "split":  # Now with the options that allow a partition left out.
        forged["evidence"]["options"] = true["evidence"]["options"]
        answer = doob("verify", write_json("c.json", forged))
        assert answer.code == standalone("c.json") == 1
        assert "options" in answer.out


def test_a_proof_needs_its_lemmas_and_its_cases(doob, standalone):
    drat, split = (sample(f"version1/{name}.certificate.json") for name in ("drat", "split"))
    lemmas = drat["evidence"]["drat"]
    assert len(lemmas) > 50
    for broken in (["0"], lemmas[:10], [*lemmas[:10], "0"], []):
        drat["evidence"]["drat"] = broken
        assert doob("verify", write_json("c.json", drat)).code == standalone("c.json") == 1
    drat["evidence"]["drat"] = ["99999999999999 0", "0"]
    assert doob("verify", write_json("c.json", drat)).code == 2
    split["evidence"]["obstructions"].pop()
    assert doob("verify", write_json("c.json", split)).code == standalone("c.json") == 1


@pytest.mark.parametrize("params", [[8, 1, 4], [7, 0, 7]])
def test_the_checkers_cnf_has_one_model_for_each_cover(params):
    from pysat.solvers import Cadical195

    swap = [[0, 0, 1], [1, 0, 0], [0, 1, 0]]
    asked = {"group": [swap], "params": params, "triples": "any"}
    question = Question.from_json(doobcodes.count(3, **asked).details)
    model, covers = rebuild(question), 0
    with Cadical195(bootstrap_with=clauses(model)) as solver:
        while solver.solve():
            chosen = [v for v in solver.get_model()[: len(model.options)] if v > 0]
            assert sum(model.triples[v - 1] for v in chosen) == params[2]
            assert sorted(i for v in chosen for i in model.options[v - 1]) == list(
                range(len(model.items))
            )
            solver.add_clause([-v for v in chosen])
            covers += 1
    assert 0 < covers <= doobcodes.count(3, **asked)["count"]


def test_an_outside_solver_agrees_with_the_written_cnf(doob):
    answer = doob(
        "verify", DATA / "version1/drat.certificate.json", "--cnf", "f.cnf", "--drat", "f.drat"
    )
    assert answer.code == 0
    assert Path("f.drat").read_text().endswith("\n0\n")
    assert "s UNSATISFIABLE" in run([tool("cadical"), "f.cnf"]).stdout


def test_large_evidence_lies_beside_and_is_bound(doob, standalone):
    assert doob("construct", 21, "--method", "symmetric", "-o", "p.npz").code == 0
    Path("out").mkdir()
    for name in ("a.json", "out/b.json"):
        assert doob("certify", "p.npz", "-o", name).code == 0
    assert doob("certify", "p.npz", "-o", "-").code == 2
    assert Path("a.json").read_bytes() == Path("out/b.json").read_bytes()
    (evidence,) = Path("out").glob("*.npz")
    data = evidence.read_bytes()
    assert data == Path("p.npz").read_bytes()
    assert doob("verify", "out/b.json").code == 0
    evidence.write_bytes(data[:5000] + bytes([data[5000] ^ 1]) + data[5001:])
    assert doob("verify", "out/b.json").code == standalone("out/b.json") == 1
    damaged = evidence.read_bytes()
    assert doob("certify", "p.npz", "-o", "out/c.json").code == 0
    assert Path("out/earlier-1", evidence.name).read_bytes() == damaged
    for name in ("again.json", "out/b.json"):
        assert doob("certify", "p.npz", "-o", name).code == 0
    assert evidence.read_bytes() == data
    evidence.unlink()
    assert doob("verify", "out/b.json").code == standalone("out/b.json") == 2
    outside = json.loads(Path("a.json").read_text())
    outside["evidence"]["partition"]["file"] = "../p.npz"
    assert doob("verify", write_json("out/b.json", outside)).code == standalone("out/b.json") == 2


@pytest.mark.parametrize(("delta", "method"), [(9, "symmetric"), (13, "paper"), (15, "symmetric")])
def test_the_stand_alone_verifier_needs_only_python(delta, method, verifier_file):
    doobcodes.save(
        doobcodes.certify(doobcodes.construct(delta, method=method)).certificate, "c.json"
    )
    answer = run([sys.executable, "-I", "-S", verifier_file, "c.json"])
    assert (answer.returncode, answer.stdout.split()[0]) == (0, "VERIFIED")


@pytest.mark.parametrize("delta", [2, 4, 5, 7, 101, 1000])
def test_no_cyclic_code(delta, doob, standalone):
    answer = doob("cyclic", delta, "-o", "c.json")
    assert answer.code == 1
    assert "written proof" in answer.out
    assert doob("verify", "c.json").code == standalone("c.json") == 0


def test_delta_3_is_cyclic_and_no_certificate_says_otherwise(doob, standalone):
    assert doob("cyclic", 3, "-o", "c.json").code == 0
    cyclic = json.loads(Path("c.json").read_text())
    cyclic["evidence"]["rows"] = [
        row[2:4] + row[:2] + row[4:] for row in cyclic["evidence"]["rows"]
    ]
    denial = sample("version1/no-cyclic.certificate.json")
    denial["claims"] |= {"delta": 3, "m": 7, "n": 7}
    denial["evidence"] |= {"remainder": 0, "ball": 22, "odd_part": 11}
    for forged in (cyclic, denial):
        assert doob("verify", write_json("c.json", forged)).code == standalone("c.json") == 1


LONG_PROOFS = ["d-165-10-1.certificate.json", "d-149-42-1.certificate.json"]


def committed():
    for path in sorted((ROOT / "results").rglob("*.json")):
        document = json.loads(path.read_text())
        if document.get("format") == "doob-certificate":
            name = str(path.relative_to(ROOT / "results"))
            quick = 7 if path.parent.name == "largest" else 20  # A record is checked by expansion.
            is_long = document["claims"].get("delta", 0) > quick or path.name in LONG_PROOFS
            marks = [pytest.mark.slow] if is_long else []
            yield pytest.param(path, document, id=name, marks=marks)


@pytest.mark.parametrize(("path", "document"), list(committed()))
def test_committed_results_verify(path, document, standalone):
    claims, stored = document["claims"], document["evidence"].get("partition", {})
    if "file" in stored:  # The data are not committed: the documented command makes them again.
        method = "symmetric" if "symmetric" in path.name else "paper"
        doobcodes.save(doobcodes.construct(claims["delta"], method=method), stored["file"])
        path = write_json("c.json", document)
    assert doobcodes.verify(path).status == "verified"
    limit = 8 if Path(path).parent.name == "largest" else 13
    if claims.get("delta", 0) <= (6 if document["kind"] == "impossible" else limit):
        assert standalone(path) == 0
    if "file" in stored:
        Path(stored["file"]).unlink()


@pytest.mark.parametrize("command", ["verify", "report"])
def test_a_proof_by_fresh_variables_does_not_refute_the_papers_code(command, doob):
    assert doob(command, write_json("c.json", sample("forgeries/false-impossible.json"))).code == 1


def test_only_a_certificate_in_one_file_goes_to_a_stream(monkeypatch):
    matrix = doobcodes.CheckMatrix([[1]], m=0)
    certificates.write_certificate(certify_code(matrix), "-")
    monkeypatch.setattr(certificates, "MAX_EMBEDDED_BYTES", 0)
    for stream in ("-", os.devnull):
        with pytest.raises(doobcodes.InputError, match="second file"):
            certificates.write_certificate(certify_code(matrix), stream)


def test_evidence_is_written_only_for_a_certificate_that_can_be_and_loses_nothing(monkeypatch):
    monkeypatch.setattr(certificates, "MAX_EMBEDDED_BYTES", 0)
    certificate = certify_code(doobcodes.CheckMatrix([[1]], m=0))
    with pytest.raises(doobcodes.InputError, match=r"absent.c\.json"):
        certificates.write_certificate(certificate, "absent/c.json")
    taken = Path(certificates.document(certificate)["evidence"]["rows"]["file"])
    taken.write_text("mine")
    certificates.write_certificate(certificate, "new.json")
    assert Path("earlier-1", taken).read_text() == "mine"
    assert doobcodes.verify("new.json").status == "verified"


@pytest.mark.parametrize("name", ["version1/xi", "version1/cyclic", "certificates/product"])
def test_a_code_is_loaded_without_a_verdict_on_its_certificate(name):
    document = sample(f"{name}.certificate.json")
    code = stated_code(document["kind"], document["evidence"], DATA)
    assert doobcodes.certify(code)["claims"]["m"] == document["claims"]["m"]
    with pytest.raises(doobcodes.InputError, match="the certificate is damaged"):
        stated_code(document["kind"], document["evidence"] | {"extra": 1}, DATA)


@pytest.mark.parametrize("kind", ["impossible", "other", ["partition"], None])
def test_other_kinds_hold_no_code(kind):
    with pytest.raises(doobcodes.InputError, match="holds no code"):
        stated_code(kind, {}, DATA)
