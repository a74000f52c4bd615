"""Rows of bits packed 64 to a word: column j is bit j % 64 of word j // 64."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from cnotopt.runtime.arrays import Bits, Words
from cnotopt.runtime.jit import inline
from cnotopt.runtime.small_code import small_code


def word_count(bits: int) -> int:
    """How many words hold this many bits."""
    return (bits + 63) // 64


def pack(matrix: Bits) -> Words:
    """A 0/1 matrix as rows of words."""
    rows, columns = matrix.shape
    packed = np.zeros((rows, 8 * word_count(columns)), dtype=np.uint8)
    packed[:, : (columns + 7) // 8] = np.packbits(matrix, axis=1, bitorder="little")
    return packed.view(np.int64)


def bit_matrix(rows: Sequence[int], columns: int) -> Bits:
    """Rows given as whole numbers, column j in bit j, as a 0/1 matrix."""
    size = (columns + 7) // 8
    packed = np.frombuffer(b"".join(row.to_bytes(size, "little") for row in rows), dtype=np.uint8)
    return np.unpackbits(packed.reshape(len(rows), size), axis=1, count=columns, bitorder="little")


def unpack(words: Words, columns: int) -> Bits:
    """Rows of words as a 0/1 matrix."""
    as_bytes = np.ascontiguousarray(words).view(np.uint8)
    return np.unpackbits(as_bytes, axis=1, count=columns, bitorder="little")


@intrinsic  # type: ignore[untyped-decorator]
def popcount(_: Any, word: Any) -> Any:
    """In compiled code, the number of ones in a word."""
    return types.int64(types.int64), lambda _, builder, __, args: builder.ctpop(args[0])


@intrinsic  # type: ignore[untyped-decorator]
def lowest_bit(_: Any, word: Any) -> Any:
    """In compiled code, the position of a word's lowest one, or 64 if it has none."""

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, False))

    return types.int64(types.int64), emit


@intrinsic  # type: ignore[untyped-decorator]
def leading_zeros(_: Any, word: Any) -> Any:
    """In compiled code, the number of zeros above a word's highest one, or 64 if it has none."""

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.ctlz(args[0], context.get_constant(types.boolean, False))

    return types.int64(types.int64), emit


@inline
def get_bit(rows: Words, row: int, column: int) -> int:
    """One entry of a packed matrix."""
    bit: int = (rows[row, column >> 6] >> (column & 63)) & 1
    return bit


@inline
def flip_bit(rows: Words, row: int, column: int) -> None:
    """Invert one entry of a packed matrix."""
    rows[row, column >> 6] ^= 1 << (column & 63)


@inline
def add_row(rows: Words, source: int, target: int) -> None:
    """Add row `source` to row `target`: what a CNOT from source to target does."""
    for word in range(rows.shape[1]):
        rows[target, word] ^= rows[source, word]


@inline
def row_weight(rows: Words, row: int) -> int:
    """The number of ones in a row."""
    small_code()
    ones: int = popcount(rows[row, 0])
    for word in range(1, rows.shape[1]):
        ones += popcount(rows[row, word])
    return ones


@inline
def sum_weight(rows: Words, first: int, second: int) -> int:
    """The number of ones in the sum of two rows."""
    small_code()
    ones: int = popcount(rows[first, 0] ^ rows[second, 0])
    for word in range(1, rows.shape[1]):
        ones += popcount(rows[first, word] ^ rows[second, word])
    return ones
