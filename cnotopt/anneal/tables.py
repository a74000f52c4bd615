"""Every state of a window's wires, and exact distances between them.

A Pauli on the window's wires has its letter on slot s in bits 2s and 2s + 1. Each wire holds a
plane: its X, Z and Y, as Paulis on the window's first wires. A state is a plane for each wire, so
it is a Clifford up to one-wire gates. A move is the gate C(P,Q) on two wires, one CNOT between
one-wire Cliffords: it multiplies what anticommutes with P by Q, and the reverse.
"""

from functools import cache
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnotopt.clifford.letters import LETTER_X, LETTER_Z, X_BITS, Z_BITS, exchanged, pauli_of
from cnotopt.runtime.arrays import Bits, Ints, Mask

MOST_SLOTS = 4
MOST_STEPS = 11  # moves in one replacement

PAIRS = sorted(combinations(range(MOST_SLOTS), 2), key=lambda pair: pair[::-1])
PERMUTING = 0  # the `graph` of a window whose wires are all joined and may end in any order


class Family(NamedTuple):
    """Which gates a window may use."""

    slots: int
    is_linear: bool  # CNOTs and Z rotations alone, so that more wires fit the tables


CLIFFORD = Family(3, is_linear=False)
LINEAR = Family(4, is_linear=True)


class Tables(NamedTuple):
    """A `graph` is a set of `PAIRS` that may interact, in a window whose wires keep their order."""

    slots: int
    is_linear: bool
    plane_numbers: NDArray[np.int16]  # by X and Z
    strides: Ints  # by slot: the sum of plane numbers times strides is a state's key
    states: NDArray[np.int16]  # by key
    paulis: Bits  # by state, slot and letter; letter 0 is the set of slots that the plane touches
    moves: Ints  # by move: its two slots and their letters
    children: NDArray[np.uint16]  # by state and move
    graph_moves: Ints  # by graph: the set of its moves
    graph_rows: Ints  # by graph: its place in `reach`
    reach: Ints  # by that, steps and state: the set of axes on ways to the goal that are no longer
    axis_bits: Ints  # by Pauli: its bit in such a set. Every way has the identity, bit 0
    s_identities: Ints  # the sets of axes on which S gates multiply to a Pauli


@cache
def tables(family: Family, on_device: bool) -> Tables:
    """The tables for all-to-all wires, or for every connected graph."""
    moves = _moves(family)
    planes = _planes(family)
    count = int(planes.max()) + 1
    strides = np.array([count**slot * (slot < family.slots - 1) for slot in range(MOST_SLOTS)])
    frames, states, children = _explore(family, moves, planes, strides)
    x, z = frames[..., 0], frames[..., 1]
    touched = sum(((x | z) >> 2 * slot & 3 > 0) << slot for slot in range(MOST_SLOTS))
    paulis = np.zeros((len(frames), MOST_SLOTS, 4), np.uint8)
    paulis[:, : family.slots] = np.stack([touched, x, z, x ^ z], axis=-1)
    axis_bits = _axis_bits(family)
    held = np.bitwise_or.reduce(axis_bits[paulis[:, :, 1:]], axis=(1, 2)) | 1
    pair_of_move = np.array([PAIRS.index((a, b)) for a, b, _, _ in moves])
    all_graphs = np.arange(1 << len(PAIRS))
    graph_moves = (all_graphs[:, None] >> pair_of_move & 1) @ (1 << np.arange(len(moves)))
    complete = (1 << pair_of_move.max() + 1) - 1
    graphs = filter(_can_grow, range(1, complete + 1)) if on_device else [complete]
    is_permutation = (np.bitwise_count(touched) == 1).all(axis=1)
    reach = [_reach(held, children, is_permutation)]
    graph_rows = np.ones(len(all_graphs), np.int64)
    for graph in graphs:
        graph_rows[graph] = len(reach)
        allowed = graph >> pair_of_move & 1 == 1
        reach.append(_reach(held, children[:, allowed], np.arange(len(frames)) == 0))
    graph_rows[PERMUTING] = 0
    return Tables(
        *family,
        planes,
        strides,
        states,
        paulis,
        moves,
        children.astype(np.uint16),
        graph_moves,
        graph_rows,
        np.stack(reach),
        axis_bits,
        _s_identities(axis_bits),
    )


def _can_grow(graph: int) -> bool:
    """Whether each of the graph's slots is joined to an earlier one."""
    slots = {second for bit, (_, second) in enumerate(PAIRS) if graph >> bit & 1}
    return len(slots) == max(slots)


def _moves(family: Family) -> Ints:
    cnots = [(LETTER_Z, LETTER_X), (LETTER_X, LETTER_Z)]
    letters = cnots if family.is_linear else list(product((1, 2, 3), repeat=2))
    return np.array([(a, b, p, q) for a, b in PAIRS if b < family.slots for p, q in letters])


def _planes(family: Family) -> NDArray[np.int16]:
    """A number for each plane that a wire can hold, by any two of its Paulis."""
    x, z = np.indices((4**family.slots,) * 2)
    is_plane = np.bitwise_count(x & exchanged(z)) & 1 == 1
    members = np.stack([x[is_plane], z[is_plane], (x ^ z)[is_plane]])
    if family.is_linear:
        is_pure = (members & X_BITS == 0).any(axis=0) & (members & Z_BITS == 0).any(axis=0)
        is_plane[is_plane], members = is_pure, members[:, is_pure]
    keys = members.min(axis=0) << 8 | members.max(axis=0)
    numbers = np.zeros(x.shape, np.int16)
    numbers[is_plane] = np.unique(keys, return_inverse=True)[1]
    return numbers


def _explore(
    family: Family, moves: Ints, planes: NDArray[np.int16], strides: Ints
) -> tuple[NDArray[Any], NDArray[np.int16], NDArray[np.int16]]:
    """An X and a Z for each wire of each state, the states by key, and their children."""

    def keys_of(frames: NDArray[Any]) -> NDArray[Any]:
        slots = range(family.slots - 1)
        return np.asarray(sum(planes[frames[:, s, 0], frames[:, s, 1]] * strides[s] for s in slots))

    states = np.full(int(strides.max()) * (int(planes.max()) + 1), -1, np.int16)
    fresh = np.array([[(1 << 2 * slot, 2 << 2 * slot) for slot in range(family.slots)]], np.int16)
    frames, children, count = [], [], 0
    while len(fresh):
        states[keys_of(fresh)] = count + np.arange(len(fresh))
        frames.append(fresh)
        count += len(fresh)
        moved = np.concatenate([_moved(fresh, *move) for move in moves.tolist()])
        keys = keys_of(moved)
        children.append(keys.reshape(len(moves), -1).T)
        unseen = np.flatnonzero(states[keys] < 0)
        fresh = moved[unseen[np.unique(keys[unseen], return_index=True)[1]]]
    return np.concatenate(frames), states, np.ascontiguousarray(states[np.concatenate(children)])


def _moved(frames: NDArray[Any], a: int, b: int, p: int, q: int) -> NDArray[Any]:
    moved = frames.copy()
    for slot, letter, other, other_letter in (a, p, b, q), (b, q, a, p):
        factor = pauli_of(other_letter, frames[:, other, 0], frames[:, other, 1])  # type: ignore[arg-type]
        for row, own_letter in enumerate((LETTER_X, LETTER_Z)):
            if own_letter != letter:
                moved[:, slot, row] ^= factor
    return moved


def _axis_bits(family: Family) -> Ints:
    paulis = np.arange(4**MOST_SLOTS)
    is_axis = paulis < 4**family.slots
    if family.is_linear:
        is_axis &= (paulis & X_BITS == 0) | (paulis & Z_BITS == 0)
    return np.where(is_axis, 1 << (np.cumsum(is_axis) - 1), 0)


def _s_identities(axis_bits: Ints) -> Ints:
    """They are a Reed-Muller code on the parities of four wires."""
    paulis = np.arange(len(axis_bits))
    parities = paulis[paulis & X_BITS == 0]
    sides = np.bitwise_count(parities[:, None] & parities[1:]) & 1
    return np.asarray(np.concatenate([sides, 1 - sides]) @ axis_bits[parities[1:]])


def _reach(held: Ints, children: NDArray[np.int16], is_goal: Mask) -> Ints:
    by_move = np.ascontiguousarray(children.T, dtype=np.intp)
    reach = [np.where(is_goal, held, 0)]
    for _ in range(MOST_STEPS):
        if len(reach) > 1 and np.array_equal(reach[-1], reach[-2]):
            reach.append(reach[-1])
            continue
        onward = np.bitwise_or.reduce(reach[-1][by_move], axis=0) | reach[-1]
        reach.append(np.where(onward != 0, onward | held, 0))
    return np.stack(reach)
