"""Run one of our functions in a child process that ends with its parent.

It is a plain subprocess, because the workers of a Dask cluster may not use multiprocessing.
"""

import ctypes
import importlib
import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import IO

_PR_SET_PDEATHSIG = 1
_START = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from doobcore.runtime.child import main; main(*sys.argv[2:])"
)


def start_child(target: str, *arguments: str, stderr: IO[bytes] | int) -> subprocess.Popen[bytes]:
    """Start `module:function` with pipes for input and output, out of the reach of Ctrl-C."""
    root = str(Path(__file__).parents[2])
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _START, root, str(os.getpid()), target, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=stderr,
        start_new_session=True,
    )


def main(parent: str, target: str, *arguments: str) -> None:
    if sys.platform == "linux":  # Covers a parent that is killed outright.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != int(parent):
            return
    module, function = target.split(":")
    getattr(importlib.import_module(module), function)(*arguments)
