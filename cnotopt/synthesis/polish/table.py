"""Exact distances between the matrices on four wires, and random walks down them.

A matrix is 16 bits, row i in bits 4 i to 4 i + 3.
"""

from functools import cache
from itertools import permutations
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from cnotopt.gf2.bits import lowest_bit, popcount
from cnotopt.runtime.arrays import Ints, Words
from cnotopt.runtime.jit import inline
from cnotopt.runtime.rng import random_below
from cnotopt.runtime.small_code import small_code

Distances: TypeAlias = NDArray[np.int8]
_Matrices = TypeVar("_Matrices", int, Ints)

WIRES = 4
IDENTITY = 0x8421


@cache
def distance_table(permute: bool) -> Distances:
    """The fewest CNOTs from each matrix to the identity, or to any permutation matrix."""
    orders = np.array(list(permutations(range(WIRES))) if permute else [range(WIRES)])
    shell, distance = (1 << orders + WIRES * np.arange(WIRES)).sum(axis=1), 0
    distances = np.full(1 << WIRES**2, -1, np.int8)
    while len(shell):
        distances[shell] = distance
        reached = np.unique([apply(shell, *gate) for gate in permutations(range(WIRES), 2)])
        shell, distance = reached[distances[reached] < 0], distance + 1
    return distances


@inline
def apply(matrix: _Matrices, control: int, target: int) -> _Matrices:
    """The matrix after one more CNOT."""
    return matrix ^ (matrix >> WIRES * control & 15) << WIRES * target


@inline
def walk_down(
    matrix: int, wires: int, most: int, distances: Distances, gates: Ints, rng: Words
) -> tuple[int, int]:
    """Write at most `most` random `gates` on the first wires that bring `matrix` to distance 0.

    Returns their number, or -1 at a dead end, and the matrix that they reach.
    """
    small_code()
    length = 0
    while distances[matrix]:
        fitting = 0
        for control in range(wires):
            for target in range(wires):
                is_near = distances[apply(matrix, control, target)] < most - length
                fitting |= (is_near & (control != target)) << WIRES * control + target
        if not fitting:
            return -1, matrix
        for _ in range(random_below(rng, popcount(fitting))):
            fitting &= fitting - 1
        control, target = lowest_bit(fitting) // WIRES, lowest_bit(fitting) % WIRES
        gates[length, 0], gates[length, 1] = control, target
        matrix, length = apply(matrix, control, target), length + 1
    return length, matrix
