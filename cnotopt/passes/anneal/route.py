"""Finding another CNOT sequence for a window: a depth-first search in random order.

The distance tables say which moves can still reach the goal within the budget, so the search
only backs up over T-depth and S gates, of which they know nothing. Each T is put off for as long
as its parity lasts, unless it fits in a wait; that gives every wire its least T-depth.
"""

import numpy as np

from cnotopt.passes.anneal.distances import (
    IDENTITY,
    MOVES_ON,
    NEED_BIT,
    NEEDS,
    Distances,
    good_moves,
)
from cnotopt.passes.anneal.window import MOST_CNOTS, pick
from cnotopt.passes.anneal.zipper import Zipper
from cnotopt.runtime.arrays import Record, Records
from cnotopt.runtime.jit import inline
from cnotopt.runtime.rng import random_word

MOST_STEPS = MOST_CNOTS + 2

_SPREAD = np.array([int(f"{parity:b}", 16) for parity in range(16)])  # bit w moved to nibble w

STEP = np.dtype(
    [
        ("matrix", "i4"),
        ("need", "i4"),
        ("distance", "i4"),
        ("good", "i8"),  # see `good_moves`
        ("untried", "i4"),
        ("move", "i4"),  # the one that led here
        ("visited", "i4"),  # a set of parities
        ("unplaced", "i4"),  # the parities whose T is still to come
        ("parity", "i4", 4),
        ("level", "i4", 4),
    ],
    align=True,
)

GOAL = np.dtype(
    [
        ("budget", "i8"),  # the most CNOTs
        ("allowance", "f8"),  # the most that a replacement may cost
        ("effort", "i8"),  # steps left to try
        ("put_off", "i8"),  # end parities whose T may wait for them to come back
        ("s_terms", "i8"),  # a set of parities
        ("t_terms", "i8"),
        ("latest", "i8"),  # the last of the deadlines
        ("deadline", "i8", 16),  # by set of outputs: the highest level that all of them can take
    ],
    align=True,
)


@inline
def start_route(
    zipper: Zipper, window: Record, goal: Record, root: Record, tables: Distances, cap: int
) -> None:
    """Describe the window as a goal and a first step."""
    root.matrix = root.need = root.move = root.visited = 0
    goal.put_off = goal.s_terms = goal.t_terms = goal.latest = 0
    goal.deadline[0] = cap
    for slot in range(4):
        parity, deadline, level = 1 << slot, cap, 0
        if slot < window.slots:
            parity = window.parity[slot]
            deadline -= zipper.nodes[window.next[slot]].level
            deadline -= window.beyond[slot] & window.at_h >> slot & 1
            level = zipper.nodes[zipper.wires[window.wire[slot]].behind].level
            goal.latest = max(goal.latest, deadline)
        root.parity[slot], root.level[slot] = 1 << slot, level
        root.visited |= 1 << (1 << slot)
        root.matrix |= _SPREAD[parity] << slot
        goal.put_off |= 1 << parity
        for outputs in range(1 << slot):
            goal.deadline[outputs | 1 << slot] = min(goal.deadline[outputs], deadline)
    for parity in range(1, 16):
        term = window.term[parity]
        goal.t_terms |= (term & 1) << parity
        goal.s_terms |= (term >> 1 & 1) << parity
        root.need |= NEED_BIT[parity] if term & ~6 else 0
    goal.put_off &= random_word(zipper.rng)
    root.unplaced = goal.t_terms
    root.distance = tables.to_goal[tables.shape[root.matrix] * NEEDS + root.need]


@inline
def open_step(steps: Records, length: int, goal: Record, slots: int, tables: Distances) -> None:
    """List the moves from the last step that stay within the budget."""
    step = steps[length]
    step.good = good_moves(tables, tables.shape[step.matrix], step.need)
    slack = goal.budget - length - step.distance
    moves = step.good if slack == 0 else step.good >> 16 if slack == 1 else -1
    step.untried = moves & MOVES_ON[slots] & ~(1 << step.move) if slack >= 0 else 0


@inline
def try_move(
    zipper: Zipper, steps: Records, length: int, goal: Record, tables: Distances, fixed: bool
) -> bool:
    """Write the step after an untried move. False if it can be seen to lead nowhere."""
    step, child = steps[length], steps[length + 1]
    move = pick(zipper, step.untried)
    step.untried ^= 1 << move
    control, target = move >> 2, move & 3
    child.matrix = step.matrix ^ _outputs(step.matrix, target) << 4 * control
    if fixed and length + tables.to_identity[child.matrix] >= goal.budget:
        return False
    kept, lost = 1 << step.parity[control], 1 << step.parity[target]
    made = step.parity[control] ^ step.parity[target]
    unplaced, level = step.unplaced, step.level[target]
    if unplaced & lost and (level < step.level[control] or not goal.put_off & lost):
        unplaced ^= lost
        level += 1
    if step.level[control] < level:
        unplaced &= ~kept
    level = max(level, step.level[control])
    reached = _outputs(step.matrix, control) | _outputs(step.matrix, target)
    if level > goal.deadline[reached] or level + (unplaced >> made & 1) > goal.latest:
        return False
    for slot in range(4):
        child.parity[slot], child.level[slot] = step.parity[slot], step.level[slot]
    child.parity[target] = made
    child.level[control] = child.level[target] = level
    child.move, child.unplaced, child.visited = move, unplaced, step.visited | 1 << made
    child.need = tables.next_need[step.need, move]
    child.distance = step.distance + 1 - (step.good >> move & 1) - (step.good >> (move + 16) & 1)
    return True


@inline
def is_in_time(step: Record, goal: Record, slots: int) -> bool:
    """Whether a step at the goal leaves room for the T gates still to come."""
    for slot in range(slots):
        level = step.level[slot] + (step.unplaced >> step.parity[slot] & 1)
        if level > goal.deadline[_outputs(step.matrix, slot)]:
            return False
    return True


@inline
def keeps_order(step: Record) -> bool:
    """Whether a step at the goal has every output on its own wire."""
    return bool(step.matrix == IDENTITY)


@inline
def _outputs(matrix: int, slot: int) -> int:
    return matrix >> 4 * slot & 15
