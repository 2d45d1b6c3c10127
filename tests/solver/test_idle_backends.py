"""One search leaves its back end's process to the next, and that process never outlives us."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from helpers import run

import doobcodes
from solver.backends import process


def children():
    return {child.pid for child in psutil.Process().children()}


@pytest.fixture
def others():
    """The children of this process that are no back ends."""
    process.close_idle()
    return children()


def test_a_loop_of_searches_shares_one_child_and_replaces_a_dead_one(others):
    doobcodes.search(3)
    first = children() - others
    assert first
    assert doobcodes.search("D(9,2+1)", proof="drat").status == "impossible"
    assert children() - others == first
    process._idle["cadical"]._process.kill()
    process._idle["cadical"].exit_code()
    assert doobcodes.search(3).status == "found"
    assert not children() & first


def test_a_long_or_interrupted_search_keeps_no_child(others, monkeypatch):
    def interrupt(partition):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        doobcodes.search(3, on_found=interrupt)
    assert children() == others
    monkeypatch.setattr(process, "_QUICK_SECONDS", 1e-9)
    doobcodes.search(3)
    assert children() == others


def test_threads_never_share_a_child(others):
    def blocks(seed):
        return doobcodes.search(5, seed=seed).partitions[0].sixtuples.tolist()

    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(blocks, range(9))) == list(map(blocks, range(9)))
    process.close_idle()
    assert children() == others


def test_a_program_ends_its_idle_child_without_a_warning():
    script = "import doobcodes, psutil; doobcodes.search(3); print(*psutil.Process().children())"
    ended = run([sys.executable, "-W", "error", "-X", "dev", "-c", script])
    assert "pid=" in ended.stdout
    assert ended.stderr == ""


FORKING = """
import os, sys, doobcodes, psutil
doobcodes.search(3)
kept = psutil.Process().children()
reading, writing = os.pipe()
if os.fork() == 0:
    os.write(writing, doobcodes.search(5).status.encode())
    sys.stdin.read()
    sys.exit()
status = os.read(reading, 5).decode()
doobcodes.search(3)
is_same = set(kept) < set(psutil.Process().children())
print(status, is_same, *(child.pid for child in kept), flush=True)
sys.stdin.read()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it has no fork")
def test_a_fork_neither_uses_nor_ends_nor_prolongs_its_parents_child():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", FORKING], **pipes) as program:
        status, is_same, *numbers = program.stdout.readline().split()
        assert (status, is_same) == ("found", "True")
        kept = [psutil.Process(int(number)) for number in numbers]
        program.kill()  # The fork lives on, until its input closes.
        for _ in range(600):
            _, kept = psutil.wait_procs(kept, timeout=0.1)
            if all(child.status() == psutil.STATUS_ZOMBIE for child in kept):
                return
        pytest.fail("the back end has outlived its parent")
