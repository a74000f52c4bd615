"""One run, from a circuit to a checked result: what comes before its rounds, and after them."""

from dataclasses import replace

from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.device import Device
from cnotopt.circuit.lowering import to_gates
from cnotopt.circuit.netlist import restoring_swaps
from cnotopt.circuit.style import Style, style_of
from cnotopt.errors import InputError
from cnotopt.formats.device import read_device
from cnotopt.pipeline.ancillas import added_wires, reading_later, within_room
from cnotopt.pipeline.bodies import with_better_bodies
from cnotopt.pipeline.candidate import Candidate
from cnotopt.pipeline.cap_probe import is_held_by_cap
from cnotopt.pipeline.checks import check_result
from cnotopt.pipeline.directions import along_one_way_edges
from cnotopt.pipeline.freedoms import marked, pruned
from cnotopt.pipeline.options import Options
from cnotopt.pipeline.placing import (
    plan_on_all_pairs,
    plan_on_device,
    plan_to_rebuild,
    ready_to_place,
    routes_as_given,
)
from cnotopt.pipeline.placing_output import with_roles
from cnotopt.pipeline.placing_starts import best_routed
from cnotopt.pipeline.plan import Plan
from cnotopt.pipeline.result import Result
from cnotopt.pipeline.rounds import exact_round, improved
from cnotopt.pipeline.success import success_of
from cnotopt.pipeline.tolerance import approximated
from cnotopt.pipeline.tuning import TOLERANCE_TIME_SHARE
from cnotopt.runtime.memory import seldom_collecting
from cnotopt.runtime.workers import Workers


@seldom_collecting()
def run(circuit: Circuit, options: Options, workers: Workers, style: Style | None = None) -> Result:
    """Spend any tolerance, make an exact round and any that follow it, and check the costs."""
    original = Candidate.of(circuit)
    given, plan = prepared(original, options, workers, style)
    # A routed circuit is a result already, and a long one takes seconds just to merge and prove.
    is_late = (
        options.device is not None and given.costs.t_depth <= plan.goal.t_depth and workers.stop
    )
    best, found = (given, None) if is_late else improved(given, plan)
    result = checked(original, given, best, plan.capped(found.plan.goal.t_depth) if found else plan)
    is_held, journal = bool(found and is_held_by_cap(found.plan, found.piece)), plan.journal
    journal.note("proof", result.after)
    passes, blocks, wins = tuple(journal.passes), journal.blocks, journal.wins
    return replace(result, passes=passes, blocks=blocks, wins=wins, held_by_cap=is_held)


def prepared(
    original: Candidate, options: Options, workers: Workers, style: Style | None = None
) -> tuple[Candidate, Plan]:
    """The circuit that the search sets out from, routed if it is to be; and its plan."""
    circuit = original.circuit
    given = _restored(original, options) if options.no_permute and circuit.permutation else original
    given = given if options.keep_toffolis else given.unrolled()
    plan = Plan.of(given, options, workers, style or style_of(circuit))
    if options.device is not None:
        return _placed(given, plan, read_device(options.device))
    return with_better_bodies(given, plan, run), plan


def checked(original: Candidate, given: Candidate, best: Candidate, plan: Plan) -> Result:
    """What was found from a prepared circuit, as it is written, if it keeps to the plan."""
    circuit, before = original.circuit, original.costs
    device, stop = plan.problem.device, plan.workers.stop
    best = along_one_way_edges(marked(best, circuit, plan.options), device, plan.style)
    check_result(given.circuit, best.circuit, best.costs, plan.problem)
    output, is_placed = best.circuit, plan.options.device is not None
    return Result(
        circuit=with_roles(output, circuit) if is_placed else output,
        before=before,
        after=best.costs,
        passes=(),
        blocks=0,
        wins={},
        interrupted=stop.event.is_set(),
        _steps=best.steps,
        timed_out=stop.timed_out,
        error=best.error,
        success=success_of(circuit, before.cnot, output, device),
        ancillas=added_wires(circuit, output, plan.options),
    )


def _placed(given: Candidate, plan: Plan, device: Device) -> tuple[Candidate, Plan]:
    """The circuit routed, as it is or after a search on all pairs, and the plan for it."""
    source, plan, places = ready_to_place(given, plan, device)
    near = approximated(pruned(source, plan), plan, plan.workers.stop.within(TOLERANCE_TIME_SHARE))
    sources = [near] if routes_as_given(plan) else []
    first = plan_on_all_pairs(within_room(plan, device.wires - len(source.circuit.wires)))
    if first and not (sources and plan.workers.stop):
        sources.append(exact_round(near, reading_later(first, near))[0])
        if again := plan_to_rebuild(first, plan, near, sources[-1]):
            sources.append(exact_round(near, reading_later(again, near))[0])
        plan.journal.note("all pairs", sources[-1].costs)
    if plan.workers.stop:  # each circuit's first routing has to run to its end
        sources = [min(sources, key=lambda each: each.costs.cnot)]
    routed = best_routed(sources, plan, device, places)
    plan.journal.note("route", routed.costs)
    return routed, plan_on_device(routed, plan, device)


def _restored(given: Candidate, options: Options) -> Candidate:
    """The circuit with swaps in place of its permutation."""
    if options.coupling is not None:
        raise InputError(
            "restoring a permuted input's wires on a device is routing: route it first"
        )
    circuit = given.circuit
    swaps = to_gates(restoring_swaps(circuit.permutation or ()))
    return given.then(Candidate.of(replace(circuit, gates=circuit.gates + swaps, permutation=None)))
