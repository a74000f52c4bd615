"""`frontier`: the circuits that no other beats on all four costs, each proved."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from operator import le
from typing import Literal, TypeVar

from cnotopt.anneal.cooling import prepare_annealer
from cnotopt.circuit.circuit import Circuit
from cnotopt.formats.device import DeviceSpec
from cnotopt.pipeline.candidate import Candidate
from cnotopt.pipeline.draft import Draft
from cnotopt.pipeline.freedoms import pruned
from cnotopt.pipeline.frontier_search import Pace, trade_offs
from cnotopt.pipeline.options import Options, check_call
from cnotopt.pipeline.result import Result
from cnotopt.pipeline.run import checked, prepared, run
from cnotopt.problem import NO_CAP
from cnotopt.runtime.effort import Effort
from cnotopt.runtime.workers import Progress, Stop, Workers, open_workers

Point = TypeVar("Point")

_LADDER: dict[Effort, int] = {"fast": 4, "normal": 6, "max": 10}  # numbers of ancillas tried
_FURTHER_WORK = 2  # of a run that also lowers the T-count, where a plain search is 1


def frontier(
    circuit: Circuit,
    *,
    effort: Effort = "normal",
    seed: int = 0,
    jobs: int | None = None,
    time_limit: float | None = None,
    coupling: DeviceSpec | None = None,
    clean_ancillas: bool = False,
    from_zero: bool = False,
    measured: bool = False,
    ancillas: int | Literal["unbounded"] = 0,
    device: DeviceSpec | None = None,
    initial_layout: Sequence[int] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
) -> list[Result]:
    """Equal circuits that trade T-count, T-depth, CNOTs and depth, sorted by those costs.

    None has more T gates than the input. The keywords are those of `optimize`. With `ancillas`,
    their number is a fifth cost.
    """
    check_call(circuit, jobs)
    options = Options(
        effort=effort,
        seed=seed,
        time_limit=time_limit,
        coupling=coupling,
        clean_ancillas=clean_ancillas,
        from_zero=from_zero,
        measured=measured,
        ancillas=ancillas,
        device=device,
        initial_layout=initial_layout,
    )
    prepare_annealer()
    pace = Pace(progress)
    with open_workers(jobs, executor, Stop(time_limit, stop), pace.report) as workers:
        further = _FURTHER_WORK * (_LADDER[effort] * bool(ancillas) + 2 * (device is not None))
        pace.work_later = further
        results = _without_ancillas(circuit, replace(options, ancillas=0), workers, pace)
        pace.work_left, pace.work_later = further, 0
        if any(result.after.t_count for result in results):
            results += _further_results(circuit, options, workers, pace)
    if progress:
        progress("proof", 1.0)
    interrupted, timed_out = workers.stop.event.is_set(), workers.stop.timed_out
    results = [replace(each, interrupted=interrupted, timed_out=timed_out) for each in results]
    return unbeaten(results, lambda each: (*each.after, each.ancillas))


def unbeaten(points: Iterable[Point], costs_of: Callable[[Point], tuple[int, ...]]) -> list[Point]:
    """The points that no other matches or betters in every cost, sorted. Of equals, the first."""
    kept: list[tuple[tuple[int, ...], Point]] = []
    for costs, point in sorted(((costs_of(each), each) for each in points), key=lambda x: x[0]):
        if not any(all(map(le, other, costs)) for other, _ in kept):
            kept.append((costs, point))
    return [point for _, point in kept]


def _without_ancillas(
    circuit: Circuit, options: Options, workers: Workers, pace: Pace
) -> list[Result]:
    """The results that share one draft."""
    original = Candidate.of(circuit)
    given, plan = prepared(original, options, workers)
    lighter = pruned(given, plan)
    draft = Draft.of(lighter.circuit, plan)
    merged = Candidate.of(draft.unsearched())
    pieces = trade_offs(plan.under(draft.problem(plan.problem)), draft, pace)
    found = [lighter.with_toffolis_expanded(), merged]
    found += [Candidate.of(draft.finished(piece)) for piece in pieces]
    plan = plan.under(plan.problem._replace(goal=plan.goal._replace(t_depth=NO_CAP, cnot=NO_CAP)))
    results = []
    for candidate in unbeaten(found, lambda each: each.costs):
        first = next(each for each in found if each.costs.t_count == candidate.costs.t_count)
        is_reduced = first.costs.t_count < merged.costs.t_count
        proved = lighter.then(candidate, first.circuit if is_reduced else None, draft.ends)
        results.append(checked(original, given, proved, plan))
    return results


def _further_results(
    circuit: Circuit, options: Options, workers: Workers, pace: Pace
) -> Iterator[Result]:
    """Whole runs: for the T costs before routing, and for T-depth with ever fewer ancillas."""

    def searched(name: str, options: Options) -> Result:
        result = run(circuit, options, workers.within(pace.share(name, _FURTHER_WORK)))
        return replace(result, passes=(), blocks=0, wins={}, held_by_cap=False)

    layering = replace(options, minimize="t-depth", max_t_depth=None)
    if options.device is not None and not workers.stop:
        yield searched("least T-count", replace(options, minimize="t-count", ancillas=0))
        yield searched("least T-depth", replace(layering, ancillas=0))
    for left in reversed(range(_LADDER[options.effort])):
        if not layering.ancillas or workers.stop:
            return
        yield (result := searched(f"{layering.ancillas} ancillas", layering))
        fewer = round(result.ancillas ** (1 - 1 / max(left, 1)))  # in equal ratios, down to 1
        layering = replace(layering, ancillas=max(0, min(result.ancillas - 1, fewer)))
