"""One run to a folder, and the rule for replacing a file."""

import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from doobcore.runtime.errors import InputError
from doobcore.runtime.files import (
    atomic_write,
    check_writable,
    guarded,
    is_stream,
    set_aside,
    take_notes,
    write_bytes,
)
from doobcore.runtime.folders import exclusive_folder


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


def texts():
    return {path.as_posix(): path.read_text() for path in Path().rglob("*") if path.is_file()}


def lay_out(**files):
    for name, text in files.items():
        Path(name).write_text(text)


def test_one_run_uses_one_earlier_folder_beside_each_file():
    Path("sub").mkdir()
    lay_out(a="old a", b="old b", **{"sub/c": "old c", "earlier-1": "a file"})
    with guarded():
        for name in ("a", "sub/c", "b"):
            write_bytes(name, b"new")
        assert take_notes() == [
            "moved the earlier a, b to earlier-2",
            f"moved the earlier c to {Path('sub/earlier-1')}",
        ]
        assert take_notes() == []
    old = {name: text for name, text in texts().items() if text != "new"}
    assert old == {
        "earlier-1": "a file",
        "earlier-2/a": "old a",
        "earlier-2/b": "old b",
        "sub/earlier-1/c": "old c",
    }


def test_a_run_rewrites_its_own_file_and_the_next_run_does_not():
    with guarded():
        write_bytes("a", b"1")
        write_bytes("a", b"2")
    assert texts() == {"a": "2"}
    write_bytes("a", b"3")
    assert texts() == {"a": "3", "earlier-1/a": "2"}


def test_a_second_name_of_a_file_does_not_replace_it():
    """A hard link stands in for the other letter case on a disk that ignores case."""
    with guarded():
        write_bytes("a", b"1")
        os.link("a", "A")
        write_bytes("A", b"2")
    assert texts()["earlier-1/A"] == "1"


def test_the_same_bytes_move_nothing_and_do_not_make_the_file_ours():
    lay_out(a="old")
    with guarded():
        write_bytes("a", b"old")
        assert (os.listdir(), take_notes()) == (["a"], [])
        write_bytes("a", b"new")
    assert texts() == {"a": "new", "earlier-1/a": "old"}


def test_a_file_that_is_edited_during_the_run_is_no_longer_its_own():
    lay_out(a="old")
    with guarded():
        write_bytes("a", b"1")
        lay_out(a="1, with notes")
        write_bytes("a", b"2")
    assert texts() == {"a": "2", "earlier-1/a": "old", "earlier-2/a": "1, with notes"}


def test_a_file_that_appears_while_ours_is_written_is_kept():
    with atomic_write("a") as stream:
        stream.write(b"ours")
        lay_out(a="theirs")
    assert texts() == {"a": "ours", "earlier-1/a": "theirs"}


def test_links_stay_and_the_file_behind_them_moves():
    Path("sub").mkdir()
    lay_out(**{"sub/real": "old"})
    os.symlink("sub/real", "soft")
    os.link("sub/real", "hard")
    write_bytes("soft", b"new")
    assert Path("soft").is_symlink()
    assert texts() == {"soft": "new", "sub/real": "new", "hard": "old", "sub/earlier-1/real": "old"}


def test_a_pipe_is_written_and_not_moved():
    os.mkfifo("pipe")
    with ThreadPoolExecutor(1) as pool:
        received = pool.submit(Path("pipe").read_bytes)
        write_bytes("pipe", b"data")
    assert (received.result(), os.listdir()) == (b"data", ["pipe"])


def test_a_read_only_file_is_neither_replaced_nor_moved():
    lay_out(a="old")
    Path("a").chmod(0o444)
    for attempt in (lambda: write_bytes("a", b"new"), lambda: set_aside([Path("a")])):
        with pytest.raises(InputError, match="read-only"):
            attempt()
    assert texts() == {"a": "old"}


def test_a_file_system_without_hard_links(monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    for data in (b"1", b"2"):
        write_bytes("a", data)
    assert texts() == {"a": "2", "earlier-1/a": "1"}


def test_an_interruption_between_the_move_and_the_write_loses_nothing(monkeypatch, capsys):
    link = os.link

    def interrupted(new, target):
        if not target.exists():
            raise KeyboardInterrupt
        link(new, target)

    lay_out(a="old")
    monkeypatch.setattr(os, "link", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_bytes("a", b"new")
    assert texts() == {"earlier-1/a": "old"}
    assert "a to earlier-1" in capsys.readouterr().err


@pytest.mark.parametrize("looks", range(1, 8))
def test_a_file_that_another_run_moves_between_two_looks_is_no_error(looks, monkeypatch):
    Path("a").write_text("old")
    real_stat, seen = os.stat, []

    def stat_then_move(path, **options):
        status = real_stat(path, **options)
        if Path(path).name == "a":
            seen.append(path)
            if len(seen) == looks:
                os.rename("a", "moved")
        return status

    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", stat_then_move)
        assert not is_stream("a")
        check_writable("a")


def test_processes_that_write_one_name_at_once_lose_nothing():
    program = (
        "import sys\nfrom doobcore.runtime.files import write_bytes\nprint(flush=True); input()\n"
        "for i in range(40): write_bytes('a', f'{sys.argv[1]}{i}'.encode())"
    )
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    runs = [subprocess.Popen([sys.executable, "-c", program, name], **pipes) for name in "xyz"]
    for process in runs:
        process.stdout.readline()
    with ThreadPoolExecutor(len(runs)) as pool:
        errors = [error for _, error in pool.map(lambda one: one.communicate(b"\n"), runs)]
    assert [process.returncode for process in runs] == [0, 0, 0], errors
    assert sorted(texts().values()) == sorted(f"{name}{i}" for name in "xyz" for i in range(40))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_list_that_is_set_aside_takes_copies_of_its_second_files(encoding):
    Path("out/sub").mkdir(parents=True)
    lay_out(**{"out/sub/code.npz": "code", "outside": "not ours"})
    entries = '[{"file": "sub/code.npz"}, {"file": "../outside"}, {"file": "absent"}]'
    Path("out/list").write_text(f'{{"format": "doob-classes", "classes": {entries}}}', encoding)
    set_aside([Path("out/list"), Path("out/missing")])
    assert {path.as_posix() for path in Path("out").rglob("*") if path.is_file()} == {
        "out/sub/code.npz",
        "out/earlier-1/list",
        "out/earlier-1/sub/code.npz",
    }
