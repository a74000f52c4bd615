"""T layers as a constraint on the beam: it fills one slot of the schedule at a time.

A few prefixes are carried from slot to slot, each with deadlines which show that the rest fits.
A state may end a slot once it has met its quota, and also goes on while it stays near the best that
has ended. It first picks its own terms from among the substitutes of those that are due. If the
rest then fits for none, the slot is searched again with the due ones alone.
"""

from cnotopt.gf2.bits import get_bit, popcount
from cnotopt.passes.network.deadlines import Layers, reschedule
from cnotopt.passes.network.moves import END_OF_SLOT, event
from cnotopt.passes.network.states import (
    DUE,
    FIRST_STATE,
    LIVE,
    NEVER,
    PLACEABLE,
    T_GATES,
    Search,
    copy_state,
)
from cnotopt.passes.network.window import admit_rotations, end_layer, weigh_terms
from cnotopt.runtime.jit import inline
from cnotopt.runtime.small_code import small_code
from cnotopt.search.beam import record
from cnotopt.search.shortlist import ITEM, SCORE, VACANT, cutoff, offer, sort


@inline
def offer_ending(search: Search, layers: Layers, state: int, score: int) -> None:
    """Keep a copy of a state that has met its quota, if it is among the best."""
    if search.states[state].quota <= 0 and score < cutoff(layers.endings):
        place = layers.endings[0, ITEM]
        copy_state(search, state, place)
        offer(layers.endings, score, place)
        layers.clock[0].best_ending = min(layers.clock[0].best_ending, score)


@inline
def next_slot(search: Search, layers: Layers) -> bool:
    """With the beam empty, fill it from the best endings that fit, or say that there are none.

    After the last slot, the search is no longer layered.
    """
    small_code()
    progress, clock = search.progress[0], layers.clock[0]
    slot, admitted = clock.slot + clock.stride, progress.admitted
    if admitted < len(layers.given) and layers.given[admitted] <= clock.slot:
        slot = clock.slot  # it has more rotations than the window holds
    count = _choose_prefixes(search, layers, slot)
    if count:
        clock.slot, clock.prefixes, clock.bank, clock.is_exact = slot, count, 1 - clock.bank, 0
        _admit(search, layers)
    elif clock.is_exact:
        return False
    else:
        clock.is_exact = 1
    first = _first_prefix(search, layers)
    progress.is_layered = search.states[first].placed < len(search.axes)
    progress.first, progress.count = FIRST_STATE, 0
    for prefix in range(first, first + clock.prefixes):
        if progress.is_layered or search.states[prefix].placed == len(search.axes):
            copy_state(search, prefix, FIRST_STATE + progress.count)
            _set_quota(search, layers, FIRST_STATE + progress.count)
            progress.count += 1
    for word in range(search.sets.shape[1] * (clock.slot >= 0)):
        search.sets[PLACEABLE, word] = search.sets[T_GATES, word] ^ (clock.slot & 1) - 1
    for place in range(len(layers.endings)):
        layers.endings[place, SCORE] = VACANT
        layers.endings[place, ITEM] = first - 1 - place
    clock.best_ending, progress.epoch, progress.idle = NEVER, progress.epoch + 1, 0
    weigh_terms(search)
    return True


@inline
def _first_prefix(search: Search, layers: Layers) -> int:
    """The prefixes are the last states, and the endings lie before them."""
    return len(search.states) - len(layers.endings) // 2


@inline
def _choose_prefixes(search: Search, layers: Layers, slot: int) -> int:
    """Make the best endings that fit from this slot on the prefixes, and return how many."""
    small_code()
    endings, first, bank = layers.endings, _first_prefix(search, layers), layers.clock[0].bank
    count, last_score = 0, VACANT
    for rank in range(sort(endings)):
        state = endings[rank, ITEM]
        if first + count == len(search.states) or endings[rank, SCORE] == last_score:
            continue
        last_score, own, twin = endings[rank, SCORE], search.states[state], 0
        end_layer(search, state)
        while twin < count and search.states[first + twin].placed_hash != own.placed_hash:
            twin += 1
        old, new = layers.deadlines[bank, own.prefix], layers.deadlines[1 - bank, count]
        if twin < count:  # it has the same rotations left, so the same schedule will do
            for term in range(len(new)):
                new[term] = layers.deadlines[1 - bank, twin, term]
            for word in range(search.strings.shape[2]):
                search.strings[state, DUE, word] = search.strings[first + twin, DUE, word]
        elif not reschedule(search, layers, state, old, new, slot):
            continue
        own.prefix = count
        record(search.beam, state, event(END_OF_SLOT, 0, 0, 0), state)
        copy_state(search, state, first + count)
        count += 1
    return count


@inline
def _admit(search: Search, layers: Layers) -> None:
    """Let rotations into the window, and into each prefix's schedule at their given deadlines."""
    small_code()
    clock, partition, before = layers.clock[0], layers.partition, search.progress[0].admitted
    first = _first_prefix(search, layers)
    admit_rotations(search, first, clock.prefixes)
    for term in range(3 * search.progress[0].wires, len(search.terms)):
        rotation = search.terms[term].rotation
        if rotation >= before and get_bit(search.strings[first], LIVE, term):
            partition.order.is_t[term] = search.is_t[rotation]
            for word in range(search.axes.shape[1]):
                partition.axes[term, word] = search.axes[rotation, word]
            for prefix in range(clock.prefixes):
                layers.deadlines[clock.bank, prefix, term] = layers.given[rotation]


@inline
def _set_quota(search: Search, layers: Layers, state: int) -> None:
    """A state must place as many terms as have their deadline now."""
    small_code()
    clock, own = layers.clock[0], search.states[state]
    strings, deadlines = search.strings[state], layers.deadlines[clock.bank, own.prefix]
    for word in range(strings.shape[1] * clock.is_exact):
        strings[DUE, word] = 0
    own.quota = due = 0
    for term in range(3 * search.progress[0].wires, len(deadlines)):
        if get_bit(strings, LIVE, term) and deadlines[term] == clock.slot:
            strings[DUE, term >> 6] |= 1 << (term & 63)
            own.quota += 1
    for word in range(strings.shape[1]):
        due += popcount(strings[DUE, word])
    t_gates_left = clock.t_gates * (1 - own.placed / len(search.axes))
    share = t_gates_left / max(1, (clock.last + 1 - clock.slot) // 2)
    own.is_exact, own.room = due == own.quota, 1 + int((1 + search.heuristic[0].hurry) * share)
    search.progress[0].work += 4 * len(deadlines)
