"""The two searches for fewer CNOTs: the paper's, block by block, and ours, across blocks.

Each yields the piece after every pass, under that pass's name. The last is its answer.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cnotopt.anneal.cooling import MOVES_A_SECOND
from cnotopt.anneal.permutation import swap_count
from cnotopt.anneal.piece import Piece
from cnotopt.clifford.ops import op_array, op_list
from cnotopt.passes.blocks.resynthesis import Resynthesis
from cnotopt.passes.blocks.segmenter import gathered
from cnotopt.pipeline import tuning
from cnotopt.pipeline.plan import Plan
from cnotopt.pipeline.race import entrants, leaders
from cnotopt.pipeline.regions import with_regions_rebuilt
from cnotopt.pipeline.tuning import Annealing


class PassOutcome(NamedTuple):
    """The outcome of one pass."""

    name: str
    piece: Piece
    resynthesis: Resynthesis | None = None  # if the pass is the portfolio's first


def search_blocks(plan: Plan, start: Piece) -> Iterator[PassOutcome]:
    """Resynthesize the blocks as they stand, then as gathered towards either end."""
    first = plan.shorten_blocks(start, 1, plan.options.effort, lean=False)
    piece = _gathered_blocks(plan, first.piece)
    yield PassOutcome("blocks", piece, first)
    if not plan.problem.ends.free_finish and not plan.problem.pinned:
        fixed = plan.under(plan.problem.fixed())
        yield PassOutcome("restore", _gathered_blocks(fixed, _in_place(plan, piece, start)))


def search_everything(
    plan: Plan, start: Piece, others: Sequence[Piece] = ()
) -> Iterator[PassOutcome]:
    """Anneal the most promising start, restore its wires, then lower its depth."""
    objective, plan = plan.goal.minimize, plan.aiming("cnot")
    least = tuning.LONG_BLOCK if start.cnots < tuning.LONG_PIECE else tuning.VERY_LONG_BLOCK
    own = plan.within(tuning.BLOCKS_TIME_SHARE).shorten_blocks(start, least, "fast")
    yield PassOutcome("blocks", own.piece, own)

    field = entrants(plan, own.piece, others, start)
    if is_race := len(field) > 1:
        field = leaders(plan, field)
        yield PassOutcome("layers", field[0].piece)
    pieces = [entrant.piece for entrant in field]
    if effort := plan.allowance.long_blocks:
        shortener = plan.within(tuning.LONG_BLOCKS_TIME_SHARE)
        longest = _gathered(pieces[0]) if is_race else pieces[0]
        pieces[0] = shortener.shorten_blocks(longest, tuning.VERY_LONG_BLOCK, effort).piece
        yield PassOutcome("long blocks", pieces[0])

    piece = _annealed(plan, pieces, field[0].annealing)
    yield PassOutcome("anneal", piece)
    if plan.allowance.region_rounds and not plan.cap_can_bind(piece):  # they ignore the cap
        piece = with_regions_rebuilt(plan.within(tuning.ANNEAL.time_share), piece)
        yield PassOutcome("regions", piece)

    if not plan.problem.ends.free_finish:
        plan = plan.under(plan.problem.fixed())
        if swap_count(piece.permutation):
            piece = plan.anneal([_in_place(plan, piece, start)], tuning.RESTORE)
            yield PassOutcome("restore", piece)
    if objective == "depth":
        plan = plan.aiming("depth")
        piece = plan.anneal([piece, _in_place(plan, own.piece, start)], tuning.FLATTEN)
        yield PassOutcome("flatten", piece)
    yield PassOutcome("depth", plan.polished(piece))


def _annealed(plan: Plan, pieces: list[Piece], annealing: Annealing) -> Piece:
    """The main annealing: cold if moves are few for each CNOT, and repeated if they are many."""
    moves = _moves_in_reach(plan, pieces[0]) / max(1, pieces[0].cnots)
    if moves < tuning.QUENCH_BELOW:
        annealing = tuning.QUENCH
    coolings, idle = max(1, round(annealing.work_share * moves / plan.allowance.cooling_moves)), 0
    plan = plan.within(annealing.time_share)
    annealing = annealing._replace(work_share=annealing.work_share / coolings)
    for number, seed in enumerate(plan.seeds(coolings)):
        annealing = annealing._replace(time_share=1 / (coolings - number))
        piece = plan.seeded(seed).anneal(pieces, annealing)
        idle = 0 if plan.rank(piece)[:2] < plan.rank(pieces[0])[:2] else idle + 1
        if idle == plan.allowance.patience:
            break
        pieces = [piece]
        annealing = annealing._replace(heat=annealing.heat._replace(temperature=tuning.MELTING))
    return piece


def _moves_in_reach(plan: Plan, piece: Piece) -> float:
    moves, seconds = plan.allowance.moves_for(piece.cnots), plan.workers.stop.seconds_left()
    return moves if seconds is None else min(moves, seconds * MOVES_A_SECOND)


def _gathered(piece: Piece, direction: int = 1) -> Piece:
    ops = gathered(op_list(piece.ops[::direction]), piece.width)[::direction]
    return piece._replace(ops=op_array(ops))


def _gathered_blocks(plan: Plan, piece: Piece) -> Piece:
    for direction in 1, -1:
        if not plan.workers.stop:
            piece = plan.shorten_blocks(_gathered(piece, direction), 2, plan.options.effort).piece
    return piece


def _in_place(plan: Plan, piece: Piece, fallback: Piece) -> Piece:
    """The piece with its wires restored if they must be, unless that undoes the gain."""
    best = min(piece, fallback, key=plan.rank)
    return best if plan.problem.ends.free_finish else best.restored()
