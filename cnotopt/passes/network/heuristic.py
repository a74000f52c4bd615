"""What one search for a network values. No one heuristic suits every circuit, so many are tried."""

import math
import random
from typing import NamedTuple

_SPREAD = 0.35  # of the logarithm of a number that is nudged


class Heuristic(NamedTuple):
    """Values are in CNOTs. A rotation of weight w is valued at fee + mass * fading * curve(w).

    Its fading is (horizon / (horizon + distance))^(steepness / 2), where the distance is the number
    of rotations that it waits for, plus `ageing` for each that comes before it in the input.
    """

    backwards: bool = False
    window: int = 128  # rotations in view
    pairs: int = 48  # pairs of wires scored for one state
    excess: int = 0  # how much heavier than the lightest a rotation may be, and still be aimed at
    closing_excess: int = 0  # the same for a wire's closing strings
    steepness: int = 2
    avoids_y: bool = False  # C(Z,Y) for C(Z,X) leaves a CZ to undo, which dense closing rows hide
    mass: float = 1.0
    fee: float = 0.3
    blocking: float = 0.0  # added to the fee of a rotation that all others in view follow
    urgency: float = 0.0  # added to the mass of one that the present T layer must take
    hurry: float = 20  # a T layer seeks at most 1 + this many times its share of the T gates
    horizon: float = 5.6
    ageing: float = 2.4
    closing: float = 0.4  # the mass of the closing Clifford, once it is near
    anchor: float = 0.4  # the share of that which it has from afar
    mirror: float = 1.0  # the mass of its inverse, for each of its own
    home: float = 1.2  # the CNOTs that a wire counts as needing, if it must be swapped home
    depth: float = 0.002  # the price of a layer of CNOTs
    power: float = 0.0  # the curve is this power of the weight; 0 is the logarithm
    closing_power: float = 0.4


_FACTORS = Heuristic._fields[Heuristic._fields.index("mass") : Heuristic._fields.index("power")]

# Tried first, where there are no T layers. The first two do well on their own, from either end.
# The rest were picked from 300 random ones to suit what those do not, on 27 circuits of all kinds.
_COLUMNS = (
    *("backwards", "window", "pairs", "excess", "closing_excess", "steepness", "fee", "blocking"),
    *("horizon", "ageing", "closing", "anchor", "home", "power", "closing_power"),
)
FREE = tuple(
    Heuristic()._replace(**dict(zip(_COLUMNS, row, strict=True)))  # type: ignore[arg-type]
    for row in (
        (False, 128, 48, 0, 0, 2, 0.3, 1.4, 0.8, 1.3, 0.4, 1.0, 1.2, -0.5, -0.1),
        (True, 64, 48, 0, 0, 2, 0.3, 0.9, 0.5, 0.09, 0.7, 0.09, 1.6, -0.45, 0.85),
        (True, 64, 48, 0, 0, 2, 1.1, 1.3, 3.0, 3.4, 0.48, 0.08, 0.75, -0.86, 0.68),
        (False, 64, 48, 1, 6, 2, 2.6, 2.8, 0.83, 1.9, 0.84, 0.23, 0.53, -0.21, 0.92),
        (True, 128, 96, 1, 0, 2, 0.59, 3.6, 2.0, 0.31, 0.37, 0.04, 0.66, -0.48, -0.11),
        (False, 64, 48, 0, 0, 2, 0.54, 1.5, 2.8, 2.2, 0.47, 0.07, 0.64, -0.86, 0.68),
        (True, 64, 48, 0, 0, 3, 0.18, 2.8, 4.6, 0.89, 0.13, 0.96, 2.9, -0.02, -0.71),
        (True, 128, 96, 0, 6, 2, 0.1, 2.8, 2.5, 4.0, 1.1, 0.88, 3.0, 0.07, -0.57),
        (True, 128, 48, 2, 6, 2, 0.41, 2.5, 2.1, 4.0, 0.17, 1.0, 2.1, -0.28, 0.81),
        (True, 256, 96, 0, 0, 3, 1.6, 0.17, 0.18, 0.2, 0.93, 0.13, 2.2, 0.12, 0.06),
    )
)
# On a device these come second. They suit routed circuits, and dense Cliffords.
ROUTED = (
    Heuristic(excess=1),
    FREE[0]._replace(
        window=64,
        fee=0.1,
        blocking=1.2,
        horizon=0.4,
        ageing=0.4,
        home=2.5,
        power=0,
        closing_power=-0.3,
    ),
)
_IN_LAYERS = Heuristic(mirror=0, depth=0)
# Few wires have a T in each layer, as in a network of Toffolis: keep the next rotations near.
SPARSE = _IN_LAYERS._replace(
    window=96,
    pairs=32,
    steepness=3,
    mass=0.8,
    fee=0.4,
    blocking=12,
    urgency=1.5,
    horizon=6,
    ageing=0.005,
    closing=0.7,
    anchor=0.17,
    power=-0.2,
    closing_power=0.4,
)
# Nearly all have, as in a multiplier: keep up the pace, since the last places cost the most.
CROWDED = _IN_LAYERS._replace(
    window=4096,
    steepness=1,
    avoids_y=True,
    mass=0.023,
    fee=38,
    blocking=6,
    urgency=0.4,
    hurry=0.12,
    horizon=37,
    ageing=0,
    closing=0.2,
    anchor=0.3,
    power=-0.55,
    closing_power=-0.15,
)


def drawn(rng: random.Random) -> Heuristic:
    """A heuristic from the ranges in which the best ones lie, where there are no T layers."""

    def between(low: float, high: float) -> float:
        return float(low * (high / low) ** rng.random())

    return Heuristic(
        backwards=rng.random() < 0.5,
        window=rng.choice([64, 128, 256]),
        pairs=rng.choice([12, 48, 96]),
        excess=rng.choice([0, 0, 1, 2]),
        closing_excess=rng.choice([0, 0, 0, 2, 6]),
        steepness=rng.choice([2, 2, 3]),
        fee=between(0.08, 3),
        blocking=between(0.2, 5),
        horizon=between(0.12, 12),
        ageing=between(0.03, 5),
        closing=between(0.12, 2.5),
        anchor=min(1, between(0.05, 3)),
        home=between(0.4, 3),
        depth=between(0.001, 0.01),
        power=rng.uniform(-1, 0.4),
        closing_power=rng.uniform(-0.8, 1),
    )


def crossed(heuristic: Heuristic, rng: random.Random) -> Heuristic:
    """The heuristic with about a third of its settings drawn afresh."""
    both = zip(heuristic, drawn(rng), strict=True)
    return Heuristic._make(new if rng.random() < 0.3 else old for old, new in both)


def nudged(heuristic: Heuristic, rng: random.Random) -> Heuristic:
    """A heuristic near this one, and at times from the other end."""
    values = {name: getattr(heuristic, name) * math.exp(rng.gauss(0, _SPREAD)) for name in _FACTORS}
    values["backwards"] = heuristic.backwards != (rng.random() < 0.25)
    if not heuristic.avoids_y and rng.random() < 0.5:
        values |= {"excess": rng.randrange(2), "mirror": rng.randrange(2)}
    return heuristic._replace(**values)
