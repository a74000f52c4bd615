"""Exact CNOT distances on four wires.

Everything is in terms of what the wires hold now. A parity is a set of wires, 1 to 15. A matrix is
four nibbles: nibble w is the set of outputs that depend on wire w. A shape is a matrix with its
outputs in any order. A need is a set of the 11 parities that are on no wire. A move is
4 * control + target, and adds the target's coordinate to the control's.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnotopt.runtime.arrays import Bits
from cnotopt.runtime.jit import inline, kernel

IDENTITY = 0x8421
NEEDS = 1 << 11
NEED_BIT = np.zeros(16, dtype=np.int64)  # by parity; 0 for a single wire
NEED_BIT[[parity for parity in range(16) if parity.bit_count() > 1]] = 1 << np.arange(11)
MOVES_ON = np.array([0, 0, 0x0012, 0x0356, 0x7BDE])  # the set of moves, by number of wires

_MOVES = [move for move in range(16) if MOVES_ON[4] >> move & 1]
_FAR = 255


class Distances(NamedTuple):
    """A state is shape * NEEDS + need."""

    to_identity: Bits  # by matrix
    shape: NDArray[np.int16]  # by matrix
    next_shape: NDArray[np.int16]  # by shape and move
    next_need: NDArray[np.int16]  # by need and move
    to_goal: Bits  # by state: the fewest moves that meet the need and leave a permutation
    moves: NDArray[np.uint32]  # by state, filled on demand: see `good_moves`


@cache
def distances() -> Distances:
    """The tables. Building them takes about a tenth of a second."""
    to_identity = _matrix_distances()
    matrices = np.flatnonzero(to_identity != _FAR)
    outputs = [sum((matrices >> (4 * w + k) & 1) << w for w in range(4)) for k in range(4)]
    unordered = sum(1 << output for output in outputs)
    _, examples, shapes = np.unique(unordered, return_index=True, return_inverse=True)
    shape = np.zeros(1 << 16, dtype=np.int16)
    shape[matrices] = shapes
    next_shape = np.stack([shape[_moved(matrices[examples], move)] for move in range(16)], axis=1)
    next_need = np.stack([_moved_needs(move) for move in range(16)], axis=1).astype(np.int16)
    to_goal = np.full(len(examples) * NEEDS, _FAR, dtype=np.uint8)
    to_goal[int(shape[IDENTITY]) * NEEDS] = 0
    _spread(to_goal, next_shape, next_need)
    moves = np.zeros(len(to_goal), dtype=np.uint32)
    return Distances(to_identity, shape, next_shape, next_need, to_goal, moves)


@inline
def good_moves(tables: Distances, shape: int, need: int) -> int:
    """The moves that get nearer the goal (low 16 bits), and those that get no further (high 16)."""
    state = shape * NEEDS + need
    moves: int = tables.moves[state]
    if moves == 0:
        for move in range(16):
            child = tables.next_shape[shape, move] * NEEDS + tables.next_need[need, move]
            moves |= (tables.to_goal[child] < tables.to_goal[state]) << move
            moves |= (tables.to_goal[child] <= tables.to_goal[state]) << (move + 16)
        tables.moves[state] = moves  # threads that race here write the same value
    return moves


def _moved(matrices: NDArray[Any], move: int) -> NDArray[Any]:
    control, target = divmod(move, 4)
    return matrices ^ (matrices >> 4 * target & 15) << 4 * control if move in _MOVES else matrices


def _moved_needs(move: int) -> NDArray[Any]:
    control, target = divmod(move, 4)
    needs = np.arange(NEEDS)
    if move not in _MOVES:
        return needs
    moved = [NEED_BIT[parity ^ (parity >> target & 1) << control] for parity in range(16)]
    return np.asarray((needs[:, None] & NEED_BIT > 0) @ np.array(moved))


def _matrix_distances() -> Bits:
    distance = np.full(1 << 16, _FAR, dtype=np.uint8)
    distance[IDENTITY] = steps = 0
    while len(front := np.flatnonzero(distance == steps)):
        steps += 1
        reached = np.concatenate([_moved(front, move) for move in _MOVES])
        distance[reached[distance[reached] == _FAR]] = steps
    return distance


@kernel
def _spread(to_goal: Bits, next_shape: NDArray[np.int16], next_need: NDArray[np.int16]) -> None:
    """Breadth-first search back from the goal."""
    steps, grew = 0, True
    while grew:
        grew = False
        for state in range(len(to_goal)):
            if to_goal[state] != steps:
                continue
            grew = True
            shape, need = state >> 11, state & (NEEDS - 1)
            for move in range(1, 15):
                made = NEED_BIT[1 << (move >> 2) | 1 << (move & 3)]
                if not need & made:
                    parent = next_shape[shape, move] * NEEDS + next_need[need, move]
                    to_goal[parent] = min(to_goal[parent], steps + 1)
                    to_goal[parent | made] = min(to_goal[parent | made], steps + 1)
        steps += 1
