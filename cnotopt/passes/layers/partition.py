"""Matroid partitioning: dealing parities into layers, each of them linearly independent.

This is how Amy, Maslov and Mosca (arXiv:1303.2042) minimize T-depth. Each layer is kept as a full
basis, padded with fillers. A parity that needs a filler can take its place. One that needs none
can still push out any member that it needs, which then looks for a place in turn; the shortest
such chain keeps every layer independent.
"""

from typing import NamedTuple

import numpy as np

from cnotopt.gf2.bits import flip_bit, lowest_bit, pack
from cnotopt.runtime.arrays import Bits, Ints, Records, Words
from cnotopt.runtime.jit import helper, inline, kernel

_TERM = np.dtype(
    [
        ("layer", "i8"),  # -1 if it has none
        ("place", "i8"),
        ("pushed_by", "i8"),
    ],
    align=True,
)


class _Layers(NamedTuple):
    parities: Words  # by term
    terms: Records
    wires: Words  # by layer and wire: the members that sum to that wire
    members: Ints  # by layer and place: a term
    fillers: Words  # by layer: the places that hold no term
    unseen: Words  # by layer: the places that the search has yet to queue
    queue: Ints  # rows of layer and place
    needed: Words  # the members that sum to one parity


class Partition:
    """Layers over the rows of a 0/1 matrix, empty at first."""

    def __init__(self, parities: Bits, layers: int) -> None:
        count, width = parities.shape
        self._unit_rows = pack(np.eye(width, dtype=np.uint8))
        self._all_places = pack(np.ones((1, width), dtype=np.uint8))
        terms = np.zeros(count, _TERM)
        terms["layer"] = -1
        self._layers = _Layers(
            pack(parities),
            terms,
            np.repeat(self._unit_rows[None], layers, axis=0),
            np.full((layers, width), -1, dtype=np.int64),
            np.repeat(self._all_places, layers, axis=0),
            np.repeat(self._all_places, layers, axis=0),
            np.zeros((count, 2), dtype=np.int64),
            self._unit_rows[0].copy(),
        )

    @property
    def layers(self) -> int:
        """How many layers there are."""
        return len(self._layers.members)

    def insert(self, terms: Ints) -> Ints:
        """Add as many of these rows as will fit, the earlier ones first. Returns the others."""
        self._layers.unseen[:] = self._all_places
        _insert(self._layers, terms)
        return terms[self._layers.terms["layer"][terms] < 0]

    def add_layer(self) -> None:
        """Open one more layer."""
        wires, members = self._layers.wires, self._layers.members
        self._layers = self._layers._replace(
            wires=np.concatenate([wires, self._unit_rows[None]]),
            members=np.concatenate([members, np.full((1, members.shape[1]), -1)]),
            fillers=np.concatenate([self._layers.fillers, self._all_places]),
            unseen=np.concatenate([self._layers.unseen, self._all_places]),
        )

    def last_layer(self) -> Ints:
        """The rows in the newest layer."""
        return np.flatnonzero(self._layers.terms["layer"] == self.layers - 1)


@kernel
def _insert(layers: _Layers, order: Ints) -> None:
    for search in range(len(order)):
        term = order[search]
        layers.terms[term].pushed_by = -1
        if _finds_room(layers, term):
            continue
        done = 0
        reached, placed = _push_out(layers, term, 0)
        while done < reached and not placed:
            reached, placed = _push_out(layers, _queued(layers, done), reached)
            done += 1
        # What a failed search has seen is packed tight for good, and stays marked.
        for index in range(reached if placed else 0):
            flip_bit(layers.unseen, layers.queue[index, 0], layers.queue[index, 1])


@helper
def _push_out(layers: _Layers, term: int, reached: int) -> tuple[int, bool]:
    """Queue the members that a term with no room could push out, until one of them finds room."""
    for layer in range(len(layers.members)):
        if _is_empty(layers.unseen, layer):
            continue
        _express(layers, term, layer)
        first, place = reached, _first_needed(layers, layers.unseen, layer)
        while place >= 0:
            flip_bit(layers.unseen, layer, place)
            layers.terms[layers.members[layer, place]].pushed_by = term
            layers.queue[reached, 0], layers.queue[reached, 1] = layer, place
            reached, place = reached + 1, _first_needed(layers, layers.unseen, layer)
        for index in range(first, reached):
            if _finds_room(layers, _queued(layers, index)):
                return reached, True
    return reached, False


@helper
def _finds_room(layers: _Layers, term: int) -> bool:
    """Seat the term in the first layer where it needs a filler, if there is one."""
    for layer in range(len(layers.members)):
        if _is_empty(layers.fillers, layer):
            continue
        _express(layers, term, layer)
        place = _first_needed(layers, layers.fillers, layer)
        if place >= 0:
            flip_bit(layers.fillers, layer, place)
            _seat(layers, term, layer, place)
            return True
    return False


@inline
def _queued(layers: _Layers, index: int) -> int:
    return int(layers.members[layers.queue[index, 0], layers.queue[index, 1]])


@inline
def _is_empty(places: Words, layer: int) -> bool:
    bits = 0
    for word in range(places.shape[1]):
        bits |= places[layer, word]
    return bits == 0


@inline
def _first_needed(layers: _Layers, places: Words, layer: int) -> int:
    """The first of these places whose member is needed, or -1."""
    for word in range(len(layers.needed)):
        bits = layers.needed[word] & places[layer, word]
        if bits:
            return int(64 * word + lowest_bit(bits))
    return -1


@helper
def _express(layers: _Layers, term: int, layer: int) -> None:
    for word in range(len(layers.needed)):
        layers.needed[word] = 0
    for word in range(len(layers.needed)):
        bits = layers.parities[term, word]
        while bits:
            wire = 64 * word + lowest_bit(bits)
            bits ^= 1 << (wire & 63)
            for other in range(len(layers.needed)):
                layers.needed[other] ^= layers.wires[layer, wire, other]


@helper
def _seat(layers: _Layers, term: int, layer: int, place: int) -> None:
    """Put the term in this place, the one that pushed it in its old place, and so on."""
    while term >= 0:
        _express(layers, term, layer)
        layers.needed[place >> 6] ^= 1 << (place & 63)
        for wire in range(layers.wires.shape[1]):
            if layers.wires[layer, wire, place >> 6] >> (place & 63) & 1:
                for word in range(len(layers.needed)):
                    layers.wires[layer, wire, word] ^= layers.needed[word]
        layers.members[layer, place] = term
        seated = layers.terms[term]
        layer, seated.layer = seated.layer, layer
        place, seated.place = seated.place, place
        term = seated.pushed_by
