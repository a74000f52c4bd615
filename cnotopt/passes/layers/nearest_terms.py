"""A greedy search for the CNOTs that bring one layer of terms onto wires.

Terms are written in what the wires hold now, so a term of weight w is w - 1 CNOTs away. Each step
shortens one of the lightest terms, by the CNOT that most lowers a potential: a concave function of
weight, summed over all remaining terms. A wire that comes to hold a T term is locked: it may still
be a control, but not a target.
"""

from typing import NamedTuple

import numpy as np

from cnotopt.gf2.bits import flip_bit, get_bit, lowest_bit, pack
from cnotopt.runtime.arrays import Bits, Ints, Words
from cnotopt.runtime.jit import helper, inline, kernel
from cnotopt.runtime.rng import random_below

BYSTANDER, PASSING, LOCKING = range(3)  # a term is not wanted now, or is without or with a lock

_NEVER = 1 << 60
_TIES = 1 << 16


class Aim(NamedTuple):
    """What to search for."""

    quota: int  # how many terms to reach
    roles: Ints  # by term
    masses: Ints  # by term: how many times its potential counts
    potential: Ints  # by weight


class _State(NamedTuple):
    rows: Words  # by term
    weights: Ints  # by term; 0 once it is reached
    relief: Ints  # a CNOT from c to t adds relief[t, t] - relief[t, c] to the potential
    locked: Words  # one row
    support: Ints  # the wires of one term
    rng: Words


def reach_terms(terms: Bits, locked: Bits, aim: Aim, rng: Words) -> list[list[int]]:
    """CNOTs as [control, target, the term that the target then holds or -1]."""
    count, width = terms.shape
    weights, support = np.zeros(count, dtype=np.int64), np.zeros(width, dtype=np.int64)
    relief = np.zeros((width, width), dtype=np.int64)
    state = _State(pack(terms), weights, relief, pack(locked[None]), support, rng)
    cnots = np.empty((aim.quota * width, 3), dtype=np.int64)
    found: list[list[int]] = cnots[: _search(state, aim, cnots)].tolist()
    return found


@kernel
def _search(state: _State, aim: Aim, cnots: Ints) -> int:
    for term in range(len(aim.roles)):
        _weigh(state, aim, term, 1)
    length, left = 0, aim.quota
    while left:
        weight = _lightest(state, aim)
        if weight == _NEVER:
            break
        control, target = _best_cnot(state, aim, weight)
        reached = _apply(state, aim, control, target)
        cnots[length, 0], cnots[length, 1], cnots[length, 2] = control, target, reached
        length += 1
        left -= reached >= 0
    return length


@inline
def _is_wanted(state: _State, aim: Aim, term: int) -> bool:
    unlocked = 0
    for word in range(state.rows.shape[1]):
        unlocked |= state.rows[term, word] & ~state.locked[0, word]
    return bool(unlocked != 0 and aim.roles[term] != BYSTANDER)


@helper
def _lightest(state: _State, aim: Aim) -> int:
    least = _NEVER
    for term in range(len(aim.roles)):
        if 1 < state.weights[term] < least and _is_wanted(state, aim, term):
            least = state.weights[term]
    return least


@helper
def _best_cnot(state: _State, aim: Aim, weight: int) -> tuple[int, int]:
    best, choice = _NEVER, (0, 0)
    for term in range(len(aim.roles)):
        if state.weights[term] == weight and _is_wanted(state, aim, term):
            for first in range(_list_support(state, term)):
                target = state.support[first]
                for second in range(0 if get_bit(state.locked, 0, target) else weight):
                    control = state.support[second]
                    change = (state.relief[target, target] - state.relief[target, control]) * _TIES
                    if first != second and change < best:
                        change += random_below(state.rng, _TIES)
                        if change < best:
                            best, choice = change, (control, target)
    return choice


@helper
def _apply(state: _State, aim: Aim, control: int, target: int) -> int:
    """Returns the term that this reaches, or -1."""
    reached = -1
    for term in range(len(aim.roles)):
        if get_bit(state.rows, term, target) and state.weights[term]:
            _weigh(state, aim, term, -1)
            flip_bit(state.rows, term, control)
            _weigh(state, aim, term, 1)
            if state.weights[term] == 1 and aim.roles[term] != BYSTANDER:
                reached = term
    if reached >= 0:
        _weigh(state, aim, reached, -1)
        state.weights[reached] = 0
        if aim.roles[reached] == LOCKING:
            flip_bit(state.locked, 0, target)
    return reached


@helper
def _weigh(state: _State, aim: Aim, term: int, sign: int) -> None:
    """Add a term to `relief`, or with a sign of -1 take it out."""
    weight = state.weights[term] = _list_support(state, term)
    up = sign * aim.masses[term] * (aim.potential[weight + 1] - aim.potential[weight])
    down = sign * aim.masses[term] * (aim.potential[weight] - aim.potential[weight - 1])
    for first in range(weight):
        target = state.support[first]
        state.relief[target, target] -= down
        for second in range(weight):
            state.relief[target, state.support[second]] += up + down


@inline
def _list_support(state: _State, term: int) -> int:
    size = 0
    for word in range(state.rows.shape[1]):
        bits = state.rows[term, word]
        while bits:
            state.support[size] = 64 * word + lowest_bit(bits)
            bits ^= 1 << (state.support[size] & 63)
            size += 1
    return size
