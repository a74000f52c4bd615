"""Exact angles."""

import math
from fractions import Fraction
from typing import NamedTuple


class Angle(NamedTuple):
    """`pi` times pi, plus `radians`. Neither part is ever rounded."""

    pi: Fraction = Fraction(0)
    radians: float = 0.0

    def __float__(self) -> float:
        return float(self.pi) * math.pi + self.radians

    @property
    def eighths(self) -> int | None:
        """The angle in steps of pi/4, or None if it lies between steps."""
        steps = 4 * self.pi
        return int(steps) if steps.denominator == 1 and not self.radians else None
