import dataclasses
import json
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from helpers import DOOB, write_json

import doobcodes
from doobcodes.surveys import cases as case_lists
from doobcodes.surveys.cases import read_cases
from doobcodes.surveys.store import Store
from doobcore.question import Question

QUICK = [
    {"name": f"n{k}", "delta": 3, "symmetry": "none", "params": p}
    for k, p in enumerate(["7,0,7", "8,1,4", "9,2,1"])
]
HARD = {"name": "hard", "delta": 5, "symmetry": "none", "strategy": "complete"}


def statuses(result):
    return [case["status"] for case in result["cases"]]


def stamps():
    return {path.name: path.stat().st_mtime_ns for path in Path("survey").glob("[!.]*.json")}


def running_job(parent):
    """Wait for a process that runs a case."""
    for _ in range(2000):
        for child in parent.children(recursive=True):
            try:
                if "doobcodes.surveys.job:main" in child.cmdline():
                    return child
            except psutil.Error:
                continue
        time.sleep(0.01)
    pytest.fail("no case was started")


def test_the_three_answers_stay_apart_and_a_bad_case_stops_nothing():
    cases = [*QUICK, HARD, {"name": "bad", "delta": 3, "group": "absent.g"}]
    result = doobcodes.survey(cases, time_limit=3)
    assert (result.status, statuses(result)) == (
        "error",
        ["found", "found", "impossible", "unknown", "error"],
    )
    assert [doobcodes.verify(p).status for p in Path("survey").glob("*.certificate.json")] == [
        "verified"
    ] * 3
    assert Path("survey/summary.md").read_text().count("[certificate]") == 3
    assert doobcodes.survey(cases[:4], time_limit=3)["resumed"] == 4
    again = doobcodes.survey([*QUICK, HARD | {"strategy": "staged"}], time_limit=30)
    assert (again.status, again["resumed"]) == ("done", 3)


def test_a_killed_survey_resumes_without_repeating():
    write_json(
        "cases.json",
        {"cases": [{"name": f"s{seed}", "delta": 5, "seed": seed} for seed in range(8)]},
    )
    with subprocess.Popen([*DOOB, "survey", "cases.json", "--jobs", "1"]) as process:
        while len(done := list(Path().glob("survey/*.result.json"))) < 2 and process.poll() is None:
            time.sleep(0.01)
        process.kill()
    names = [path.name.split(".")[0] for path in done]
    before = {name: stamp for name, stamp in stamps().items() if name.split(".")[0] in names}
    result = doobcodes.survey("cases.json", jobs=1)
    assert statuses(result) == ["found"] * 8
    assert 2 <= result["resumed"] < 8
    assert before.items() <= stamps().items()


def test_a_lost_certificate_is_made_again():
    doobcodes.survey(QUICK, jobs=1)
    Path("survey/n1.certificate.json").write_text("{}")
    assert doobcodes.survey(QUICK)["resumed"] == 2
    assert doobcodes.verify("survey/n1.certificate.json").status == "verified"


def test_long_names_are_wrapped_in_a_terminal():
    cases = [{"name": "long" * 50, "delta": 3, "params": [1, 2, 3]}, QUICK[0]]
    table = [line for line in doobcodes.survey(cases).message.splitlines() if line[:1] == "|"]
    assert max(map(len, table)) <= 120
    assert "long" * 50 in "".join(line.split("|")[1].strip() for line in table)


def test_the_side_of_a_group_in_a_case_and_on_the_command_line(doob):
    matrix = [[0, 3, 0], [1, 3, 0], [1, 0, 1]]
    on_columns = {"columns": matrix, "rows": [list(row) for row in zip(*matrix, strict=True)]}
    Path("g.g").write_text(str(matrix))
    for side, expected in on_columns.items():
        (case,) = read_cases([{"delta": 3, "group": "g.g", "acts_on": side}])
        assert case.question["symmetry"] == [{"matrix": expected}]
    line = ["survey", 3, "--symmetry", "xi", "--group", "g.g", "--acts-on", "rows", "--jobs", 1]
    done = doob(*line, "--json")
    assert (done.code, done.json["cases"][1]["question"]) == (0, case.question)
    assert doob("survey", 3, "--acts-on", "rows").code == 2


def test_a_crash_is_one_cases_answer():
    killer = threading.Thread(target=lambda: running_job(psutil.Process()).kill())
    killer.start()
    result = doobcodes.survey([HARD, *QUICK], jobs=1)
    killer.join()
    assert statuses(result) == ["internal-error", "found", "found", "impossible"]


def test_cases_from_the_command_line(doob):
    write_json("g.json", {"generators": ["frobenius"]})
    groups = "--symmetry", "none", "--group", "g.json"
    answer = doob("survey", 3, "--params", "all", *groups, "--jobs", 1, "--json")
    assert answer.code == 0
    assert statuses(answer.json) == ["impossible", "found", "found"] * 2


@pytest.mark.parametrize(
    "cases",
    [
        [],
        [3],
        [{"delta": 3, "name": "../x"}],
        [{"delta": 3, "sead": 1}],
        [QUICK[0], QUICK[1] | {"name": "N0"}],
    ],
)
def test_bad_lists_of_cases(cases, doob):
    assert doob("survey", write_json("cases.json", {"cases": cases})).code == 2


@pytest.mark.slow
def test_a_cluster_with_its_own_folder_and_a_dying_worker(tmp_path):
    from distributed import Client, LocalCluster

    write_json("g.json", {"generators": ["frobenius"]})
    cases = [HARD, *QUICK, {"name": "file", "delta": 3, "group": "g.json"}]
    (tmp_path / "elsewhere").mkdir()
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        client.run(os.chdir, str(tmp_path / "elsewhere"))
        killed = []

        def kill_a_worker():
            killed.append(running_job(psutil.Process()).parent())
            killed[0].kill()

        killer = threading.Thread(target=kill_a_worker)
        killer.start()
        result = doobcodes.survey(cases, scheduler=cluster.scheduler_address, time_limit=5)
        killer.join()
    assert killed[0].pid != psutil.Process().pid
    assert statuses(result) == ["unknown", "found", "found", "impossible", "found"]
    assert list((tmp_path / "elsewhere").iterdir()) == []
    assert json.loads(Path("survey/file.result.json").read_text())["question"]["symmetry"] == [
        "frobenius"
    ]
    assert doobcodes.verify("survey/file.certificate.json").status == "verified"


@pytest.mark.slow
def test_a_killed_scheduler_gets_one_line():
    from distributed import Client

    write_json("cases.json", {"cases": [HARD]})
    start = [sys.executable, "-m", "distributed.cli.dask_scheduler", "--scheduler-file", "s.json"]
    start += ["--host", "127.0.0.1", "--port", "0", "--dashboard-address", "127.0.0.1:0"]
    with subprocess.Popen(start) as scheduler:
        try:
            with Client(scheduler_file="s.json", timeout=60) as client:
                command = [*DOOB, "survey", "cases.json", "--scheduler", client.scheduler.address]
                survey = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
                while survey.poll() is None and not client.run_on_scheduler(
                    lambda dask_scheduler: len(dask_scheduler.tasks)
                ):
                    time.sleep(0.01)
        finally:
            scheduler.kill()
    (line,) = survey.communicate()[1].splitlines()
    assert survey.returncode == 2
    assert line.startswith("error: lost the scheduler")
    assert "not run yet" in Path("survey/summary.md").read_text()


@pytest.fixture
def cluster():
    from distributed import Client, LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as local,
        Client(local) as client,
    ):
        yield client


@pytest.mark.slow
def test_a_worker_without_the_package_is_named_and_stays(cluster):
    def uninstall():
        sys.modules["doobcodes"] = None

    workers = cluster.run(os.getpid)
    cluster.run(uninstall)
    with pytest.raises(doobcodes.InputError, match="cannot import doobcodes"):
        doobcodes.survey(QUICK, scheduler=cluster.scheduler.address)
    assert cluster.run(os.getpid) == workers


@pytest.mark.slow
def test_an_encrypted_address_without_certificates_is_bad_input(cluster, doob):
    done = doob("survey", 3, "--scheduler", cluster.scheduler.address.replace("tcp", "tls"))
    assert (done.code, "needs certificates" in done.err) == (2, True)


@pytest.mark.slow
def test_a_survey_goes_on_after_a_restart_of_the_cluster(cluster):
    options = {"scheduler": cluster.scheduler.address, "time_limit": 5}
    with ThreadPoolExecutor(1) as thread:
        surveyed = thread.submit(doobcodes.survey, [HARD, *QUICK], **options)
        running_job(psutil.Process())
        cluster.restart()
        assert statuses(surveyed.result()) == ["unknown", "found", "found", "impossible"]


def test_ordinary_names_and_the_names_of_groups(doob):
    names = ["_a_", "-x", "Δ = 3 (swap)", "a [b]"]
    result = doobcodes.survey([{"name": name, "delta": 3} for name in names], out="named", jobs=1)
    assert statuses(result) == ["found"] * 4
    assert doobcodes.verify("named/Δ = 3 (swap).certificate.json").status == "verified"
    page = Path("named/summary.md").read_text("utf-8")
    assert ("a [b]" in result.message, r"a \[b\]" in page) == (True, True)
    assert "(a%20%5Bb%5D.certificate.json)" in page
    Path("a.g").write_text("[[0,0,1],[0,1,0],[1,0,0]]")
    Path("b.g").write_text("Group([[[0,1,0],[0,0,1],[1,0,0]]])")
    table = doob("survey", "D(7,7)", "--group", "a.g", "--group", "b.g", "--jobs", 1).out
    assert "| a.g " in table
    assert "| b.g " in table


def test_names_with_accents_in_an_ascii_locale():
    write_json("é.json", {"generators": ["frobenius"]})
    write_json("m.json", {"cases": [{"name": "é", "delta": 3, "group": "é.json"}]})
    Path("ü.g").write_text("[[0,0,1],[0,1,0],[1,0,0]]")
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    for line in (
        "survey m.json",
        "survey D(7,7) --group ü.g --symmetry ξ --out other --jobs 1",
        "report survey/é.certificate.json",
    ):
        answer = subprocess.run([*DOOB, *line.split()], env=ascii_only, capture_output=True)
        assert answer.returncode == 0, answer
    assert doobcodes.survey("m.json")["resumed"] == 1
    assert "| ü.g " in Path("other/summary.md").read_text("utf-8")
    assert "é.certificate.json" in Path("survey/é.certificate.html").read_text("utf-8")


def test_another_summary_moves_aside_and_its_survey_still_resumes():
    doobcodes.survey(QUICK[:1], jobs=1)
    assert doobcodes.survey(QUICK[:1])["notes"] == []
    summary = Path("survey/summary.md").read_bytes()
    assert "earlier-1" in doobcodes.survey(QUICK[1:2])["notes"][0]
    assert Path("survey/earlier-1/summary.md").read_bytes() == summary
    assert doobcodes.survey(QUICK[:2])["resumed"] == 2


def test_evidence_does_not_replace_a_file_of_the_users(monkeypatch):
    monkeypatch.setattr("certify.codes.claims.MAX_EMBEDDED_BLOCKS", 0)
    Path("sent").mkdir()
    doobcodes.save(doobcodes.certify(doobcodes.construct(3)), "sent/certificate.json")
    files = {path.name: path.read_bytes().decode("latin-1") for path in Path("sent").iterdir()}
    answer = {"status": "found", "message": "", "files": files}
    case, theirs = read_cases(QUICK)[0], Path(next(Path("sent").glob("*.npz")).name)
    theirs.write_text("mine")
    record = Store(Path()).keep(case, 1, answer)
    assert set(record["files"]) == {theirs.name, "n0.certificate.json"}
    assert Path("earlier-1", theirs).read_text() == "mine"
    assert theirs.read_bytes() == Path("sent", theirs).read_bytes()
    assert Path("n0.certificate.json").read_bytes() == Path("sent/certificate.json").read_bytes()


SWAP = {"group": [[[0, 1, 0], [1, 0, 0], [0, 0, 1]]], "permutation": True, "triples": "any"}
RELEASED_NAMES = {
    "d-7-0-7-62b9b54c": {"delta": 3},
    "d-8-1-4-a9e646a2": {"delta": "D(8,1+4)"},
    "d-155-0-31-93c4354d": {"delta": 5, "symmetry": "xi,frobenius", "backend": "cpsat", "seed": 2},
    "d-7-0-7-4c62904e": {"delta": 3, "strategy": "complete", **SWAP},
    "d-7-4-3-bb77fd12": {"delta": 2, "gamma": 2},
    "d-7-0-7-e7723fd7": {"delta": 3, "group": [[[0, 0, 1], [1, 0, 3], [0, 1, 2]]]},  # This is xi.
    "d-3f9aa154": {"delta": 3, "params": [1, 2, 3]},
}
"""Earlier releases gave the cases these names."""


def test_new_options_change_no_name_and_no_kept_result(monkeypatch):
    def names():
        return [case.name for case in read_cases(list(RELEASED_NAMES.values()))]

    @dataclasses.dataclass(frozen=True)
    class Wider(Question):
        linear: bool = False

        def to_json(self):
            return super().to_json() | {"linear": self.linear}

    def make_wider(*arguments, make=case_lists.make_question, **options):
        question, notes = make(*arguments, **options)
        return Wider(**vars(question)), notes

    assert names() == list(RELEASED_NAMES)
    doobcodes.survey([{"delta": 3}], jobs=1)
    monkeypatch.setitem(case_lists._RUN_OPTIONS, "restarts", 5)
    monkeypatch.setattr(case_lists, "_FIELDS", case_lists._FIELDS | {"restarts"})
    monkeypatch.setattr(case_lists, "make_question", make_wider)
    assert names() == list(RELEASED_NAMES)
    assert doobcodes.survey([{"delta": 3, "restarts": 5}])["resumed"] == 1
    assert read_cases([{"delta": 3, "restarts": 6}])[0].name not in RELEASED_NAMES
