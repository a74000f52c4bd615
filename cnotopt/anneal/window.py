"""Growing a window: some CNOTs just ahead of the front, on a few wires, and their rotations.

The window's wires are numbered by slot. It comes down to the X and the Z that each slot ends with
and the axis of each rotation, as Paulis on the slots at their first gates.

A spoke is a CNOT from one of those inner slots to an outer one, which the search never sees. It is
exp(i pi/4 (1 - P)(1 - Q)) with Q outside, so it counts as a rotation about P, and any wire that
comes to hold P can take it. Without spokes, most windows would end after two CNOTs.
"""

import numpy as np

from cnotopt.anneal.front import Front, advance, blocker, is_rotation
from cnotopt.anneal.local_cliffords import HADAMARD, gate_count, inverse, then
from cnotopt.anneal.s_terms import take_s_term
from cnotopt.anneal.tables import MOST_SLOTS, MOST_STEPS, Tables
from cnotopt.circuit.netlist import CNOT, ROTATION
from cnotopt.clifford.letters import LETTER_X, LETTER_Z, X_BITS, Z_BITS, exchanged, pauli_of
from cnotopt.gf2.bits import lowest_bit, popcount
from cnotopt.runtime.arrays import Record, Words
from cnotopt.runtime.jit import inline, spliced
from cnotopt.runtime.rng import random_word

MOST_ROTATIONS = 15  # a set of them for each slot fits one word
MOST_NODES = MOST_ROTATIONS + MOST_STEPS
MOST_WIRES = MOST_SLOTS + 8  # inner and outer

_REACH = 9  # steps of the front that bringing in a wire may take

WINDOW = np.dtype(
    [
        ("slots", "i8"),  # the inner ones, which come first
        ("wires", "i8"),  # all slots
        ("cnots", "i8"),  # between inner slots
        ("nodes", "i8"),
        ("local_gates", "i8"),
        ("wire", "i8", MOST_WIRES),
        ("entry", "i8", MOST_WIRES),  # the Clifford from the node behind to the slot's own frame
        ("x", "i8", MOST_WIRES),
        ("z", "i8", MOST_WIRES),
        ("next", "i8", MOST_WIRES),  # the first node past the window
        ("facing", "i8", MOST_WIRES),  # an outer slot's Q. All its spokes share it, and so commute
        ("barred", "i8", MOST_SLOTS),  # the set of spokes for which a device has no edge there
        ("node", "i8", MOST_NODES),
        ("rotations", "i8"),
        ("t_gates", "i8"),  # a set of rotations
        ("spokes", "i8"),  # likewise
        ("axes", "i8"),  # those of the others, as a set of `Tables.axis_bits`
        ("s_terms", "i8"),  # likewise; only a linear window has any
        ("has_x_axis", "i8"),  # if so it may have none, as they keep no order
        ("axis", "i8", MOST_ROTATIONS),
        ("argument", "i8", MOST_ROTATIONS),  # of a spoke, its outer slot
        ("later", "i8", MOST_ROTATIONS),  # the set of later rotations that anticommute with it
        ("about", "i2", 4**MOST_SLOTS),  # by axis: the set of rotations
    ],
    align=True,
)


@inline
def pick(rng: Words, choices: int) -> int:
    """A random member of a set of up to 32 bits."""
    start = random_word(rng) & 31
    bit: int = (lowest_bit((choices | choices << 32) >> start) + start) & 31
    return bit


@spliced
def grow(front: Front, window: Record, wire: int, most_cnots: int, tables: Tables) -> None:
    """Fill `window`, starting from a wire whose next gate is a ready CNOT."""
    window.slots = window.wires = window.cnots = window.nodes = window.local_gates = 0
    window.rotations = window.t_gates = window.spokes = 0
    window.axes = window.s_terms = window.has_x_axis = 0
    _add_slot(front, window, wire, False, tables)
    closed = waiting = 0
    while window.cnots < most_cnots:
        choices = (1 << window.slots) - 1 & ~(closed | waiting)
        if not choices:
            break
        for _ in range((random_word(front.rng) & 0xFFFF) * popcount(choices) >> 16):
            choices &= choices - 1
        slot = lowest_bit(choices)
        node = front.nodes[window.next[slot]]
        other = node.wire[0] + node.wire[1] - window.wire[slot]
        if node.code != CNOT:
            closed |= 1 << slot
        elif front.wires[other].slot < 0:
            axis = window.x[slot] if node.wire[0] == other else window.z[slot]
            is_inner = window.slots < tables.slots
            has_room = is_inner or (window.wires < MOST_WIRES and _fits(window, axis, tables))
            if has_room and _bring_up(front, window, other, is_inner):
                is_turned = is_inner and tables.is_linear and _is_crosswise(front, window, other)
                _add_slot(front, window, other, is_turned, tables)
            else:
                closed |= 1 << slot
        elif _take_cnot(front, window, window.next[slot], tables):
            waiting = 0
        else:
            waiting |= 1 << slot


@inline
def release(front: Front, window: Record) -> None:
    """Clear the marks that the window left."""
    for slot in range(window.wires):
        front.wires[window.wire[slot]].slot = -1
    for rotation in range(window.rotations):
        window.about[window.axis[rotation]] = 0


@inline
def is_inner_wire(wire: Record, window: Record) -> bool:
    """Whether a wire is one that the search may rearrange."""
    return bool(0 <= wire.slot < window.slots)


@inline
def _is_crosswise(front: Front, window: Record, name: int) -> bool:
    """Whether the wire's next CNOT would be a C(X,X) or a C(Z,Z), unless X and Z trade names."""
    node, x, z = front.nodes[front.wires[name].ahead], LETTER_X, LETTER_Z
    while node.code == ROTATION:
        x, z = pauli_of(node.clifford[0] & 3, x, z), pauli_of(node.clifford[0] >> 2, x, z)
        node = front.nodes[node.link[0]]
    inner = front.wires[node.wire[0] + node.wire[1] - name].slot
    own, other = (z, window.x[inner]) if node.wire[0] == name else (x, window.z[inner])
    return own == (LETTER_X if other & X_BITS else LETTER_Z)


@inline
def _add_slot(front: Front, window: Record, name: int, is_turned: bool, tables: Tables) -> None:
    slot, wire = window.wires, front.wires[name]
    window.wires += 1
    window.slots = min(window.wires, tables.slots)
    wire.slot, window.wire[slot], window.facing[slot] = slot, name, 0
    window.entry[slot] = then(wire.clifford, HADAMARD) if is_turned else wire.clifford
    back = inverse(window.entry[slot])
    window.x[slot], window.z[slot] = (back & 3) << 2 * slot, back >> 2 << 2 * slot
    after_rotation = is_rotation(front.nodes[wire.behind])
    _follow_link(front, window, slot, wire.ahead, wire.clifford, after_rotation, tables)


@inline
def _follow_link(
    front: Front,
    window: Record,
    slot: int,
    index: int,
    clifford: int,
    after_rotation: int,
    tables: Tables,
) -> None:
    """Take in a link, and on an inner slot all the rotations after it that fit."""
    x, z = window.x[slot], window.z[slot]
    while True:
        node = front.nodes[index]
        x, z = pauli_of(clifford & 3, x, z), pauli_of(clifford >> 2, x, z)
        window.local_gates += gate_count(clifford, after_rotation, is_rotation(node))
        if node.code != ROTATION or slot >= window.slots or not _fits(window, z, tables):
            break
        window.t_gates |= node.is_t << window.rotations
        window.axes |= tables.axis_bits[z]
        _take_rotation(window, z, node.argument, tables)
        window.node[window.nodes] = index
        window.nodes += 1
        index, clifford, after_rotation = node.link[0], node.clifford[0], 1
    window.x[slot], window.z[slot], window.next[slot] = x, z, index


@inline
def _fits(window: Record, axis: int, tables: Tables) -> bool:
    """Whether the window can take a rotation. A linear one takes axes of Zs alone, or of Xs."""
    is_foreign = tables.is_linear and axis & X_BITS and axis & Z_BITS | window.s_terms
    return bool(window.rotations < MOST_ROTATIONS and not is_foreign)


@inline
def _take_rotation(window: Record, axis: int, argument: int, tables: Tables) -> None:
    new = window.rotations
    window.rotations += 1
    window.axis[new], window.argument[new], window.later[new] = axis, argument, 0
    window.about[axis] |= 1 << new
    window.has_x_axis |= tables.is_linear and axis & X_BITS != 0
    for earlier in range(new):
        window.later[earlier] |= (popcount(window.axis[earlier] & exchanged(axis)) & 1) << new


@inline
def _bring_up(front: Front, window: Record, name: int, keeps_rotations: bool) -> bool:
    """Move the front a few steps, until this wire's next CNOT is with an inner wire."""
    wire = name
    for _ in range(_REACH):
        if wire == name:
            node = front.nodes[front.wires[name].ahead]
            while node.code == ROTATION and keeps_rotations:
                node = front.nodes[node.link[0]]
            partner = front.wires[node.wire[0] + node.wire[1] - name]
            if node.code == CNOT and is_inner_wire(partner, window):
                return True
        other = blocker(front, wire)
        if other < 0:
            advance(front, front.wires[wire].ahead)
            wire = name
        elif front.wires[other].slot >= 0:
            return False
        else:
            wire = other
    return False


@inline
def _take_cnot(front: Front, window: Record, index: int, tables: Tables) -> bool:
    """Take in a CNOT on two of the slots, if both have reached it and it suits the window."""
    node = front.nodes[index]
    control, target = front.wires[node.wire[0]].slot, front.wires[node.wire[1]].slot
    if window.next[control] != window.next[target]:
        return False
    p, q = window.z[control], window.x[target]
    if max(control, target) >= window.slots:
        if not _take_spoke(window, max(control, target), min(p, q), max(p, q), tables):
            return False
    elif not _take_inner_cnot(window, control, target, tables):
        return False
    window.node[window.nodes] = index
    window.nodes += 1
    for side in range(2):
        slot = target if side else control
        _follow_link(front, window, slot, node.link[side], node.clifford[side], 0, tables)
    return True


@inline
def _take_spoke(window: Record, outer: int, axis: int, facing: int, tables: Tables) -> bool:
    if (window.facing[outer] and window.facing[outer] != facing) or not _fits(window, axis, tables):
        return False
    window.facing[outer] = facing
    window.spokes |= 1 << window.rotations
    _take_rotation(window, axis, outer, tables)
    return True


@inline
def _take_inner_cnot(window: Record, control: int, target: int, tables: Tables) -> bool:
    """A linear window takes a CNOT, or what S terms make of one: a CZ, or a C(Z,Y)."""
    p, q = window.z[control], window.x[target]
    is_cz, is_cnot = not (p | q) & X_BITS, not (p if p & X_BITS else q) & Z_BITS
    if tables.is_linear and ((p & X_BITS and q & X_BITS) or (window.has_x_axis and not is_cnot)):
        return False
    if tables.is_linear and is_cz:
        window.s_terms ^= tables.axis_bits[p] ^ tables.axis_bits[q] ^ tables.axis_bits[p ^ q]
    else:
        if tables.is_linear:
            take_s_term(window, control if p & X_BITS else target, p if p & X_BITS else q, tables)
        window.x[control] ^= window.x[target]
        window.z[target] ^= window.z[control]
    window.cnots += 1
    return True
