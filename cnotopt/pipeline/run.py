"""`optimize`: expand and merge, search, schedule, check the costs, prove."""

import threading
from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Literal

from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.costs import Costs, costs
from cnotopt.circuit.netlist import CNOT, count
from cnotopt.errors import InputError, ProofError
from cnotopt.passes.anneal.cooling import prepare_annealer
from cnotopt.passes.pieces import NO_CAP, Piece, cnot_count, depths
from cnotopt.pipeline.job import Job, proved
from cnotopt.pipeline.options import Options, check_whole_number
from cnotopt.pipeline.rebuilds import with_least_t_depth
from cnotopt.pipeline.result import PassRecord, Result
from cnotopt.pipeline.search import search_blocks, search_everything
from cnotopt.runtime.effort import Effort
from cnotopt.runtime.workers import Progress, Stop, open_workers


def optimize(
    circuit: Circuit,
    *,
    effort: Effort = "normal",
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | None = None,
    blocks_only: bool = False,
    methods: Sequence[str] | None = None,
    permute: bool = False,
    max_t_depth: int | Literal["none"] | None = None,
    tpar: bool = False,
    keep_toffolis: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """An equal circuit with fewer CNOTs, no more T gates and no more T-depth.

    The keywords are the flags of `cnotopt optimize`. `executor` runs the independent searches in
    place of `jobs` threads, `progress(stage, fraction)` hears how they go, and setting `stop` ends
    them early with the best result so far.
    """
    if not isinstance(circuit, Circuit):
        raise InputError(f"expected a Circuit, not {type(circuit).__name__}: read one with load()")
    options = Options(
        effort, seed, time_limit, blocks_only, methods, permute, max_t_depth, tpar, keep_toffolis
    )
    if jobs is not None:
        check_whole_number("jobs", jobs, least=1)
    if not blocks_only:
        prepare_annealer()
    with open_workers(jobs, executor, Stop(time_limit, stop), progress) as workers:
        return _run(Job(circuit, options, workers))


def _run(job: Job) -> Result:
    before = costs(job.circuit)
    start = job.record("merge" if job.moves_phases else "expand", job.body)
    if job.options.tpar:
        start = job.record("tpar", with_least_t_depth(job))
    job.rules = job.rules._replace(cap=_cap(job, start, before))
    best = search_blocks(job, start) if job.options.blocks_only else search_everything(job, start)
    output, after = _finished(job, best)
    job.passes.append(PassRecord("schedule", job.lap(), after))
    _check_costs(job, before, after)
    proved(output, job.circuit)
    job.passes.append(PassRecord("proof", job.lap(), after))
    interrupted = job.workers.stop.event.is_set()
    passes = tuple(job.passes)
    return Result(output, before, after, passes, job.blocks, job.wins, interrupted, job.circuit)


def _cap(job: Job, start: Piece, before: Costs) -> int:
    asked, reached = job.options.max_t_depth, depths(start)[0]
    if asked == "none":
        return NO_CAP
    if asked is None:
        return reached if job.options.tpar else before.t_depth
    if asked < reached:
        mend = "" if job.options.tpar else ", or try --tpar to lower it first"
        raise InputError(
            f"the T-depth limit is {asked}, but the circuit needs {reached}: raise the limit{mend}"
        )
    return min(int(asked), NO_CAP)


def _finished(job: Job, best: Piece) -> tuple[Circuit, Costs]:
    """The best piece as a circuit, or the plain input if nothing beat that."""
    rivals = [job.finished(best)]
    no_gain = count(job.plain_ops, CNOT) <= cnot_count(best)
    if no_gain and depths(job.body)[0] <= job.rules.cap:
        rivals.append(job.to_circuit(job.plain_ops, job.body.permutation))
    priced = [(circuit, costs(circuit)) for circuit in rivals]
    return min(priced, key=lambda rival: (rival[1].cnot, rival[1].depth))


def _check_costs(job: Job, before: Costs, after: Costs) -> None:
    may_add_cnots = job.options.tpar
    if (
        after.t_count > before.t_count
        or after.t_depth > job.rules.cap
        or (after.cnot > before.cnot and not may_add_cnots)
    ):
        raise ProofError(
            f"a cost rose, from {before} to {after}, so the result is withheld. "
            "This is a bug in cnotopt: please report it with the input and the options"
        )
