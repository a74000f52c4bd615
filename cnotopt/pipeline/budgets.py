"""How much work each effort buys. Budgets follow a circuit's size and shape, never its name."""

from typing import NamedTuple

from cnotopt.runtime.effort import Effort


class Budget(NamedTuple):
    """Moves grow more slowly than the circuit, since small circuits are cheap to perfect."""

    moves: int  # for a circuit of 100 CNOTs
    least_moves: int  # for each CNOT
    rounds: int
    copies: int
    rebuild_size: int  # the most T gates times wires squared that are worth rebuilding
    rebuilds: int
    retries: int  # in each stage of a rebuild
    starts: int  # how many of the rebuilds get a trial
    schedule_rounds: int

    def moves_for(self, cnots: int) -> int:
        """All the annealing moves for a circuit of this size."""
        if cnots < 100:
            return self.moves * cnots // 100
        return max(int(self.moves * (cnots / 100) ** 0.6), self.least_moves * cnots)


BUDGETS: dict[Effort, Budget] = {
    "fast": Budget(
        moves=12_000,
        least_moves=20,
        rounds=1,
        copies=2,
        rebuild_size=2 * 10**6,
        rebuilds=2,
        retries=0,
        starts=1,
        schedule_rounds=1,
    ),
    "normal": Budget(
        moves=400_000,
        least_moves=200,
        rounds=10,
        copies=4,
        rebuild_size=5 * 10**7,
        rebuilds=4,
        retries=20,
        starts=2,
        schedule_rounds=2,
    ),
    "max": Budget(
        moves=4_000_000,
        least_moves=2_000,
        rounds=30,
        copies=8,
        rebuild_size=10**9,
        rebuilds=24,
        retries=80,
        starts=4,
        schedule_rounds=3,
    ),
}
