"""The two searches for fewer CNOTs: the paper's, block by block, and ours, across blocks."""

from cnotopt.passes.anneal.cooling import Cooling, Heat, cool, rank
from cnotopt.passes.blocks.resynthesis import resynthesize_blocks
from cnotopt.passes.blocks.segmenter import gathered
from cnotopt.passes.pieces import Piece, Rules, cnot_count, depths
from cnotopt.passes.restore import restored
from cnotopt.pipeline.job import Job
from cnotopt.pipeline.rebuilds import other_starts

T = dict(hot=.40,cold=.17,whot=.28,wcold=.14,race=.25,fix=.06,fixhot=.2,dep=.06,dt=.06,dp=.1,least=8,sw0=.5,sw1=1.2,qhot=.3,qcold=.12,post=12)


def search_blocks(job: Job, start: Piece) -> Piece:
    """Resynthesize the blocks as they stand, then as gathered towards either end."""
    piece = _first_blocks(job, start, 1)
    piece = job.record("blocks", _regathered_blocks(job, piece, job.rules))
    if job.rules.ends_permuted or not job.rules.may_permute:
        return piece
    fixed = job.rules._replace(may_permute=False)
    return job.record("restore", _regathered_blocks(job, _in_place(job, piece, start), fixed))


def search_everything(job: Job, start: Piece) -> Piece:
    """Anneal the most promising starting point, restore its wires, then lower its depth."""
    piece = job.record("blocks", _first_blocks(job, start, T["least"]))
    moves = job.budget.moves_for(cnot_count(piece))
    heat = Heat((T["hot"], T["cold"]), (T["sw0"], T["sw1"]))
    if job.options.effort == "fast":
        heat = heat._replace(temperature=(T["qhot"], T["qcold"]))
    if others := other_starts(job):
        others.sort(key=cnot_count)
        gentle = heat._replace(temperature=(T["whot"], T["wcold"]))
        rivals = [(piece, heat)] + [(job.shorten_blocks(each, job.rules, least_cnots=8), gentle) for each in others[:2]]
        piece, heat = _race(job, rivals, int(moves * T["race"]))
        job.record("layers", piece)
    piece = job.record("anneal", _cool(job, piece, job.rules, heat, moves, "anneal", 0.8))
    if T['post']:
        piece = job.record("blocks", _regathered_blocks(job, piece, job.rules, T['post']))
    rules = job.rules
    if not rules.ends_permuted:
        rules = rules._replace(may_permute=False)
        if piece.permutation != sorted(piece.permutation):
            piece = _in_place(job, piece, start)
            piece = _cool(job, piece, rules, Heat((T["fixhot"], .1)), int(moves * T["fix"]), "restore", 0.5, 1)
            job.record("restore", piece)
    heat = Heat((T["dt"], T["dt"] / 3), depth_price=T["dp"])
    return job.record("depth", _cool(job, piece, rules, heat, int(moves * T["dep"]), "depth", 0.8, 1))


def _cool(job, piece, rules, heat, moves, stage, share, rounds=None) -> Piece:
    cooling = Cooling(heat, moves, rounds or job.budget.rounds, job.budget.copies, stage, share)
    return cool(piece, rules, cooling, job.options.seed, job.workers)


def _race(job: Job, rivals: list[tuple[Piece, Heat]], moves: int) -> tuple[Piece, Heat]:
    results = [
        (_cool(job, piece, job.rules, heat, moves // len(rivals), "trials", 0.1, 1), heat)
        for piece, heat in rivals
    ]
    return min(results, key=lambda result: rank(result[0], job.rules))


def _first_blocks(job: Job, piece: Piece, least_cnots: int) -> Piece:
    portfolio = job.portfolio(job.rules, None if least_cnots == 1 else "fast")
    piece, job.blocks, job.wins = resynthesize_blocks(
        piece, job.rules.cap, portfolio, job.workers, least_cnots
    )
    return piece


def _regathered_blocks(job: Job, piece: Piece, rules: Rules, least: int = 2) -> Piece:
    for direction in 1, -1:
        ops = gathered(piece.ops[::direction], job.width)[::direction]
        piece = job.shorten_blocks(piece._replace(ops=ops), rules, least_cnots=least)
    return piece


def _in_place(job: Job, piece: Piece, fallback: Piece) -> Piece:
    """The piece with its wires restored, unless that undoes the gain or breaks the cap."""
    rivals = [restored(piece), restored(fallback)]
    return min(rivals, key=lambda each: (max(depths(each)[0], job.rules.cap), cnot_count(each)))
