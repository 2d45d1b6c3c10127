"""The installed commands on Windows: the main job, a time limit, and a survey.

wine.sh runs this under Wine. On Windows itself: python tests/systems/on_windows.py
"""

import contextlib
import json
import platform
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version

import psutil

DOOB = [sys.executable, "-m", "doobcodes"]
ENDLESS = ["5", "--symmetry", "none", "--strategy", "complete"]
WORKER = "solver.backends.process:serve"
SETTLING = 5
"""Seconds for a back end to begin solving. Wine does not tell another process's CPU time."""
TIME_LIMIT = 20
GRACE = 20
"""Seconds for starting and ending Python, on a busy machine."""
HANGS = 900
GAVE_UP = 3


def doob(*arguments, code=0):
    done = subprocess.run([*DOOB, *arguments, "--json"], capture_output=True, timeout=HANGS)
    assert done.returncode == code, done
    return json.loads(done.stdout)


def family_once_solving(command):
    """All descendants of a command, once a back end is among them and at work."""
    while command.poll() is None:
        with contextlib.suppress(psutil.Error, OSError):  # One of them is starting or ending.
            family = psutil.Process(command.pid).children(recursive=True)
            for solver in (member for member in family if WORKER in member.cmdline()):
                time.sleep(SETTLING)
                if solver.is_running():
                    return family
        time.sleep(0.2)
    raise AssertionError("the command ended before a solver was seen")


def the_main_job():
    assert doob("crosscheck")["status"] == "agree"


def both_answers_and_their_certificates():
    for graph, backend, code in [("D(7,7)", "cpsat", 0), ("D(9,2+1)", "cadical", 1)]:
        doob("search", graph, "--backend", backend, "--certificate", "answer.json", code=code)
        doob("verify", "answer.json")


def a_time_limit_holds_and_leaves_no_solver():
    start = time.monotonic()
    search = subprocess.Popen([*DOOB, "search", *ENDLESS, "--time-limit", str(TIME_LIMIT)])
    family = family_once_solving(search)
    assert search.wait(TIME_LIMIT + GRACE - (time.monotonic() - start)) == GAVE_UP
    assert not [member for member in family if member.is_running()]


def a_killed_command_leaves_no_solver():
    for name in ("search", "survey"):
        command = subprocess.Popen([*DOOB, name, *ENDLESS, "--time-limit", str(HANGS)])
        family = family_once_solving(command)
        command.kill()
        _, alive = psutil.wait_procs(family, GRACE)
        assert not alive


def a_survey_runs_and_resumes():
    arguments = ["survey", "3", "--params", "all", "--symmetry", "none", "--jobs", "2"]
    first, second = doob(*arguments, "--out", "all"), doob(*arguments, "--out", "all")
    for run in (first, second):
        assert [case["status"] for case in run["cases"]] == ["impossible", "found", "found"]
    assert "3 kept from earlier runs" in second["message"]


def compiled_loops():
    doob("construct", "21", "-o", "large.npz")
    assert doob("certify", "large.npz")["status"] == "valid"


CHECKS = [
    the_main_job,
    both_answers_and_their_certificates,
    a_time_limit_holds_and_leaves_no_solver,
    a_killed_command_leaves_no_solver,
    a_survey_runs_and_resumes,
    compiled_loops,
]

if __name__ == "__main__":
    assert sys.platform == "win32"
    libraries = ("numpy", "numba", "python-sat", "ortools", "psutil")
    print(
        f"Python {platform.python_version()}", *(f"{x} {version(x)}" for x in libraries), sep=", "
    )
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for check in CHECKS:
            check()
            print("passed:", check.__name__.replace("_", " "))
    print("All checks passed.")
