"""Growing a window: some CNOTs just ahead of the front, on up to four wires, and their phases.

Wires are numbered by slot, and parities are sets of slots at the window's start. A window is then
a parity for each slot's end and a term for each parity.

A slot that meets an H stops there, but for one thing: a CNOT that targets it just after the H is a
CZ just before, which is three S terms. So a window can take such a CNOT in.
"""

import numpy as np

from cnotopt.circuit.netlist import CNOT, H
from cnotopt.gf2.bits import lowest_bit, popcount
from cnotopt.passes.anneal.zipper import Zipper, advance, blocker, term_depth
from cnotopt.runtime.arrays import Record
from cnotopt.runtime.jit import inline, spliced
from cnotopt.runtime.rng import random_below

MOST_CNOTS = 10

_LEAST_CNOTS = 4  # each window's limit is drawn from here to the most
_MOST_NODES = 32
_REACH = 7  # steps of the front that bringing in a wire may take

WINDOW = np.dtype(
    [
        ("slots", "i8"),
        ("cnots", "i8"),
        ("nodes", "i8"),
        ("bundles", "i8"),  # the zipper's count of them, if this window is replaced
        ("phases", "i8"),
        ("at_h", "i8"),  # the slots that end with an H
        ("wire", "i8", 4),
        ("parity", "i8", 4),
        ("depth", "i8", 4),
        ("beyond", "i8", 4),  # the term after that H
        ("next", "i8", 4),  # the first node past the window
        ("term", "i8", 16),
        ("node", "i8", _MOST_NODES),
    ],
    align=True,
)


@inline
def pick(zipper: Zipper, choices: int) -> int:
    """A random member of a set of bits."""
    for _ in range(random_below(zipper.rng, popcount(choices))):
        choices &= choices - 1
    bit: int = lowest_bit(choices)
    return bit


@spliced
def grow(zipper: Zipper, window: Record, wire: int) -> None:
    """Fill `window`, starting from a wire whose next gate is a ready CNOT."""
    window.slots = window.cnots = window.nodes = window.phases = window.at_h = 0
    window.bundles = zipper.tally[0].bundles
    for parity in range(16):
        window.term[parity] = 0
    _add_slot(zipper, window, wire)
    most = _LEAST_CNOTS + random_below(zipper.rng, MOST_CNOTS - _LEAST_CNOTS + 1)
    closed = waiting = 0
    while window.cnots < most and window.nodes < _MOST_NODES - 4:
        choices = (1 << window.slots) - 1 & ~(closed | waiting)
        if not choices:
            break
        slot = pick(zipper, choices)
        node = zipper.nodes[window.next[slot]]
        after_h = window.at_h >> slot & 1
        if node.code == H and not (after_h and window.beyond[slot]):
            _take_h(zipper, window, slot)
            waiting = 0
        elif node.code != CNOT or (after_h and not _can_cross(window, slot, node)):
            closed |= 1 << slot
        else:
            other = node.wire[0] + node.wire[1] - window.wire[slot]
            if zipper.wires[other].slot < 0 and not _bring_in(zipper, window, other, slot):
                closed |= 1 << slot
            elif _take_cnot(zipper, window, window.next[slot]):
                waiting = 0
            else:
                waiting |= 1 << slot
    for slot in range(window.slots):
        if zipper.nodes[window.next[slot]].code == H and not window.at_h >> slot & 1:
            _take_h(zipper, window, slot)


@inline
def add_cz(terms: Record, first: int, second: int) -> None:
    """Add a CZ between two parities to 16 terms."""
    add_eighths(terms, first, 2)
    add_eighths(terms, second, 2)
    add_eighths(terms, first ^ second, 6)


@inline
def add_eighths(terms: Record, parity: int, eighths: int) -> None:
    """Turn one of 16 terms further."""
    terms[parity] = terms[parity] & ~7 | (terms[parity] + eighths) & 7


@inline
def _can_cross(window: Record, slot: int, node: Record) -> bool:
    return bool(node.wire[1] == window.wire[slot] and not window.beyond[slot] & ~4)


@inline
def _add_slot(zipper: Zipper, window: Record, name: int) -> None:
    slot, wire = window.slots, zipper.wires[name]
    window.slots += 1
    wire.slot = slot
    window.wire[slot], window.parity[slot], window.next[slot] = name, 1 << slot, wire.ahead
    window.depth[slot] = zipper.nodes[wire.behind].depth
    _take_term(zipper, window, slot, wire.term)


@spliced
def _bring_in(zipper: Zipper, window: Record, name: int, slot: int) -> bool:
    """Add a wire, if a few steps of the front bring it to the node that `slot` is waiting at."""
    if window.slots == 4:
        return False
    wire = name
    for _ in range(_REACH):
        if zipper.wires[name].ahead == window.next[slot]:
            _add_slot(zipper, window, name)
            return True
        other = blocker(zipper.wires, zipper.nodes, wire)
        if other < 0:
            advance(zipper, zipper.wires[wire].ahead)
            wire = name
        elif zipper.wires[other].slot >= 0:
            return False
        else:
            wire = other
    return False


@inline
def _take_term(zipper: Zipper, window: Record, slot: int, term: int) -> None:
    if not term:
        return
    parity = window.parity[slot]
    window.depth[slot] += term_depth(term)
    window.phases += term & 3 == 2
    bundle, other = term >> 3, window.term[parity] >> 3
    if bundle and other:
        zipper.bundles[window.bundles, 0], zipper.bundles[window.bundles, 1] = other, bundle
        bundle, other = window.bundles, 0
        window.bundles += 1
    window.term[parity] = (bundle | other) << 3 | (window.term[parity] + term) & 7


@inline
def _take_h(zipper: Zipper, window: Record, slot: int) -> None:
    """Take in an H. A second one straight after it cancels it."""
    node = zipper.nodes[window.next[slot]]
    window.node[window.nodes] = window.next[slot]
    window.nodes += 1
    window.next[slot] = node.link[0]
    window.depth[slot] += 1
    window.at_h ^= 1 << slot
    if window.at_h >> slot & 1:
        window.beyond[slot] = node.term[0]
    else:
        _take_term(zipper, window, slot, node.term[0])


@inline
def _take_cnot(zipper: Zipper, window: Record, index: int) -> bool:
    """Take in a CNOT on two of the slots, if both have reached it."""
    node = zipper.nodes[index]
    control, target = zipper.wires[node.wire[0]].slot, zipper.wires[node.wire[1]].slot
    after_h = window.at_h >> target & 1
    if window.next[control] != window.next[target] or window.at_h >> control & 1:
        return False
    if after_h and not _can_cross(window, target, node):
        return False
    window.node[window.nodes] = index
    window.nodes += 1
    window.cnots += 1
    window.next[control], window.next[target] = node.link[0], node.link[1]
    depth = max(window.depth[control], window.depth[target]) + 1
    window.depth[control] = window.depth[target] = depth
    if after_h:
        add_cz(window.term, window.parity[control], window.parity[target])
        add_eighths(window.term, window.parity[control], window.beyond[target])  # a Z spreads
        window.beyond[target] ^= node.term[1]
    else:
        window.parity[target] ^= window.parity[control]
        _take_term(zipper, window, target, node.term[1])
    _take_term(zipper, window, control, node.term[0])
    return True
