"""From whatever a caller holds to a square array of bits."""

from collections.abc import Sized

import numpy as np
from numpy.typing import ArrayLike

from cnotopt.errors import InputError
from cnotopt.runtime.arrays import Bits

MOST_WIRES = 16_384


def as_square_bits(matrix: ArrayLike) -> Bits:
    """`matrix` as bits, or an InputError that names the row or entry at fault, from 1."""
    if np.ma.is_masked(matrix):
        raise InputError("the matrix has masked entries. Fill them with 0 or 1.")
    try:
        array = np.asarray(matrix)
    except ValueError:
        raise InputError(_why_ragged(matrix)) from None
    if array.ndim != 2:
        raise InputError(
            "a matrix is a list of rows, each a list of 0s and 1s, "
            f"but this {type(matrix).__name__} has {array.ndim} dimensions, not 2"
        )
    check_shape(*array.shape)
    if array.dtype.kind not in "biufO":
        raise InputError(f"the matrix must hold the numbers 0 and 1, not {array.dtype.name} values")
    ones = array == 1
    if not (binary := ones | (array == 0)).all():
        row, column = divmod(int(binary.argmin()), len(array))
        raise InputError(
            f"row {row + 1}, column {column + 1} of the matrix is {array.item(row, column)!r}. "
            "Every entry must be 0 or 1."
        )
    return np.ascontiguousarray(ones).view(np.uint8)


def check_shape(rows: int, columns: int) -> None:
    """Raise an InputError unless a matrix of this shape is square and of a size we can take."""
    if rows == 0:
        raise InputError("the matrix is empty. It needs at least one row.")
    if rows != columns:
        raise InputError(
            f"the matrix is not square: it is {rows} by {columns}. "
            "It needs one row and one column for each wire."
        )
    if rows > MOST_WIRES:
        raise InputError(f"the matrix has {rows:,} rows, and the limit is {MOST_WIRES:,}")


def _why_ragged(rows: ArrayLike) -> str:
    lengths = [len(row) if isinstance(row, Sized) else 1 for row in rows]  # type: ignore[union-attr]
    for index, length in enumerate(lengths):
        if length != lengths[0]:
            return f"the matrix is ragged: row {index + 1} has length {length}, row 1 {lengths[0]}"
    return "the matrix is ragged: each row must be a list, and each entry 0 or 1"
