import math
import random

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from qiskit.circuit.classical import expr, types
from qiskit.circuit.library import CXGate, GlobalPhaseGate, get_standard_gate_name_mapping
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap, PassManager, generate_preset_pass_manager

from cnotopt import InputError
from cnotopt.integrations.qiskit import OptimizeCnots

GATES = get_standard_gate_name_mapping()
CLIFFORD_T = ["h", "x", "y", "z", "s", "sdg", "t", "tdg", "cz", "swap", "ccx", "ccz", *["cx"] * 5]
NAMES = [*CLIFFORD_T, "rz", "rz", "p", "u1", "sx", "ry", "cp", "iswap"]


def optimized(circuit, **options):
    return PassManager([OptimizeCnots(effort="fast", **options)]).run(circuit)


def same_matrix(first, second):
    return np.allclose(Operator(first).data, Operator(second).data, atol=1e-9)


def add_waste(circuit):
    """Four CNOTs that come to one."""
    for _ in range(2):
        circuit.cx(0, 1)
        circuit.cx(1, 2)


def random_circuit(seed):
    rng = random.Random(seed)
    circuit = QuantumCircuit(4, global_phase=rng.random())
    for _ in range(40):
        gate = GATES[rng.choice(NAMES)]
        angle = rng.choice([rng.uniform(-9, 9), rng.randint(-20, 20) * math.pi / 4])
        qubits = rng.sample(range(4), gate.num_qubits)
        circuit.append(gate.base_class(*[angle] * len(gate.params)), qubits)
    return circuit


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("flag", [None, "blocks_only", "keep_toffolis", "tpar"])
def test_the_matrix_is_kept_with_its_global_phase(seed, flag):
    circuit = random_circuit(seed)
    assert same_matrix(optimized(circuit, **({flag: True} if flag else {})), circuit)


def test_parameters_stay_free():
    theta = Parameter("theta")
    circuit = QuantumCircuit(3, global_phase=theta)
    add_waste(circuit)
    circuit.rz(2 * theta, 2)
    circuit.y(0)
    add_waste(circuit)
    result = optimized(circuit)
    assert result.count_ops()["cx"] <= 2
    assert same_matrix(result.assign_parameters([0.3]), circuit.assign_parameters([0.3]))


def test_gates_that_only_look_standard_are_left_alone():
    circuit, impostor = QuantumCircuit(3), QuantumCircuit(1, name="h")
    impostor.t(0)
    for _ in range(2):
        circuit.append(impostor.to_gate(), [0])
    circuit.cx(1, 2, ctrl_state=0)
    circuit.append(CXGate(label="noisy"), [1, 2])
    circuit.cx(1, 2)
    circuit.append(GlobalPhaseGate(0.5), [])
    result = optimized(circuit)
    assert same_matrix(result, circuit)
    assert [step.label for step in result.data if step.label] == ["noisy"]


def test_measurements_variables_and_control_flow_keep_their_order():
    flag = expr.Var.new("flag", types.Bool())

    def build(add_cnots):
        circuit = QuantumCircuit(4, 1, name="mine", metadata={"kept": True})
        circuit.add_var(flag, False)
        add_cnots(circuit)
        circuit.measure(2, 0)
        circuit.store(flag, circuit.clbits[0])
        with circuit.if_test(flag):
            circuit.x(3)
            circuit.x(3)
        circuit.store(flag, False)
        circuit.barrier()
        circuit.reset(0)
        return circuit

    result = optimized(build(add_waste))
    assert result == build(lambda circuit: circuit.cx(0, 2))
    assert (result.name, result.metadata) == ("mine", {"kept": True})


def test_a_routed_circuit_is_declined():
    circuit, line = QuantumCircuit(3), CouplingMap.from_line(3)
    add_waste(circuit)
    manager = generate_preset_pass_manager(0, coupling_map=line)
    manager.post_routing = PassManager([OptimizeCnots()])
    with pytest.warns(UserWarning, match="all-to-all"):
        assert manager.run(circuit).count_ops()["cx"] == 4


def test_it_refuses_to_permute():
    with pytest.raises(InputError, match="permute"):
        OptimizeCnots(permute=True)


@pytest.mark.parametrize("width", [0, 2])
def test_an_empty_circuit_stays_empty(width):
    assert optimized(QuantumCircuit(width)) == QuantumCircuit(width)
