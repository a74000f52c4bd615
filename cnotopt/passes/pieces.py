"""Parts of a circuit that can be worked on independently, within one cap on T-depth."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from cnotopt.circuit.netlist import CNOT, TIE, Op, count, inverted, is_t, is_wall, relabelled

Bounds = list[tuple[int, int]]  # by wire: the T-depth and the depth that lie outside the piece

NO_CAP = 1 << 28


class Rules(NamedTuple):
    """What a rewritten piece must respect."""

    cap: int  # on the T-depth of the whole circuit
    may_permute: bool  # false if the piece has walls, whose wires must stay their own
    ends_permuted: bool  # true if the permutation need not be undone


class Piece(NamedTuple):
    """Ops that leave what belongs on wire i on wire permutation[i]."""

    ops: list[Op]
    permutation: list[int]
    before: Bounds
    after: Bounds  # by the wire on which each output ends

    def rewritten(self, ops: list[Op], permutation: Sequence[int]) -> "Piece":
        """The same part of the circuit, done by other ops."""
        after = [self.after[self.permutation[output]] for output in inverted(permutation)]
        return Piece(ops, list(permutation), self.before, after)


def extend_bounds(bounds: Bounds, ops: Iterable[Op]) -> None:
    """Add the ops to each wire's T-depth and depth."""
    for op in ops:
        code, a, b = op
        level, depth = bounds[a]
        if code <= TIE:
            other_level, other_depth = bounds[b]
            level = level if level > other_level else other_level
            bounds[a] = bounds[b] = level, (depth if depth > other_depth else other_depth) + 1
        else:
            bounds[a] = level + is_t(op), depth + 1


def bounds_after(ops: Iterable[Op], start: Bounds) -> Bounds:
    """Each wire's T-depth and depth after the ops, given those before."""
    bounds = list(start)
    extend_bounds(bounds, ops)
    return bounds


def depths(piece: Piece) -> tuple[int, int]:
    """The T-depth and the depth of the longest paths through the piece."""
    ends = list(zip(bounds_after(piece.ops, piece.before), piece.after, strict=True))
    t_depth = max((end[0] + rest[0] for end, rest in ends), default=0)
    return t_depth, max((end[1] + rest[1] for end, rest in ends), default=0)


def peel(ops: list[Op], width: int) -> tuple[list[Op], Piece, list[Op]]:
    """Set aside the walls that no CNOT precedes or follows, such as final measurements.

    Wires may only be permuted in a piece that has no walls.
    """
    head, rest = _leading_walls(ops, width)
    tail, body = _leading_walls(rest[::-1], width)
    nothing = [(0, 0)] * width
    before, after = bounds_after(head, nothing), bounds_after(tail, nothing)
    return head, Piece(body[::-1], list(range(width)), before, after), tail[::-1]


def cut(piece: Piece, cuts: Sequence[float], cap: int) -> list[Piece]:
    """Cut at these fractions of the length. The parts share out the slack below the cap."""
    places = [0, *(round(fraction * len(piece.ops)) for fraction in cuts), len(piece.ops)]
    runs = [piece.ops[start:end] for start, end in pairwise(places)]
    befores, afters = [piece.before], [piece.after]
    for run in runs[:-1]:
        befores.append(bounds_after(run, befores[-1]))
    for run in runs[:0:-1]:
        afters.insert(0, bounds_after(reversed(run), afters[0]))
    for index, fraction in enumerate(cuts):
        before, after = befores[index + 1], afters[index]
        for wire, ((early, depth), (rest, tail)) in enumerate(zip(before, after, strict=True)):
            level = early + int(fraction * (cap - rest - early))
            before[wire], after[wire] = (level, depth), (cap - level, tail)
    unpermuted = list(range(len(piece.permutation)))
    return [
        Piece(run, unpermuted, before, after)
        for run, before, after in zip(runs, befores, afters, strict=True)
    ]


def join(whole: Piece, parts: Sequence[Piece], rewritten: Sequence[Piece]) -> Piece:
    """The whole with each of its parts rewritten."""
    label = list(range(len(whole.permutation)))
    ops: list[Op] = []
    for old, new in zip(parts, rewritten, strict=True):
        ops += relabelled(new.ops, label)
        label = [label[new.permutation[output]] for output in inverted(old.permutation)]
    return whole.rewritten(ops, [label[wire] for wire in whole.permutation])


def cnot_count(piece: Piece) -> int:
    """The CNOTs in the piece."""
    return count(piece.ops, CNOT)


def _leading_walls(ops: list[Op], width: int) -> tuple[list[Op], list[Op]]:
    if not any(map(is_wall, ops)):
        return [], ops
    after_cnot, leads = [False] * width, []
    for code, a, b in ops:
        if code <= TIE:
            after_cnot[a] = after_cnot[b] = code == CNOT or after_cnot[a] or after_cnot[b]
        leads.append(not after_cnot[a])
    before_wall = [False] * width
    head: list[Op] = []
    rest: list[Op] = []
    for op, is_leading in zip(reversed(ops), reversed(leads), strict=True):
        if is_leading and is_wall(op):
            before_wall[op[1]] = before_wall[op[2] if op[0] == TIE else op[1]] = True
        (head if is_leading and before_wall[op[1]] else rest).append(op)
    return head[::-1], rest[::-1]
