"""The limits that a container, or a scheduler such as SLURM, sets through Linux's control groups.

Groups form a tree, and the limit of a group binds all groups below it. Version 2 has one tree.
Version 1 has one for each resource, and other file names. A machine may use both at once.
`/proc/self/cgroup` says where we are in each tree, and `/proc/self/mountinfo` which part of the
tree shows in which folder: a container often sees only the part from its own group down.
"""

import contextlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_ROOT = Path("/")
_MEMORY_FILES = {"memory.max": "anon", "memory.limit_in_bytes": "total_rss"}
"""In versions 2 and 1: the file with the limit, and the row of memory.stat with what is taken.

Those rows leave out cached files, which the system drops when memory is needed.
"""


def _read(path: Path) -> str:
    """The text of a file, or none: most systems have no groups, and most groups no limit."""
    try:
        return path.read_text(encoding="utf-8", errors="surrogateescape")
    except OSError:
        return ""


def _mounts(controller: str) -> Iterator[tuple[str, Path]]:
    """The topmost group that shows, and its folder. Version 2 has the controller ""."""
    for line in _read(_ROOT / "proc/self/mountinfo").splitlines():
        _, _, _, top, folder, *_, kind, _, options = line.split(" ")
        is_version_1 = kind == "cgroup" and controller in options.split(",")
        if is_version_1 or (kind == "cgroup2" and not controller):
            yield top, _ROOT / folder.lstrip("/")


def _groups(resource: str) -> Iterator[Path]:
    """The folders of our own group and of those above it, in each tree that has this resource."""
    for line in _read(_ROOT / "proc/self/cgroup").splitlines():
        _, controllers, name = line.split(":", 2)
        ours = PurePosixPath(name)
        for controller in {resource, ""}.intersection(controllers.split(",")):
            for top, folder in _mounts(controller):
                visible = [group for group in (ours, *ours.parents) if group.is_relative_to(top)]
                yield from (folder / group.relative_to(top) for group in visible)


def memory_left() -> list[int]:
    """For each limit on memory that binds us, the bytes that its group may still take."""
    bounds = []
    for group in _groups("memory"):
        for name, taken in _MEMORY_FILES.items():
            with contextlib.suppress(ValueError):  # No limit: the file is absent, or says "max".
                limit = int(_read(group / name))
                rows = dict(map(str.split, _read(group / "memory.stat").splitlines()))
                bounds.append(max(0, limit - int(rows.get(taken, 0))))
    return bounds


def cpu_quotas() -> list[float]:
    """For each limit on processor time that binds us, how many cores it keeps busy."""
    quotas = []
    for group in _groups("cpu"):
        version_1 = [_read(group / "cpu.cfs_quota_us"), _read(group / "cpu.cfs_period_us")]
        with contextlib.suppress(ValueError):  # No limit: the files are absent, or say "max".
            quota, period = map(int, _read(group / "cpu.max").split() or version_1)
            if quota > 0:  # Version 1 writes -1 for no limit.
                quotas.append(quota / period)
    return quotas
