"""The methods that are tried on each CNOT block of a circuit, and their budgets."""

from collections.abc import Sequence

from cnotopt.runtime.arrays import Bits
from cnotopt.runtime.effort import Effort
from cnotopt.synthesis.methods.beam import work_per_state
from cnotopt.synthesis.result import Synthesis
from cnotopt.synthesis.runner import run_method
from cnotopt.synthesis.task import Task

# Each search gets the work of a beam this wide, up to a limit that only huge blocks reach.
_BEAM_WIDTH: dict[Effort, int] = {"fast": 16, "normal": 256, "max": 2560}
_MOST_WORK: dict[Effort, int] = {"fast": 10**8, "normal": 10**9, "max": 10**10}


def block_candidates(
    matrix: Bits,
    *,
    ceiling: int,
    methods: Sequence[str] | None,
    effort: Effort,
    permute: bool,
    seed: int,
) -> dict[str, Synthesis]:
    """Each method's best circuit for a block of `ceiling` CNOTs, replayed, by method name.

    A method that gives up is absent. None, or the name "auto", stands for the default methods.
    """
    work = min(_BEAM_WIDTH[effort] * ceiling * work_per_state(len(matrix)), _MOST_WORK[effort])
    task = Task(matrix, ceiling, work, permute, seed)
    names: list[str] = []
    for name in methods or ["auto"]:
        names += _default_methods(task, effort) if name == "auto" else [name]
    results = {name: run_method(name, task) for name in dict.fromkeys(names)}
    return {name: found for name, found in results.items() if found}


def _default_methods(task: Task, effort: Effort) -> list[str]:
    can_search = task.work >= task.ceiling * work_per_state(task.size)
    if effort == "fast":
        return ["beam"] if can_search else ["greedy-ge"]
    names = ["gauss", "pmh", "greedy-ge"]
    if can_search:
        names += ["syndrome-isd", "greedy", "beam"]
    # On five wires, a matrix that permutes its wires is far from the identity, and slow to solve.
    return [*names, "exact"] if task.permute or task.size < 5 or effort == "max" else names
