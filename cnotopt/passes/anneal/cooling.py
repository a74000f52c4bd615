"""Running the sweeps from hot to cold, on all cores.

Cooling goes in rounds of independent jobs. A small circuit runs as several copies, and after each
round the better half replaces the worse. A large one is cut into parts, at new places each round.
The jobs depend on the circuit and the seed alone, never on how many cores there are.
"""

import random
from typing import NamedTuple

import numpy as np

from cnotopt.circuit.netlist import CNOT, count
from cnotopt.passes.anneal.distances import distances
from cnotopt.passes.anneal.packing import pack_zipper, unpack_zipper
from cnotopt.passes.anneal.sweep import SETTINGS, new_scratch, score, sweep_until
from cnotopt.passes.paulis import sweep_paulis
from cnotopt.passes.pieces import Piece, Rules, cnot_count, cut, depths, join
from cnotopt.passes.restore import restore_wires
from cnotopt.runtime.arrays import Records
from cnotopt.runtime.clock import CLOCK
from cnotopt.runtime.jit import compile_aside
from cnotopt.runtime.rng import new_rng
from cnotopt.runtime.workers import Stop, Workers

_LEAST_CUT_CNOTS = 900  # below this, copies do better than parts
_PART_CNOTS = 3000  # about what stays in a core's cache
_MOVES_A_CALL = 20_000  # between looks at the clock
_SLOW_MOVES_A_SECOND = 300_000  # assumed under a time limit, until measured


class Heat(NamedTuple):
    """Each pair runs from its first value to its second. All are in CNOTs."""

    temperature: tuple[float, float]
    swap_price: tuple[float, float] = (0.8, 1.5)
    depth_price: float = 0.0


class Cooling(NamedTuple):
    """One run from hot to cold."""

    heat: Heat
    moves: int
    rounds: int
    copies: int
    stage: str
    time_share: float = 1.0  # of what is left under a time limit


class _Job(NamedTuple):
    piece: Piece
    rules: Rules
    heat: Heat
    span: tuple[float, float]  # of the way from hot to cold
    moves: int
    seed: int


class _Outcome(NamedTuple):
    last: Piece
    best: Piece


def cool(piece: Piece, rules: Rules, cooling: Cooling, seed: int, workers: Workers) -> Piece:
    """The best piece seen, which may be the one given."""
    if not cnot_count(piece):
        return piece
    rng = random.Random(f"{seed} {cooling.stage}")
    best, best_rank = piece, rank(piece, rules)
    population = [piece] * cooling.copies
    speed = float(_SLOW_MOVES_A_SECOND)
    spare_seconds = (workers.stop.seconds_left() or 0) * (1 - cooling.time_share)
    for number in range(cooling.rounds):
        if workers.stop:
            break
        moves, started = cooling.moves // cooling.rounds, CLOCK.now()
        if (seconds := workers.stop.seconds_left()) is not None:
            moves = min(moves, int(speed * (seconds - spare_seconds) / (cooling.rounds - number)))
        span = number / cooling.rounds, (number + 1) / cooling.rounds
        job = _Job(population[0], rules, cooling.heat, span, moves, 0)
        if cnot_count(job.piece) >= _LEAST_CUT_CNOTS:
            outcomes = [_run_in_parts(job, cooling, rng, workers)]
        else:
            outcomes = _run_copies(job, population, cooling, rng, workers)
        speed = max(moves, 1) / (CLOCK.now() - started + 1e-6)
        ranks = [rank(outcome.best, rules) for outcome in outcomes]
        order = sorted(range(len(outcomes)), key=ranks.__getitem__)
        if ranks[order[0]] < best_rank:
            best, best_rank = outcomes[order[0]].best, ranks[order[0]]
        if number + 1 < cooling.rounds:
            survivors = [_tidied(outcomes[index].last) for index in order[: (len(order) + 1) // 2]]
            population = [survivors[index % len(survivors)] for index in range(cooling.copies)]
    return best


def prepare_annealer() -> None:
    """On a first run, start the annealer's long compile now, on another core."""
    compile_aside(sweep_until, warm_up)


def warm_up() -> None:
    """Call every kernel of the annealer once."""
    piece = Piece([(CNOT, 0, 1)], [0, 1], [(0, 0)] * 2, [(0, 0)] * 2)
    _run(_Job(piece, Rules(0, False, False), Heat((0, 0)), (0, 1), 1, 0), Stop())


def rank(piece: Piece, rules: Rules) -> tuple[int, int]:
    """CNOTs, with the wires restored if they must be, and then depth."""
    ops = piece.ops if rules.ends_permuted else restore_wires(piece.ops, piece.permutation)
    return count(ops, CNOT), depths(piece)[1]


def _tidied(piece: Piece) -> Piece:
    """A Z between two H gates keeps the sweeps from cancelling them."""
    return piece._replace(ops=sweep_paulis(piece.ops, len(piece.permutation)))


def _run_copies(
    job: _Job, population: list[Piece], cooling: Cooling, rng: random.Random, workers: Workers
) -> list[_Outcome]:
    jobs = [_job_for(job, piece, 1, len(population), rng) for piece in population]
    return _run_all(jobs, cooling, workers)


def _run_in_parts(job: _Job, cooling: Cooling, rng: random.Random, workers: Workers) -> _Outcome:
    whole, cnots = job.piece, cnot_count(job.piece)
    size = max(_PART_CNOTS, 100 * len(whole.permutation))
    pairs = max((cooling.copies + 1) // 2, round(cnots / size / 2))
    shift = rng.uniform(-0.4, 0.4)
    cuts = [(index + shift) / (2 * pairs) for index in range(1, 2 * pairs)]
    parts = cut(whole, cuts, job.rules.cap)
    # One part at a time answers for the whole's permutation, or they would all undo the same swap.
    owner = rng.randrange(len(parts))
    parts[owner] = parts[owner]._replace(permutation=whole.permutation)
    jobs = [_job_for(job, part, cnot_count(part), cnots, rng) for part in parts]
    lasts, bests = zip(*_run_all(jobs, cooling, workers), strict=True)
    best = join(whole, parts, bests)
    return _Outcome(best if job.span[1] == 1 else join(whole, parts, lasts), best)


def _job_for(whole: _Job, piece: Piece, share: int, shares: int, rng: random.Random) -> _Job:
    moves = whole.moves * share // shares
    return whole._replace(piece=piece, moves=moves, seed=rng.getrandbits(64))


def _run_all(jobs: list[_Job], cooling: Cooling, workers: Workers) -> list[_Outcome]:
    done = workers.map(_run, jobs, cooling.stage, jobs[0].span)
    return [
        outcome or _Outcome(job.piece, job.piece) for job, outcome in zip(jobs, done, strict=True)
    ]


def _run(job: _Job, stop: Stop) -> _Outcome:
    zipper, riders = pack_zipper(job.piece, new_rng(job.seed))
    scratch, tables = new_scratch(len(zipper.wires)), distances()
    settings = _settings(job, 0.0)
    best, record = None, score(zipper.tally[0], settings[0])
    stride, goal = min(_MOVES_A_CALL, job.moves // 8 + 1), 0
    while (done := int(zipper.tally["moves"][0])) < job.moves and not stop:
        if done >= goal:
            settings, goal = _settings(job, done / job.moves), done + stride
        sweep_until(zipper, scratch, tables, settings, goal, record)
        if (reached := score(zipper.tally[0], settings[0])) < record:
            changing = "nodes", "wires", "tally"
            record = reached
            best = zipper._replace(**{name: getattr(zipper, name).copy() for name in changing})
    best_piece = job.piece.rewritten(*unpack_zipper(best, riders)) if best else job.piece
    if job.span[1] == 1:
        return _Outcome(best_piece, best_piece)
    return _Outcome(job.piece.rewritten(*unpack_zipper(zipper, riders)), best_piece)


def _settings(job: _Job, progress: float) -> Records:
    way = job.span[0] + progress * (job.span[1] - job.span[0])
    (hot, cold), (cheap, dear), depth_price = job.heat
    settings = np.zeros(1, SETTINGS)
    settings["cap"], settings["fixed"] = job.rules.cap, not job.rules.may_permute
    settings["temperature"] = hot + way * (cold - hot)
    settings["swap_price"] = 0 if job.rules.ends_permuted else cheap + way * (dear - cheap)
    settings["depth_price"] = depth_price
    return settings
