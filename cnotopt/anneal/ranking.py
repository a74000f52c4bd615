"""What a piece costs under a problem."""

from functools import lru_cache

import numpy as np

from cnotopt.anneal.front import Weights
from cnotopt.anneal.piece import Piece
from cnotopt.circuit.costs import Costs
from cnotopt.circuit.device import Device
from cnotopt.circuit.netlist import CNOT
from cnotopt.clifford.ops import Ops, cnot_count
from cnotopt.problem import Problem


def rank(problem: Problem, piece: Piece) -> tuple[float, ...]:
    """The goal's rank of a piece, with the swaps that its ends call for."""
    piece = piece if problem.ends.free_finish else piece.restored()
    t_depth, depth = piece.depths()
    costs = Costs(piece.t_count, t_depth, piece.cnots, depth)
    return problem.goal.rank(costs, cnot_price(problem.device, piece.ops))


def cnot_price(device: Device, ops: Ops) -> float:
    """The sum of the weights of the CNOTs' edges."""
    if not device.errors:
        return cnot_count(ops)
    cnots = ops[ops[:, 0] == CNOT]
    return float(edge_weights(device)[cnots[:, 1], cnots[:, 2]].sum(dtype=float))


@lru_cache(maxsize=16)
def edge_weights(device: Device) -> Weights:
    """The device as kernels take it."""
    if device.is_uniform:
        return np.zeros((0, 0), np.float32)
    weights = np.zeros((device.wires, device.wires), np.float32)
    for a, b in device.edges:
        weights[a, b] = weights[b, a] = device.weight(a, b)
    return weights
