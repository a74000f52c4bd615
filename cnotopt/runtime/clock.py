"""The clock for time limits. It stands still during the one-time compile."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Clock:
    def __init__(self) -> None:
        self._lost = 0.0
        self._paused_at: float | None = None

    def now(self) -> float:
        """Seconds since some fixed moment."""
        return (self._paused_at or time.monotonic()) - self._lost

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For one thread at a time."""
        start = self._paused_at = time.monotonic()
        try:
            yield
        finally:
            self._lost += time.monotonic() - start
            self._paused_at = None


CLOCK = _Clock()
