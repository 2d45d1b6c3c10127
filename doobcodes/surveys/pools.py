"""Where the jobs run: in local processes, or on a Dask cluster. Both yield answers as they come."""

import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any

from doobcodes.surveys.job import run_job
from doobcore.runtime.errors import InputError

Answers = Generator[tuple[int, dict[str, Any]], None, None]


def _answer(future: Any) -> dict[str, Any]:
    try:
        answer: dict[str, Any] = future.result()
    except Exception as error:  # Whatever befalls one job is that job's answer.
        return {"status": "internal-error", "message": f"{type(error).__name__}: {error}"}
    return answer


def run_locally(jobs: Sequence[dict[str, Any]], workers: int) -> Answers:
    stop, pool = threading.Event(), ThreadPoolExecutor(workers)
    try:
        futures = {pool.submit(run_job, job, stop): index for index, job in enumerate(jobs)}
        for future in as_completed(futures):
            yield futures.pop(future), _answer(future)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def run_on_cluster(jobs: Sequence[dict[str, Any]], address: str) -> Answers:
    """The scheduler gives the jobs of a worker that dies to another one."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: run `pip install ".[cluster]"` in the project folder'
        ) from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        futures = {client.submit(run_job, job, pure=False): index for index, job in enumerate(jobs)}
        for future in dask.as_completed(futures, loop=client.loop):
            yield futures.pop(future), _answer(future)
            future.release()  # Or the death of its worker would have it computed again.
