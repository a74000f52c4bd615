"""A netlist's ops as the array that kernels take: a row `(code, a, b)` for each."""

from collections.abc import Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np

from cnotopt.circuit.netlist import BARRIER, CNOT, LAST_TWO_WIRE, PHASE, ROTATION, WALL, Op
from cnotopt.runtime.arrays import Ints, Mask

Ops: TypeAlias = Ints


def op_array(ops: Sequence[Op]) -> Ops:
    """A list of ops as an array."""
    return np.fromiter(chain.from_iterable(ops), np.int64, 3 * len(ops)).reshape(len(ops), 3)


def op_list(ops: Ops) -> list[Op]:
    """An array of ops as a list."""
    return list(zip(*ops.T.tolist(), strict=True))


def two_wire_ops(ops: Ops) -> Mask:
    """Which ops have a wire, not an argument, in their last column."""
    return np.asarray(ops[:, 0] <= LAST_TWO_WIRE)


def t_gate_ops(ops: Ops) -> Mask:
    """Which ops are T gates."""
    return np.asarray((ops[:, 0] == PHASE) & (ops[:, 2] & 1 == 1))


def rotation_ops(ops: Ops) -> Mask:
    """Which ops are T gates or other rotations."""
    return np.asarray((ops[:, 0] == ROTATION) | t_gate_ops(ops))


def wall_ops(ops: Ops) -> Mask:
    """Which ops are part of a gate that must stay as and where it is."""
    return np.asarray((ops[:, 0] == BARRIER) | (ops[:, 0] >= WALL))


def cnot_count(ops: Ops) -> int:
    """How many ops are CNOTs."""
    return int(np.count_nonzero(ops[:, 0] == CNOT))


def inverse_ops(ops: Ops) -> Ops:
    """The ops that undo these. Walls must be numbered as in a `Product`."""
    ops = ops[::-1].copy()
    codes, arguments = ops[:, 0], ops[:, 2]
    arguments[codes == PHASE] = -arguments[codes == PHASE] & 7
    arguments[codes == ROTATION] ^= -1
    arguments[codes == WALL] ^= 1
    return ops


def relabelled(ops: Ops, label: Sequence[int] | Ints) -> Ops:
    """The ops with wire w renamed label[w]."""
    names, renamed, on_two_wires = np.asarray(label, np.int64), ops.copy(), two_wire_ops(ops)
    renamed[:, 1], renamed[on_two_wires, 2] = names[ops[:, 1]], names[ops[on_two_wires, 2]]
    return renamed


def wires_used(ops: Ops) -> Ints:
    """The wires that the ops touch, in order."""
    return np.flatnonzero(np.bincount(np.concatenate([ops[:, 1], ops[two_wire_ops(ops), 2]])))


def on_own_wires(ops: Ops) -> tuple[Ops, Ints]:
    """The ops with the wires that they touch numbered from 0, and those wires."""
    wires = wires_used(ops)
    number = np.zeros(wires.max(initial=0) + 1, np.int64)
    number[wires] = np.arange(len(wires))
    return relabelled(ops, number), wires
