"""A batch as `optimize` and `bench` run it: with a progress bar, Ctrl-C and failures noted."""

import os
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from cnotopt.cli.common.failures import Failures
from cnotopt.cli.common.progress import progress_bar
from cnotopt.cli.common.status import Status
from cnotopt.errors import CnotoptError
from cnotopt.runtime.batch import Batch, Job, run_batch

R = TypeVar("R")


def results_of(work: Sequence[Job[R]], batch: Batch, failures: Failures) -> Iterator[tuple[int, R]]:
    """The position and result of each job that succeeds, as it ends."""
    for index, outcome in _with_progress(work, batch):
        if isinstance(outcome, CnotoptError):
            failures.add(work[index].name, outcome)
        else:
            yield index, outcome


def _with_progress(work: Sequence[Job[R]], batch: Batch) -> Iterator[tuple[int, R | CnotoptError]]:
    with progress_bar() as progress:
        outcomes = run_batch(work, batch, progress)
        # A lone result may be bound for the terminal, where the bar would write over it.
        held_back = list(outcomes) if len(work) == 1 else []
        yield from outcomes
    yield from held_back


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets. The second ends the process at once."""
    stop = threading.Event()

    def handle(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, _quit)
        # Not through sys.stderr, whose lock the interrupted code may hold.
        os.write(2, b"\nFinishing with the best result so far. Ctrl-C again quits at once.\n")

    previous = signal.getsignal(signal.SIGINT)
    if previous is not signal.SIG_IGN:  # as a shell leaves it for a background job
        signal.signal(signal.SIGINT, handle)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


def _quit(*_: object) -> None:
    if os.isatty(2):
        os.write(2, b"\x1b[?25h\n")  # the progress bar has hidden the cursor
    os._exit(Status.INTERRUPTED)
