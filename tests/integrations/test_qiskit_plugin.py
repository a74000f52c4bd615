import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import HGate, LinearFunction
from qiskit.quantum_info import Operator
from qiskit.synthesis.linear import random_invertible_binary_matrix
from qiskit.transpiler import CouplingMap, Target
from qiskit.transpiler.passes import HighLevelSynthesis, HLSConfig

from cnotopt.integrations.qiskit import LinearFunctionPlugin

FAST = ("cnotopt", {"effort": "fast"})


def linear_circuit(width):
    circuit = QuantumCircuit(width)
    matrix = random_invertible_binary_matrix(width, seed=width)
    circuit.append(LinearFunction(matrix), reversed(range(width)))
    return circuit


def synthesized(circuit, *plugins, **options):
    return HighLevelSynthesis(HLSConfig(linear_function=list(plugins)), **options)(circuit)


@pytest.mark.parametrize("width", [1, 2, 6])
def test_transpile_finds_the_plugin_by_name(width):
    circuit = linear_circuit(width)
    config = HLSConfig(linear_function=["cnotopt"])
    result = transpile(circuit, basis_gates=["cx"], hls_config=config, optimization_level=0)
    assert Operator(result) == Operator(circuit)


def test_it_needs_fewer_cnots_than_qiskit_s_own():
    circuit = linear_circuit(16)
    ours, theirs = synthesized(circuit, FAST), synthesized(circuit, "pmh")
    assert LinearFunction(ours) == LinearFunction(theirs)
    assert ours.count_ops()["cx"] < 0.6 * theirs.count_ops()["cx"]


def test_under_a_coupling_map_the_next_plugin_gets_its_turn():
    circuit, line = linear_circuit(6), CouplingMap.from_line(6)
    assert synthesized(circuit, FAST, "kms", coupling_map=line) == synthesized(circuit, "kms")


def test_it_declines_a_restricted_target_and_other_operations():
    target = Target.from_configuration(["cx"], coupling_map=CouplingMap.from_line(4))
    assert LinearFunctionPlugin().run(linear_circuit(4).data[0].operation, target=target) is None
    assert LinearFunctionPlugin().run(HGate()) is None
