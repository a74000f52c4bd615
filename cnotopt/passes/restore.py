"""Undoing a permutation of the outputs cheaply.

A swap next to a CNOT on the same two wires costs one more CNOT, not three, and no T-depth. If
those wires lie on one cycle of the permutation, the swap splits it in two. Cycles that no CNOT
splits are undone by whole swaps at the end.
"""

from collections.abc import Sequence

from cnotopt.circuit.netlist import CNOT, TIE, Op, inverted, relabelled, restoring_swaps
from cnotopt.passes.pieces import Piece


def _cycle_names(permutation: Sequence[int]) -> list[int]:
    """For each wire, the lowest wire on its cycle."""
    names = [-1] * len(permutation)
    for start in range(len(permutation)):
        wire = start
        while names[wire] < 0:
            names[wire], wire = start, permutation[wire]
    return names


def swap_count(permutation: Sequence[int]) -> int:
    """The fewest swaps that undo a permutation."""
    return len(permutation) - len(set(_cycle_names(permutation)))


def restore_wires(ops: list[Op], permutation: Sequence[int]) -> list[Op]:
    """Ops with no permutation that equal these ops with theirs."""
    if not swap_count(permutation):
        return ops
    forwards = _split_cycles(ops, permutation)
    if len(forwards) == len(ops) + swap_count(permutation):
        return forwards
    # The transpose has the same gates in reverse, and meets other CNOTs first.
    ends = inverted(permutation)
    transposed = relabelled(reversed(ops), ends)
    backwards = _split_cycles(transposed, ends, end_swaps=False)[::-1]
    return min(forwards, backwards or forwards, key=len)


def restored(piece: Piece) -> Piece:
    """The piece with every output on its own wire."""
    ops = restore_wires(piece.ops, piece.permutation)
    return piece.rewritten(ops, range(len(piece.permutation)))


def _split_cycles(ops: list[Op], permutation: Sequence[int], end_swaps: bool = True) -> list[Op]:
    """Without `end_swaps`, the result is empty if they would be needed."""
    label = list(range(len(permutation)))
    belongs = inverted(permutation)  # by the ops' wire: the output that it ends as
    cycle = _cycle_names(permutation)
    result: list[Op] = []
    for code, a, b in ops:
        if code == CNOT and cycle[label[a]] == cycle[label[b]]:
            label[a], label[b] = label[b], label[a]
            result += [(CNOT, label[a], label[b]), (CNOT, label[b], label[a])]
            wire, name = label[a], len(permutation) + len(result)  # no other cycle has this name
            while cycle[wire] != name:
                cycle[wire], wire = name, label[permutation[wire]]
        else:
            result.append((code, label[a], label[b] if code <= TIE else b))
    if end_swaps:
        return result + restoring_swaps([label[wire] for wire in permutation])
    return result if label == belongs else []
