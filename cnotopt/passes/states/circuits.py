"""From Clifford ops to their code, and from moves that undo that code back to ops."""

import numpy as np

from cnotopt.circuit.netlist import CNOT, PHASE, Op, X
from cnotopt.circuit.one_wire_cliffords import (
    IDENTITY,
    PRODUCT,
    SHORTEST_OPS,
    X_AXIS,
    Y_AXIS,
    Z_AXIS,
    image,
)
from cnotopt.clifford.frame import Frame, x_row, z_row
from cnotopt.clifford.letters import LETTER_X, LETTER_Y, LETTER_Z
from cnotopt.clifford.ops import Ops, inverse_ops, op_array, relabelled
from cnotopt.clifford.pauli_strings import vectors_of
from cnotopt.clifford.paulis import POWER
from cnotopt.clifford.rotation_form import rotation_form
from cnotopt.passes.states.code import Code, Move
from cnotopt.problem import Ends

_AXES = {LETTER_X: X_AXIS, LETTER_Y: Y_AXIS, LETTER_Z: Z_AXIS}


def code_of(ops: Ops, width: int, ends: Ends) -> Code:
    """What ops without rotations or walls make of each wire's X and Z."""
    strings = vectors_of(_frame(inverse_ops(ops), width), width)
    data = [wire for wire in range(width) if wire not in ends.zero]
    logicals = [strings[row(wire)] for wire in data for row in (x_row, z_row)]
    homes = [-1 if ends.free_finish else wire for wire in data for _ in range(2)]
    return Code(width, [strings[z_row(wire)] for wire in sorted(ends.zero)], logicals, homes)


def preparation(moves: list[Move], ops: Ops, width: int, ends: Ends) -> tuple[Ops, list[int]]:
    """Ops that do the job of `ops`, given moves that undo their code; and their permutation."""
    undoing = _as_ops(moves, width)
    # From here on each wire holds a state of its own, or one of the input's wires.
    strings = vectors_of(_frame(np.concatenate([ops, undoing]), width), width)
    known = sum(1 << width + wire for wire in ends.zero)
    turns: list[Op] = []
    label: dict[int, int] = {}
    for wire in range(width):
        x, z = strings[x_row(wire)] & ~known, strings[z_row(wire)] & ~known
        letters = {x: LETTER_X, z: LETTER_Z, x ^ z: LETTER_Y}  # by what each is at the input
        if 0 in letters:
            turns += _on(wire, _turn(IDENTITY, {letters[0]: Z_AXIS}))
        else:
            x, z, _ = sorted(letters)
            label[wire] = x.bit_length() - 1
            turns += _on(wire, _turn(IDENTITY, {letters[x]: X_AXIS, letters[z]: Z_AXIS}))
    undoing = np.concatenate([undoing, op_array(turns)])
    frame = _frame(np.concatenate([ops, undoing]), width)
    paulis = [(X, wire, 0) for wire in range(width) if frame[z_row(wire), POWER]]
    paulis += [(PHASE, wire, 4) for wire in label if frame[x_row(wire), POWER]]
    spare = iter(sorted(ends.zero.intersection(label)))
    permutation = [
        label[wire] if wire in label else wire if wire in ends.zero else next(spare)
        for wire in range(width)
    ]
    return relabelled(
        np.concatenate([op_array(paulis), inverse_ops(undoing)]), permutation
    ), permutation


def _as_ops(moves: list[Move], width: int) -> Ops:
    """The moves, up to one-wire Cliffords at the end. A wire changes basis only when it must."""
    bases, ops = [IDENTITY] * width, list[Op]()
    for a, p, b, q in moves:
        ways = [
            {
                control: _turn(bases[control], {on_control: Z_AXIS}),
                target: _turn(bases[target], {on_target: X_AXIS}),
            }
            for control, on_control, target, on_target in ((a, p, b, q), (b, q, a, p))
        ]
        turns = min(ways, key=lambda way: sum(len(SHORTEST_OPS[turn]) for turn in way.values()))
        for wire, turn in turns.items():
            bases[wire] = PRODUCT[turn][bases[wire]]
            ops += _on(wire, turn)
        control, target = turns
        ops.append((CNOT, control, target))
    return op_array(ops)


def _turn(basis: int, axes: dict[int, int]) -> int:
    """The one-wire Clifford of the fewest ops that, after `basis`, takes letters to these axes."""
    return next(
        turn
        for turn in SHORTEST_OPS
        if all(abs(image(PRODUCT[turn][basis], _AXES[each])) == axes[each] for each in axes)
    )


def _on(wire: int, clifford: int) -> list[Op]:
    return [(code, wire, argument) for code, argument in SHORTEST_OPS[clifford]]


def _frame(ops: Ops, width: int) -> Frame:
    return rotation_form(ops, width)[0].frame
