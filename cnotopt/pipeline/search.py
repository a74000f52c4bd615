"""The two searches for fewer CNOTs: the paper's, block by block, and ours, across blocks."""

from typing import NamedTuple

from cnotopt.passes.anneal.cooling import Cooling, Heat, cool, rank
from cnotopt.passes.blocks.resynthesis import Scope, resynthesize_blocks
from cnotopt.passes.blocks.segmenter import gathered
from cnotopt.passes.pieces import Piece, Rules, cnot_count, depths
from cnotopt.passes.restore import restored, swap_count
from cnotopt.pipeline.context import Context
from cnotopt.pipeline.rebuilds import other_starts
from cnotopt.runtime.effort import Effort

_LONG_BLOCKS = Scope(least_cnots=8)  # the annealer makes short work of shorter ones
_VERY_LONG_BLOCKS = Scope(least_cnots=16)  # worth the whole effort's portfolio


class _Phase(NamedTuple):
    name: str
    heat: Heat
    work_share: float  # of the effort's moves
    time_share: float  # of what a time limit has left


_ANNEAL = _Phase("anneal", Heat((0.39, 0.17)), 1.0, 0.7)
_ANNEAL_BRIEFLY = _ANNEAL._replace(heat=Heat((0.28, 0.13), swap_price=(0.4, 1.5)))
# More heat would melt a rebuilt start, and full layers mix slowly.
_ANNEAL_REBUILT = _ANNEAL_BRIEFLY._replace(work_share=2.0)
_RESTORE = _Phase("restore", Heat((0.20, 0.10)), 0.08, 0.3)
_DEPTH = _Phase("depth", Heat((0.06, 0.02), depth_price=0.1), 0.06, 0.5)
_TRIALS_SHARE = 0.25


def search_blocks(context: Context, start: Piece) -> Piece:
    """Resynthesize the blocks as they stand, then as gathered towards either end."""
    piece = _first_blocks(context, start, context.options.effort, Scope(least_cnots=1))
    piece = context.record("blocks", _gathered_blocks(context, piece, context.rules))
    if context.rules.ends_permuted or not context.rules.may_permute:
        return piece
    fixed = context.rules._replace(may_permute=False)
    return context.record(
        "restore", _gathered_blocks(context, _in_place(context, piece, start), fixed)
    )


def search_everything(context: Context, start: Piece) -> Piece:
    """Anneal the most promising starting point, restore its wires, then lower its depth."""
    is_fast = context.options.effort == "fast"
    piece = context.record("blocks", _first_blocks(context, start, "fast", _LONG_BLOCKS))
    phase = _ANNEAL_BRIEFLY if is_fast else _ANNEAL
    if others := other_starts(context):
        starts = [
            (piece, phase),
            *((each, phase if is_fast else _ANNEAL_REBUILT) for each in others),
        ]
        piece, phase = _most_promising(context, starts)
        context.record("layers", piece)
    if not is_fast:
        piece = context.shorten_blocks(piece, context.rules, _VERY_LONG_BLOCKS)
        context.record("long blocks", piece)
    piece = context.record("anneal", _annealed(context, piece, context.rules, phase))
    rules = (
        context.rules if context.rules.ends_permuted else context.rules._replace(may_permute=False)
    )
    if not rules.ends_permuted and swap_count(piece.permutation):
        piece = context.record(
            "restore", _annealed(context, _in_place(context, piece, start), rules, _RESTORE)
        )
    return context.record("depth", _annealed(context, piece, rules, _DEPTH))


def _annealed(context: Context, piece: Piece, rules: Rules, phase: _Phase) -> Piece:
    moves = int(phase.work_share * context.budget.moves_for(cnot_count(piece)))
    rounds = max(1, round(min(phase.work_share, 1) * context.budget.rounds))
    cooling = Cooling(
        phase.heat, moves, rounds, context.budget.copies, phase.name, phase.time_share
    )
    return cool(piece, rules, cooling, context.options.seed, context.workers)


def _most_promising(context: Context, starts: list[tuple[Piece, _Phase]]) -> tuple[Piece, _Phase]:
    share = _TRIALS_SHARE / len(starts)
    tried = [
        (
            _annealed(context, piece, context.rules, _Phase("trials", phase.heat, share, share)),
            phase,
        )
        for piece, phase in starts
    ]
    piece, phase = min(tried, key=lambda start: rank(start[0], context.rules))
    return piece._replace(ops=gathered(piece.ops, context.width)), phase


def _first_blocks(context: Context, piece: Piece, effort: Effort, scope: Scope) -> Piece:
    portfolio = context.portfolio(context.rules, effort)._replace(
        lean=not context.options.blocks_only
    )
    piece, context.blocks, context.wins = resynthesize_blocks(
        piece, context.rules.cap, portfolio, context.workers, scope
    )
    return piece


def _gathered_blocks(context: Context, piece: Piece, rules: Rules) -> Piece:
    for direction in 1, -1:
        ops = gathered(piece.ops[::direction], context.width)[::direction]
        piece = context.shorten_blocks(piece._replace(ops=ops), rules, Scope())
    return piece


def _in_place(context: Context, piece: Piece, fallback: Piece) -> Piece:
    """The piece with its wires restored, unless that undoes the gain or breaks the cap."""
    piece = restored(piece)
    if depths(piece)[0] <= context.rules.cap and cnot_count(piece) <= cnot_count(fallback):
        return piece
    rivals = [piece, restored(fallback)]
    return min(rivals, key=lambda each: (max(depths(each)[0], context.rules.cap), cnot_count(each)))
