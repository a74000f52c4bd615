"""Matroid partitioning under a partial order: dealing T rotations into independent layers.

Amy, Maslov and Mosca (arXiv:1303.2042) minimize T-depth so between H gates. Each layer is kept as
a full basis, padded with fillers. An axis that needs a filler can take its place. One that needs
none can still push out any member that it needs, which then looks for a place in turn; the
shortest such chain keeps every layer independent. Each member moves only within a window of
slots, and the windows of two ordered rotations never meet.

A push exchanges one member of a basis. `gf2` has no such step, as its bases only grow.
"""

from typing import NamedTuple

import numpy as np

from cnotopt.gf2.bits import flip_bit, get_bit, lowest_bit
from cnotopt.passes.layers.order import Order, first_slot
from cnotopt.runtime.arrays import Ints, Records, Words
from cnotopt.runtime.budget import Meter, may_go_on, spend
from cnotopt.runtime.jit import helper, inline, kernel
from cnotopt.runtime.references import by_reference
from cnotopt.runtime.small_code import small_code

_MEMBER = np.dtype([(name, "i8") for name in ("first", "last", "place", "pushed_by")], align=True)
_EXPRESSED, _MOST_EXPRESSED, _OPENED = range(3)  # the entries of `counts`
_EXPRESSING_WORK = 25
_MOST_A_ROTATION = 3000  # axes expressed; exchanges in a large, full schedule take far more


class Partition(NamedTuple):
    """A schedule in the making."""

    order: Order
    axes: Words  # by rotation: its X and Z bits in one row
    slots: Ints  # by rotation, or -1
    members: Records  # by rotation
    units: Words  # by layer and bit of an axis: the places whose members sum to that bit
    holders: Ints  # by layer and place: a rotation
    filled: Words  # by layer: the places that hold a rotation
    seen: Words  # by layer: the places that a search has queued
    queue: Ints  # rows of layer and place
    needed: Words  # the places whose members sum to one axis
    counts: Ints


def empty_partition(order: Order, axes: Words, layers: int) -> Partition:
    """Room for a schedule of at most this many layers. It must be `reset` before use."""
    count, words = axes.shape
    return Partition(
        order,
        axes,
        np.empty(count, np.int64),
        np.zeros(count, _MEMBER),
        np.empty((layers, 64 * words, words), np.int64),
        np.empty((layers, 64 * words), np.int64),
        np.zeros((layers, words), np.int64),
        np.zeros((layers, words), np.int64),
        np.empty((count, 2), np.int64),
        np.empty(words, np.int64),
        np.zeros(3, np.int64),
    )


@kernel
def fill(partition: Partition, sequence: Ints, limits: Ints, meter: Meter) -> None:
    """Schedule these rotations in turn, each by its limit if it can be, until the work is spent."""
    small_code()
    schedule = by_reference(partition)
    reset(schedule, len(sequence))
    for index in range(len(sequence)):
        if may_go_on(meter):
            before = work_of(schedule)
            insert(schedule, sequence[index], limits[sequence[index]], True)
            spend(meter, work_of(schedule) - before + 4 * partition.order.neighbours.shape[1])


@inline
def reset(partition: Partition, rotations: int) -> None:
    """Empty the schedule, for this many rotations."""
    small_code()
    for rotation in range(len(partition.slots)):
        partition.slots[rotation] = -1
    for layer in range(partition.counts[_OPENED]):
        for word in range(len(partition.needed)):
            partition.filled[layer, word] = partition.seen[layer, word] = 0
    partition.counts[_EXPRESSED] = partition.counts[_OPENED] = 0
    partition.counts[_MOST_EXPRESSED] = _MOST_A_ROTATION * rotations


@inline
def work_of(partition: Partition) -> int:
    """The work since the last reset."""
    return int(_EXPRESSING_WORK * partition.counts[_EXPRESSED] * len(partition.needed))


@inline
def is_tight(partition: Partition, rotation: int) -> int:
    """1 for a T gate that could have been left out in place of one that did not fit."""
    slot = partition.slots[rotation]
    return get_bit(partition.seen, slot >> 1, partition.members[rotation].place) if slot > 0 else 0


@inline
def reopen(partition: Partition) -> None:
    """Forget which members were packed tight, as their limits have been put off."""
    small_code()
    for layer in range(partition.counts[_OPENED]):
        for word in range(len(partition.needed)):
            partition.seen[layer, word] = 0


@helper
def insert(partition: Partition, rotation: int, limit: int, overshoots: bool) -> bool:
    """Place a rotation as early as it fits after those placed, and say if it does.

    It neither goes nor is later pushed past the slot `limit`, unless it `overshoots`.
    """
    small_code()
    order, member = partition.order, partition.members[rotation]
    member.first, member.last = first_slot(order, partition.slots, rotation), limit
    member.pushed_by = -1
    for word in range(order.neighbours.shape[1]):
        bits = order.neighbours[rotation, word]
        while bits:
            other = partition.members[64 * word + lowest_bit(bits)]
            bits &= bits - 1
            other.last = min(other.last, member.first - 1)
    if not order.is_t[rotation]:
        if overshoots or member.first <= member.last:
            partition.slots[rotation] = member.first
    elif not _finds_room(partition, rotation) and not _makes_room(partition, rotation):
        member.last = 2 * len(partition.filled) if overshoots else 0
        _finds_room(partition, rotation)
        member.last = partition.slots[rotation]
    return bool(partition.slots[rotation] >= 0)


@inline
def _makes_room(partition: Partition, rotation: int) -> bool:
    """Search breadth first for a chain of pushes that ends in a free place."""
    done = queued = 0
    while partition.counts[_EXPRESSED] < partition.counts[_MOST_EXPRESSED]:
        member = partition.members[rotation]
        for layer in range(member.first >> 1, (member.last + 1) >> 1):
            _express(partition, rotation, layer)
            first = queued
            for word in range(len(partition.needed)):
                bits = partition.needed[word] & ~partition.seen[layer, word]
                partition.seen[layer, word] |= bits
                while bits:
                    place = 64 * word + lowest_bit(bits)
                    bits ^= 1 << (place & 63)
                    partition.members[partition.holders[layer, place]].pushed_by = rotation
                    partition.queue[queued, 0], partition.queue[queued, 1] = layer, place
                    queued += 1
            for index in range(first, queued):
                if _finds_room(partition, partition.holders[layer, partition.queue[index, 1]]):
                    for undone in range(queued):
                        flip_bit(
                            partition.seen, partition.queue[undone, 0], partition.queue[undone, 1]
                        )
                    return True
        if done == queued:  # what a failed search has seen is packed tight for good
            break
        rotation = partition.holders[partition.queue[done, 0], partition.queue[done, 1]]
        done += 1
    return False


@helper
def _finds_room(partition: Partition, rotation: int) -> bool:
    """Seat a rotation in the first layer of its window where it needs a filler, if there is one."""
    small_code()
    member = partition.members[rotation]
    for layer in range(member.first >> 1, (member.last + 1) >> 1):
        while partition.counts[_OPENED] <= layer:
            units = partition.units[partition.counts[_OPENED]]
            for bit in range(len(units)):
                for word in range(len(partition.needed)):
                    units[bit, word] = 1 << (bit & 63) if word == bit >> 6 else 0
            partition.counts[_OPENED] += 1
        _express(partition, rotation, layer)
        for word in range(len(partition.needed)):
            free = partition.needed[word] & ~partition.filled[layer, word]
            if free:
                flip_bit(partition.filled, layer, 64 * word + lowest_bit(free))
                _seat(partition, rotation, layer, 64 * word + lowest_bit(free))
                return True
    return False


@inline
def _express(partition: Partition, rotation: int, layer: int) -> None:
    """Set `needed` to an axis's coordinates in a layer's basis: the sum of its bits' units."""
    small_code()
    partition.counts[_EXPRESSED] += 1
    for part in range(len(partition.needed)):
        total = 0
        for word in range(len(partition.needed)):
            bits = partition.axes[rotation, word]
            while bits:
                total ^= partition.units[layer, 64 * word + lowest_bit(bits), part]
                bits ^= 1 << lowest_bit(bits)
        partition.needed[part] = total


@inline
def _seat(partition: Partition, rotation: int, layer: int, place: int) -> None:
    """Put the rotation in this place, the one that pushed it in its old place, and so on."""
    while rotation >= 0:
        _express(partition, rotation, layer)
        partition.needed[place >> 6] ^= 1 << (place & 63)
        for bit in range(partition.units.shape[1]):
            if partition.units[layer, bit, place >> 6] >> (place & 63) & 1:
                for word in range(len(partition.needed)):
                    partition.units[layer, bit, word] ^= partition.needed[word]
        partition.holders[layer, place] = rotation
        member = partition.members[rotation]
        layer, partition.slots[rotation] = partition.slots[rotation] >> 1, 2 * layer + 1
        place, member.place = member.place, place
        rotation = member.pushed_by
