"""Other starting points for the search, rebuilt from the circuit's phase polynomial."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cnotopt.circuit.netlist import Op, is_t
from cnotopt.passes.layers.layering import Search
from cnotopt.passes.layers.rebuild import gray_ops, layered_ops
from cnotopt.passes.layers.sharing import Share, share_out
from cnotopt.passes.layers.stages import Staging, find_stages
from cnotopt.passes.pieces import NO_CAP, Piece, depths
from cnotopt.pipeline.job import Job
from cnotopt.runtime.workers import Stop

_WIDE_LAYER = 6  # T gates; in narrower layers the annealer moves them about well enough
_BREADTH = 4
_MOST_TERMS = 30_000  # rebuilding is quadratic in the terms of a stage


class _Rebuild(NamedTuple):
    shares: list[Share]
    spare: int | None
    retries: int
    seed: tuple[int, ...]


def with_least_t_depth(job: Job) -> Piece:
    """The T-par stage: the body in the fewest layers, unless it has no more as it is."""
    staging = _staging(job)
    rebuild = _Rebuild(share_out(staging.fused, fill=True), 0, 0, (job.options.seed,))
    built = _built(job, staging, [rebuild])
    return min([job.body, *built], key=lambda piece: depths(piece)[0])


def by_graysynth(job: Job, staging: Staging | None = None) -> Piece:
    """The body by GraySynth."""
    staging = staging or _staging(job)
    stages = [share.stage for share in share_out(staging.plain, fill=False)]
    return _closed(job, staging, gray_ops(stages))


def other_starts(job: Job) -> list[Piece]:
    """Rebuilt bodies within the cap, where there is hope that they do better."""
    t_count, t_depth = sum(map(is_t, job.body.ops)), min(depths(job.body)[0], job.rules.cap)
    is_loose = job.rules.cap > depths(job.body)[0] and job.options.max_t_depth is not None
    if not 0 < t_count <= _MOST_TERMS or (t_count < _WIDE_LAYER * t_depth and not is_loose):
        return []
    staging = _staging(job)
    pieces = _built(job, staging, list(_rebuilds(job, staging, t_count, is_loose)))
    if is_loose:
        pieces.append(by_graysynth(job, staging))
    return [piece for piece in pieces if depths(piece)[0] <= job.rules.cap]


def _rebuilds(job: Job, staging: Staging, t_count: int, is_loose: bool) -> Iterator[_Rebuild]:
    kinds: list[tuple[list[Share], int | None]] = []
    for stages in (staging.fused, staging.plain)[: 1 + (staging.plain is not staging.fused)]:
        if job.rules.cap < NO_CAP:
            shares = share_out(stages, fill=True)
            kinds.append((shares, max(0, job.rules.cap - sum(share.layers for share in shares))))
        if is_loose:
            kinds.append((share_out(stages, fill=False), None))
    retries = job.budget.layer_work // t_count
    for number, (shares, spare) in enumerate(kinds * job.budget.rebuilds):
        yield _Rebuild(shares, spare, retries, (job.options.seed, number))


def _staging(job: Job) -> Staging:
    portfolio = job.portfolio(job.rules, "fast")
    return find_stages(job.body.ops, job.width, portfolio, job.workers)


def _built(job: Job, staging: Staging, rebuilds: list[_Rebuild]) -> list[Piece]:
    built = job.workers.map(_build, rebuilds, "layers")
    return [_closed(job, staging, ops) for ops in built if ops is not None]


def _build(rebuild: _Rebuild, stop: Stop) -> list[Op]:
    breadth = _BREADTH if rebuild.retries else 1
    search = Search(breadth, rebuild.retries, np.random.default_rng(rebuild.seed), stop)
    return layered_ops(rebuild.shares, rebuild.spare, search)


def _closed(job: Job, staging: Staging, ops: list[Op]) -> Piece:
    """Blocks between whole layers cannot deepen them, so no cap is needed here."""
    piece = job.body.rewritten(ops, staging.label)
    return job.shorten_blocks(piece, job.rules._replace(cap=NO_CAP), "fast", least_cnots=2)
