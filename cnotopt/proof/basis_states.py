"""A search for an input that tells two wide circuits apart.

Arithmetic circuits keep a basis state sparse however many wires they have, so it can be run as a
dictionary of amplitudes.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterator, Sequence

from cnotopt.circuit.gates import Gate, Kind
from cnotopt.circuit.target_matrix import Matrix, target_matrix
from cnotopt.gf2.ones import ones
from cnotopt.proof.matching import Pair
from cnotopt.proof.simulation import ROUNDING

STEPS_FOR_A_WITNESS, STEPS_FOR_A_VERDICT = 200_000, 4_000_000
_SHARES_OF_ONES = 0, 1, *[0.5, 0.5, 0.9, 0.1] * 6  # many controls seldom fire by chance
_MOST_AMPLITUDES = 2**13
_NEGLIGIBLE = 1e-13
_MOST_NAMED = 12

_State = dict[int, complex]


def telling_input(pair: Pair, tolerance: float, steps: int) -> tuple[str, float] | None:
    """An input, in words, on which two unitary bodies differ past the tolerance; and how much."""
    runners = _Evolver(pair.first.gates, steps), _Evolver(pair.second.gates, steps)
    measured = sum(1 << wire for wire in pair.readouts[0].wires)
    seen: dict[int, tuple[int, _State, _State]] = {}  # by an outcome that it leads to
    for start in _inputs(pair):
        one, other = (runner.run(start) for runner in runners)
        if one is None or other is None:
            return None
        lost = sum(runner.lost for runner in runners)
        if (gap := _distance(one, other, measured) - lost) > tolerance:
            return f"the input with {_in_words(start, pair.wires)}", gap
        base, *outputs = seen.setdefault(next(iter(one)) & measured, (start, one, other))
        mixes = _sum(outputs[0], one), _sum(outputs[1], other)
        if base != start and (gap := _distance(*mixes, measured) / math.sqrt(2) - lost) > tolerance:
            words = (_in_words(each, pair.wires) for each in (base, start))
            return "the sum of the input with {}, and that with {}".format(*words), gap
    return None


def gaps_in_the_odds(pair: Pair, steps: int) -> Iterator[tuple[str, float, float]]:
    """Inputs in words, each with the total variation of two unitary bodies' bits, and its error."""
    runners = _Evolver(pair.first.gates, steps), _Evolver(pair.second.gates, steps)
    for start in _inputs(pair):
        gaps: dict[int, float] = defaultdict(float)
        for runner, readout, sign in zip(runners, pair.readouts, (1, -1), strict=True):
            if (state := runner.run(start)) is None:
                return
            for key, weight in state.items():
                bits = sum((key >> wire & 1) << bit for bit, wire in readout.results)
                gaps[bits] += sign * abs(weight) ** 2
        words = f"the input with {_in_words(start, pair.wires)}"
        yield words, math.fsum(map(abs, gaps.values())) / 2, 2 * sum(each.lost for each in runners)


def _inputs(pair: Pair) -> Iterator[int]:
    rng, zeroed = random.Random(0), set(pair.zeroed)
    free = [wire for wire in range(len(pair.wires)) if wire not in zeroed]
    starts = (sum(1 << wire for wire in free if rng.random() < share) for share in _SHARES_OF_ONES)
    return iter(dict.fromkeys(starts))


def _in_words(start: int, wires: Sequence[str]) -> str:
    names = [wires[wire] for wire in ones(start)]
    if len(wires) == len(names) > _MOST_NAMED:
        return "1 on every wire that has a gate"
    return f"1 on just {' '.join(names)}" if names else "0 on every wire"


def _sum(one: _State, other: _State) -> _State:
    return {key: one.get(key, 0) + other.get(key, 0) for key in one | other}


def _distance(one: _State, other: _State, measured: int) -> float:
    """The least distance, given a free phase for each outcome."""
    overlaps: dict[int, complex] = defaultdict(complex)
    for key, weight in one.items():
        overlaps[key & measured] += weight * other.get(key, 0).conjugate()
    phases = {key: overlap / abs(overlap) for key, overlap in overlaps.items() if overlap}
    gaps = (
        one.get(key, 0) - other.get(key, 0) * phases.get(key & measured, 1) for key in one | other
    )
    return math.hypot(*map(abs, gaps))


class _Evolver:
    """Runs one circuit on basis states, within one budget of work."""

    def __init__(self, gates: Sequence[Gate], steps: int) -> None:
        self._gates = gates
        self._steps_left = steps
        self._known: dict[Gate, tuple[int, int, int, int, Matrix]] = {}
        self.lost = ROUNDING * len(gates)  # a bound on the error of any two runs

    def run(self, start: int) -> _State | None:
        """The output, or None once the budget is spent."""
        state: _State = {start: 1}
        for gate in self._gates:
            self._steps_left -= len(state)
            if self._steps_left < 0 or len(state) > _MOST_AMPLITUDES:
                return None
            if gate not in self._known:
                self._known[gate] = *_masks(gate), target_matrix(gate.kind, gate.angles)
            mask, low, high, flip, (a, b, c, d) = self._known[gate]
            if gate.kind is Kind.X or gate.kind is Kind.SWAP:
                state = {k ^ flip if k & mask in (low, high) else k: w for k, w in state.items()}
            elif not b and not c:
                factors = {low: a, high: d}
                state = {k: w * factors.get(k & mask, 1) for k, w in state.items()}
            else:
                state = self._mixed(state, mask, flip, {low: (a, c), high: (d, b)})
        return state

    def _mixed(
        self, state: _State, mask: int, flip: int, columns: dict[int, tuple[complex, complex]]
    ) -> _State:
        result: _State = defaultdict(complex)
        for key, weight in state.items():
            stays, moves = columns.get(key & mask, (1, 0))
            result[key] += stays * weight
            result[key ^ flip] += moves * weight
        self.lost += math.hypot(*(size for w in result.values() if (size := abs(w)) < _NEGLIGIBLE))
        return {key: weight for key, weight in result.items() if abs(weight) >= _NEGLIGIBLE}


def _masks(gate: Gate) -> tuple[int, int, int, int]:
    """The gate's wires, their values in the two states that it mixes, and those that differ."""
    controls = gate.controls
    firing = sum(1 << wire for at, wire in enumerate(controls) if at not in gate.negated)
    flip = sum(1 << wire for wire in gate.wires[len(controls) :])
    high = firing | 1 << gate.wires[-1]
    return sum(1 << wire for wire in gate.wires), high ^ flip, high, flip
