"""Time and peak memory of whole processes."""

import contextlib
import os
import subprocess
import sys
import time
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    """The peak of the process and its children together."""
    code: int
    output: str
    cpu_seconds: float
    """The processor time of the process and its children, which a busy machine changes less."""


def _resident(process: psutil.Process) -> int:
    with contextlib.suppress(psutil.Error):
        return sum(p.memory_info().rss for p in (process, *process.children(recursive=True)))
    return 0


def python(*arguments: object) -> Run:
    """Linux gives the exact peak of the largest process; samples give that of the sum."""
    with open("output.txt", "w+") as output:
        start = time.perf_counter()
        child = subprocess.Popen(
            [sys.executable, *map(str, arguments)], stdout=output, stderr=output
        )
        watched, peak, polls = psutil.Process(child.pid), 0, 0
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            time.sleep(0.004)
            if (polls := polls + 1) % 50 == 0:
                peak = max(peak, _resident(watched))
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(ended[1])
        output.seek(0)
        usage = ended[2]
        megabytes = max(peak, usage.ru_maxrss * 1024) / 1e6
        cpu_seconds = usage.ru_utime + usage.ru_stime
        return Run(seconds, megabytes, child.returncode, output.read(), cpu_seconds)


def doob(arguments: str, expect: tuple[int, ...] = (0,), repeats: int = 1) -> Run:
    """The run with the median time."""
    runs = [python("-m", "doobcodes", *arguments.split()) for _ in range(repeats)]
    for run in runs:
        if run.code not in expect:
            raise SystemExit(f"doob {arguments} ended with {run.code}:\n{run.output}")
    middle = sorted(runs, key=lambda run: run.seconds)[repeats // 2]
    print(f"{middle.seconds:8.2f} s {middle.megabytes:6.0f} MB  doob {arguments}", file=sys.stderr)
    return middle


def cost(run: Run) -> str:
    return f"{run.seconds:.{2 if run.seconds < 10 else 0}f} s, {run.megabytes:,.0f} MB"
