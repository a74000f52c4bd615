"""Windows of a CNOT circuit: gathering one, and putting other gates in its place.

A window is a CNOT and later ones that can be commuted up to it, on at most four wires. Two CNOTs
commute unless the control of one is the target of the other.
"""

from typing import NamedTuple

import numpy as np

from cnotopt.gf2.bits import lowest_bit
from cnotopt.runtime.arrays import Ints, Words
from cnotopt.runtime.jit import inline
from cnotopt.runtime.rng import random_below
from cnotopt.runtime.small_code import small_code
from cnotopt.synthesis.polish.table import IDENTITY, WIRES, apply

_MOST_GATES = 10
_REACH = 4  # in gates for each wire of the circuit; by then nearly every wire is blocked


class Window(NamedTuple):
    """Room for one window."""

    wires: Ints  # the circuit's wire in each slot
    places: Ints  # where its gates are in the circuit
    rewritten: Ints  # the gates that replace them, on slots
    slots: Ints  # for each wire of the circuit, its slot or -1
    passed_control: Ints  # for each wire, the last move that passed over a gate with it as control
    passed_target: Ints
    labels: Ints  # the identity, except while relabelling


def new_window(size: int) -> Window:
    """Room for the windows of a circuit on `size` wires."""
    slots, passed_control, passed_target = np.full((3, size), -1)
    return Window(
        np.empty(WIRES, np.int64),
        np.empty(_MOST_GATES, np.int64),
        np.empty((_MOST_GATES + 1, 2), np.int64),
        slots,
        passed_control,
        passed_target,
        np.arange(size),
    )


@inline
def gather(cnots: Ints, count: int, window: Window, move: int, rng: Words) -> tuple[int, int]:
    """Grow a window from a random gate, and count its wires and gates. `move` must be new."""
    small_code()
    slots, start = window.slots, random_below(rng, count)
    wires = _take_wire(window, 0, cnots[start, 0])
    gates = 0
    for place in range(start, min(count, start + _REACH * len(slots))):
        control, target = cnots[place, 0], cnots[place, 1]
        touches = slots[control] >= 0 or slots[target] >= 0
        if touches and window.passed_target[control] != move != window.passed_control[target]:
            outside = control if slots[control] < 0 else target
            # Refusing some wires lets the same gate start different windows.
            if slots[outside] < 0 and wires < WIRES and (not gates or random_below(rng, 4)):
                wires = _take_wire(window, wires, outside)
            if slots[outside] >= 0:
                window.places[gates] = place
                gates += 1
                if gates == _MOST_GATES:
                    break
                continue
        window.passed_control[control] = window.passed_target[target] = move
        if touches and _is_closed(window, wires, move):
            break
    return wires, gates


@inline
def _take_wire(window: Window, wires: int, wire: int) -> int:
    window.wires[wires], window.slots[wire] = wire, wires
    return wires + 1


@inline
def _is_closed(window: Window, wires: int, move: int) -> bool:
    """Whether the gates passed over keep any other from joining."""
    small_code()
    controls = targets = 0
    for slot in range(wires):
        controls += window.passed_target[window.wires[slot]] != move
        targets += window.passed_control[window.wires[slot]] != move
    return controls * targets == 0 if wires == WIRES else controls + targets == 0


@inline
def close(cnots: Ints, window: Window, wires: int, gates: int) -> int:
    """Free the slots, and return the inverse of the window's matrix."""
    small_code()
    matrix = IDENTITY
    for gate in range(gates - 1, -1, -1):
        place = window.places[gate]
        matrix = apply(matrix, window.slots[cnots[place, 0]], window.slots[cnots[place, 1]])
    for slot in range(wires):
        window.slots[window.wires[slot]] = -1
    return matrix


@inline
def replace(cnots: Ints, count: int, window: Window, gates: int, length: int) -> int:
    """Put `length` rewritten gates where the window starts, and return the circuit's new count."""
    small_code()
    places = window.places
    for gate in range(gates - 1, 0, -1):
        _shift(cnots, places[gate - 1] + 1, places[gate], gates - gate)
    if length != gates:
        _shift(cnots, places[0] + gates, count, length - gates)
    for gate in range(length):
        for end in range(2):
            cnots[places[0] + gate, end] = window.wires[window.rewritten[gate, end]]
    return count + length - gates


@inline
def _shift(cnots: Ints, start: int, stop: int, by: int) -> None:
    small_code()
    first, step = (stop - 1, -1) if by > 0 else (start, 1)
    for index in range(stop - start):
        place = first + step * index
        cnots[place + by, 0], cnots[place + by, 1] = cnots[place, 0], cnots[place, 1]


@inline
def relabel(later: Ints, permutation: Ints, window: Window, wires: int, swaps: int) -> None:
    """Make the later gates follow the values that the permutation matrix `swaps` has moved."""
    small_code()
    labels = window.labels
    for slot in range(wires):
        labels[window.wires[lowest_bit(swaps >> WIRES * slot)]] = window.wires[slot]
    for place in range(len(later)):
        later[place, 0], later[place, 1] = labels[later[place, 0]], labels[later[place, 1]]
    for row in range(len(permutation)):
        permutation[row] = labels[permutation[row]]
    for slot in range(wires):
        labels[window.wires[slot]] = window.wires[slot]
