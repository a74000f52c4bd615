"""Single stages of the paper's pipeline, for tables and Makefiles."""

from collections.abc import Callable

from cnotopt.circuit.circuit import Circuit
from cnotopt.passes.pieces import Piece
from cnotopt.passes.restore import restored
from cnotopt.pipeline.job import Job, proved
from cnotopt.pipeline.options import Options
from cnotopt.pipeline.rebuilds import by_graysynth, with_least_t_depth
from cnotopt.runtime.workers import Stop, open_workers


def after_tpar(circuit: Circuit) -> Circuit:
    """The circuit with its rotations merged and its T-depth minimized, proved equal."""
    return _after(with_least_t_depth, circuit)


def after_graysynth(circuit: Circuit) -> Circuit:
    """The circuit with its rotations merged and rebuilt by GraySynth, proved equal."""
    return _after(by_graysynth, circuit)


def _after(stage: Callable[[Job], Piece], circuit: Circuit) -> Circuit:
    with open_workers(None, None, Stop(), None) as workers:
        job = Job(circuit, Options(), workers)
        piece = restored(stage(job))
    return proved(job.finished(piece), circuit)
