"""The beam search: each step adds one CNOT to every state, and keeps the best of those it makes.

A state's score is the price of its CNOTs so far, plus its value.
"""

from cnotopt.gf2.bits import get_bit, lowest_bit
from cnotopt.passes.network.aims import offer_moves
from cnotopt.passes.network.deadlines import Layers
from cnotopt.passes.network.layers import next_slot, offer_ending
from cnotopt.passes.network.moves import GATE, apply_gate, event, flip, parts_of, swaps_left
from cnotopt.passes.network.states import (
    DEPTH,
    FINISHED,
    FIRST_STATE,
    LIVE,
    NEVER,
    NO_WIRE,
    ONE_CNOT,
    SAVED,
    Search,
    copy_state,
)
from cnotopt.passes.network.trees import Trees, measure_trees, tally_edge
from cnotopt.passes.network.values import evaluate, gate_change, mirror_value, tally_pair
from cnotopt.passes.network.window import admit_rotations, place_rotations, weigh_terms
from cnotopt.runtime.budget import Meter, may_go_on, spend
from cnotopt.runtime.jit import inline, kernel
from cnotopt.runtime.references import by_reference
from cnotopt.runtime.rng import scramble
from cnotopt.runtime.small_code import small_code
from cnotopt.search.beam import child_at, is_new, offer_child, record, room_left
from cnotopt.search.shortlist import SCORE, clear, sort

PAUSED = 0  # for work, a stop, or room to record moves
ENDED = 1
LAYERED = 2  # the last T layer is filled
STALLED = 3  # the closing Clifford gets no simpler; the state to go on from is SAVED
DECOUPLED = 4  # the focus has reached its wire, in the state that is SAVED
_PATIENCE = 6  # steps without progress


@kernel
def advance_freely(search: Search, layers: Layers, meter: Meter) -> int:
    """`_advance` with every pair of wires alike. It compiles no code for devices."""
    small_code()
    return _advance(by_reference(search), by_reference(layers), None, meter)


@kernel
def advance_on_device(search: Search, trees: Trees, meter: Meter) -> int:
    """`_advance` with moves on edges alone. A locked wire could block a tree, so with no layers."""
    small_code()
    return _advance(by_reference(search), None, by_reference(trees), meter)


@inline
def moves_a_step(search: Search) -> int:
    """The most that one step records."""
    return len(search.states) * (len(search.terms) + 2)


@inline
def _advance(search: Search, layers: Layers | None, trees: Trees | None, meter: Meter) -> int:
    """Step the beam until it ends or needs its caller, and say why.

    Invariant: each present state's path, and then its live terms, make the target.
    """
    small_code()
    progress = search.progress[0]
    while may_go_on(meter) and room_left(search.beam) > moves_a_step(search):
        spend(meter, progress.work + 100)
        progress.work, bound = 0, NEVER
        if layers is not None:  # noqa: SIM102 (Numba prunes only a test that stands alone)
            if progress.is_layered and not progress.count:
                if not next_slot(search, layers):
                    return ENDED
                if not progress.is_layered:
                    return LAYERED
        if _place(search):
            continue
        if search.states[progress.first].price >= progress.best:
            return ENDED
        is_strict = progress.idle > _PATIENCE or progress.focus != NO_WIRE
        clear(search.beam.children)
        for state in range(progress.first, progress.first + progress.count):
            score = search.states[state].price + _value(search, trees, state)
            if layers is not None:  # noqa: SIM102
                if progress.is_layered:
                    offer_ending(search, layers, state, score)
                    bound = layers.clock[0].best_ending + int(ONE_CNOT * search.heuristic[0].fee)
            if _is_closing(search, state) and _note_closing(search, state, score):
                return DECOUPLED
            _expand(search, trees, state, score, is_strict)
        if _is_closing(search, progress.first) and is_strict and progress.focus == NO_WIRE:
            return STALLED
        progress.idle += 1
        if not _select(search, trees, bound, is_strict):
            if progress.is_layered:
                progress.count = 0
            elif is_strict:
                return ENDED
            progress.idle = _PATIENCE + 1
    return PAUSED


@inline
def _is_closing(search: Search, state: int) -> bool:
    return search.states[state].placed == len(search.axes) and not search.progress[0].is_layered


@inline
def _place(search: Search) -> bool:
    """Place rotations and move the window on. Says if a state used it up, and is now alone."""
    small_code()
    progress = search.progress[0]
    if not progress.is_layered and progress.admitted < len(search.axes):
        admit_rotations(search, progress.first, progress.count)
    for state in range(progress.first, progress.first + progress.count):
        place_rotations(search, state)
        placed = search.states[state].placed
        if placed > progress.most_placed:
            progress.most_placed, progress.idle = placed, 0
        if placed == progress.admitted < len(search.axes) and not progress.is_layered:
            progress.first, progress.count = state, 1
            return True
    if not progress.is_layered and progress.weighed_at != search.states[progress.first].placed:
        weigh_terms(search)
    return False


@inline
def _value(search: Search, trees: Trees | None, state: int) -> int:
    if trees is None:
        return evaluate(search, state, search.weights[state])
    else:
        measure_trees(search, trees, state)
        return evaluate(search, state, trees.sizes)


@inline
def _note_closing(search: Search, state: int, score: int) -> bool:
    """Keep a state that is finished, or the simplest so far. Says if its focus is decoupled."""
    small_code()
    progress, price = search.progress[0], search.states[state].price
    swaps = swaps_left(search, state)
    if swaps >= 0 and price + swaps * progress.swap_price < progress.best:
        progress.best = price + swaps * progress.swap_price
        copy_state(search, state, FINISHED)
    is_decoupled = progress.focus != NO_WIRE
    for term in range(2 * max(progress.focus, 0), 2 * progress.focus + 2):
        is_decoupled &= search.terms[term].size <= 1 or not get_bit(
            search.strings[state], LIVE, term
        )
    if is_decoupled or (state == progress.first and score - price < progress.lowest):
        progress.lowest, progress.idle = score - price, 0
        copy_state(search, state, SAVED)
    return bool(is_decoupled)


@inline
def _expand(search: Search, trees: Trees | None, state: int, score: int, is_strict: bool) -> None:
    """Offer the beam the children of the state last valued."""
    small_code()
    progress, marks = search.progress[0], search.marks
    depth_price = int(ONE_CNOT * search.heuristic[0].depth)
    for index in range(offer_moves(search, trees, state, is_strict)):
        pair = search.pairs[index]
        a, b = divmod(pair, progress.wires)
        base = score + _gate_price(trees, a, b)
        base += depth_price * max(marks[state, a, DEPTH], marks[state, b, DEPTH])
        if trees is None:
            tally_pair(search, state, a, b)
        else:
            tally_edge(search, trees, state, a, b)
        if progress.mirror_mass:
            base -= mirror_value(search, state, a, b, 0)
        moves, search.offered[pair] = search.offered[pair] + 0, 0
        progress.work += 30
        while moves:
            letters = lowest_bit(moves)
            moves &= moves - 1
            child = base + gate_change(search.toggles, letters)
            if progress.mirror_mass:
                child += mirror_value(search, state, a, b, letters)
                child += scramble(progress.luck ^ progress.work ^ progress.steps << 32) & 15
                progress.work += 8 * search.own_terms.shape[1]
            offer_child(search.beam, child, state, event(GATE, letters, a, b))
            progress.work += 20


@inline
def _gate_price(trees: Trees | None, a: int, b: int) -> int:
    if trees is None:
        return ONE_CNOT
    else:
        return int(ONE_CNOT * trees.edge_weights[a, b])


@inline
def _select(search: Search, trees: Trees | None, bound: int, is_strict: bool) -> bool:
    """Make the best new children the present states, with their inverses where those count."""
    small_code()
    progress, beam = search.progress[0], search.beam
    first = FIRST_STATE + 2 * progress.width * (progress.first < FIRST_STATE + 2 * progress.width)
    count = kept = 0
    for rank in range(sort(beam.children)):
        score = beam.children[rank, SCORE]
        if kept == progress.width or score >= bound:
            break
        if progress.is_layered and rank and score == beam.children[rank - 1, SCORE]:
            continue  # no two masses are equal, so it has the same weights as the last
        (source, move), target = child_at(beam, rank), first + count
        for is_inverse in range(2):
            copy_state(search, source, target)
            child = search.states[target]
            if is_inverse:
                flip(search, source, target)
            else:
                _, letters, a, b = parts_of(move)
                apply_gate(search, target, a, b, letters)
                child.price += _gate_price(trees, a, b)
                record(beam, source, move, target)
            # Where every step is a gain, a state that was seen at another price is new.
            age = progress.epoch + child.price * (is_strict or progress.is_layered)
            progress.work += 150
            if not is_new(beam, child.frame_hash ^ child.placed_hash ^ scramble(age)):
                break
            count, kept = count + 1, kept + 1 - is_inverse
            if is_strict or not progress.mirror_mass or not _is_closing(search, target):
                break
            source, target = target, target + 1
    if count:
        progress.first, progress.count, progress.steps = first, count, progress.steps + 1
    return count > 0
