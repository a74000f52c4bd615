import csv
from dataclasses import replace

import pytest

import cnotopt
from cnotopt.bench.generators import generate
from cnotopt.bench.published import published, recognize

GENERATED = [name for name, entry in published().items() if "generated" in entry.fingerprints]


def test_the_figures_are_the_paper_s(data_dir):
    with (data_dir / "published.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert [row["circuit"] for row in rows] == list(published())
    for row, entry in zip(rows, published().values(), strict=True):
        assert (entry.sha256, entry.blocks) == (row["sha256"], int(row["paper_blocks"]))
        for stage, costs in entry.costs.items():
            assert costs == tuple(int(row[f"{stage}_{cost}"]) for cost in costs._fields)


@pytest.mark.filterwarnings("ignore::cnotopt.InputWarning")
@pytest.mark.parametrize(("folder", "form"), [("feynman", "upstream"), ("tpar", "tpar")])
def test_the_paper_s_circuits_are_recognized_by_their_gates(data_dir, folder, form):
    for path in (data_dir / folder).glob("*.qc"):
        assert recognize(cnotopt.load(path)) == (published()[path.stem], form)


@pytest.mark.parametrize("name", GENERATED)
def test_a_generated_benchmark_is_the_upstream_one(data_dir, name):
    ours, theirs = generate(name), cnotopt.load(data_dir / "feynman" / f"{name}.qc")
    wires = list(theirs.wires)
    if name == "tof_3":  # this one file lists its target before its ancilla
        wires[-2:] = wires[:-3:-1]
    assert cnotopt.verify(replace(ours, wires=tuple(wires)), theirs)
    assert cnotopt.costs(ours)[:3] == published()[name].costs["original"][:3]


@pytest.mark.parametrize("name", GENERATED)
def test_a_generated_benchmark_is_recognized_in_any_format_until_a_gate_goes(name):
    circuit = generate(name)
    for format in ("qc", "qasm"):
        assert recognize(cnotopt.loads(cnotopt.dumps(circuit, format)))[0].name == name
    assert recognize(replace(circuit, gates=circuit.gates[:-1])) is None
