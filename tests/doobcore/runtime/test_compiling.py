"""A fault of numba's cache costs a compilation, and never the answer."""

import errno
import os
from pathlib import Path

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from doobcore.runtime.compiling import compiled

MARK = 0x1234567


@pytest.fixture(autouse=True)
def _tiny_source(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    write_source(MARK)


def write_source(constant):
    Path("tiny.py").write_text(f"def shifted(x):\n    return x + {constant}\n")


def new_run():
    """The function's value at 0 as a new process would get it, and whether the cache gave it."""
    source = Path("tiny.py").resolve()
    names = {"__name__": "os"}  # numba imports the module of a function that it loads.
    exec(compile(source.read_text(), source, "exec"), names)
    function = compiled(names["shifted"])
    return function(0), bool(function.stats.cache_hits)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda _: b"garbage", lambda data: data[: len(data) // 2]],
    ids=["empty", "garbage", "cut short"],
)
def test_a_damaged_cache_heals(ending, damage):
    new_run()
    (file,) = Path("cache").rglob(f"*.{ending}")
    file.write_bytes(damage(file.read_bytes()))
    assert [new_run(), new_run()] == [(MARK, False), (MARK, True)]


def test_changed_machine_code_is_not_run():
    new_run()
    (file,) = Path("cache").rglob("*.nbc")
    data = file.read_bytes()
    changed = data.replace(MARK.to_bytes(4, "little"), (MARK + 1).to_bytes(4, "little"))
    file.write_bytes(changed if changed != data else data.replace(b"shifted", b"drifted"))
    assert new_run() == (MARK, False)


def test_a_full_disk_does_not_bring_back_the_code_of_an_older_source(monkeypatch):
    def no_room(*_):
        raise OSError(errno.EDQUOT, os.strerror(errno.EDQUOT))

    new_run()
    write_source(5)
    monkeypatch.setattr(IndexDataCacheFile, "_save_data", no_room)
    assert [new_run(), new_run()] == [(5, False), (5, False)]


def test_a_cache_that_cannot_be_read_or_replaced():
    new_run()
    (index,) = Path("cache").rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert new_run() == (MARK, False)


def test_no_folder_for_a_cache(monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(os, "makedirs", refuse)
    assert new_run() == (MARK, False)
