"""Which moves are worth scoring: those that make one of the smallest terms that are due smaller.

With no excess, the least size of such a term falls at every step, so a search always gets on.
"""

from cnotopt.clifford.letters import LETTER_Y
from cnotopt.gf2.bits import flip_bit, get_bit, lowest_bit, popcount
from cnotopt.passes.network.states import (
    AIMS,
    DUE,
    LIVE,
    LOCK,
    NEVER,
    NO_WIRE,
    PLACEABLE,
    READY,
    Search,
    letter,
    wire_bits,
)
from cnotopt.passes.network.trees import Trees, grow_tree, home_of
from cnotopt.runtime.arrays import Words
from cnotopt.runtime.jit import inline
from cnotopt.runtime.small_code import small_code

# Sets of moves, with bit 4P + Q for C(P,Q).
_ALL_MOVES = 0xEEE0
_FIRST_IS, _SECOND_IS = 0xE, 0x1110  # shifted by 4P or by Q, the moves with that letter


@inline
def offer_moves(search: Search, trees: Trees | None, state: int, is_strict: bool) -> int:
    """List pairs with their moves, for the state last valued, and return how many."""
    small_code()
    progress, heuristic, aims = search.progress[0], search.heuristic[0], search.sets[AIMS]
    is_closing = _choose_aims(search, trees, state)
    level = _lowest_level(search, state, 0)
    limit = level + (0 if is_strict else heuristic.excess)
    if is_closing:
        limit = NEVER - 1
        if trees is None and progress.focus == NO_WIRE:
            limit = min(level, progress.lightest) + heuristic.closing_excess
    count = 0
    while level <= limit and level < NEVER:
        for turn in range(len(aims)):
            word = (turn + progress.steps) % len(aims)  # if pairs are too many, others each step
            left, chosen = aims[word], 0
            while left:
                chosen |= left & -left * (
                    _level(search, state, 64 * word + lowest_bit(left)) == level
                )
                left &= left - 1
            if trees is None:
                count = _offer_pairs(search, state, word, chosen, count)
            else:
                while chosen and count < heuristic.pairs:
                    count = _offer_edges(
                        search, trees, state, 64 * word + lowest_bit(chosen), count
                    )
                    chosen &= chosen - 1
            if count >= heuristic.pairs:
                return count
        level = _lowest_level(search, state, level) if level < limit else NEVER
    return count


@inline
def _choose_aims(search: Search, trees: Trees | None, state: int) -> bool:
    """Set the terms that are due, and say whether they are the closing Clifford's."""
    small_code()
    progress, own, strings = search.progress[0], search.states[state], search.strings[state]
    is_closing = own.placed == len(search.axes) and not progress.is_layered
    for word in range(strings.shape[1]):
        aims = strings[READY, word] & search.sets[PLACEABLE, word]
        if progress.is_layered and aims:
            reached = 0  # a term on locked wires alone depends on the layer's others
            for wire in range(progress.wires):
                x, z = wire_bits(search.strings, state, wire, word)
                reached |= 0 if search.marks[state, wire, LOCK] else x | z
            aims &= reached & (strings[DUE, word] if own.quota > 0 else -(own.room > 0))
        search.sets[AIMS, word] = aims
    for term in range(2 * progress.wires * is_closing):  # X and Z are enough to find the moves
        is_aim = progress.focus == NO_WIRE or progress.focus == term >> 1
        if trees is not None and term == 2 * progress.focus + 1:  # the X goes home first
            is_aim = search.terms[term - 1].size <= 1
        if is_aim and get_bit(strings, LIVE, term):
            flip_bit(search.sets, AIMS, term)
    return bool(is_closing)


@inline
def _level(search: Search, state: int, term: int) -> int:
    """A rotation's size, or that of a closing term's three together; 0 if it needs no move."""
    terms, wires = search.terms, search.progress[0].wires
    size: int = terms[term].size
    if size <= 1:
        return 0
    if term >= 3 * wires:
        return size
    if not get_bit(search.strings[state], LIVE, term ^ 1):
        return 3 * size
    return size + int(terms[term ^ 1].size + terms[2 * wires + (term >> 1)].size)


@inline
def _lowest_level(search: Search, state: int, above: int) -> int:
    """The least `_level` of an aim that is above this one, or NEVER."""
    small_code()
    lowest = NEVER
    for word in range(search.sets.shape[1]):
        left = search.sets[AIMS, word]
        search.progress[0].work += 4 * popcount(left)
        while left:
            level = _level(search, state, 64 * word + lowest_bit(left))
            left &= left - 1
            lowest = min(lowest, level if level > above else NEVER)
    return lowest


@inline
def _offer_pairs(search: Search, state: int, word: int, chosen: int, count: int) -> int:
    """Off a device, any two of a term's wires will do."""
    small_code()
    progress, strings, supports = search.progress[0], search.strings, search.supports
    for wire in range(progress.wires if chosen else 0):
        x, z = wire_bits(strings, state, wire, word)
        left = (x | z) & chosen
        while left:
            support = supports[lowest_bit(left)]
            left &= left - 1
            support[0] += 1
            support[support[0]] = wire
    progress.work += 2 * progress.wires * (chosen != 0)
    while chosen:
        term, support = 64 * word + lowest_bit(chosen), supports[lowest_bit(chosen)]
        size, support[0], chosen = support[0], 0, chosen & chosen - 1
        first = progress.steps % size
        for turn in range(size * (size - 1) >> 1):
            if count >= search.heuristic[0].pairs:
                break
            first = first + 1 if first + 1 < size else 0
            second = first + 1 + (turn // size if turn >= size else 0)
            a, b = support[1 + first], support[1 + second - size * (second >= size)]
            a, b = min(a, b), max(a, b)
            off_a, off_b = _toggling(strings, state, a, b, term)
            if search.heuristic[0].avoids_y:
                off_a &= ~(_SECOND_IS << LETTER_Y)
                off_b &= ~(_FIRST_IS << 4 * LETTER_Y)
            moves = off_a | off_b
            if term < 2 * progress.wires and get_bit(strings[state], LIVE, term ^ 1):
                # Only a move that lightens two of an output's three terms is a gain.
                moves &= _lightening(strings, state, a, b, term ^ 1) | _lightening(
                    strings, state, a, b, 2 * progress.wires + (term >> 1)
                )
            count = _offer(search, state, a, b, moves, count)
    return count


@inline
def _offer_edges(search: Search, trees: Trees, state: int, term: int, count: int) -> int:
    """On a device, a tree shrinks by losing a leaf, or by a step across one of its gaps."""
    small_code()
    size, _ = grow_tree(search.strings, trees, state, term, NO_WIRE)
    terminals, parents, distances = trees.terminals, trees.gaps, trees.distances
    degrees = search.supports[0]
    for index in range(size - 1):
        parents[index] = index + 1
        for other in range(index + 2, size):
            nearest = distances[terminals[index], terminals[parents[index]]]
            if distances[terminals[index], terminals[other]] < nearest:
                parents[index] = other
        degrees[index] += 1
        degrees[parents[index]] += 1
    for end in range(2 * size - 2):
        near, far = (end >> 1, parents[end >> 1]) if end & 1 else (parents[end >> 1], end >> 1)
        a, goal = terminals[near], terminals[far]
        is_leaf = degrees[far] == 1 and goal != home_of(trees, term)
        for b in trees.neighbours[a]:
            is_on_way = b != NO_WIRE and distances[b, goal] < distances[a, goal]
            if is_on_way and (is_leaf or not letter(search.strings, state, b, term)):
                low, high = min(a, b), max(a, b)
                off_low, off_high = _toggling(search.strings, state, low, high, term)
                moves = off_low if b == low else off_high
                if term == 2 * search.progress[0].focus + 1:  # its X is home, and must stay there
                    off_low, off_high = _toggling(search.strings, state, low, high, term - 1)
                    moves &= ~(
                        (off_low | off_high) * get_bit(search.strings[state], LIVE, term - 1)
                    )
                if count < search.heuristic[0].pairs:
                    count = _offer(search, state, low, high, moves, count)
    for index in range(size):
        degrees[index] = 0
    search.progress[0].work += 2 * (size * size + len(distances))
    return count


@inline
def _offer(search: Search, state: int, a: int, b: int, moves: int, count: int) -> int:
    """Add those of the moves on wires a < b that the locks allow."""
    lock_a, lock_b = search.marks[state, a, LOCK], search.marks[state, b, LOCK]
    moves &= _commuting(lock_a, _FIRST_IS << 4 * lock_a) & _commuting(lock_b, _SECOND_IS << lock_b)
    search.pairs[count] = pair = a * search.progress[0].wires + b
    count += (moves != 0) & (search.offered[pair] == 0)
    search.offered[pair] |= moves
    search.progress[0].work += 15
    return int(count)


@inline
def _commuting(pauli: int, moves_with_it: int) -> int:
    return moves_with_it if pauli else _ALL_MOVES


@inline
def _toggling(strings: Words, state: int, a: int, b: int, term: int) -> tuple[int, int]:
    """The moves that add wire a to a term or remove it, and those that do so with b."""
    p, q = letter(strings, state, a, term), letter(strings, state, b, term)
    on_a, on_b = _commuting(p, _FIRST_IS << 4 * p), _commuting(q, _SECOND_IS << q)
    return on_a & ~on_b, on_b & ~on_a


@inline
def _lightening(strings: Words, state: int, a: int, b: int, term: int) -> int:
    """The moves that remove wire a or b from a term."""
    p, q = letter(strings, state, a, term), letter(strings, state, b, term)
    return _FIRST_IS << 4 * p ^ _SECOND_IS << q if p and q else 0
