"""What is done with the circuits that searches find: ordering and annealing them."""

import numpy as np

from cnotopt.anneal.chain import Chain, Heat, run_chain
from cnotopt.anneal.piece import Piece
from cnotopt.anneal.schedule import schedule
from cnotopt.anneal.sweep import MOVE_WORK
from cnotopt.circuit.device import Device
from cnotopt.problem import Ends, Problem
from cnotopt.synthesis.result import Synthesis, ops_of
from cnotopt.synthesis.task import MatrixTask

_SCHEDULING_ROUNDS = 3
# A short run could not undo what a hot start does, so the heat grows with the moves for each CNOT.
# Wires that keep their places take longer detours between good circuits, and need more.
_COLD = 0.1
_PERMUTED, _EXACT = (0.009, 0.2), (0.011, 0.26)  # the rise for each doubling, and the most
_HEAT = Heat((_COLD, _COLD), clifford_share=0, overshoot_price=0, search_steps=50)
_DEPTH_PRICES = 0.03, 0.5  # where CNOTs come first, and where depth does


def scheduled(found: Synthesis) -> Synthesis:
    """The same CNOTs, with those that commute reordered for less depth."""
    ops = schedule(ops_of(found.cnots), len(found.permutation), _SCHEDULING_ROUNDS)
    return found._replace(cnots=np.ascontiguousarray(ops[:, 1:]))


def annealed(found: Synthesis, task: MatrixTask, device: Device | None = None) -> Synthesis:
    """A circuit for the same matrix that ranks no worse, by spending the task's work.

    Unless the task permutes, `found` must be exact, and no wire moves.
    """
    moves = task.work // MOVE_WORK
    if not 2 <= len(found.cnots) < moves:
        return found
    ends = Ends(free_finish=task.permute)
    problem = Problem(device or Device.complete(task.size), ends, task.goal)
    problem = problem if task.permute else problem.fixed()
    piece = Piece.whole(ops_of(found.cnots), found.permutation.tolist())
    heat = _heat(moves // len(found.cnots), task)
    piece = run_chain(Chain(piece, problem, heat, (0, 1), moves, task.seed), task.budget.stop).best
    task.budget.spend(task.work)
    result = Synthesis(piece.ops[:, 1:], np.array(piece.permutation), found.method)
    return min(scheduled(result), found, key=task.rank)


def _heat(moves_a_cnot: int, task: MatrixTask) -> Heat:
    rise, hottest = _PERMUTED if task.permute else _EXACT
    hot = min(hottest, _COLD + rise * moves_a_cnot.bit_length())
    return _HEAT._replace(temperature=(hot, _COLD), depth_price=_DEPTH_PRICES[task.depth_first])
