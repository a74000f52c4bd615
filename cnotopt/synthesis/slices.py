"""Synthesizing slices of a circuit anew, which reaches circuits that small windows do not.

A slice is a run of gates, in a random order that commutation allows. Slices grow while the beam
search can match them, and shrink when it cannot. Xiang et al. (ToSC 2020) rewrite runs likewise.
"""

import random

import numpy as np

from cnotopt.anneal.sweep import MOVE_WORK
from cnotopt.runtime.arrays import Ints
from cnotopt.synthesis.finishing import annealed
from cnotopt.synthesis.replay import matrix_of
from cnotopt.synthesis.result import Synthesis
from cnotopt.synthesis.runner import run_method
from cnotopt.synthesis.task import MatrixTask, MethodOptions

_WIDTHS = (2, 8, 32)  # a narrow beam strays further, and a wide one can match longer slices
_POWERS = (-0.3, 0.3, 0.6, 1.0)
_MOST_GROWTH = 6  # gates that a new slice may add, for annealing to take off again
_MOVES_A_CNOT = 100  # of that annealing
_GROWTH, _SHRINKING = 1.03, 0.92
_CHANCE_OF_LONGER = 0.25  # of going on from a circuit with one gate more


def rewrite_slices(found: Synthesis, task: MatrixTask) -> Synthesis:
    """A circuit for the same matrix that is no longer, by spending the task's work."""
    rng, share = random.Random(f"slices {task.seed}"), 0.5
    best = current = found
    annealing = _MOVES_A_CNOT * MOVE_WORK * len(found.cnots)
    floor = task.budget.left - task.work + annealing
    while task.budget and task.budget.left > floor and len(current.cnots) > 1:
        cnots = _shuffled(current.cnots, task.size, rng)
        length = max(1, int(len(cnots) * share * rng.uniform(0.6, 1)))
        start = rng.randint(0, len(cnots) - length)
        matrix = matrix_of(cnots[start : start + length], task.size)
        width, power = rng.choice(_WIDTHS), rng.choice(_POWERS)
        part = task._replace(matrix=matrix, ceiling=length + _MOST_GROWTH, power=power)
        new = run_method("beam", part._replace(options=MethodOptions(width=width)))
        share = min(1, share * (_GROWTH if new else _SHRINKING))
        if new:
            after = new.permutation[cnots[start + length :]]
            cnots = np.concatenate((cnots[:start], new.cnots, after))
            new = Synthesis(cnots, new.permutation[current.permutation], found.method)
            new = annealed(new, task._replace(work=annealing, seed=rng.getrandbits(32)))
            if len(new.cnots) <= len(current.cnots) + (rng.random() < _CHANCE_OF_LONGER):
                current = new
            best = current if len(current.cnots) <= len(best.cnots) else best
    return best


def _shuffled(cnots: Ints, size: int, rng: random.Random) -> Ints:
    """The same circuit, with each CNOT a random time after those that it does not commute with."""
    direction = rng.choice((1, -1))
    as_control, as_target, times = [0] * size, [0] * size, []
    for control, target in cnots[::direction].tolist():
        time = max(as_target[control], as_control[target]) + 1 + rng.getrandbits(4) ** 3
        as_control[control] = max(as_control[control], time)
        as_target[target] = max(as_target[target], time)
        times.append(time)
    return cnots[::direction][np.argsort(times, kind="stable")][::direction]
