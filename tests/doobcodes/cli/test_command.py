import os
import pty
import re
import subprocess
import sys
import termios
from pathlib import Path

import pytest
from helpers import DATA, DOOB, run

import doobcodes
from doobcodes.result import EXIT_CODES


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["construct", 3], "built"),
        (["search", 3], "found"),
        (["search", 4, "--permutation"], "impossible"),
        (["count", 3], "counted"),
        (["certify", DATA / "delta5.json"], "valid"),
        (["certify", DATA / "delta5-invalid.json"], "invalid"),
        (["export", DATA / "delta5-invalid.json", "-o", "h"], "invalid"),
        (["export", DATA / "delta5.json", "-o", "h"], "done"),
        (["export", DATA / "delta5.json"], "error"),
        (["verify", DATA / "version1/cyclic.certificate.json"], "verified"),
        (["verifier"], "done"),
        (["certify", "absent"], "error"),
        (["certify", "."], "error"),
        (["construct", "three"], "error"),
        (["construct", 3, "-o", "-"], "error"),
        (["cyclic", 1], "error"),
        (["nonsense"], "error"),
        ([], "error"),
    ],
)
def test_json_is_one_object_wherever_the_flag_stands(arguments, status, doob):
    for asked in ([*arguments, "--json"], ["--json", *arguments]):
        answer = doob(*asked)
        assert (answer.json["status"], answer.code) == (status, EXIT_CODES[status])


def test_a_partition_can_be_piped(doob):
    built = doob("construct", 5, "-o", "-")
    assert "x^5+3x^2+2x+3" in built.err
    assert doob("certify", "-", stdin=built.out.encode()).code == 0


def test_a_result_is_not_a_truth_value():
    with pytest.raises(TypeError, match="status"):
        bool(doobcodes.certify(DATA / "delta5-invalid.json"))


def test_the_public_names():
    assert all(getattr(doobcodes, name).__doc__ for name in doobcodes.__all__)
    assert all(getattr(doobcodes, name).__name__ == name for name in doobcodes.__all__)


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], "numpy"),
        (["construct", 7], r"numba|ortools|pysat|tqdm|solver\.|paste\.matrices\.text"),
    ],
)
def test_small_jobs_load_no_heavy_library(arguments, absent):
    answer = run([sys.executable, "-X", "importtime", "-m", "doobcodes", *arguments])
    assert answer.returncode == 0
    assert "doobcodes.cli" in answer.stderr
    assert not re.search(absent, answer.stderr)


def test_a_users_solver_py_is_named():
    Path("solver.py").write_text("raise SystemExit('this must not run')")
    assert "solver.py shadows" in run([sys.executable, "-c", "import doobcodes"]).stderr
    answer = run([*DOOB, "construct", 3])
    assert answer.returncode == 2
    assert "solver.py shadows" in answer.stderr
    assert run([sys.executable, "-P", "-m", "doobcodes", "search", 3]).returncode == 0


def test_a_bar_on_a_terminal_and_silence_in_a_pipe():
    script = (
        "import doobcodes.render.progress as p; p._QUIET_SECONDS = 0; import doobcodes; "
        "doobcodes.search(9)"
    )
    assert run([sys.executable, "-c", script]).stderr == ""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    os.set_blocking(screen, False)
    subprocess.run([sys.executable, "-c", script], stderr=terminal, check=True)
    assert b"remaining" in os.read(screen, 10_000)
    for descriptor in (screen, terminal):
        os.close(descriptor)


def test_a_closed_pipe_is_not_a_no():
    doobcodes.save(doobcodes.construct(9), "p.json")
    with subprocess.Popen(
        [*DOOB, "export", "p.json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 2
