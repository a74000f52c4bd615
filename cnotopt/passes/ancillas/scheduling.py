"""List scheduling of rotations into T layers that may be dependent.

With k added wires, and the group S of Zs that still fix the state, a layer L fits if
|L| <= rank(L and S) + k. Slots are those of `order`. An axis is a number: X bits, then Z bits.

That is no matroid, as S shrinks, so `layers.partition` cannot do it. Where k is 0 and there is no
S, both reach the same T-depth on Tpar's 34 outputs, and the partition takes 1/14 of the time.
"""

import math
from collections.abc import Iterable, Sequence
from copy import copy
from itertools import cycle
from random import Random
from typing import NamedTuple

import numpy as np

from cnotopt.clifford.zero_group import ZeroGroup
from cnotopt.gf2.basis import Basis
from cnotopt.gf2.ones import ones
from cnotopt.passes.layers.order import Order, chain_slots, layer_count
from cnotopt.runtime.arrays import Ints
from cnotopt.runtime.budget import Budget

_WORK_AN_OFFER = 2500
_PASSES_A_RESTART, _MOST_PASSES = 6, 240
_THRIFTY_PASSES = 7
# A rotation that shrinks S waits, unless its deadline is this near the first. Passes take turns.
_PATIENCES = 3, math.inf, 1, 7


class Schedule(NamedTuple):
    """A slot for each rotation, and what that takes of added wires."""

    slots: Ints
    ancillas: int  # the most in one layer
    uses: int  # the rotations that depend on others in their layer

    @property
    def layers(self) -> int:
        """The T-depth."""
        return layer_count(self.slots)


class Scheduler:
    """For rotations with these axes, on `width` wires of which `zero` start in |0>."""

    def __init__(self, order: Order, axes: Sequence[int], width: int, zero: Iterable[int]) -> None:
        self._order, self._axes, self._width, self._zero = order, axes, width, sorted(zero)
        self._patiences = cycle(_PATIENCES)
        self._links: tuple[list[list[int]], ...] = [], []  # those directly after each, and before
        for index, row in enumerate(order.neighbours):
            neighbours = list(ones(int.from_bytes(row.tobytes(), "little")))
            self._links[0].append([other for other in neighbours if other > index])
            self._links[1].append([other for other in neighbours if other < index])

    def best(self, given: Ints, goal: int, ancillas: int, seed: int, budget: Budget) -> Schedule:
        """The fewest layers down to the goal, then the fewest added wires, then the fewest uses.

        It has no more layers than the given slots. A stop raises Stopped.
        """
        rng, everything = Random(seed), np.arange(len(self._axes))
        latest = chain_slots(self._order, everything[::-1])
        goal, starts = max(goal, layer_count(latest)), [-latest, given]
        best = Schedule(given, 0, 0)
        with budget.part(budget.left // 3) as part:
            best = min(best, self._fewest_layers(starts, goal, ancillas, rng, part), key=_layers)
        goal, too_few = max(goal, best.layers), -1
        while best.ancillas > too_few + 1:
            count = (best.ancillas + too_few) // 2
            with budget.part(budget.left // (best.ancillas - too_few).bit_length()) as part:
                found = self._fewest_layers([best.slots, *starts], goal, count, rng, part)
            best, too_few = (found, too_few) if found.layers <= goal else (best, count)
        return self._thrifty(best, goal, rng, budget)

    def _fewest_layers(
        self, starts: list[Ints], goal: int, ancillas: int, rng: Random, budget: Budget
    ) -> Schedule:
        """Each pass runs the other way, and serves first what the one before left to the last."""
        found: list[tuple[int, Schedule]] = []  # with whether each ran backwards
        least = 2 * len(_PATIENCES) - 2 if self._zero else 2
        for number in range(_MOST_PASSES):
            restart, step = divmod(number, _PASSES_A_RESTART)
            deadlines = -found[-1][1].slots if step else starts[restart % len(starts)]
            found.append((step % 2, self._pass(deadlines, ancillas, step % 2, rng, budget)))
            if step % 2 == 0 and (found[-1][1].layers <= goal or (number >= least and not budget)):
                break
        return min((each for is_backward, each in found if not is_backward), key=_layers)

    def _thrifty(self, best: Schedule, goal: int, rng: Random, budget: Budget) -> Schedule:
        """Passes in which a rotation that depends on its layer waits, unless it is due."""
        last = best
        for number in range(1, 2 * _THRIFTY_PASSES + 1):
            if not best.uses or (number > 4 and not budget):
                break
            last = self._pass(2 * goal - last.slots, best.ancillas, number % 2, rng, budget, True)
            if number % 2 == 0 and last.layers <= goal and last[1:] < best[1:]:
                best = last
        return best

    def _pass(
        self,
        deadlines: Ints,
        ancillas: int,
        is_backward: int,
        rng: Random,
        budget: Budget,
        is_thrifty: bool = False,
    ) -> Schedule:
        """Fill each layer in turn, by deadlines. A backward pass has only the last S."""
        followers, is_t = self._links[is_backward], self._order.is_t.tolist()
        waiting = [len(each) for each in self._links[1 - is_backward]]
        keys = [deadline + rng.random() for deadline in deadlines.tolist()]
        slots, group, most, uses = np.full(len(keys), -1), ZeroGroup(self._zero), 0, 0
        patience = math.inf if is_backward else next(self._patiences)
        if is_backward:
            self._sweep(group, range(len(keys)))
        ready, slot = [index for index, count in enumerate(waiting) if not count], 0
        while ready:
            budget.stop.check()
            if slot % 2:  # no other rotation is left ready
                ready.sort(key=keys.__getitem__)
                layer = _Layer(self._width, group, ancillas)
                due, urgent = slot + 1 if is_thrifty else math.inf, keys[ready[0]] + patience
                taken = [
                    index
                    for index in ready
                    if layer.takes(self._axes[index], keys[index] < due, keys[index] < urgent)
                ]
                most, uses = max(most, layer.ancillas), uses + layer.uses
                budget.spend(_WORK_AN_OFFER * (len(ready) + len(group.generators) + 4))
            else:
                taken = [index for index in ready if not is_t[index]]
            slots[taken] = slot
            self._sweep(group, taken)
            ready = [index for index in ready if slots[index] < 0]
            for index in taken:
                for follower in followers[index]:
                    waiting[follower] -= 1
                    ready += [follower] * (not waiting[follower])
            slot += slot % 2 or not taken
        return Schedule(slots, most, uses)

    def _sweep(self, group: ZeroGroup, rotations: Iterable[int]) -> None:
        for index in rotations if group else ():
            group.sweep(self._axes[index] % (1 << self._width))


class _Layer:
    """Commuting axes, as they are gathered."""

    def __init__(self, width: int, group: ZeroGroup, most_ancillas: int) -> None:
        self._width, self._group, self._most = width, group, most_ancillas
        self._axes: list[int] = []
        self._own, self._with_zeros = Basis(), self._basis(group)

    @property
    def ancillas(self) -> int:
        """How many added wires it takes."""
        return max(0, len(self._axes) - len(self._with_zeros))

    @property
    def uses(self) -> int:
        """How many of its axes depend on the others."""
        return len(self._axes) - len(self._own)

    def takes(self, axis: int, may_depend: bool, may_shrink: bool) -> bool:
        """Add an axis, if the layer then still fits."""
        if not may_depend and self._own.coordinates(axis) is not None:
            return False
        group, basis = self._group, self._with_zeros
        if any((axis & zs).bit_count() & 1 for zs in group.generators):
            if not may_shrink:
                return False
            group = copy(group)
            group.sweep(axis % (1 << self._width))
            basis = self._basis(group)
        if len(self._axes) + (basis.coordinates(axis) is not None) > len(basis) + self._most:
            return False
        self._axes.append(axis)
        self._own.add(axis)
        basis.add(axis)
        self._group, self._with_zeros = group, basis
        return True

    def _basis(self, group: ZeroGroup) -> Basis:
        return Basis([zs << self._width for zs in group.generators] + self._axes)


def _layers(schedule: Schedule) -> int:
    return schedule.layers
