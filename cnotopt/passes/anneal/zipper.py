"""A circuit cut by a moving front: gates behind it, gates ahead of it, and what each wire holds.

Each side is a stack for each wire, and every node knows the longest T path and the longest path
from itself to its own end of the circuit. Only gates at the front are ever replaced, so those
figures stay exact and the cap on T-depth is one comparison a wire.

Gates ahead name wires as the far end does, gates behind as the near end does, and the front maps
one to the other: a replacement that permutes wires changes that map and nothing else.

Every gate here is a symmetric matrix, so a circuit read backwards is its transpose. At the end of
a sweep the two sides trade places, and the same code runs the other way.

Phases lie on the stretches of wire between nodes as terms: eighths of a turn in the low three
bits, and above them a bundle of other Z rotations, or 0 for none.
"""

from typing import NamedTuple

import numpy as np

from cnotopt.circuit.netlist import T_WALL, TIE
from cnotopt.runtime.arrays import Ints, Record, Records, Words
from cnotopt.runtime.jit import inline

END = 8  # a node code past the netlist's: where a wire ends
FREE = 9  # an unused node; its first link is the next one

NODE = np.dtype(
    [
        ("code", "i4"),
        ("argument", "i4"),  # of a one-wire op
        ("wire", "i4", 2),  # control and target; a one-wire node has its wire twice
        ("link", "i4", 2),  # the next node away from the front
        ("term", "i4", 2),  # on the way to it
        ("level", "i4"),
        ("depth", "i4"),
    ],
    align=True,
)

WIRE = np.dtype(
    [
        ("ahead", "i4"),
        ("behind", "i4"),
        ("term", "i4"),  # between those two nodes
        ("label", "i4"),  # the wire's name behind the front
        ("slot", "i4"),  # its place in the current window, or -1
        ("queued", "i4"),
    ],
    align=True,
)

TALLY = np.dtype(
    [
        ("cnots", "i8"),
        ("swaps", "i8"),  # the fewest transpositions that undo the permutation
        ("phases", "i8"),  # S gates that share no place with a T
        ("depth", "i8"),  # as of the last turn
        ("backwards", "i8"),
        ("free", "i8"),  # the first unused node
        ("spare", "i8"),  # how many there are
        ("bundles", "i8"),
        ("queued", "i8"),
        ("moves", "i8"),  # windows tried
    ],
    align=True,
)


class Zipper(NamedTuple):
    """`tally` has one entry."""

    nodes: Records
    wires: Records
    tally: Records
    queue: Ints  # the wires whose next gate may be ready
    bundles: Ints  # by bundle: the two bundles that it joins
    rng: Words


@inline
def term_depth(term: int) -> int:
    """1 if the term takes a gate. Z does not: Paulis are swept out afterwards."""
    return 1 if term & ~4 else 0


@inline
def arity(node: Record) -> int:
    """How many wires a node has."""
    return 2 if node.code <= TIE else 1


@inline
def blocker(wires: Records, nodes: Records, wire: int) -> int:
    """The wire that must move before this one's next gate can, or -1 if that gate is ready."""
    node = nodes[wires[wire].ahead]
    other: int = node.wire[0] + node.wire[1] - wire
    return -1 if wires[other].ahead == wires[wire].ahead else other


@inline
def enqueue(zipper: Zipper, wire: int) -> None:
    """Note that this wire has a new next gate."""
    if not zipper.wires[wire].queued:
        zipper.wires[wire].queued = 1
        zipper.queue[zipper.tally[0].queued] = wire
        zipper.tally[0].queued += 1


@inline
def measure(nodes: Records, node: Record) -> None:
    """Set a node's level and depth from those of its links."""
    level = depth = 0
    for side in range(arity(node)):
        level = max(level, nodes[node.link[side]].level + (node.term[side] & 1))
        depth = max(depth, nodes[node.link[side]].depth + term_depth(node.term[side]))
    node.level = level + (node.code == T_WALL)
    node.depth = depth + 1


@inline
def advance(zipper: Zipper, index: int) -> None:
    """Move the front past a node that is ready."""
    node = zipper.nodes[index]
    for side in range(arity(node)):
        enqueue(zipper, node.wire[side])
        wire = zipper.wires[node.wire[side]]
        wire.term, node.term[side] = node.term[side], wire.term
        wire.ahead, node.link[side] = node.link[side], wire.behind
        wire.behind = index
        node.wire[side] = wire.label
    node.wire[1] = node.wire[arity(node) - 1]
    measure(zipper.nodes, node)


@inline
def turn(zipper: Zipper, scratch: Records) -> None:
    """With every gate behind the front, face the other way."""
    nodes, wires, tally = zipper.nodes, zipper.wires, zipper.tally[0]
    tally.depth = 0
    for name in range(len(wires)):
        wire, turned = wires[name], scratch[wires[name].label]
        turned.ahead, turned.behind = wire.behind, wire.ahead
        turned.term, turned.label = wire.term, name
        turned.slot, turned.queued = -1, 0
        depth = nodes[wire.ahead].depth + term_depth(wire.term) + nodes[wire.behind].depth
        tally.depth = max(tally.depth, depth)
    for name in range(len(wires)):
        wires[name] = scratch[name]
    tally.backwards ^= 1
