"""Ops without walls in fewer T layers: first a schedule, then gates once the wires are there."""

from typing import NamedTuple

import numpy as np

from cnotopt.circuit.netlist import CNOT, ROTATION
from cnotopt.clifford.ops import Ops, op_array, relabelled, rotation_ops
from cnotopt.clifford.pauli_strings import paulis_of, strings_of, vectors_of
from cnotopt.clifford.rotation_form import rotation_form, with_signs
from cnotopt.passes.ancillas.building import layered_skeleton
from cnotopt.passes.ancillas.scheduling import Schedule, Scheduler
from cnotopt.passes.layers.order import own_slots, rotation_order, t_flags
from cnotopt.passes.network.portfolio import best_network
from cnotopt.problem import Problem
from cnotopt.runtime.budget import Budget
from cnotopt.runtime.workers import Stop, Stopped

_MOST_ROTATIONS = 16_384  # scheduled at once, as their order takes a bit for each pair


class ScheduledOps(NamedTuple):
    """Some of the ops, the wires that are |0> before them, and their schedule."""

    ops: Ops
    zero: frozenset[int]
    schedule: Schedule


def scheduled(
    ops: Ops, width: int, zero: frozenset[int], ancillas: int, goal: int, seed: int, budget: Budget
) -> list[ScheduledOps]:
    """The ops in runs that together aim at `goal` layers. A stop raises Stopped."""
    count = -(-int(rotation_ops(ops).sum()) // _MOST_ROTATIONS)
    in_layers = ops[np.argsort(own_slots(ops, width), kind="stable")]
    runs: list[ScheduledOps] = []
    for own in np.array_split(in_layers, count) if count else []:
        form, _ = rotation_form(own, width)
        order = rotation_order(form.axes, t_flags(form), budget.stop)
        given, left = own_slots(own, width)[rotation_ops(own)], count - len(runs)
        with budget.part(budget.left // left) as part:
            scheduler = Scheduler(order, vectors_of(form.axes, width), width, zero)
            runs.append(
                ScheduledOps(own, zero, scheduler.best(given, goal // left, ancillas, seed, part))
            )
        goal, zero = goal - runs[-1].schedule.layers, frozenset()
    return runs


def built(runs: list[ScheduledOps], width: int, ancillas: int, stop: Stop) -> tuple[Ops, list[int]]:
    """Rough ops with this many more wires, and their permutation. A stop raises Stopped."""
    label, parts = np.arange(width + ancillas), []
    for run in runs:
        ops, permutation = _built(run, width, ancillas, stop)
        parts.append(relabelled(ops, label))
        label = label[permutation]
    return np.concatenate(parts), label.tolist()


def _built(run: ScheduledOps, width: int, ancillas: int, stop: Stop) -> tuple[Ops, list[int]]:
    form, own = rotation_form(run.ops, width)
    vectors = vectors_of(form.axes, width)
    gates, factors = layered_skeleton(vectors, run.schedule.slots, width, run.zero, stop)
    skeleton = op_array(gates)
    # But for signs, each Clifford op undoes itself. Those on the added wires undo each other.
    is_copy = (skeleton[:, 0] == CNOT) & (skeleton[:, 2] >= width)
    done = skeleton[(skeleton[:, 0] != ROTATION) & ~is_copy]
    left = np.concatenate([done[::-1], own[own[:, 0] != ROTATION]])
    if not (
        closing := best_network(rotation_form(left, width)[0], Problem.plain(width), 0, 0, stop)
    ):
        raise Stopped
    wide, _ = rotation_form(run.ops, width + ancillas)
    axes = [
        axis._replace(z=axis.z ^ zs)
        for axis, zs in zip(strings_of(wide.axes), factors, strict=True)
    ]
    wide = wide._replace(axes=paulis_of(axes, wide.width))
    permutation = [*closing.permutation, *range(width, wide.width)]
    return with_signs(np.concatenate([skeleton, closing.skeleton]), wide, permutation), permutation
