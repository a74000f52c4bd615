"""Pricing a layout against the window that it would replace, and putting it in."""

from cnotopt.anneal.front import FREE, Front, Weights, depth_through, enqueue, push_ahead
from cnotopt.anneal.layout import NO_ROTATION
from cnotopt.anneal.window import is_inner_wire
from cnotopt.circuit.netlist import CNOT, ROTATION
from cnotopt.runtime.arrays import Record, Records
from cnotopt.runtime.jit import inline
from cnotopt.runtime.small_code import small_code

FORBIDDEN = 1e9

_NEARLY_CRITICAL = 2  # a path this much shorter than the longest already counts in full
_EVERY_PATH = 0.25  # what a step counts on any other path


@inline
def swaps_added(wires: Records, window: Record, layout: Record) -> int:
    """How many more transpositions the circuit's permutation takes with the layout in."""
    returns = 0  # nibble s: the slot at which the cycle through slot s next meets the window
    for slot in range(window.slots):
        name = wires[window.wire[slot]].label
        while not is_inner_wire(wires[name], window):
            name = wires[name].label
        returns |= wires[name].slot << 4 * slot
    moved = 0
    for slot in range(window.slots):
        moved |= (returns >> 4 * layout.origin[slot] & 15) << 4 * slot
    return _cycles(returns, window.slots) - _cycles(moved, window.slots)


@inline
def surcharge(front: Front, window: Record, layout: Record, weights: Weights) -> float:
    """The sum of weight - 1 over the edges of the layout's CNOTs, less that over the window's."""
    small_code()
    total = 0.0
    if len(weights):
        for index in range(layout.nodes):
            if layout.rotation[index] == NO_ROTATION:
                a, b = layout.slot[index, 0], layout.slot[index, 1]
                total += weights[window.wire[a], window.wire[b]] - 1
        for index in range(window.nodes):
            node = front.nodes[window.node[index]]
            if node.code == CNOT:
                total -= weights[node.wire[0], node.wire[1]] - 1
    return total


@inline
def price_of_paths(front: Front, window: Record, layout: Record, settings: Record) -> float:
    """What the layout's T-depth and depth cost, more than the window's."""
    old_most = new_most = total = overshoot = 0
    for slot in range(window.wires):
        if layout.t_depth[slot] > settings.cap:
            return FORBIDDEN
        wire = front.wires[window.wire[slot]]
        t_depth = front.nodes[wire.behind].t_depth + front.nodes[wire.ahead].t_depth
        overshoot += max(layout.t_depth[slot], settings.target) - max(t_depth, settings.target)
        depth = depth_through(front, wire)
        old_most, new_most = max(old_most, depth), max(new_most, layout.depth[slot])
        total += layout.depth[slot] - depth
    critical = front.tally[0].depth - _NEARLY_CRITICAL
    deeper = max(new_most, critical) - max(old_most, critical) + _EVERY_PATH * total
    return float(settings.depth_price * deeper + settings.overshoot_price * overshoot)


@inline
def replace(front: Front, window: Record, layout: Record, cnots: int) -> None:
    """Put the layout's gates ahead of the front, in place of the window's."""
    wires, tally = front.wires, front.tally[0]
    for index in range(window.nodes):
        node = front.nodes[window.node[index]]
        node.code, node.link[0] = FREE, tally.free
        tally.free = window.node[index]
    tally.spare += window.nodes
    tally.cnots += cnots - window.cnots
    tally.local_gates += layout.local_gates - window.local_gates
    _join_origins(wires, window, layout)
    for index in range(layout.nodes):
        rotation = layout.rotation[index]
        code, argument, is_t, last = CNOT, 0, 0, 1
        if rotation != NO_ROTATION:
            code, argument, last = ROTATION, window.argument[rotation], 0
            is_t = window.t_gates >> rotation & 1
        a, b = window.wire[layout.slot[index, 0]], window.wire[layout.slot[index, last]]
        wires[a].clifford, wires[b].clifford = (
            layout.clifford[index, 0],
            layout.clifford[index, last],
        )
        push_ahead(front, code, a, b, argument, is_t)
    for slot in range(window.wires):
        wires[window.wire[slot]].clifford = layout.first[slot]
        enqueue(front, window.wire[slot])


@inline
def _join_origins(wires: Records, window: Record, layout: Record) -> None:
    """Give each slot the past of the wire that it comes from. Uses up the layout's X and Z."""
    for slot in range(window.wires):
        origin = wires[window.wire[layout.origin[slot]]]
        layout.x[slot], layout.z[slot] = origin.behind, origin.label
    for slot in range(window.wires):
        wire = wires[window.wire[slot]]
        wire.behind, wire.label, wire.ahead = layout.x[slot], layout.z[slot], window.next[slot]


@inline
def _cycles(permutation: int, size: int) -> int:
    cycles = seen = 0
    for start in range(size):
        cycles += 1 - (seen >> start & 1)
        member = start
        while not seen >> member & 1:
            seen |= 1 << member
            member = permutation >> 4 * member & 15
    return cycles
