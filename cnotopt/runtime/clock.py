"""The clock for time limits. It stands still during the one-time compile."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Clock:
    def __init__(self) -> None:
        self.paused_seconds = 0.0
        self._paused_at: float | None = None

    def now(self) -> float:
        """Seconds since some fixed moment."""
        return (self._paused_at or time.monotonic()) - self.paused_seconds

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For one thread at a time."""
        start = self._paused_at = time.monotonic()
        try:
            yield
        finally:
            self.paused_seconds += time.monotonic() - start
            self._paused_at = None


CLOCK = _Clock()
