import json
import os
import subprocess
import threading
import time
from pathlib import Path

import psutil
import pytest
from helpers import DOOB, write_json

import doobcodes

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
    result = doobcodes.survey("cases.json")
    assert statuses(result) == ["found"] * 8
    assert 2 <= result["resumed"] < 8
    assert before.items() <= stamps().items()


def test_a_lost_certificate_is_made_again_and_another_question_is_refused():
    doobcodes.survey(QUICK)
    Path("survey/n1.certificate.json").write_text("{}")
    assert doobcodes.survey(QUICK)["resumed"] == 2
    assert doobcodes.verify("survey/n1.certificate.json").status == "verified"
    with pytest.raises(doobcodes.InputError, match="another question"):
        doobcodes.survey([QUICK[0] | {"symmetry": "xi"}])


def test_a_crash_is_one_cases_answer():
    killer = threading.Thread(target=lambda: running_job(psutil.Process()).kill())
    killer.start()
    result = doobcodes.survey([HARD, *QUICK], jobs=1)
    killer.join()
    assert statuses(result) == ["internal-error", "found", "found", "impossible"]


def test_cases_from_the_command_line(doob):
    write_json("g.json", {"generators": ["frobenius"]})
    answer = doob(
        "survey", 3, "--params", "all", "--symmetry", "none", "--group", "g.json", "--json"
    )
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


def test_a_lost_scheduler_is_not_our_fault(doob):
    from distributed import LocalCluster

    write_json("cases.json", {"cases": [HARD]})
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:

        def close_once_it_has_the_job():
            while not cluster.scheduler.tasks:
                time.sleep(0.01)
            cluster.close()

        closer = threading.Thread(target=close_once_it_has_the_job)
        closer.start()
        answer = doob("survey", "cases.json", "--scheduler", cluster.scheduler_address)
        closer.join()
    assert answer.code == 2
    assert "lost the scheduler" in answer.err
    assert "not run yet" in Path("survey/summary.md").read_text()


def test_ordinary_names_and_the_names_of_groups(doob):
    names = ["_a_", "-x", "Δ = 3 (swap)", "a [b]"]
    result = doobcodes.survey([{"name": name, "delta": 3} for name in names], out="named")
    assert statuses(result) == ["found"] * 4
    assert doobcodes.verify("named/Δ = 3 (swap).certificate.json").status == "verified"
    assert r"a \[b\]" in result.message
    assert "(a%20%5Bb%5D.certificate.json)" in result.message
    Path("a.g").write_text("[[0,0,1],[0,1,0],[1,0,0]]")
    Path("b.g").write_text("[[0,1,0],[0,0,1],[1,0,0]]")
    table = doob("survey", "D(7,7)", "--group", "a.g", "--group", "b.g").out
    assert "| a.g " in table
    assert "| b.g " in table
