"""Time and memory of `cnotopt optimize --effort fast` as circuits grow.

    python -m benchmarks.scale [--gates N ...] [--wires N]

Each figure is for the whole command: start-up, reading, search, proof and writing.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click

import cnotopt


def random_qc(gates: int, wires: int) -> str:
    """Clifford+T gates in Tpar's proportions, each on wires near a point that drifts."""
    rng = random.Random(0)
    names = " ".join(f"q{wire}" for wire in range(wires))
    lines = [f".v {names}", f".i {names}", "BEGIN"]
    centre = 0
    for name in rng.choices(["tof", "T", "T*", "H", "P"], [68, 10, 10, 6, 6], k=gates):
        centre = rng.randrange(wires) if rng.random() < 0.03 else centre
        a, b = ((centre + offset) % wires for offset in rng.sample(range(min(6, wires)), 2))
        lines.append(f"tof q{a} q{b}" if name == "tof" else f"{name} q{a}")
    return "\n".join([*lines, "END", ""])


def measure(gates: int, wires: int, folder: Path) -> dict[str, float]:
    """One run in a process of its own."""
    source, target = folder / "in.qc", folder / "out.qc"
    source.write_text(random_qc(gates, wires))
    command = ["-m", "cnotopt", "optimize", source, "-o", target, "--effort", "fast", "--quiet"]
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, command)])
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise click.ClickException(f"optimize failed on {gates} gates")
    before, after = (cnotopt.costs(cnotopt.load(path)).cnot for path in (source, target))
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"seconds": seconds, "megabytes": megabytes, "change": 100 * (after / before - 1)}


@click.command(help=__doc__)
@click.option("--gates", multiple=True, type=int, default=[10**4, 10**5, 10**6])
@click.option("--wires", type=int, default=50)
def main(gates: tuple[int, ...], wires: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        measure(2000, wires, Path(folder))  # so that no timed run compiles
        for size in gates:
            found = measure(size, wires, Path(folder))
            click.echo(
                f"{size:>9,} gates on {wires} wires: {found['seconds']:6.1f} s, "
                f"{found['megabytes']:5.0f} MB, CNOTs {found['change']:+.1f}%"
            )


if __name__ == "__main__":
    main()
