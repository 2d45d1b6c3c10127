"""Where the jobs run: in local processes, or on a Dask cluster. Both yield answers as they come."""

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
"""The number of a job, and its answer."""

_POLL_SECONDS = 0.2
"""How soon a lost scheduler is noticed, or Ctrl-C on Windows."""
_CONNECT_SECONDS = 10


def _answer(future: Any) -> Answer:
    try:
        return Answer(future.result())
    except Exception as error:  # Whatever befalls one job is that job's answer.
        status = "error" if isinstance(error, OSError) else "internal-error"
        return {"status": status, "message": f"{type(error).__name__}: {error}"}


def _as_they_end(
    futures: Sequence[Any], deadline: Deadline, check: Callable[[], None] = lambda: None
) -> Generator[tuple[int, Any], None, None]:
    """Each future with its number, once it is done, until the deadline. `check` may raise."""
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
    """A cluster outlives the survey, so the process ends with its job, even a cancelled one."""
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
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None


@contextlib.contextmanager
def _client(address: str) -> Iterator[Any]:
    """Dask logs a traceback when it stops calling a dead scheduler. We say so in one line."""
    client, log = _connect(address), logging.getLogger("distributed.client")

    def while_connected(_: logging.LogRecord) -> bool:
        return bool(client.status == "running")

    log.addFilter(while_connected)
    try:
        with client:
            yield client
    finally:
        log.removeFilter(while_connected)


def run_on_cluster(jobs: Sequence[Job], address: str, deadline: Deadline) -> Answers:
    """The scheduler gives the jobs of a worker that dies to another one."""
    lost = InputError(
        f"lost the scheduler at {address}; the finished cases are kept, and the same command "
        "resumes"
    )
    with _client(address) as client:

        def check() -> None:
            if client.status != "running":
                raise lost

        def submit(job: Job) -> Any:
            try:
                return client.submit(run_on_worker, job, pure=False)
            finally:  # The loss is also the cause of whatever Dask raises then.
                check()

        for index, future in _as_they_end([submit(job) for job in jobs], deadline, check):
            answer = _answer(future)
            if future.cancelled():  # Dask cancels every job when the connection drops.
                raise lost
            yield index, answer
            future.release()  # Or the death of its worker would have it computed again.
