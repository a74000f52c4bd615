"""What counts of a Clifford circuit with wires in |0>: its stabilizers and logical operators.

A Pauli string without its sign is a whole number here, as `pauli_strings.vectors_of` makes it.
"""

from typing import NamedTuple

from cnotopt.clifford.letters import LETTER_X, LETTER_Z

LETTER_BITS, WIRE_BITS = 2, 18
CNOTS = (LETTER_Z, LETTER_X), (LETTER_X, LETTER_Z)
ALL_LETTER_PAIRS = tuple((p, q) for p in range(1, 4) for q in range(1, 4))


class Move(NamedTuple):
    """A controlled Pauli: Q on wire b where P on wire a is -1. It takes one CNOT."""

    a: int
    p: int
    b: int
    q: int

    @classmethod
    def of(cls, packed: int) -> "Move":
        """The move that a kernel wrote as one number."""
        first, second = divmod(packed, 1 << WIRE_BITS + LETTER_BITS)
        return cls(*divmod(first, 1 << LETTER_BITS), *divmod(second, 1 << LETTER_BITS))


class Code(NamedTuple):
    """Pauli strings at the output of a circuit."""

    width: int
    stabilizers: list[int]  # generators of what the Z's of the wires in |0> become
    logicals: list[int]  # what each other wire's X and Z become
    homes: list[int]  # by logical operator: that wire, or -1 if any will do
    letter_pairs: tuple[tuple[int, int], ...] = ALL_LETTER_PAIRS  # the (P, Q) that moves may have

    @property
    def rows(self) -> list[int]:
        """The stabilizers, then the logical operators."""
        return self.stabilizers + self.logicals

    def support(self, row: int) -> int:
        """The wires on which a string acts."""
        return (row | row >> self.width) & (1 << self.width) - 1

    def weight(self, row: int) -> int:
        """How many they are."""
        return self.support(row).bit_count()

    def string(self, wire: int, letter: int) -> int:
        """One letter on one wire."""
        return (letter & 1 | letter >> 1 << self.width) << wire
