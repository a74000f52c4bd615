"""Working around walls: those at either end are set aside, and the others part stretches."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from cnotopt.anneal.parts import cut, join, problems_of
from cnotopt.anneal.piece import Piece, bounds_after
from cnotopt.anneal.ranking import rank
from cnotopt.circuit.netlist import BARRIER, CNOT, LAST_TWO_WIRE, Op, is_wall
from cnotopt.clifford.ops import Ops, cnot_count, on_own_wires, op_list, relabelled, wall_ops
from cnotopt.problem import NO_CAP, Problem

_LEAST_CNOTS = 4  # in a stretch that is worth rebuilding


class Stretch(NamedTuple):
    """Ops without walls, on their own wires."""

    piece: Piece
    problem: Problem  # its cap is on the longest T path, with what lies before and after
    share: float  # of the whole's ops


class Way(NamedTuple):
    """Other ops for a stretch, which leave what belongs on wire i on wire permutation[i]."""

    ops: Ops
    permutation: list[int]

    @property
    def cnots(self) -> int:
        """The number of CNOTs."""
        return cnot_count(self.ops)

    @property
    def t_depth(self) -> int:
        """The most T gates on any path."""
        return Piece.whole(*self).t_depth

    def after(self, moves: Sequence[int]) -> "Way":
        """The way, if the ops that it stands for left output i on wire moves[i]."""
        return Way(self.ops, [self.permutation[wire] for wire in moves])


Ways = Iterator[Way]
Build = Callable[[Stretch], Ways]


def peel(ops: Ops, width: int) -> tuple[Ops, Piece, Ops]:
    """Set aside the walls that no CNOT precedes or follows, such as final measurements."""
    head, rest = _leading_walls(ops, width)
    tail, body = _leading_walls(rest[::-1], width)
    nothing = np.zeros((width, 2), np.int64)
    before, after = bounds_after(head, nothing), bounds_after(tail, nothing)
    return head, Piece(body[::-1].copy(), list(range(width)), before, after), tail[::-1]


def rebuilt(
    piece: Piece,
    problem: Problem,
    build: Build,
    key: Callable[[Piece], tuple[float, ...]] | None = None,
    spare: Sequence[int] = (),
) -> list[Piece]:
    """The piece as `build` makes it anew. Between walls, each stretch takes its best way.

    Each stretch has the `spare` wires, which the piece does not use, after its own.
    """
    if not wall_ops(piece.ops).any():
        parts = cut(piece, [], NO_CAP)
        ways = _ways(parts[0], problems_of(parts, piece, problem)[0], 1.0, build, spare)
        return [join(piece, parts, [way]) for way in ways]
    ops, places = _in_stretches(piece.ops, piece.width)
    parts = cut(piece._replace(ops=ops), places, max(problem.goal.t_depth, piece.t_depth))
    chosen, problems = list(parts), problems_of(parts, piece, problem.fixed())
    for index in range(1, len(parts), 2):
        ways = _ways(parts[index], problems[index], len(parts[index].ops) / len(ops), build, spare)
        chosen[index] = min([parts[index], *ways], key=key or partial(rank, problems[index]))
    is_new = any(new is not old for new, old in zip(chosen, parts, strict=True))
    return [join(piece, parts, chosen)] if is_new else []


def _ways(
    part: Piece, problem: Problem, share: float, build: Build, spare: Sequence[int]
) -> list[Piece]:
    if not len(part.ops):
        return []
    ops, wires = on_own_wires(part.ops)
    wires = np.concatenate([wires, np.array(spare, np.int64)])
    own = Piece(ops, list(range(len(wires))), part.before[wires], part.after[wires])
    ways = []
    for new_ops, permutation in build(Stretch(own, problem.restricted(wires.tolist()), share)):
        ends = np.arange(part.width)
        ends[wires] = wires[list(permutation)]
        way = part.rewritten(relabelled(new_ops, wires), ends.tolist())
        ways.append(way.restored() if problem.pinned and not problem.ends.free_finish else way)
    return ways


def _in_stretches(ops: Ops, width: int) -> tuple[Ops, list[int]]:
    """The ops with all that can go before each wall, and where long stretches start and end."""
    rank, ranks = [0] * width, []  # stretches have even ranks, and walls odd ones
    for op in op_list(ops):
        code, a, b = op
        other = b if code <= LAST_TWO_WIRE else a
        latest = max(rank[a], rank[other])
        rank[a] = rank[other] = latest | 1 if is_wall(op) else latest + (latest & 1)
        ranks.append(rank[a])
    ends = np.cumsum(sizes := np.bincount(ranks))
    is_long = np.bincount(ranks, weights=ops[:, 0] == CNOT) >= _LEAST_CNOTS
    places = np.stack([ends - sizes, ends], axis=1)[is_long]
    return ops[np.argsort(ranks, kind="stable")], places.ravel().tolist()


def _leading_walls(ops: Ops, width: int) -> tuple[Ops, Ops]:
    if not wall_ops(ops).any():
        return ops[:0], ops
    early: list[tuple[int, Op]] = []  # the ops that no CNOT precedes
    after_cnot = [False] * width
    for index, op in enumerate(op_list(ops)):
        code, a, b = op
        if code <= LAST_TWO_WIRE:
            after_cnot[a] = after_cnot[b] = code == CNOT or after_cnot[a] or after_cnot[b]
        if not after_cnot[a]:
            early.append((index, op))
    before_wall, leads = [False] * width, np.zeros(len(ops), bool)
    for index, op in reversed(early):
        if is_wall(op):
            before_wall[op[1]] = before_wall[op[2] if op[0] == BARRIER else op[1]] = True
        leads[index] = before_wall[op[1]]
    return ops[leads], ops[~leads]
