import re
from pathlib import Path

import pytest
from qiskit import QuantumCircuit, qasm2

import cnotopt
from cnotopt.bench.chip_plot import edge_loads
from cnotopt.cli.common import hints

FAST = "--effort fast -j 1"


def write_pairs(blocks):
    """Each block is 8 CNOTs on two wires, where numerical rewriting needs 3."""
    circuit = QuantumCircuit(3)
    for step in range(8 * blocks):
        a, b = step // 8 % 2, step // 8 % 2 + 1
        circuit.u(0.1 + step, 0.2, 0.3 * step, a)
        circuit.u(0.5, 0.7 * step, 0.3, b)
        circuit.cx(a, b)
    Path("in.qasm").write_text(qasm2.dumps(circuit))


def test_a_hint_names_the_flag_and_what_it_gives(cli):
    write_pairs(2)
    said = cli(f"optimize in.qasm -o out.qasm {FAST}").stderr.splitlines()[-1]
    flags, fewer, found = re.search(r"try (.*?), .* left (\d+) CNOTs, not (\d+)", said).groups()
    assert int(found) == cnotopt.costs(cnotopt.load("out.qasm")).cnot > int(fewer)
    assert "trial" not in cli(f"optimize in.qasm -o out.qasm {FAST} {flags}").stderr
    assert cnotopt.costs(cnotopt.load("out.qasm")).cnot == int(fewer)


def test_of_a_large_circuit_only_the_first_gates_are_tried(cli, monkeypatch):
    monkeypatch.setattr(hints, "_MOST_TRIED_CNOTS", 16)
    monkeypatch.setattr(hints, "_SAMPLE_CNOTS", 12)
    write_pairs(3)
    assert "on the first 36 gates of in.qasm" in cli("optimize in.qasm -o out.qasm").stderr


@pytest.mark.parametrize("flags", ["--for hardware", "--time-limit 100", "--minimize depth", "-q"])
def test_no_trial_runs_where_no_hint_is_wanted(cli, monkeypatch, flags):
    write_pairs(2)
    monkeypatch.setattr(hints, "cnotopt", None)
    assert cli(f"optimize in.qasm -o out.qasm {FAST} {flags}").exit_code == 0


def test_a_ladder_of_cnots_does_not_look_routed(cli):
    ladder = "tof a b\ntof b c\ntof c d\nRz(0.3) d\ntof c d\ntof b c\ntof a b\n"
    swap = "tof b c\ntof c b\ntof b c\n"
    bridge = "tof e f\ntof f g\ntof e f\ntof f g\n"  # its one best circuit leaves the pairs in use
    for gates, is_routed in (ladder, False), (swap + ladder, True):
        text = f".v a b c d e f g\nBEGIN\n{gates}{bridge}END\n"
        assert ("looks routed" in cli(f"optimize - {FAST}", stdin=text).stderr) == is_routed


@pytest.mark.parametrize("flag", ["--coupling", "--device"])
def test_the_plot_has_the_costs_and_the_chip(cli, flag):
    assert cli(f"optimize in.qc -o out.qc {FAST} {flag} grid:2x3 --plot a.svg").exit_code == 0
    picture = Path("a.svg").read_text()
    assert all(words in picture for words in ("before", "after", "CNOTs on the edge"))
    assert cli("optimize in.qc -o a.svg --plot a.svg").exit_code == 2
    assert Path("a.svg").read_text() == picture


def test_an_edge_carries_the_cnots_of_each_gate_on_it():
    circuit = cnotopt.loads(".v a b c\nBEGIN\nswap a b\ntof b a\nZ c b\nH a\nEND\n")
    assert edge_loads(circuit) == {(0, 1): 4, (1, 2): 1}
