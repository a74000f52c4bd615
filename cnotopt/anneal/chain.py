"""One chain of sweeps on one core, over part of the way from hot to cold."""

from typing import NamedTuple

import numpy as np

from cnotopt.anneal.front import Front
from cnotopt.anneal.packing import pack, unpack
from cnotopt.anneal.piece import Piece
from cnotopt.anneal.ranking import edge_weights
from cnotopt.anneal.sweep import MOVE_WORK, SETTINGS, new_scratch, sweep_until
from cnotopt.anneal.tables import CLIFFORD, LINEAR, tables
from cnotopt.clifford.frame import identity_frame
from cnotopt.clifford.rotation_form import moved_frame, opening_frame, rotation_form, with_signs
from cnotopt.problem import Ends, Problem
from cnotopt.runtime.arrays import Records
from cnotopt.runtime.budget import Budget
from cnotopt.runtime.rng import new_rng
from cnotopt.runtime.workers import Stop

_MOST_MOVES_A_CALL = 20_000
_LEAST_CALLS = 8  # each at its own temperature


class Heat(NamedTuple):
    """How to anneal: see `sweep.SETTINGS`. The first two run from one value to the other."""

    temperature: tuple[float, float]
    swap_price: tuple[float, float] = (0.8, 1.5)
    clifford_share: float = 0.5  # of the windows; at 0, a circuit of CNOTs alone stays so
    depth_price: float = 0.0
    local_gate_price: float = 0.0
    overshoot_price: float = 1.0
    least_cnots: int = 4
    most_cnots: int = 10
    search_steps: int = 70
    try_shorter: float = 0.25
    try_longer: float = 0.25


class Chain(NamedTuple):
    """A job for `run_chain`."""

    piece: Piece
    problem: Problem
    heat: Heat
    span: tuple[float, float]  # of the way from hot to cold
    moves: int
    seed: int


class Outcome(NamedTuple):
    """Where a chain ended, and the best that it saw."""

    last: Piece
    best: Piece


def run_chain(chain: Chain, stop: Stop) -> Outcome:
    """Anneal the piece. Its T-depth never rises above the cap, or above what it has reached."""
    piece, problem = chain.piece, chain.problem.with_one_exact_end(chain.seed)
    form, skeleton = rotation_form(piece.ops, piece.width)
    front = pack(piece, skeleton, form, problem, new_rng(chain.seed))
    best = Front(*(array.copy() for array in front))
    scratch, weights, cliffords_due = new_scratch(piece.width), edge_weights(problem.device), 0.0
    budget, stride = Budget(chain.moves * MOVE_WORK, stop), chain.moves // _LEAST_CALLS + 1
    while budget:
        progress = budget.spent / (chain.moves * MOVE_WORK)
        settings = _settings(chain, progress, int(front.tally["t_depth"][0]))
        cliffords_due = cliffords_due % 1 + chain.heat.clifford_share
        windows = tables(CLIFFORD if cliffords_due >= 1 else LINEAR, on_device=len(weights) > 0)
        with budget.part(min(stride, _MOST_MOVES_A_CALL) * MOVE_WORK) as part:
            sweep_until(front, best, scratch, windows, weights, settings, part.meter)

    def as_piece(state: Front) -> Piece:
        skeleton, starts, finishes = unpack(state)
        opening = None
        if problem.ends.zero:
            opening = opening_frame(skeleton, form, finishes)
        elif problem.ends.free_start:
            opening = moved_frame(identity_frame(piece.width), starts)
        ops = with_signs(skeleton, form, finishes, opening)
        return piece.rewritten(ops, [finishes[wire] for wire in piece.permutation]).entered(starts)

    best_piece = as_piece(best)
    return Outcome(best_piece if chain.span[1] == 1 else as_piece(front), best_piece)


def _settings(chain: Chain, progress: float, t_depth: int) -> Records:
    heat, (device, ends, goal) = chain.heat, chain.problem
    way = chain.span[0] + progress * (chain.span[1] - chain.span[0])
    (hot, cold), (cheap, dear) = heat.temperature, heat.swap_price
    values = heat._asdict() | {
        "temperature": hot + way * (cold - hot),
        "swap_price": 0 if ends.free_finish else cheap + way * (dear - cheap),
        "overshoot_price": heat.overshoot_price if t_depth > goal.t_depth else 0,
        "detour_price": bool(device.errors),
        "has_free_ends": ends != Ends(pinned=ends.pinned),
        "cap": max(goal.t_depth, t_depth),
        "target": max(goal.t_depth, t_depth - 1),
        "depth_first": goal.minimize == "depth",
    }
    return np.array([tuple(values[name] for name in SETTINGS.names or ())], SETTINGS)
