"""The annealer's inner loop: move the front through the circuit, trying a window at each CNOT."""

import math
from typing import NamedTuple

import numpy as np

from cnotopt.circuit.netlist import CNOT
from cnotopt.gf2.bits import lowest_bit
from cnotopt.passes.anneal.distances import Distances
from cnotopt.passes.anneal.placement import MOST_GATES, PLAN, lay_out, settle_s_terms
from cnotopt.passes.anneal.replacement import depth_added, replace, swaps_added
from cnotopt.passes.anneal.route import (
    GOAL,
    MOST_STEPS,
    STEP,
    is_in_time,
    keeps_order,
    open_step,
    start_route,
    try_move,
)
from cnotopt.passes.anneal.window import WINDOW, grow
from cnotopt.passes.anneal.zipper import END, WIRE, Zipper, advance, blocker, enqueue, turn
from cnotopt.runtime.arrays import Record, Records
from cnotopt.runtime.jit import inline, kernel, spliced
from cnotopt.runtime.rng import random_below, random_unit

_STEPS_A_MOVE = 30
_TRY_SHORTER = 0.25  # the share of moves that look only for fewer CNOTs
_TRY_UNSWAPPING = 0.25  # the share that may spend CNOTs on undoing a swap

SETTINGS = np.dtype(
    [
        ("cap", "i8"),  # on T-depth
        ("fixed", "i8"),  # 1 if no window may permute its wires
        ("temperature", "f8"),  # in CNOTs, as are the prices
        ("swap_price", "f8"),
        ("depth_price", "f8"),  # an S gate costs half of it
    ],
    align=True,
)


class Scratch(NamedTuple):
    """Working space for the sweeps. The first three have one entry."""

    window: Records
    goal: Records
    plan: Records
    steps: Records
    wires: Records


def new_scratch(width: int) -> Scratch:
    """Working space for a circuit of this many wires."""
    window, goal, plan = (np.zeros(1, dtype) for dtype in (WINDOW, GOAL, PLAN))
    return Scratch(window, goal, plan, np.zeros(MOST_STEPS + 1, STEP), np.zeros(width, WIRE))


@kernel
def sweep_until(
    zipper: Zipper, scratch: Scratch, tables: Distances, settings: Records, moves: int, record: int
) -> None:
    """Sweep to and fro until `moves` windows have been tried, or the score beats `record`."""
    tally = zipper.tally[0]
    while True:
        tally.moves += 1
        for wire in range(len(zipper.wires)):
            enqueue(zipper, wire)
        while tally.queued:
            wire = _dequeue(zipper)
            if _is_ready(zipper, wire) and zipper.nodes[zipper.wires[wire].ahead].code == CNOT:
                tally.moves += 1
                _try_window(zipper, scratch, tables, settings[0], wire)
            if _is_ready(zipper, wire):
                advance(zipper, zipper.wires[wire].ahead)
        turn(zipper, scratch.wires)
        if tally.moves >= moves or score(tally, settings[0]) < record:
            return


@inline
def score(tally: Record, settings: Record) -> int:
    """Orders circuits by CNOTs, with one for each swap still owed, then by depth and S gates."""
    cnots = tally["cnots"] + (tally["swaps"] if settings["swap_price"] else 0)
    return int((cnots << 40) + (tally["depth"] << 16) + tally["phases"])


@inline
def _dequeue(zipper: Zipper) -> int:
    tally = zipper.tally[0]
    place = random_below(zipper.rng, tally.queued)
    wire: int = zipper.queue[place]
    tally.queued -= 1
    zipper.queue[place] = zipper.queue[tally.queued]
    zipper.wires[wire].queued = 0
    return wire


@inline
def _is_ready(zipper: Zipper, wire: int) -> bool:
    is_gate = zipper.nodes[zipper.wires[wire].ahead].code != END
    return bool(is_gate and blocker(zipper.wires, zipper.nodes, wire) < 0)


@spliced
def _try_window(
    zipper: Zipper, scratch: Scratch, tables: Distances, settings: Record, wire: int
) -> None:
    window, goal, steps = scratch.window[0], scratch.goal[0], scratch.steps
    grow(zipper, window, wire)
    if zipper.tally[0].spare >= MOST_GATES:
        start_route(zipper, window, goal, steps[0], tables, settings.cap)
        _set_budget(zipper, window, goal, steps[0], settings)
        length, is_new = 0, True
        while length >= 0 and goal.effort:
            if is_new:
                if steps[length].distance == 0 and _accept(zipper, scratch, settings, length):
                    break
                open_step(steps, length, goal, window.slots, tables)
                is_new = False
            elif steps[length].untried:
                goal.effort -= 1
                is_new = try_move(zipper, steps, length, goal, tables, settings.fixed != 0)
                length += is_new
            else:
                length -= 1
    for slot in range(window.slots):
        zipper.wires[window.wire[slot]].slot = -1


@inline
def _set_budget(
    zipper: Zipper, window: Record, goal: Record, root: Record, settings: Record
) -> None:
    """Draw how far uphill this move may go, and how many CNOTs to look for."""
    goal.effort = _STEPS_A_MOVE
    goal.allowance = window.cnots - settings.temperature * math.log(random_unit(zipper.rng))
    goal.budget = int(goal.allowance)
    luck = random_unit(zipper.rng)
    if luck < _TRY_SHORTER and root.distance < window.cnots:
        goal.budget = window.cnots - 1
    elif luck > 1 - _TRY_UNSWAPPING and zipper.tally[0].swaps:
        goal.budget = int(goal.allowance + settings.swap_price)
    goal.budget = min(goal.budget, MOST_STEPS)


@spliced
def _accept(zipper: Zipper, scratch: Scratch, settings: Record, length: int) -> bool:
    """Replace the window with the route found, if it meets the cap and the allowance."""
    window, goal, plan = scratch.window[0], scratch.goal[0], scratch.plan[0]
    end = scratch.steps[length]
    if not is_in_time(end, goal, window.slots) or (settings.fixed and not keeps_order(end)):
        return False
    for slot in range(4):
        plan.output[slot] = lowest_bit(end.matrix >> 4 * slot & 15)
    swaps = 0 if keeps_order(end) else swaps_added(zipper.wires, window, plan)
    allowance = goal.allowance - settings.swap_price * swaps
    may_cross = window.at_h != 0 and length < min(goal.budget, int(allowance))
    if length > allowance or not settle_s_terms(zipper, window, goal, end, plan, may_cross):
        return False
    plan.cnots = length
    hasty = settings.depth_price > 0 and random_below(zipper.rng, 2) == 0
    lay_out(zipper, window, goal, scratch.steps, plan, hasty)
    cost = plan.cnots + settings.depth_price / 2 * (plan.phases - window.phases)
    if cost + depth_added(zipper, window, plan, settings) > allowance:
        return False
    replace(zipper, window, plan)
    zipper.tally[0].swaps += swaps
    return True
