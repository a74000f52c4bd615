"""The order in which the tolerance is spent: first on what costs next to nothing, then on CNOTs."""

from collections.abc import Iterable, Iterator
from itertools import chain, takewhile
from typing import TypeVar

from cnotopt.circuit.netlist import ROTATION, Netlist, count
from cnotopt.passes.numerical.account import Account, Limits
from cnotopt.passes.numerical.blocks import PairBlocks
from cnotopt.passes.numerical.resynthesis import PairRewriter
from cnotopt.passes.numerical.snapping import snapped
from cnotopt.runtime.workers import Stop

_CHEAP_SHARE = 1 / 8  # of the tolerance, were every rotation dropped at the most that one may cost
_EPSILONS = 1e-14, 1e-4  # below, rounding would pass for a rotation; above, errors are not linear
_DEAR_SHARES = 1 / 32, 1.0  # of what is left: the most that one block may cost, sweep by sweep
_MOST_SWEEPS = 3  # at one price: a block shares its runs, so its rewrite may help its neighbours
_OPS_A_POLL = 1000

Item = TypeVar("Item")


def rewrite_within(
    netlist: Netlist, tolerance: float, limits: Limits, stop: Stop | None = None
) -> tuple[Netlist, float]:
    """A netlist with no more CNOTs, on no new pair, and its distance from this one in norm.

    The distance is at most `tolerance`, `phase` included. No cost rises above `limits`. Walls and
    symbolic angles stay as they are, and so does a netlist of Clifford+T gates.
    """
    rotations = count(netlist.ops, ROTATION)
    if not rotations or not tolerance > 0:
        return netlist, 0.0
    account = Account(netlist, tolerance, limits)
    epsilon = min(max(_CHEAP_SHARE * tolerance / rotations, _EPSILONS[0]), _EPSILONS[1])
    resynthesis, layout = PairRewriter(account, epsilon), None
    ops = snapped(netlist.ops, netlist.width, epsilon, limits, account)
    for share in 0.0, *_DEAR_SHARES:
        for _ in range(_MOST_SWEEPS):
            batches = (ops[at : at + _OPS_A_POLL] for at in range(0, len(ops), _OPS_A_POLL))
            given = chain.from_iterable(_until(stop, batches))
            layout, spent = layout or PairBlocks(given, netlist.width, account), account.error
            _sweep(layout, resynthesis, max(epsilon, share * account.spare_error), share > 0, stop)
            if account.error == spent:  # as after a stop, when the layout may lack some ops
                break
            rewritten = layout.ops()
            ops = snapped(rewritten, netlist.width, epsilon, limits, account)
            if ops is rewritten:
                break
            layout = None  # each new T gate leaves room for another rotation
    ops = snapped(ops, netlist.width, account.spare_error, limits, account)
    if not account.error:
        return netlist, 0.0
    return netlist._replace(ops=ops, angles=account.angles, phase=account.phase), account.error


def _sweep(
    layout: PairBlocks,
    resynthesis: PairRewriter,
    error: float,
    adds_rotations: bool,
    stop: Stop | None,
) -> None:
    """Try every block at this price, and then again those next to a change."""
    blocks = layout.blocks()
    for _ in range(_MOST_SWEEPS):
        for block in _until(stop, blocks):
            blocks += resynthesis.shorten(layout, block, error, adds_rotations)
        for run in _until(stop, [run for run in layout.changed_runs if len(run.ops) > 1]):
            resynthesis.fuse(layout, run)
        blocks = list(layout.changed_blocks)
        layout.changed_blocks, layout.changed_runs = {}, {}


def _until(stop: Stop | None, items: Iterable[Item]) -> Iterator[Item]:
    return takewhile(lambda _: not stop, items)
