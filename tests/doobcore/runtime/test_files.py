"""One run to a folder, and earlier work set aside."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from doobcore.runtime.errors import InputError
from doobcore.runtime.folders import exclusive_folder, move_aside


def enter(folder):
    with exclusive_folder(folder):
        pass


def test_a_run_may_take_its_folder_again_but_another_thread_may_not(tmp_path):
    with exclusive_folder(tmp_path / "out") as folder, ThreadPoolExecutor(1) as pool:
        enter(tmp_path / "out" / ".." / "out")
        with pytest.raises(InputError, match="out: another run"):
            pool.submit(enter, folder).result()
    assert os.listdir(folder) == []


def test_a_lock_ends_with_its_process(tmp_path):
    program = (
        "import sys\nfrom doobcore.runtime.folders import exclusive_folder\n"
        "with exclusive_folder(sys.argv[1]): print(flush=True); input()"
    )
    command = [sys.executable, "-c", program, tmp_path / "out"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        with pytest.raises(InputError, match="another run"):
            enter(tmp_path / "out")
        other.kill()
    enter(tmp_path / "out")
    assert os.listdir(tmp_path / "out") == []


def test_certificates_take_their_evidence_aside_and_leave_what_others_need(tmp_path):
    own, shared = "proof-000000000000.drat", "proof-111111111111.drat"
    folder = tmp_path / "out"
    (folder / "earlier-1").mkdir(parents=True)
    for name, evidence in {"a.json": own, "b.json": shared, "c.json": shared}.items():
        (folder / name).write_text(f'{{"format": "doob-certificate", "file": "{evidence}"}}')
        (folder / evidence).write_text("0")
    assert move_aside(folder, [folder / "missing"]) is None
    aside = move_aside(folder, [folder / "a.json", folder / "b.json"])
    assert sorted(os.listdir(aside)) == ["a.json", "b.json", own, shared]
    assert sorted(os.listdir(folder)) == ["c.json", "earlier-1", "earlier-2", shared]
