"""Run jobs in local processes or on a Dask cluster, and yield their answers as they come."""

import contextlib
import logging
import queue
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from doobcodes.surveys.job import Answer, Job, Runner
from doobcore.runtime.errors import InputError
from doobcore.runtime.limits import Deadline

Answers = Generator[tuple[int, Answer], None, None]
"""Each item is the number of a job, with its answer."""

_POLL_SECONDS = 0.2
"""A lost scheduler, or Ctrl-C on Windows, is noticed within this time."""
_CONNECT_SECONDS = 10
_ENCRYPTED = ("tls://", "wss://")
_RESUMES = "the finished cases are kept, and the same command resumes"


def _answer(future: Any) -> Answer:
    try:
        return Answer(future.result())
    except Exception as error:  # Whatever befalls one job is that job's answer.
        status = "error" if isinstance(error, OSError) else "internal-error"
        return {"status": status, "message": f"{type(error).__name__}: {error}"}


def _as_they_end(
    futures: Sequence[Any], deadline: Deadline, check: Callable[[], None] = lambda: None
) -> Generator[tuple[int, Any], None, None]:
    """Yield each future with its number as soon as it is done, until the deadline.

    While none is done, `check` is called, and may raise.
    """
    ended: queue.SimpleQueue[int] = queue.SimpleQueue()
    for index, future in enumerate(futures):
        future.add_done_callback(lambda _, index=index: ended.put(index))
    waiting = dict(enumerate(futures))
    del futures  # An answer may be large, and must not be held after it is handed on.
    while waiting and not deadline.passed():
        try:
            index = ended.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            check()
        else:
            yield index, waiting.pop(index)


def run_locally(jobs: Sequence[Job], workers: int, deadline: Deadline) -> Answers:
    """Run the jobs in up to `workers` child processes."""
    stop, pool = threading.Event(), ThreadPoolExecutor(workers)
    runners = [Runner() for _ in range(workers)]
    idle = runners.copy()  # One for each thread, so it is never empty when a thread asks.

    def run(job: Job) -> Answer:
        runner = idle.pop()
        try:
            return runner.run(job, stop.is_set)
        finally:
            idle.append(runner)

    try:
        for index, future in _as_they_end([pool.submit(run, job) for job in jobs], deadline):
            yield index, _answer(future)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
        for runner in runners:
            runner.close()


def run_on_worker(job: Job) -> Answer:
    """Run a job on a Dask worker, in a process that ends when the job ends or is cancelled."""
    import distributed

    worker: Any = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    with contextlib.closing(Runner()) as runner:
        return runner.run(job, lambda: task.state == "cancelled")


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: run `pip install ".[cluster]"` in the project folder'
        ) from None
    try:
        has_certificates = distributed.Security().get_connection_args("client")["ssl_context"]
        if address.startswith(_ENCRYPTED) and not has_certificates:
            raise ValueError(
                "an encrypted connection needs certificates; name them under "
                "distributed.comm.tls in Dask's configuration"
            )
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None


@contextlib.contextmanager
def _client(address: str) -> Iterator[Any]:
    """Connect to a scheduler, and hide the traceback that Dask logs if that scheduler dies."""
    client, log = _connect(address), logging.getLogger("distributed.client")

    def while_connected(_: logging.LogRecord) -> bool:
        return bool(client.status == "running")

    log.addFilter(while_connected)
    try:
        with client:
            yield client
    finally:
        log.removeFilter(while_connected)


def _task() -> Callable[[Job], Answer]:
    """Return the function that a cluster runs for each job.

    Dask sends a nested function as its code. It sends any other by name, and a worker that cannot
    import that name leaves the cluster without a word to us.
    """

    def doob_search(job: dict[str, Any]) -> dict[str, Any]:
        from doobcodes.surveys.pools import run_on_worker

        return run_on_worker(job)

    return doob_search


def run_on_cluster(jobs: Sequence[Job], address: str, deadline: Deadline) -> Answers:
    """Run the jobs on the Dask cluster whose scheduler has this address.

    The scheduler gives the jobs of a worker that dies to another one. A restart of the cluster
    cancels all jobs, so we submit those again.
    """
    task, waiting = _task(), list(range(len(jobs)))
    with _client(address) as client:

        def check() -> None:
            if client.status != "running":
                raise InputError(f"lost the scheduler at {address}; {_RESUMES}")

        def submit(index: int) -> Any:
            try:
                return client.submit(task, jobs[index], pure=False)
            finally:  # The loss is also the cause of whatever Dask raises then.
                check()

        while waiting and not deadline.passed():
            sent, waiting = waiting, []
            for place, future in _as_they_end(list(map(submit, sent)), deadline, check):
                answer = _answer(future)
                if future.cancelled():
                    waiting.append(sent[place])
                    continue
                if future.status == "error" and isinstance(future.exception(), ImportError):
                    raise InputError(
                        f"a worker of {address} cannot import doobcodes ({answer['message']}); "
                        f"install it on every worker; {_RESUMES}"
                    )
                yield sent[place], answer
                future.release()  # Or the death of its worker would have it computed again.
