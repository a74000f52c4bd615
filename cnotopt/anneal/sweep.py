"""The annealer's inner loop: move the front through the circuit, trying a window at each CNOT."""

import math
from typing import NamedTuple

import numpy as np

from cnotopt.anneal.free_ends import add_free_gates
from cnotopt.anneal.front import END, WIRE, Front, Weights, advance, blocker, enqueue, turn
from cnotopt.anneal.layout import LAYOUT, lay_out
from cnotopt.anneal.replacement import price_of_paths, replace, surcharge, swaps_added
from cnotopt.anneal.s_terms import UNREACHABLE, visited_s_terms
from cnotopt.anneal.search import GOAL, STEP, can_finish, open_step, start_search, try_move
from cnotopt.anneal.tables import MOST_STEPS, PERMUTING, Tables
from cnotopt.anneal.window import MOST_NODES, WINDOW, grow, release
from cnotopt.circuit.netlist import CNOT
from cnotopt.gf2.bits import lowest_bit
from cnotopt.runtime.arrays import Record, Records
from cnotopt.runtime.budget import Meter, may_go_on, spend
from cnotopt.runtime.jit import inline, kernel, spliced
from cnotopt.runtime.rng import random_below, random_unit

MOVE_WORK = 1000  # of trying one window

SETTINGS = np.dtype(
    [
        ("cap", "i8"),  # on T-depth
        ("target", "i8"),  # a T-depth to aim for
        ("depth_first", "i8"),  # 1 if depth counts before CNOTs
        ("has_free_ends", "i8"),
        ("least_cnots", "i8"),  # each window's limit is drawn from here to the most
        ("most_cnots", "i8"),
        ("search_steps", "i8"),  # for each window
        ("try_shorter", "f8"),  # the share of moves that look only for fewer CNOTs
        ("try_longer", "f8"),  # the share that may spend a CNOT on something else
        ("temperature", "f8"),  # in CNOTs, as are the prices
        ("swap_price", "f8"),
        ("detour_price", "f8"),  # what a way over cheaper edges may save
        ("depth_price", "f8"),
        ("local_gate_price", "f8"),
        ("overshoot_price", "f8"),  # for each T layer past the target, on each wire
    ],
    align=True,
)


class Scratch(NamedTuple):
    """Working space for the sweeps. The first three have one entry."""

    window: Records
    goal: Records
    layout: Records
    steps: Records
    wires: Records


def new_scratch(width: int) -> Scratch:
    """Working space for a circuit of this many wires."""
    window, goal, layout = (np.zeros(1, dtype) for dtype in (WINDOW, GOAL, LAYOUT))
    return Scratch(window, goal, layout, np.zeros(MOST_STEPS + 1, STEP), np.zeros(width, WIRE))


@kernel
def sweep_until(
    front: Front,
    best: Front,
    scratch: Scratch,
    tables: Tables,
    weights: Weights,
    settings: Records,
    meter: Meter,
) -> None:
    """Sweep to and fro until the work is spent or the target is met.

    A rewrite that costs d more is taken with chance exp(-d / temperature), as Metropolis has it.
    `best` is kept a copy of the best circuit seen at the end of a sweep.
    """
    tally = front.tally[0]
    while may_go_on(meter):
        if not tally.queued:
            spend(meter, MOVE_WORK)
            for wire in range(len(front.wires)):
                enqueue(front, wire)
        while tally.queued:
            wire = _dequeue(front)
            if _is_ready(front, wire) and front.nodes[front.wires[wire].ahead].code == CNOT:
                spend(meter, MOVE_WORK)
                _try_window(front, scratch, tables, weights, settings[0], wire)
            if _is_ready(front, wire):
                advance(front, front.wires[wire].ahead)
        turn(front, scratch.wires)
        if score(tally, settings[0]) < score(best.tally[0], settings[0]):
            _copy(front, best)
        if tally.t_depth <= settings[0].target < settings[0].cap:
            return


@inline
def score(tally: Record, settings: Record) -> tuple[int, float, float, int]:
    """Orders circuits by T-depth past the target, by CNOTs and depth, then by one-wire gates."""
    overshoot = max(tally["t_depth"], settings["target"])
    price = tally["cnots"] + tally["surcharge"] + (tally["swaps"] if settings["swap_price"] else 0)
    if settings["depth_first"]:
        return overshoot, float(tally["depth"]), price, tally["local_gates"]
    return overshoot, price, float(tally["depth"]), tally["local_gates"]


@inline
def _copy(front: Front, copy: Front) -> None:
    for index in range(len(front.nodes)):
        copy.nodes[index] = front.nodes[index]
    for index in range(len(front.wires)):
        copy.wires[index] = front.wires[index]
    copy.tally[0] = front.tally[0]


@inline
def _dequeue(front: Front) -> int:
    tally = front.tally[0]
    place = random_below(front.rng, tally.queued)
    wire: int = front.queue[place]
    tally.queued -= 1
    front.queue[place] = front.queue[tally.queued]
    front.wires[wire].queued = 0
    return wire


@inline
def _is_ready(front: Front, wire: int) -> bool:
    return bool(front.nodes[front.wires[wire].ahead].code != END and blocker(front, wire) < 0)


@spliced
def _try_window(
    front: Front, scratch: Scratch, tables: Tables, weights: Weights, settings: Record, wire: int
) -> None:
    """Grow a window, and put in the first other gates found that cost at most the allowance.

    That is its CNOTs less temperature * log(u), for a uniform u: Metropolis's test, drawn ahead.
    """
    window, goal, steps = scratch.window[0], scratch.goal[0], scratch.steps
    spread = settings.most_cnots - settings.least_cnots + 1
    grow(front, window, wire, settings.least_cnots + random_below(front.rng, spread), tables)
    if front.tally[0].spare >= MOST_NODES:
        if settings.has_free_ends:
            add_free_gates(front, window, tables)
        _choose_graph(front, window, goal, tables, weights)
        start_search(front, window, goal, steps[0], tables, settings.cap)
        allowance = window.cnots - settings.temperature * math.log(random_unit(front.rng))
        _set_budget(front, window, goal, steps[0], tables, settings, allowance)
        length, is_new, effort = 0, True, settings.search_steps
        while length >= 0:
            step = steps[length]
            if is_new:
                is_done = not step.pending and tables.reach[goal.row, 0, step.state] != 0
                if is_done and _accept(
                    front, scratch, tables, weights, settings, length, allowance
                ):
                    break
                open_step(step, goal.budget - length, goal, tables)
                is_new = False
            elif not effort:
                break
            elif step.untried:
                effort -= 1
                is_new = try_move(front, window, steps, length, goal, tables)
                length += is_new
            else:
                length -= 1
    release(front, window)


@inline
def _choose_graph(
    front: Front, window: Record, goal: Record, tables: Tables, weights: Weights
) -> None:
    """Hold the moves and the spokes to the device's edges, and pinned wires to their places."""
    graph = pair = movable = 0
    for second in range(window.slots):
        movable += not front.wires[window.wire[second]].pinned
        window.barred[second], spokes = 0, window.spokes * (len(weights) > 0)
        while spokes:
            outer = window.wire[window.argument[lowest_bit(spokes)]]
            window.barred[second] |= spokes & -spokes * (weights[window.wire[second], outer] == 0)
            spokes &= spokes - 1
        for first in range(second):
            if len(weights) == 0 or weights[window.wire[first], window.wire[second]]:
                graph |= 1 << pair
            pair += 1
    goal.moves = tables.graph_moves[graph]
    goal.row = tables.graph_rows[PERMUTING if movable > 1 else graph]


@inline
def _set_budget(
    front: Front,
    window: Record,
    goal: Record,
    root: Record,
    tables: Tables,
    settings: Record,
    allowance: float,
) -> None:
    """Draw how many CNOTs to look for."""
    luck = random_unit(front.rng)
    if luck < settings.try_shorter and can_finish(root, window.cnots - 1, goal, tables):
        allowance = window.cnots - 1
    elif luck > 1 - settings.try_longer:
        spare = settings.swap_price if front.tally[0].swaps else settings.detour_price
        allowance += max(spare, settings.overshoot_price, 2 * settings.depth_price)
    goal.budget = min(int(allowance), MOST_STEPS)


@spliced
def _accept(
    front: Front,
    scratch: Scratch,
    tables: Tables,
    weights: Weights,
    settings: Record,
    length: int,
    allowance: float,
) -> bool:
    """Replace the window with the moves found, if they meet the cap and the allowance."""
    window, layout, state = scratch.window[0], scratch.layout[0], scratch.steps[length].state
    for slot in range(window.slots):
        layout.origin[slot] = lowest_bit(tables.paulis[state, slot, 0])
        if layout.origin[slot] != slot and front.wires[window.wire[slot]].pinned:
            return False
    for slot in range(window.slots, window.wires):
        layout.origin[slot] = slot
    swaps = swaps_added(front.wires, window, layout) if state else 0
    cost = length + settings.swap_price * swaps
    if (
        cost
        > allowance + settings.overshoot_price + 2 * settings.depth_price + settings.detour_price
    ):
        return False
    layout.s_terms = visited_s_terms(window, scratch.steps, length, tables, front.rng)
    if layout.s_terms == UNREACHABLE:
        return False
    hasty = settings.depth_price > 0 and random_below(front.rng, 2) == 0
    lay_out(front, window, scratch.steps, length, layout, tables, hasty)
    extra = surcharge(front, window, layout, weights)
    cost += extra + settings.local_gate_price * (layout.local_gates - window.local_gates)
    if cost + price_of_paths(front, window, layout, settings) > allowance:
        return False
    replace(front, window, layout, length)
    front.tally[0].swaps += swaps
    front.tally[0].surcharge += extra
    return True
