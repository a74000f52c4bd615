"""Lowering T-depth by wires in |0>: those that the circuit has, and those that may be added."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cnotopt.anneal.piece import Piece
from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.device import Device
from cnotopt.clifford.ops import wall_ops, wires_used
from cnotopt.formats.added_wires import with_ancillas
from cnotopt.passes.ancillas.bridging import bridged, steps_towards
from cnotopt.passes.ancillas.layering import ScheduledOps, built, scheduled
from cnotopt.passes.stretches import Stretch, Way, Ways, rebuilt
from cnotopt.pipeline.candidate import Candidate
from cnotopt.pipeline.coupling import device_for
from cnotopt.pipeline.draft import Draft
from cnotopt.pipeline.layered import in_own_layers, own_cap
from cnotopt.pipeline.options import Options
from cnotopt.pipeline.plan import Plan
from cnotopt.problem import Problem
from cnotopt.runtime.budget import Budget
from cnotopt.runtime.workers import Stopped

_SCHEDULING_SHARE = 0.25  # of the effort's work
_MOSTLY_COPIES = 4  # added wires for each other one, past which the rough gates are as good as any


class Widened(NamedTuple):
    """A draft whose body has fewer T layers and perhaps more wires, and that body's problem."""

    draft: Draft
    problem: Problem

    @property
    def t_depth(self) -> int:
        """The body's, with any swaps that its ends call for."""
        body = self.draft.body
        return (body if self.problem.ends.free_finish else body.restored()).t_depth


def by_wires_in_zero(plan: Plan, draft: Draft, above: int) -> Widened | None:
    """The body at the plan's cap on T-depth or as near as can be, if that is below `above`."""
    problem = plan.problem
    if problem.ends.read is not None or not (
        problem.ends.zero or draft.ends.zero or plan.options.ancillas
    ):
        return None
    is_placed = plan.options.device is not None and draft.circuit.places is not None
    if is_placed or plan.options.coupling is not None:
        return _on_device(plan, draft, above)
    size, idle = len(draft.circuit.wires), draft.ends.zero.difference(draft.wires.tolist())
    new = range(size, size + _most_added(plan, draft))
    return _on_all_pairs(plan, draft, above, [*sorted(idle), *new], False)


def _on_all_pairs(
    plan: Plan, draft: Draft, above: int, spare: list[int], is_only_layering: bool
) -> Widened | None:
    """With some of these wires. Layers that need none are built only if no other step does that."""
    schedules: list[list[ScheduledOps]] = []
    width, in_zero = draft.body.width, {draft.body.starts[wire] for wire in plan.problem.ends.zero}
    freed = sorted(in_zero.difference(wires_used(draft.body.ops).tolist()))  # by an earlier step

    def schedule(stretch: Stretch) -> Ways:
        own, zero = stretch.piece, stretch.problem.ends.zero
        work = _SCHEDULING_SHARE * plan.allowance.work_for(draft.body.cnots) * stretch.share
        budget, goal = Budget(work, plan.workers.stop), own_cap(stretch)
        schedules.append(
            scheduled(own.ops, own.width, zero, len(freed + spare), goal, plan.options.seed, budget)
        )
        yield from ()

    def build(stretch: Stretch) -> Ways:
        runs, own = schedules.pop(0), stretch.piece
        if any(is_only_layering or run.schedule.uses for run in runs):
            yield Way(*built(runs, own.width - count, count, plan.workers.stop))

    if not (spare or plan.problem.ends.zero or is_only_layering):
        return None
    with suppress(Stopped):
        rebuilt(draft.body, plan.problem, schedule)
        if len(schedules) == 1 and sum(run.schedule.layers for run in schedules[0]) >= above:
            return None
        count = max((run.schedule.ancillas for runs in schedules for run in runs), default=0)
        wide, problem = _widened(draft, plan.problem, spare[: max(0, count - len(freed))])
        taken = [*freed[:count], *range(width, wide.body.width)]
        for body in rebuilt(wide.body, problem, build, spare=taken):
            if body.restored().t_depth < above:
                if count <= _MOSTLY_COPIES * width:
                    is_rough = not plan.options.blocks_only and not is_only_layering
                    body = in_own_layers(plan.under(problem), body, is_rough)
                return Widened(wide._replace(body=body), problem)
    return None


def _on_device(plan: Plan, draft: Draft, above: int) -> Widened | None:
    """Layered on all pairs and then bridged. Under a coupling, the nearest wires are added."""
    problem, size, spare = plan.problem, len(draft.circuit.wires), list[int]()
    if wall_ops(draft.body.ops).any():
        return None
    if plan.options.coupling is not None:
        whole = device_for(draft.circuit, plan.options.coupling)
        used = draft.wires[draft.wires < size].tolist()
        nearest = steps_towards(used, whole.neighbours(), range(size, whole.wires))
        spare = list(nearest)[: _most_added(plan, draft)]
    ends = problem.ends._replace(pinned=frozenset(), free_start=False)
    anywhere = plan.under(Problem(Device.complete(draft.body.width), ends, problem.goal))
    if not (wide := _on_all_pairs(anywhere, draft, above, spare, True)):
        return None
    device, body = problem.device, wide.draft.body
    if body.width > draft.body.width:
        is_bit = wide.draft.wires >= len(wide.draft.circuit.wires)
        device = whole.restricted(np.where(is_bit, -1, wide.draft.wires).tolist())
    body = body if problem.ends.free_finish else body.restored()
    if (ops := bridged(body.ops, device)) is None:
        return None
    ends = problem.ends._replace(zero=wide.problem.ends.zero)
    draft = wide.draft._replace(body=body._replace(ops=ops))
    found = Widened(draft, Problem(device, ends, problem.goal))
    return found if found.t_depth < above else None


def reading_later(plan: Plan, given: Candidate) -> Plan:
    """The plan without the freedom of measured bits, if wires may be added: a proof has one end."""
    options, goal, ends = plan.options, plan.goal, plan.problem.ends
    seeks_layers = (
        options.tpar
        or goal.minimize in ("t-depth", "t-count")
        or goal.t_depth < given.costs.t_depth
    )
    if ends.read is None or not options.ancillas or not seeks_layers:
        return plan
    return plan.under(plan.problem._replace(ends=ends._replace(read=None)))


def added_wires(given: Circuit, output: Circuit, options: Options) -> int:
    """How many wires the output has gained. Once placed, they are among its places."""
    if options.device is not None and output.places is not None:
        return len(output.places) - len(given.wires)
    if options.coupling is not None:  # those between them are written only to keep the numbers
        return len(
            {wire for gate in set(output.gates) for wire in gate.wires if wire >= len(given.wires)}
        )
    return len(output.wires) - len(given.wires)


def within_room(plan: Plan, room: int) -> Plan:
    """The plan with no more ancillas than this."""
    asked = plan.options.ancillas
    most = room if asked == "unbounded" else min(int(asked), room)
    return plan._replace(options=replace(plan.options, ancillas=most))


def _most_added(plan: Plan, draft: Draft) -> int:
    return int(within_room(plan, draft.body.t_count).options.ancillas)


def _widened(draft: Draft, problem: Problem, added: Sequence[int]) -> Widened:
    """The draft with these wires of the circuit, old or new, after its body's own."""
    size, body, width = len(draft.circuit.wires), draft.body, draft.body.width + len(added)
    new = max([size - 1, *added]) + 1 - size
    wires = np.concatenate([draft.wires + new * (draft.wires >= size), np.array(added, np.int64)])
    before, after = (np.pad(each, [(0, len(added)), (0, 0)]) for each in (body.before, body.after))
    entry = body.entry and (*body.entry, *range(body.width, width))
    wide = draft._replace(
        circuit=with_ancillas(draft.circuit, size + new),
        netlist=draft.netlist._replace(width=draft.netlist.width + new),
        wires=wires,  # classical bits come after the new wires
        body=Piece(body.ops, [*body.permutation, *range(body.width, width)], before, after, entry),
    )
    ends = problem.ends._replace(zero=problem.ends.zero.union(range(body.width, width)))
    return Widened(wide, Problem(Device.complete(width), ends, problem.goal))
