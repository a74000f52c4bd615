"""Spending a budget: narrow searches to find a heuristic, wide ones under it, then regions."""

import random
from functools import cache

from cnotopt.circuit.device import Device
from cnotopt.clifford.rotation_form import RotationForm, opening_frame, with_signs
from cnotopt.passes.layers.order import Layering, fullness
from cnotopt.passes.network.attempt import NO_CEILING, attempt
from cnotopt.passes.network.heuristic import (
    CROWDED,
    FREE,
    ROUTED,
    SPARSE,
    Heuristic,
    crossed,
    nudged,
)
from cnotopt.passes.network.refine import refined
from cnotopt.passes.network.runs import share_in_runs, with_runs_rebuilt
from cnotopt.passes.network.skeleton import Network
from cnotopt.passes.network.target import target_of
from cnotopt.passes.stretches import Way
from cnotopt.problem import Ends, Problem
from cnotopt.runtime.budget import MICROSECOND, Budget
from cnotopt.runtime.workers import Stop
from cnotopt.search.portfolio import Portfolio

_REFINING_SHARE = 0.5  # of the work, where there is plenty
_REFINING_ONSET = 60  # with work for this many greedy searches, refining gets half of that share
_ROUNDS = 10, 5, 2, 1  # heuristics in each: the best of the last round, and some new ones
_LAYERED_ROUNDS = 4, 4, 2, 1
_WIDEST_BEAM, _BEAM_WIRES = 1024, 20_000  # width, and width times wires: for memory and quick stops
_LENIENCE = 1.5  # a narrow search this far above the best may still show a heuristic worth widening
_AGREEING = 7
_OVERRUN, _FIRST_WORK_A_CNOT = 3, 20 * MICROSECOND  # how far the first search may pass the budget
_SURELY_SPARSE, _SURELY_CROWDED = 0.3, 0.8  # the share of a layer's wires that have a T
_SPARE_TIME_SHARE = 0.7  # of a time limit, for all searches but the first


def pauli_network(
    form: RotationForm,
    problem: Problem,
    work: float,
    seed: int,
    stop: Stop,
    ceiling: float = NO_CEILING,
    layering: Layering | None = None,
) -> Way | None:
    """The cheapest circuit found for a form with no walls, if there is one within the ceiling.

    The first search is greedy. With no ceiling it is made however little work is given.
    """
    problem = problem.with_one_exact_end(seed)
    if not (network := best_network(form, problem, work, seed, stop, ceiling, layering)):
        return None
    opening = (
        opening_frame(network.skeleton, form, network.permutation) if problem.ends.zero else None
    )
    return Way(
        with_signs(network.skeleton, form, network.permutation, opening), network.permutation
    )


def best_network(
    form: RotationForm,
    problem: Problem,
    work: float,
    seed: int,
    stop: Stop,
    ceiling: float = NO_CEILING,
    layering: Layering | None = None,
) -> Network | None:
    """The same without signs."""
    rng = random.Random(seed)
    trials, spare = _Trials(form, problem, layering, ceiling, seed), stop.within(_SPARE_TIME_SHARE)
    first = Budget(_OVERRUN * work + _FIRST_WORK_A_CNOT * ceiling, stop)
    trials.try_first(first)
    budget, searches = Budget(work - first.spent, spare), work / max(1, first.spent)
    share = _REFINING_SHARE * searches / (searches + _REFINING_ONSET)
    if layering:
        share = share_in_runs(trials.portfolio.best) / 2 if trials.portfolio.found else 0
    with budget.part((1 - share) * budget.left) as part:
        trials.run(part)
    if not trials.portfolio.found:
        return None
    if layering:
        best = with_runs_rebuilt(trials.portfolio.best, problem, budget, _clifford_network, rng)
    else:
        best = refined(trials.portfolio.best, problem, rng, budget)
    return best if best.price(problem) <= ceiling else None


def _clifford_network(form: RotationForm, rng: random.Random, budget: Budget) -> Network | None:
    """A run may permute its wires at will, as all runs together leave just one permutation."""
    problem = Problem(Device.complete(form.width), Ends(free_finish=True))
    return best_network(form, problem, budget.left, rng.getrandbits(30), budget.stop)


class _Trials:
    """Searches of the whole form, and the networks that they found."""

    def __init__(
        self,
        form: RotationForm,
        problem: Problem,
        layering: Layering | None,
        ceiling: float,
        seed: int,
    ) -> None:
        openings = _openings(form, problem, layering, seed)
        self.portfolio = Portfolio[Heuristic, Network](openings, lambda each: each.price(problem))
        self._target = cache(lambda backwards: target_of(form, problem, backwards, layering))
        self._problem, self._lowest, self._rng = problem, ceiling, random.Random(~seed)
        self._rounds = list(_LAYERED_ROUNDS if layering else _ROUNDS)
        self._varied = nudged if layering else crossed
        self._widest = min(_WIDEST_BEAM, _BEAM_WIRES // form.width)
        self._spent = self._widths = 0

    def try_first(self, budget: Budget) -> None:
        """One greedy search, which also shows what a search costs."""
        first = self.portfolio.ways[0]
        if network := self._trial(first, 1, budget):
            self.portfolio.found.append(network)
            self.portfolio.latest[first] = network

    def run(self, budget: Budget) -> None:
        """Spend the work in rounds of fewer and fewer heuristics."""

        def run(heuristic: Heuristic, work: int) -> Network | None:
            width = max(1, min(work * self._widths // self._spent, self._widest))
            is_affordable = width * self._spent // self._widths * 3 // 4 < budget.left
            if not budget or not is_affordable or (width == 1 and heuristic in portfolio.latest):
                return None
            with budget.part(_OVERRUN * budget.left) as part:
                return self._trial(heuristic, width, part)

        portfolio, rounds = self.portfolio, self._rounds
        if not portfolio.found:  # the other openings get a greedy search each, and no more
            del portfolio.ways[0]
            portfolio.play(run, 0)
        while len(rounds) > 2 and rounds[0] * (len(rounds) - 1) * self._spent > budget.left:
            del rounds[0]
        for done, count in enumerate(rounds):
            leaders = portfolio.ways[: count - count // 3 * bool(done)]
            if not leaders or not budget:
                return
            new = (self._varied(leaders[0], self._rng) for _ in range(count - len(leaders)))
            portfolio.ways = [*leaders, *new]
            portfolio.play(run, budget.left // (len(rounds) - done))
            if self._is_settled():
                return

    def _is_settled(self) -> bool:
        """Where many searches agree on the lowest price, a wider one seldom beats it."""
        prices = [found.price(self._problem) for found in self.portfolio.found]
        return bool(prices) and prices.count(min(prices)) >= _AGREEING

    def _trial(self, heuristic: Heuristic, width: int, budget: Budget) -> Network | None:
        target, seed = self._target(heuristic.backwards), self._rng.getrandbits(60)
        found = attempt(target, heuristic, width, _LENIENCE * self._lowest, seed, budget)
        self._spent, self._widths = self._spent + budget.spent, self._widths + width
        if found:
            self._lowest = min(self._lowest, found.price(self._problem))
        return found


def _openings(
    form: RotationForm, problem: Problem, layering: Layering | None, seed: int
) -> list[Heuristic]:
    """The heuristics to try first. Jobs set out from either end, unless one has freedoms."""
    ends, step = problem.ends, -1 if seed & 1 else 1
    is_backwards = bool(ends.zero) or (ends.read is None and step < 0)
    if not layering:
        is_turned = is_backwards and (problem.device.is_uniform or not ends.free_finish)
        first, second = FREE[:2][::step]
        routed = () if problem.device.is_uniform else ROUTED
        return [first._replace(backwards=is_turned), *routed, *FREE[2:][::step], second]
    full = fullness(layering.slots, form.width)
    kinds = [SPARSE] * (full < _SURELY_CROWDED) + [CROWDED] * (full > _SURELY_SPARSE)
    turns = is_backwards, not is_backwards
    return [kind._replace(backwards=turn) for turn in turns for kind in kinds[::step]]
