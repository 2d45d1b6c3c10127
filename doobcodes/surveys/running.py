"""Run the cases that have no result yet, and keep each answer as it comes."""

import contextlib
from collections.abc import Callable

from doobcodes.render.progress import progress_bar
from doobcodes.surveys.cases import Case
from doobcodes.surveys.pools import run_locally, run_on_cluster
from doobcodes.surveys.store import Record, Store
from doobcore.runtime.errors import require_integer
from doobcore.runtime.limits import Deadline, usable_cores

_MAX_JOBS = 1024


def worker_count(jobs: int | None) -> int:
    """Return how many cases run at once on this machine: as asked, or one for each core."""
    if jobs is None:
        return usable_cores()
    return require_integer(jobs, "jobs", 1, _MAX_JOBS)


def kept_results(cases: list[Case], store: Store, time_limit: float) -> dict[str, Record]:
    """Return the results of earlier runs that still hold, by the names of their cases."""
    records = {}
    with progress_bar("verifying the kept certificates") as progress:
        for number, case in enumerate(cases, 1):
            if record := store.kept(case, time_limit):
                records[case.name] = record
            else:
                store.check_writable(case)
            progress(number, len(cases))
    return records


def run_cases(
    cases: list[Case],
    store: Store,
    time_limit: float,
    workers: int,
    scheduler: str | None,
    deadline: Deadline,
    take: Callable[[Case, Record], None],
) -> None:
    """Search each case for up to `time_limit` seconds, store its result, and pass that to `take`.

    At the `deadline`, the cases that have not ended are dropped.
    """
    for case in cases:
        if case.question is None:
            take(case, store.keep(case, time_limit, {"status": "error", "message": case.refusal}))
    asked = [case for case in cases if case.question]
    jobs = [
        {"question": case.question, "run": case.run, "time_limit": time_limit} for case in asked
    ]
    if scheduler and jobs:
        answers = run_on_cluster(jobs, scheduler, deadline)
    else:
        answers = run_locally(jobs, workers, deadline)
    with contextlib.closing(answers), progress_bar("surveying") as progress:
        for number, (index, answer) in enumerate(answers, 1):
            take(asked[index], store.keep(asked[index], time_limit, answer))
            progress(number, len(jobs))
