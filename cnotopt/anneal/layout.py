"""Writing the moves that a search found as CNOTs and Z rotations, with few one-wire gates.

Each C(P,Q) can point either way, and each gate leaves a choice of two Cliffords on each of its
wires. Going backwards, every gate takes what costs least on the links that it closes.
"""

import numpy as np

from cnotopt.anneal.front import Front, is_rotation
from cnotopt.anneal.local_cliffords import PHASE_GATE, SPELLING, gate_count, inverse, then
from cnotopt.anneal.s_terms import parity_held, turned
from cnotopt.anneal.search import latest, may_wait, on_slot
from cnotopt.anneal.tables import Tables
from cnotopt.anneal.window import MOST_NODES, MOST_WIRES
from cnotopt.clifford.letters import LETTER_X, LETTER_Z, letter_of, pauli_of
from cnotopt.gf2.bits import popcount
from cnotopt.runtime.arrays import Record, Records
from cnotopt.runtime.jit import inline, spliced
from cnotopt.runtime.rng import random_word

NO_ROTATION = -1
_NO_HOST = -1

LAYOUT = np.dtype(
    [
        ("nodes", "i8"),  # the last comes first
        ("local_gates", "i8"),
        ("s_terms", "i8"),  # those not yet placed
        ("luck", "i8"),  # random bits, for ties
        ("origin", "i8", MOST_WIRES),  # by slot: the window's first wire that it comes from
        ("first", "i8", MOST_WIRES),  # the Clifford before its first node
        ("x", "i8", MOST_WIRES),
        ("z", "i8", MOST_WIRES),
        ("before_rotation", "i8", MOST_WIRES),
        ("host", "i8", MOST_WIRES),  # a rotation that an S here could join, past controls alone
        ("t_depth", "i8", MOST_WIRES),  # in the end, of the longest paths through the slot's start
        ("depth", "i8", MOST_WIRES),
        ("rotation", "i8", MOST_NODES),
        ("slot", "i8", (MOST_NODES, 2)),
        ("clifford", "i8", (MOST_NODES, 2)),  # after the node
    ],
    align=True,
)


@spliced
def lay_out(
    front: Front,
    window: Record,
    steps: Records,
    length: int,
    layout: Record,
    tables: Tables,
    hasty: bool,
) -> None:
    """Fill in the layout, whose origins and S terms are set. `hasty` puts depth before T-depth."""
    layout.nodes = layout.local_gates = 0
    layout.luck = random_word(front.rng)
    for slot in range(window.wires):
        beyond = front.nodes[window.next[slot]]
        layout.x[slot], layout.z[slot] = window.x[slot], window.z[slot]
        layout.t_depth[slot], layout.depth[slot] = beyond.t_depth, beyond.depth
        layout.before_rotation[slot] = is_rotation(beyond)
        layout.host[slot] = _NO_HOST
        if slot < window.slots:
            _place_s_term(layout, slot, tables)
    waiting = steps[0].arrived
    for index in range(1, length + 1):
        state, move = steps[index - 1].state, steps[index].move
        a, b = tables.moves[move, 0], tables.moves[move, 1]
        p = tables.paulis[state, a, tables.moves[move, 2]]
        q = tables.paulis[state, b, tables.moves[move, 3]]
        for visit in range(4 if waiting else 0):  # those that must go, then those that fit a wait
            slot, other, pauli = (b, a, q) if visit & 1 else (a, b, p)
            due = on_slot(waiting, slot)
            if visit < 2:
                due ^= may_wait(window, due, pauli)
            else:
                due = _fitting_in_wait(window, layout, slot, other, due, hasty)
            waiting ^= due << 16 * slot
            _add_rotations(window, layout, slot, due)
        control, target = _add_cnot(layout, a, b, p, q)
        layout.x[control] ^= layout.x[target]
        layout.z[target] ^= layout.z[control]
        _place_s_term(layout, a, tables)
        _place_s_term(layout, b, tables)
        waiting |= steps[index].arrived
    for slot in range(window.wires):  # the inner ones first, as their spokes reach the others
        if slot < window.slots:
            _add_rotations(window, layout, slot, on_slot(waiting, slot))
        origin = layout.origin[slot]
        behind = front.nodes[front.wires[window.wire[origin]].behind]
        inner = layout.x[slot] >> 2 * origin | layout.z[slot] >> 2 * origin << 2
        back = _without_leading_s(layout, slot, inverse(then(window.entry[origin], inner)))
        gates = gate_count(back, layout.before_rotation[slot], is_rotation(behind))
        layout.first[slot] = inverse(back)
        layout.local_gates += gates
        layout.depth[slot] += gates + behind.depth
        layout.t_depth[slot] += behind.t_depth


@inline
def _fitting_in_wait(
    window: Record, layout: Record, slot: int, other: int, waiting: int, hasty: bool
) -> int:
    """The last few of a slot's waiting rotations, which cost nothing while it waits for `other`."""
    t_gates, spokes = waiting & window.t_gates, waiting & window.spokes
    fitting = -int(layout.depth[slot] < layout.depth[other])
    if t_gates and not hasty:
        fitting = -int(layout.t_depth[slot] + popcount(t_gates) <= layout.t_depth[other])
    level = max(layout.t_depth[slot], layout.t_depth[other])
    while spokes:
        spoke = latest(spokes)
        spokes, outer = spokes ^ 1 << spoke, window.argument[spoke]
        if layout.t_depth[outer] > level or (hasty and layout.depth[outer] >= layout.depth[other]):
            return waiting & fitting & -2 << spoke
        if not hasty and not t_gates >> spoke:
            fitting |= -1 << spoke
    return waiting & fitting


@inline
def _add_rotations(window: Record, layout: Record, slot: int, rotations: int) -> None:
    """Add these rotations and spokes, whose axes the slot holds, the latest first."""
    while rotations:
        rotation = latest(rotations)
        rotations ^= 1 << rotation
        if window.spokes >> rotation & 1:
            outer = window.argument[rotation]
            _add_cnot(layout, slot, outer, window.axis[rotation], window.facing[outer])
            continue
        layout.rotation[layout.nodes] = rotation
        _add_leg(layout, 0, slot, _cheapest(layout, slot, window.axis[rotation], LETTER_Z, 1), 1)
        layout.host[slot] = layout.nodes
        layout.t_depth[slot] += window.t_gates >> rotation & 1
        layout.nodes += 1


@inline
def _add_cnot(layout: Record, a: int, b: int, p: int, q: int) -> tuple[int, int]:
    """Add C(p,q) on slots a and b, and return its control and its target."""
    on_control, on_target = (
        _cheapest(layout, a, p, LETTER_Z, 0),
        _cheapest(layout, b, q, LETTER_X, 0),
    )
    b_controls, a_is_hit = (
        _cheapest(layout, b, q, LETTER_Z, 0),
        _cheapest(layout, a, p, LETTER_X, 0),
    )
    if (b_controls >> 4) + (a_is_hit >> 4) < (on_control >> 4) + (on_target >> 4) + _coin(layout):
        a, b, on_control, on_target = b, a, b_controls, a_is_hit
    layout.rotation[layout.nodes] = NO_ROTATION
    _add_leg(layout, 0, a, on_control, 0)
    _add_leg(layout, 1, b, on_target, 0)
    layout.host[b] = _NO_HOST
    layout.t_depth[a] = layout.t_depth[b] = max(layout.t_depth[a], layout.t_depth[b])
    layout.depth[a] = layout.depth[b] = max(layout.depth[a], layout.depth[b])
    layout.nodes += 1
    return a, b


@inline
def _cheapest(layout: Record, slot: int, pauli: int, role: int, rotates: int) -> int:
    """A Clifford, read backwards, that makes the Pauli this letter; and above it, its gates."""
    letter = letter_of(pauli, layout.x[slot], layout.z[slot])
    other = letter % 3 + 1
    if role == LETTER_Z:
        one, two = other | letter << 2, other ^ letter | letter << 2
    else:
        one, two = letter | other << 2, letter | (other ^ letter) << 2
    takes_s = layout.before_rotation[slot] | (layout.host[slot] != _NO_HOST)
    gates_one, gates_two = gate_count(one, takes_s, rotates), gate_count(two, takes_s, rotates)
    return gates_one << 4 | one if gates_one < gates_two + _coin(layout) else gates_two << 4 | two


@inline
def _add_leg(layout: Record, side: int, slot: int, choice: int, rotates: int) -> None:
    """Join the new node to the slot's later ones, through the Clifford that `_cheapest` chose."""
    gates, back = choice >> 4, choice & 15
    x, z = layout.x[slot], layout.z[slot]
    layout.x[slot], layout.z[slot] = pauli_of(back & 3, x, z), pauli_of(back >> 2, x, z)
    back = _without_leading_s(layout, slot, back)
    if back >> 2 != LETTER_Z:
        layout.host[slot] = _NO_HOST
    layout.slot[layout.nodes, side], layout.clifford[layout.nodes, side] = slot, inverse(back)
    layout.before_rotation[slot] = rotates
    layout.local_gates += gates
    layout.depth[slot] += gates + 1


@inline
def _without_leading_s(layout: Record, slot: int, back: int) -> int:
    """A Clifford, read backwards, once the slot's host has taken any S that it starts with."""
    host = layout.host[slot]
    if host == _NO_HOST or not SPELLING[back, 0]:
        return back
    layout.clifford[host, 0] = then(PHASE_GATE, layout.clifford[host, 0])
    return then(PHASE_GATE, back)


@inline
def _place_s_term(layout: Record, slot: int, tables: Tables) -> None:
    """If this slot holds the parity of an S term, leave that S to its next link."""
    if layout.s_terms:
        parity = parity_held(layout.x[slot], layout.z[slot])
        if layout.s_terms & tables.axis_bits[parity]:
            layout.s_terms ^= tables.axis_bits[parity]
            layout.x[slot], layout.z[slot] = (
                turned(layout.x[slot], parity),
                turned(layout.z[slot], parity),
            )


@inline
def _coin(layout: Record) -> int:
    layout.luck >>= 1
    return int(layout.luck & 1)
