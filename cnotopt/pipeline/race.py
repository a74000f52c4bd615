"""Choosing the start that gets the main budget."""

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from cnotopt.anneal.piece import Piece
from cnotopt.pipeline import tuning
from cnotopt.pipeline.layered import in_layers
from cnotopt.pipeline.plan import Plan
from cnotopt.pipeline.starts import as_networks
from cnotopt.pipeline.states import as_states
from cnotopt.pipeline.tuning import Annealing


class Entrant(NamedTuple):
    """A start, and the annealing that suits it."""

    piece: Piece
    annealing: Annealing


def entrants(plan: Plan, own: Piece, others: Sequence[Piece], source: Piece) -> list[Entrant]:
    """The circuit's own gates, the other starts at hand, and those built anew from `source`."""
    allowance, share = plan.allowance, tuning.STARTS_TIME_SHARE
    field = [Entrant(own, allowance.own_annealing)]
    field += [Entrant(each, tuning.ANNEAL_GENTLY) for each in others]
    field += [Entrant(each, tuning.ANNEAL_GENTLY) for each in as_states(plan.within(share), source)]
    field += [Entrant(each, tuning.ANNEAL_LAYERS) for each in in_layers(plan.within(share), source)]
    networks = as_networks(plan.within(share), source, min(each.piece.cnots for each in field))
    return field + [Entrant(each, tuning.ANNEAL_GENTLY) for each in networks]


def leaders(plan: Plan, field: list[Entrant]) -> list[Entrant]:
    """The starts that are near the best after a brief annealing, the best first."""
    own, *others = field
    field = _near_the_best(plan, others, tuning.RACE_MARGIN)
    if any(each is own for each in _near_the_best(plan, [own, *field], tuning.OWN_MARGIN)):
        field.insert(0, own)
    field = [_tried(plan, each, plan.allowance.race_share / len(field)) for each in field]
    return _near_the_best(plan, field, tuning.FINAL_MARGIN)[: plan.allowance.copies]


def _tried(plan: Plan, entrant: Entrant, share: float) -> Entrant:
    work_share = share * entrant.annealing.work_share
    trial = entrant.annealing._replace(name="trials", work_share=work_share, time_share=share)
    return entrant._replace(piece=plan.anneal([entrant.piece], trial))


def _near_the_best(plan: Plan, field: list[Entrant], margin: float) -> list[Entrant]:
    ranked = sorted(((plan.rank(each.piece), each) for each in field), key=itemgetter(0))
    t_depth, price, *_ = ranked[0][0]
    return [each for rank, each in ranked if rank[:2] <= (t_depth, margin * price)]
