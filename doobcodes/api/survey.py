"""`survey`: many searches, whose results survive an interruption."""

import math
from collections import Counter

from doobcodes.result import Result
from doobcodes.surveys.cases import Case, Cases, read_cases
from doobcodes.surveys.running import kept_results, run_cases, worker_count
from doobcodes.surveys.store import Record, Store
from doobcodes.surveys.summary import SUMMARY, summary_page, summary_table
from doobcore.runtime.errors import InputError
from doobcore.runtime.files import StrPath, check_writable, guarded, take_notes, write_bytes
from doobcore.runtime.folders import exclusive_folder
from doobcore.runtime.limits import Deadline, require_seconds

_UNSETTLED = ("internal-error", "error", "unknown")
"""These are the statuses of a case that has no answer, with the worst first."""


def survey(
    cases: Cases,
    *,
    out: StrPath = "survey",
    time_limit: float = 60,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Search each case, and keep its result and certificate. Calling it again resumes.

    A case is settled on resuming just if its certificate verifies and answers its question.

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
    records: dict[str, Record] = {}

    def take(case: Case, record: Record) -> None:
        records[case.name] = record

    with guarded():
        listed = read_cases(cases)
        with exclusive_folder(out) as folder:
            check_writable(folder / SUMMARY)
            store = Store(folder)
            kept = kept_results(listed, store, time_limit)
            records.update(kept)
            waiting = [case for case in listed if case.name not in kept]
            try:
                run_cases(waiting, store, time_limit, workers, scheduler, Deadline(), take)
            finally:
                write_bytes(folder / SUMMARY, summary_page(listed, records).encode())
        notes = [*dict.fromkeys(note for case in listed for note in case.notes), *take_notes()]

    results = [records[case.name] for case in listed]
    tally = Counter(record["status"] for record in results)
    status = next((worst for worst in _UNSETTLED if tally[worst]), "done")
    counts = ", ".join(f"{count} {name}" for name, count in tally.items())
    lines = [
        f"{counts}; {len(kept)} kept from earlier runs",
        "",
        summary_table(listed, records),
        "",
    ]
    for record in results:
        if record["status"].endswith("error"):
            lines.append(f"{record['name']}: {record['message']}")
    lines.append(f"{folder / SUMMARY} has this table, with links to the certificates")
    details = {"cases": results, "resumed": len(kept), "out": str(folder), "notes": notes}
    return Result(status, "\n".join(lines), details)
