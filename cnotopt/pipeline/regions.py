"""Leaving an annealed piece's basin, by rebuilding regions larger than any window."""

import random
from functools import partial

from cnotopt.anneal.piece import Piece
from cnotopt.clifford.rotation_form import rotation_form, with_signs
from cnotopt.passes.network.refine import refined
from cnotopt.passes.network.skeleton import Network
from cnotopt.passes.stretches import Stretch, Way, Ways, rebuilt
from cnotopt.pipeline import tuning
from cnotopt.pipeline.plan import Plan
from cnotopt.problem import Problem
from cnotopt.runtime.budget import Budget
from cnotopt.runtime.workers import Stop


def with_regions_rebuilt(plan: Plan, piece: Piece) -> Piece:
    """The best piece after some rounds. Regions ignore T-depth, so the cap must be loose."""
    rounds = plan.allowance.region_rounds
    for number, seed in enumerate(plan.seeds(rounds)):
        own = plan.within(1 / (rounds - number)).seeded(seed)
        build = partial(_refinements, own.within(tuning.REGIONS_TIME_SHARE), piece.cnots)
        if starts := rebuilt(piece, plan.problem, build):
            piece = min(piece, own.anneal(starts, tuning.SETTLE), key=plan.rank)
    return piece


def _refinements(plan: Plan, cnots: int, stretch: Stretch) -> Ways:
    own, jobs = stretch.piece, tuning.NETWORK_JOBS
    form, skeleton = rotation_form(own.ops, own.width)
    work = tuning.REGIONS_SHARE * plan.allowance.work_for(cnots) * stretch.share / jobs
    job = partial(_refined, Network(skeleton, own.permutation), stretch.problem, work)
    for network in filter(None, plan.workers.map(job, plan.seeds(jobs), "regions")):
        yield Way(with_signs(network.skeleton, form, network.permutation), network.permutation)


def _refined(network: Network, problem: Problem, work: float, seed: int, stop: Stop) -> Network:
    return refined(network, problem, random.Random(seed), Budget(work, stop))
