"""Inverses, by Gauss-Jordan elimination."""

import numpy as np

from cnotopt.gf2.bits import add_row, get_bit, pack, unpack
from cnotopt.runtime.arrays import Bits, Words
from cnotopt.runtime.jit import kernel
from cnotopt.runtime.small_code import small_code


def inverse(matrix: Bits) -> Bits:
    """The inverse of a square matrix. Raises ValueError if it has none."""
    size = len(matrix)
    rows = pack(np.concatenate((matrix, np.eye(size, dtype=np.uint8)), axis=1))
    if not _reduce_left_half(rows):
        raise ValueError("the matrix is singular")
    return unpack(rows, 2 * size)[:, size:]


@kernel
def _reduce_left_half(rows: Words) -> bool:
    small_code()
    size = len(rows)
    for column in range(size):
        pivot = column
        while not get_bit(rows, pivot, column):
            pivot += 1
            if pivot == size:
                return False
        if pivot != column:
            add_row(rows, pivot, column)
        for row in range(size):
            if row != column and get_bit(rows, row, column):
                add_row(rows, column, row)
    return True
