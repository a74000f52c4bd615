from pathlib import Path

import numpy as np
import pytest

import cnotopt
from tests.synthesis.oracles import random_operator, rows_of, simulate


@pytest.mark.parametrize("output", ["out.qc", "out.qasm"])
@pytest.mark.parametrize("flags", ["", "--permute", "--method greedy --cost h_prod --seed 3"])
def test_the_file_implements_the_matrix(cli, output, flags):
    matrix = random_operator(7, 0)
    np.savetxt("m.csv", matrix, fmt="%d", delimiter=",")
    result = cli(f"synth m.csv --effort fast -o {output} {flags}")
    circuit = cnotopt.load(output)
    rows = simulate([gate.wires for gate in circuit.gates], 7)
    assert [rows[wire] for wire in circuit.permutation or range(7)] == rows_of(matrix)
    assert bool(circuit.permutation) == (flags == "--permute")
    assert f"{len(circuit.gates)} CNOTs on 7 wires" in result.stderr


def test_stdin_to_stdout(cli):
    assert "cx q[1],q[0];" in cli("synth - --to qasm", "11;01").stdout.replace(", ", ",")
    assert cnotopt.loads(cli("synth -", "1").stdout).gates == ()


def test_a_singular_matrix_leaves_the_output_as_it_was(cli):
    before = Path("in.qc").read_text()
    result = cli("synth - -o in.qc", "11;11")
    assert result.exit_code == 2
    assert "<stdin>: the matrix is singular" in result.stderr
    assert Path("in.qc").read_text() == before
