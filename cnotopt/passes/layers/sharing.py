"""Deciding which stage applies each term.

A term may wait past any boundary that does not touch its wires. Each stage takes the terms that
cannot wait, in as few layers as will hold them, and fills the room that is left with the others.
"""

from functools import reduce
from itertools import compress
from operator import or_
from typing import NamedTuple

import numpy as np

from cnotopt.circuit.frame import ones
from cnotopt.circuit.netlist import Op
from cnotopt.passes.layers.partition import Partition
from cnotopt.passes.layers.s_terms import absorb_s_terms
from cnotopt.passes.layers.stages import Stage, Terms, add_term, parity_matrix, wires_of

_HORIZON = 12  # stages to look ahead
_WORK_A_TERM = 100_000
_LEAST_LAYERS, _MOST_LAYERS = 4, 128  # in a batch


class Fill(NamedTuple):
    """How eagerly a stage takes terms that could wait."""

    fullness: float = 1.0  # of its layers; the last places in a layer cost the most CNOTs
    adds_layers: bool = False  # for those that lie on the way to its own terms


class Share(NamedTuple):
    """The terms that a stage applies, and a number of T layers that holds them."""

    stage: Stage
    layers: int


def share_out(stages: list[Stage], fill: Fill | None) -> list[Share]:
    """Give each term to a stage. Without `fill`, every term waits for as long as it can."""
    shares: list[Share] = []
    waiting: Terms = {}
    stages = [batch for stage in stages for batch in _batches(stage)]
    for number, stage in enumerate(stages):
        for parity, turn in stage.terms.items():
            add_term(waiting, parity, turn)
        ahead = stages[number : number + _HORIZON]
        taken, layers = _fill_layers(waiting, _slacks(waiting, ahead), fill)
        terms = {parity: waiting.pop(parity) for parity in taken}
        absorb_s_terms(terms, waiting)
        shares.append(Share(Stage(terms, stage.cnots, stage.boundary), layers))
        waiting = {_carried(parity, stage.cnots): turn for parity, turn in waiting.items()}
    return shares


def _batches(stage: Stage) -> list[Stage]:
    """Layering is quadratic in the terms, and worse if they are heavy, so huge stages are cut."""
    terms = list(stage.terms.items())
    if not terms:
        return [stage]
    width = reduce(or_, stage.terms).bit_count()
    weight = sum(parity.bit_count() for parity in stage.terms) / len(terms)
    affordable = int(_WORK_A_TERM / (weight + weight**4 / width))
    size = min(max(affordable, _LEAST_LAYERS * width), _MOST_LAYERS * width)
    *firsts, last = (dict(terms[start : start + size]) for start in range(0, len(terms), size))
    batches = [Stage(batch, is_batch=True) for batch in firsts]
    return [*batches, Stage(last, stage.cnots, stage.boundary)]


def _carried(parity: int, cnots: list[Op]) -> int:
    for _, control, target in cnots:
        parity ^= (parity >> target & 1) << control
    return parity


def _slacks(terms: Terms, ahead: list[Stage]) -> dict[int, int]:
    """For each term, how many stages on lies the last that has T terms and that it can wait for."""
    slack = dict.fromkeys(terms, 0)
    carried = {parity: parity for parity in terms}
    for waited, stage in enumerate(ahead):
        if any(turn.eighths % 2 for turn in stage.terms.values()):
            slack.update(dict.fromkeys(carried, waited))
        if stage.is_batch:
            break
        touched = sum({1 << wire for op in stage.boundary for wire in wires_of(op)})
        moved = ((parity, _carried(now, stage.cnots)) for parity, now in carried.items())
        carried = {parity: now for parity, now in moved if not now & touched}
    return slack


def _fill_layers(terms: Terms, slack: dict[int, int], fill: Fill | None) -> tuple[list[int], int]:
    """The parities that this stage takes, and the layers that hold them."""
    due = [parity for parity in terms if slack[parity] == 0]
    due_t = [parity for parity in due if terms[parity].eighths % 2]
    if not due_t or not fill:
        return due, len(due_t)
    on_the_way = {parity ^ 1 << wire for parity in due for wire in ones(parity)}
    others = [parity for parity in terms if slack[parity] and terms[parity].eighths % 2]
    others.sort(key=lambda parity: (slack[parity], parity not in on_the_way, parity.bit_count()))
    order = due_t + others
    wires = sorted({wire for parity in order for wire in ones(parity)})
    partition = Partition(parity_matrix(order, wires), -(-len(due_t) // len(wires)))
    is_taken = np.arange(len(order)) < len(due_t)
    if fill.adds_layers:
        is_taken |= [parity in on_the_way for parity in order]
    left = np.flatnonzero(is_taken)
    while len(left := partition.insert(left)):
        partition.add_layer()
    room = int(fill.fullness * partition.layers * len(wires)) - is_taken.sum()
    offered = np.flatnonzero(~is_taken)
    is_taken[np.setdiff1d(offered, partition.insert(offered))[: max(room, 0)]] = True
    early = list(compress(others, is_taken[len(due_t) :]))
    return due + early, partition.layers
