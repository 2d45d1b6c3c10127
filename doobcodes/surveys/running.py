"""Run the cases that have no result yet, and keep each answer as it comes."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from doobcodes.render.progress import progress_bar
from doobcodes.surveys.cases import Case
from doobcodes.surveys.pools import run_locally, run_on_cluster
from doobcodes.surveys.records import check_folder, finished, keep, write_summary
from doobcore.runtime.errors import require_integer
from doobcore.runtime.limits import Deadline, usable_cores

_MAX_JOBS = 1024


@dataclass(frozen=True)
class Surveyed:
    records: list[dict[str, Any]]
    """The result of each case that has ended, in order."""
    resumed: int
    """How many of them are kept from earlier runs."""
    table: str
    notes: list[str]


def worker_count(jobs: int | None) -> int:
    """How many cases run at once on this machine: as asked, or one for each core."""
    if jobs is None:
        return usable_cores()
    return require_integer(jobs, "jobs", 1, _MAX_JOBS)


def run_cases(
    cases: list[Case],
    folder: Path,
    time_limit: float,
    workers: int,
    scheduler: str | None,
    deadline: Deadline | None = None,
    keep_summary: bool = True,
    take: Callable[[Case, dict[str, Any]], None] = lambda case, record: None,
) -> Surveyed:
    """`time_limit` is for each case. At the `deadline` for all, the running ones are dropped.

    The caller holds the folder, or one above it, with `exclusive_folder`. One that keeps its
    own list of the answers needs no earlier summary, and turns `keep_summary` off. `take` gets
    each result as it comes, the kept ones first.
    """
    deadline = deadline or Deadline()
    kept = {case.name: finished(folder, case, time_limit) for case in cases}
    records = {name: record for name, record in kept.items() if record}
    resumed = len(records)
    check_folder(folder, [case for case in cases if case.name not in records])
    for case in cases:
        if case.question is None:
            refusal = {"status": "error", "message": case.refusal}
            records[case.name] = keep(folder, case, time_limit, refusal)
        if case.name in records:
            take(case, records[case.name])
    waiting = [case for case in cases if case.name not in records]
    jobs = [
        {"question": case.question, "run": case.run, "time_limit": time_limit} for case in waiting
    ]
    if scheduler and jobs:
        answers = run_on_cluster(jobs, scheduler, deadline)
    else:
        answers = run_locally(jobs, workers, deadline)
    try:
        with contextlib.closing(answers), progress_bar("surveying") as progress:
            for index, answer in answers:
                case = waiting[index]
                records[case.name] = keep(folder, case, time_limit, answer)
                take(case, records[case.name])
                progress(len(records), len(cases))
    finally:
        table, notes = write_summary(folder, cases, records, keep_summary)
    ordered = [records[case.name] for case in cases if case.name in records]
    return Surveyed(ordered, resumed, table, notes)
