"""Beam search for moves that bring each of some Pauli strings down to one wire.

A state is those rows, and its cost is the sum of share(row) * price(weight(row)). The price is
concave, so light rows get finished first. Multiplying a row by a stabilizer is free, and is done
after each move wherever it lightens the row.
"""

import math
from collections.abc import Sequence

import numpy as np

from cnotopt.gf2.bits import bit_matrix, pack
from cnotopt.passes.states.code import LETTER_BITS, WIRE_BITS, Code, Move
from cnotopt.passes.states.slots import AWAY, Slots, letter_on, list_support, make_move, settle
from cnotopt.runtime.budget import Budget, Meter, may_go_on, spend
from cnotopt.runtime.jit import helper, kernel
from cnotopt.runtime.rng import scramble
from cnotopt.runtime.small_code import small_code
from cnotopt.search.beam import (
    Beam,
    child_at,
    is_new,
    new_beam,
    offer_child,
    path_to,
    record,
)
from cnotopt.search.shortlist import clear, cutoff, sort

_UNIT = 1 << 16  # the price of a row's second wire
_NOISE = (1 << 8) - 1  # breaks ties
_CHILDREN = 3  # for each slot; most are repeats, as moves commute
_MOST_WORDS = 1 << 22  # in the states of a level, and again in the paths
_MOST_PAIRS = 10_000  # of wires in a row, over all rows; past it the search is focused
_FOCUS_GAIN = 10  # about how many times fewer pairs it then weighs


def work_per_state(code: Code) -> int:
    """About what one state takes at the first level. Later ones take less."""
    weights = [code.weight(row) for row in code.rows]
    pairs = _pairs(code) // (_FOCUS_GAIN if _is_dense(code) else 1)
    listed = min(pairs, code.width**2 // 2)
    return 1000 + (pairs + 2 * listed) * (3 + len(code.letter_pairs)) + 60 * sum(weights)


def _pairs(code: Code) -> int:
    return sum(math.comb(code.weight(row), 2) for row in code.rows)


def _is_dense(code: Code) -> bool:
    return _pairs(code) > _MOST_PAIRS


def disentangling_moves(
    code: Code,
    shares: Sequence[int],
    power: float,
    width: int,
    most: int,
    seed: int,
    budget: Budget,
) -> list[Move] | None:
    """At most `most` moves that undo the code, if found. A row costs about weight ** power."""
    wires, count = code.width, len(code.rows)
    bits = bit_matrix(code.rows, 2 * wires)
    rows = np.hstack([pack(bits[:, :wires]), pack(bits[:, wires:])])
    width = max(1, min(width, _MOST_WORDS // max(rows.size, most, 1), wires**3))
    weights = np.maximum(np.arange(wires + AWAY + 2), 1.0)
    search = Slots(
        np.empty((2 * width, *rows.shape), np.int64),
        np.empty((2 * width, count), np.int64),
        np.empty(2 * width, np.int64),
        len(code.stabilizers),
        np.array(shares, np.int64),
        np.array([-1] * len(code.stabilizers) + list(code.homes), np.int64),
        (_UNIT * (weights**power - 1) / (2**power - 1)).astype(np.int64),
        np.array(code.letter_pairs, np.int64),
        seed,
        np.empty(wires, np.int64),
        np.empty(4 * wires, np.int64),
        np.zeros((wires * wires, len(code.letter_pairs) + 1), np.int64),
        np.empty(wires * wires, np.int64),
        np.ones(count, np.int64),
        _is_dense(code),
    )
    search.rows[0], search.weights[0] = rows, [code.weight(row) for row in code.rows]
    beam = new_beam(2 * width, _CHILDREN * width + 8, most * width)
    slot = _search(search, beam, most, budget.meter)
    return (
        None if slot < 0 else [Move.of(move) for move in path_to(beam, beam.nodes[slot]).tolist()]
    )


@kernel
def _search(search: Slots, beam: Beam, most: int, meter: Meter) -> int:
    """The slot of the cheapest finished state of the first level that has one, or -1."""
    small_code()
    width, count = len(search.costs) // 2, 1
    settle(search, 0, meter)
    for level in range(most + 1):
        first, finished = level % 2 * width, -1
        clear(beam.children)
        for slot in range(first, first + count):
            if not may_go_on(meter):
                return -1
            is_finished = not _offer_moves(search, beam, slot, meter)
            if is_finished and (finished < 0 or search.costs[slot] < search.costs[finished]):
                finished = slot
        if finished >= 0 or level == most:
            return finished
        count = 0
        for rank in range(sort(beam.children)):
            parent, move = child_at(beam, rank)
            slot = width - first + count
            make_move(search, parent, move, slot)
            if is_new(beam, settle(search, slot, meter)):
                record(beam, parent, move, slot)
                count += 1
                if count == width:
                    break
    return -1


@helper
def _offer_moves(search: Slots, beam: Beam, slot: int, meter: Meter) -> int:
    """Offer each move on two wires that share a row, and return how many such pairs there are.

    The move (a, P, b, Q) changes the cost by rise(a, P) + rise(b, Q) + shared(a, b, P, Q). A rise
    is what one more wire costs all the rows that anticommute with that letter. `shared` puts right
    the rows that have both wires: they lose one if they anticommute with just one of the letters.
    """
    small_code()
    rises, shared, support = search.by_letter, search.by_pair, search.support
    wires, kinds, listed, work = len(support), len(search.letter_pairs), 0, 0
    for index in range(len(rises)):
        rises[index] = 0
    lightest, least = 0, wires + 1
    for row in range(len(search.shares)):
        if 1 < search.weights[slot, row] < least:
            lightest, least = row, search.weights[slot, row]
    for row in range(len(search.shares)):
        weight, share = search.weights[slot, row], search.shares[row]
        if weight == 1:
            continue
        up = share * (search.prices[weight + 1] - search.prices[weight])
        down = share * (search.prices[weight - 1] - search.prices[weight])
        list_support(search, slot, row)
        kept = 0
        for index in range(weight):
            b, q = support[index] >> 2, support[index] & 3
            if search.is_focused and not letter_on(search.rows, slot, lightest, b):
                continue
            for letter in range(1, 4):
                rises[4 * b + letter] += up * (letter != q)
            support[kept], kept = support[index], kept + 1
            work += kept
            for first in range(kept - 1):
                pair, p = (support[first] >> 2) * wires + b, support[first] & 3
                search.pairs[listed] = pair
                listed += 1 - shared[pair, kinds]
                shared[pair, kinds] = 1
                for kind in range(kinds):
                    clashes = (search.letter_pairs[kind, 0] != p) + (
                        search.letter_pairs[kind, 1] != q
                    )
                    shared[pair, kind] += down * (clashes & 1) - up * clashes
    for index in range(listed):
        pair = search.pairs[index]
        a = pair // wires
        b, shared[pair, kinds] = pair - a * wires, 0
        for kind in range(kinds):
            p, q = search.letter_pairs[kind, 0], search.letter_pairs[kind, 1]
            score = search.costs[slot] + rises[4 * a + p] + rises[4 * b + q] + shared[pair, kind]
            shared[pair, kind] = 0
            if score <= cutoff(beam.children):
                move = (4 * a + p) << WIRE_BITS + LETTER_BITS | 4 * b + q
                noise = scramble(search.seed ^ move ^ slot << 40) & _NOISE
                offer_child(beam, score + noise, slot, move)
    spend(meter, 400 + (work + 2 * listed) * (3 + kinds))
    return listed
