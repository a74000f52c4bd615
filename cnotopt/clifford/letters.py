"""Pauli strings without signs, as searches hold them: a letter of two bits for each wire.

A letter is an X bit and a Z bit, so the product of two strings is their XOR. Wire w has bits 2w
and 2w + 1 of a word. These functions take NumPy arrays of words as well.
"""

from cnotopt.runtime.jit import inline

LETTER_X, LETTER_Z, LETTER_Y = 1, 2, 3
X_BITS = 0x5555555555555555
Z_BITS = ~X_BITS


@inline
def exchanged(string: int) -> int:
    """The string with X for Z and Z for X. Another anticommutes with it if they overlap oddly."""
    return (string & X_BITS) << 1 | string >> 1 & X_BITS


@inline
def pauli_of(letter: int, x: int, z: int) -> int:
    """The Pauli that has this letter on a wire whose X and Z are `x` and `z`."""
    return x & -(letter & 1) ^ z & -(letter >> 1 & 1)


@inline
def letter_of(pauli: int, x: int, z: int) -> int:
    """The inverse of `pauli_of`."""
    return (pauli != z) | (pauli != x) << 1
