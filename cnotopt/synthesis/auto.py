"""The method `auto`: cheap methods first, then the budget goes to the search that suits."""

from cnotopt.synthesis.methods.beam import work_per_state
from cnotopt.synthesis.result import Synthesis, shortest
from cnotopt.synthesis.runner import run_method
from cnotopt.synthesis.task import Task


def run_auto(task: Task) -> Synthesis | None:
    """The shortest circuit that the task's budget finds."""
    if exact := run_method("exact", task):
        return exact
    best = run_method("greedy-ge", task)
    assert best
    task = task._replace(ceiling=len(best.cnots))
    if task.work < task.ceiling * work_per_state(task.size):
        return best
    return shortest([best, run_method("beam", task)])
