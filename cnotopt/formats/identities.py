"""Exact identities that both writers use to spell a gate with simpler ones."""

from cnotopt.circuit.gates import Gate, Kind


def halved_rotation(gate: Gate) -> list[Gate]:
    """A controlled RX, RY or RZ as two half turns, the second reversed if the controls fire."""
    flip = Gate(Kind.Z if gate.kind is Kind.RX else Kind.X, gate.wires, negated=gate.negated)
    forth, back = (
        Gate(gate.kind, gate.wires[-1:], (gate.angles[0].times(factor),)) for factor in (0.5, -0.5)
    )
    return [forth, flip, back, flip]


def conjugated_swap(gate: Gate) -> list[Gate]:
    """A swap as three CNOTs, of which only the middle one needs the swap's controls."""
    outer = Gate(Kind.X, (gate.wires[-1], gate.wires[-2]))
    return [outer, Gate(Kind.X, gate.wires, negated=gate.negated), outer]


def firing_on_ones(gate: Gate) -> list[Gate]:
    """The gate with X around each control that fires on 0."""
    flips = [Gate(Kind.X, (gate.wires[position],)) for position in gate.negated]
    return [*flips, gate._replace(negated=()), *flips]


def between_hadamards(gate: Gate, kind: Kind) -> list[Gate]:
    """A controlled X as a controlled Z, or the reverse."""
    hadamard = Gate(Kind.H, gate.wires[-1:])
    return [hadamard, gate._replace(kind=kind), hadamard]
