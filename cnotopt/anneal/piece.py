"""What the searches work on: some of a circuit's ops, and the depths that lie outside them."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from cnotopt.anneal.permutation import restore_wires
from cnotopt.circuit.netlist import LAST_TWO_WIRE, PHASE, T_WALL, X, inverted
from cnotopt.clifford.ops import Ops, cnot_count, t_gate_ops
from cnotopt.runtime.arrays import Ints
from cnotopt.runtime.jit import kernel

Bounds: TypeAlias = Ints  # a row for each wire: the T-depth and the depth that lie outside a piece
T_DEPTH, DEPTH = range(2)  # its columns


class Piece(NamedTuple):
    """Ops that take input i on wire starts[i], and leave output i on wire permutation[i]."""

    ops: Ops
    permutation: list[int]
    before: Bounds  # by the wire on which each input starts
    after: Bounds  # by the wire on which each output ends
    entry: tuple[int, ...] = ()  # `starts`, once a free start has moved an input

    @classmethod
    def whole(cls, ops: Ops, permutation: Sequence[int]) -> "Piece":
        """A piece with nothing before or after it."""
        nothing = np.zeros((len(permutation), 2), np.int64)
        return cls(ops, list(permutation), nothing, nothing)

    @property
    def width(self) -> int:
        """The number of wires."""
        return len(self.permutation)

    @property
    def starts(self) -> Sequence[int]:
        """The wire on which each input starts."""
        return self.entry or range(self.width)

    @property
    def cnots(self) -> int:
        """The number of CNOTs."""
        return cnot_count(self.ops)

    @property
    def t_count(self) -> int:
        """The number of T gates."""
        return int(np.count_nonzero(t_gate_ops(self.ops)))

    @property
    def t_depth(self) -> int:
        """The most T gates on a path through the piece."""
        return self.depths()[0]

    def depths(self) -> tuple[int, int]:
        """The T-depth and the depth of the longest paths through the piece."""
        t_depth, depth = (bounds_after(self.ops, self.before) + self.after).max(axis=0, initial=0)
        return int(t_depth), int(depth)

    def rewritten(self, ops: Ops, permutation: Sequence[int]) -> "Piece":
        """The same part of the circuit, done by other ops."""
        after = self.after[[self.permutation[output] for output in inverted(permutation)]]
        return Piece(ops, list(permutation), self.before, after, self.entry)

    def entered(self, moves: Sequence[int]) -> "Piece":
        """The piece, whose ops now take on wire moves[w] what they took on wire w."""
        if list(moves) == list(range(self.width)):
            return self
        entry = tuple(moves[wire] for wire in self.starts)
        return self._replace(before=self.before[inverted(moves)], entry=entry)

    def restored(self) -> "Piece":
        """The piece with every output on its own wire."""
        return self.rewritten(restore_wires(self.ops, self.permutation), range(self.width))


def bounds_after(ops: Ops, start: Bounds) -> Bounds:
    """Each wire's T-depth and depth after the ops, given those before. Paulis take no time."""
    bounds = start.copy()
    _extend_bounds(bounds, np.ascontiguousarray(ops))
    return bounds


@kernel
def _extend_bounds(bounds: Bounds, ops: Ops) -> None:
    for index in range(len(ops)):
        code, a, b = ops[index, 0], ops[index, 1], ops[index, 2]
        if code <= LAST_TWO_WIRE:
            bounds[a, T_DEPTH] = bounds[b, T_DEPTH] = max(bounds[a, T_DEPTH], bounds[b, T_DEPTH])
            bounds[a, DEPTH] = bounds[b, DEPTH] = max(bounds[a, DEPTH], bounds[b, DEPTH]) + 1
        else:
            bounds[a, T_DEPTH] += code == T_WALL or (code == PHASE and b & 1 == 1)
            bounds[a, DEPTH] += code != X and not (code == PHASE and b == 4)
