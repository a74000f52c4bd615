"""The global phase of a Clifford circuit that is otherwise the identity.

Follow one basis state that has a non-zero amplitude as the circuit runs on |0...0>. Only H mixes it
with another, whose relative amplitude a stabilizer gives. The products of Zs that fix the followed
state, seen from the input, change only at an H. They are kept in echelon form by their X parts.
Rows are multiplied as Paulis there, with their signs, which an elimination over GF(2) would lose.
"""

import math

import numpy as np

from cnotopt.circuit.netlist import CNOT, PHASE, H, X
from cnotopt.clifford.frame import Frame, append_clifford, identity_frame, x_row
from cnotopt.clifford.ops import Ops
from cnotopt.clifford.paulis import POWER, Paulis, anticommute, copy_pauli, multiply
from cnotopt.gf2.bits import lowest_bit, popcount
from cnotopt.runtime.arrays import Ints
from cnotopt.runtime.jit import helper, kernel
from cnotopt.runtime.small_code import small_code

_WORDS_A_CACHE_LINE = 8  # reading one word of a row costs about as much as reading these


def clifford_phase(ops: Ops, width: int) -> float:
    """The angle a for which the ops multiply to e^(ia)."""
    frame = identity_frame(width)
    signs = np.concatenate([frame[1::2], frame[:1]])  # the last row is for scratch
    state = np.zeros(width, np.int64)
    pivots, owners, rows = np.full((3, width + 1), width, np.int64)
    return _eighths(ops, frame, state, signs, pivots, owners, rows) % 8 * math.pi / 4


@kernel
def _eighths(
    ops: Ops, frame: Frame, state: Ints, signs: Paulis, pivots: Ints, owners: Ints, rows: Ints
) -> int:
    """Row r of `signs` has its lowest X at pivots[r], and owners undoes that. None is `width`."""
    small_code()
    width, eighths = len(state), 0
    for index in range(len(ops)):
        code, a, b = ops[index, 0], ops[index, 1], ops[index, 2]
        if code == CNOT:
            state[b] ^= state[a]
        elif code == X:
            state[a] ^= 1
        elif code == PHASE:
            eighths += state[a] * b
        elif code == H:
            flip = x_row(a)
            copy_pauli(frame, flip, signs, width)
            quarters = 0  # the neighbour's amplitude is 0, or i^quarters times this one
            if _reduce(signs, width, owners) == width:
                quarters = (signs[width, POWER] + 2 * anticommute(signs, width, frame, flip)) & 3
            eighths += 4 * state[a] if quarters == 2 else 0 if quarters == 0 else 2 - quarters
            state[a] = quarters == 2  # opposite amplitudes add up on |1>
            count = _anticommuting(signs, frame, flip, rows)
            dropped = rows[0]
            for place in range(count):
                if pivots[rows[place]] > pivots[dropped]:
                    dropped = rows[place]
            for place in range(count):
                if rows[place] != dropped:
                    multiply(signs, rows[place], signs, dropped, 0)
            owners[pivots[dropped]] = width
            copy_pauli(frame, flip, signs, dropped)
            signs[dropped, POWER] ^= 2 * state[a]
            pivots[dropped] = _reduce(signs, dropped, owners)
            owners[pivots[dropped]], owners[width] = dropped, width
        append_clifford(frame, code, a, b)
    return eighths


@helper
def _anticommuting(signs: Paulis, frame: Frame, flip: int, rows: Ints) -> int:
    """List in `rows` the signs that anticommute with frame[flip], and return how many they are."""
    small_code()
    width, words, used = len(rows) - 1, frame.shape[1] >> 1, 0
    for word in range(2 * words):
        used += frame[flip, word] != 0
    is_sparse = used * _WORDS_A_CACHE_LINE <= 2 * words
    for row in range(width):
        rows[row] = 0 if is_sparse else int(anticommute(signs, row, frame, flip))
    for word in range(2 * words):
        bits = frame[flip, word]
        if is_sparse and bits:
            facing = (word + words) % (2 * words)
            for row in range(width):
                rows[row] ^= signs[row, facing] & bits
    count = 0
    for row in range(width):
        if popcount(rows[row]) & 1:
            rows[count] = row
            count += 1
    return count


@helper
def _reduce(signs: Paulis, row: int, owners: Ints) -> int:
    """Clear a row's lowest X while another row can, and return the place of the one that stays."""
    small_code()
    width = len(owners) - 1
    for word in range(signs.shape[1] >> 1):
        while signs[row, word]:
            pivot: int = 64 * word + lowest_bit(signs[row, word])
            if owners[pivot] == width:
                return pivot
            multiply(signs, row, signs, owners[pivot], 0)
    return width
