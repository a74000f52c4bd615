"""Draws CNOTs against T-depth for every tool, from the CSV that `benchmarks.peers` saved."""

import csv
from collections import defaultdict
from pathlib import Path
from statistics import fmean

import click
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from cnotopt.bench.figures import new_figure, save_figure
from cnotopt.bench.published import published
from cnotopt.circuit.costs import Costs

Results = dict[str, dict[str, Costs]]  # by tool, then by benchmark

_PUBLISHED = {
    "tpar": "Tpar (the input)",
    "graysynth": "GraySynth, published",
    "paper": "the paper, published (outputs permuted)",
}
_COLOURS = {"ours": "C0", "peers": "C1", "published": "0.35"}


@click.command(help=__doc__)
@click.argument("results", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.argument("figure", type=click.Path(path_type=Path))
def main(results: Path, figure: Path) -> None:
    measured = read_results(results)
    # Means can be compared only over the same circuits.
    shared = [name for name in published() if all(name in runs for runs in measured.values())]
    if not measured or not shared:
        raise click.UsageError(f"{results} has no Tpar output of the paper's that every tool did")
    theirs = {
        label: {name: published()[name].costs[stage] for name in shared}
        for stage, label in _PUBLISHED.items()
    }
    save_figure(draw(measured | theirs, shared), figure)


def read_results(path: Path) -> Results:
    """The costs of the runs that started from one of the paper's own inputs."""
    results: Results = defaultdict(dict)
    with path.open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            if row["tpar_output_of"] and row["outcome"] in ("equal", "undecided"):
                after = Costs(*(int(row[f"{cost}_after"]) for cost in Costs._fields))
                results[row["tool"]][row["tpar_output_of"]] = after
    return dict(results)


def mean_ratio(runs: dict[str, Costs], names: list[str], cost: str) -> float:
    """The mean over these benchmarks of one cost, as a multiple of Tpar's."""
    tpar = {name: published()[name].costs["tpar"] for name in names}
    return fmean(getattr(runs[name], cost) / getattr(tpar[name], cost) for name in names)


def draw(results: Results, names: list[str]) -> Figure:
    """One point for each tool, with the legend in the order of the points from top to bottom."""
    figure = new_figure(8.5, 4.2)
    axes = figure.subplots()
    markers = {family: iter("oDs^v<>P") for family in _COLOURS}
    points: list[tuple[float, Line2D]] = []
    for tool, runs in results.items():
        family = _family(tool)
        t_depth, cnot = mean_ratio(runs, names, "t_depth"), mean_ratio(runs, names, "cnot")
        label = f"{tool}: {cnot - 1:+.0%}" if cnot != 1 else tool
        (point,) = axes.plot(t_depth, cnot, next(markers[family]), color=_COLOURS[family])
        point.set(label=label, alpha=0.85)
        points.append((cnot, point))
    axes.set(xlim=(0.5, None), ylim=(0, 1.08), xlabel="T-depth", ylabel="CNOTs")
    axes.set_title(f"Mean over {len(names)} circuits, as a multiple of Tpar's", fontsize=11)
    axes.grid(alpha=0.3)
    handles = [line for _, line in sorted(points, key=lambda point: -point[0])]
    figure.legend(handles=handles, loc="outside right center", fontsize=9, frameon=False)
    return figure


def _family(tool: str) -> str:
    if tool in _PUBLISHED.values():
        return "published"
    return "ours" if tool.startswith("cnotopt") else "peers"


if __name__ == "__main__":
    main()
