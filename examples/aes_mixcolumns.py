"""AES MixColumns as a CNOT circuit on 32 wires. Run it as it is, or with an effort such as max."""

import sys

import numpy as np

import cnotopt

MODULUS = 0x11B  # x^8 + x^4 + x^3 + x + 1


def double(byte: int) -> int:
    """The byte times x in GF(2^8)."""
    return byte << 1 ^ (MODULUS if byte & 0x80 else 0)


def mix_column(column: bytes) -> bytes:
    """Each byte becomes 2 times itself, plus 3 times the next, plus the other two."""
    rotations = (column[i:] + column[:i] for i in range(4))
    return bytes(double(a) ^ double(b) ^ b ^ c ^ d for a, b, c, d in rotations)


def mix_columns_matrix() -> list[list[int]]:
    """Wire 8 i + j is bit j of byte i. Column k of a linear map is the image of bit k alone."""
    units = ((1 << bit).to_bytes(4, "little") for bit in range(32))
    images = [int.from_bytes(mix_column(unit), "little") for unit in units]
    return [[image >> row & 1 for image in images] for row in range(32)]


if __name__ == "__main__":
    matrix = np.array(mix_columns_matrix())
    effort = sys.argv[1] if len(sys.argv) > 1 else "normal"
    for permute, wires in (False, "in place"), (True, "up to a permutation"):
        found = cnotopt.synthesize(matrix, effort=effort, permute=permute)
        print(f"{len(found.cnots)} CNOTs {wires}")
