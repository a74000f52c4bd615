"""Between Qiskit's DAGs and our circuits. What we do not know goes through as an opaque gate."""

import math
from collections import defaultdict
from fractions import Fraction
from typing import Any

from qiskit.circuit import Qubit
from qiskit.circuit.library import get_standard_gate_name_mapping

from cnotopt.circuit.angle import Angle
from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.gates import Gate, Kind

_PLAIN_KINDS = Kind.X, Kind.Y, Kind.Z, Kind.H, Kind.S, Kind.SDG, Kind.T, Kind.TDG
_NAMES = {(kind, 1): kind.value for kind in _PLAIN_KINDS} | {
    (Kind.X, 2): "cx",
    (Kind.X, 3): "ccx",
    (Kind.Z, 2): "cz",
    (Kind.Z, 3): "ccz",
    (Kind.SWAP, 2): "swap",
    (Kind.RZ, 1): "rz",
    (Kind.PHASE, 1): "p",
}
_KINDS = {name: kind for (kind, _), name in _NAMES.items()} | {"u1": Kind.PHASE}
_STANDARD_GATES = get_standard_gate_name_mapping()
_ROUNDING = 1e-14  # how far floating point may leave k * pi / 4 from its true value


class Translation:
    """One DAG as a circuit, and the way back."""

    def __init__(self, dag: Any) -> None:
        self._dag = dag
        self._qubits = list(dag.qubits)
        self._wire_of = {qubit: index for index, qubit in enumerate(self._qubits)}
        # Classical variables order operations just as classical bits do.
        classical = [wire for wire in dag.wires if not isinstance(wire, Qubit)]
        self._bits_of: defaultdict[Any, list[int]] = defaultdict(list)
        for bit, wire in enumerate(classical):
            for node in dag.nodes_on_wire(wire, only_ops=True):
                self._bits_of[node].append(bit)
        self._opaque: dict[str, Any] = {}
        self.circuit = Circuit(
            wires=tuple(f"q{index}" for index in range(len(self._qubits))),
            gates=tuple(map(self._gate, dag.topological_op_nodes())),
            bits=tuple(f"c{index}" for index in range(len(classical))),
        )

    def to_dag(self, circuit: Circuit, global_phase: float) -> Any:
        """A DAG like the first, for e^(i global_phase) times a circuit made from `self.circuit`."""
        dag = self._dag.copy_empty_like()
        dag.global_phase += global_phase
        for gate in circuit.gates:
            if gate.kind is Kind.OPAQUE:
                node = self._opaque[gate.spelling]
                dag.apply_operation_back(node.op, node.qargs, node.cargs)
            else:
                gate_class = _STANDARD_GATES[_NAMES[gate.kind, len(gate.wires)]].base_class
                qubits = [self._qubits[wire] for wire in gate.wires]
                dag.apply_operation_back(gate_class(*map(float, gate.angles)), qubits)
        return dag

    def _gate(self, node: Any) -> Gate:
        wires = tuple(self._wire_of[qubit] for qubit in node.qargs)
        if _is_known(node):
            return Gate(_KINDS[node.name], wires, tuple(_angle(float(p)) for p in node.params))
        token = f"op{len(self._opaque)}"
        self._opaque[token] = node
        # A gate needs a wire, so a purely classical operation borrows the first.
        return Gate(Kind.OPAQUE, wires or (0,), spelling=token, bits=tuple(self._bits_of[node]))


def _is_known(node: Any) -> bool:
    """A user's own gate may have a standard name, and a label may be what a noise model keys on."""
    is_plain = node.is_standard_gate() and not node.is_parameterized() and node.label is None
    return bool(is_plain and node.name in _KINDS and all(map(math.isfinite, node.params)))


def _angle(radians: float) -> Angle:
    steps = round(4 * radians / math.pi)
    if abs(steps) <= 16 and abs(radians - steps * math.pi / 4) < _ROUNDING:
        return Angle(pi=Fraction(steps, 4))
    return Angle(radians=radians)
