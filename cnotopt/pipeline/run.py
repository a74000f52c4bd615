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
from cnotopt.pipeline.context import Context, proved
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
        return _run(Context(circuit, options, workers))


def _run(context: Context) -> Result:
    before = costs(context.circuit)
    start = context.record("merge" if context.moves_phases else "expand", context.body)
    if context.options.tpar:
        start = context.record("tpar", with_least_t_depth(context))
    context.rules = context.rules._replace(cap=_cap(context, start, before))
    search = search_blocks if context.options.blocks_only else search_everything
    output, after = _finished(context, search(context, start))
    context.passes.append(PassRecord("schedule", context.lap(), after))
    _check_costs(context, before, after)
    proved(output, context.circuit)
    context.passes.append(PassRecord("proof", context.lap(), after))
    interrupted = context.workers.stop.event.is_set()
    passes = tuple(context.passes)
    return Result(
        output, before, after, passes, context.blocks, context.wins, interrupted, context.circuit
    )


def _cap(context: Context, start: Piece, before: Costs) -> int:
    asked, reached = context.options.max_t_depth, depths(start)[0]
    if asked == "none":
        return NO_CAP
    if asked is None:
        return reached if context.options.tpar else before.t_depth
    if asked < reached:
        mend = "" if context.options.tpar else ", or try --tpar to lower it first"
        raise InputError(
            f"the T-depth limit is {asked}, but the circuit needs {reached}: raise the limit{mend}"
        )
    return min(int(asked), NO_CAP)


def _finished(context: Context, best: Piece) -> tuple[Circuit, Costs]:
    """The best piece as a circuit, or the plain input if nothing beat that."""
    rivals = [context.finished(best)]
    no_gain = count(context.plain_ops, CNOT) <= cnot_count(best)
    if no_gain and depths(context.body)[0] <= context.rules.cap:
        rivals.append(context.to_circuit(context.plain_ops, context.body.permutation))
    priced = [(circuit, costs(circuit)) for circuit in rivals]
    return min(priced, key=lambda rival: (rival[1].cnot, rival[1].depth))


def _check_costs(context: Context, before: Costs, after: Costs) -> None:
    may_add_cnots = context.options.tpar
    if (
        after.t_count > before.t_count
        or after.t_depth > context.rules.cap
        or (after.cnot > before.cnot and not may_add_cnots)
    ):
        raise ProofError(
            f"a cost rose, from {before} to {after}, so the result is withheld. "
            "This is a bug in cnotopt: please report it with the input and the options"
        )
