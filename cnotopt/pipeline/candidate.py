"""A circuit on its way from the input, and which of two such circuits is the better."""

from dataclasses import replace
from typing import NamedTuple, Protocol

from cnotopt.anneal.ranking import cnot_price
from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.costs import Costs, costs, rotation_count
from cnotopt.circuit.expansion import MOST_UNROLLED_CONTROLS, expansion, is_toffoli
from cnotopt.circuit.lowering import lower
from cnotopt.circuit.unrolling import unrolled
from cnotopt.clifford.ops import op_array
from cnotopt.errors import ProofError
from cnotopt.pipeline.checks import proof_of
from cnotopt.problem import Problem
from cnotopt.problem.ends import WHOLE, Ends


class Equality(Protocol):
    """One step from a circuit to another: the first is e^(i global_phase) times the second."""

    @property
    def global_phase(self) -> float: ...


class Candidate(NamedTuple):
    """A circuit, its costs, and the steps that show it equal to the input within `error`."""

    circuit: Circuit
    costs: Costs
    steps: tuple[Equality, ...] = ()
    error: float = 0.0

    @classmethod
    def of(cls, circuit: Circuit) -> "Candidate":
        """The circuit, counted."""
        return cls(circuit, costs(circuit))

    def then(
        self, other: "Candidate", fallback: Circuit | None = None, ends: Ends = WHOLE
    ) -> "Candidate":
        """The other circuit as the next on the way, once it is proved equal under the ends.

        The proof of a lower T-count is a search, which may fail; the fallback is then taken.
        """
        try:
            proof = proof_of(self.circuit, other.circuit, ends)
        except ProofError:
            if fallback is None:
                raise
            return self.then(Candidate.of(fallback), ends=ends)
        return Candidate(other.circuit, other.costs, (*self.steps, proof), self.error)

    def unrolled(self) -> "Candidate":
        """With the gates of three or more controls expanded, as the costs count them."""
        circuit = unrolled(self.circuit, MOST_UNROLLED_CONTROLS)
        return (
            self
            if circuit is self.circuit
            else self._replace(circuit=circuit, costs=costs(circuit))
        )

    def with_toffolis_expanded(self) -> "Candidate":
        """The same gates but for that, which changes no cost and no phase."""
        gates = self.circuit.gates
        parts = {gate: expansion(gate) for gate in set(gates) if is_toffoli(gate)}
        if not parts:
            return self
        expanded = tuple(part for gate in gates for part in parts.get(gate, (gate,)))
        return self._replace(circuit=replace(self.circuit, gates=expanded))

    def rank(self, problem: Problem) -> tuple[float, ...]:
        """The goal's rank, and then whatever else is less."""
        circuit, device = self.circuit, problem.device
        price = cnot_price(device, op_array(lower(circuit).ops)) if device.errors else None
        return *problem.goal.rank(self.costs, price), rotation_count(circuit), len(circuit.gates)
