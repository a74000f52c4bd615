"""How much work each effort buys. Budgets follow a circuit's size and shape, never its name."""

from typing import NamedTuple

from cnotopt.runtime.effort import Effort


class Budget(NamedTuple):
    """Moves grow more slowly than the circuit, since small circuits are cheap to perfect."""

    moves: int  # for a circuit of 100 CNOTs
    least_moves: int  # for each CNOT
    rounds: int
    copies: int
    rebuilds: int  # of each kind
    retries: int  # in each stage of a rebuild
    starts: int  # how many of the rebuilds get a trial
    schedule_rounds: int

    def moves_for(self, cnots: int) -> int:
        """All the annealing moves for a circuit of this size."""
        if cnots < 100:
            return self.moves * cnots // 100
        return max(int(self.moves * (cnots / 100) ** 0.6), self.least_moves * cnots)


BUDGETS: dict[Effort, Budget] = {
    "fast": Budget(15_000, 30, 1, 2, 1, 0, 1, 1),
    "normal": Budget(1_200_000, 300, 10, 4, 2, 10, 1, 2),
    "max": Budget(12_000_000, 3_000, 30, 8, 8, 80, 3, 3),
}
