"""The memory and the cores that a run may use."""

import os
from types import SimpleNamespace

import psutil
import pytest

from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import require_memory, usable_cores


def test_a_job_is_refused_from_one_byte_more_than_is_free(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=5000))
    require_memory(5000, "this")
    with pytest.raises(InputError, match=r"5\.0 kB is available"):
        require_memory(5001, "this")


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no affinity")
def test_affinity_as_taskset_sets_it():
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(before)})
    try:
        assert usable_cores() == 1
    finally:
        os.sched_setaffinity(0, before)
