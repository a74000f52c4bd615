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
    "fast": Budget(12_000, 20, 1, 2, 2 * 10**6, 2, 0, 1, 1),
    "normal": Budget(400_000, 200, 10, 4, 5 * 10**7, 4, 20, 2, 2),
    "max": Budget(4_000_000, 2_000, 30, 8, 10**9, 24, 80, 4, 3),
}
