"""One stage's terms as T layers, chosen to be cheap in CNOTs.

Each layer takes its share of the nearest terms. If what is left would then no longer fit the
remaining layers, the layer starts again with the terms that matroid partitioning says it must take.
Greedy choices leave the dearest terms for last, so each layer in turn is tried again in other
styles, with all that follows it, and the choice that is cheapest overall is kept.
"""

import copy
import math
from typing import NamedTuple, Self

import numpy as np

from cnotopt.circuit.netlist import CNOT, Op
from cnotopt.passes.layers.nearest_terms import BYSTANDER, LOCKING, PASSING, Aim, reach_terms
from cnotopt.passes.layers.partition import Partition
from cnotopt.passes.layers.stages import Turn
from cnotopt.runtime.arrays import Bits, Ints
from cnotopt.runtime.workers import Stop

_CLOSING_EXPONENT = 0.75  # an output of weight w takes about (w - 1)^this CNOTs to restore
_POTENTIAL_SCALE = 1 << 14
_WORTH_RETRYING = 30  # terms


class Search(NamedTuple):
    """How hard to look."""

    retries: int
    rng: np.random.Generator
    enough: Stop  # ends the retries
    stop: Stop  # abandons the work, with InterruptedError


class _Style(NamedTuple):
    bend: float = 0.25  # the potential grows as weight^bend
    anchor: int = 8  # how many terms an output counts as: it keeps the wires near their own values
    hurry: float = 1.1  # early layers take this many times their share

    @classmethod
    def drawn(cls, rng: np.random.Generator) -> Self:
        bend, hurry = rng.uniform((0.1, 1.0), (0.7, 1.2)).tolist()
        return cls(bend, int(2 ** rng.uniform(0, 4)), hurry)


class _Builder:
    """The terms, then the stage's outputs, written in what the wires hold now."""

    def __init__(self, parities: Bits, turns: list[Turn], outputs: Bits, search: Search) -> None:
        self.columns = np.ascontiguousarray(np.concatenate([parities, outputs]).T)
        self.turns, self.search = turns, search
        self.is_t = np.array([turn.eighths % 2 == 1 for turn in turns])
        self.waiting = np.ones(len(turns), dtype=bool)
        self.locked = np.zeros(len(outputs), dtype=np.uint8)
        self.cnots = 0
        self.ops: list[Op] = []  # since the last fork
        self.t_gates: list[Op] = []  # these follow the ops

    def fork(self) -> Self:
        other = copy.copy(self)
        other.columns, other.waiting = self.columns.copy(), self.waiting.copy()
        other.locked, other.ops, other.t_gates = np.zeros_like(self.locked), [], []
        return other

    def likely_cnots(self) -> float:
        weights = self.columns[:, len(self.turns) :].sum(axis=0)
        return self.cnots + float(((weights - 1) ** _CLOSING_EXPONENT).sum())

    def take(self, wanted: Ints, quota: int, locks: bool, style: _Style) -> None:
        """Reach this many of the wanted terms, or as many as the locks allow."""
        for term in wanted[self.columns[:, wanted].sum(axis=0) == 1].tolist():
            self._place(term, int(self.columns[:, term].argmax()), locks)
            quota -= 1
        if quota <= 0:
            return
        width = len(self.locked)
        roles = np.full(self.columns.shape[1], BYSTANDER)
        roles[wanted] = np.where(self.is_t[wanted] & locks, LOCKING, PASSING)
        present = np.flatnonzero(np.concatenate([self.waiting, np.ones(width, dtype=bool)]))
        masses = np.where(present < len(self.turns), 1, style.anchor)
        potential = (_POTENTIAL_SCALE * np.arange(width + 2) ** style.bend).astype(np.int64)
        aim = Aim(quota, roles[present], masses, potential)
        rng = self.search.rng.integers(1 << 62, size=1)
        terms = self.columns[:, present].T
        for control, target, term in reach_terms(terms, self.locked, aim, rng):
            self.ops.append((CNOT, control, target))
            self.cnots += 1
            self.columns[control] ^= self.columns[target]
            if term >= 0:
                self._place(present[term], target, locks)

    def left_over(self, layers: int) -> tuple[Partition, Ints]:
        """The lightest T terms without which the others fit in this many layers."""
        parities, waiting = self.columns.T, np.flatnonzero(self.waiting & self.is_t)
        lightest_first = waiting[np.argsort(parities[waiting].sum(axis=1), kind="stable")]
        partition = Partition(parities, layers)
        return partition, partition.insert(lightest_first[::-1].copy())

    def _place(self, term: int, wire: int, locks: bool) -> None:
        self.waiting[term] = False
        self.locked[wire] |= locks and self.is_t[term]
        (self.t_gates if self.locked[wire] else self.ops).extend(self.turns[term].ops(wire))


def visit_in_layers(
    parities: Bits, turns: list[Turn], outputs: Bits, layers: int | None, search: Search
) -> list[Op]:
    """CNOTs and phases that apply every turn to its parity and end near the outputs.

    The T gates lie in `layers` layers, which must be enough; None sets no limit.
    """
    best = _completed([_Builder(parities, turns, outputs, search)], layers or 0, _Style())
    for retry in range(search.retries if len(turns) >= _WORTH_RETRYING else 0):
        if search.enough:
            break
        kept = best[: 1 + retry * (len(best) - 1) // search.retries]
        other = _completed(kept, layers or 0, _Style.drawn(search.rng))
        best = min(other, best, key=lambda history: history[-1].likely_cnots())
    return [op for builder in best for op in builder.ops + builder.t_gates]


def _completed(history: list[_Builder], layers: int, style: _Style) -> list[_Builder]:
    """Add a builder for each layer, and then for each batch of the terms that need none."""
    while (last := history[-1]).waiting.any():
        if last.search.stop:
            raise InterruptedError
        if (left := layers + 1 - len(history)) > 0:
            history.append(_next_layer(last, left, style))
        else:
            history.append(last.fork())
            waiting = np.flatnonzero(last.waiting)
            history[-1].take(waiting, min(len(waiting), 2 * len(last.locked)), False, style)
    return history


def _next_layer(start: _Builder, left: int, style: _Style) -> _Builder:
    share = math.ceil(min(1, style.hurry / left) * start.waiting.sum())
    builder = start.fork()
    builder.take(np.flatnonzero(builder.waiting), share, True, style)
    if len(builder.left_over(left - 1)[1]):
        builder = start.fork()
        partition, extra = builder.left_over(left - 1)
        partition.add_layer()
        partition.insert(extra)
        required = partition.last_layer()
        builder.take(required, len(required), True, style)
        builder.take(np.flatnonzero(builder.waiting), share - len(required), True, style)
    return builder
