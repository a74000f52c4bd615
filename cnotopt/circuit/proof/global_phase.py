"""The global phase of a Clifford circuit that is otherwise the identity.

Follow one basis state that has a non-zero amplitude as the circuit runs on |0...0>. Only H mixes
it with another, whose relative amplitude a stabilizer gives.
"""

import math
from collections.abc import Iterable

from cnotopt.circuit.frame import Frame, ones
from cnotopt.circuit.netlist import CNOT, PHASE, H, Op, X


def clifford_phase(ops: Iterable[Op], width: int) -> float:
    """The angle a for which the ops multiply to e^(ia)."""
    frame = Frame(width)
    state = eighths = 0
    for code, a, b in ops:
        bit = state >> a & 1
        if code == CNOT:
            state ^= bit << b
        elif code == X:
            state ^= 1 << a
        elif code == PHASE:
            eighths += bit * b
        elif code == H:
            quarters = _neighbour_phase(frame, state, a)
            state = state & ~(1 << a) | (quarters == 2) << a  # opposite amplitudes add up on |1>
            eighths += {None: 0, 0: 0, 1: 1, 2: 4 * bit, 3: -1}[quarters]
        frame.apply(code, a, b)
    return eighths % 8 * math.pi / 4


def _neighbour_phase(frame: Frame, state: int, wire: int) -> int | None:
    """The m for which flipping `wire` multiplies the amplitude by i^m; None if it makes it 0."""
    x_part = (1 << frame.width) - 1
    pivots: dict[int, tuple[int, int]] = {}

    def reduced(bits: int, wires: int) -> tuple[int, int]:
        while pivot := pivots.get(bits.bit_length()):
            bits, wires = bits ^ pivot[0], wires ^ pivot[1]
        return bits, wires

    for other, (bits, _) in enumerate(frame.zs):
        if bits & x_part and (row := reduced(bits & x_part, 1 << other))[0]:
            pivots[row[0].bit_length()] = row
    left, z_wires = reduced(frame.xs[wire][0] & x_part, 0)
    if left:
        return None
    stabilizer = frame.xs[wire]
    for other in ones(z_wires):
        stabilizer = frame.product(stabilizer, frame.zs[other])
    return (stabilizer[1] + 2 * (z_wires & (state ^ 1 << wire)).bit_count()) % 4
