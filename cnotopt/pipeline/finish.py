"""The last touches to a circuit's ops."""

from cnotopt.circuit.netlist import Op
from cnotopt.passes.paulis import sweep_paulis
from cnotopt.pipeline.job import Job


def tidied(job: Job, ops: list[Op]) -> list[Op]:
    """The ops with few Paulis, one gate a phase, and every rider the right way up."""
    return sweep_paulis(ops, job.width, upright=True)
