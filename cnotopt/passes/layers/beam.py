"""A beam search for the CNOTs that bring one layer of terms onto wires.

Terms are written in what the wires hold now, so a term of weight w is w - 1 CNOTs away. Each step
shortens one of the lightest terms. A wire that comes to hold a T term is locked: it may still be a
control, but not a target. States are ranked by a potential, a concave function of weight summed
over all remaining terms, which favours CNOTs that bring many of them nearer.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnotopt.gf2.bits import lowest_bit, pack
from cnotopt.runtime.arrays import Bits, Ints, Record, Records, Words
from cnotopt.runtime.jit import helper, inline, kernel, spliced
from cnotopt.runtime.rng import scramble

ONE_CNOT = 1 << 12  # the unit of potentials and scores
BYSTANDER, PASSING, LOCKING = range(3)  # a term is not wanted now, or is without or with a lock

_STRAGGLERS = 3  # steps to go on for after the first state finishes
_TERM_COST = 3 * ONE_CNOT // 2  # what a term not yet begun is expected to take
_NEVER = 1 << 60

_STATE = np.dtype(
    [("potential", "i8"), ("left", "i8"), ("trail", "i8"), ("hash", "i8"), ("children", "i8")],
    align=True,
)
_CHILD = np.dtype(
    [("score", "i8"), ("parent", "i8"), ("control", "i8"), ("target", "i8"), ("slot", "i8")],
    align=True,
)
_TRAIL = np.dtype([("previous", "i4"), ("control", "i4"), ("target", "i4"), ("term", "i4")])


class Aim(NamedTuple):
    """What to search for."""

    quota: int  # how many terms to reach
    roles: Ints  # by term
    masses: Ints  # by term: how many times its potential counts
    potential: Ints  # by weight


class _Beam(NamedTuple):
    """Arrays by slot, then the shared ones."""

    states: Records
    rows: Words  # by term
    weights: NDArray[np.int32]  # by term; 0 once it is placed
    relief: NDArray[np.int32]  # see `_weigh`
    locked: Words
    hashes: Words  # by wire
    children: Records
    trail: Records
    support: Ints


def reach_terms(
    terms: Bits, locked: Bits, aim: Aim, breadth: int, rng: np.random.Generator
) -> list[tuple[int, int, int]]:
    """CNOTs as (control, target, the term that the target then holds or -1)."""
    count, width = terms.shape
    rows = pack(terms)
    beam = _Beam(
        np.zeros(breadth, _STATE),
        np.empty((breadth, *rows.shape), dtype=np.int64),
        np.empty((breadth, count), dtype=np.int32),
        np.zeros((breadth, width, width), dtype=np.int32),
        np.empty((breadth, rows.shape[1]), dtype=np.int64),
        np.empty((breadth, width), dtype=np.int64),
        np.zeros(breadth + 1, _CHILD),
        np.empty(breadth * (aim.quota * width + 1), _TRAIL),
        np.empty(width, dtype=np.int64),
    )
    beam.rows[0], beam.weights[0], beam.locked[0] = rows, terms.sum(axis=1), pack(locked[None])[0]
    beam.hashes[0] = rng.integers(1 << 62, size=width)
    end, cnots = _search(beam, aim), []
    while end >= 0:
        end, control, target, term = beam.trail[end].item()
        cnots.append((control, target, term))
    return cnots[::-1]


@kernel
def _search(beam: _Beam, aim: Aim) -> int:
    """The end of the best trail."""
    beam.states[0].left, beam.states[0].trail, beam.states[0].children = aim.quota, -1, 1
    for term in range(len(aim.roles)):
        _weigh(beam, aim, 0, term, 1)
    best, best_trail, last_step = _NEVER, -1, _NEVER
    steps = trails = 0
    while steps <= last_step:
        count = 0
        for slot in range(len(beam.states)):
            state = beam.states[slot]
            weight = _lightest(beam, aim, slot) if state.children and state.left else 0
            if weight:
                count = _offer_children(beam, aim, slot, weight, count)
            elif state.children:
                value = steps * ONE_CNOT + state.potential + 2 * state.left * _TERM_COST
                best, best_trail = (value, state.trail) if value < best else (best, best_trail)
                last_step = min(last_step, _NEVER if state.left else steps + _STRAGGLERS)
            state.children = 0
        _give_slots(beam, count)
        for index in range(count):
            _step(beam, aim, beam.children[index], trails + index)
        steps, trails = steps + 1, trails + count
        last_step = last_step if count else -1
    return best_trail


@inline
def _is_wanted(beam: _Beam, aim: Aim, slot: int, term: int) -> bool:
    unlocked = 0
    for word in range(beam.rows.shape[2]):
        unlocked |= beam.rows[slot, term, word] & ~beam.locked[slot, word]
    return bool(unlocked != 0 and aim.roles[term] != BYSTANDER)


@helper
def _lightest(beam: _Beam, aim: Aim, slot: int) -> int:
    """The least weight of a term that can be reached, or 0 if none can."""
    least = _NEVER
    for term in range(len(aim.roles)):
        if 1 < beam.weights[slot, term] < least and _is_wanted(beam, aim, slot, term):
            least = beam.weights[slot, term]
            if least == 2:
                break
    return least if least < _NEVER else 0


@helper
def _list_support(beam: _Beam, slot: int, term: int) -> int:
    size = 0
    for word in range(beam.rows.shape[2]):
        bits = beam.rows[slot, term, word]
        while bits:
            beam.support[size] = 64 * word + lowest_bit(bits)
            bits ^= 1 << (beam.support[size] & 63)
            size += 1
    return size


@helper
def _weigh(beam: _Beam, aim: Aim, slot: int, term: int, sign: int) -> None:
    """Add or remove a term. CNOT c, t changes the potential by relief[t, t] - relief[t, c]."""
    weight = _list_support(beam, slot, term)
    beam.weights[slot, term] = weight
    sign *= aim.masses[term]
    beam.states[slot].potential += sign * aim.potential[weight]
    up = sign * (aim.potential[weight + 1] - aim.potential[weight])
    down = sign * (aim.potential[weight] - aim.potential[weight - 1])
    for first in range(weight):
        target = beam.support[first]
        beam.relief[slot, target, target] -= down
        for second in range(weight):
            beam.relief[slot, target, beam.support[second]] += up + down


@spliced
def _offer_children(beam: _Beam, aim: Aim, slot: int, weight: int, count: int) -> int:
    state = beam.states[slot]
    base = state.potential + (weight - 2) * ONE_CNOT + state.left * _TERM_COST
    for term in range(len(aim.roles)):
        if beam.weights[slot, term] == weight and _is_wanted(beam, aim, slot, term):
            for first in range(_list_support(beam, slot, term)):
                target = beam.support[first]
                if beam.locked[slot, target >> 6] >> (target & 63) & 1:
                    continue
                for second in range(weight):
                    control = beam.support[second]
                    score = base + beam.relief[slot, target, target]
                    score = score - beam.relief[slot, target, control] << 16
                    is_full = count == len(beam.states)
                    if first != second and not (is_full and score > beam.children[count - 1].score):
                        count = _offer(beam, slot, control, target, score, count)
    return count


@inline
def _hash_after(beam: _Beam, slot: int, control: int, target: int) -> int:
    old = beam.hashes[slot, target]
    new: int = beam.states[slot].hash ^ scramble(old) ^ scramble(old ^ beam.hashes[slot, control])
    return new


@helper
def _offer(beam: _Beam, slot: int, control: int, target: int, score: int, count: int) -> int:
    """Keep the children sorted. The hash breaks ties, so that equal scores mean equal states."""
    score += _hash_after(beam, slot, control, target) & 0xFFFF
    place = count
    while place and beam.children[place - 1].score > score:
        place -= 1
    if place and beam.children[place - 1].score == score:
        return count
    for index in range(count, place, -1):
        beam.children[index] = beam.children[index - 1]
    child = beam.children[place]
    child.score, child.parent, child.control, child.target = score, slot, control, target
    return min(count + 1, len(beam.states))


@spliced
def _give_slots(beam: _Beam, count: int) -> None:
    """A parent's first child takes over its slot, and the others get copies."""
    for index in range(count):
        child = beam.children[index]
        child.slot = -1 if beam.states[child.parent].children else child.parent
        beam.states[child.parent].children = 1
    slot = 0
    for index in range(count):
        child = beam.children[index]
        if child.slot < 0:
            while beam.states[slot].children:
                slot += 1
            child.slot = slot
            beam.states[slot] = beam.states[child.parent]
            _copy(beam.rows, child.parent, slot)
            _copy(beam.weights, child.parent, slot)
            _copy(beam.relief, child.parent, slot)
            _copy(beam.locked, child.parent, slot)
            _copy(beam.hashes, child.parent, slot)


@helper
def _copy(array: Records, source: int, target: int) -> None:
    old, new = array[source].flat, array[target].flat
    for index in range(len(old)):
        new[index] = old[index]


@spliced
def _step(beam: _Beam, aim: Aim, child: Record, trail: int) -> None:
    slot, control, target = child.slot, child.control, child.target
    state, mark = beam.states[slot], beam.trail[trail]
    mark.previous, mark.control, mark.target, mark.term = state.trail, control, target, -1
    state.trail, state.hash = trail, _hash_after(beam, slot, control, target)
    beam.hashes[slot, target] ^= beam.hashes[slot, control]
    for term in range(len(aim.roles)):
        if beam.rows[slot, term, target >> 6] >> (target & 63) & 1 and beam.weights[slot, term]:
            _weigh(beam, aim, slot, term, -1)
            beam.rows[slot, term, control >> 6] ^= 1 << (control & 63)
            _weigh(beam, aim, slot, term, 1)
            if beam.weights[slot, term] == 1 and aim.roles[term] != BYSTANDER:
                _weigh(beam, aim, slot, term, -1)
                beam.weights[slot, term], mark.term = 0, term
                beam.locked[slot, target >> 6] |= (aim.roles[term] == LOCKING) << (target & 63)
                state.left -= 1
