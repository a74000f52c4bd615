"""Each tool of the comparison, from OpenQASM to OpenQASM. Only the optimization is timed."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import cnotopt
from cnotopt.runtime.clock import CLOCK


class Tool(NamedTuple):
    """How to get a circuit into a tool, optimize it, and get it out with every wire in place."""

    read: Callable[[str], Any]
    optimize: Callable[[Any], Any]
    write: Callable[[Any], str]


def run_tool(name: str, qasm: str) -> tuple[str, float]:
    """The optimized circuit, and the seconds that the optimization took, warm."""
    tool = TOOLS[name]()
    circuit = tool.read(qasm)
    start, compile_seconds = time.perf_counter(), CLOCK.paused_seconds
    optimized = tool.optimize(circuit)
    seconds = time.perf_counter() - start
    if CLOCK.paused_seconds > compile_seconds:  # no one warm-up circuit reaches every kernel
        return run_tool(name, qasm)
    return tool.write(optimized), seconds


def _cnotopt(**options: Any) -> Tool:
    return Tool(
        cnotopt.loads,
        lambda circuit: cnotopt.optimize(circuit, **options).circuit,
        partial(cnotopt.dumps, format="qasm"),
    )


def _pytket() -> Tool:
    from pytket import OpType, passes, qasm

    names = "CX", "H", "X", "Y", "Z", "S", "Sdg", "T", "Tdg", "Rz"
    rebase = passes.AutoRebase({getattr(OpType, name) for name in names})

    def read(text: str) -> Any:
        circuit = qasm.circuit_from_qasm_str(text)
        rebase.apply(circuit)  # GreedyPauliSimp takes no Toffolis
        return circuit

    def optimize(circuit: Any) -> Any:
        passes.GreedyPauliSimp().apply(circuit)
        return circuit

    def write(circuit: Any) -> str:
        circuit.replace_implicit_wire_swaps()  # pytket leaves the outputs permuted for free
        rebase.apply(circuit)
        passes.RemoveRedundancies().apply(circuit)  # what the rebase itself left
        return str(qasm.circuit_to_qasm_str(circuit))

    return Tool(read, optimize, write)


def _qiskit() -> Tool:
    from qiskit import QuantumCircuit, qasm2, transpile

    basis = ["cx", "h", "x", "y", "z", "s", "sdg", "t", "tdg"]
    optimize = partial(
        transpile,
        basis_gates=basis,
        optimization_level=3,
        routing_method="none",  # or it would drop swaps and leave the outputs permuted
        qubits_initially_zero=False,
        seed_transpiler=0,
    )
    return Tool(QuantumCircuit.from_qasm_str, optimize, qasm2.dumps)


def _pyzx() -> Tool:
    import pyzx

    return Tool(
        lambda qasm: pyzx.Circuit.from_qasm(qasm).to_basic_gates(),
        pyzx.basic_optimization,
        lambda circuit: circuit.to_qasm(),
    )


def _tzap() -> Tool:
    import tzap

    return Tool(str, partial(tzap.optimize_qasm, level="O3"), lambda result: result.qasm)


# A name starts with the tool's package.
TOOLS: dict[str, Callable[[], Tool]] = {
    "pytket-GreedyPauliSimp": _pytket,
    "qiskit-O3": _qiskit,
    "pyzx-basic": _pyzx,
    "tzap-O3": _tzap,
    "cnotopt-fast": partial(_cnotopt, effort="fast"),
    "cnotopt-normal": partial(_cnotopt, effort="normal"),
    "cnotopt-max": partial(_cnotopt, effort="max"),
    "cnotopt-max-any-t-depth": partial(_cnotopt, effort="max", max_t_depth="none"),
}
