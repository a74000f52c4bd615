"""Single stages of the paper's pipeline, for tables and Makefiles."""

import threading
from collections.abc import Callable
from concurrent.futures import Executor

from cnotopt.circuit.circuit import Circuit
from cnotopt.passes.pieces import Piece
from cnotopt.passes.restore import restored
from cnotopt.pipeline.context import Context, proved
from cnotopt.pipeline.options import Options
from cnotopt.pipeline.rebuilds import by_graysynth, with_least_t_depth
from cnotopt.runtime.workers import Stop, open_workers


def after_tpar(
    circuit: Circuit, executor: Executor | None = None, stop: threading.Event | None = None
) -> Circuit:
    """The circuit with its rotations merged and its T-depth minimized, proved equal."""
    return _after(with_least_t_depth, circuit, executor, stop)


def after_graysynth(
    circuit: Circuit, executor: Executor | None = None, stop: threading.Event | None = None
) -> Circuit:
    """The circuit with its rotations merged and rebuilt by GraySynth, proved equal."""
    return _after(by_graysynth, circuit, executor, stop)


def _after(
    stage: Callable[[Context], Piece],
    circuit: Circuit,
    executor: Executor | None,
    stop: threading.Event | None,
) -> Circuit:
    with open_workers(None, executor, Stop(event=stop), None) as workers:
        context = Context(circuit, Options(), workers)
        piece = restored(stage(context))
    if stop is None and workers.stop:
        raise KeyboardInterrupt  # half a stage must not pass for the whole
    return proved(context.finished(piece), circuit)
