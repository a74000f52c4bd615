"""Pricing a plan against the window that it would replace, and putting it in."""

from cnotopt.passes.anneal.zipper import FREE, Zipper, arity, enqueue, measure, term_depth
from cnotopt.runtime.arrays import Record, Records
from cnotopt.runtime.jit import inline

_TOO_DEEP = 1e9
_NEARLY_CRITICAL = 2  # a path this much shorter than the longest already counts in full
_EVERY_PATH = 0.25  # what a step counts on any other path


@inline
def swaps_added(wires: Records, window: Record, plan: Record) -> int:
    """How many more transpositions the circuit's permutation takes with the plan in."""
    returns = 0  # nibble s: the slot at which the cycle through slot s next meets the window
    for slot in range(window.slots):
        name = wires[window.wire[slot]].label
        while wires[name].slot < 0:
            name = wires[name].label
        returns |= wires[name].slot << 4 * slot
    moved = 0
    for slot in range(window.slots):
        moved |= (returns >> 4 * slot & 15) << 4 * plan.output[slot]
    return _cycles(returns, window.slots) - _cycles(moved, window.slots)


@inline
def depth_added(zipper: Zipper, window: Record, plan: Record, settings: Record) -> float:
    """How much longer the paths through the window get, the longest above all."""
    old_most = new_most = total = 0
    for slot in range(window.slots):
        output = plan.output[slot]
        after = zipper.nodes[window.next[output]]
        if plan.level[slot] + after.level > settings.cap:
            return _TOO_DEEP
        rest = after.depth + term_depth(window.beyond[output]) * (window.at_h >> output & 1)
        old_most = max(old_most, window.depth[output] + rest)
        new_most = max(new_most, plan.depth[slot] + rest)
        total += plan.depth[slot] - window.depth[output]
    critical = zipper.tally[0].depth - _NEARLY_CRITICAL
    excess = max(new_most, critical) - max(old_most, critical)
    return float(settings.depth_price * (excess + _EVERY_PATH * total))


@inline
def replace(zipper: Zipper, window: Record, plan: Record) -> None:
    """Put the plan's gates ahead of the front, in place of the window's."""
    nodes, wires, tally = zipper.nodes, zipper.wires, zipper.tally[0]
    for index in range(window.nodes):
        node = nodes[window.node[index]]
        node.code, node.link[0] = FREE, tally.free
        tally.free = window.node[index]
    tally.spare += window.nodes - plan.gates
    tally.cnots += plan.cnots - window.cnots
    tally.phases += plan.phases - window.phases
    tally.bundles = window.bundles
    _rename_wires(wires, window, plan)
    for gate in range(plan.gates - 1, -1, -1):
        index, node = tally.free, nodes[tally.free]
        tally.free = node.link[0]
        node.code, node.argument = plan.code[gate], 0
        for side in range(2):
            node.wire[side] = window.wire[plan.output[plan.slot[gate, side]]]
        for side in range(arity(node)):
            wire = wires[node.wire[side]]
            node.link[side], node.term[side] = wire.ahead, wire.term
            wire.ahead, wire.term = index, plan.before[gate, side]
        measure(nodes, node)
    for slot in range(window.slots):
        enqueue(zipper, window.wire[slot])


@inline
def _rename_wires(wires: Records, window: Record, plan: Record) -> None:
    """Join each slot's past to the future of the output that it becomes."""
    for slot in range(window.slots):
        wire = wires[window.wire[slot]]
        plan.behind[slot], plan.label[slot] = wire.behind, wire.label
    for slot in range(window.slots):
        wire = wires[window.wire[plan.output[slot]]]
        wire.behind, wire.label = plan.behind[slot], plan.label[slot]
        wire.ahead, wire.term = window.next[plan.output[slot]], plan.last[slot]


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
