"""High-level synthesis of `LinearFunction`, which Qiskit knows as "cnotopt"."""

from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit.library import LinearFunction
from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPlugin

import cnotopt

_OUR_OPTIONS = ("method", "effort", "seed")  # Qiskit adds options of its own


class LinearFunctionPlugin(HighLevelSynthesisPlugin):  # type: ignore[misc]
    """Takes the options `method`, `effort` and `seed` of `cnotopt.synthesize`."""

    def run(
        self,
        high_level_object: Any,
        coupling_map: Any = None,
        target: Any = None,
        qubits: Any = None,
        **options: Any,
    ) -> Any:
        """The circuit, or None under a coupling map, so that Qiskit tries its next plugin."""
        if coupling_map is None and target is not None:
            coupling_map = target.build_coupling_map()
        if coupling_map is not None or not isinstance(high_level_object, LinearFunction):
            return None
        ours = {name: options[name] for name in _OUR_OPTIONS if name in options}
        circuit = QuantumCircuit(high_level_object.num_qubits)
        for control, flipped in cnotopt.synthesize(high_level_object.linear, **ours).cnots.tolist():
            circuit.cx(control, flipped)
        return circuit
