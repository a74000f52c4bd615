"""A circuit: its gates, and what its file says about its wires."""

from dataclasses import dataclass, field

from cnotopt.circuit.gates import Gate


@dataclass(frozen=True)
class Circuit:
    """Gates in order on named wires. Immutable: passes make new ones with `dataclasses.replace`."""

    wires: tuple[str, ...]
    gates: tuple[Gate, ...] = field(default=(), repr=False)
    inputs: tuple[str, ...] | None = None  # None if the file does not say
    outputs: tuple[str, ...] | None = None
    comments: tuple[str, ...] = ()  # the lines that lead the file, without their comment marks
    bits: tuple[str, ...] = ()  # classical bits
    # Set if the outputs are left permuted: what belongs on wire i ends on wire permutation[i].
    permutation: tuple[int, ...] | None = None
