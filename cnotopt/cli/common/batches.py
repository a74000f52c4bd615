"""What `optimize` and `bench` share: Ctrl-C, and going on after a failure."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import click

from cnotopt.cli.common.output import complain
from cnotopt.cli.common.status import Status, status_of
from cnotopt.errors import CnotoptError


class Failures:
    """The inputs that failed. Each is reported at once, and all are named again at the end."""

    def __init__(self, total: int) -> None:
        self.messages: dict[str, str] = {}
        self._total = total
        self._status = Status.OK

    @contextmanager
    def noting(self, name: str) -> Iterator[None]:
        """Report an error of ours in the block as this input's failure, and go on."""
        try:
            yield
        except CnotoptError as error:
            self.add(name, error)

    def add(self, name: str, error: CnotoptError) -> None:
        """Report that this input failed."""
        self.messages[name] = str(error)
        self._status = max(self._status, status_of(error))
        complain(str(error) if name in str(error) else f"{name}: {error}")

    def exit(self, interrupted: bool = False) -> None:
        """End the command with a summary and the gravest exit code."""
        if self.messages and self._total > 1:
            complain(f"{len(self.messages)} of {self._total} failed: {', '.join(self.messages)}")
        click.get_current_context().exit(Status.INTERRUPTED if interrupted else self._status)


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets. The second ends the process at once."""
    stop = threading.Event()

    def handle(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        # Not through sys.stderr, whose lock the interrupted code may hold.
        os.write(2, b"\nFinishing with the best result so far. Ctrl-C again quits at once.\n")

    previous = signal.getsignal(signal.SIGINT)
    if previous is not signal.SIG_IGN:  # as a shell leaves it for a background job
        signal.signal(signal.SIGINT, handle)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
