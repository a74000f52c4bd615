"""Many circuits at once, here or on a cluster. One that fails does not lose the others.

Circuits are driven by local threads, and all their searches share one executor: local threads or
a cluster. Below effort max the searches are too short to be worth sending, so a batch of several
circuits goes to a cluster a circuit at a time instead.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from cnotopt.errors import CnotoptError
from cnotopt.runtime.cluster import Signal, connect
from cnotopt.runtime.effort import Effort
from cnotopt.runtime.workers import Progress, core_count

R = TypeVar("R")

_POLL_SECONDS = 0.2


class Resources(NamedTuple):
    """What a job runs with. The fields are keywords of `optimize`."""

    executor: Executor
    stop: threading.Event
    progress: Progress | None = None


class Job(NamedTuple, Generic[R]):
    """The work on one circuit. It must pickle, to go to a cluster."""

    size: int  # large jobs start first, so that none is left running alone at the end
    run: Callable[[Resources], R | None]  # None if a stop left it with nothing to show


class Batch(NamedTuple):
    """Where and how a batch runs."""

    jobs: int | None
    scheduler: str | None
    effort: Effort
    stop: threading.Event
    progress: Progress


def run_batch(work: Sequence[Job[R]], batch: Batch) -> Iterator[tuple[int, R | CnotoptError]]:
    """Each job's position and its result or error, as it ends. After a stop, no job starts."""
    if not work:
        return
    order = sorted(range(len(work)), key=lambda index: -work[index].size)
    total, size_done = sum(job.size + 1 for job in work), 0
    with ExitStack() as stack:
        start, signal = _open(batch, len(work), stack)
        waiting = {start(work[index]): index for index in order}
        try:
            while waiting:
                if len(work) > 1:
                    count = f"{len(work) - len(waiting)} of {len(work)} circuits"
                    batch.progress(count, size_done / total)
                for future in wait(waiting, _POLL_SECONDS, FIRST_COMPLETED).done:
                    index = waiting.pop(future)
                    size_done += work[index].size + 1
                    if (outcome := _outcome(future)) is not None:
                        yield index, outcome
                if batch.stop.is_set():
                    signal.set()
        finally:
            if waiting:  # the caller gave up: closing the executors must not wait for long
                batch.stop.set()


def _open(
    batch: Batch, count: int, stack: ExitStack
) -> tuple[Callable[[Job[R]], Future[R | None]], Signal]:
    """A function that starts a job, and the signal that stops the jobs it started."""
    if batch.scheduler:
        cluster = stack.enter_context(connect(batch.scheduler))
        if count > 1 and batch.effort != "max":
            send = cluster.executor.submit
            return lambda job: send(partial(_run_remotely, job, cluster.stop)), cluster.stop
        searches, width = cluster.executor, batch.jobs or max(cluster.threads, core_count())
    else:
        width = batch.jobs or core_count()
        searches = stack.enter_context(ThreadPoolExecutor(width))
    drivers = stack.enter_context(ThreadPoolExecutor(width))
    resources = Resources(searches, batch.stop, batch.progress if count == 1 else None)
    return lambda job: drivers.submit(_run, job, resources), batch.stop


def _run(job: Job[R], resources: Resources) -> R | None:
    return None if resources.stop.is_set() else job.run(resources)


def _run_remotely(job: Job[R], signal: Signal) -> R | None:
    """Run a whole job on one of a worker's threads, and relay the cluster's stop signal to it."""
    if signal.is_set():
        return None
    stop = threading.Event()
    with ThreadPoolExecutor(1) as searches, ThreadPoolExecutor(1) as driver:
        future = driver.submit(job.run, Resources(searches, stop))
        while wait([future], _POLL_SECONDS).not_done:
            if signal.is_set():
                stop.set()
        return future.result()


def _outcome(future: Future[R | None]) -> R | CnotoptError | None:
    try:
        return future.result()
    except CnotoptError as error:
        return error
    except Exception as error:  # a bug, no memory or a lost cluster: the other jobs may yet do
        return CnotoptError(f"the run failed with {error!r}")
