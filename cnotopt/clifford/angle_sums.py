"""The angles of rotations as they merge: exact parts exactly, and floats with their rounding."""

import math
import sys
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from cnotopt.circuit.angle import Angle, within_reach
from cnotopt.circuit.netlist import PHASE, ROTATION

Turn: TypeAlias = tuple[int, int]  # the code and the argument of a PHASE or a ROTATION

_ROUNDING = 4 * sys.float_info.epsilon  # how far rounding may have moved a float, for its size
_MOST_ROUNDING = 1e-11
_EIGHTH = math.pi / 4


class _Sum(NamedTuple):
    angle: Angle
    low: float  # what the angle's float part has no room for
    rounding: float  # a difference this small may be the rounding of its terms

    def negated(self) -> "_Sum":
        return _Sum(self.angle.times(-1), -self.low, self.rounding)


def opposite(turn: Turn) -> Turn:
    """The turn that undoes this one."""
    code, argument = turn
    return code, ~argument if code == ROTATION else -argument % 8


class AngleSums:
    """A table of angles for ROTATION ops, in which an angle and its negative share an entry.

    A sum within rounding of a multiple of pi/4, or within `floor` of one, becomes that multiple.
    """

    def __init__(self) -> None:
        self.floor = 0.0
        self.error = 0.0  # in all, by how many radians that has moved angles
        self._sums: list[_Sum] = []
        self._places: dict[tuple[object, ...], int] = {}
        self._known: dict[tuple[Turn, Turn, float], tuple[Turn, float]] = {}

    def argument_of(self, angle: Angle) -> int:
        """The argument of a ROTATION by this angle."""
        return self._entered(_Sum(angle, 0.0, _ROUNDING * abs(angle.radians)))

    def angle(self, turn: Turn) -> Angle:
        """The angle of a turn."""
        return self._sum(turn).angle

    def radians(self, turn: Turn) -> float:
        """The angle of a turn in [-pi, pi], with every symbol taken as 0."""
        angle, low, _ = self._sum(turn)
        return math.remainder(float(angle.reduced(2)) + low, math.tau)

    def add(self, first: Turn, second: Turn) -> Turn:
        """The sum of two turns."""
        key = first, second, self.floor
        if (known := self._known.get(key)) is None:
            both = self._plus(self._sum(first), self._sum(second))
            known = self._known[key] = self._settled(both, self.floor)
        total, error = known
        self.error += error
        return total

    def snapped(self, turn: Turn, floor: float) -> tuple[Turn, float]:
        """The turn as a PHASE if it is within rounding or `floor` of one, and how far that is."""
        return self._settled(self._sum(turn), floor)

    def _sum(self, turn: Turn) -> _Sum:
        code, argument = turn
        if code == PHASE:
            return _Sum(Angle.from_eighths(argument), 0.0, 0.0)
        return self._sums[argument] if argument >= 0 else self._sums[~argument].negated()

    @staticmethod
    def _plus(first: _Sum, second: _Sum) -> _Sum:
        a, b = within_reach(first.angle.radians), within_reach(second.angle.radians)
        pi, _, symbols = first.angle.plus(second.angle)
        spilt = spilt_low = 0.0  # what a long fraction hands over to the float
        if pi:
            (pi, spilt, _), spilt_low = Angle(pi).reduced(2).shortened()
        terms = a, b, spilt, first.low, second.low, spilt_low
        high = math.fsum(terms)
        rounding = first.rounding + second.rounding + _ROUNDING * abs(spilt)
        return _Sum(Angle(pi, high, symbols), math.fsum((*terms, -high)), rounding)

    def _settled(self, total: _Sum, floor: float) -> tuple[Turn, float]:
        angle = total.angle
        if not total.low and (eighths := angle.eighths) is not None:
            return (PHASE, eighths % 8), 0.0
        reach = max(min(total.rounding, _MOST_ROUNDING), floor)
        if reach and not angle.symbols:
            pi, radians, _ = angle.reduced(2)
            eighths = round((float(pi) * math.pi + radians) / _EIGHTH)
            rest = float(pi - Fraction(eighths, 4)) if pi else -eighths / 4
            if (distance := abs(rest * math.pi + radians + total.low)) <= reach:
                return (PHASE, eighths % 8), distance + math.ulp(radians)
        return (ROTATION, self._entered(total)), 0.0

    def _entered(self, total: _Sum) -> int:
        (pi, radians, symbols), low, rounding = total
        top, bottom = pi.as_integer_ratio()
        negative = -top, bottom, -radians, -low, rounding, ()
        if not symbols and (place := self._places.get(negative)):
            return ~(place - 1)
        key = top, bottom, radians, low, rounding, symbols
        if key not in self._places:
            self._sums.append(total)
            self._places[key] = len(self._sums)
        return self._places[key] - 1
