"""The watcher of one child process: it kills that child when our process ends, however it ends.

The child cannot watch for that itself, since a SAT solver lets no other Python thread run. So
this file runs as a small process of its own, and imports nothing else of ours. It reads the child's
number from a pipe, and then waits for the pipe to close, which every system does when the writer
is gone.
"""

import contextlib
import os
import signal
import sys


def _kill_family(pid: int) -> None:
    """Kill a process and its descendants one by one, since Windows cannot kill a group."""
    import psutil

    family = []
    with contextlib.suppress(psutil.Error, OSError):
        leader = psutil.Process(pid)
        family.append(leader)
        family += leader.children(recursive=True)
    for member in family:
        with contextlib.suppress(psutil.Error, OSError):  # It has ended already.
            member.kill()


def kill_tree(pid: int) -> None:
    """Kill a process that leads its own process group, with all that it has started."""
    if sys.platform == "win32":
        _kill_family(pid)
    else:
        with contextlib.suppress(ProcessLookupError, PermissionError):  # It has ended already.
            os.killpg(pid, signal.SIGKILL)


if __name__ == "__main__" and (child := sys.stdin.read()):
    kill_tree(int(child))
