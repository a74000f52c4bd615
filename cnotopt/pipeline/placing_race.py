"""The race among routed circuits. Each has its own places, and so its own problem."""

from collections.abc import Sequence
from typing import NamedTuple

from cnotopt.anneal.piece import Piece
from cnotopt.circuit.device import Device
from cnotopt.pipeline import tuning
from cnotopt.pipeline.candidate import Candidate
from cnotopt.pipeline.draft import Draft
from cnotopt.pipeline.placing import plan_on_device
from cnotopt.pipeline.plan import Plan

_HEATS_SHARE = 0.5  # of the annealer's moves, for all the circuits together
_FINALISTS = 2
_FINAL_BELOW = 600  # CNOTs. Up to there one annealing differs from the next by several per cent
_TIME_SHARE = 0.05  # for each annealing


class _Contender(NamedTuple):
    number: int
    draft: Draft
    piece: Piece
    plan: Plan

    def annealed(self, share: float) -> "_Contender":
        cnots = self.piece.cnots
        is_brief = share * self.plan.allowance.moves_for(cnots) < tuning.QUENCH_BELOW * cnots
        annealing = tuning.QUENCH if is_brief else tuning.ANNEAL
        annealing = annealing._replace(name="routes", work_share=share, time_share=_TIME_SHARE)
        return self._replace(piece=self.plan.anneal([self.piece], annealing))

    def rank(self) -> tuple[float, ...]:
        return self.plan.rank(self.piece)


def raced(rivals: Sequence[Candidate], plan: Plan, device: Device) -> tuple[int, Draft, Piece]:
    """Which circuit anneals best, its draft, and the body that it has reached."""
    field = [_contender(number, rival, plan, device) for number, rival in enumerate(rivals)]
    field = sorted(
        (each.annealed(_HEATS_SHARE / len(field)) for each in field), key=_Contender.rank
    )
    if field[0].piece.cnots < _FINAL_BELOW:
        field = [each.annealed(1.0) for each in field[:_FINALISTS]]
    return min(field, key=_Contender.rank)[:3]


def _contender(number: int, routed: Candidate, plan: Plan, device: Device) -> _Contender:
    """The measured bits are left to the search that follows: a proof takes one free end."""
    plan = plan_on_device(routed, plan, device)
    plan = plan.under(plan.problem._replace(ends=plan.problem.ends._replace(read=None)))
    draft = Draft.of(routed.circuit, plan)
    return _Contender(number, draft, draft.body, plan.under(draft.problem(plan.problem)))
