"""The method `auto`: try each search briefly, give the best one more work, and polish its circuit.

GreedyGE comes first, as it is quick at any size and its length tells the searches what to expect.
"""

from cnotopt.synthesis.methods import beam, syndrome_beam
from cnotopt.synthesis.polish.anneal import polish
from cnotopt.synthesis.replay import prove
from cnotopt.synthesis.result import Synthesis
from cnotopt.synthesis.runner import run_method
from cnotopt.synthesis.task import Task

# Shares of the budget, in percent. Polishing gets the rest, and pays less on long circuits.
_TRIAL, _SEARCH, _LONG_SEARCH = 5, 40, 75
_LONG = 2000
# Polishing takes more off a beam's circuit than off a triangular one, so it may be longer.
_BEAM_ALLOWANCE = 1.08
_FULL_BUDGET_LENGTH = 48  # shorter circuits are as good as solved with less


def run_auto(task: Task) -> Synthesis:
    """The shortest circuit that the task's budget finds, replayed."""
    if exact := run_method("exact", task):
        return exact
    eliminated = run_method("greedy-ge", task)
    assert eliminated  # it never gives up
    length = min(len(eliminated.cnots), _FULL_BUDGET_LENGTH)
    task = task._replace(work=task.work * length**2 // _FULL_BUDGET_LENGTH**2)
    share = _LONG_SEARCH if len(eliminated.cnots) > _LONG else _SEARCH
    found = _search(task, eliminated, share)
    rest = task.work * (100 - share - 2 * _TRIAL) // 100
    polished = polish(min(found, key=_promise), rest, task.permute, task.seed)
    best = min(polished, *found, key=lambda result: len(result.cnots))
    prove(best, task.matrix)
    return best


def _search(task: Task, eliminated: Synthesis, percent: int) -> list[Synthesis]:
    """The circuits found by giving this share of the budget to the most promising search."""
    found, names = [eliminated], _suitable_searches(task, len(eliminated.cnots))
    if len(names) > 1:  # then syndrome-beam is one, and it never gives up
        trials = [result for name in names for result in _try(name, task, _TRIAL, found)]
        found, names = found + trials, [min(trials, key=_promise).method]
    return found + [result for name in names for result in _try(name, task, percent, found)]


def _suitable_searches(task: Task, length: int) -> list[str]:
    """The searches that suit the size and density of the matrix."""
    names = ["syndrome-beam"] if task.size in syndrome_beam.BEST_SIZES else []
    stalls = task.is_dense and task.size > beam.MOST_DENSE_WIRES
    if not stalls and beam.is_affordable(task._replace(ceiling=length, work=task.work // 2)):
        names.append("beam")
    return names


def _try(name: str, task: Task, percent: int, found: list[Synthesis]) -> list[Synthesis]:
    ceiling = int(min(len(result.cnots) for result in found) * _BEAM_ALLOWANCE) + 2
    result = run_method(name, task._replace(ceiling=ceiling, work=task.work * percent // 100))
    return [result] if result else []


def _promise(found: Synthesis) -> float:
    return len(found.cnots) / (_BEAM_ALLOWANCE if found.method == "beam" else 1)
