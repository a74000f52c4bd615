"""Networks of NOT, CNOT and Toffoli gates, written with wire names."""

from collections.abc import Collection, Iterable, Sequence

from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.gates import Gate, Kind

Flip = tuple[str, ...]  # up to two controls, then the wire that is flipped


def register(letter: str, size: int) -> list[str]:
    """The wire names of one register, lowest bit first."""
    return [f"{letter}{index}" for index in range(size)]


def network(
    title: str, wires: Sequence[str], flips: Iterable[Flip], zeroed: Collection[str] = ()
) -> Circuit:
    """The circuit of these gates. It does its job if the `zeroed` wires start in |0>."""
    position = {name: index for index, name in enumerate(wires)}
    return Circuit(
        wires=tuple(wires),
        gates=tuple(Gate(Kind.X, tuple(position[name] for name in flip)) for flip in flips),
        inputs=tuple(name for name in wires if name not in zeroed),
        comments=(f" {title}",),
    )
