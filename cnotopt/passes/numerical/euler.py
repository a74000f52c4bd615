"""A gate on one wire, as a rotation of the Bloch sphere, in the fewest turns about X, Y and Z.

Axes are numbered 0, 1, 2. A zero in the matrix saves one of Euler's three angles, and a 1 two.
"""

import math
from typing import TypeAlias

from cnotopt.circuit.netlist import PHASE, ROTATION, H, Op
from cnotopt.circuit.one_wire_cliffords import AXES, CLIFFORDS, SHORTEST_OPS, image
from cnotopt.passes.numerical.account import Account
from cnotopt.passes.numerical.matrices import Entries

Bloch: TypeAlias = list[list[float]]  # three rows; column j is where axis j goes

# By the images of the three axes, which one_wire_cliffords numbers from 1.
_CLIFFORD_OPS = {
    tuple(image(each, axis) for axis in AXES): [(code, 0, b) for code, b in SHORTEST_OPS[each]]
    for each in CLIFFORDS
}
# The ops before and after a ROTATION that make it turn about each axis.
_BASES: list[list[list[tuple[int, int]]]] = [
    [[(H, 0)], [(H, 0)]],
    [[(PHASE, 6), (H, 0)], [(H, 0), (PHASE, 2)]],
    [[], []],
]


def bloch_of(entries: Entries) -> Bloch:
    """What a unitary does to the three axes."""
    a, b, c, d = entries
    ad, bc, ac, bd = a.conjugate() * d, b.conjugate() * c, a.conjugate() * c, b.conjugate() * d
    height = a.conjugate() * b - c.conjugate() * d
    return [
        [(ad + bc).real, (bc - ad).imag, (ac - bd).real],
        [(ad + bc).imag, (ad - bc).real, (ac - bd).imag],
        [height.real, -height.imag, abs(a) ** 2 - abs(c) ** 2],
    ]


def transposed(bloch: Bloch) -> Bloch:
    """The inverse rotation."""
    (a, b, c), (d, e, f), (g, h, i) = bloch
    return [[a, d, g], [b, e, h], [c, f, i]]


def product(left: Bloch, right: Bloch) -> Bloch:
    """The right rotation, and then the left."""
    (a, b, c), (d, e, f), (g, h, i) = right
    return [
        [x * a + y * d + z * g, x * b + y * e + z * h, x * c + y * f + z * i] for x, y, z in left
    ]


def turned(bloch: Bloch, axis: int, angle: float) -> Bloch:
    """The rotation, followed by a turn."""
    cos, sin, rows = math.cos(angle), math.sin(angle), list(bloch)
    (a, b, c), (d, e, f) = bloch[axis - 2], bloch[axis - 1]
    rows[axis - 2] = [cos * a - sin * d, cos * b - sin * e, cos * c - sin * f]
    rows[axis - 1] = [sin * a + cos * d, sin * b + cos * e, sin * c + cos * f]
    return rows


def azimuth(bloch: Bloch, axis: int, column: int) -> float:
    """How far a column stands turned about an axis. Turning it back makes a zero."""
    return math.atan2(bloch[axis - 1][column], bloch[axis - 2][column])


def turn_count(bloch: Bloch, epsilon: float) -> int:
    """How many turns the rotation needs besides a Clifford, if entries within `epsilon` are 0."""
    zeros = [(abs(x) <= epsilon) + (abs(y) <= epsilon) + (abs(z) <= epsilon) for x, y, z in bloch]
    return (0 if zeros.count(2) > 1 else 1) if 2 in zeros else 2 if 1 in zeros else 3


def euler_ops(bloch: Bloch, epsilon: float, account: Account) -> tuple[Op, ...]:
    """A Clifford and `turn_count` ROTATIONs on wire 0, within about `epsilon` of the rotation."""
    turns: list[Op] = []
    needed = turn_count(bloch, epsilon)
    for most in 3, 2, 1:
        if needed >= most:
            axis, column = _last_turn(bloch, most)
            angle = azimuth(bloch, axis, column)
            turns = turn_ops(axis, angle, 0, epsilon, account) + turns
            bloch = turned(bloch, axis, -angle)
            needed = turn_count(bloch, epsilon)
    images = tuple([round(x) + 2 * round(y) + 3 * round(z) for x, y, z in transposed(bloch)])
    return *_CLIFFORD_OPS[images], *turns


def turn_ops(axis: int, angle: float, wire: int, epsilon: float, account: Account) -> list[Op]:
    """One turn, which is a Clifford if it is within `epsilon` of one."""
    quarters = round(angle / (math.pi / 2))
    if abs(angle - quarters * math.pi / 2) > epsilon:
        middle = ROTATION, wire, account.argument_of(angle)
    elif quarters % 4:
        middle = PHASE, wire, 2 * quarters % 8
    else:
        return []
    before, after = ([(code, wire, b) for code, b in side] for side in _BASES[axis])
    return [*before, middle, *after]


def _last_turn(bloch: Bloch, count: int) -> tuple[int, int]:
    """The axis of the last of so many turns, and a column whose azimuth is its angle."""
    if count == 3:
        return 2, 2
    places = [(abs(bloch[row][column]), row, column) for row in range(3) for column in range(3)]
    if count == 2:
        return min(places)[1:]
    # An entry's distance from 1 is second order, so look at the rest of its row.
    _, row, column = min(
        (abs(bloch[row][column - 1]) + abs(bloch[row][column - 2]), row, column)
        for _, row, column in places
    )
    return row, column - 1
