"""One case in a process of its own, so that its crash or overrun harms nothing else."""

import contextlib
import json
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

from doobcore.runtime.child import start_child
from doobcore.runtime.errors import InputError

_GRACE_SECONDS = 30
"""Past the time limit by this much, a case is killed."""


def run_job(job: dict[str, Any], stop: threading.Event | None = None) -> dict[str, Any]:
    """Runs on a worker, local or remote. The answer carries the certificate's files as text."""
    end = time.monotonic() + job["time_limit"] + _GRACE_SECONDS
    request: bytes | None = json.dumps(job).encode()
    with start_child("doobcodes.surveys.job:main", stderr=subprocess.PIPE) as child:
        try:
            while time.monotonic() < end and not (stop and stop.is_set()):
                with contextlib.suppress(subprocess.TimeoutExpired):
                    output, errors = child.communicate(request, timeout=0.2)
                    break
                request = None
            else:
                return {"status": "unknown", "message": "killed, well past its time limit"}
        finally:
            child.kill()
    if child.returncode == 0:
        answer: dict[str, Any] = json.loads(output)
        return answer
    last_line = errors.decode(errors="replace").strip().rpartition("\n")[2]
    return {
        "status": "internal-error",
        "message": f"crashed with code {child.returncode}. {last_line}".strip(),
    }


def main() -> None:
    from doobcodes.api.save import save
    from doobcodes.api.search import search

    job = json.load(sys.stdin)
    question = job["question"]
    model = {name: question[name] for name in ("gamma", "permutation", "params", "triples")}
    model |= {"poly": question["polynomial"], "group": question["symmetry"]}
    try:
        result = search(question["delta"], time_limit=job["time_limit"], **job["run"], **model)
    except InputError as error:
        json.dump({"status": "error", "message": str(error)}, sys.stdout)
        return
    with tempfile.TemporaryDirectory() as folder:
        if result.certificate:
            save(result.certificate, Path(folder, job["certificate"]))
        files = {path.name: path.read_bytes().decode("latin-1") for path in Path(folder).iterdir()}
    json.dump({"status": result.status, "message": result.message, "files": files}, sys.stdout)
