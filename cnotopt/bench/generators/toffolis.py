"""A NOT with many controls, out of Toffoli gates."""

from cnotopt.bench.generators.network import Flip, network, register
from cnotopt.circuit.circuit import Circuit


def ladder_toffoli(size: int) -> Circuit:
    """Gather the AND of the controls on clean ancillas, use it, and clean up."""
    wires, ladder = _ladder(size)
    title = f"Flips t if all of c0 to c{size - 1} are 1, with clean ancillas."
    return network(title, wires, _there_and_back(ladder), zeroed=wires[size:-1])


def barenco_toffoli(size: int) -> Circuit:
    """Barenco et al.'s construction, whose ancillas may hold anything and get it back."""
    wires, ladder = _ladder(size)
    flips = _there_and_back(ladder[::-1]) + _there_and_back(ladder[-2::-1])
    title = f"Flips t if all of c0 to c{size - 1} are 1, with borrowed ancillas (Barenco et al.)."
    return network(title, wires, flips)


def _ladder(size: int) -> tuple[list[str], list[Flip]]:
    """The wires, and Toffolis that each AND one more control onto the next ancilla."""
    controls, targets = register("c", size), [*register("a", size - 2), "t"]
    rungs = zip(controls[2:], targets[:-1], targets[1:], strict=True)
    return controls + targets, [(controls[0], controls[1], targets[0]), *rungs]


def _there_and_back(flips: list[Flip]) -> list[Flip]:
    return flips + flips[-2::-1]
