"""Matroid partitioning: dealing parities into layers, each of them linearly independent.

This is how Amy, Maslov and Mosca (arXiv:1303.2042) minimize T-depth. Each layer is kept as a full
basis, padded with fillers. A parity that needs a filler can take its place. One that needs none
can still push out any member that it needs, which then looks for a place in turn; the shortest
such chain keeps every layer independent.
"""

from typing import NamedTuple

import numpy as np

from cnotopt.gf2.bits import lowest_bit, pack
from cnotopt.runtime.arrays import Bits, Ints, Records, Words
from cnotopt.runtime.jit import helper, kernel

_TERM = np.dtype(
    [
        ("layer", "i8"),  # -1 if it has none
        ("place", "i8"),
        ("pushed_by", "i8"),
        ("seen", "i8"),
    ],
    align=True,
)


class _Layers(NamedTuple):
    parities: Words  # by term
    terms: Records
    wires: Words  # by layer and wire: the members that sum to that wire
    members: Ints  # by layer and place: a term, or -1 for a filler
    queue: Ints
    needed: Words  # the members that sum to one parity


class Partition:
    """Layers over the rows of a 0/1 matrix, empty at first."""

    def __init__(self, parities: Bits, layers: int) -> None:
        count, width = parities.shape
        self._unit_rows = pack(np.eye(width, dtype=np.uint8))
        terms = np.zeros(count, _TERM)
        terms["layer"] = -1
        self._layers = _Layers(
            pack(parities),
            terms,
            np.repeat(self._unit_rows[None], layers, axis=0),
            np.full((layers, width), -1, dtype=np.int64),
            np.zeros(count, dtype=np.int64),
            self._unit_rows[0].copy(),
        )

    @property
    def layers(self) -> int:
        """How many layers there are."""
        return len(self._layers.members)

    def insert(self, terms: Ints) -> Ints:
        """Add as many of these rows as will fit, the earlier ones first. Returns the others."""
        self._layers.terms["seen"] = 0
        _insert(self._layers, terms)
        return terms[self._layers.terms["layer"][terms] < 0]

    def add_layer(self) -> None:
        """Open one more layer."""
        wires, members = self._layers.wires, self._layers.members
        self._layers = self._layers._replace(
            wires=np.concatenate([wires, self._unit_rows[None]]),
            members=np.concatenate([members, np.full((1, members.shape[1]), -1)]),
        )

    def last_layer(self) -> Ints:
        """The rows in the newest layer."""
        return np.flatnonzero(self._layers.terms["layer"] == self.layers - 1)


@kernel
def _insert(layers: _Layers, order: Ints) -> None:
    for search in range(len(order)):
        layers.queue[0] = order[search]
        layers.terms[order[search]].pushed_by = -1
        done, reached, placed = 0, 1, False
        while done < reached and not placed:
            reached, placed = _visit(layers, layers.queue[done], reached)
            done += 1
        # What a failed search has seen is packed tight for good, and stays marked.
        for index in range(reached if placed else 0):
            layers.terms[layers.queue[index]].seen = 0


@helper
def _visit(layers: _Layers, term: int, reached: int) -> tuple[int, bool]:
    """Seat the term if it has room anywhere; else queue the members that it could push out."""
    for layer in range(len(layers.members)):
        _express(layers, term, layer)
        for word in range(len(layers.needed)):
            bits = layers.needed[word]
            while bits:
                place = 64 * word + lowest_bit(bits)
                bits ^= 1 << (place & 63)
                member = layers.members[layer, place]
                if member < 0:
                    _seat(layers, term, layer, place)
                    return reached, True
                if not layers.terms[member].seen:
                    layers.terms[member].seen, layers.terms[member].pushed_by = 1, term
                    layers.queue[reached] = member
                    reached += 1
    return reached, False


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
