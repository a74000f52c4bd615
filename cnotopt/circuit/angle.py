"""Exact angles."""

import math
from fractions import Fraction
from typing import NamedTuple

# Far enough out, every double is the nearest to some multiple of pi/4 by chance.
_MOST_RECOGNIZED_EIGHTHS = 4096
_NO_PI = Fraction(0)


class Angle(NamedTuple):
    """`pi` times pi, plus `radians`. Neither part is ever rounded."""

    pi: Fraction = _NO_PI
    radians: float = 0.0

    @classmethod
    def from_radians(cls, radians: float) -> "Angle":
        """The angle of a finite double. One that stands for a multiple of pi/4 is that multiple."""
        if abs(radians) <= _MOST_RECOGNIZED_EIGHTHS * math.pi / 4:
            steps = round(4 * radians / math.pi)
            # The product may itself round to a neighbour of the nearest double.
            if abs(radians - steps * math.pi / 4) <= (math.ulp(radians) if steps else 0):
                return cls(Fraction(steps, 4))
        return cls(_NO_PI, radians)

    def __float__(self) -> float:
        return float(self.pi) * math.pi + self.radians

    @property
    def eighths(self) -> int | None:
        """The angle in steps of pi/4, or None if it lies between steps."""
        if self.radians or 4 % self.pi.denominator:
            return None
        return 4 * self.pi.numerator // self.pi.denominator

    def times(self, factor: float) -> "Angle":
        """The angle scaled by a power of two, of either sign, which rounds nothing."""
        return Angle(self.pi * Fraction(factor), self.radians * factor)
