"""What the syndrome decoding methods share: a triangular circuit that grows a wire at a time.

Any parity that ever stands on an earlier wire can be added to the new wire by one CNOT, placed
at that moment. So a row costs as many CNOTs as the fewest such parities that sum to it, and
finding them is syndrome decoding. Every parity on wire j has its highest one in column j.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from cnotopt.gf2.bits import add_row, pack, word_count
from cnotopt.runtime.arrays import Bits, Ints, Records, Words
from cnotopt.runtime.jit import inline, kernel
from cnotopt.runtime.small_code import small_code
from cnotopt.synthesis.result import Synthesis
from cnotopt.synthesis.task import Task
from cnotopt.synthesis.triangular import by_lu

_ORIGIN = np.dtype([("control", np.int64), ("wire", np.int64)])


class GrowingCircuit:
    """Parities in order of time: first each wire's input, then one for each CNOT."""

    def __init__(self, size: int) -> None:
        self._size = self._count = size
        self._parities = np.zeros((4 * size, word_count(size)), np.int64)
        self._parities[:size] = pack(np.eye(size, dtype=np.uint8))
        self._origins = np.zeros(4 * size, _ORIGIN)
        self._origins["wire"][:size] = np.arange(size)

    @property
    def parities(self) -> Words:
        """The parities so far."""
        return self._parities[: self._count]

    @property
    def wires(self) -> Ints:
        """The wire that each parity stands on."""
        return self._origins["wire"][: self._count]

    def cnots(self) -> Ints:
        """The circuit so far."""
        return self._origins[self._size : self._count].view(np.int64).reshape(-1, 2)

    def add_to(self, wire: int, chosen: Ints) -> None:
        """Add the chosen parities to a wire that no CNOT has touched yet."""
        if self._count + len(chosen) > len(self._origins):
            room = 2 * (self._count + len(chosen))
            self._parities = np.resize(self._parities, (room, self._parities.shape[1]))
            self._origins = np.resize(self._origins, room)
        _insert(self._parities, self._origins, self._size, self._count, wire, np.sort(chosen))
        self._count += len(chosen)


# Given the circuit so far, the new wire and its syndrome, the parities that sum to the syndrome.
Decoder: TypeAlias = Callable[[GrowingCircuit, int, Words], Ints]


def by_decoding(task: Task, decode: Decoder) -> Synthesis:
    """A circuit up to a permutation, through LU."""
    return by_lu(task, task.options.lu or "sparse", lambda lower: _build_lower(lower, decode))


def expected_length(task: Task) -> int:
    """Roughly how many CNOTs decoding will need, for sharing out the budget."""
    dense = task.size**2 // max(2, task.size.bit_length() - 2)
    return max(1, min(dense, task.ceiling))


def _build_lower(lower: Bits, decode: Decoder) -> Ints:
    size = len(lower)
    circuit, below = GrowingCircuit(size), lower ^ np.eye(size, dtype=np.uint8)
    syndromes = pack(below)
    for wire, weight in enumerate(below.sum(axis=1).tolist()):
        if weight == 1:
            circuit.add_to(wire, below[wire].nonzero()[0])
        elif weight:
            circuit.add_to(wire, decode(circuit, wire, syndromes[wire]))
    return circuit.cnots()


@kernel
def _insert(
    parities: Words, origins: Records, size: int, count: int, wire: int, chosen: Ints
) -> None:
    """Put a CNOT right after each chosen parity, or after all the inputs if it is one of them."""
    small_code()
    for index in range(len(chosen) - 1, -1, -1):
        while count > size and count > chosen[index] + 1:
            count -= 1
            _copy(parities, origins, count, count + index + 1)
        place = count + index
        _copy(parities, origins, chosen[index], place)
        origins[place].control, origins[place].wire = origins[place].wire, wire
    # Each new entry holds what its CNOT adds. Running sums make that what the wire then holds.
    previous = wire
    for place in range(size, len(origins)):
        if origins[place].wire == wire:
            add_row(parities, previous, place)
            previous = place


@inline
def _copy(parities: Words, origins: Records, source: int, target: int) -> None:
    small_code()
    origins[target].control, origins[target].wire = origins[source].control, origins[source].wire
    for word in range(parities.shape[1]):
        parities[target, word] = parities[source, word]
