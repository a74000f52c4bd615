"""Pauli strings as whole numbers, for code that is not compiled: a row of `paulis` each.

The encoding is the same. From Python, testing two numbers is about 50 times as fast as two rows.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cnotopt.circuit.netlist import CNOT, PHASE, H, Op, X
from cnotopt.clifford.angle_sums import Turn
from cnotopt.clifford.paulis import POWER, Paulis
from cnotopt.gf2.basis import Basis
from cnotopt.gf2.bits import word_count
from cnotopt.gf2.ones import ones


class PauliString(NamedTuple):
    """i^power X^x Z^z, with a bit of x and of z for each wire."""

    x: int = 0
    z: int = 0
    power: int = 0

    def times(self, other: "PauliString", power: int = 0) -> "PauliString":
        """i^power times this string times the other."""
        power += self.power + other.power + 2 * (self.z & other.x).bit_count()
        return PauliString(self.x ^ other.x, self.z ^ other.z, power & 3)

    def anticommutes(self, other: "PauliString") -> bool:
        """Whether the two anticommute."""
        return (self.x & other.z ^ self.z & other.x).bit_count() & 1 == 1


class Rotation(NamedTuple):
    """Multiplies the states on which the axis is -1 by e^(i angle), as an op does for Z."""

    axis: PauliString
    turn: Turn

    def conjugated(self, strings: Iterable[PauliString]) -> list[PauliString]:
        """R† P R for each string P, where R is this rotation and a Clifford."""
        axis, eighths = self.axis, self.turn[1]
        x, z, _ = axis
        left, power = (axis, eighths >> 1) if eighths & 2 else (PauliString(), eighths >> 1)
        return [
            left.times(each, power) if (each.x & z ^ each.z & x).bit_count() & 1 else each
            for each in strings
        ]

    def ops(self) -> list[Op]:
        """Ops for the rotation, global phase included."""
        x, z, power = self.axis
        target, *others = ones(x | z)
        there: list[Op] = [(PHASE, wire, 6) for wire in ones(x & z)]
        there += [(H, wire, 0) for wire in ones(x)]
        there += [(CNOT, wire, target) for wire in others]
        if (power - (x & z).bit_count()) & 2:
            there.append((X, target, 0))
        back = [(code, a, 2 if code == PHASE else b) for code, a, b in reversed(there)]
        return [*there, (self.turn[0], target, self.turn[1]), *back]


class PauliBasis:
    """Independent strings that commute, on this many wires. A parity is a set of them, as bits."""

    def __init__(self, width: int) -> None:
        self.members: list[PauliString] = []
        self.width, self._basis = width, Basis()

    def __len__(self) -> int:
        return len(self.members)

    def parity(self, string: PauliString) -> int | None:
        """The members whose product is the string up to a sign, or None if there are none."""
        return self._basis.coordinates(string.x | string.z << self.width)

    def add(self, string: PauliString) -> int:
        """The string's parity, once it has become a member if it had none."""
        parity = self._basis.add(string.x | string.z << self.width)
        if parity >> len(self.members):
            self.members.append(string)
        return parity

    def product(self, parity: int) -> PauliString:
        """The product of some members."""
        return _product(self.members[index] for index in ones(parity))


def paulis_of(strings: Sequence[PauliString], width: int) -> Paulis:
    """Strings as packed rows."""
    words = word_count(width)
    rows = (x | z << 64 * words | power << 128 * words for x, z, power in strings)
    data = bytearray().join(row.to_bytes(16 * words + 8, "little") for row in rows)
    return np.frombuffer(data, np.int64).reshape(len(strings), 2 * words + 1)


def strings_of(paulis: Paulis) -> list[PauliString]:
    """Packed rows as strings."""
    size = paulis.shape[1] // 2 * 8
    data = paulis[:, :POWER].astype("<i8").tobytes()
    halves = (int.from_bytes(data[at : at + size], "little") for at in range(0, len(data), size))
    return [PauliString(next(halves), next(halves), power) for power in paulis[:, POWER].tolist()]


def vectors_of(paulis: Paulis, width: int) -> list[int]:
    """Packed rows without their signs, as vectors for `gf2.basis`: the X bits, then the Z bits."""
    return [x | z << width for x, z, _ in strings_of(paulis)]


def image(string: PauliString, frame: list[PauliString]) -> PauliString:
    """A string as seen from the input of the Clifford with this frame."""
    rows = [frame[2 * w] for w in ones(string.x)] + [frame[2 * w + 1] for w in ones(string.z)]
    return _product(rows, string.power)


def _product(strings: Iterable[PauliString], power: int = 0) -> PauliString:
    x = z = 0
    for row in strings:
        power += row.power + 2 * (z & row.x).bit_count()
        x, z = x ^ row.x, z ^ row.z
    return PauliString(x, z, power & 3)
