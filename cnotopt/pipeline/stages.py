"""Single stages of the paper's pipeline, for tables and Makefiles."""

import threading
from collections.abc import Callable
from concurrent.futures import Executor

from cnotopt.anneal.piece import Piece
from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.style import style_of
from cnotopt.pipeline.candidate import Candidate
from cnotopt.pipeline.checks import proof_of
from cnotopt.pipeline.draft import Draft
from cnotopt.pipeline.layered import in_fewest_layers
from cnotopt.pipeline.options import Options
from cnotopt.pipeline.plan import Plan
from cnotopt.pipeline.starts import in_gray_order
from cnotopt.runtime.workers import Progress, Stop, open_workers


def after_tpar(
    circuit: Circuit,
    executor: Executor | None = None,
    stop: threading.Event | None = None,
    progress: Progress | None = None,
) -> Circuit:
    """The circuit with its rotations merged and its T-depth minimized, proved equal."""
    return _after(in_fewest_layers, circuit, executor, stop, progress)


def after_graysynth(
    circuit: Circuit, executor: Executor | None = None, stop: threading.Event | None = None
) -> Circuit:
    """The circuit with its rotations merged and rebuilt by GraySynth, proved equal."""
    return _after(in_gray_order, circuit, executor, stop, None)


def _after(
    stage: Callable[[Plan, Piece], Piece],
    circuit: Circuit,
    executor: Executor | None,
    stop: threading.Event | None,
    progress: Progress | None,
) -> Circuit:
    with open_workers(None, executor, Stop(event=stop), progress) as workers:
        given = Candidate.of(circuit).unrolled()
        plan = Plan.of(given, Options(max_t_depth="none"), workers, style_of(given.circuit))
        draft = Draft.of(given.circuit, plan)
        piece = stage(plan.under(draft.problem(plan.problem)), draft.body).restored()
    if stop is None and workers.stop:
        raise KeyboardInterrupt  # half a stage must not pass for the whole
    output = draft.finished(piece)
    proof_of(circuit, output)
    return output
