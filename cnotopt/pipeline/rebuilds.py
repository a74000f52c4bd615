"""Other starting points for the search, rebuilt from the circuit's phase polynomial."""

from collections.abc import Iterator
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from cnotopt.circuit.netlist import Op, is_t
from cnotopt.passes.blocks.resynthesis import Scope
from cnotopt.passes.layers.layering import Search
from cnotopt.passes.layers.rebuild import gray_ops, layered_ops
from cnotopt.passes.layers.sharing import Fill, Share, share_out
from cnotopt.passes.layers.stages import Staging, find_stages
from cnotopt.passes.pieces import NO_CAP, Piece, cnot_count, depths
from cnotopt.pipeline.context import Context
from cnotopt.runtime.workers import Stop

_WIDE_LAYER = 6  # T gates; in narrower layers the annealer moves them about well enough
_TIME_SHARE = 0.2  # of what a time limit has left
_FULL_RETRIES = 400  # T gates; with more, retries are fewer in proportion
_ROOMY = 0.87  # a fullness that spares the dearest places in each layer
_ON_THE_WAY = Fill(0, adds_layers=True)  # of the terms that could wait, only those passed anyway
_MOST_ROUGH = 1.3  # times the present CNOTs; beyond it the terms have no structure to use


class _Rebuild(NamedTuple):
    shares: list[Share]
    spare: int | None
    retries: int
    seed: tuple[int, int]  # the second is its number
    enough: Stop


def with_least_t_depth(context: Context) -> Piece:
    """The T-par stage: the body in the fewest layers, unless it has no more as it is."""
    staging = _staging(context)
    ways = [staging.plain] if staging.plain is staging.fused else [staging.plain, staging.fused]
    shares = min((share_out(stages, Fill()) for stages in ways), key=_layers)
    rebuild = _Rebuild(shares, 0, 0, (context.options.seed, 0), Stop())
    built = _built(context, staging, [rebuild], Scope(before_phases=False))
    return min([context.body, *built], key=lambda piece: depths(piece)[0])


def by_graysynth(context: Context, staging: Staging | None = None) -> Piece:
    """The body by GraySynth: the better of two ways to share its terms out among the stages."""
    staging = staging or _staging(context)
    ways = ([each.stage for each in share_out(staging.plain, fill)] for fill in (None, _ON_THE_WAY))
    return min((_closed(context, staging, gray_ops(way), Scope()) for way in ways), key=cnot_count)


def other_starts(context: Context) -> list[Piece]:
    """The best rebuilt bodies within the cap, where there is hope that they do better."""
    t_count, t_depth = sum(map(is_t, context.body.ops)), depths(context.body)[0]
    is_loose = context.rules.cap > t_depth and context.options.max_t_depth is not None
    is_wide = t_count >= _WIDE_LAYER * min(t_depth, context.rules.cap)
    is_affordable = 0 < t_count * context.width**2 <= context.budget.rebuild_size
    if not is_affordable or not (is_wide or is_loose):
        return []
    staging = _staging(context)
    if _rough_cnots(staging) > _MOST_ROUGH * cnot_count(context.body):
        return []
    retries = context.budget.retries * _FULL_RETRIES // max(t_count, _FULL_RETRIES)
    seconds = context.workers.stop.seconds_left()
    enough = Stop(seconds and _TIME_SHARE * seconds)
    plans = islice(cycle(_plans(staging, context.rules.cap, is_loose)), context.budget.rebuilds)
    rebuilds = [
        _Rebuild(shares, spare, retries, (context.options.seed, number), enough)
        for number, (shares, spare) in enumerate(plans)
    ]
    pieces = _built(context, staging, rebuilds, Scope())
    pieces += [by_graysynth(context, staging)] if is_loose else []
    within_cap = [piece for piece in pieces if depths(piece)[0] <= context.rules.cap]
    return sorted(within_cap, key=cnot_count)[: context.budget.starts]


def _plans(staging: Staging, cap: int, is_loose: bool) -> Iterator[tuple[list[Share], int | None]]:
    """Ways to share out the terms, each with its spare layers; the most often useful first."""
    if is_loose:
        yield share_out(staging.plain, None), None
    if cap == NO_CAP:
        yield share_out(staging.plain, _ON_THE_WAY), None
        yield share_out(staging.fused, None), None
        return
    first = share_out(staging.fused, Fill())
    yield first, max(0, cap - _layers(first))
    for fill in Fill(_ROOMY, adds_layers=True), Fill(_ROOMY), Fill():
        shares = share_out(staging.plain, fill)
        if _layers(shares) <= max(cap, _layers(first)):
            yield shares, max(0, cap - _layers(shares))


def _rough_cnots(staging: Staging) -> int:
    """The stages' own CNOTs, and those that would reach each term from the start of its stage."""
    weights = sum(parity.bit_count() - 1 for stage in staging.plain for parity in stage.terms)
    return weights + sum(len(stage.cnots) for stage in staging.plain)


def _layers(shares: list[Share]) -> int:
    return sum(share.layers for share in shares)


def _staging(context: Context) -> Staging:
    portfolio = context.portfolio(context.rules, "fast")
    return find_stages(context.body.ops, context.width, portfolio, context.workers)


def _built(
    context: Context, staging: Staging, rebuilds: list[_Rebuild], scope: Scope
) -> list[Piece]:
    built = context.workers.map(_build, rebuilds, "layers")
    return [_closed(context, staging, ops, scope) for ops in built if ops is not None]


def _build(rebuild: _Rebuild, stop: Stop) -> list[Op] | None:
    shares, spare, retries, seed, enough = rebuild
    if enough and seed[1]:
        return None
    search = Search(retries, np.random.default_rng(seed), enough, stop)
    try:
        return layered_ops(shares, spare, search)
    except InterruptedError:
        return None


def _closed(context: Context, staging: Staging, ops: list[Op], scope: Scope) -> Piece:
    """Blocks between whole layers cannot deepen them, so no cap is needed here."""
    piece = context.body.rewritten(ops, staging.label)
    return context.shorten_blocks(piece, context.rules._replace(cap=NO_CAP), scope, "fast")
