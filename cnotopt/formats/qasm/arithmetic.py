"""The values of angle expressions. Rational multiples of pi stay exact for as long as they can."""

import math
from fractions import Fraction
from typing import NamedTuple

from cnotopt.circuit.angle import Angle
from cnotopt.formats.limits import MOST_DIGITS

ZERO = Fraction(0)

_LARGEST = 10**MOST_DIGITS


class Number(NamedTuple):
    """`pi` times pi, plus `rest`. Bad arithmetic raises ArithmeticError or ValueError."""

    pi: Fraction
    rest: Fraction | float

    def __float__(self) -> float:
        return float(self.pi) * math.pi + float(self.rest)

    def angle(self) -> Angle:
        """The number as an angle."""
        if not math.isfinite(float(self) if self.pi else self.rest):
            raise OverflowError
        rest = Angle.from_radians(float(self.rest))
        return Angle(self.pi + rest.pi, rest.radians) if self.pi else rest


def add(a: Number, b: Number) -> Number:
    """a + b"""
    return _bounded(a.pi + b.pi, a.rest + b.rest)


def subtract(a: Number, b: Number) -> Number:
    """a - b"""
    return add(a, negate(b))


def negate(a: Number) -> Number:
    """-a"""
    return Number(-a.pi, -a.rest)


def multiply(a: Number, b: Number) -> Number:
    """a * b"""
    if a.pi and b.pi:
        return Number(ZERO, float(a) * float(b))
    return _bounded(a.pi * _exact(b.rest) + b.pi * _exact(a.rest), a.rest * b.rest)


def divide(a: Number, b: Number) -> Number:
    """a / b"""
    if not b.pi:
        return _bounded(a.pi / _exact(b.rest), a.rest / b.rest)
    if not a.rest and not b.rest:
        return _bounded(ZERO, a.pi / b.pi)
    return Number(ZERO, float(a) / float(b))


def power(a: Number, b: Number) -> Number:
    """a ^ b"""
    if not a.pi and not b.pi and isinstance(a.rest, Fraction) and b.rest == int(b.rest):
        exponent, bits = int(b.rest), _height(a.rest).bit_length() - 1
        if max(bits, 1) * abs(exponent) <= _LARGEST.bit_length():
            return _bounded(ZERO, a.rest**exponent)
    return Number(ZERO, math.pow(float(a), float(b)))


def _exact(value: Fraction | float) -> Fraction:
    """A float is taken for the decimal that it was written as, so that 0.1*pi is pi/10."""
    return Fraction(repr(value)) if isinstance(value, float) else value


def _height(value: Fraction) -> int:
    return max(abs(value.numerator), value.denominator)


def _bounded(pi: Fraction, rest: Fraction | float) -> Number:
    """Repeated squaring would make fractions of any length, so overlong ones become floats."""
    number = Number(pi, rest)
    if _height(pi) >= _LARGEST or (isinstance(rest, Fraction) and _height(rest) >= _LARGEST):
        return Number(ZERO, float(number))
    return number
