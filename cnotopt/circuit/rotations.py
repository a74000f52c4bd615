"""A circuit as rotations about Pauli axes, followed by one Clifford.

A new rotation merges with an earlier one about the same axis if all between commute with it.
On one circuit that lowers the T-count. On a circuit followed by another's inverse it is a proof:
if nothing is left, they are equal.
"""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from cnotopt.circuit.frame import Frame, Pauli

T_TURN = "T"  # the size of a T gate's rotation

_SPAN = 32  # this many rotations share one mask of the bits they use, and this many masks another


class Rotation(NamedTuple):
    """exp(-i direction size axis / 2)."""

    axis: Pauli
    size: Hashable  # only rotations of one size merge
    direction: int  # 1 or -1
    origin: int  # the caller's name for it


class RotationStack:
    """The rotations that have not merged, oldest first."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._entries: list[Rotation | None] = []
        self._places: dict[tuple[int, Hashable], list[int]] = {}
        self._masks: list[int] = []
        self._masks_of_masks: list[int] = []

    def __iter__(self) -> Iterator[Rotation]:
        return (entry for entry in self._entries if entry)

    def push(self, rotation: Rotation) -> None:
        """Add a rotation without trying to merge it."""
        place, bits = len(self._entries), rotation.axis[0]
        self._entries.append(rotation)
        self._places.setdefault((bits, rotation.size), []).append(place)
        for masks, span in (self._masks, _SPAN), (self._masks_of_masks, _SPAN**2):
            if place % span:
                masks[place // span] |= bits
            else:
                masks[place // span :] = [bits]

    def partner(self, axis: Pauli, size: Hashable) -> Rotation | None:
        """The latest rotation of this size about +-axis, if it commutes with all that follow it."""
        places = self._places.get((axis[0], size))
        if places and self._commutes_with_all_after(places[-1], self._frame.crossing(axis[0])):
            return self._entries[places[-1]]
        return None

    def remove(self, rotation: Rotation, oldest: bool = False) -> None:
        """Take out the latest, or the oldest, rotation with this one's axis and size."""
        key = rotation.axis[0], rotation.size
        self._entries[self._places[key].pop(0 if oldest else -1)] = None
        if not self._places[key]:
            del self._places[key]
        while self._entries and self._entries[-1] is None:
            self._entries.pop()

    def holds(self, rotation: Rotation) -> bool:
        """Whether this very rotation is the oldest one with its axis and size."""
        places = self._places.get((rotation.axis[0], rotation.size))
        return places is not None and self._entries[places[0]] is rotation

    def _commutes_with_all_after(self, first: int, crossing: int) -> bool:
        end = len(self._entries)
        while end > first + 1:
            group = (end - 1) // _SPAN
            start = group * _SPAN
            if not self._masks_of_masks[group // _SPAN] & crossing:
                start -= start % _SPAN**2
            elif self._masks[group] & crossing:
                for entry in reversed(self._entries[max(start, first + 1) : end]):
                    if entry and (entry.axis[0] & crossing).bit_count() & 1:
                        return False
            end = start
        return True


def turn_about(rotation: Rotation, axis: Pauli) -> int:
    """The direction of a rotation about +-axis, as seen about `axis`."""
    return rotation.direction if rotation.axis == axis else -rotation.direction


def t_direction(eighths: int) -> int:
    """1 or -1, whichever leaves a Pauli when taken out of an odd phase."""
    return 1 if eighths % 4 == 1 else -1
