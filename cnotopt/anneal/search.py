"""Finding other gates for a window: a depth-first search in random order, from its end backwards.

A rotation is pending until a wire holds its axis and no later one that anticommutes is pending.
It then waits on that wire for as long as the gates there commute with it, unless the wire would
be idle anyway. That gives every wire its least T-depth.
"""

import numpy as np

from cnotopt.anneal.front import Front
from cnotopt.anneal.tables import MOST_SLOTS, Tables
from cnotopt.anneal.window import pick
from cnotopt.gf2.bits import leading_zeros, lowest_bit, popcount
from cnotopt.runtime.arrays import Record, Records
from cnotopt.runtime.jit import inline

STEP = np.dtype(
    [
        ("state", "i8"),
        ("move", "i8"),  # the one that led here
        ("untried", "i8"),  # a set of moves
        ("pending", "i8"),  # a set of rotations
        ("axes", "i8"),  # of those, as a set for `Tables.reach`
        ("arrived", "i8"),  # the rotations that stopped pending here, in 16 bits for each slot
        ("waiting", "i8"),  # likewise, those not yet placed
        ("t_depth", "i4", MOST_SLOTS),  # from here to the end of the circuit
    ],
    align=True,
)

GOAL = np.dtype(
    [
        ("budget", "i8"),  # the most CNOTs
        ("row", "i8"),  # of `Tables.reach`
        ("moves", "i8"),  # the set of those allowed
        ("deadline", "i8", 1 << MOST_SLOTS),  # by set of first wires: the T-depth they can all bear
    ],
    align=True,
)


@inline
def on_slot(rotations: int, slot: int) -> int:
    """One slot's set of rotations, from a word that has one for each."""
    return rotations >> 16 * slot & 0xFFFF


@inline
def latest(rotations: int) -> int:
    """The last of a set of rotations."""
    return int(63 - leading_zeros(rotations))


@inline
def may_wait(window: Record, waiting: int, pauli: int) -> int:
    """Those of a wire's waiting rotations that can pass a gate with this Pauli on the wire."""
    others = waiting & ~window.about[pauli]
    return int(waiting & (others & -others) - 1)


@inline
def start_search(
    front: Front, window: Record, goal: Record, root: Record, tables: Tables, cap: int
) -> None:
    """Describe the window as a goal and a first step."""
    key, goal.deadline[0] = 0, cap
    for slot in range(tables.slots):
        x, z, deadline, root.t_depth[slot] = 1 << 2 * slot, 2 << 2 * slot, cap, 0
        if slot < window.slots:
            x, z = window.x[slot], window.z[slot]
            deadline -= front.nodes[front.wires[window.wire[slot]].behind].t_depth
            root.t_depth[slot] = front.nodes[window.next[slot]].t_depth
        key += tables.plane_numbers[x, z] * tables.strides[slot]
        for wires in range(1 << slot):
            goal.deadline[wires | 1 << slot] = min(goal.deadline[wires], deadline)
    root.state, root.pending = tables.states[key], (1 << window.rotations) - 1
    root.arrived = root.waiting = 0
    for slot in range(window.slots):
        _arrive(window, root, slot, tables)
    root.axes = _axes(window, root.pending, tables)


@inline
def can_finish(step: Record, steps_left: int, goal: Record, tables: Tables) -> bool:
    """False if the tables show that this many more moves will not do."""
    return bool(step.axes & ~tables.reach[goal.row, steps_left, step.state] == 0)


@inline
def open_step(step: Record, steps_left: int, goal: Record, tables: Tables) -> None:
    """List the moves after which every pending axis still lies on some way to the goal."""
    moves = 0
    if steps_left > 0:
        reach, children, axes = tables.reach[goal.row, steps_left - 1], tables.children, step.axes
        for move in range(children.shape[1]):
            moves |= (axes & ~reach[children[step.state, move]] == 0) << move
    step.untried = moves & goal.moves


@inline
def try_move(
    front: Front, window: Record, steps: Records, length: int, goal: Record, tables: Tables
) -> bool:
    """Write the step after an untried move. False if it can be seen to lead nowhere."""
    step, child = steps[length], steps[length + 1]
    move = pick(front.rng, step.untried)
    step.untried ^= 1 << move
    state = tables.children[step.state, move]
    if length and state == steps[length - 1].state and not step.arrived:
        return False
    a, b = tables.moves[move, 0], tables.moves[move, 1]
    on_a, on_b = on_slot(step.waiting, a), on_slot(step.waiting, b)
    stay_a = may_wait(window, on_a, tables.paulis[step.state, a, tables.moves[move, 2]])
    stay_b = may_wait(window, on_b, tables.paulis[step.state, b, tables.moves[move, 3]])
    at_a = step.t_depth[a] + popcount((on_a ^ stay_a) & window.t_gates)
    at_b = step.t_depth[b] + popcount((on_b ^ stay_b) & window.t_gates)
    t_depth = max(at_a, at_b)
    if t_depth > goal.deadline[tables.paulis[state, a, 0] | tables.paulis[state, b, 0]]:
        return False
    stay_a &= -(at_a + popcount(stay_a & window.t_gates) > t_depth)
    stay_b &= -(at_b + popcount(stay_b & window.t_gates) > t_depth)
    for slot in range(MOST_SLOTS):
        child.t_depth[slot] = step.t_depth[slot]
    child.t_depth[a] = child.t_depth[b] = t_depth
    child.state, child.move, child.pending, child.arrived = state, move, step.pending, 0
    child.waiting = step.waiting ^ (on_a ^ stay_a) << 16 * a ^ (on_b ^ stay_b) << 16 * b
    _arrive(window, child, a, tables)
    _arrive(window, child, b, tables)
    child.axes = _axes(window, child.pending, tables) if child.arrived else step.axes
    return True


@inline
def _arrive(window: Record, step: Record, slot: int, tables: Tables) -> None:
    """Move to the slot each pending rotation whose axis it holds, and that precedes no other."""
    held = 0
    for letter in range(1, 4):
        held |= window.about[tables.paulis[step.state, slot, letter]]
    held &= step.pending & ~window.barred[slot]
    while held:
        rotation = latest(held)
        held ^= 1 << rotation
        bit = (window.later[rotation] & step.pending == 0) << rotation
        step.pending ^= bit
        step.arrived |= bit << 16 * slot
    step.waiting |= step.arrived


@inline
def _axes(window: Record, rotations: int, tables: Tables) -> int:
    axes = 1
    while rotations:
        axes |= tables.axis_bits[window.axis[lowest_bit(rotations)]]
        rotations &= rotations - 1
    return axes
