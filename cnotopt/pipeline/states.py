"""The start for a circuit that prepares a stabilizer state, or encodes some wires."""

from functools import partial

from cnotopt.anneal.piece import Piece
from cnotopt.clifford.ops import rotation_ops
from cnotopt.passes.states.circuits import code_of, preparation
from cnotopt.passes.states.search import fewest_moves
from cnotopt.passes.stretches import Stretch, Way, Ways, rebuilt
from cnotopt.pipeline.plan import Plan
from cnotopt.runtime.effort import Effort

_JOBS = 4
# Of the effort's work. A beam of a few dozen states has most of the gain.
_SHARES: dict[Effort, float] = {"fast": 2.5, "normal": 0.4, "max": 2.5}


def as_states(plan: Plan, piece: Piece) -> list[Piece]:
    """The piece built anew from its stabilizers, if it is a Clifford with wires in |0>."""

    def build(stretch: Stretch) -> Ways:
        own, ends = stretch.piece, stretch.problem.ends
        if not ends.zero or not own.cnots or rotation_ops(own.ops).any():
            return
        work = int(_SHARES[plan.options.effort] * plan.allowance.work_for(own.cnots) / _JOBS)
        job = partial(fewest_moves, code_of(own.ops, own.width, ends), own.cnots, work)
        found = plan.workers.map(job, plan.seeds(_JOBS), "states")
        for moves in sorted((moves for moves in found if moves is not None), key=len):
            yield Way(*preparation(moves, own.ops, own.width, ends))

    if not plan.problem.ends.zero or not plan.problem.device.is_uniform:
        return []
    return sorted(rebuilt(piece, plan.problem, build), key=plan.rank)[:1]
