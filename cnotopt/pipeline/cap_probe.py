"""Finding out whether the cap on T-depth is what keeps a result from having fewer CNOTs."""

from cnotopt.anneal.chain import Chain, run_chain
from cnotopt.anneal.parts import cut
from cnotopt.anneal.piece import Piece
from cnotopt.pipeline import tuning
from cnotopt.pipeline.plan import Plan
from cnotopt.problem import NO_CAP


def is_held_by_cap(plan: Plan, piece: Piece) -> bool:
    """Whether a little more annealing does clearly better without the cap than with it."""
    options = plan.options
    if options.blocks_only or options.tpar or plan.workers.stop:
        return False
    if plan.goal.minimize != "cnot" or not plan.cap_can_bind(piece) or not piece.cnots:
        return False
    if len(piece.ops) > tuning.PROBE_OPS:
        piece = cut(piece, [tuning.PROBE_OPS], plan.goal.t_depth)[0]
    moves = int(tuning.PROBE_SHARE * plan.allowance.moves_for(piece.cnots))
    fixed = plan.problem.fixed()
    chains = [
        Chain(piece, problem, tuning.RESTORE.heat, (0, 1), moves, options.seed)
        for problem in (fixed, fixed.capped(NO_CAP))
    ]
    capped, free = plan.workers.map(run_chain, chains, "depth")
    if capped is None or free is None or free.best.t_depth <= plan.goal.t_depth:
        return False
    return free.best.cnots < (1 - tuning.PROBE_GAIN) * capped.best.cnots
