"""Turning stages back into ops.

Debts are settled by plain elimination. That leaves long blocks, for the block pass to shorten.
"""

from collections.abc import Callable, Iterator

import numpy as np

from cnotopt.circuit.frame import ones
from cnotopt.circuit.netlist import Op, relabelled
from cnotopt.passes.blocks.segmenter import connected_groups
from cnotopt.passes.layers.debt import Debt
from cnotopt.passes.layers.graysynth import visit_in_gray_order
from cnotopt.passes.layers.layering import Search, visit_in_layers
from cnotopt.passes.layers.sharing import Share
from cnotopt.passes.layers.stages import Stage, Terms, parity_matrix, wires_of

_SETTLE_ALL = 1 / 3  # once this share of the debt falls due, settling the rest is the cheaper way

Visit = Callable[[int, Terms, dict[int, int]], list[Op]]  # from a stage's number, terms and outputs


def layered_ops(shares: list[Share], spare: int | None, search: Search) -> list[Op]:
    """The stages in their layers, with `spare` more dealt out among them; None sets no limit."""
    claims = np.cumsum([0, *(share.layers**2 for share in shares)])
    extras = np.diff(claims * (spare or 0) // max(claims[-1], 1)).tolist()

    def visit(number: int, terms: Terms, outputs: dict[int, int]) -> list[Op]:
        limit = None if spare is None else shares[number].layers + extras[number]
        ops: list[Op] = []
        for wires, part in _connected_parts(terms, outputs):
            parities = parity_matrix(list(part), wires)
            ends = parity_matrix([outputs.get(wire, 1 << wire) for wire in wires], wires)
            turns = list(part.values())
            ops += relabelled(visit_in_layers(parities, turns, ends, limit, search), wires)
        return ops

    return _assembled([share.stage for share in shares], visit)


def gray_ops(stages: list[Stage]) -> list[Op]:
    """The stages by GraySynth."""
    return _assembled(stages, lambda _, terms, __: visit_in_gray_order(terms))


def _assembled(stages: list[Stage], visit: Visit) -> list[Op]:
    debt = Debt()
    ops: list[Op] = []
    for number, stage in enumerate(stages):
        terms = {debt.in_held_wires(parity): turn for parity, turn in stage.terms.items()}
        debt.owe(stage.cnots)
        visits = visit(number, terms, debt.wanted)
        debt.spend(visits)
        due = {wire for op in stage.boundary for wire in wires_of(op)}
        if stage is stages[-1] or len(due) > _SETTLE_ALL * len(debt.wanted):
            due = set(debt.wanted)
        ops += visits + [op for wire in sorted(due) for op in debt.settle(wire)] + stage.boundary
    return ops


def _connected_parts(terms: Terms, outputs: dict[int, int]) -> Iterator[tuple[list[int], Terms]]:
    supports = {parity: list(ones(parity)) for parity in terms}
    links = ([wire, *ones(parity)] for wire, parity in outputs.items())
    group = connected_groups([*supports.values(), *links])
    parts: dict[int, Terms] = {}
    for parity, turn in terms.items():
        parts.setdefault(group[supports[parity][0]][0], {})[parity] = turn
    return ((group[wire], part) for wire, part in parts.items())
