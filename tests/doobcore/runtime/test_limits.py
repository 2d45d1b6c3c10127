"""The memory and the cores that a scheduler leaves us, on made-up /proc and /sys trees."""

import os
from types import SimpleNamespace

import psutil
import pytest

from doobcore.runtime import cgroups
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import available_memory, require_memory, usable_cores

FREE, CORES = 10**9, 64
NO_LIMIT_1 = 9223372036854771712
VERSION_2 = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
VERSION_1 = (
    "22 1 8:1 / / rw - ext4  rw\n"
    "33 32 0:30 {top} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
    "36 32 0:33 {top} /sys/fs/cgroup/memory rw master:9 - cgroup cgroup rw,memory\n"
    "42 32 0:39 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
)


@pytest.fixture
def machine(tmp_path, monkeypatch):
    monkeypatch.setattr(cgroups, "_ROOT", tmp_path)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=FREE))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(CORES), raising=False)

    def lay_out(membership, mounts, files):
        texts = {f"sys/fs/cgroup/{name}": f"{value}\n" for name, value in files.items()}
        texts |= {"proc/self/cgroup": membership, "proc/self/mountinfo": mounts}
        for name, text in texts.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)

    return lay_out


def test_a_system_without_groups(machine):
    assert (available_memory(), usable_cores()) == (FREE, CORES)


def test_a_container_of_version_2(machine):
    machine("0::/\n", VERSION_2, {"memory.max": 5000, "cpu.max": "50000 100000"})
    assert (available_memory(), usable_cores()) == (5000, 1)
    with pytest.raises(InputError, match="5 kB is available"):
        require_memory(5001, "this")


def test_the_least_of_nested_limits_binds_and_a_neighbours_does_not(machine):
    files = {
        "job/memory.max": 9000,
        "job/memory.stat": "anon 2000\nfile 6000",
        "job/cpu.max": "250000 100000",
        "job/step/memory.max": 8000,
        "job/step/cpu.max": "800000 100000",
        "job/step/task/memory.max": "max",
        "job/step/task/cpu.max": "max 100000",
        "job/other/memory.max": 1,
    }
    machine("0::/job/step/task\n", VERSION_2, files)
    assert (available_memory(), usable_cores()) == (7000, 3)


def test_nested_groups_of_version_1(machine):
    files = {
        "memory/memory.limit_in_bytes": NO_LIMIT_1,
        "memory/slurm/job:1/memory.limit_in_bytes": 6000,
        "memory/slurm/job:1/memory.stat": "rss 0\ntotal_cache 4000\ntotal_rss 1000",
        "memory/slurm/job:1/step/memory.limit_in_bytes": NO_LIMIT_1,
        "memory/batch/memory.limit_in_bytes": 1,
        "cpu,cpuacct/cpu.cfs_quota_us": -1,
        "cpu,cpuacct/cpu.cfs_period_us": 100000,
        "cpu,cpuacct/batch/cpu.cfs_quota_us": 200000,
        "cpu,cpuacct/batch/cpu.cfs_period_us": 50000,
    }
    membership = "4:memory:/slurm/job:1/step\n2:cpu,cpuacct:/batch\n1:name=systemd:/\n0::/\n"
    machine(membership, VERSION_1.format(top="/"), files)
    assert (available_memory(), usable_cores()) == (5000, 4)


def test_a_container_of_version_1_sees_its_own_group_at_the_top(machine):
    mounts = VERSION_1.format(top="/docker/abc")
    machine("4:memory:/docker/abc\n", mounts, {"memory/memory.limit_in_bytes": 4000})
    assert (available_memory(), usable_cores()) == (4000, CORES)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no affinity")
def test_affinity_as_taskset_sets_it():
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(before)})
    try:
        assert usable_cores() == 1
    finally:
        os.sched_setaffinity(0, before)
