"""Measures `optimize --device` beside Qiskit's level 3 and pytket's routing.

A PART is a section, such as `large`, or one row of it, such as `large:fast`. With none, all run.
Qiskit runs with every part, so that ratios share one run. placed.csv gets a line for each row, and
circuits/placed-SECTION.csv one for each circuit. Every CNOT is checked against the device.
"""

import multiprocessing
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click

import cnotopt
from benchmarks.options import only_option, refuse_to_store_a_sample, results_option
from benchmarks.placed_figures import Measured, run_of, summary_of
from benchmarks.routers import run_router
from benchmarks.scale import random_case
from benchmarks.stored import read_lines, store_runs
from cnotopt.circuit.device import Device
from cnotopt.cli.common.options import jobs_option
from cnotopt.formats.device import read_device
from cnotopt.runtime.extras import require

_PEERS = {"qiskit": 4, "pytket": 1}  # times the time limit: all ratios need Qiskit
_GROWTH = {100: "heavy-hex:d=7", 300: "heavy-hex:d=13", 1000: "heavy-hex:d=21"}  # by wires
_GATES_A_WIRE = 100
_LONGEST = 1200  # seconds. A process that has crashed never answers
_WARM_UP = "qreg q[3]; cx q[0],q[1]; t q[1]; cx q[1],q[2]; h q[2]; cx q[2],q[0];"


class Section(NamedTuple):
    """A folder of the data on a device, and a figure for each circuit to compare with."""

    folder: str
    device: str
    reference: tuple[str, str, str] | None  # a file, its column, and its names' ending
    rows: tuple[str, ...] = ("pytket", "normal")


SECTIONS = {
    "qaoa": Section("qaoa", "manhattan.txt", ("qaoa.csv", "experiment_cnot", "")),
    "grid": Section("general", "grid.txt", ("routed.csv", "qiskit_l3", ".grid")),
    "hex": Section("general", "hex.txt", ("routed.csv", "qiskit_l3", ".hex")),
    "chemistry": Section("chemistry", "manhattan.txt", ("chemistry.csv", "released_manhattan", "")),
    "large": Section(
        "large", "torino.txt", ("large.csv", "qiskit_l3", ""), ("pytket", "fast", "normal")
    ),
    "rated": Section("large", "torino.csv", None, ("normal",)),
    "growth": Section("", "", None, ("fast",)),
}


class Case(NamedTuple):
    """One circuit, as OpenQASM 2."""

    name: str
    qasm: str
    device: Device
    reference: int | None = None


def cases_of(section: Section, data: Path) -> Iterator[Case]:
    """With no folder: random circuits of growing width, on heavy hex lattices that hold them."""
    if not section.folder:
        for wires, lattice in _GROWTH.items():
            circuit = cnotopt.loads(random_case(_GATES_A_WIRE * wires, wires).files["in.qc"])
            yield Case(f"{wires} wires", cnotopt.dumps(circuit, "qasm"), read_device(lattice))
        return
    device, (file, column, ending) = (
        read_device(data / "devices" / section.device),
        section.reference or ("", "", ""),
    )
    known = {line["circuit"]: int(line[column]) for line in read_lines(data / file)} if file else {}
    for path in sorted((data / section.folder).glob("*.qasm")):
        yield Case(path.stem, path.read_text("utf-8"), device, known.get(path.stem + ending))


def measure(row: str, cases: list[Case], jobs: int | None, seconds: float) -> Iterator[Measured]:
    """One router on each case, in a process of its own. One that overruns or fails is replaced."""
    waiting, warm_up = list(cases), f'OPENQASM 2.0; include "qelib1.inc"; {_WARM_UP}'
    while waiting:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            pool.apply_async(run_router, (row, warm_up, read_device("line:3"), jobs)).get(_LONGEST)
            while waiting:
                name, qasm, device, reference = waiting.pop(0)
                job = pool.apply_async(run_router, (row, qasm, device, jobs))
                try:
                    outcome = job.get(seconds * _PEERS[row] if row in _PEERS else _LONGEST)
                except Exception as error:  # each peer has errors of its own
                    if row not in _PEERS:
                        raise
                    click.echo(f"{row} {name}: {type(error).__name__}", err=True)
                    break
                if not all(device.allows(*pair) for pair in outcome.pairs):
                    raise click.ClickException(f"{row} left the device's edges on {name}")
                click.echo(f"{row} {name}: {len(outcome.pairs)} CNOTs", err=True)
                yield Measured.of(name, outcome, device, reference)


@click.command(help=__doc__, epilog=f"Sections: {', '.join(SECTIONS)}.")
@click.argument("parts", nargs=-1, metavar="[PART]...")
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    envvar="CNOTOPT_DATA",
    show_envvar=True,
    required=True,
)
@results_option
@only_option
@click.option(
    "--peer-time-limit",
    default=10.0,
    help="Seconds a circuit; Qiskit has four times that.",
    show_default=True,
)
@jobs_option
def main(
    parts: tuple[str, ...],
    data: Path,
    results: Path,
    only: tuple[str, ...],
    peer_time_limit: float,
    jobs: int | None,
) -> None:
    refuse_to_store_a_sample(only, results)
    chosen = [_rows_of(part) for part in parts or SECTIONS]
    (results / "circuits").mkdir(parents=True, exist_ok=True)
    for name, rows in chosen:
        cases = [it for it in cases_of(SECTIONS[name], data) if not only or it.name in only]
        if not cases:
            raise click.UsageError(f"{data} has none of the circuits of {name}")
        qiskit = {it.name: it for it in measure("qiskit", cases, jobs, peer_time_limit)}
        for row in "qiskit", *rows:
            runs = list(
                qiskit.values() if row == "qiskit" else measure(row, cases, jobs, peer_time_limit)
            )
            store_runs(
                results / "circuits" / f"placed-{name}.csv", row, [run_of(row, it) for it in runs]
            )
            summary = {"setup": f"{name}: {row}"} | summary_of(runs, qiskit, len(cases))
            store_runs(results / "placed.csv", summary["setup"], [summary])
            click.echo(", ".join(f"{key} {value}" for key, value in summary.items() if value))


def _rows_of(part: str) -> tuple[str, tuple[str, ...]]:
    name, _, row = part.partition(":")
    if name not in SECTIONS or row not in ("", "pytket", "fast", "normal", "max"):
        raise click.UsageError(f"there is no part {part!r}: --help lists the sections")
    rows = (row,) if row else SECTIONS[name].rows
    for peer in {"qiskit", *rows}.intersection(_PEERS):
        require(peer, "peers", part)
    return name, rows


if __name__ == "__main__":
    main()
