"""`cnotopt.optimize` as a transpiler pass."""

import warnings
from typing import Any

from qiskit.transpiler import TransformationPass

import cnotopt
from cnotopt.errors import InputError
from cnotopt.integrations.qiskit.translation import Translation


class OptimizeCnots(TransformationPass):  # type: ignore[misc]
    """Cuts CNOTs, and keeps the unitary with its global phase. Run it before layout and routing.

    Parameterized gates, measurements, control flow and unknown gates stay as they are.
    """

    def __init__(self, **options: Any) -> None:
        """Takes the keywords of `cnotopt.optimize`, except `permute`."""
        super().__init__()
        if options.get("permute"):
            raise InputError("a transpiler pass must leave every qubit in place: drop `permute`")
        self._options = options

    def run(self, dag: Any) -> Any:
        """The optimized DAG, or the same one if it has been laid out on a device."""
        if self.property_set["layout"] is not None:
            warnings.warn(
                "OptimizeCnots assumes all-to-all connectivity, so it skipped this circuit, "
                "which already has a layout. Run it before layout and routing.",
                stacklevel=2,
            )
            return dag
        if not dag.qubits:
            return dag
        translation = Translation(dag)
        result = cnotopt.optimize(translation.circuit, **self._options)
        if result.interrupted and "stop" not in self._options:
            raise KeyboardInterrupt  # `optimize` caught it, but the whole transpilation must end
        return translation.to_dag(result.circuit, result.global_phase)
