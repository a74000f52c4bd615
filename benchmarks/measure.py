"""One setup on each circuit of a section: the costs before and after, and warm time."""

import multiprocessing
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from importlib.metadata import version
from multiprocessing.pool import Pool
from pathlib import Path
from typing import NamedTuple

import cnotopt
from benchmarks.chains import longest_chain
from benchmarks.sections import Case, Setup
from benchmarks.stored import Run
from benchmarks.tools import Timed, our_tool, run_peer, run_tool
from cnotopt.bench.generators import generate
from cnotopt.circuit.costs import uncounted_gates
from cnotopt.circuit.expansion import expansion, is_cnot
from cnotopt.circuit.final_measurements import without_final_measurements
from cnotopt.formats.atomic import write_atomically


class Conditions(NamedTuple):
    """What is the same for every run."""

    jobs: int | None
    peer_time_limit: float
    keep: Path | None  # the folder for this setup's circuits


class _Peer:
    """A peer in a process of its own, which is replaced if it overruns."""

    def __init__(self, name: str, time_limit: float, stack: ExitStack) -> None:
        self._name, self._time_limit, self._stack = name, time_limit, stack
        self._pool: Pool | None = None

    def __call__(self, case: Case) -> Timed:
        circuit = without_final_measurements(cnotopt.load(case.path))
        if self._pool is None:
            self._pool = self._stack.enter_context(multiprocessing.get_context("spawn").Pool(1))
            self._pool.apply(run_peer, (self._name, cnotopt.dumps(generate("gf2^3_mult"), "qasm")))
        job = self._pool.apply_async(run_peer, (self._name, cnotopt.dumps(circuit, "qasm")))
        try:
            return job.get(self._time_limit)
        except multiprocessing.TimeoutError:
            self._pool.terminate()
            self._pool = None
            raise TimeoutError(f"over {self._time_limit:g} s") from None


def measure(setup: Setup, cases: list[Case], conditions: Conditions) -> Iterator[Run]:
    """A run for each case. One that fails has its cause as `outcome`, and no costs after."""

    def ours(case: Case) -> Timed:
        options = {**setup.options, "jobs": conditions.jobs, "coupling": case.device}
        return run_tool(our_tool(case.path.suffix[1:], **options), case.path.read_text("utf-8"))

    with ExitStack() as stack:
        run = _Peer(setup.peer, conditions.peer_time_limit, stack) if setup.peer else ours
        if not setup.peer:
            _attempt(ours, min(cases, key=lambda case: case.path.stat().st_size))  # to warm up
        for case in cases:
            yield _described(setup, case, _attempt(run, case), conditions.keep)


def package_of(setup: Setup) -> str:
    """The package that does the work."""
    return (setup.peer or "cnotopt").partition("-")[0]


def cnot_depth(circuit: cnotopt.Circuit) -> int:
    """The most CNOTs on any path through the circuit. Barriers do not count as joining wires."""
    parts = (part for gate in circuit.gates for part in expansion(gate))
    return depth_of_pairs((part.wires for part in parts if is_cnot(part)), len(circuit.wires))


def depth_of_pairs(pairs: Iterable[Sequence[int]], wires: int) -> int:
    """The depth of gates on these pairs of wires."""
    levels = [0] * wires
    for a, b in pairs:
        levels[a] = levels[b] = max(levels[a], levels[b]) + 1
    return max(levels, default=0)


def _attempt(run: Callable[[Case], Timed], case: Case) -> Timed | str:
    try:
        return run(case)
    except Exception as error:  # each peer has errors of its own
        cause = str(error).partition("\n")[0] or type(error).__name__
        return f"failed: {cause}"


def _described(setup: Setup, case: Case, timed: Timed | str, keep: Path | None) -> Run:
    given = cnotopt.load(case.path)
    known = {"circuit": case.path.stem, **case.references, **_costs(given, "before")}
    known["version"] = version(package_of(setup)) if setup.peer else cnotopt.__version__
    if isinstance(timed, str):
        return known | {"outcome": timed}
    if keep:
        keep.mkdir(parents=True, exist_ok=True)
        suffix = ".qasm" if setup.peer else case.path.suffix
        write_atomically(keep / f"{case.path.stem}{suffix}", timed.text)
    result = cnotopt.loads(timed.text)
    outcome = _verdict_on_peer(case, given, result) if setup.peer else "equal"  # or it had raised
    if outcome.startswith("failed"):
        return known | {"outcome": outcome}
    times = {"seconds": f"{timed.seconds:.4f}", "cpu_seconds": f"{timed.cpu_seconds:.4f}"}
    if setup.options.get("ancillas"):
        known["ancillas"] = str(len(result.wires) - len(given.wires))
        known["chain"] = str(longest_chain(given))
    return known | {"outcome": outcome} | _costs(result, "after") | times


def _verdict_on_peer(case: Case, given: cnotopt.Circuit, result: cnotopt.Circuit) -> str:
    if case.path.suffix != ".qc":
        return "unchecked"  # peers round their angles
    if uncounted_gates(result) > uncounted_gates(given):
        return "failed: left Clifford+T"
    outcome = cnotopt.verify(cnotopt.loads(cnotopt.dumps(given, "qasm")), result).outcome
    return "failed: not equal" if outcome == "different" else outcome


def _costs(circuit: cnotopt.Circuit, when: str) -> Run:
    costs = cnotopt.costs(circuit)._asdict() | {"cnot_depth": cnot_depth(circuit)}
    return {f"{cost}_{when}": str(value) for cost, value in costs.items()}
