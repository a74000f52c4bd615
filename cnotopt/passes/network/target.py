"""What a search must build: a rotation form without signs, from either end, under a problem."""

from typing import NamedTuple

import numpy as np

from cnotopt.clifford.paulis import interleaved_bits
from cnotopt.clifford.rotation_form import RotationForm
from cnotopt.gf2.bits import pack
from cnotopt.gf2.product import product
from cnotopt.passes.layers.order import Layering, layer_count, t_flags
from cnotopt.problem import Problem
from cnotopt.runtime.arrays import Bits, Ints, Mask, Words

_ROTATIONS_AT_ONCE = 4096  # that are unpacked, to a byte for each bit


class Target(NamedTuple):
    """Rotations in order, then a Clifford. Backwards, its outputs are the circuit's inputs."""

    problem: Problem
    backwards: bool
    tableau: Bits  # the X and Z bits (columns 2v, 2v + 1) of output w's X and Z (rows 2w, 2w + 1)
    axes: Words  # by rotation: the rows of the tableau whose product is its axis
    numbers: Ints  # by rotation: what the form calls it
    is_t: Ints
    deadlines: Ints  # by rotation: its slot in a schedule of T layers
    layers: int  # of that schedule; 0 if there is none
    wanted: Mask  # by row of the tableau: whether the far end cares for it
    is_placed: bool  # whether each output must end on its own wire


def target_of(
    form: RotationForm, problem: Problem, backwards: bool, layering: Layering | None = None
) -> Target:
    """The form, or that of the inverse circuit, with the freedoms of the end that it runs to."""
    tableau, ends = interleaved_bits(form.frame, form.width), problem.ends
    numbers = np.arange(len(form.axes))[:: -1 if backwards else 1]
    deadlines = np.zeros_like(numbers)
    if layering:
        deadlines = _spread(layering, backwards)
        numbers = numbers[np.argsort(deadlines[numbers], kind="stable")]
    runs = np.array_split(numbers, 1 + len(numbers) // _ROTATIONS_AT_ONCE)
    axes = np.concatenate([pack(interleaved_bits(form.axes[run], form.width)) for run in runs])
    if not backwards:
        axes = product(axes, pack(inverse(tableau)))
    wanted = np.ones((form.width, 2), bool)
    if backwards:
        tableau, wanted[list(ends.zero), 0] = inverse(tableau), False
    elif ends.read is not None:
        wanted[:], wanted[list(ends.read), 1] = False, True
    is_free = ends.free_finish and (problem.device.is_uniform or not backwards)
    timing = t_flags(form)[numbers], deadlines[numbers], layering.layers if layering else 0
    return Target(problem, backwards, tableau, axes, numbers, *timing, wanted.ravel(), not is_free)


def inverse(tableau: Bits) -> Bits:
    """The tableau of the inverse Clifford."""
    partner = np.arange(len(tableau)) ^ 1
    return np.asarray(tableau.T[partner][:, partner])


def _spread(layering: Layering, backwards: bool) -> Ints:
    """The schedule's slots, with its spare layers spread through it."""
    used = layer_count(layering.slots)
    slots = 2 * used - layering.slots if backwards else layering.slots
    return 2 * ((slots + 1) // 2 * layering.layers // max(1, used)) - slots % 2
