"""The smallest of many keys, for the beam searches: a max-heap that is always full."""

from cnotopt.runtime.arrays import Ints
from cnotopt.runtime.jit import helper, inline
from cnotopt.runtime.small_code import small_code

VACANT = (1 << 63) - 1


@inline
def clear(heap: Ints) -> None:
    """Forget every key."""
    small_code()
    for place in range(len(heap)):
        heap[place] = VACANT


@inline
def offer(heap: Ints, key: int) -> None:
    """Keep `key` in place of the largest one, if it is smaller."""
    if key < heap[0]:
        _sink(heap, len(heap), key)


@inline
def sort(heap: Ints) -> None:
    """Put the keys in rising order, vacancies last. The heap must be cleared before reuse."""
    small_code()
    for last in range(len(heap) - 1, 0, -1):
        key, heap[last] = heap[last], heap[0]
        _sink(heap, last, key)


@helper
def _sink(heap: Ints, size: int, key: int) -> None:
    place, child = 0, 1
    while child < size:
        if child + 1 < size:
            child += heap[child + 1] > heap[child]
        if heap[child] <= key:
            break
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    heap[place] = key
