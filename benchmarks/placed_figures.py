"""What is stored of the routers' runs. Ratios of counts and depths are geometric means."""

import math
from collections.abc import Mapping, Sequence
from statistics import fmean, geometric_mean
from typing import NamedTuple

from benchmarks.measure import depth_of_pairs
from benchmarks.routers import Outcome
from benchmarks.stored import Run
from cnotopt.circuit.device import Device


class Measured(NamedTuple):
    """One router on one circuit."""

    name: str
    cnots: int
    depth: int  # in CNOTs
    price: float | None  # -log of the chance of success, on a device with error rates
    seconds: float
    megabytes: float
    reference: int | None

    @classmethod
    def of(cls, name: str, outcome: Outcome, device: Device, reference: int | None) -> "Measured":
        """Count the outcome's costs."""
        pairs = outcome.pairs
        price = math.fsum(device.price(*pair) for pair in pairs) if device.errors else None
        depth = depth_of_pairs(pairs, device.wires)
        return cls(name, len(pairs), depth, price, *outcome[1:], reference)


def run_of(row: str, run: Measured) -> Run:
    """The line for one circuit."""
    line: dict[str, object] = {
        "setup": row,
        "circuit": run.name,
        "CNOTs": run.cnots,
        "CNOT depth": run.depth,
    }
    if run.reference is not None:
        line["reference"] = run.reference
    if run.price is not None:
        line["log10 success"] = f"{-run.price / math.log(10):.3f}"
    line |= {"seconds": f"{run.seconds:.2f}", "MB": round(run.megabytes)}
    return {key: str(value) for key, value in line.items()}


def summary_of(runs: Sequence[Measured], qiskit: Mapping[str, Measured], cases: int) -> Run:
    """The line for a row, over the circuits that both it and Qiskit finished."""
    both = [(run, qiskit[run.name]) for run in runs if run.name in qiskit]
    line = {"circuits": f"{len(both)} of {cases}"}
    if not both:
        return line
    ratios = [run.cnots / run.reference for run, _ in both if run.reference]
    wins = [run.price <= peer.price for run, peer in both if run.price and peer.price]
    seconds = sum(run.seconds for run, _ in both)
    return line | {
        "CNOTs / Qiskit": f"{geometric_mean(run.cnots / peer.cnots for run, peer in both):.2f}",
        "depth / Qiskit": f"{geometric_mean(run.depth / peer.depth for run, peer in both):.2f}",
        "CNOTs / reference": f"{geometric_mean(ratios):.3f}" if ratios else "",
        "mean change %": f"{100 * (fmean(ratios) - 1):.1f}" if ratios else "",
        "above reference": str(sum(ratio > 1 for ratio in ratios)) if ratios else "",
        "success at least Qiskit's": str(sum(wins)) if wins else "",
        "seconds": f"{seconds:.1f}",
        "time / Qiskit": f"{seconds / sum(peer.seconds for _, peer in both):.1f}",
        "MB": f"{max(run.megabytes for run, _ in both):.0f}",
    }
