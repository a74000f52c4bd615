"""The tuned numbers of the search. They follow a circuit's size and shape, never its name."""

from typing import NamedTuple

from cnotopt.anneal.chain import Heat
from cnotopt.passes.rebuilding.building import Means
from cnotopt.problem import Problem
from cnotopt.runtime.budget import MILLISECOND
from cnotopt.runtime.effort import Effort


class Annealing(NamedTuple):
    """One cooling, in shares of whatever the effort and the time limit give."""

    name: str  # shown as progress. It also seeds the chains, so a new name gives new results
    heat: Heat
    work_share: float  # of the effort's moves
    time_share: float  # of what a time limit has left
    # The least price of depth where no cap on T-depth binds. Under one it turns down many gains.
    uncapped_depth_price: float = 0.0


ANNEAL = Annealing("anneal", Heat((0.33, 0.14)), 1.0, 0.7, uncapped_depth_price=0.035)
# More heat would melt a rebuilt start, and at effort fast there is no time to cool it.
ANNEAL_GENTLY = ANNEAL._replace(
    heat=ANNEAL.heat._replace(temperature=(0.28, 0.15), swap_price=(0.0, 1.1))
)
# A start in layers is deep, and mostly CNOTs and T gates, which suit linear windows.
ANNEAL_LAYERS = ANNEAL._replace(
    heat=ANNEAL_GENTLY.heat._replace(clifford_share=0.25, depth_price=0.05, local_gate_price=0.03),
    work_share=0.7,
)
MELTING = 0.31, 0.15  # the temperatures of each cooling after the first
# With few moves for each CNOT, it is best to take every gain at once.
QUENCH = ANNEAL._replace(
    heat=Heat((0.15, 0.1), (0.01, 0.6), clifford_share=0.375, try_shorter=0.9, try_longer=0.05)
)
QUENCH_BELOW = 70  # moves for each CNOT
SQUEEZE = Annealing("t-depth", Heat((0.33, 0.2)), 1.0, 0.5)
SQUEEZE_BRIEFLY = SQUEEZE._replace(work_share=0.25, time_share=0.2)  # as a rival to layering
SETTLE = ANNEAL_GENTLY._replace(name="regions", work_share=0.2, time_share=0.9)
RESTORE = Annealing("restore", Heat((0.20, 0.10)), 0.04, 0.3)
# Depth is mostly won by reordering a few gates, so these try many small windows.
_FOR_DEPTH = Heat((0.14, 0.03), local_gate_price=0.05, least_cnots=3, most_cnots=7, try_shorter=0.1)
POLISH = Annealing("depth", _FOR_DEPTH._replace(depth_price=0.18), 1.0, 0.9)
FLATTEN = Annealing(
    "flatten", _FOR_DEPTH._replace(temperature=(1.0, 0.25), depth_price=2.0), 2.5, 0.8
)

_LINEAR_CNOTS = 5000  # from about here on, work grows in step with the circuit


class Allowance(NamedTuple):
    """What an effort buys. Moves grow more slowly than circuits: small ones repay more."""

    moves: int  # for a circuit of 100 CNOTs
    least_moves: int  # for each CNOT
    work: int  # for a circuit of 100 CNOTs; each other search has its share of it
    rounds: int  # of a whole cooling; after each, the better half of the copies go on
    copies: int  # more use more cores, but leave each one fewer moves
    layers: Means  # for a start in T layers
    cooling_moves: int  # for each CNOT. With more than these, the main annealing cools again
    moves_factor: float = 1  # set by the problem
    patience: int = 1  # how many coolings in a row may gain nothing
    network_share: float = 0.5  # of the work, at least
    race_share: float = 0.12  # of the moves and the time, for the trials of all starts
    polish_share: float = 0.07  # of the moves, for the last annealing, which lowers depth
    own_annealing: Annealing = ANNEAL  # of the input's own gates
    long_blocks: Effort | None = None  # the portfolio's effort on the longest runs of CNOTs
    schedule_rounds: int = 1
    region_rounds: int = 0
    numerical_rounds: int = 4  # at most, that spend what is left of a tolerance on the result
    t_count_round: bool = False  # whether fewer T gates are tried as a way to fewer CNOTs
    t_count_for_layers: Effort = "fast"  # the effort on T-count, as a way to fewer T layers

    def suited_to(self, problem: Problem) -> "Allowance":
        """More for a problem on which the annealer is slower."""
        if not problem.device.is_uniform:  # spokes can seldom change wires
            return self._replace(moves_factor=2.5)
        if problem.ends.zero or problem.ends.read is not None:  # gains must spread from the ends
            share, moves = max(self.network_share, 0.6), 2 * self.cooling_moves
            return self._replace(moves_factor=1.3, cooling_moves=moves, network_share=share)
        return self

    def moves_for(self, cnots: int) -> int:
        """All the annealing moves for a circuit of this size."""
        moves = max(int(self.moves * _growth(cnots, 0.45)), self.least_moves * cnots)
        return int(self.moves_factor * moves)

    def work_for(self, cnots: int) -> float:
        """The work for a circuit of this size."""
        return self.work * max(_growth(cnots, 0.6), cnots / _LINEAR_CNOTS)


def _growth(cnots: int, exponent: float) -> float:
    return float(min(cnots / 100, (cnots / 100) ** exponent))


ALLOWANCES: dict[Effort, Allowance] = {
    "fast": Allowance(
        10_000,
        least_moves=6,
        work=16 * MILLISECOND,
        rounds=1,
        copies=2,
        layers=Means(10 * MILLISECOND, copies=1, starts=1, passes=8, size=2 * 10**6),
        cooling_moves=500,
        race_share=0.25,
        polish_share=0.25,
        own_annealing=ANNEAL_GENTLY,
        numerical_rounds=0,
    ),
    "normal": Allowance(
        200_000,
        least_moves=60,
        work=400 * MILLISECOND,
        rounds=8,
        copies=2,
        layers=Means(40 * MILLISECOND, copies=2, starts=2, passes=48, size=5 * 10**7),
        cooling_moves=700,
        network_share=0.2,
        long_blocks="normal",
        schedule_rounds=2,
    ),
    "max": Allowance(
        5_000_000,
        least_moves=400,
        work=1500 * MILLISECOND,
        rounds=24,
        copies=4,
        layers=Means(400 * MILLISECOND, copies=4, starts=4, passes=400, size=10**9),
        cooling_moves=10_000,
        patience=2,
        network_share=1.0,
        long_blocks="max",
        schedule_rounds=3,
        region_rounds=3,
        t_count_round=True,
        t_count_for_layers="normal",
    ),
}

# How many times the leader's CNOTs a start may have, and go on: a new one to the trials, the
# input's own gates to them, and any from there to the main annealing.
RACE_MARGIN, OWN_MARGIN, FINAL_MARGIN = 1.15, 2.0, 1.04

# Each is a share of what a time limit has left when the step begins.
TOLERANCE_TIME_SHARE = 0.2  # for the numerical step that comes first
T_STEP_TIME_SHARE = 0.8  # for a reduction, its rough circuit and its proof
T_COUNT_TIME_SHARE = 0.5  # of that, for the reduction
T_PROOF_TIME_SHARE = 0.5  # for each try at its proof
LAYERING_TIME_SHARE = 0.6  # for the fewest T layers
BLOCKS_TIME_SHARE = 0.85  # where blocks take long, nothing gains more in the time
LONG_BLOCKS_TIME_SHARE = 0.2
STARTS_TIME_SHARE = 0.2  # for each kind of start
REGIONS_TIME_SHARE = 0.4

NETWORK_JOBS = 2  # for a start, and for each round of regions
# Towards this many CNOTs or wires, a network's share of the work grows to all of it.
LONG_NETWORK, WIDE_NETWORK = 4000, 64
NETWORK_CEILING = 1.3  # times the present CNOTs; a longer start has no hope
REGIONS_SHARE = 0.2  # of the effort's work, for each round
LAYERS_SHARE_EXPONENT = 0.3  # with it, many stretches take about the work of one as long as all

LONG_BLOCK = 8  # CNOTs; the annealer makes short work of shorter blocks
VERY_LONG_BLOCK = 16  # worth the whole effort's portfolio

# From this many CNOTs on, only very long blocks are resynthesized, and a greedy network is first
# tried on a sample. That must be long, as a network loses ground while its frame grows dense.
LONG_PIECE, SAMPLE_CNOTS, SAMPLE_MOVES = 48_000, 16_000, 100_000
MOST_NETWORK_SIZE, NETWORK_SIZE_A_SECOND = 2e10, 4e9  # rotations and wires, times wires squared
MOST_NETWORK_SIZE_ON_EDGES = 2e8  # there a first greedy search of this size takes seconds

# A greedy network ignores T-depth, so under a tight cap it is tried only if T gates are few.
FEW_T_GATES = 0.25  # for each CNOT

PROBE_OPS = 3000  # the part of a result that is annealed again, to see what the cap costs
PROBE_SHARE = 0.02  # of the moves
PROBE_GAIN = 0.02  # the share of the CNOTs that lifting the cap must save
