"""From a skeleton to a circuit with a front, and back."""

import numpy as np

from cnotopt.anneal.free_ends import DISCARDED, MOVABLE, READ, ZERO
from cnotopt.anneal.front import END, FREE, NODE, TALLY, WIRE, Front, push_ahead, take_stock
from cnotopt.anneal.local_cliffords import HADAMARD, IDENTITY, PHASE_GATE, SPELLING, then
from cnotopt.anneal.permutation import swap_count
from cnotopt.anneal.piece import Piece
from cnotopt.anneal.window import MOST_NODES
from cnotopt.circuit.netlist import (
    LAST_TWO_WIRE,
    PHASE,
    ROTATION,
    T_WALL,
    H,
    inverted,
)
from cnotopt.clifford.ops import Ops, cnot_count, relabelled
from cnotopt.clifford.rotation_form import S_EIGHTHS, RotationForm
from cnotopt.problem import Problem
from cnotopt.runtime.arrays import Ints, Mask, Words
from cnotopt.runtime.jit import kernel


def pack(piece: Piece, skeleton: Ops, form: RotationForm, problem: Problem, rng: Words) -> Front:
    """The piece, given as its skeleton, with the front at its start."""
    width, codes = len(piece.permutation), skeleton[:, 0]
    gates = int(np.count_nonzero((codes != H) & (codes != PHASE)))
    nodes = np.zeros(2 * width + gates + gates // 2 + 4 * MOST_NODES, NODE)
    nodes["code"], nodes["link"][:, 0] = FREE, np.arange(len(nodes)) + 1
    ends = nodes[: 2 * width]
    ends["code"] = END
    ends["t_depth"], ends["depth"] = np.concatenate([piece.before, piece.after]).T
    ends["argument"] = _freedoms(piece, problem).ravel()
    # Wires ahead take the names of the outputs that they end as, so the labels are the swaps owed.
    owed = range(width) if problem.ends.free_finish else piece.permutation
    wires = np.zeros(width, WIRE)
    wires["behind"] = wires["label"] = owed
    wires["ahead"] = width + wires["label"]
    wires["clifford"], wires["slot"] = IDENTITY, -1
    wires["pinned"][list(problem.pinned)] = 1
    tally = np.zeros(1, TALLY)
    tally["cnots"], tally["swaps"] = cnot_count(skeleton), swap_count(owed)
    tally["free"], tally["spare"] = 2 * width, len(nodes) - 2 * width
    front = Front(nodes, wires, tally, np.zeros(width, dtype=np.int64), rng)
    _push_all(front, relabelled(skeleton, inverted(owed)), form.codes)
    return front


def _freedoms(piece: Piece, problem: Problem) -> Ints:
    """The flags of each wire's start, and of each one's finish."""
    ends, flags = problem.ends, np.zeros((2, piece.width), np.int64)
    flags[0] = MOVABLE * ends.free_start
    flags[1] = MOVABLE * (ends.free_finish and bool(problem.pinned))  # else wires are renamed
    flags[0, [piece.starts[wire] for wire in ends.zero]] |= ZERO
    if ends.read is not None:
        flags[1] |= DISCARDED
        flags[1, [piece.permutation[wire] for wire in ends.read]] ^= DISCARDED | READ
    return flags


def unpack(front: Front) -> tuple[Ops, list[int], list[int]]:
    """The skeleton of a circuit whose gates are all ahead of its front.

    Then the wire that each old wire's start has moved to, and the same for each one's finish.
    """
    nodes = front.nodes[front.nodes["code"] < END]
    nodes = nodes[np.argsort(-nodes["depth"], kind="stable")]
    code, (a, b) = nodes["code"], nodes["wire"].T
    gates = np.stack([code, a, np.where(code <= LAST_TWO_WIRE, b, nodes["argument"])], axis=1)
    first_link, first_used = _spelt(nodes["clifford"][:, 0], a)
    second_link, second_used = _spelt(
        np.where(code <= LAST_TWO_WIRE, nodes["clifford"][:, 1], IDENTITY), b
    )
    used = np.concatenate([np.ones((len(nodes), 1), bool), first_used, second_used], axis=1)
    body = np.concatenate([gates[:, None], first_link, second_link], axis=1)[used]
    head, head_used = _spelt(front.wires["clifford"], np.arange(len(front.wires)))
    ops = np.concatenate([head[head_used], body])
    near, far, width = front.wires["behind"], front.wires["ahead"].copy(), len(front.wires)
    is_last = nodes["link"] < 2 * width
    is_last[:, 1] &= code <= LAST_TWO_WIRE
    far[nodes["wire"][is_last]] = nodes["link"][is_last]
    if front.tally["backwards"][0]:
        return ops[::-1], np.argsort(far).tolist(), np.argsort(near).tolist()
    labels = front.wires["label"]
    starts, finishes = labels[np.argsort(near)].tolist(), labels[np.argsort(far)].tolist()
    return relabelled(ops, labels), starts, finishes


def _spelt(cliffords: Ints, wires: Ints) -> tuple[Ints, Mask]:
    """S, H and S on each wire, and which of the three its Clifford has."""
    ops = np.empty((len(wires), 3, 3), np.int64)
    ops[:] = (PHASE, 0, S_EIGHTHS), (H, 0, 0), (PHASE, 0, S_EIGHTHS)
    ops[:, :, 1] = wires[:, None]
    return ops, SPELLING[cliffords] > 0


@kernel
def _push_all(front: Front, skeleton: Ops, rotation_codes: Ints) -> None:
    """Put the ops ahead of the front, the last first. H and S gates multiply into the links."""
    for index in range(len(skeleton) - 1, -1, -1):
        code, a, b = skeleton[index, 0], skeleton[index, 1], skeleton[index, 2]
        if code in (H, PHASE):
            gate = HADAMARD if code == H else PHASE_GATE
            front.wires[a].clifford = then(gate, front.wires[a].clifford)
            continue
        other = b if code <= LAST_TWO_WIRE else a
        is_t = code == T_WALL or (code == ROTATION and rotation_codes[b] == PHASE)
        push_ahead(front, code, a, other, b, int(is_t))
        front.wires[a].clifford = front.wires[other].clifford = IDENTITY
    take_stock(front)
