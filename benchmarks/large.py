"""Time and memory of `optimize --for hardware` on wide circuits, on all pairs and once routed.

Qiskit's level 3 routes each circuit first. Its time on the widest QAOA circuit is the yardstick.
Each run of ours is the whole command, in a process of its own. large.csv gets a line for each row,
and circuits/large.csv one for each circuit.
"""

import time
from pathlib import Path
from statistics import geometric_mean

import click
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.transpiler import CouplingMap

from benchmarks.options import FOLDER, data_option, results_option
from benchmarks.scale import Case, measure
from benchmarks.stored import Run, store_runs
from cnotopt.formats.device import read_device

_YARDSTICK = "qaoa_barabasi_albert_N100_3reps"
_COMMAND = "-q optimize in.qasm -o out.qasm --for hardware --report report.json --effort"
_ROWS = [f"{where}:{effort}" for where in ("all-pairs", "routed") for effort in ("fast", "normal")]


def routed(path: Path, device: Path) -> tuple[str, float]:
    """A circuit after Qiskit's level 3, and the seconds that this took."""
    edges = CouplingMap([pair for a, b in read_device(device).edges for pair in ((a, b), (b, a))])
    circuit, start = QuantumCircuit.from_qasm_file(str(path)), time.perf_counter()
    basis = ["cx", "rz", "sx", "x"]
    result = transpile(
        circuit, basis_gates=basis, coupling_map=edges, optimization_level=3, seed_transpiler=0
    )
    seconds = time.perf_counter() - start
    return str(qasm2.dumps(result)), seconds


@click.command(help=__doc__)
@click.argument("rows", nargs=-1, type=click.Choice(_ROWS))
@data_option
@results_option
@click.option("--keep", type=FOLDER, help="Write the circuits to DIRECTORY/ROW.")
def main(rows: tuple[str, ...], data: Path, results: Path, keep: Path | None) -> None:
    paths = {path.stem: path for path in sorted((data / "large").glob("*.qasm"))}
    if _YARDSTICK not in paths:
        raise click.UsageError(f"{data / 'large'} lacks {_YARDSTICK}.qasm")
    device = data / "devices" / "torino.txt"
    on_device = {name: routed(path, device) for name, path in paths.items()}
    (results / "circuits").mkdir(parents=True, exist_ok=True)
    for row in rows or _ROWS:
        where, _, effort = row.partition(":")
        command = f"{_COMMAND} {effort}" + " --coupling device.txt" * (where == "routed")
        texts = {
            name: on_device[name][0] if where == "routed" else path.read_text("utf-8")
            for name, path in paths.items()
        }
        cases = [
            Case(
                name,
                text.count(";"),
                {"in.qasm": text, "device.txt": device.read_text("utf-8")},
                command,
            )
            for name, text in texts.items()
        ]
        measure(min(cases, key=lambda case: len(case.files["in.qasm"])))  # no timed run compiles
        runs = [_run(row, case, keep and keep / row / f"{case.name}.qasm") for case in cases]
        store_runs(results / "circuits" / "large.csv", row, runs)
        store_runs(results / "large.csv", row, [_summary(row, runs, on_device[_YARDSTICK][1])])


def _run(row: str, case: Case, keep: Path | None) -> Run:
    measured = measure(case, keep=keep)
    click.echo(f"{row} {case.name}: {measured['seconds']} s", err=True)
    return {"setup": row} | {key: str(value) for key, value in measured.items()}


def _summary(row: str, runs: list[Run], yardstick: float) -> Run:
    slowest = max(runs, key=lambda run: float(run["seconds"]))
    ratios = [1 + float(run["CNOT change %"]) / 100 for run in runs]
    return {
        "setup": row,
        "CNOTs / input's": f"{geometric_mean(ratios):.3f}",
        "seconds": f"{sum(float(run['seconds']) for run in runs):.0f}",
        "slowest": f"{slowest['circuit']}, {float(slowest['seconds']):.1f} s",
        "slowest / yardstick": f"{float(slowest['seconds']) / yardstick:.1f}",
        "most MB": str(max(int(run["MB"]) for run in runs)),
    }


if __name__ == "__main__":
    main()
