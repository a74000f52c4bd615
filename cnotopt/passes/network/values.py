"""A state's value, lower being nearer the end, and what the moves on a pair of wires do to it.

The value is the sum over the terms of fee + mass * curve(size). Off a device, the weights of the
closing Clifford's inverse count too, as they show gains that its own do not.
"""

import numpy as np
from numpy.typing import NDArray

from cnotopt.gf2.bits import lowest_bit, popcount
from cnotopt.passes.network.states import (
    AWAY_CURVE,
    CLOSING,
    CLOSING_CURVE,
    DUE,
    FALL,
    MASS_UNIT,
    NEVER,
    PLACEABLE,
    READY,
    RISE,
    ROTATION_CURVE,
    VALUE,
    Search,
    anticommuting,
    letter_at,
    wire_bits,
)
from cnotopt.runtime.arrays import Ints, Records
from cnotopt.runtime.jit import helper, inline
from cnotopt.runtime.small_code import small_code


@inline
def evaluate(search: Search, state: int, sizes: NDArray[np.int16]) -> int:
    """A state's value, given its terms' sizes. Sets each term's size, rise and fall."""
    small_code()
    progress, strings, terms = search.progress[0], search.strings, search.terms
    curve, closing = search.curves[ROTATION_CURVE], 3 * progress.wires
    value = _value_terms(terms[:closing], sizes[:closing], search.curves[CLOSING_CURVE])
    value += _value_terms(terms[closing:], sizes[closing:], curve)
    urgency = int(MASS_UNIT * search.heuristic[0].urgency) * search.states[state].is_exact
    for word in range(strings.shape[2]):
        left = strings[state, READY, word] & search.sets[PLACEABLE, word]
        progress.work += 4 * popcount(left)
        while left:  # these are rid of their fee as soon as they lie on one wire
            term = terms[64 * word + lowest_bit(left)]
            mass = urgency * (strings[state, DUE, word] & left & -left != 0)
            left &= left - 1
            value += mass * curve[term.size, VALUE] - term.fee * (term.size == 1)
            term.rise += mass * curve[term.size, RISE] + term.fee * (term.size == 1)
            term.fall += mass * curve[term.size, FALL] + term.fee * (term.size == 2)
    progress.lightest = NEVER
    for wire in range(progress.wires):
        search.rises[wire, 0] = 0
        if progress.mirror_mass:
            weight, is_home = _inverse_weight(search, state, wire, wire, 0)
            value += _inverse_value(search, weight, is_home)
            progress.lightest = min(progress.lightest, weight if weight > 3 else NEVER)
    progress.work += 60 + len(terms) + 3 * progress.wires
    return int(value)


@helper
def _value_terms(terms: Records, sizes: NDArray[np.int16], curve: Ints) -> int:
    small_code()
    value = 0
    for index in range(len(terms)):
        term, size = terms[index], np.uint16(sizes[index])
        value += term.mass * curve[size, VALUE] + (term.fee if size else 0)
        term.size, term.rise = size, term.mass * curve[size, RISE]
        term.fall = term.mass * curve[size, FALL]
    return value


@inline
def mirror_value(search: Search, state: int, a: int, b: int, letters: int) -> int:
    """The value of two wires' terms in the inverse of the closing Clifford, after a move."""
    small_code()
    value = 0
    for _ in range(2):
        weight, is_home = _inverse_weight(search, state, a, b, letters)
        value += _inverse_value(search, weight, is_home)
        a, b, letters = b, a, letters >> 2 | (letters & 3) << 2
    return value


@inline
def _inverse_weight(search: Search, state: int, a: int, b: int, letters: int) -> tuple[int, bool]:
    """The closing terms on wire a are as many as the weight of its X, Z and Y in the inverse."""
    small_code()
    p, q = letters >> 2, letters & 3
    weight = own = 0
    for word in range(search.own_terms.shape[1]):
        xa, za = wire_bits(search.strings, state, a, word)
        xb, zb = wire_bits(search.strings, state, b, word)
        on_b = anticommuting(xb, zb, q)
        on_a = xa ^ on_b & -(p & 1) | za ^ on_b & -(p >> 1)
        weight += popcount(on_a & search.sets[CLOSING, word])
        own += popcount(on_a & search.own_terms[a, word])
    return weight, own == 3


@inline
def _inverse_value(search: Search, weight: int, is_home: bool) -> int:
    return int(search.progress[0].mirror_mass * search.curves[AWAY_CURVE - is_home, weight, VALUE])


@inline
def tally_pair(search: Search, state: int, a: int, b: int) -> None:
    """Fill `toggles`, off a device. Only the terms on both wires need a visit."""
    small_code()
    strings, toggles, rises = search.strings, search.toggles, search.rises
    for side in range(2):
        _sum_rises(search, state, b if side else a)
    for p in range(1, 4):
        toggles[0, 0, p], toggles[1, 0, p] = rises[b, p], rises[a, p]
        toggles[0, p, 1] = toggles[0, p, 2] = toggles[0, p, 3] = 0
    for word in range(strings.shape[2]):
        xa, za = wire_bits(strings, state, a, word)
        xb, zb = wire_bits(strings, state, b, word)
        left = (xa | za) & (xb | zb)
        search.progress[0].work += 3 * popcount(left) + 4
        while left:
            bit = lowest_bit(left)
            left &= left - 1
            p, q, term = (
                letter_at(xa, za, bit),
                letter_at(xb, zb, bit),
                search.terms[64 * word + bit],
            )
            toggles[0, p, q] -= term.fall
            toggles[0, 0, q] -= term.rise
            toggles[1, 0, p] -= term.rise
    for p in range(1, 4):
        for q in range(1, 4):
            toggles[1, q, p] = toggles[0, p, q]


@inline
def _sum_rises(search: Search, state: int, wire: int) -> None:
    """Fill `rises` for a wire, once for each state: by letter, the sum of its terms' rises."""
    small_code()
    rises = search.rises
    if not rises[wire, 0]:
        rises[wire, 0], rises[wire, 1], rises[wire, 2], rises[wire, 3] = 1, 0, 0, 0
        for word in range(search.strings.shape[2]):
            x, z = wire_bits(search.strings, state, wire, word)
            left = x | z
            search.progress[0].work += 2 * popcount(left) + 4
            while left:
                bit = lowest_bit(left)
                left &= left - 1
                rises[wire, letter_at(x, z, bit)] += search.terms[64 * word + bit].rise


@inline
def gate_change(toggles: Ints, letters: int) -> int:
    """What C(P,Q) on the pair just tallied does to the value of the terms.

    A term toggles a wire if it commutes with the gate there, and anticommutes on the other wire.
    """
    p, q = letters >> 2, letters & 3
    other_p, other_q = 1 + (p == 1), 1 + (q == 1)  # with the XOR of each, the two other letters
    on_a = toggles[0, p, other_q] + toggles[0, p, q ^ other_q]
    on_a += toggles[0, 0, other_q] + toggles[0, 0, q ^ other_q]
    on_b = toggles[1, q, other_p] + toggles[1, q, p ^ other_p]
    on_b += toggles[1, 0, other_p] + toggles[1, 0, p ^ other_p]
    return int(on_a + on_b)
