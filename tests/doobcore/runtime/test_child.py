"""No solver outlives its command. Nothing here, or in the product, needs Linux for that."""

import errno
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from helpers import DOOB

from doobcore.runtime import child, watcher
from doobcore.runtime.child import Child

ENDLESS = "--symmetry none --strategy complete --time-limit 600"
WORKER = "solver.backends.process:serve"


def family_once_solving(process):
    """All descendants, once the back end is deep in a call that Python cannot interrupt."""
    while process.poll() is None:
        family = psutil.Process(process.pid).children(recursive=True)
        if any(WORKER in one.cmdline() and one.cpu_times().user > 1 for one in family):
            return family
        time.sleep(0.05)
    pytest.fail("the command ended by itself")


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def survivors(processes):
    for _ in range(200):
        if not (processes := list(filter(is_alive, processes))):
            break
        time.sleep(0.05)
    return processes


def heed_signals():
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


@pytest.mark.parametrize(
    ("command", "sent", "code"),
    [
        pytest.param("search 5 -o p.json", signal.SIGHUP, 130, marks=pytest.mark.slow),
        # CP-SAT can solve delta = 5 before the signal is sent.
        pytest.param(
            "search 6 -o p.json --backend cpsat", signal.SIGINT, 130, marks=pytest.mark.slow
        ),
        ("search 5 -o p.json", signal.SIGKILL, -9),
        pytest.param("survey 5", signal.SIGINT, 130, marks=pytest.mark.slow),
        pytest.param("survey 5", signal.SIGKILL, -9, marks=pytest.mark.slow),
    ],
)
def test_a_signal_leaves_no_process_and_no_partial_file(command, sent, code):
    arguments = [*DOOB, *command.split(), *ENDLESS.split()]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, preexec_fn=heed_signals) as process:
        family = family_once_solving(process)
        process.send_signal(sent)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == code
    assert survivors(family) == []
    stale_lock = {".doob-lock"} if sent == signal.SIGKILL else set()  # It stops no later run.
    assert {path.name for path in Path().rglob("*")} <= {"survey", "summary.md", *stale_lock}


@pytest.mark.slow
def test_a_back_end_that_is_killed_means_unknown():
    arguments = [*DOOB, "search", "5", *ENDLESS.split()]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as process:
        next(one for one in family_once_solving(process) if WORKER in one.cmdline()).terminate()
        assert b"killed from outside" in process.communicate()[0]
    assert process.returncode == 3


@pytest.mark.parametrize("platform", [sys.platform, "win32"])
def test_a_program_ends_with_what_it_started(platform, monkeypatch):
    monkeypatch.setattr(watcher, "sys", SimpleNamespace(platform=platform))
    script = "import subprocess, sys; subprocess.run([sys.executable, '-c', sys.argv[1]])"
    inner = "import time; print(flush=True); time.sleep(600)"
    with child.start_program(
        [sys.executable, "-c", script, inner], stdout=subprocess.PIPE
    ) as outer:
        outer.stdout.readline()
        family = psutil.Process(outer.pid).children()
    assert len(family) == 1
    assert survivors(family) == []


def test_a_large_request_reaches_a_slow_child(monkeypatch):
    Path("slow.py").write_text(
        "import time\nfrom doobcore.runtime.child import serve_requests\n"
        "def main():\n    time.sleep(0.3)\n    serve_requests(lambda data: b'%d' % len(data))\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(Path.cwd()), prepend=":")
    slow = Child("slow:main")
    assert slow.ask(bytes(3_000_000), lambda: False) == b"3000000"
    slow.close()


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_what_a_child_prints_is_never_taken_for_an_answer(unbuffered, monkeypatch):
    Path("sitecustomize.py").write_text('print("site settings loaded")')
    Path("noisy.py").write_text(
        "import os\nfrom doobcore.runtime.child import serve_requests\n"
        "print('imported', flush=True)\n"
        "def main():\n    serve_requests(lambda data: b'%d' % os.write(1, data))\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(Path.cwd()), prepend=":")
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    noisy = Child("noisy:main")
    assert [noisy.ask(word, lambda: False) for word in (b"one", b"three")] == [b"3", b"5"]
    assert "site settings loaded" in noisy.last_output()
    noisy.close()


def test_a_dead_child_as_windows_reports_it(monkeypatch):
    def send(stream, message):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(child, "_send", send)
    ended = Child("sys:exit", "")  # It exits with 1 and says nothing, as a killed one does there.
    assert ended.ask(b"", lambda: False) is None
    assert (ended.exit_code(), ended.was_stopped()) == (1, True)
    ended.close()


def test_a_child_that_fails_by_itself_is_our_fault():
    failed = Child("math:absent")
    assert failed.ask(b"", lambda: False) is None
    assert not failed.was_stopped()
    assert "AttributeError" in failed.last_output()
    failed.close()


def test_a_time_limit_holds_if_the_tree_cannot_be_killed(monkeypatch):
    monkeypatch.setattr(watcher, "kill_tree", lambda pid: None)
    deaf = Child("os:system", "exec cat >/dev/null")
    assert deaf.ask(b"", lambda: True) is None
    assert deaf.exit_code() == -signal.SIGKILL
    deaf.close()


def test_a_child_needs_no_room_on_a_disk(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "absent")
    ended = Child("sys:exit", "")
    assert ended.ask(b"", lambda: False) is None
    assert (ended.exit_code(), ended.last_output()) == (1, "")
    ended.close()
