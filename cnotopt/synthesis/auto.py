"""The method `auto`: try each search briefly, give the best one more work, and polish its circuit.

GreedyGE comes first, as it is quick at any size and its length tells the searches what to expect.
"""

from cnotopt.synthesis.methods import beam, syndrome_beam
from cnotopt.synthesis.polish.anneal import polish
from cnotopt.synthesis.replay import prove
from cnotopt.synthesis.result import Synthesis
from cnotopt.synthesis.runner import run_method
from cnotopt.synthesis.task import Task

# Shares of the budget, in percent.
_TRIAL, _SEARCH, _POLISH = 5, 35, 55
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
    found = [eliminated]
    for name in _searches(task, len(eliminated.cnots)):
        found += _try(name, task, _TRIAL, found)
    if (leader := min(found, key=_promise)) is not eliminated:
        found += _try(leader.method, task, _SEARCH, found)
    polished = polish(min(found, key=_promise), task.work * _POLISH // 100, task.permute, task.seed)
    best = min(polished, *found, key=lambda result: len(result.cnots))
    prove(best, task.matrix)
    return best


def _searches(task: Task, length: int) -> list[str]:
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
