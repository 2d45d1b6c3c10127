"""`survey`: run the cases that have no result yet."""

import contextlib
import math
import os
from collections import Counter

from doobcodes.progress import progress_bar
from doobcodes.result import Result
from doobcodes.surveys.cases import Cases, read_cases
from doobcodes.surveys.pools import run_locally, run_on_cluster
from doobcodes.surveys.records import certificate_name, finished, keep, summary_table
from doobcore.runtime.errors import InputError, brief, require_integer
from doobcore.runtime.files import StrPath, make_folder, write_bytes


def survey(
    cases: Cases,
    *,
    out: StrPath = "survey",
    time_limit: float = 60,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Search each case, and keep its result and certificate in the folder `out`.

    `cases` is a JSON file or a list of mappings, each with `delta`, a `name` if you like, and
    options of `search`. Calling it again resumes. The status is `done` if every case is found or
    impossible; else it is the worst among `unknown`, `error` and `internal-error`.
    """
    if not (isinstance(time_limit, int | float) and 0 < time_limit < math.inf):
        raise InputError(f"the time limit must be a positive number, not {brief(time_limit)}")
    workers = require_integer((os.cpu_count() or 1) if jobs is None else jobs, "jobs", 1, 1024)
    listed, folder = read_cases(cases), make_folder(out)
    kept = {case.name: finished(folder, case, time_limit) for case in listed}
    records = {name: record for name, record in kept.items() if record}
    resumed = len(records)
    for case in listed:
        if case.question is None:
            records[case.name] = keep(
                folder, case, time_limit, {"status": "error", "message": case.refusal}
            )
    waiting = [case for case in listed if case.name not in records]
    work = [
        {
            "question": case.question,
            "run": case.run,
            "time_limit": time_limit,
            "certificate": certificate_name(case),
        }
        for case in waiting
    ]
    answers = run_on_cluster(work, scheduler) if scheduler and work else run_locally(work, workers)
    try:
        with contextlib.closing(answers), progress_bar("surveying") as progress:
            for index, answer in answers:
                case = waiting[index]
                records[case.name] = keep(folder, case, time_limit, answer)
                progress(len(records), len(listed))
    finally:
        table = summary_table(listed, records)
        write_bytes(folder / "summary.md", f"# Survey\n\n{table}\n".encode())
    ordered = [records[case.name] for case in listed]
    tally = Counter(record["status"] for record in ordered)
    status = next(
        (worst for worst in ("internal-error", "error", "unknown") if tally[worst]), "done"
    )
    faults = [f"{r['name']}: {r['message']}" for r in ordered if r["status"].endswith("error")]
    head = ", ".join(f"{count} {name}" for name, count in tally.items())
    lines = [
        f"{head}; {resumed} kept from earlier runs",
        "",
        table,
        "",
        *faults,
        f"The results are in {folder}",
    ]
    return Result(
        status, "\n".join(lines), {"cases": ordered, "resumed": resumed, "out": str(folder)}
    )
