"""Cases run in a process apart from the survey's, so that a crash or overrun harms nothing else.

One process takes case after case, since starting it costs more than most cases do. After a crash
or an overrun, the next case gets a new one.
"""

import json
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from certify.certificate import write_certificate
from doobcodes.answers.searching import Run, answer
from doobcore.question import Question
from doobcore.runtime.child import Child, serve_requests
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline

Job = dict[str, Any]
"""A job has a `question`, the options with which to `run` it, and a `time_limit`."""
Answer = dict[str, Any]
"""An answer has a `status`, a `message`, and the `files` of its certificate as text."""

CERTIFICATE = "certificate.json"
"""A worker sends the certificate under this name, since its locale may not spell the case's."""
_GRACE_SECONDS = 30
"""A search keeps its own time limit, but certifies what it found in time. Past the limit by this
much, it is killed."""


class Runner:
    """A runner sends jobs to one child process, and replaces that process if it dies."""

    def __init__(self) -> None:
        self._child: Child | None = None

    def run(self, job: Job, cancelled: Callable[[], bool]) -> Answer:
        overrun = Deadline(job["time_limit"] + _GRACE_SECONDS)
        self._child = child = self._child or Child("doobcodes.surveys.job:main")
        reply = child.ask(json.dumps(job).encode(), lambda: overrun.passed() or cancelled())
        if reply is not None:
            return Answer(json.loads(reply))
        last_line = child.last_output().rpartition("\n")[2]
        crash = f"crashed with code {child.exit_code()}. {last_line}".strip()
        self.close()
        if overrun.passed():
            return {"status": "unknown", "message": "killed, well past its time limit"}
        return {"status": "internal-error", "message": crash}

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child = None


def _solve(job: Job) -> Answer:
    question = Question.from_json(job["question"])
    result = answer(question, Run(**job["run"]), Deadline(job["time_limit"]))
    with tempfile.TemporaryDirectory() as folder:
        if result.certificate:
            write_certificate(result.certificate, Path(folder, CERTIFICATE))
        files = {path.name: path.read_bytes().decode("latin-1") for path in Path(folder).iterdir()}
    return {"status": result.status, "message": result.message, "files": files}


def _reply(request: bytes) -> bytes:
    try:
        reply = _solve(json.loads(request))
    except (InputError, OSError) as error:
        reply = {"status": "error", "message": str(error)}
    except MemoryError:
        reply = {"status": "error", "message": "the memory ran out"}
    return json.dumps(reply).encode()


def main() -> None:
    """Answer jobs in the child process, until the parent has no more."""
    serve_requests(_reply)
