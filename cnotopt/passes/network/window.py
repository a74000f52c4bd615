"""The window on the rotations: letting them in, weighing them, and placing them.

Invariant: a live rotation is ready if none of its ancestors is live. Ancestors are the earlier
rotations that it anticommutes with, and theirs.
"""

import math

from cnotopt.clifford.letters import exchanged
from cnotopt.gf2.bits import flip_bit, get_bit, lowest_bit, popcount
from cnotopt.passes.network.moves import PLACEMENT, event
from cnotopt.passes.network.states import (
    CLOSING,
    DUE,
    IN_USE,
    LIVE,
    LOCK,
    MASS_UNIT,
    ONE_CNOT,
    PLACEABLE,
    READY,
    T_GATES,
    Search,
    letter,
    output_of,
)
from cnotopt.runtime.arrays import Words
from cnotopt.runtime.jit import helper, inline
from cnotopt.runtime.rng import scramble
from cnotopt.runtime.small_code import small_code
from cnotopt.search.beam import record

_CLOSING_HORIZON = 12  # with this many rotations left, the closing Clifford is half near
_FOCUS_BOOST = 4


@inline
def admit_rotations(search: Search, first: int, count: int) -> None:
    """Give the next rotations the terms that none of these states needs any more."""
    small_code()
    progress, strings, sets = search.progress[0], search.strings, search.sets
    before = progress.admitted
    for word in range(sets.shape[1]):
        sets[IN_USE, word] = 0
        for state in range(first, first + count):
            sets[IN_USE, word] |= strings[state, LIVE, word] & ~sets[CLOSING, word]
    for word in range(sets.shape[1]):
        while progress.admitted < len(search.axes):
            term = 64 * word + lowest_bit(~(sets[IN_USE, word] | sets[CLOSING, word]))
            if term >= min(64 * word + 64, len(search.terms)):
                break
            _link(search, term)
            for state in range(first, first + count):
                _write_axis(search, state, term)
            search.terms[term].rotation = progress.admitted
            if get_bit(sets, T_GATES, term) != search.is_t[progress.admitted]:
                flip_bit(sets, T_GATES, term)
            flip_bit(sets, IN_USE, term)
            progress.admitted += 1
            progress.work += 2 * len(search.terms) + 4 * count * progress.wires
    if progress.admitted > before:
        progress.weighed_at = -1


@inline
def _link(search: Search, term: int) -> None:
    """Find the next rotation's ancestors. Its neighbours are those that no other has as its own."""
    small_code()
    axes, ancestors, neighbours = search.axes, search.ancestors, search.neighbours
    new = search.progress[0].admitted
    for word in range(ancestors.shape[1]):
        ancestors[term, word] = neighbours[term, word] = 0
    for other in range(3 * search.progress[0].wires, len(search.terms)):
        ancestors[other, term >> 6] &= ~(1 << (term & 63))
        neighbours[other, term >> 6] &= ~(1 << (term & 63))
        crossings = 0
        for word in range(axes.shape[1]):
            crossings ^= axes[search.terms[other].rotation, word] & exchanged(axes[new, word])
        if popcount(crossings) & get_bit(search.sets, IN_USE, other):
            flip_bit(neighbours, term, other)
            for word in range(ancestors.shape[1]):
                ancestors[term, word] |= ancestors[other, word]
    for word in range(ancestors.shape[1]):
        left = neighbours[term, word] = neighbours[term, word] & ~ancestors[term, word]
        ancestors[term, word] |= left
        while left:
            flip_bit(neighbours, 64 * word + lowest_bit(left), term)
            left &= left - 1


@inline
def _write_axis(search: Search, state: int, term: int) -> None:
    """A rotation's axis is a fixed product of closing terms, in every frame."""
    small_code()
    strings, axes, rotation = search.strings[state], search.axes, search.progress[0].admitted
    weight = 0
    for wire in range(search.progress[0].wires):
        x = z = 0
        for word in range(axes.shape[1]):
            x ^= strings[2 * wire, word] & axes[rotation, word]
            z ^= strings[2 * wire + 1, word] & axes[rotation, word]
        x, z = popcount(x) & 1, popcount(z) & 1
        strings[2 * wire, term >> 6] |= x << (term & 63)
        strings[2 * wire + 1, term >> 6] |= z << (term & 63)
        weight += x | z
    search.weights[state, term] = weight
    strings[READY, term >> 6] |= (_waits_for(search.ancestors, strings, term) == 0) << (term & 63)
    flip_bit(strings, LIVE, term)


@inline
def _waits_for(ancestors: Words, strings: Words, term: int) -> int:
    count = 0
    for word in range(strings.shape[1]):
        count += popcount(ancestors[term, word] & strings[LIVE, word])
    return count


@helper
def _release_followers(ancestors: Words, neighbours: Words, strings: Words, term: int) -> None:
    small_code()
    for word in range(strings.shape[1]):
        left = neighbours[term, word] & strings[LIVE, word]
        while left:
            if not _waits_for(ancestors, strings, 64 * word + lowest_bit(left)):
                strings[READY, word] |= left & -left
            left &= left - 1


@inline
def place_rotations(search: Search, state: int) -> None:
    """Place every ready rotation that lies on one wire.

    In a T layer, a T gate waits on its wire until the layer ends, and locks it: only gates that
    commute with the T may touch it. So its followers stay off any free wire, and the layer's axes
    stay independent. Those that are due go first.
    """
    small_code()
    strings, own, sets = search.strings[state], search.states[state], search.sets
    is_layered, before = search.progress[0].is_layered, -1
    while before != own.placed:
        before = own.placed
        for word in range(strings.shape[1]):
            left = strings[READY, word] & sets[PLACEABLE, word]
            while left:
                term, bit = 64 * word + lowest_bit(left), left & -left
                left ^= bit
                if search.weights[state, term] > 1:
                    continue
                wire = 0
                while not letter(search.strings, state, wire, term):
                    wire += 1
                locks, is_due = is_layered and sets[T_GATES, word] & bit, strings[DUE, word] & bit
                if search.marks[state, wire, LOCK] or (locks and own.quota > 0 and not is_due):
                    continue
                pauli = letter(search.strings, state, wire, term)
                rotation = search.terms[term].rotation
                record(search.beam, state, event(PLACEMENT, pauli, wire, rotation), state)
                for row in 2 * wire, 2 * wire + 1:
                    strings[row, word] &= ~bit
                for row in range(DUE, 0):
                    strings[row, word] &= ~bit
                search.weights[state, term] = 0
                own.placed, own.placed_hash = own.placed + 1, own.placed_hash ^ scramble(~rotation)
                own.quota -= is_due != 0
                if locks:
                    search.marks[state, wire, LOCK], own.room = pauli, own.room - 1
                else:
                    _release_followers(search.ancestors, search.neighbours, strings, term)


@inline
def end_layer(search: Search, state: int) -> None:
    """Let the waiting T gates act, which frees their wires and their followers."""
    small_code()
    strings = search.strings[state]
    for wire in range(search.progress[0].wires):
        search.marks[state, wire, LOCK] = 0
    for term in range(3 * search.progress[0].wires, len(search.terms)):
        if get_bit(strings, LIVE, term) and not _waits_for(search.ancestors, strings, term):
            strings[READY, term >> 6] |= 1 << (term & 63)


@inline
def weigh_terms(search: Search) -> None:
    """Set each term's mass and fee, as `Heuristic` has them.

    They go by how far off a term is for the leading state, so that all states have one measure.
    """
    small_code()
    progress, heuristic, terms = search.progress[0], search.heuristic[0], search.terms
    leader, placed = search.strings[progress.first], search.states[progress.first].placed
    nearness = _CLOSING_HORIZON / (_CLOSING_HORIZON + len(search.axes) - placed)
    closing = heuristic.closing * (heuristic.anchor + (1 - heuristic.anchor) * nearness)
    for term in range(len(terms)):
        if term < 3 * progress.wires:
            boost = _FOCUS_BOOST if output_of(term, progress.wires) == progress.focus else 1
            mass, name = closing * boost * get_bit(leader, LIVE, term), ~term
        else:
            name, followers = terms[term].rotation, 0
            distance = _waits_for(search.ancestors, leader, term)
            distance += heuristic.ageing * max(0, name - placed)
            mass, root = heuristic.mass, math.sqrt(1 / (1 + distance / heuristic.horizon))
            for _ in range(heuristic.steepness):
                mass *= root
            for word in range(leader.shape[1]):
                followers += popcount(search.neighbours[term, word] & ~search.ancestors[term, word])
            blocked = followers / (len(terms) - 3 * progress.wires)
            terms[term].fee = int(ONE_CNOT * (heuristic.fee + heuristic.blocking * blocked))
        jitter = scramble(name ^ progress.luck) & MASS_UNIT // 32 - 1  # it breaks ties
        terms[term].mass = int(mass * (MASS_UNIT + jitter))
    progress.mirror_mass = int(MASS_UNIT * closing * heuristic.mirror)
    progress.weighed_at = placed
    progress.work += 8 * len(terms)
