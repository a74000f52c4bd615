"""Lowering depth by reordering gates that commute.

On one wire, controls and phases commute with each other, and so do targets. Each gate takes the
first time step that is free on its wires and follows all that it does not commute with. Gates
pass each other only within one T layer, so T-depth cannot rise. Packing towards one end and then
the other closes gaps that one pass leaves.
"""

import numpy as np

from cnotopt.circuit.netlist import CNOT, LAST_TWO_WIRE, PHASE, ROTATION, T_WALL, X
from cnotopt.clifford.ops import Ops
from cnotopt.gf2.bits import leading_zeros, lowest_bit
from cnotopt.runtime.arrays import Ints, Records
from cnotopt.runtime.jit import kernel

_ALONE, _Z_LIKE, _X_LIKE = range(3)
_LOOK_BACK = 61  # time steps, so that they fit a word

# A wire's last gates that commute with each other are its group.
_WIRE = np.dtype(
    [
        ("t_depth", "i8"),
        ("role", "i8"),  # the group's
        ("layer", "i8"),  # likewise
        ("floor", "i8"),  # the first step open to it
        ("busy", "i8"),  # the steps that it has taken, from there on
    ]
)


def schedule(ops: Ops, width: int, rounds: int) -> Ops:
    """The ops reordered, in the order of their time steps."""
    steps = np.zeros(len(ops), np.int64)
    for _ in range(2 * rounds):
        ops = ops[::-1].copy()
        _find_steps(ops, np.zeros(width, _WIRE), steps)
        ops = ops[np.argsort(steps, kind="stable")]
    return ops


@kernel
def _find_steps(ops: Ops, wires: Records, steps: Ints) -> None:
    """An op's step is the least one, from its groups' floors on, that is free on its wires."""
    for index in range(len(ops)):
        code, a, b = ops[index, 0], ops[index, 1], ops[index, 2]
        is_t = code == T_WALL or (code == PHASE and b & 1 == 1)
        sides = 2 if code <= LAST_TWO_WIRE else 1
        layer = max(wires[a].t_depth, wires[ops[index, sides]].t_depth) + is_t
        start = taken = 0
        for side in range(sides):
            wire, role = wires[ops[index, 1 + side]], _ALONE
            if code == X or (code == CNOT and side):
                role = _X_LIKE
            elif code in (CNOT, PHASE, ROTATION) and not is_t:
                role = _Z_LIKE
            if role == _ALONE or role != wire.role or layer != wire.layer:
                wire.floor += 64 - leading_zeros(wire.busy)
                wire.role, wire.layer, wire.busy = role, layer, 0
            wire.t_depth, start = layer, max(start, wire.floor)
        for side in range(sides):
            wire = wires[ops[index, 1 + side]]
            taken |= wire.busy >> min(start - wire.floor, 63)
        steps[index] = step = start + lowest_bit(~taken)
        for side in range(sides):
            wire = wires[ops[index, 1 + side]]
            excess = max(step - wire.floor - _LOOK_BACK, 0)
            wire.floor += excess
            wire.busy = wire.busy >> min(excess, 63) | 1 << step - wire.floor
