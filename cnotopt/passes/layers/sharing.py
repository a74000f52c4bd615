"""Deciding which stage applies each term.

A term may wait past any boundary that does not touch its wires. Each stage takes the terms that
cannot wait, in as few layers as will hold them, and fills the room that is left with the others.
"""

from typing import NamedTuple

import numpy as np

from cnotopt.circuit.frame import ones
from cnotopt.circuit.netlist import Op
from cnotopt.passes.layers.partition import Partition
from cnotopt.passes.layers.s_terms import absorb_s_terms
from cnotopt.passes.layers.stages import Stage, Terms, add_term, parity_matrix, wires_of

_HORIZON = 12  # stages to look ahead


class Share(NamedTuple):
    """The terms that a stage applies, and the fewest T layers that hold them."""

    stage: Stage
    layers: int


def share_out(stages: list[Stage], patience: int, kin=False) -> list[Share]:
    """Give each term to a stage. One that can wait more than `patience` stages is never hurried."""
    shares: list[Share] = []
    waiting: Terms = {}
    for number, stage in enumerate(stages):
        for parity, turn in stage.terms.items():
            add_term(waiting, parity, turn)
        ahead = stages[number : number + _HORIZON]
        slack = {parity: _slack(parity, ahead) for parity in waiting}
        taken, layers = _fill_layers(waiting, slack, patience, kin)
        terms = {parity: waiting.pop(parity) for parity in taken}
        absorb_s_terms(terms, waiting)
        shares.append(Share(Stage(terms, stage.cnots, stage.boundary), layers))
        waiting = {_carried(parity, stage.cnots): turn for parity, turn in waiting.items()}
    return shares


def _carried(parity: int, cnots: list[Op]) -> int:
    for _, control, target in cnots:
        parity ^= (parity >> target & 1) << control
    return parity


def _slack(parity: int, ahead: list[Stage]) -> int:
    """How many stages on lies the last one that has T terms and that this term can wait for."""
    slack = 0
    for waited, stage in enumerate(ahead):
        if any(turn.eighths % 2 for turn in stage.terms.values()):
            slack = waited
        parity = _carried(parity, stage.cnots)
        if any(parity >> wire & 1 for op in stage.boundary for wire in wires_of(op)):
            break
    return slack


def _fill_layers(terms: Terms, slack: dict[int, int], patience: int, kin) -> tuple[list[int], int]:
    due = [parity for parity in terms if slack[parity] == 0]
    stones = {parity ^ 1 << wire for parity in due for wire in ones(parity)}
    if kin:
        slack = {p: 0 if p in stones and p.bit_count() > 1 else slack[p] for p in slack}
        due = [parity for parity in terms if slack[parity] == 0]
    due_t = [parity for parity in due if terms[parity].eighths % 2]
    if not due_t:
        return due, 0
    others = [p for p in terms if 0 < slack[p] <= patience and terms[p].eighths % 2]
    order = due_t + sorted(others, key=lambda parity: (slack[parity], parity not in stones, parity.bit_count()))
    wires = sorted({wire for parity in order for wire in ones(parity)})
    partition = Partition(parity_matrix(order, wires), -(-len(due_t) // len(wires)))
    left = np.arange(len(due_t))
    while len(left := partition.insert(left)):
        partition.add_layer()
    left_out = set(partition.insert(np.arange(len(due_t), len(order))).tolist())
    fitted = [order[index] for index in range(len(due_t), len(order)) if index not in left_out]
    return due + fitted, partition.layers
