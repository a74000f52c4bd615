import pickle
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from cnotopt.runtime.clock import CLOCK
from cnotopt.runtime.workers import Stop, Workers


def test_a_time_limit_does_not_run_during_a_compile(monkeypatch):
    now = [time.monotonic()]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    stop = Stop(10)
    with CLOCK.paused():
        now[0] += 60
        assert not stop
    now[0] += 4
    assert stop.seconds_left() == pytest.approx(6)
    now[0] += 7
    assert stop


def test_a_copy_of_a_stop_keeps_its_limit():
    assert not pickle.loads(pickle.dumps(Stop()))
    assert not pickle.loads(pickle.dumps(Stop(3600)))
    assert pickle.loads(pickle.dumps(Stop(0)))


def test_outcomes_come_in_the_order_of_the_jobs():
    second_is_done = threading.Event()

    def run(job, _):
        second_is_done.set() if job else second_is_done.wait()
        return job

    with ThreadPoolExecutor(2) as threads:
        assert Workers(threads, Stop()).map(run, [0, 1], "test") == [0, 1]
        assert Workers(threads, Stop(0)).map(run, [0, 1], "test") == [None, None]
