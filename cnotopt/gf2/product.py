"""The product of two matrices. NumPy's would wake BLAS's threads, which then spin on our cores."""

import numpy as np

from cnotopt.gf2.bits import lowest_bit
from cnotopt.runtime.arrays import Words
from cnotopt.runtime.jit import kernel
from cnotopt.runtime.small_code import small_code


def product(left: Words, right: Words) -> Words:
    """Packed rows, each the sum of the rows of `right` at the ones of a row of `left`."""
    result = np.zeros((len(left), right.shape[1]), np.int64)
    _add_product(left, right, result)
    return result


@kernel
def _add_product(left: Words, right: Words, result: Words) -> None:
    small_code()
    for row in range(len(left)):
        for word in range(left.shape[1]):
            ones = left[row, word]
            while ones:
                for part in range(right.shape[1]):
                    result[row, part] ^= right[64 * word + lowest_bit(ones), part]
                ones &= ones - 1
