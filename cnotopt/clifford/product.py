"""Netlists and their inverses as one array of ops, on just the wires that they use."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from cnotopt.circuit.gates import Gate
from cnotopt.circuit.lowering import wall_wires
from cnotopt.circuit.netlist import ROTATION, WALL, Netlist
from cnotopt.clifford.angle_sums import AngleSums
from cnotopt.clifford.ops import Ops, inverse_ops, op_array, relabelled, rotation_ops, two_wire_ops
from cnotopt.clifford.pins import pins_of
from cnotopt.clifford.rotation_stack import Pins
from cnotopt.runtime.arrays import Ints


@dataclass
class Product:
    """Its wire i is wires[i] of the netlists. (WALL, a, 2k) is walls[k], 2k + 1 its inverse."""

    ops: Ops
    wires: Ints
    angles: AngleSums
    walls: list[Gate]
    pins: Pins

    @classmethod
    def of(cls, quantum_wires: int, ahead: Netlist, back: Netlist | None = None) -> "Product":
        """The first netlist, followed by the inverse of the second."""
        angles = AngleSums()
        ops, walls = _entered(ahead, angles, 0), list(ahead.walls)
        if back:
            ops = np.concatenate([ops, inverse_ops(_entered(back, angles, len(walls)))])
            walls += back.walls
        is_used = np.zeros(ahead.width, bool)
        is_used[ops[:, 1]] = is_used[ops[two_wire_ops(ops), 2]] = True
        is_used[[wire for gate in walls for wire in wall_wires(gate, quantum_wires)]] = True
        wires = np.flatnonzero(is_used).astype(np.int64)
        if len(wires) < ahead.width:
            ops = relabelled(ops, np.cumsum(is_used) - 1)
        place = {wire: index for index, wire in enumerate(wires.tolist())}
        return cls(ops, wires, angles, walls, pins_of(walls, quantum_wires, place))

    @property
    def width(self) -> int:
        """The number of wires in use."""
        return len(self.wires)

    def own(self, wires: Collection[int]) -> list[int]:
        """Those of the netlists' wires that are in use, as the product numbers them."""
        places: list[int] = np.flatnonzero(np.isin(self.wires, list(wires))).tolist()
        return places

    def stuck(self) -> Ints:
        """Where the ops are that are not Clifford."""
        return np.flatnonzero(rotation_ops(self.ops) | (self.ops[:, 0] == WALL))


def _entered(netlist: Netlist, angles: AngleSums, earlier_walls: int) -> Ops:
    ops = op_array(netlist.ops)
    rotations, walls = ops[:, 0] == ROTATION, ops[:, 0] == WALL
    entries = np.array([angles.argument_of(angle) for angle in netlist.angles], np.int64)
    ops[rotations, 2] = np.concatenate([entries, ~entries[::-1]])[ops[rotations, 2]]
    ops[walls, 2] = 2 * (ops[walls, 2] + earlier_walls)
    return ops
