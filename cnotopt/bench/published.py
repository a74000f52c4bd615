"""The figures that the paper published, and how to tell that a circuit is one of its benchmarks.

A name proves nothing, so circuits are recognized by their gates or their file's checksum.
"""

import hashlib
import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from cnotopt.circuit.circuit import Circuit
from cnotopt.circuit.costs import Costs
from cnotopt.circuit.gates import Gate, Kind

CREDIT = "de Brugière et al., ACM TQC 2(3), 2021"


class Published(NamedTuple):
    """One row of the paper's tables."""

    name: str
    costs: dict[str, Costs]  # by stage: original, tpar, graysynth, paper
    blocks: int
    sha256: str  # of the upstream file
    fingerprints: dict[str, str]  # by form: upstream, tpar (Tpar's output), generated (ours)


@cache
def published() -> dict[str, Published]:
    """The paper's 38 benchmarks by name."""
    text = files("cnotopt.bench").joinpath("published.toml").read_text(encoding="utf-8")
    return {
        name: Published(
            name,
            {stage: Costs(*figures) for stage, figures in entry["costs"].items()},
            entry["blocks"],
            entry["sha256"],
            entry.get("fingerprints", {}),
        )
        for name, entry in tomllib.loads(text).items()
    }


def recognize(circuit: Circuit, file_bytes: bytes = b"") -> tuple[Published, str] | None:
    """The benchmark that this circuit is, and in which form."""
    found, checksum = fingerprint(circuit), hashlib.sha256(file_bytes).hexdigest()
    for benchmark in published().values():
        if checksum == benchmark.sha256:
            return benchmark, "upstream"
        for form, known in benchmark.fingerprints.items():
            if found == known:
                return benchmark, form
    return None


def fingerprint(circuit: Circuit) -> str:
    """A digest of the gates, blind to wire names, comments and the file format."""
    digest = hashlib.sha256(f"{len(circuit.wires)} {circuit.permutation}".encode())
    for gate in circuit.gates:
        for part in _as_written(gate):
            facts = part.kind.value, part.wires, part.negated, len(part.angles), part.condition
            digest.update(repr(facts).encode())
    return digest.hexdigest()[:16]


def _as_written(gate: Gate) -> list[Gate]:
    """A .qc file holds a Toffoli as a CCZ between two H gates."""
    if gate.kind is not Kind.X or len(gate.wires) != 3:
        return [gate]
    hadamard = Gate(Kind.H, gate.wires[-1:])
    return [hadamard, gate._replace(kind=Kind.Z), hadamard]
