"""What every step of a run works to, and works with."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cnotopt.anneal.cooling import Cooling, cool
from cnotopt.anneal.piece import Piece
from cnotopt.anneal.ranking import rank
from cnotopt.circuit.style import Style
from cnotopt.passes.blocks.methods import BlockMethods
from cnotopt.passes.blocks.resynthesis import Resynthesis, resynthesize_blocks
from cnotopt.pipeline.candidate import Candidate
from cnotopt.pipeline.options import Options
from cnotopt.pipeline.result import Journal
from cnotopt.pipeline.stating import problem_of
from cnotopt.pipeline.tuning import ALLOWANCES, POLISH, Allowance, Annealing
from cnotopt.problem import Goal, Problem
from cnotopt.runtime.effort import Effort
from cnotopt.runtime.objective import Objective
from cnotopt.runtime.workers import Workers


class Plan(NamedTuple):
    """Immutable but for the journal: a step with other aims makes itself another plan."""

    problem: Problem  # on a circuit's wires, or within a search on those of its body
    options: Options  # read here only for the means: the effort, the seed, which passes may run
    style: Style  # of the input, which the output keeps
    workers: Workers
    journal: Journal

    @classmethod
    def of(cls, given: Candidate, options: Options, workers: Workers, style: Style) -> "Plan":
        """The plan for a whole circuit."""
        problem = problem_of(given.circuit, given.costs, options)
        return cls(problem, options, style, workers, Journal())

    @property
    def goal(self) -> Goal:
        """What is better, and the caps."""
        return self.problem.goal

    @property
    def allowance(self) -> Allowance:
        """What the effort buys."""
        return ALLOWANCES[self.options.effort].suited_to(self.problem)

    def under(self, problem: Problem) -> "Plan":
        """The same plan for another problem."""
        return self._replace(problem=problem)

    def capped(self, cap: int) -> "Plan":
        """The same plan with another cap on T-depth."""
        return self.under(self.problem.capped(cap))

    def aiming(self, minimize: Objective) -> "Plan":
        """The same plan with another cost first."""
        return self.under(self.problem.aiming(minimize))

    def within(self, time_share: float) -> "Plan":
        """The same plan with this share of what a time limit has left."""
        return self._replace(workers=self.workers.within(time_share))

    def seeded(self, seed: int) -> "Plan":
        """The same plan with other luck."""
        return self._replace(options=replace(self.options, seed=seed))

    def follow_up(self, minimize: Objective) -> "Plan":
        """The plan of a short further round."""
        options = replace(self.options, effort="fast", tpar=False)
        return self._replace(options=options).aiming(minimize)

    def seeds(self, jobs: int) -> list[int]:
        """A seed for each of this many jobs."""
        return [self.options.seed * jobs + number for number in range(jobs)]

    def rank(self, piece: Piece) -> tuple[float, ...]:
        """Lower is better."""
        return rank(self.problem, piece)

    def cap_can_bind(self, piece: Piece) -> bool:
        """Whether some circuit with the piece's T gates would break the cap on T-depth."""
        return self.goal.t_depth < piece.t_count

    def best_of(self, *rivals: Candidate) -> Candidate:
        """The first of the circuits that suit the problem best."""
        return min(rivals, key=lambda rival: rival.rank(self.problem))

    def unchanged(self, given: Candidate) -> Candidate:
        """The circuit with no change but the one that is always made."""
        return given if self.options.keep_toffolis else given.with_toffolis_expanded()

    def anneal(self, starts: Sequence[Piece], annealing: Annealing) -> Piece:
        """The best piece that one cooling finds."""
        allowance, share = self.allowance, annealing.work_share
        moves = share * allowance.moves_for(min(start.cnots for start in starts))
        rounds = max(1, round(min(share, 1) ** 0.5 * allowance.rounds))
        heat = annealing.heat
        if not self.cap_can_bind(starts[0]):
            heat = heat._replace(depth_price=max(heat.depth_price, annealing.uncapped_depth_price))
        cooling = Cooling(heat, int(moves), rounds, allowance.copies, annealing.name)
        workers = self.workers.within(annealing.time_share)
        return cool(starts, self.problem, cooling, self.options.seed, workers)

    def polished(self, piece: Piece) -> Piece:
        """The piece after a cold annealing for depth."""
        return self.anneal([piece], POLISH._replace(work_share=self.allowance.polish_share))

    def shorten_blocks(
        self, piece: Piece, least_cnots: int, effort: Effort, lean: bool = True
    ) -> Resynthesis:
        """Each run of at least this many CNOTs by the portfolio, whose methods join any wires."""
        if not self.problem.device.is_uniform:
            return Resynthesis(piece, 0, {})
        options, may_permute = self.options, not self.problem.pinned
        portfolio = BlockMethods(options.methods, effort, may_permute, options.seed, lean)
        return resynthesize_blocks(piece, self.goal.t_depth, portfolio, self.workers, least_cnots)
