"""The two searches for fewer CNOTs: the paper's, block by block, and ours, across blocks."""

from typing import NamedTuple

from cnotopt.passes.anneal.cooling import Cooling, Heat, cool, rank
from cnotopt.passes.blocks.resynthesis import resynthesize_blocks
from cnotopt.passes.blocks.segmenter import gathered
from cnotopt.passes.pieces import Piece, Rules, cnot_count, depths
from cnotopt.passes.restore import restored, swap_count
from cnotopt.pipeline.job import Job
from cnotopt.pipeline.rebuilds import other_starts
from cnotopt.runtime.effort import Effort

_LONG_BLOCK = 8  # CNOTs; the annealer makes short work of shorter ones

_HOT = Heat((0.40, 0.17))
_WARM = Heat((0.28, 0.13))  # for a rebuilt start, whose structure more heat would melt
_COOL = Heat((0.20, 0.10))
_FROZEN = Heat((0.06, 0.02), depth_price=0.1)


class _Phase(NamedTuple):
    name: str
    work_share: float  # of the effort's moves
    time_share: float  # of what a time limit has left


_TRIALS = _Phase("trials", 0.2, 0.1)
_ANNEAL = _Phase("anneal", 1.0, 0.7)
_RESTORE = _Phase("restore", 0.06, 0.3)
_DEPTH = _Phase("depth", 0.06, 0.5)


def search_blocks(job: Job, start: Piece) -> Piece:
    """Resynthesize the blocks as they stand, then as gathered towards either end."""
    piece = _first_blocks(job, start, job.options.effort, 1)
    piece = job.record("blocks", _gathered_blocks(job, piece, job.rules, 2))
    if job.rules.ends_permuted or not job.rules.may_permute:
        return piece
    fixed = job.rules._replace(may_permute=False)
    return job.record("restore", _gathered_blocks(job, _in_place(job, piece, start), fixed, 2))


def search_everything(job: Job, start: Piece) -> Piece:
    """Anneal the most promising starting point, restore its wires, then lower its depth."""
    piece = job.record("blocks", _first_blocks(job, start, "fast", _LONG_BLOCK))
    heat = _WARM if job.options.effort == "fast" else _HOT
    if others := other_starts(job):
        piece, heat = _most_promising(job, [(piece, heat), *((each, _WARM) for each in others)])
        job.record("layers", piece)
    piece = job.record("anneal", _annealed(job, piece, job.rules, heat, _ANNEAL))
    rules = job.rules if job.rules.ends_permuted else job.rules._replace(may_permute=False)
    if not rules.ends_permuted and swap_count(piece.permutation):
        piece = _in_place(job, piece, start)
        piece = job.record("restore", _annealed(job, piece, rules, _COOL, _RESTORE))
    if job.options.effort != "fast":
        piece = job.record("long blocks", _gathered_blocks(job, piece, rules, _LONG_BLOCK))
    return job.record("depth", _annealed(job, piece, rules, _FROZEN, _DEPTH))


def _annealed(job: Job, piece: Piece, rules: Rules, heat: Heat, phase: _Phase) -> Piece:
    moves = int(phase.work_share * job.budget.moves_for(cnot_count(piece)))
    rounds = max(1, round(phase.work_share * job.budget.rounds))
    cooling = Cooling(heat, moves, rounds, job.budget.copies, phase.name, phase.time_share)
    return cool(piece, rules, cooling, job.options.seed, job.workers)


def _most_promising(job: Job, starts: list[tuple[Piece, Heat]]) -> tuple[Piece, Heat]:
    trial = _TRIALS._replace(work_share=_TRIALS.work_share / len(starts))
    tried = [(_annealed(job, piece, job.rules, heat, trial), heat) for piece, heat in starts]
    return min(tried, key=lambda start: rank(start[0], job.rules))


def _first_blocks(job: Job, piece: Piece, effort: Effort, least_cnots: int) -> Piece:
    portfolio = job.portfolio(job.rules, effort)
    piece, job.blocks, job.wins = resynthesize_blocks(
        piece, job.rules.cap, portfolio, job.workers, least_cnots
    )
    return piece


def _gathered_blocks(job: Job, piece: Piece, rules: Rules, least_cnots: int) -> Piece:
    for direction in 1, -1:
        ops = gathered(piece.ops[::direction], job.width)[::direction]
        piece = job.shorten_blocks(piece._replace(ops=ops), rules, least_cnots=least_cnots)
    return piece


def _in_place(job: Job, piece: Piece, fallback: Piece) -> Piece:
    """The piece with its wires restored, unless that undoes the gain or breaks the cap."""
    piece = restored(piece)
    if depths(piece)[0] <= job.rules.cap and cnot_count(piece) <= cnot_count(fallback):
        return piece
    rivals = [piece, restored(fallback)]
    return min(rivals, key=lambda each: (max(depths(each)[0], job.rules.cap), cnot_count(each)))
