"""On resuming, only a certificate that verifies and answers the very question is believed."""

import json
import shutil
from pathlib import Path

import pytest

import doobcodes
from doobcodes.inputs.questions import make_question
from doobcodes.surveys.store import certified_status

CASES = [{"name": "yes", "delta": 3}, {"name": "no", "delta": "D(9,2+1)"}]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return doobcodes.survey(CASES, out=tmp_path_factory.mktemp("finished"), jobs=1)["out"]


def resumed():
    result = doobcodes.survey(CASES, jobs=1)
    assert [case["status"] for case in result["cases"]] == ["found", "impossible"]
    for case in result["cases"]:
        assert json.loads(Path(f"survey/{case['name']}.result.json").read_text()) == case
    return result["resumed"]


def edit(name, **fields):
    path = Path("survey", name)
    path.write_text(json.dumps(json.loads(path.read_text()) | fields))


@pytest.mark.parametrize("status", ["found", "impossible", "unknown", "error", None, []])
def test_the_certificate_decides_whatever_the_status_says(finished, status):
    shutil.copytree(finished, "survey")
    for name in ("yes", "no"):
        edit(f"{name}.result.json", status=status)
    assert resumed() == 2


def test_a_damaged_result_moves_aside_and_costs_no_search(finished):
    shutil.copytree(finished, "survey")
    Path("survey/yes.result.json").write_text("my notes")
    assert resumed() == 2
    assert Path("survey/earlier-1/yes.result.json").read_text() == "my notes"


def test_a_status_without_its_certificate_settles_nothing(finished):
    shutil.copytree(finished, "survey")
    Path("survey/yes.certificate.json").unlink()
    edit("yes.result.json", status="impossible", files={})
    assert resumed() == 1


def test_another_questions_certificate_moves_aside_even_with_its_digest(finished):
    shutil.copytree(finished, "survey")
    theirs = shutil.copy("survey/no.certificate.json", "survey/yes.certificate.json")
    content = Path(theirs).read_bytes()
    digest = json.loads(Path("survey/no.result.json").read_text())["files"]["no.certificate.json"]
    edit("yes.result.json", status="impossible", files={"yes.certificate.json": digest})
    assert resumed() == 1
    assert Path("survey/earlier-1/yes.certificate.json").read_bytes() == content


def test_a_false_certificate_for_the_question_is_not_believed(finished):
    shutil.copytree(finished, "survey")
    forged = json.loads(Path("survey/no.certificate.json").read_text())
    question = make_question(3, {})[0].to_json()
    forged["claims"] |= question
    forged["evidence"]["question"] = question
    Path("survey/yes.certificate.json").write_text(json.dumps(forged))
    assert resumed() == 1


def test_a_changed_case_is_searched_again_and_its_old_answer_is_kept(finished):
    shutil.copytree(finished, "survey")
    result = doobcodes.survey([CASES[1] | {"name": "yes"}], jobs=1)
    assert (result["resumed"], result["cases"][0]["status"]) == (0, "impossible")
    assert doobcodes.verify("survey/earlier-1/yes.certificate.json")["claims"]["perfect"]


NO_GROUP = {"symmetry": "none", "triples": "any"}
REFUTED = {"permutation": True}


@pytest.mark.parametrize(
    ("delta", "answered", "asked"),
    [
        (3, NO_GROUP, NO_GROUP | {"params": [8, 1, 4]}),
        (3, NO_GROUP, NO_GROUP | {"symmetry": "xi"}),
        (3, NO_GROUP, NO_GROUP | {"triples": "teichmuller"}),
        (3, {}, {"poly": "x^3+3x^2+2x+3"}),
        (4, {}, REFUTED),
        (4, REFUTED, {}),
        (4, REFUTED, REFUTED | {"triples": "any"}),
        (4, REFUTED, REFUTED | {"symmetry": "xi^3"}),
    ],
)
def test_a_certificate_answers_only_its_own_question(delta, answered, asked):
    result, path = doobcodes.search(delta, **answered), Path("c.json")
    doobcodes.save(result.certificate, path)
    assert certified_status(path, make_question(delta, answered)[0]) == result.status
    assert certified_status(path, make_question(delta, asked)[0]) is None
