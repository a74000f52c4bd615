"""A small group of Pauli strings, as matrices on as few qubits as its commutations allow.

Within the group a Pauli is known by its matrix's index, which is what NumPy needs of it.
"""

from functools import cache, reduce

import numpy as np

from cnotopt.clifford.letters import exchanged
from cnotopt.clifford.pauli_strings import PauliString
from cnotopt.proof.simulation import State

_LETTERS = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[1, 0], [0, -1]], [[0, -1j], [1j, 0]]])


@cache
def pauli_matrices(qubits: int) -> State:
    """Every Hermitian Pauli. Bits 2q and 2q + 1 of an index are the X and the Z of qubit q."""
    matrices = [
        reduce(np.kron, [_LETTERS[index >> 2 * qubit & 3] for qubit in range(qubits)])
        for index in range(4**qubits)
    ]
    return np.array(matrices, np.complex128)


def anticommute(one: int, other: int) -> bool:
    """Whether the Paulis with these indices anticommute."""
    return (one & exchanged(other)).bit_count() & 1 == 1


class Subgroup:
    """The group that independent strings generate."""

    def __init__(self, strings: list[PauliString]) -> None:
        self._qubits: list[tuple[PauliString | None, PauliString]] = []  # the X, if any, and the Z
        while strings:
            z, *strings = strings
            x = next((each for each in strings if each.anticommutes(z)), None)
            if x is not None:
                strings = [_apart(each, x, z) for each in strings if each is not x]
            self._qubits.append((x and _hermitian(x), _hermitian(z)))
        self.qubits = len(self._qubits)

    def members(self) -> dict[int, PauliString]:
        """By its index in `pauli_matrices`, the string that each matrix stands for."""
        members = {0: PauliString()}
        for qubit, (x, z) in enumerate(self._qubits):
            letters = {2: z} if x is None else {1: x, 2: z, 3: x.times(z, 1)}
            members |= {
                index | letter << 2 * qubit: member.times(string)
                for index, member in members.items()
                for letter, string in letters.items()
            }
        return members


def _apart(string: PauliString, x: PauliString, z: PauliString) -> PauliString:
    """The string, times x or z as needed to commute with both."""
    factors = [x] * string.anticommutes(z) + [z] * string.anticommutes(x)
    return reduce(PauliString.times, factors, string)


def _hermitian(string: PauliString) -> PauliString:
    return string._replace(power=(string.x & string.z).bit_count() & 3)
