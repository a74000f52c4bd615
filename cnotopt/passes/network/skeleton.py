"""From the path of a finished state to a skeleton."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnotopt.anneal.permutation import swap_count
from cnotopt.anneal.ranking import cnot_price
from cnotopt.circuit.netlist import CNOT, PHASE, ROTATION, H, inverted
from cnotopt.clifford.ops import Ops, cnot_count, op_array, relabelled
from cnotopt.clifford.rotation_form import S_EIGHTHS
from cnotopt.passes.network.moves import END_OF_SLOT, FLIP, GATE, PLACEMENT, parts_of
from cnotopt.passes.network.target import Target, inverse
from cnotopt.problem import Problem
from cnotopt.runtime.arrays import Bits, Ints

# One-wire gates by letter (X is 1, Z is 2, Y is 3), in the order in which they act.
_TO_Z = {1: "H", 2: "", 3: "SH"}
_TO_X = {1: "", 2: "H", 3: "S"}
_TO_X_AND_Z = {(1, 2): "", (2, 1): "H", (3, 2): "S", (2, 3): "SH", (3, 1): "HS", (1, 3): "HSH"}
_TO_X_AND_Z |= {(0, 0): ""} | {(0, z): gates for z, gates in _TO_Z.items()}  # 0: it is not wanted
_KIND, _LETTERS, _A, _B = range(4)  # the columns of events
_ZERO, _EIGHTHS = _KIND, _LETTERS  # what those two hold once a template is chosen


class Network(NamedTuple):
    """A skeleton that leaves what belongs on wire i on wire permutation[i]."""

    skeleton: Ops
    permutation: list[int]

    @property
    def cnots(self) -> int:
        """The number of CNOTs."""
        return cnot_count(self.skeleton)

    def price(self, problem: Problem) -> float:
        """That of its CNOTs, and one for each swap that the problem's finish calls for."""
        swaps = 0 if problem.ends.free_finish else swap_count(self.permutation)
        return cnot_price(problem.device, self.skeleton) + swaps

    def reversed(self) -> "Network":
        """The network of the inverse circuit. Without signs, every op is its own inverse."""
        homes = inverted(self.permutation)
        return Network(relabelled(self.skeleton[::-1], homes), homes)


def network_of(path: Ints, tableau: Bits, wanted: Bits, target: Target) -> Network:
    """The network with these events, given the tableau that they left: one-wire gates and swaps."""
    events: Ints = np.stack(parts_of(path), axis=1)  # type: ignore[arg-type]
    kinds, is_placement = events[:, _KIND].copy(), events[:, _KIND] == PLACEMENT
    rotations = events[is_placement, _B]
    events[is_placement, _B] = target.numbers[rotations]
    if target.layers:  # a T gate acts at the end of its layer
        times = 2 * np.cumsum(kinds == END_OF_SLOT)
        times[is_placement] += target.is_t[rotations]
        events = events[np.argsort(times, kind="stable")]
    from_end = np.cumsum(events[:, _KIND] == FLIP) & 1 == 1
    if np.count_nonzero(kinds == FLIP) & 1:
        tableau = inverse(tableau)
    letters = (tableau[:, 0::2] + 2 * tableau[:, 1::2]) * wanted[:, None]
    places = letters[1::2].argmax(axis=1).tolist()
    middle = [
        (H, wire, 0) if gate == "H" else (PHASE, wire, S_EIGHTHS)
        for output, wire in enumerate(places)
        for gate in _TO_X_AND_Z[letters[2 * output, wire], letters[2 * output + 1, wire]]
    ]
    is_fixed = wanted[0::2] if target.backwards else wanted[1::2]  # wires in |0> are all alike
    permutation = _completed(
        {output: places[output] for output in np.flatnonzero(is_fixed).tolist()}, places
    )
    end = relabelled(_ops_of(events[from_end])[::-1], permutation)
    network = Network(
        np.concatenate([_ops_of(events[~from_end]), op_array(middle), end]), permutation
    )
    return network.reversed() if target.backwards else network


def _completed(fixed: dict[int, int], places: list[int]) -> list[int]:
    """A permutation with these places, and the fewest swaps: each other output closes a cycle."""
    holders = {wire: output for output, wire in fixed.items()}
    for output in range(len(places)):
        wire = output
        while output not in fixed and wire in holders:
            wire = holders[wire]
        places[output] = int(fixed.get(output, wire))
    return places


def _templates() -> NDArray[np.int8]:
    """By an event's kind and letters: its ops, padded with -1."""

    def gates(names: str, wire: int) -> list[tuple[int, int, int]]:
        return [(H, wire, _ZERO) if name == "H" else (PHASE, wire, _EIGHTHS) for name in names]

    templates = np.full((4, 16, 7, 3), -1, np.int8)
    for p in _TO_Z:
        ops = [*gates(_TO_Z[p], _A), (ROTATION, _A, _B), *gates(_TO_Z[p][::-1], _A)]
        templates[PLACEMENT, p, : len(ops)] = ops
        for q in _TO_X:
            before = gates(_TO_Z[p], _A) + gates(_TO_X[q], _B)
            ops = [*before, (CNOT, _A, _B), *before[::-1]]
            templates[GATE, 4 * p + q, : len(ops)] = ops
    return templates


_TEMPLATES = _templates()


def _ops_of(events: Ints) -> Ops:
    """The skeleton of these events, each with its own one-wire gates on both sides."""
    padded, arguments = _TEMPLATES[events[:, _KIND], events[:, _LETTERS]], events.copy()
    arguments[:, _ZERO], arguments[:, _EIGHTHS] = 0, S_EIGHTHS
    event, place = np.nonzero(padded[:, :, 0] >= 0)
    ops: Ops = padded[event, place].astype(np.int64)
    ops[:, 1], ops[:, 2] = arguments[event, ops[:, 1]], arguments[event, ops[:, 2]]
    return ops
