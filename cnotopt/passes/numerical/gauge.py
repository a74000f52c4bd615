"""Choosing among equal KAK decompositions the one with the fewest rotations.

Where two of the three angles agree, or are multiples of pi/2, some one-wire turns pass through
the core, and the eigenvectors that NumPy returns mix them in at random.
"""

import math
from collections.abc import Iterator
from typing import TypeAlias

from cnotopt.passes.numerical.euler import azimuth, transposed, turn_count, turned
from cnotopt.passes.numerical.kak import Kak

# An axis, and which of the four one-wire gates may turn about it together, each in what sense.
# Gates 0 and 1 come before the core; 2 and 3 are the inverses of those after it.
_Freedom: TypeAlias = tuple[int, dict[int, int]]


def aligned(kak: Kak, epsilon: float) -> Kak:
    """An equal decomposition, to about `epsilon`, whose one-wire gates need few turns."""
    freedoms = list(_freedoms(kak.angles, epsilon))
    gates = [*kak.before, *map(transposed, kak.after)]
    counts = [turn_count(gate, epsilon) for gate in gates]
    while freedoms and any(counts):
        trials = (
            {at: turned(gates[at], axis, sense * angle) for at, sense in senses.items()}
            for axis, senses in freedoms
            for pivot, pivot_sense in senses.items()
            if counts[pivot]
            for angle in [-pivot_sense * azimuth(gates[pivot], axis, at) for at in range(3)]
        )
        gain, best = max(
            (
                (sum(counts[at] - turn_count(gate, epsilon) for at, gate in trial.items()), trial)
                for trial in trials
            ),
            key=lambda rated: rated[0],
            default=(0, {}),
        )
        if gain <= 0:
            break
        for at, gate in best.items():
            gates[at], counts[at] = gate, turn_count(gate, epsilon)
    return Kak(gates[:2], kak.angles, [transposed(gate) for gate in gates[2:]])


def _freedoms(angles: list[float], epsilon: float) -> Iterator[_Freedom]:
    """RXX(a) RYY(b) turns ZI + IZ away by a - b, and ZI - IZ by a + b; by pi, it negates them."""
    for axis in range(3):
        a, b = angles[axis - 2], angles[axis - 1]
        together, opposed = (_sign_after(turn, epsilon) for turn in (a - b, a + b))
        if together and opposed:
            for wire in 0, 1:
                yield axis, {wire: 1, 2 + (wire if together == opposed else 1 - wire): together}
        elif together:
            yield axis, {0: 1, 1: 1, 2: together, 3: together}
        elif opposed:
            yield axis, {0: 1, 1: -1, 2: opposed, 3: -opposed}


def _sign_after(turn: float, epsilon: float) -> int:
    """1 or -1 for a whole number of half turns, and otherwise 0."""
    return round(math.cos(turn)) if abs(math.sin(turn)) <= epsilon else 0
