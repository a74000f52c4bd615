"""The gates that OpenQASM files use without defining: those of qelib1.inc, and Qiskit's additions.

Those that are Clifford+T are spelt out in it, with the matrices that Qiskit gives them, so that
they are counted and optimized. The others stay whole.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

from cnotopt.circuit.angle import Angle
from cnotopt.circuit.gates import Gate, Kind

Wires: TypeAlias = tuple[int, ...]
Angles: TypeAlias = tuple[Angle, ...]


class Primitive(NamedTuple):
    """A gate name that needs no body."""

    parameters: int
    qubits: int
    build: Callable[[Wires, Angles], list[Gate]]
    size: int = 0  # how many gates it is spelt out in, if more than one


# The names of the original qelib1.inc, which every reader has, by kind and number of wires.
NAMES: dict[tuple[Kind, int], str] = {
    **{(kind, 1): kind.value for kind in (Kind.X, Kind.Y, Kind.Z, Kind.RX, Kind.RY, Kind.RZ)},
    **{(kind, 1): kind.value for kind in (Kind.H, Kind.S, Kind.SDG, Kind.T, Kind.TDG)},
    (Kind.X, 2): "cx",
    (Kind.X, 3): "ccx",
    (Kind.Z, 2): "cz",
    (Kind.RZ, 2): "crz",
    (Kind.PHASE, 1): "u1",
    (Kind.PHASE, 2): "cu1",
    (Kind.U, 1): "u3",
    (Kind.U, 2): "cu3",
}
ORIGINAL_NAMES = frozenset([*NAMES.values(), "u2", "id", "cy", "ch"])
PARAMETERS = {Kind.PHASE: 1, Kind.RX: 1, Kind.RY: 1, Kind.RZ: 1, Kind.U: 3}

_QUARTER = Angle(Fraction(1, 2))


def simplified(gate: Gate) -> list[Gate]:
    """A gate with angles as it is read: itself, unless it is Clifford+T or a phase in disguise."""
    match gate.kind, gate.wires:
        case Kind.PHASE, (_, _) if (gate.angles[0].eighths or 0) % 8 == 4:
            return [Gate(Kind.Z, gate.wires)]
        case Kind.RX, (_,) if gate.angles[0].eighths is not None:
            return _clifford_t_turn(gate.wires, gate.angles[0], -2, 2)
        case Kind.RY, (_,) if gate.angles[0].eighths is not None:
            return _clifford_t_turn(gate.wires, gate.angles[0], 0, 0)
        case Kind.U, (_,):
            turn, after, before = gate.angles
            if turn == Angle():
                return _phase(gate.wires, before) + _phase(gate.wires, after)
            if (
                turn.eighths is not None
                and after.eighths is not None
                and before.eighths is not None
            ):
                return _clifford_t_turn(gate.wires, turn, after.eighths, before.eighths)
    return [gate]


def _clifford_t_turn(wires: Wires, turn: Angle, after: int, before: int) -> list[Gate]:
    """U with its two phases given in eighths of a turn."""
    hadamard = Gate(Kind.H, wires)
    match turn.eighths:
        case 0:
            middle = []
        case 2:  # RY(pi/2) is Z, then H
            middle, before = [hadamard], before + 4
        case 4:  # RY(pi) is Z, then X
            middle, before = [Gate(Kind.X, wires)], before + 4
        case _:
            middle = [hadamard, Gate(Kind.RZ, wires, (turn,)), hadamard]
            after, before = after + 2, before - 2
    first, last = (_phase(wires, Angle(Fraction(steps % 8, 4))) for steps in (before, after))
    return first + middle + last


def _phase(wires: Wires, angle: Angle) -> list[Gate]:
    return [] if angle == Angle() else [Gate(Kind.PHASE, wires, (angle,))]


def _build(kind: Kind, wires: Wires, angles: Angles) -> list[Gate]:
    return simplified(Gate(kind, wires, angles)) if angles else [Gate(kind, wires)]


def _direct(kind: Kind, qubits: int) -> Primitive:
    return Primitive(PARAMETERS.get(kind, 0), qubits, partial(_build, kind))


def _spelt(qubits: int, recipe: str, parameters: int = 0) -> Primitive:
    """A gate from steps such as "x01": a kind, then the positions of its wires."""
    steps = [(Kind(name := s.rstrip("0123")), s.removeprefix(name)) for s in recipe.split()]

    def build(wires: Wires, angles: Angles) -> list[Gate]:
        return [
            Gate(kind, tuple(wires[int(at)] for at in places), angles if kind in PARAMETERS else ())
            for kind, places in steps
        ]

    return Primitive(parameters, qubits, build, len(steps))


def _idle(wires: Wires, _: Angles) -> list[Gate]:
    return [Gate(Kind.PHASE, wires, (Angle(),))]


def _u2(wires: Wires, angles: Angles) -> list[Gate]:
    return _build(Kind.U, wires, (_QUARTER, *angles))


def _cu(wires: Wires, angles: Angles) -> list[Gate]:
    return [*_phase(wires[:1], angles[3]), Gate(Kind.U, wires, angles[:3])]


LIBRARY: dict[str, Primitive] = {
    **{name: _direct(kind, qubits) for (kind, qubits), name in NAMES.items()},
    **dict.fromkeys(("U", "u"), _direct(Kind.U, 1)),
    "CX": _direct(Kind.X, 2),
    "p": _direct(Kind.PHASE, 1),
    "cp": _direct(Kind.PHASE, 2),
    "crx": _direct(Kind.RX, 2),
    "cry": _direct(Kind.RY, 2),
    "swap": _direct(Kind.SWAP, 2),
    "c3x": _direct(Kind.X, 4),
    "c4x": _direct(Kind.X, 5),
    "id": Primitive(0, 1, _idle),
    "u0": Primitive(1, 1, _idle),
    "u2": Primitive(2, 1, _u2),
    "cu": Primitive(4, 2, _cu),
    "sx": _spelt(1, "h0 s0 h0"),
    "sxdg": _spelt(1, "h0 sdg0 h0"),
    "cy": _spelt(2, "sdg1 x01 s1"),
    "ch": _spelt(2, "s1 h1 t1 x01 tdg1 h1 sdg1"),
    "csx": _spelt(2, "h1 t0 t1 x01 tdg1 x01 h1"),
    "cswap": _spelt(3, "x21 x012 x21"),
    "c3sqrtx": _spelt(4, "h3 s0123 h3"),
    "rzz": _spelt(2, "x01 rz1 x01", parameters=1),
    "rxx": _spelt(2, "x01 h0 rz0 h0 x01", parameters=1),
    # Maslov's Toffolis up to relative phases (arXiv:1508.03273).
    "rccx": _spelt(3, "h2 t2 x12 tdg2 x02 t2 x12 tdg2 h2"),
    "rc3x": _spelt(4, "h3 t3 x23 tdg3 h3 x03 t3 x13 tdg3 x03 t3 x13 tdg3 h3 t3 x23 tdg3 h3"),
}
