"""Running chains from hot to cold, on all cores.

Cooling goes in rounds of independent chains. A small circuit runs as several copies, and after each
round the better half replaces the worse. A large one is cut into parts, at new places each round.
The chains depend on the circuit and the seed alone, never on how many cores there are.

Swapping parts between copies, where their wires' Paulis agree, measured no better than that.
"""

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cnotopt.anneal.chain import Chain, Heat, Outcome, run_chain
from cnotopt.anneal.parts import cut, join, problems_of
from cnotopt.anneal.piece import Piece
from cnotopt.anneal.ranking import rank
from cnotopt.anneal.sweep import sweep_until
from cnotopt.circuit.netlist import CNOT
from cnotopt.problem import Problem
from cnotopt.runtime.clock import CLOCK
from cnotopt.runtime.jit import compile_aside
from cnotopt.runtime.workers import Stop, Workers

_LEAST_CUT_CNOTS = 900  # below this, copies do better than parts
_PART_CNOTS = 3000  # about what stays in a core's cache
MOVES_A_SECOND = 400_000  # assumed under a time limit, until measured


class Cooling(NamedTuple):
    """One run from hot to cold."""

    heat: Heat
    moves: int
    rounds: int
    copies: int
    stage: str


def cool(
    starts: Sequence[Piece], problem: Problem, cooling: Cooling, seed: int, workers: Workers
) -> Piece:
    """The best piece seen, which may be one of the starts. They share the copies in turn."""
    best_rank, best = min(((rank(problem, start), start) for start in starts), key=lambda x: x[0])
    if not best.cnots or workers.stop:
        return best
    rng = random.Random(f"{seed} {cooling.stage}")
    population = list(starts)
    speed = float(MOVES_A_SECOND)
    for number in range(cooling.rounds):
        if workers.stop:
            break
        moves, started = cooling.moves // cooling.rounds, CLOCK.now()
        if (seconds := workers.stop.seconds_left()) is not None:
            affordable = int(speed * seconds / (cooling.rounds - number))
            if affordable < moves:
                moves = affordable
                workers.stop.note_haste()
        span = number / cooling.rounds, (number + 1) / cooling.rounds
        whole = Chain(population[0], problem, cooling.heat, span, moves, 0)
        if len(population) == 1 and whole.piece.cnots >= _LEAST_CUT_CNOTS:
            outcomes = [_run_in_parts(whole, cooling, rng, workers)]
        else:
            outcomes = _run_copies(whole, population, cooling, rng, workers)
        speed = max(moves, 1) / (CLOCK.now() - started + 1e-6)
        ranks = [rank(problem, outcome.best) for outcome in outcomes]
        order = sorted(range(len(outcomes)), key=ranks.__getitem__)
        if ranks[order[0]] < best_rank:
            best, best_rank = outcomes[order[0]].best, ranks[order[0]]
        survivors = 1 if best.cnots >= _LEAST_CUT_CNOTS else (len(order) + 1) // 2
        population = [outcomes[index].last for index in order[:survivors]]
    return best


def prepare_annealer() -> None:
    """On a first run, start the annealer's long compile now, on another core."""
    compile_aside(sweep_until, warm_up)


def warm_up() -> None:
    """Call every kernel of the annealer once."""
    piece = Piece.whole(np.array([(CNOT, 0, 1)]), [0, 1])
    run_chain(Chain(piece, Problem.plain(2), Heat((0, 0)), (0, 1), 1, 0), Stop())


def _run_copies(
    whole: Chain, population: list[Piece], cooling: Cooling, rng: random.Random, workers: Workers
) -> list[Outcome]:
    count = max(cooling.copies, len(population))
    pieces = [population[index % len(population)] for index in range(count)]
    return _run_all([_chain(whole, piece, 1 / count, rng) for piece in pieces], cooling, workers)


def _run_in_parts(whole: Chain, cooling: Cooling, rng: random.Random, workers: Workers) -> Outcome:
    piece, cnots = whole.piece, whole.piece.cnots
    size = max(_PART_CNOTS, 100 * piece.width)
    count = 2 * max((cooling.copies + 1) // 2, round(cnots / size / 2))
    shift = rng.uniform(-0.4, 0.4)
    places = [round((index + shift) / count * len(piece.ops)) for index in range(1, count)]
    parts = cut(piece, places, max(whole.problem.goal.t_depth, piece.t_depth))
    # One part at a time answers for the whole's permutation, or they would all undo the same swap.
    owner = rng.randrange(len(parts))
    if not whole.problem.ends.free_finish:
        parts[owner] = parts[owner]._replace(permutation=piece.permutation)
    chains = [
        _chain(whole._replace(problem=problem), part, part.cnots / cnots, rng)
        for part, problem in zip(parts, problems_of(parts, piece, whole.problem), strict=True)
    ]
    lasts, bests = zip(*_run_all(chains, cooling, workers), strict=True)
    best = join(piece, parts, bests)
    return Outcome(best if whole.span[1] == 1 else join(piece, parts, lasts), best)


def _chain(whole: Chain, piece: Piece, share: float, rng: random.Random) -> Chain:
    return whole._replace(piece=piece, moves=int(whole.moves * share), seed=rng.getrandbits(64))


def _run_all(chains: list[Chain], cooling: Cooling, workers: Workers) -> list[Outcome]:
    done = workers.map(run_chain, chains, cooling.stage, chains[0].span)
    return [
        outcome or Outcome(chain.piece, chain.piece)
        for chain, outcome in zip(chains, done, strict=True)
    ]
