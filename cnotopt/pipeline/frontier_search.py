"""The searches behind a frontier. They share one merge and one reduction of the T-count.

For each T-count, full searches find the two ends: any T-depth, and the least. A walk down the caps
between them then starts each point from the last, and some points are annealed again for depth.
"""

from collections.abc import Iterator

import numpy as np

from cnotopt.anneal.piece import Piece
from cnotopt.pipeline import tuning
from cnotopt.pipeline.draft import Draft
from cnotopt.pipeline.objectives import search
from cnotopt.pipeline.plan import Plan
from cnotopt.pipeline.reductions import with_fewer_t_gates
from cnotopt.problem import NO_CAP
from cnotopt.runtime.effort import Effort
from cnotopt.runtime.workers import Progress

_CAPS: dict[Effort, int] = {"fast": 2, "normal": 4, "max": 6}  # between the two ends
_SHORT = 0.4  # the work of a step that starts from a result, where a full search is 1
_REDUCTION = 4  # likewise; if it runs out of time, half of the frontier is lost


class Pace:
    """Shares the time limit and the progress bar among steps, by the work that each takes."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._name = progress, ""
        self._done = self._begun = self.work_left = 0.0
        self.work_later = 0.0  # that comes after `work_left`

    def begin(self, plan: Plan, name: str, work: float) -> Plan:
        """The plan for the next step, which is part of `work_left`."""
        return plan.within(self.share(name, work))

    def share(self, name: str, work: float) -> float:
        """Begin such a step, and return its share of the time that is left."""
        share = work / (max(self.work_left, work) + self.work_later)
        self._name, self._done = name, self._begun
        self._begun += share * (1 - self._begun)
        self.work_left -= work
        return share

    def report(self, stage: str, _: float) -> None:
        """Pass on the name of a stage, with how much of the whole is done."""
        if self._progress:
            self._progress(f"{self._name}: {stage}", self._done)


def trade_offs(plan: Plan, draft: Draft, pace: Pace) -> Iterator[Piece]:
    """Bodies for the draft, the likeliest to be wanted first. The plan's cap is the input's."""
    has_t_gates = draft.body.t_count > 0
    each_t_count = 2 + _SHORT * (_CAPS[plan.options.effort] + 2)
    pace.work_left = 1 + _SHORT + has_t_gates * (_REDUCTION + 2 * each_t_count)
    usual = _searched(pace.begin(plan, "fewest CNOTs", 1), draft, draft.body)
    yield usual
    yield from _flattened(plan, usual, pace)
    if not has_t_gates or plan.workers.stop:
        return
    plan = plan.capped(NO_CAP)
    step = pace.begin(plan, "least T-count", _REDUCTION)
    reduced = with_fewer_t_gates(step, draft) if plan.options.device is None else None
    starts = [(draft.body, [usual])]
    if reduced and reduced.piece.t_count < usual.t_count:
        yield reduced.piece  # in case a stop comes before its search, or a proof fails
        starts.append((reduced.piece, []))
    for number, (start, known) in enumerate(reversed(starts)):
        pace.work_left = (len(starts) - number) * each_t_count
        yield from _at_one_t_count(plan, draft, start, known, pace)


def _at_one_t_count(
    plan: Plan, draft: Draft, start: Piece, known: list[Piece], pace: Pace
) -> Iterator[Piece]:
    ends = []
    layering = plan.aiming("t-depth")
    for own, name in (plan, "any T-depth"), (layering, "least T-depth"):
        if plan.workers.stop:
            return
        ends.append(_searched(pace.begin(own, f"{start.t_count} T, {name}", 1), draft, start))
        yield ends[-1]
    last, known = ends[0], [*ends, *known]
    most, least = (end.restored().t_depth for end in ends)
    for cap in _caps_between(most, least, _CAPS[plan.options.effort]):
        if not plan.workers.stop:
            step = pace.begin(plan.capped(cap), f"{start.t_count} T, T-depth {cap}", _SHORT)
            last = _lowered(step, last, min(known, key=step.rank))
            yield last
    for end in ends:
        yield from _flattened(plan.capped(end.restored().t_depth), end, pace)


def _caps_between(most: int, least: int, count: int) -> list[int]:
    """At most this many, falling, and closest near the least, where a layer saves the most."""
    if most - least < 2:
        return []
    caps = np.geomspace(least + 1, most, count + 1)[:-1].round().astype(int).tolist()
    return sorted(set(caps) - {most}, reverse=True)


def _searched(plan: Plan, draft: Draft, start: Piece) -> Piece:
    """No idle wire is taken, so that all the pieces are bodies of one draft."""
    ends = draft.ends._replace(zero=draft.ends.zero.intersection(draft.wires.tolist()))
    return search(plan, draft._replace(body=start, ends=ends), may_drop_t_gates=False).piece


def _lowered(plan: Plan, above: Piece, within: Piece) -> Piece:
    """The better of a piece squeezed to the cap, and one within it that is given the slack."""
    squeeze = tuning.SQUEEZE._replace(work_share=_SHORT / 2, time_share=0.4)
    relax = tuning.ANNEAL_GENTLY._replace(work_share=_SHORT / 2, time_share=0.7)
    ways = plan.anneal([above], squeeze), plan.anneal([within], relax)
    best = min(ways, key=plan.rank)
    best = best if plan.problem.ends.free_finish else best.restored()
    return _in_place(plan).polished(best)


def _in_place(plan: Plan) -> Plan:
    return plan if plan.problem.ends.free_finish else plan.under(plan.problem.fixed())


def _flattened(plan: Plan, piece: Piece, pace: Pace) -> Iterator[Piece]:
    if plan.workers.stop:
        return
    plan = pace.begin(_in_place(plan).aiming("depth"), f"{piece.t_count} T, least depth", _SHORT)
    flatten = tuning.FLATTEN._replace(work_share=_SHORT * tuning.FLATTEN.work_share)
    yield plan.polished(plan.anneal([piece], flatten))
