"""Folding a permutation into a circuit.

A CNOT followed by a swap of its wires is two CNOTs, so such a swap costs one gate, not three.
A swap within a cycle of the permutation splits the cycle in two. Swaps that send a wire home come
first, since they keep the rest in one long cycle, which many CNOTs lie on.
"""

import numpy as np

from cnotopt.runtime.arrays import Ints
from cnotopt.runtime.jit import inline, kernel
from cnotopt.synthesis.result import Synthesis


def fold_permutation(found: Synthesis) -> Synthesis:
    """A circuit for the same matrix that leaves every row on its own wire."""
    size = len(found.permutation)
    if found.permutation.tolist() == list(range(size)):
        return found
    count, home = len(found.cnots), found.permutation.argsort()
    cnots, spare = np.empty((2, count + 3 * size, 2), np.int64)
    cnots[:count] = found.cnots
    cycles = np.full(size, -1)
    while True:
        before, label = count, np.arange(size)
        count = _fold_once_through(cnots, count, home, cycles, label, spare)
        cnots, spare, home = spare, cnots, home[label.argsort()]
        if count > before:
            cycles[:] = -1
        elif cycles[0] < 0:
            cycles = _cycles_of(home)
        else:
            break
    return Synthesis(np.concatenate((cnots[:count], _swaps(home))), np.arange(size), found.method)


def _cycles_of(home: Ints) -> Ints:
    """For each wire, the lowest wire of its cycle."""
    cycles = np.full(len(home), -1)
    for start in range(len(home)):
        wire = start
        while cycles[wire] < 0:
            cycles[wire], wire = start, home[wire]
    return cycles


def _swaps(home: Ints) -> Ints:
    """Plain swaps that take what is on each wire to its home."""
    homes, cnots = home.tolist(), []
    for wire in range(len(homes)):
        while (other := homes[wire]) != wire:
            cnots += [(wire, other), (other, wire), (wire, other)]
            homes[wire], homes[other] = homes[other], other
    return np.array(cnots, np.int64).reshape(-1, 2)


@kernel
def _fold_once_through(
    cnots: Ints, count: int, home: Ints, cycles: Ints, label: Ints, folded: Ints
) -> int:
    """Copy the circuit to `folded` with swaps in it, and return its new length.

    What was on wire w is now on wire label[w], and belongs on wire home[w]. If `cycles` are given,
    one swap may split a cycle anywhere.
    """
    length, may_split = 0, cycles[0] >= 0
    for gate in range(count):
        old_control, old_target = cnots[gate, 0], cnots[gate, 1]
        control, target = label[old_control], label[old_target]
        sends_home = home[old_control] == target or home[old_target] == control
        if sends_home or (may_split and cycles[control] == cycles[target]):
            length = _append(folded, length, target, control)
            label[old_control], label[old_target] = target, control
            may_split = False
        length = _append(folded, length, control, target)
    return length


@inline
def _append(cnots: Ints, length: int, control: int, target: int) -> int:
    cnots[length, 0], cnots[length, 1] = control, target
    return length + 1
