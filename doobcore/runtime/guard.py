"""The guard of one child process: it kills that child when our process ends, however it ends.

The child cannot watch for that itself, since a SAT solver lets no other Python thread run. So
this file runs as a small process of its own, with the standard library only. It reads the child's
number from a pipe, and then waits for the pipe to close, which every system does when the writer
is gone.
"""

import contextlib
import os
import signal
import sys


def kill_tree(pid: int) -> None:
    """Kill a process that leads its own process group, with all that it has started."""
    if sys.platform == "win32":
        import subprocess

        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True)
    else:
        with contextlib.suppress(ProcessLookupError, PermissionError):  # It has ended already.
            os.killpg(pid, signal.SIGKILL)


if __name__ == "__main__" and (ward := sys.stdin.read()):
    kill_tree(int(ward))
