"""Greedy cost minimization over row and column additions.

The cost is a sum over the rows of A (h), or of A and its inverse (H), of their weights (sum) or
log weights (prod). It is zero just for a permutation matrix. Each step takes a cheapest move; in
a local minimum it takes any that is nearly cheapest.

Invariant: `pairs[side, source, target]` is the change in cost that the move would make. Every
line that counts has a share in these cost matrices. To change a line, its share is taken out, and
put back afterwards, so a step costs time only for the lines that it changes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnotopt.gf2.bits import lowest_bit, row_weight, sum_weight
from cnotopt.runtime.arrays import Ints, Words
from cnotopt.runtime.jit import helper, inline, kernel
from cnotopt.runtime.rng import new_rng, random_below
from cnotopt.synthesis.lines import CROSSING, circuit_of, lines_of, log_costs, make_move, read_move
from cnotopt.synthesis.result import Synthesis
from cnotopt.synthesis.task import Task

_SCALE = 4096
_ROWS_OF_A, _ROWS_OF_INVERSE = 0, 3
_DEFAULT_COSTS = ("H_sum", "h_prod", "H_prod")
_FORBIDDEN = 1 << 30


class _Costs(NamedTuple):
    """A cost function and its cost matrices."""

    of_weight: Ints
    views: int  # bit v is set if the lines of view v count
    pairs: NDArray[np.int32]
    ones: Ints  # room for the positions of the ones of a line


def run(task: Task) -> Synthesis | None:
    """The best of some descents, or None if each one reaches the ceiling first."""
    functions = (task.options.cost,) if task.options.cost else _DEFAULT_COSTS
    affordable = task.work // (max(1, task.ceiling) * work_per_step(task.size))
    tries = task.options.tries or max(1, min(affordable, task.size**2 // 8))
    start, rng = lines_of(task.matrix), new_rng("greedy", task.seed)
    best, limit = None, task.ceiling
    for attempt in range(tries):
        lines, moves = start.copy(), np.empty(limit, np.int64)
        costs = _new_costs(functions[attempt % len(functions)], task.size)
        length = _descend(lines, costs, rng, moves)
        if length >= 0:
            best, limit = circuit_of(moves[:length], lines[0]), max(0, length - 1)
    return best


def work_per_step(size: int) -> int:
    """What it takes to choose and make one move."""
    return 6 * size * size + 1000


def _new_costs(function: str, size: int) -> _Costs:
    if function.endswith("prod"):
        of_weight = log_costs(size, _SCALE)
    else:
        of_weight = _SCALE * np.arange(-1, size + 1)
    views = 1 << _ROWS_OF_A | (function.startswith("H")) << _ROWS_OF_INVERSE
    return _Costs(of_weight, views, np.zeros((2, size, size), np.int32), np.empty(size, np.int64))


@kernel
def _descend(lines: Words, costs: _Costs, rng: Words, moves: Ints) -> int:
    """Fill `moves` and return their number, or -1 if there is no room for enough."""
    cost = _start(lines, costs)
    for step in range(len(moves)):
        if cost == 0:
            return step
        moves[step] = _choose(costs.pairs, moves[step - 1] if step else 0, rng)
        side, source, target = read_move(moves[step])
        cost += costs.pairs[side, source, target]
        for view in range(2 * side, 2 * side + 2):
            _add_line(lines, costs, view, source, target)
            source, target = target, source
    return -1 if cost else len(moves)


@inline
def _start(lines: Words, costs: _Costs) -> int:
    """Fill the cost matrices and return the cost."""
    cost = 0
    for view in range(len(lines)):
        for line in range(lines.shape[1] if costs.views >> view & 1 else 0):
            cost += costs.of_weight[row_weight(lines[view], line)]
            _share(lines[view], costs, view, line, line, 1)
    for line in range(lines.shape[1]):
        costs.pairs[0, line, line] = costs.pairs[1, line, line] = _FORBIDDEN
    return cost


@inline
def _choose(pairs: NDArray[np.int32], last_move: int, rng: Words) -> int:
    """One of the best moves, at random. Repeating the last move would undo it."""
    size, prices = pairs.shape[1], pairs.flat
    undo = read_move(last_move)
    kept, pairs[undo] = pairs[undo], _FORBIDDEN
    bar = _FORBIDDEN
    for index in range(pairs.size):
        bar = prices[index] if prices[index] < bar else bar
    if bar >= 0:
        bar += random_below(rng, _SCALE + _SCALE // 4)
    chosen = ties = 0
    for index in range(pairs.size):
        if prices[index] <= bar:
            ties += 1
            if random_below(rng, ties) == 0:
                chosen = index
    pairs[undo] = kept
    return make_move(chosen // (size * size), chosen // size % size, chosen % size)


@inline
def _add_line(lines: Words, costs: _Costs, view: int, source: int, target: int) -> None:
    for word in range(lines.shape[2]):
        ones = lines[view, source, word]
        _flip(lines, costs, view, target, word, ones)
        while ones:
            line = 64 * word + lowest_bit(ones)
            ones &= ones - 1
            _flip(lines, costs, view ^ CROSSING, line, target >> 6, 1 << (target & 63))


@helper
def _flip(lines: Words, costs: _Costs, view: int, line: int, word: int, bits: int) -> None:
    """Flip some bits in one word of a line, and keep the invariant."""
    for sign in range(-1, 2, 2):
        if bits and costs.views >> view & 1:
            _share(lines[view], costs, view, line, lines.shape[1], sign)
        if sign < 0:
            lines[view, line, word] ^= bits


@helper
def _share(rows: Words, costs: _Costs, view: int, line: int, others: int, sign: int) -> None:
    """Put in or take out all that depends on a line, towards the first `others` lines."""
    of_weight, _, pairs, ones = costs
    weight = row_weight(rows, line)
    # The views of the inverse see each move with source and target exchanged.
    own, crossing = pairs[view >> 1], pairs[1 - (view >> 1)]
    across, down = (1, len(rows)) if view & 1 else (len(rows), 1)
    prices = own.flat
    for other in range(others):
        summed = of_weight[sum_weight(rows, line, other)]
        prices[other * across + line * down] += sign * (summed - of_weight[weight])
        prices[line * across + other * down] += sign * (summed - of_weight[row_weight(rows, other)])
    _list_ones(rows, line, ones)
    rise = sign * (of_weight[weight + 1] - of_weight[weight])
    fall = sign * (of_weight[weight - 1] - of_weight[weight + 1])
    prices = crossing.flat
    for one in range(weight):
        start = ones[one] * across
        for other in range(len(rows)):
            prices[start + other * down] += rise
        for other in range(weight):
            prices[start + ones[other] * down] += fall


@inline
def _list_ones(rows: Words, line: int, ones: Ints) -> None:
    count = 0
    for word in range(rows.shape[1]):
        bits = rows[line, word]
        while bits:
            ones[count] = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            count += 1
