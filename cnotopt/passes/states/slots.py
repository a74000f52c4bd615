"""The states of the beam: Pauli strings in slots, a move on them, and their lightening after it."""

from typing import NamedTuple

from cnotopt.gf2.bits import lowest_bit, popcount
from cnotopt.passes.states.code import LETTER_BITS, WIRE_BITS
from cnotopt.runtime.arrays import Ints, Words
from cnotopt.runtime.budget import Meter, spend
from cnotopt.runtime.jit import helper, inline
from cnotopt.runtime.rng import scramble
from cnotopt.runtime.small_code import small_code

AWAY = 2  # the weight added to a logical operator that has left its wire: what moving back takes


class Slots(NamedTuple):
    """The states of one search, their prices, and room to work in."""

    rows: Words  # by slot and row: X words, then Z words. Levels take the two halves in turn
    weights: Ints  # by slot and row
    costs: Ints  # by slot
    stabilizers: int  # how many rows are; the rest are logical operators
    shares: Ints  # by row
    homes: Ints  # by row: the wire on which it should end, or -1
    prices: Ints  # by weight
    letter_pairs: Ints  # the (P, Q) that moves may have
    seed: int
    support: Ints  # one row's wires and letters, as wire << 2 | letter
    by_letter: Ints  # a sum for each wire << 2 | letter
    by_pair: Ints  # by pair of wires: a sum for each letter pair, and last whether it is listed
    pairs: Ints  # those that share a row
    changed: Ints  # by row
    is_focused: bool  # whether moves are sought only among the wires of the lightest row


@helper
def make_move(search: Slots, parent: int, move: int, slot: int) -> None:
    """Rows that anticommute with P on wire a gain Q on wire b, and the other way round."""
    small_code()
    rows, words = search.rows, search.rows.shape[2] // 2
    first, second = move >> WIRE_BITS + LETTER_BITS, move & (1 << WIRE_BITS + LETTER_BITS) - 1
    a, p, b, q = first >> 2, first & 3, second >> 2, second & 3
    for row in range(rows.shape[1]):
        for word in range(2 * words):
            rows[slot, row, word] = rows[parent, row, word]
        on_a, on_b = letter_on(rows, slot, row, a), letter_on(rows, slot, row, b)
        gain_a, gain_b = p * (on_b != 0 and on_b != q), q * (on_a != 0 and on_a != p)
        weight = search.weights[parent, row]
        search.changed[row] = gain_a | gain_b
        if gain_a | gain_b:
            for wire, gain, held in ((a, gain_a, on_a), (b, gain_b, on_b)):
                rows[slot, row, wire >> 6] ^= (gain & 1) << (wire & 63)
                rows[slot, row, words + (wire >> 6)] ^= (gain >> 1) << (wire & 63)
                weight += (held != gain) - (held != 0)
        search.weights[slot, row] = weight


@helper
def settle(search: Slots, slot: int, meter: Meter) -> int:
    """Lighten the changed rows, and the others by them; set the cost; and return a hash.

    The hash is one round of colour refinement, so states that differ by the names of their wires,
    or of a wire's letters, count as one.
    """
    small_code()
    rows, weights, words = search.rows, search.weights, search.rows.shape[2] // 2
    count, row, work = rows.shape[1], 0, 0
    while row < count:
        if not search.changed[row]:
            row += 1
            continue
        search.changed[row], resume = 0, row + 1
        work += count * (1 + words)
        for other in range(count):
            weight = 0
            for word in range(words):
                xs = rows[slot, row, word] ^ rows[slot, other, word]
                weight += popcount(
                    xs | rows[slot, row, words + word] ^ rows[slot, other, words + word]
                )
            if weight >= max(weights[slot, row], weights[slot, other]) or other == row:
                continue
            target, source = row, other
            if other >= search.stabilizers or (
                row < search.stabilizers and weights[slot, other] > weights[slot, row]
            ):
                target, source = other, row
            if source < search.stabilizers and weight < weights[slot, target]:
                for word in range(2 * words):
                    rows[slot, target, word] ^= rows[slot, source, word]
                weights[slot, target], search.changed[target] = weight, 1
                resume = min(resume, target)
        row = resume
    colours, cost, state_hash = search.by_letter, 0, 0
    for index in range(len(colours)):
        colours[index] = 0
    for row in range(count):
        weight, home = weights[slot, row], search.homes[row]
        away = AWAY if home >= 0 and not letter_on(rows, slot, row, home) else 0
        cost += search.shares[row] * search.prices[weight + away]
        colour = scramble(weight + (home << 20)) >> 32
        list_support(search, slot, row)
        for index in range(weight):
            colours[search.support[index]] += colour
            colours[search.support[index] & -4] += colour
        work += 8 * weight + 6 * words
    for row in range(count):
        colour = 0
        list_support(search, slot, row)
        for index in range(weights[slot, row]):
            place = search.support[index]
            colour += scramble(colours[place] + 3 * colours[place & -4]) >> 24
        state_hash += scramble(colour) >> 16
    search.costs[slot] = cost
    spend(meter, 300 + 3 * work // 2)
    return scramble(state_hash ^ cost)


@inline
def letter_on(rows: Words, slot: int, row: int, wire: int) -> int:
    """A row's letter on a wire, or 0."""
    x = rows[slot, row, wire >> 6] >> (wire & 63) & 1
    z = rows[slot, row, rows.shape[2] // 2 + (wire >> 6)] >> (wire & 63) & 1
    return int(x | z << 1)


@inline
def list_support(search: Slots, slot: int, row: int) -> None:
    """Fill `support` from a row."""
    small_code()
    rows, words, count = search.rows, search.rows.shape[2] // 2, 0
    for word in range(words):
        xs, zs = rows[slot, row, word], rows[slot, row, words + word]
        held = xs | zs
        while held:
            bit = lowest_bit(held)
            held ^= 1 << bit
            search.support[count] = (64 * word + bit) << 2 | xs >> bit & 1 | (zs >> bit & 1) << 1
            count += 1
