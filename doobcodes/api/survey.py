"""`survey`: many searches, whose results survive an interruption."""

import math
from collections import Counter

from doobcodes.result import Result
from doobcodes.surveys.cases import Cases, read_cases
from doobcodes.surveys.running import run_cases, worker_count
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import StrPath, guarded
from doobcore.runtime.folders import exclusive_folder
from doobcore.runtime.limits import require_seconds

_UNSETTLED = ("internal-error", "error", "unknown")
"""From the worst on."""


def survey(
    cases: Cases,
    *,
    out: StrPath = "survey",
    time_limit: float = 60,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Search each case, and keep its result and certificate. Calling it again resumes.

    Args:
        cases: A JSON file, or a list of mappings. Each has `delta` (a number or a graph), a
            `name` if you like, and options of `search`.
        out: The folder for the results and for `summary.md`.
        time_limit: Seconds for each case.
        jobs: How many cases run at once here. By default, one for each core.
        scheduler: The address of a Dask cluster that runs the cases instead.

    Returns:
        The status `done` if every case is found or impossible, or else the worst among
        `unknown`, `error` and `internal-error`. `result["cases"]` has each case's answer.

    Example:
        >>> from doobcodes import survey
        >>> result = survey([{"delta": "D(8,1+4)"}, {"delta": "D(9,2+1)"}], jobs=1)
        >>> [case["status"] for case in result["cases"]]
        ['found', 'impossible']
    """
    time_limit = require_seconds(time_limit)
    if time_limit == math.inf:
        raise InputError("the time limit of a case must be a positive number, not inf")
    workers = worker_count(jobs)
    with guarded():
        listed = read_cases(cases)
        with exclusive_folder(out) as folder:
            done = run_cases(listed, folder, time_limit, workers, scheduler)

    tally = Counter(record["status"] for record in done.records)
    status = next((worst for worst in _UNSETTLED if tally[worst]), "done")
    counts = ", ".join(f"{count} {name}" for name, count in tally.items())
    lines = [f"{counts}; {done.resumed} kept from earlier runs", "", done.table, ""]
    for record in done.records:
        if record["status"].endswith("error"):
            lines.append(f"{record['name']}: {record['message']}")
    lines.append(f"The results are in {folder}")
    notes = list(dict.fromkeys(note for case in listed for note in case.notes)) + done.notes
    details = {"cases": done.records, "resumed": done.resumed, "out": str(folder), "notes": notes}
    return Result(status, "\n".join(lines), details)
